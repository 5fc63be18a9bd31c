/* The command `order`. */
#include "study/order.h"
#include "cli/inputs.h"
#include "cli/style.h"
#include "cli/table.h"
#include "cli/terminal.h"
#include "io/csv.h"
#include "plot/colour.h"

enum {
    MOST_USUAL_SWEEPS = 8
};

#define LIMIT_PEN ((struct pen){0, 0.7, DASH_SOLID, MARKER_RING})

struct measurement {
    struct method method;
    struct order_series series;
};

/* Unless they are given: every count of sweeps up to the scheme's order, and then the fixed point. */
static GArray *plan(const struct methods *methods, const struct integers *sweeps)
{
    GArray *all = g_array_new(false, false, sizeof(struct measurement));
    for (int i = 0; i < methods->count; i++) {
        const int order = methods->schemes[i].order, most = order > 0 ? MIN(order, MOST_USUAL_SWEEPS) : 4;
        for (int k = 0; k < (sweeps->count ? sweeps->count : most + 1); k++) {
            struct measurement one = {.method = methods->at[i]};
            one.method.sweeps = sweeps->count ? sweeps->at[k] : k < most ? k + 1 : STABMAP_FIXED_POINT;
            g_array_append_val(all, one);
        }
    }
    return all;
}

static bool starts_scheme(const GArray *all, unsigned i)
{
    return i == 0 || g_array_index(all, struct measurement, i).method.scheme !=
                         g_array_index(all, struct measurement, i - 1).method.scheme;
}

static void write_series(struct job *job, const struct measurement *one)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int k = 0; k < one->series.count; k++) {
        csv_number(text, one->series.dt[k], ',');
        csv_number(text, one->series.error[k], ',');
        csv_text(text, plain_sweeps(one->method.sweeps).text, ',');
        csv_text(text, one->method.scheme->name, '\n');
    }
    job_write_csv(job, text);
}

static void report(struct job *job, const struct order_problem *problem, const GArray *all)
{
    g_autoptr(GString) rows =
        g_string_new("scheme\tsweeps\torder\texpected\tmeasured down to dt\terror there\n"),
                       header = g_string_new("dt,error,sweeps,scheme\n");
    json_t *list = NULL;
    bool unsettled = false;
    job_write_csv(job, header);
    for (unsigned i = 0; i < all->len; i++) {
        const struct measurement *one = &g_array_index(all, struct measurement, i);
        const struct order_series *series = &one->series;
        const int expected = method_order(&one->method), last = series->count - 1;
        if (starts_scheme(all, i)) {
            json_t *object = append_object(job->json);
            put_text(object, "scheme", one->method.scheme->name);
            put_text(object, "problem", equation_names[problem->ode.equation]);
            list = put_array(object, "series");
        }
        json_t *member = append_object(list);
        put_count(member, "sweeps", one->method.sweeps);
        put_number(member, "order", series->order);
        put_count(member, "expected_order", expected > 0 ? expected : -1);
        put_numbers(member, "dt", series->dt, series->count);
        put_numbers(member, "error", series->error, series->count);
        write_series(job, one);
        g_string_append_printf(rows, "%s\t%s\t", one->method.scheme->name,
                               plain_sweeps(one->method.sweeps).text);
        g_string_append_printf(rows, isnan(series->order) ? "-\t" : "%.2f\t", series->order);
        g_string_append(rows, plain_order(expected).text);
        if (last >= 0)
            g_string_append_printf(rows, "\t%.3g\t%.2e", series->dt[last], series->error[last]);
        g_string_append_c(rows, '\n');
        unsettled |= isnan(series->order);
    }
    g_string_append_printf(job->report, "The error at t = %g of %s, with %s and y(0) = %g.\n\n",
                           problem->t_end, equation_formulas[problem->ode.equation],
                           plain_rates(&problem->rates).text, problem->ode.y0);
    table_append(job->report, rows->str);
    if (unsettled)
        g_string_append(
            job->report,
            "\n-: the slope did not settle before the error came near rounding; try other rates.\n");
}

static void draw_series(struct figure *figure, struct panel *panel, const struct measurement *one, int place)
{
    enum {
        BLACK = 3
    }; /* among the series pens */
    const struct order_series *series = &one->series;
    GArray *curve = curves_new();
    for (int k = 0; k < series->count; k++)
        curves_add(curve, series->dt[k], series->error[k]);
    struct pen pen = series_pen(place + (place >= BLACK), true);
    pen = one->method.sweeps == STABMAP_FIXED_POINT ? LIMIT_PEN : pen;
    figure_trace(figure, panel, curve, pen,
                 one->method.sweeps == STABMAP_FIXED_POINT ? NULL : sweeps_title(one->method.sweeps).text);
    const char *slope = isnan(series->order) ? "?" : figure_text(figure, "%.2f", series->order);
    panel->title = figure_text(figure, "%s%s%s", panel->title, place ? ", " : "", slope);
}

static void draw(struct figure *figure, const struct order_problem *problem, const GArray *all)
{
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    for (unsigned i = 0; i < all->len; i++) {
        const struct order_series *series = &g_array_index(all, struct measurement, i).series;
        for (int k = 0; k < series->count; k++) {
            lo = (struct vertex){fmin(lo.x, series->dt[k]), fmin(lo.y, series->error[k])};
            hi = (struct vertex){fmax(hi.x, series->dt[k]),
                                 fmax(hi.y, fmin(series->error[k], 100 * (1 + cabs(problem->exact))))};
        }
    }
    struct plot_axis x = decades_axis(lo.x, hi.x, parameter_title(PARAM_DT, false));
    if (hi.x > 0)
        x.range = (struct axis){lo.x / 1.5, hi.x * 1.5, SCALE_LOG, 0};
    const struct plot_axis y = decades_axis(
        lo.y, hi.y, figure_text(figure, "error at <i>t</i>" EQUALS "%s", typeset(problem->t_end).text));
    struct panel *panel = NULL;
    bool limits = false;
    for (unsigned i = 0, place = 0; i < all->len; i++, place++) {
        const struct measurement *one = &g_array_index(all, struct measurement, i);
        if (starts_scheme(all, i)) {
            panel = figure_panel(
                figure, x, y,
                figure_text(figure, "%s\nslopes ", scheme_title(figure, one->method.scheme, false)));
            place = 0;
        }
        draw_series(figure, panel, one, (int)place);
        limits |= one->method.sweeps == STABMAP_FIXED_POINT;
    }
    if (limits)
        figure_key(figure, "fixed point", LIMIT_PEN);
    g_autoptr(GString) rates = g_string_new(formula_title(figure, equation_formulas[problem->ode.equation]));
    append_advection(rates, &problem->rates);
    append_phrase(rates, "<i>d</i>" EQUALS "%s, <i>r</i>" EQUALS "%s, <i>y</i><sub>0</sub>" EQUALS "%s",
                  typeset(problem->rates.of[PARAM_D]).text, typeset(problem->rates.of[PARAM_R]).text,
                  typeset(problem->ode.y0).text);
    figure->title = "Observed order of accuracy";
    figure->subtitle = figure_text(figure, "%s", rates->str);
    figure->aspect = figure->panels->len == 1 ? 0.65 : 1;
    figure_note(figure, "Each slope is that of a curve's two smallest steps, listed by sweeps and then for "
                        "the fixed point. Curves stop well before rounding error.");
}

stabmap_status run_order(struct job *job)
{
    struct options *options = &job->options;
    g_autofree struct methods *methods = NULL;
    struct order_problem problem = {.rates = {{[PARAM_D] = -2, [PARAM_R] = -1}}, .t_end = 1};
    struct integers sweeps = {0};
    TRY(read_methods(job, &methods));
    TRY(read_ode(options, &problem.ode));
    TRY(read_point(options, &problem.rates));
    TRY(option_number(options, OPT_T_END, MIN_DT, MAX_MAGNITUDE, &problem.t_end));
    TRY(option_sweeps(options, 1, &sweeps));
    TRY(check_method(options, methods->at, &problem.ode, false, problem.rates.of[PARAM_A_IM] != 0));
    if (!order_solve_exactly(&problem, methods->at))
        return REFUSE(options, OPT_T_END,
                      "no reference solution reaches t = %g, since it blows up or is too stiff; shorten the "
                      "time, or change the rates",
                      problem.t_end);
    TRY(job_ready(job, IMAGE_FORMATS | 1U << FORMAT_CSV));
    if (job->dry)
        return STABMAP_OK;
    g_autoptr(GArray) all = plan(methods, &sweeps);
    progress_start(all->len);
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < (int)all->len; i++) {
        struct measurement *one = &g_array_index(all, struct measurement, i);
        one->series = order_measure(&problem, &one->method);
        progress_add(1);
    }
    report(job, &problem, all);
    draw(job->figure, &problem, all);
    return STABMAP_OK;
}
