/* The command `order`. */
#include "engine/problem/ode.h"
#include "front/command/handler.h"
#include "numerics/system/system.h"

enum {
    MAX_DEFAULT_SWEEPS = 8
};

/* Unless they are given: every count of sweeps up to the scheme's order, and then the fixed point. */
static stabmap_status add_counts(const struct options *options, struct order_request *request,
                                 const struct methods *methods, int i, struct integers counts)
{
    struct method method = methods->at[i];
    const int order = method.scheme->order, needed = MAX(1, order - (method.scheme->end == END_QUADRATURE)),
              most = order > 0 ? MIN(needed, MAX_DEFAULT_SWEEPS) : 4;
    const bool counts_work = request->against_solves || request->target > 0;
    for (; !option_given(options, OPT_SWEEPS) && counts.count < most + !counts_work; counts.count++)
        counts.at[counts.count] = counts.count < most ? counts.count + 1 : STABMAP_FIXED_POINT;
    struct integers own = counts;
    if (option_given(options, OPT_SWEEPS) || !method_iterates(&method))
        TRY(sweeps_for(options, methods, i, &counts, &own));
    for (int k = 0; k < own.count; k++) {
        method.sweeps = own.at[k];
        if (counts_work && at_fixed_point(&method))
            return REFUSE(options, OPT_SWEEPS,
                          "the fixed point has no fixed count of solves; give counts, or order");
        request->methods[request->count++] = method;
    }
    return STABMAP_OK;
}

static stabmap_status read_front(struct options *options, struct order_problem *problem)
{
    struct pde *front = &problem->front;
    *front = (struct pde){.eps = 1, .r = -10, .intervals = 200};
    TRY(option_integer(options, OPT_INTERVALS, 2, MAX_INTERVALS, &front->intervals));
    TRY(read_front_coefficients(options, front));
    problem->rates = (struct point){{[PARAM_A] = front->a}};
    problem->profile = POOL_NEW(options->pool, double, front->intervals + 1);
    return STABMAP_OK;
}

static stabmap_status read_problem(struct options *options, const struct methods *methods,
                                   struct order_problem *problem)
{
    const struct system *system = options->system;
    int equation = EQUATION_LINEAR;
    *problem = (struct order_problem){.rates.of = {[PARAM_D] = -2, [PARAM_R] = -1}, .t_end = 1};
    for (int p = 0; system && p < PARAMETERS; p++)
        problem->rates.of[p] = default_value(p);
    TRY(option_word(options, OPT_PROBLEM, &equation));
    TRY(equation == EQUATIONS ? read_front(options, problem) : read_point(options, &problem->rates));
    TRY(option_number(options, OPT_T_END, MIN_DT, MAX_MAGNITUDE, &problem->t_end));
    for (const struct method *method = methods->at; method < methods->at + methods->count; method++) {
        TRY(check_method(options, method, rate_size(&problem->rates, ADVECTION) > 0,
                         is_complex_point(&problem->rates)));
        if (uses_godunov(system, method->scheme) && system->mesh.largest_velocity > 0)
            return REFUSE(options, option_given(options, OPT_VELOCITY) ? OPT_VELOCITY : OPT_FLOW,
                          "Godunov advection keeps its error in space however small dt is, so "
                          "it has no order in dt alone; use constant with a stencil");
    }
    return STABMAP_OK;
}

static stabmap_status read_order(struct options *options, void *to)
{
    struct order_request *request = to;
    struct methods methods;
    struct integers counts = {0};
    int against = 0;
    TRY(read_methods(options, &methods));
    TRY(read_model(options, &methods));
    TRY(read_problem(options, &methods, &request->problem));
    TRY(option_sweeps(options, 1, &counts));
    TRY(option_word(options, OPT_AGAINST, &against));
    TRY(option_number(options, OPT_ERROR, MIN_DT, MAX_MAGNITUDE, &request->target));
    request->against_solves = against;
    request->methods = POOL_NEW(options->pool, struct method, (size_t)methods.count * MAX_CASES);
    for (int i = 0; i < methods.count; i++)
        TRY(add_counts(options, request, &methods, i, counts));
    options->cases = request->count;
    TRY(options_finish(options, IMAGE_FORMATS | CSV_FORMAT));
    if (!order_solve_exactly(&request->problem, methods.at))
        return REFUSE(options, OPT_T_END,
                      "no reference solution reaches t = %g, since it blows up or is too stiff; shorten the "
                      "time, or change the rates",
                      request->problem.t_end);
    return STABMAP_OK;
}

static stabmap_status run_order(Pool *pool, const void *request, struct product *product)
{
    const struct order_series *all = order_run(pool, request);
    report_order(&product->report, request, all, &product->files);
    if (product->figure)
        figure_order(product->figure, request, all);
    return STABMAP_OK;
}

const struct handler order_handler = {
    .size = sizeof(struct order_request), .read = read_order, .run = run_order};
