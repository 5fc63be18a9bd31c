/* The command `order`. */
#include "command/handler.h"

enum {
    MAX_DEFAULT_SWEEPS = 8
};

/* Unless they are given: every count of sweeps up to the scheme's order, and then the fixed point. */
static void add_counts(struct order_request *request, struct method method, const struct integers *given)
{
    const int order = method.scheme->order, needed = MAX(1, order - (method.scheme->end == END_QUADRATURE)),
              most = order > 0 ? MIN(needed, MAX_DEFAULT_SWEEPS) : 4;
    for (int k = 0; k < (given->count ? given->count : most + 1); k++) {
        method.sweeps = given->count ? given->at[k] : k < most ? k + 1 : STABMAP_FIXED_POINT;
        request->methods[request->count++] = method;
    }
}

static stabmap_status read_order(struct options *options, void *to)
{
    struct order_request *request = to;
    struct order_problem *problem = &request->problem;
    struct methods methods;
    struct integers counts = {0};
    *problem = (struct order_problem){.rates = {{[PARAM_D] = -2, [PARAM_R] = -1}}, .t_end = 1};
    TRY(read_methods(options, &methods));
    TRY(read_model(options, &methods));
    problem->ode = methods.at->model->ode ? *methods.at->model->ode : (struct ode){EQUATION_LINEAR, 1};
    TRY(read_point(options, &problem->rates));
    TRY(option_number(options, OPT_T_END, MIN_DT, MAX_MAGNITUDE, &problem->t_end));
    TRY(option_sweeps(options, 1, &counts));
    TRY(check_method(options, methods.at, false, is_complex_point(&problem->rates)));
    if (!order_solve_exactly(problem, methods.at))
        return REFUSE(options, OPT_T_END,
                      "no reference solution reaches t = %g, since it blows up or is too stiff; shorten the "
                      "time, or change the rates",
                      problem->t_end);
    request->methods = POOL_NEW(options->pool, struct method, (size_t)methods.count * MAX_CASES);
    for (int i = 0; i < methods.count; i++)
        add_counts(request, methods.at[i], &counts);
    return options_finish(options, IMAGE_FORMATS | CSV_FORMAT);
}

static stabmap_status run_order(Pool *pool, const void *request, struct product *product)
{
    const struct order_series *all = order_run(pool, request);
    report_order(&product->report, request, all, &product->files);
    if (product->figure)
        figure_order(product->figure, request, all);
    return STABMAP_OK;
}

const struct handler order_handler = {sizeof(struct order_request), read_order, run_order};
