/* Each kind of result, drawn into a new figure. The result must live as long as the figure. */
#pragma once

#include "figure/style.h"
#include "study/appraisal.h"
#include "study/front.h"
#include "study/map.h"
#include "study/order.h"
#include "study/step_choice.h"
#include "study/transport.h"

void figure_map(struct figure *figure, const struct map_request *request, const struct atlas *atlas);
void figure_max_dt(struct figure *figure, const struct step_request *request,
                   const struct step_result *result);
void figure_design(struct figure *figure, const struct design_request *request, const struct design *design,
                   const struct atlas *atlas);
void figure_order(struct figure *figure, const struct order_request *request, const struct order_series *all);

/* A map has no runs, and a line plot no atlas. */
void figure_front(struct figure *figure, const struct front_request *request, const struct front_run *runs,
                  const struct atlas *atlas);

void figure_transport_map(struct figure *figure, const struct transport_request *request,
                          const struct atlas *atlas);
void figure_transport_lines(struct figure *figure, const struct transport_request *request,
                            const struct transport_line *lines);
