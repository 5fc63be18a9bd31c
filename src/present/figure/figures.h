/* Each kind of result, drawn into a new figure. The result must live as long as the figure. */
#pragma once

#include "present/figure/conventions.h"
#include "study/curve.h"
#include "study/describe/describe.h"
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
const char *map_contour_symbol(const struct map_request *request);

/* The height over the width that gives a complex plane equal scales; NaN for any other, or a very oblong one.
 */
double map_equal_aspect(const struct plane *plane, const struct window *window);

void figure_curve(struct figure *figure, const struct curve_request *request,
                  struct curve_value *const *values);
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
