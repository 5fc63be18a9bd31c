/* What is known about one point, as JSON and as text. */
#include "report/report.h"

#include "read/columns.h"

static const char *const coefficient_names[COEFFICIENTS] = {"alpha", "beta", "gamma", "delta"};

static void put_step(json_t *object, const struct point_request *request, const struct point_results *results,
                     int k, int i)
{
    put_count(object, "sweeps", request->sweeps[k]);
    put_number(object, "amplification", results->step[k].amplification[i]);
    put_number(object, "amplification_error", results->step[k].amplification_error[i]);
    put_number(object, !request->method.model->ode ? "observed_amplification" : "y",
               results->step[k].observed[i]);
    const bool linear = !request->method.model->ode;
    put_number(object, "error", linear ? results->step[k].error[i] : NAN);
    if (!linear)
        put_number(object, "y_error", results->step[k].error[i]);
    if (isnan(results->step[k].observed[i]))
        put_text(object, "unobserved_because",
                 request->sweeps[k] == STABMAP_FIXED_POINT
                     ? "the sweeps do not reach the fixed point"
                     : "a pole, a failed solve, overflow or rounding swamps the step");
}

json_t *point_json(const struct point_request *request, const struct point_results *results, int i)
{
    json_t *object = json_object();
    put_text(object, "scheme", request->method.scheme->name);
    if (request->method.model->ode) {
        put_text(object, "problem", request->method.model->name);
        put_number(object, "y0", request->method.model->ode->y0);
    }
    for (int p = 0; p < PARAMETERS; p++)
        put_number(object, column_names[p], results->point[i].of[p]);
    put_number(object, "rho", results->rho[i]);
    put_number(object, "rho_error", results->rho_error[i]);
    put_number(object, "sweeps_per_digit", sweeps_per_digit(results->rho[i]));
    put_text(object, "verdict", verdict_names[results->seen[i].verdict]);
    put_number(object, "observed_rate", results->seen[i].rate);
    put_count(object, "sweeps_taken", results->seen[i].sweeps);
    put_flag(object, "decided_by_leaps", results->seen[i].squared);
    put_step(object, request, results, 0, i);
    json_t *steps = request->steps > 1 ? put_array(object, "steps") : NULL;
    for (int k = 0; steps && k < request->steps; k++)
        put_step(append_object(steps), request, results, k, i);
    return object;
}

static void append_rho(GString *rows, double rho, double error)
{
    g_string_append_printf(rows, "rho = %s, ", plain_factor(rho, error).text);
    if (!(fabs(rho - 1) > error))
        g_string_append(rows, "which rounding cannot tell from 1");
    else
        g_string_append(rows, rho < 1 ? "so they converge" : "so they diverge");
    if (rho + error < 1)
        g_string_append_printf(rows, "; a digit costs %s sweeps", plain_cost(rho, error).text);
    g_string_append_c(rows, '\n');
}

static void report_iteration(const struct point_request *request, const struct point_results *results,
                             GString *rows)
{
    static const char *const stories[VERDICTS] = {"converges",
                                                  "diverges",
                                                  "undecided: the rate is too near 1 to call",
                                                  "singular: an implicit solve is on its pole",
                                                  "overflow: the first sweep leaves the range of a double",
                                                  "solve-failed: an inner solve found no solution",
                                                  "blow-up: the reaction ODE escapes to infinity"};
    const struct observation *seen = results->seen;
    const double rho = results->rho[0];
    const char *source = request->method.model->ode ? "predicted, with frozen Jacobians"
                         : request->method.printed  ? "printed formulas"
                                                    : "analytic";
    g_string_append_printf(rows, "  %s\t", source);
    if (isfinite(rho))
        append_rho(rows, rho, results->rho_error[0]);
    else
        g_string_append(rows, "rho is undefined: on a pole, or past overflow\n");
    g_string_append_printf(rows, "  observed\t%s", stories[seen->verdict]);
    if (seen->sweeps)
        g_string_append_printf(rows, ", after %d sweep%s", seen->sweeps, seen->sweeps == 1 ? "" : "s");
    if (seen->squared)
        g_string_append(rows, " and then repeated squaring");
    if (isfinite(seen->rate))
        g_string_append_printf(rows, ", at a rate of %s", plain_rate(seen).text);
    g_string_append_c(rows, '\n');
}

static void report_steps(const struct point_request *request, const struct point_results *results,
                         GString *report)
{
    const bool linear = !request->method.model->ode;

    g_autoptr(GString) rows = g_string_new(linear ? "  sweeps\tamplification\tobserved\terror\n"
                                                  : "  sweeps\tpredicted amplification\ty(dt)\n");
    bool unreached = false, swamped = false;
    for (int k = 0; k < request->steps; k++) {
        const struct step_results *step = &results->step[k];
        g_string_append_printf(rows, "  %s\t%s\t", plain_sweeps(request->sweeps[k]).text,
                               plain_within(step->amplification[0], step->amplification_error[0], 6).text);
        if (linear)
            g_string_append_printf(
                rows, "%s\t%s\n", plain_within(step->observed[0], step->amplification_error[0], 6).text,
                plain_within(isinf(step->error[0]) ? NAN : step->error[0], step->amplification_error[0], 6)
                    .text);
        else
            g_string_append_printf(rows, "%s\n", plain_within(step->observed[0], step->error[0], 12).text);
        *(request->sweeps[k] == STABMAP_FIXED_POINT ? &unreached : &swamped) |= isnan(step->observed[0]);
    }
    g_string_append(report, "\nDoes the solution stay bounded from step to step? (amplification <= 1)\n");
    table_append(report, rows->str);
    if (linear)
        g_string_append_printf(report, "  The exact amplification is %.6g.\n",
                               exp(growth_rate(results->point) * results->point->of[PARAM_DT]));
    if (request->method.scheme->guess == GUESS_PREVIOUS)
        g_string_append(report, "  With the guess previous, this is the growth for each step of a long run; "
                                "one step has no error of its own.\n");
    if (swamped && linear)
        g_string_append(report, "  A step is not observed where a pole, overflow or rounding swamps it.\n");
    if (unreached)
        g_string_append(report, "  The limit is the fixed point, which the sweeps do not reach here.\n");
}

void report_point(struct report *report, const struct point_request *request,
                  const struct point_results *results, struct coefficients coefficients)
{
    const struct point *point = results->point;
    g_autoptr(GString) rows = g_string_new(NULL);
    const double *of = point->of, dt = of[PARAM_DT];
    const char *description = request->method.scheme->description;
    json_t *object = point_json(request, results, 0);
    json_array_append_new(report->json, object);
    if (report->text->len)
        g_string_append(report->text, "\n\n");
    g_string_append_printf(report->text, description ? "%s (%s)" : "%s", request->method.scheme->name,
                           description);
    if (request->method.model->ode)
        g_string_append_printf(report->text, " on %s, y(0) = %.10g", request->method.model->formula,
                               request->method.model->ode->y0);
    g_string_append_printf(report->text, "\ndt = %.10g, %s, so d dt = %s and r dt = %s\n", dt,
                           plain_rates(point).text,
                           plain_complex((const double[]){of[PARAM_D] * dt, of[PARAM_D_IM] * dt}, 10).text,
                           plain_complex((const double[]){of[PARAM_R] * dt, of[PARAM_R_IM] * dt}, 10).text);
    g_string_append(report->text, "\nDo the sweeps within a step converge? (rho < 1)\n");
    report_iteration(request, results, rows);
    const int count = coefficients.count;
    json_t *member = count ? put_object(object, "coefficients") : NULL;
    for (int k = 0; k < count; k++) {
        put_number(member, coefficient_names[k], coefficients.at[k]);
        g_string_append_printf(rows, "%s%s = %s%s",
                               k                         ? ""
                               : is_complex_point(point) ? "  coefficients' moduli\t"
                                                         : "  coefficients\t",
                               coefficient_names[k], plain_number(coefficients.at[k] + 0.0).text,
                               k == count - 1 ? "\n" : ", ");
    }
    table_append(report->text, rows->str);
    report_steps(request, results, report->text);
}
