/* What each command does: options in, a request out; then from that, a result, a report and a figure. */
#pragma once

#include "front/options/case_command.h"
#include "front/options/cases.h"
#include "front/options/model.h"
#include "front/options/parameters.h"
#include "front/options/rates.h"
#include "front/options/style.h"
#include "front/options/window.h"
#include "present/figure/figures.h"
#include "present/report/report.h"

struct product {
    struct files files;
    struct report report;
    struct figure *figure;       /* if an image was asked for */
    const struct layout *layout; /* of that, once it is drawn */
    const struct style *style;
    bool disagrees;
    bool withheld; /* there is no result, so no file may appear */
};

struct handler {
    size_t size; /* of the request, which starts as zeros */
    stabmap_status (*read)(struct options *options, void *request);
    stabmap_status (*run)(Pool *pool, const void *request, struct product *product);
};

extern const struct command_spec command_specs[COMMANDS + 1];

extern const struct handler figures_handler, map_handler, curve_handler, check_handler, point_handler,
    max_dt_handler, design_handler, order_handler, describe_handler, pde_handler, transport_handler,
    schemes_handler;
