/* The command `point`, and its report on a single point. */
#include "cli/point.h"

#include "cli/table.h"
#include "scheme/presets.h"

static const char *const coefficient_names[COEFFICIENTS] = {"alpha", "beta", "gamma", "delta"};

static void report_iteration(const struct enquiry *enquiry, const struct facts *facts, GString *rows)
{
    static const char *const stories[VERDICTS] = {"converges",
                                                  "diverges",
                                                  "undecided: the rate is too near 1 to call",
                                                  "singular: an implicit solve is on its pole",
                                                  "overflow: the first sweep leaves the range of a double",
                                                  "solve-failed: an inner solve found no solution",
                                                  "blow-up: the reaction ODE escapes to infinity"};
    const struct observation *seen = facts->seen;
    const double rho = facts->rho[0];
    const char *source = enquiry->ode.equation != EQUATION_LINEAR ? "predicted, with frozen Jacobians"
                         : enquiry->method.printed                ? "printed formulas"
                                                                  : "analytic";
    if (isfinite(rho))
        g_string_append_printf(rows, "  %s\trho = %.*g, so they %s\n", source, fabs(rho - 1) < 1e-5 ? 15 : 6,
                               rho,
                               rho < 1   ? "converge"
                               : rho > 1 ? "diverge"
                                         : "stall");
    else
        g_string_append_printf(rows, "  %s\trho is undefined: on a pole, or past overflow\n", source);
    g_string_append_printf(rows, "  observed\t%s", stories[seen->verdict]);
    if (seen->sweeps)
        g_string_append_printf(rows, ", after %d sweep%s", seen->sweeps, seen->sweeps == 1 ? "" : "s");
    if (isfinite(seen->rate))
        g_string_append_printf(rows, ", at a rate of %.4g", seen->rate);
    g_string_append_c(rows, '\n');
}

static void report_steps(const struct enquiry *enquiry, const struct point *point, const struct facts *facts,
                         GString *report)
{
    const bool linear = enquiry->ode.equation == EQUATION_LINEAR;
    const double *of = point->of;
    g_autoptr(GString) rows = g_string_new(linear ? "  sweeps\tamplification\tobserved\terror\n"
                                                  : "  sweeps\tpredicted amplification\ty(dt)\n");
    bool unreached = false, swamped = false;
    for (int k = 0; k < enquiry->steps; k++) {
        const struct step_facts *step = &facts->step[k];
        g_string_append_printf(rows, "  %s\t%s\t", plain_sweeps(enquiry->sweeps[k]).text,
                               plain_number(step->amplification[0]).text);
        if (linear)
            g_string_append_printf(rows, "%s\t%s\n", plain_number(step->observed[0]).text,
                                   plain_number(step->error[0]).text);
        else
            g_string_append_printf(rows, "%s\n", plain_within(step->observed[0], step->error[0], 12).text);
        *(enquiry->sweeps[k] == STABMAP_FIXED_POINT ? &unreached : &swamped) |= isnan(step->observed[0]);
    }
    g_string_append(report, "\nDoes the solution stay bounded from step to step? (amplification <= 1)\n");
    table_append(report, rows->str);
    if (linear)
        g_string_append_printf(report, "  The exact amplification is %.6g.\n",
                               exp((of[PARAM_A] + of[PARAM_D] + of[PARAM_R]) * of[PARAM_DT]));
    if (swamped && linear)
        g_string_append(report, "  A step is not observed where a pole, overflow or rounding swamps it.\n");
    if (unreached)
        g_string_append(report, "  The limit is the fixed point, which the sweeps do not reach here.\n");
}

static void report_point(struct job *job, const struct enquiry *enquiry, const struct point *point)
{
    g_autofree struct facts *facts = g_new(struct facts, 1);
    g_autoptr(GString) rows = g_string_new(NULL);
    const double *of = point->of, dt = of[PARAM_DT];
    const struct preset *preset = preset_find(enquiry->method.scheme->name);
    facts_gather(enquiry, point, 1, facts);
    json_t *object = point_json(enquiry, point, facts, 0);
    json_array_append_new(job->json, object);
    if (job->report->len)
        g_string_append(job->report, "\n\n");
    g_string_append_printf(job->report, preset ? "%s (%s)" : "%s", enquiry->method.scheme->name,
                           preset ? preset->description : "");
    if (enquiry->ode.equation != EQUATION_LINEAR)
        g_string_append_printf(job->report, " on %s, y(0) = %.10g", equation_formulas[enquiry->ode.equation],
                               enquiry->ode.y0);
    g_string_append_printf(job->report, "\ndt = %.10g, %s, so d dt = %.10g and r dt = %.10g\n", dt,
                           plain_rates(point).text, of[PARAM_D] * dt, of[PARAM_R] * dt);
    g_string_append(job->report, "\nDo the sweeps within a step converge? (rho < 1)\n");
    report_iteration(enquiry, facts, rows);
    double factor[COEFFICIENTS];
    const int count = facts_coefficients(enquiry, point, factor);
    json_t *coefficients = count ? put_object(object, "coefficients") : NULL;
    for (int k = 0; k < count; k++) {
        put_number(coefficients, coefficient_names[k], factor[k]);
        g_string_append_printf(rows, "%s%s = %s%s",
                               k                     ? ""
                               : of[PARAM_A_IM] != 0 ? "  coefficients' moduli\t"
                                                     : "  coefficients\t",
                               coefficient_names[k], plain_number(factor[k] + 0.0).text,
                               k == count - 1 ? "\n" : ", ");
    }
    table_append(job->report, rows->str);
    report_steps(enquiry, point, facts, job->report);
}

/* Each row of the list, or the one point, at each time step that an option gives. */
static stabmap_status read_points(struct options *options, struct point_list *list, struct numbers *steps)
{
    struct point given = {{0}};
    if (option_given(options, OPT_POINTS))
        TRY(read_point_list(options, list));
    for (int p = 0; p < PARAMETERS; p++)
        if (p != PARAM_DT && !list->has[p])
            TRY(option_number(options, option_of(p), -MAX_MAGNITUDE, MAX_MAGNITUDE, &given.of[p]));
    if (!list->has[PARAM_DT])
        TRY(option_numbers(options, OPT_DT, ALLOW_LIST, MIN_DT, MAX_MAGNITUDE, steps));
    TRY(require_d_and_r(options, list));
    if (!list->points) {
        points_init(list);
        g_array_append_val(list->points, given);
    }
    for (int p = 0; p < PARAMETERS; p++) {
        for (unsigned i = 0; !list->has[p] && i < list->points->len; i++)
            g_array_index(list->points, struct point, i).of[p] = given.of[p];
        list->has[p] |= p != PARAM_DT && option_given(options, option_of(p));
    }
    return STABMAP_OK;
}

static stabmap_status examine(struct job *job, const struct methods *methods, struct point_list *list)
{
    struct options *options = &job->options;
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    struct enquiry enquiry = {.sweeps = sweeps.at};
    struct numbers steps = {.count = 1, .at = {1}};
    int printed = false, show = 0;
    TRY(read_ode(options, &enquiry.ode));
    TRY(option_sweeps(options, 0, &sweeps));
    TRY(option_word(options, OPT_FORMULAS, &printed));
    TRY(option_word(options, OPT_SHOW, &show)); /* everything is reported, whichever it is */
    TRY(read_points(options, list, &steps));
    enquiry.steps = sweeps.count;
    const int cases = methods->count * steps.count;
    for (int k = 0; k < methods->count; k++) {
        enquiry.method = methods->at[k];
        enquiry.method.printed = printed;
        for (unsigned i = 0; i < list->points->len; i++) {
            const struct point *point = &g_array_index(list->points, struct point, i);
            TRY(check_method(options, &enquiry.method, &enquiry.ode, point->of[PARAM_A] != 0,
                             point->of[PARAM_A_IM] != 0));
        }
    }
    TRY(job_ready(job, 1U << FORMAT_CSV));
    const bool single = !option_given(options, OPT_POINTS);
    for (int k = 0; k < cases; k++) {
        enquiry.method = methods->at[k / steps.count];
        enquiry.method.printed = printed;
        for (unsigned i = 0; !list->has[PARAM_DT] && i < list->points->len; i++)
            g_array_index(list->points, struct point, i).of[PARAM_DT] = steps.at[k % steps.count];
        if (single)
            report_point(job, &enquiry, &g_array_index(list->points, struct point, 0));
        if (!single || job->formats)
            point_list_write(job, &enquiry, list, !single && (job->wants_json || !job->formats),
                             (struct place){k == 0, k == cases - 1, methods->count > 1});
    }
    if (single && cases == 1) {
        json_t *only = json_incref(json_array_get(job->json, 0));
        json_decref(job->json);
        job->json = only;
    }
    return STABMAP_OK;
}

stabmap_status run_point(struct job *job)
{
    g_autofree struct methods *methods = NULL;
    struct point_list list = {0};
    TRY(read_methods(job, &methods));
    const stabmap_status status = examine(job, methods, &list);
    points_clear(&list);
    return status;
}
