/* Each kind of result, drawn into a new figure. The result must live as long as the figure. */
#pragma once

#include "present/figure/style.h"
#include "study/describe.h"
#include "study/design/verify.h"
#include "study/map/map.h"
#include "study/max_dt/max_dt.h"
#include "study/order/order.h"
#include "study/pde.h"
#include "study/transport.h"

void figure_map(struct figure *figure, const struct map_request *request, const struct layers *layers);

/* What all cases share becomes the subtitle. Returns what sets this one apart, or NULL. */
const char *map_case_title(struct figure *figure, const struct map_request *request,
                           const struct plane *plane, bool with_step);
const char *map_axis_title(struct figure *figure, const struct cases *cases, enum parameter parameter);

void figure_max_dt(struct figure *figure, const struct max_dt_request *request,
                   const struct max_dt_result *result);
void figure_design(struct figure *figure, const struct design_request *request, const struct design *design,
                   const struct layers *layers);
void figure_design_curves(struct figure *figure, const struct design_request *request,
                          const struct design *design, GArray *const curves[2]);
void figure_card(struct figure *figure, const struct describe_request *request, const struct description *all,
                 const struct layers *layers);
void figure_order(struct figure *figure, const struct order_request *request, const struct order_series *all);

/* A map has no runs, and a line plot no layers. */
void figure_pde(struct figure *figure, const struct pde_request *request, const struct pde_run *runs,
                const struct layers *layers);

void figure_transport_map(struct figure *figure, const struct transport_request *request,
                          const struct layers *layers);
void figure_transport_lines(struct figure *figure, const struct transport_request *request,
                            const struct transport_line *lines);
