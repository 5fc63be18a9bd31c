/* The report of `design`. */
#include "present/report/report.h"

#include "numerics/scheme/qdelta.h"

static const char *const objective_keys[OBJECTIVES] = {"worst_rho", "worst_contraction", "worst_growth"};

static int objectives_used(const struct design_request *request)
{
    return design_objective(request) == OBJECTIVE_RHO ? 1 : OBJECTIVES;
}

static void add_objectives(const struct design_request *request, const char *name,
                           const struct objectives *objectives, json_t *object, GString *rows)
{
    const double rho = objectives->of[OBJECTIVE_RHO].value;
    put_number(object, "sweeps_per_digit", sweeps_per_digit(rho));
    g_string_append(rows, name);
    for (int which = 0; which < objectives_used(request); which++) {
        const double value = objectives->of[which].value;
        put_number(object, objective_keys[which], value);
        const double error = which == OBJECTIVE_RHO ? objectives->rho_error : 0;
        const struct phrase digits =
            fabs(value - 1) < 1e-3 ? plain_factor(value, error) : plain_within(value, error, 4);
        g_string_append_printf(rows, "\t%s", isinf(value) ? "unbounded" : digits.text);
    }
    put_number(object, "rho_error", objectives->rho_error);
    g_string_append_printf(
        rows, "\t%s", rho + objectives->rho_error < 1 ? plain_cost(rho, objectives->rho_error).text : "-");
}

/* Why a named T that looks better than the design is not the design; otherwise NULL. Free with g_free. */
static char *why_ruled_out(const struct design_request *request, const struct design *design,
                           const struct baseline *one)
{
    const enum objective objective = design_objective(request);
    if (design->found && !(one->objectives.of[objective].value < design->objectives.of[objective].value))
        return NULL;
    switch (one->flaw.kind) {
    case FLAW_NOT_DIAGONAL:
        return g_strdup("is not diagonal");
    case FLAW_DIVERGES:
        return g_strdup("diverges");
    case FLAW_GROWS:
        return g_strdup("has spurious growth");
    case FLAW_GROWS_AT_SMALLER_STEP:
        return g_strdup_printf("has spurious growth at dt = %.3g", one->flaw.at.of[PARAM_DT]);
    case NO_FLAW:
        break;
    }
    return NULL;
}

/* Makes the report's JSON an object, and sets the design above the named T. */
static json_t *compare(struct report *report, const struct design_request *request,
                       const struct design *design)
{
    json_t *object = report->json = append_object(report->json);
    put_flag(object, "found", design->found);
    put_text(object, "nodes", design->scheme.rule.name);
    put_number(object, "dt", request->dt);
    put_count(object, "sweeps", request->method.sweeps);
    g_autoptr(GString) rows = g_string_new(NULL);
    add_objectives(request, design->found ? design->scheme.name : "nearest miss", &design->objectives,
                   design->found ? object : put_object(object, "nearest_miss"), rows);
    json_t *baselines = put_object(object, "baselines");
    bool any_reason = false;
    for (const struct baseline *one = design->baseline; one < design->baseline + design->baselines; one++) {
        json_t *entry = put_object(baselines, one->qdelta->name);
        g_autofree char *reason = why_ruled_out(request, design, one);
        add_objectives(request, one->qdelta->name, &one->objectives, entry, g_string_append_c(rows, '\n'));
        put_text(entry, "ruled_out", reason);
        if (reason)
            g_string_append_printf(rows, "\t%s", reason);
        any_reason |= reason != NULL;
    }
    g_string_prepend(rows,
                     any_reason ? "\tsweeps per digit\truled out because it\n" : "\tsweeps per digit\n");
    g_string_prepend(rows,
                     objectives_used(request) > 1 ? "T\tworst rho\terror left\tgrowth" : "T\tworst rho");
    table_append(report->text, rows->str);
    if (objectives_used(request) > 1)
        g_string_append_printf(report->text,
                               "The error left is |G^%d| in the maximum norm. Growth is the amplification "
                               "over max(1, the exact one).\n",
                               request->method.sweeps);
    return object;
}

void report_no_design(struct report *report, const struct design_request *request,
                      const struct design *design)
{
    if (objectives_used(request) > 1)
        g_string_append_printf(
            report->text,
            "No scheme was found that has rho < 1 and no spurious growth at dt = %g and below, so none is "
            "written.\nTry a smaller dt, other sweeps, or a looser --margin.\n\n",
            request->dt);
    else
        g_string_append(report->text, "No scheme was found whose rho is bounded on these rates, so none is "
                                      "written. Try a smaller dt.\n\n");
    compare(report, request, design);
    if (objectives_used(request) > 1)
        g_string_append_printf(
            report->text, "The nearest miss %s at %s, with dt near %.3g.\n",
            design->objectives.of[OBJECTIVE_RHO].value < 1 ? "has spurious growth" : "diverges",
            plain_point(request->method.model, &design->flaw.at).text, design->flaw.at.of[PARAM_DT]);
}

static void report_confirmation(GString *text, json_t *object, const struct design_request *request,
                                const struct design *design, const struct verification *verification)
{
    static const char *const names[OBJECTIVES] = {"rate", "error left", "growth"};
    const enum objective objective = design_objective(request);
    json_t *point = put_object(object, "worst_point"), *observed = put_object(object, "observed");
    put_point(point, request->method.model, &design->objectives.of[objective].at);
    put_flag(object, "confirmed", verification->confirmed);
    g_string_append_printf(text, "\nReally iterating at the worst points %s:\n",
                           verification->confirmed ? "confirms this" : "could NOT confirm this");
    for (int which = 0; which < objectives_used(request); which++) {
        put_number(observed, objective_keys[which], verification->observed[which]);
        g_string_append_printf(
            text, "  the %s is %s at %s\n", names[which],
            plain_digits(verification->observed[which], which == OBJECTIVE_RHO ? 3 : 4).text,
            plain_point(request->method.model, &design->objectives.of[which].at).text);
    }
}

static void report_early_sweeps(GString *text, json_t *object, const struct verification *verification)
{
    g_autoptr(GString) rows = g_string_new("  sweeps");
    for (int k = 1; k <= MAX_EARLY_SWEEPS; k++)
        g_string_append_printf(rows, "\t%d", k);
    for (int row = 0; row < 4; row++) {
        static const char *const names[] = {"error left", "with lu", "growth", "with lu"},
                                 *const keys[] = {"contraction", "lu_contraction", "growth", "lu_growth"};
        const double *values =
            row < 2 ? verification->early[row % 2].contraction : verification->early[row % 2].growth;
        put_numbers(object, keys[row], values, MAX_EARLY_SWEEPS);
        g_string_append_printf(rows, "\n  %s", names[row]);
        for (int k = 0; k < MAX_EARLY_SWEEPS; k++)
            g_string_append_printf(
                rows, "\t%s",
                values[k] < 1e-12
                    ? "<1e-12"
                    : plain_digits(values[k], row >= 2 && fabs(values[k] - 1) < 0.5 ? 5 : 3).text);
    }
    g_string_append(
        text, "\nThe worst after each of the first sweeps. Above 1, an error or the solution has grown:\n");
    table_append(text, rows->str);
}

static double three_digits(double value, double (*whole)(double))
{
    const double unit = pow(10, floor(log10(value)) - 2), units = value / unit;
    return unit * (fabs(units - round(units)) < 1e-9 ? round(units) : whole(units));
}

static void report_steps(GString *text, json_t *object, const struct design_request *request,
                         const struct verification *verification)
{
    static const char *const keys[FAILINGS] = {"no_worse_than_lu", "converges", "no_spurious_growth"},
                             *const names[FAILINGS] = {"no worse than lu", "converges", "no spurious growth"};
    g_autoptr(GString) rows = g_string_new(NULL);
    const double widest = 1 << STEP_OCTAVES;
    for (int failing = 0; failing < (objectives_used(request) > 1 ? FAILINGS : GROWS); failing++) {
        const struct span span = verification->clear_of[failing];
        const double ends[] = {fmax(span.lo, request->dt / widest), fmin(span.hi, request->dt * widest)};
        g_string_append_printf(rows, "  %s\t", names[failing]);
        if (isnan(span.lo)) {
            json_object_set_new(object, keys[failing], json_null());
            g_string_append(rows, "not even at the given step\n");
            continue;
        }
        put_numbers(object, keys[failing], ends, 2);
        g_string_append_printf(rows, "from dt = %.3g%s to %.3g%s\n", three_digits(ends[0], ceil),
                               span.lo == 0 ? " or less" : "", three_digits(ends[1], floor),
                               isinf(span.hi) ? " or more" : "");
    }
    g_string_append(text, "\nAt other time steps, to about 1%:\n");
    table_append(text, rows->str);
}

void report_design(struct report *report, const struct design_request *request, const struct design *design,
                   const struct verification *verification)
{
    g_string_append_printf(report->text, "The best T that was found for dt = %g; a better one may exist.\n",
                           request->dt);
    if (design->scheme.qdelta[DIFFUSION])
        g_string_append_printf(report->text, "It is the named T %s.\n",
                               design->scheme.qdelta[DIFFUSION]->name);
    if (!(design->objectives.of[OBJECTIVE_RHO].value < 1))
        g_string_append(report->text,
                        "Its sweeps do NOT converge at all of these rates; try a smaller dt.\n");
    g_string_append_c(report->text, '\n');
    json_t *object = compare(report, request, design);
    put_text(object, "scheme", design->scheme.name);
    report_confirmation(report->text, object, request, design, verification);
    report_early_sweeps(report->text, put_object(object, "first_sweeps"), verification);
    report_steps(report->text, put_object(object, "dt_range"), request, verification);
}
