/* The report of `order`. */
#include "present/report/report.h"

#include "io/write/csv.h"

/* A solution that ends this many times as large as it began has grown. */
#define GROWN 2

static struct work work_of(const struct method *method)
{
    return method_type(method->scheme)->work(method->scheme, method->sweeps);
}

static void append_series(GString *csv, const struct order_request *request, const struct method *method,
                          const struct order_series *series)
{
    for (int k = 0; k < series->count; k++) {
        csv_number(csv, series->dt[k], ',');
        csv_number(csv, series->error[k], ',');
        csv_text(csv, plain_method_sweeps(method).text, ',');
        csv_text(csv, method->scheme->name, request->against_solves ? ',' : '\n');
        if (request->against_solves)
            csv_number(csv, solves_of_run(method, request->problem.t_end / series->dt[k]), '\n');
    }
}

static double cost_of(const struct order_request *request, const struct order_series *all, int i)
{
    return all[i].cheapest.steps ? solves_of_run(&request->methods[i], all[i].cheapest.steps) : NAN;
}

/* An explicit method takes no solves, and so cannot be ranked by them. Returns -1 if none reaches the error.
 */
static int cheapest_of(const struct order_request *request, const struct order_series *all)
{
    int best = -1;
    for (int i = 0; i < request->count; i++)
        if (cost_of(request, all, i) > 0 &&
            (best < 0 || cost_of(request, all, i) < cost_of(request, all, best)))
            best = i;
    return best;
}

static void put_series(json_t *member, const struct order_request *request, const struct order_series *all,
                       int i)
{
    const struct method *method = &request->methods[i];
    const struct order_series *series = &all[i];
    double solves[ORDER_LEVELS];
    for (int k = 0; k < series->count; k++)
        solves[k] = solves_of_run(method, request->problem.t_end / series->dt[k]);
    put_count(member, "sweeps", method->sweeps);
    put_number(member, "order", series->order);
    put_count(member, "expected_order", method_order(method) > 0 ? method_order(method) : -1);
    put_numbers(member, "dt", series->dt, series->count);
    put_numbers(member, "error", series->error, series->count);
    put_numbers(member, "solves", solves, series->count);
    put_work(member, work_of(method), !at_fixed_point(method));
    if (request->target == 0)
        return;
    json_t *reach = put_object(member, "to_reach");
    put_count(reach, "steps", series->cheapest.steps ? series->cheapest.steps : -1);
    put_number(reach, "dt", request->problem.t_end / series->cheapest.steps);
    put_number(reach, "error", series->cheapest.error);
    put_number(reach, "solves", cost_of(request, all, i));
    put_flag(reach, "cheapest", i == cheapest_of(request, all));
}

static void append_costs(GString *text, const struct order_request *request, const struct order_series *all)
{
    g_autoptr(GString) rows =
        g_string_new("scheme\tsweeps\tdt\tsteps\terror\tsolves\tdiffusion\treaction\tcoupled\n");
    bool is_explicit = false, is_hidden = false;
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        const struct work work = work_of(method);
        const double steps = all[i].cheapest.steps;
        g_string_append_printf(rows, "%s\t%s\t", method->scheme->name, plain_method_sweeps(method).text);
        if (steps == 0)
            g_string_append(rows, all[i].cheapest.lost_in_noise ? "rounding hides such an error\n"
                                                                : "needs too many steps\n");
        else
            g_string_append_printf(rows, "%.6g\t%.0f\t%.2e\t%.0f\t%.0f\t%.0f\t%.0f\n",
                                   request->problem.t_end / steps, steps, all[i].cheapest.error,
                                   cost_of(request, all, i), steps * work.diffusion, steps * work.reaction,
                                   steps * work.coupled);
        is_hidden |= steps == 0 && all[i].cheapest.lost_in_noise;
        is_explicit |= solves_in(work) == 0;
    }
    g_string_append_printf(text, "\nThe fewest steps that reach an error of %g:\n", request->target);
    table_append(text, rows->str);
    const int best = cheapest_of(request, all);
    if (best >= 0) {
        const struct method *method = &request->methods[best];
        g_string_append_printf(text, "The cheapest is %s, with ", method->scheme->name);
        if (method_iterates(method))
            g_string_append_printf(text, "sweeps = %s and ", plain_method_sweeps(method).text);
        g_string_append_printf(text, "dt = %.6g: %.0f solves.\n",
                               request->problem.t_end / all[best].cheapest.steps,
                               cost_of(request, all, best));
    }
    const double size = cabs(request->problem.exact.y);
    if (is_hidden && size > GROWN * fmax(1, fabs(request->methods->model->y0)))
        g_string_append_printf(text,
                               "The solution grows to a size of %.2g by t = %g, and its rounding error with "
                               "it; try a shorter --t-end.\n",
                               size, request->problem.t_end);
    if (is_explicit)
        g_string_append(text, "An explicit method takes no solves, and is not ranked by them.\n");
}

static void append_heading(GString *text, const struct order_request *request)
{
    const struct order_problem *problem = &request->problem;
    const struct model *model = request->methods->model;
    const struct pde *front = &problem->front;
    if (front->intervals)
        g_string_append_printf(
            text,
            "The largest error at t = %g of the front, with N = %d, a = %g, eps = %g, r = %g,\n"
            "against a much finer step on the same mesh.\n\n",
            problem->t_end, front->intervals, front->a, front->eps, front->r);
    else if (model->norm)
        g_string_append_printf(
            text, "The error at t = %g of %s, in %s.\n%s%s%s\n", problem->t_end, model->formula, model->norm,
            is_worst_over(model, &problem->rates, PARAM_STATE) ? "It is the worst over the states.\n" : "",
            is_worst_over(model, &problem->rates, PARAM_VELOCITY)
                ? "It is the worst over evenly spaced velocities.\n"
                : "",
            is_worst_over(model, &problem->rates, PARAM_WAVENUMBER)
                ? "It is the worst over evenly spaced wavenumbers.\n"
                : "");
    else
        g_string_append_printf(text, "The error at t = %g of %s, with %s and y(0) = %g.\n\n", problem->t_end,
                               model->formula, plain_rates(model, &problem->rates).text, model->y0);
}

void report_order(struct report *report, const struct order_request *request, const struct order_series *all,
                  const struct files *files)
{
    g_autoptr(GString) rows =
        g_string_new("scheme\tsweeps\torder\texpected\tmeasured down to dt\terror there"),
                       csv = g_string_new(request->against_solves ? "dt,error,sweeps,scheme,solves\n"
                                                                  : "dt,error,sweeps,scheme\n");
    json_t *list = NULL;
    bool unsettled = false, coupled = false;
    g_string_append(rows, request->against_solves ? "\tsolves there\n" : "\n");
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        const struct order_series *series = &all[i];
        const int last = series->count - 1;
        if (starts_scheme(request, i)) {
            json_t *object = append_object(report->json);
            put_text(object, "scheme", method->scheme->name);
            put_text(object, "problem", request->problem.front.intervals ? "front" : method->model->name);
            list = put_array(object, "series");
        }
        put_series(append_object(list), request, all, i);
        append_series(csv, request, method, series);
        g_string_append_printf(rows, "%s\t%s\t", method->scheme->name, plain_method_sweeps(method).text);
        g_string_append_printf(rows, isnan(series->order) ? "-\t" : "%.2f\t", series->order);
        g_string_append(rows, plain_order(method_order(method)).text);
        if (last >= 0)
            g_string_append_printf(rows, "\t%.3g\t%.2e", series->dt[last], series->error[last]);
        if (last >= 0 && request->against_solves)
            g_string_append_printf(rows, "\t%.0f",
                                   solves_of_run(method, request->problem.t_end / series->dt[last]));
        g_string_append_c(rows, '\n');
        unsettled |= isnan(series->order);
        coupled |= work_of(method).coupled > 0;
    }
    append_heading(report->text, request);
    files_write_text(files, FORMAT_CSV, csv);
    table_append(report->text, rows->str);
    if (unsettled)
        g_string_append(
            report->text,
            "\n-: the slope did not settle before the error came near rounding; try other rates.\n");
    if (request->target > 0)
        append_costs(report->text, request, all);
    if (coupled && (request->against_solves || request->target > 0))
        g_string_append(report->text, COUPLED_SOLVES);
}
