/* A map as one HTML file that needs no network. The page's own sources lie beside this one. */
#pragma once

#include "present/plot/figure.h"
#include "study/map/explore.h"
#include "study/map/slider.h"

/* `figure` is a new one, which lends its pool, its title and its colours. */
const GString *page_of_map(struct figure *figure, const struct map_request *request,
                           const struct layers *layers, const struct explored_case *explored,
                           const struct slider *sliders);
