/* What is known about one point, as JSON and as text. */
#include "present/report/report.h"
#include "study/records.h"

static const char *const coefficient_names[COEFFICIENTS] = {"alpha", "beta", "gamma", "delta"};

void put_labels(json_t *object, const struct model *model, int state)
{
    json_t *labels = put_object(object, "labels");
    for (int k = 0; k < model->naming.label_count; k++) {
        const struct state_label *label = &model->naming.labels[k];
        if (label->texts)
            put_text(labels, label->name, label->texts[state]);
        else
            put_number(labels, label->name, label->numbers[state]);
    }
}

void put_point(json_t *object, const struct model *model, const struct point *point)
{
    Record record = {0};
    record_point(&record, model, point);
    put_record(object, &record);
    if (model->naming.label_count && isfinite(point->of[PARAM_STATE]))
        put_labels(object, model, (int)point->of[PARAM_STATE]);
}

struct point reported_point(const struct point_request *request, const struct point_results *results, int i)
{
    if (model_has(request->method.model, PARAM_STATE) && request->sweeps[0] != STABMAP_FIXED_POINT)
        return at_place(results->worst[i], results->step[0].place[i]);
    return results->worst[i];
}

static void put_step(json_t *object, const struct point_request *request, const struct point_results *results,
                     int k, int i)
{
    put_count(object, "sweeps", request->sweeps[k]);
    put_number(object, "amplification", results->step[k].amplification[i]);
    put_number(object, "amplification_error", results->step[k].amplification_error[i]);
    const double factor[] = {results->step[k].factor[0][i], results->step[k].factor[1][i]};
    json_object_set_new(object, "factor",
                        isfinite(factor[0] + factor[1]) ? json_numbers(factor, 2) : json_null());
    put_number(object, !request->method.model->is_prediction ? "observed_amplification" : "y",
               results->step[k].observed[i]);
    const bool linear = !request->method.model->is_prediction;
    put_number(object, "error", linear ? results->step[k].error[i] : NAN);
    if (!linear)
        put_number(object, "y_error", results->step[k].error[i]);
    if (model_has(request->method.model, PARAM_STATE)) {
        put_count(object, "amplification_state", (int64_t)results->step[k].place[i].state);
        put_number(object, "amplification_wavenumber", results->step[k].place[i].wavenumber);
    }
    if (request->method.model->has_transients) {
        const struct growth *growth = &results->step[k].growth[i];
        put_number(object, "growth", growth->value);
        json_t *place = put_object(object, "growth_at");
        put_count(place, "state", (int64_t)growth->place.state);
        put_number(place, "wavenumber", growth->place.wavenumber);
        put_number(place, "velocity", growth->place.velocity);
        put_number(place, "amplification", growth->amplification);
        put_number(place, "exact_amplification", growth->exact);
    }
    put_number(object, "transient_growth",
               request->method.model->has_transients ? results->step[k].transient[i] : NAN);
    if (isnan(results->step[k].observed[i]))
        put_text(object, "unobserved_because",
                 request->sweeps[k] == STABMAP_FIXED_POINT && method_iterates(&request->method)
                     ? "the sweeps do not reach the fixed point"
                     : "a pole, a failed solve, overflow or rounding swamps the step");
}

json_t *point_json(const struct point_request *request, const struct point_results *results, int i)
{
    json_t *object = json_object();
    put_text(object, "scheme", request->method.scheme->name);
    if (request->method.model->is_prediction) {
        put_text(object, "problem", request->method.model->name);
        put_number(object, "y0", request->method.model->y0);
    }
    const struct point point = reported_point(request, results, i);
    put_point(object, request->method.model, &point);
    if (model_has(request->method.model, PARAM_STATE) && method_iterates(&request->method)) {
        put_count(object, "rho_state", (int64_t)results->worst[i].of[PARAM_STATE]);
        put_number(object, "rho_wavenumber", results->worst[i].of[PARAM_WAVENUMBER]);
    }
    put_number(object, "exact_amplification", request->method.model->is_prediction ? NAN : results->exact[i]);
    put_number(object, "rho", results->rho[i]);
    put_number(object, "rho_error", results->rho_error[i]);
    put_number(object, "sweeps_per_digit", sweeps_per_digit(results->rho[i]));
    put_text(object, "verdict",
             method_iterates(&request->method) ? verdict_names[results->seen[i].verdict] : NULL);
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
    const char *source = request->method.printed ? "printed formulas" : "analytic";
    if (request->method.model->is_prediction)
        source = "predicted, with frozen Jacobians";
    const struct phrase place = plain_place(request->method.model, results->worst);
    if (*place.text)
        g_string_append_printf(rows, "  at\t%s\n", place.text);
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

/* A row of a table. */
static void append_growth(GString *rows, const struct model *model, const char *sweeps,
                          const struct step_results *step)
{
    const struct growth *growth = step->growth;
    const struct point at = at_place((struct point){0}, growth->place);
    const struct phrase place = plain_place(model, &at);
    g_string_append_printf(
        rows, "  %s\t%s\t%s\t%s\t%s%s%s\n", sweeps,
        plain_within(growth->value, growth->amplification_error / fmax(1, growth->exact), 6).text,
        plain_within(growth->amplification, growth->amplification_error, 6).text,
        plain_number(growth->exact).text,
        plain_digits(isinf(step->transient[0]) ? NAN : step->transient[0], 3).text, *place.text ? "\t" : "",
        place.text);
}

static void report_growth(const struct point_request *request, const struct point_results *results,
                          GString *report)
{
    const struct model *model = request->method.model;
    g_autoptr(GString) rows = g_string_new("  sweeps\tgrowth\tamplification\texact\ttransient growth");
    g_string_append(rows, *plain_place(model, results->worst).text ? "\tgrowth is worst at\n" : "\n");
    for (int k = 0; k < request->steps; k++)
        append_growth(rows, model,
                      method_iterates(&request->method) ? plain_sweeps(request->sweeps[k]).text : "none",
                      &results->step[k]);
    g_string_append(report, "\nDoes a step grow more than the exact one? (growth <= 1)\n");
    table_append(report, rows->str);
    g_string_append(report, "  Growth is that amplification over max(1, that exact one). Transient growth is "
                            "the worst anywhere,\n  and above 100 is unsafe.\n");
}

/* A real factor is shown only where its sign is news. */
static void append_factors(GString *report, const struct point_request *request,
                           const struct point_results *results)
{
    for (int k = 0; k < request->steps; k++) {
        const struct step_results *step = &results->step[k];
        const double re = step->factor[0][0], im = step->factor[1][0], error = step->amplification_error[0];
        if (!isfinite(re + im) || !(fabs(im) > 2 * error || re < -2 * error))
            continue;
        g_string_append(report, "  The step ");
        if (method_iterates(&request->method))
            g_string_append_printf(report, request->sweeps[k] < 0 ? "at the %s " : "with K = %s ",
                                   plain_sweeps(request->sweeps[k]).text);
        g_string_append_printf(report, "multiplies y by %s",
                               fabs(re) > 2 * error ? plain_within(re, error, 6).text : "0");
        if (fabs(im) > 2 * error)
            g_string_append_printf(report, "%c%si", im < 0 ? '-' : '+',
                                   plain_within(fabs(im), error, 6).text);
        g_string_append(report, ".\n");
    }
}

static void report_steps(const struct point_request *request, const struct point_results *results,
                         GString *report)
{
    const bool linear = !request->method.model->is_prediction;

    g_autoptr(GString) rows = g_string_new(linear ? "  sweeps\tamplification\tobserved\terror\n"
                                                  : "  sweeps\tpredicted amplification\ty(dt)\n");
    const struct model *model = request->method.model;
    const bool iterates = method_iterates(&request->method);
    bool unreached = false, swamped = false;
    const bool has_places = *plain_place(model, results->worst).text;
    if (has_places)
        g_string_append(g_string_truncate(rows, rows->len - 1), "\tamplification is largest at\n");
    for (int k = 0; k < request->steps; k++) {
        const struct step_results *step = &results->step[k];
        g_string_append_printf(rows, "  %s\t%s\t", iterates ? plain_sweeps(request->sweeps[k]).text : "none",
                               plain_within(step->amplification[0], step->amplification_error[0], 6).text);
        if (linear)
            g_string_append_printf(
                rows, "%s\t%s\n", plain_within(step->observed[0], step->amplification_error[0], 6).text,
                plain_within(isinf(step->error[0]) ? NAN : step->error[0], step->amplification_error[0], 6)
                    .text);
        else
            g_string_append_printf(rows, "%s\n", plain_within(step->observed[0], step->error[0], 12).text);
        const struct point at = at_place((struct point){0}, step->place[0]);
        if (has_places)
            g_string_append_printf(g_string_truncate(rows, rows->len - 1), "\t%s\n",
                                   plain_place(model, &at).text);
        *(request->sweeps[k] == STABMAP_FIXED_POINT && iterates ? &unreached : &swamped) |=
            isnan(step->observed[0]);
    }
    g_string_append(report, "\nDoes the solution stay bounded from step to step? (amplification <= 1)\n");
    table_append(report, rows->str);
    if (linear)
        g_string_append_printf(report, "  The %sexact amplification is %.6g.\n", has_places ? "largest " : "",
                               results->exact[0]);
    append_factors(report, request, results);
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
    if (request->method.model->is_prediction)
        g_string_append_printf(report->text, " on %s, y(0) = %.10g", request->method.model->formula,
                               request->method.model->y0);
    if (!request->method.model->has_scalar_factor)
        g_string_append_printf(report->text, "\ndt = %.10g%s%s\n", results->worst->of[PARAM_DT],
                               *plain_rates(request->method.model, results->worst).text ? ", " : "",
                               plain_rates(request->method.model, results->worst).text);
    else
        g_string_append_printf(
            report->text, "\ndt = %.10g, %s, so d dt = %s and r dt = %s\n", dt,
            plain_rates(request->method.model, point).text,
            plain_complex((const double[]){of[PARAM_D] * dt, of[PARAM_D_IM] * dt}, 10).text,
            plain_complex((const double[]){of[PARAM_R] * dt, of[PARAM_R_IM] * dt}, 10).text);
    g_string_append(report->text, "\nDo the sweeps within a step converge? (rho < 1)\n");
    if (method_iterates(&request->method))
        report_iteration(request, results, rows);
    else
        g_string_append(rows, "  It does not iterate, so it has no rho.\n");
    const int count = coefficients.count;
    static const char *const of_linear[COEFFICIENTS] = {"t", "p"};
    const char *const *names = coefficients.of_linear ? of_linear : coefficient_names;
    json_t *member =
        count ? put_object(object, coefficients.of_linear ? "closed_form" : "coefficients") : NULL;
    const char *heading = is_complex_point(point) ? "  coefficients' moduli\t" : "  coefficients\t";
    for (int k = 0; k < count; k++) {
        put_number(member, names[k], coefficients.at[k]);
        g_string_append_printf(rows, "%s%s = %s%s", k ? "" : heading, names[k],
                               plain_number(coefficients.at[k] + 0.0).text, k == count - 1 ? "\n" : ", ");
    }
    table_append(report->text, rows->str);
    report_steps(request, results, report->text);
    if (request->method.model->has_transients)
        report_growth(request, results, report->text);
}
