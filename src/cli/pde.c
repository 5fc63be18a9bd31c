/* The command `pde`. */
#include "cli/pde.h"

#include "cli/style.h"
#include "cli/table.h"
#include "cli/terminal.h"

static stabmap_status read_mesh(struct job *job, struct pde_study *study, bool *ranges)
{
    struct options *options = &job->options;
    struct numbers intervals = {0}, dt = {0};
    TRY(option_numbers(options, OPT_INTERVALS, ALLOW_RANGE, 2, MAX_INTERVALS, &intervals));
    TRY(option_numbers(options, OPT_DT, ALLOW_RANGE, MIN_DT, MAX_MAGNITUDE, &dt));
    TRY(option_required(options, OPT_INTERVALS));
    TRY(option_required(options, OPT_DT));
    if (intervals.is_range != dt.is_range)
        return REFUSE(options, dt.is_range ? OPT_INTERVALS : OPT_DT,
                      "a map needs ranges of both the intervals and the time step; write this as LO:HI too");
    study->pde.dt = dt.at[0];
    *ranges = dt.is_range;
    if (!*ranges)
        return option_integer(options, OPT_INTERVALS, 2, MAX_INTERVALS, &study->pde.intervals);
    study->window.x.scale = study->window.y.scale = SCALE_LOG;
    TRY(read_axis(options, OPT_X_SCALE, intervals.at[0], intervals.at[1], &study->window.x));
    TRY(read_axis(options, OPT_Y_SCALE, dt.at[0], dt.at[1], &study->window.y));
    return read_grid(job, 32, &study->window);
}

static stabmap_status read_advance(struct options *options, struct pde_study *study)
{
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    TRY(option_number(options, OPT_T_END, MIN_DT, MAX_MAGNITUDE, &study->t_end));
    if (study->t_end > 0)
        TRY(option_sweeps(options, 1, &sweeps));
    if (sweeps.count > 1)
        return REFUSE(options, OPT_SWEEPS, "a list does not apply here; give one count");
    if (pde_steps(&study->pde, study->t_end) > MAX_STEPS)
        return REFUSE(options, OPT_T_END,
                      "it is %.3g steps away, and the limit is %d; shorten it, or raise --dt",
                      pde_steps(&study->pde, study->t_end), MAX_STEPS);
    for (int i = 0; i < study->methods->count; i++)
        study->methods->at[i].sweeps = sweeps.at[0];
    return STABMAP_OK;
}

static stabmap_status read_study(struct job *job, struct pde_study *study, int *show)
{
    struct options *options = &job->options;
    bool ranges = false;
    TRY(read_methods(job, &study->methods));
    TRY(read_mesh(job, study, &ranges));
    TRY(option_number(options, OPT_A, -MAX_MAGNITUDE, MAX_MAGNITUDE, &study->pde.a));
    TRY(option_number(options, OPT_EPS, 0, MAX_MAGNITUDE, &study->pde.eps));
    TRY(option_number(options, OPT_R, -MAX_MAGNITUDE, MAX_MAGNITUDE, &study->pde.r));
    if (!ranges)
        TRY(read_advance(options, study));
    *show = ranges ? PDE_MAP : study->t_end > 0 ? PDE_PROFILE : PDE_CHANGE;
    TRY(option_word(options, OPT_SHOW, show));
    if (ranges != (*show == PDE_MAP))
        return REFUSE(options, OPT_SHOW,
                      "a map, and only a map, takes ranges; write --intervals and --dt as %s",
                      ranges ? "numbers" : "LO:HI");
    if (*show == PDE_PROFILE && study->t_end == 0)
        return REFUSE(options, OPT_SHOW, "a profile needs a time; add --t-end");
    const unsigned data[] = {[PDE_CHANGE] = 1U << FORMAT_CSV,
                             [PDE_PROFILE] = DATA_FORMATS,
                             [PDE_SPECTRUM] = 0,
                             [PDE_MAP] = DATA_FORMATS};
    return job_ready(job, IMAGE_FORMATS | data[*show]);
}

static void run_schemes_on_front(struct pde_study *study)
{
    const int count = study->methods->count;
    progress_start((int64_t)2 * count);
#pragma omp parallel for schedule(dynamic)
    for (int task = 0; task < 2 * count; task++) {
        const struct method *method = &study->methods->at[task % count];
        struct pde_run *run = &study->runs[task % count];
        if (task >= count) {
            run->changes = g_new0(double, method->budget.max_sweeps);
            run->first = pde_first_step(&study->pde, method, false, run->changes);
            run->predicted = pde_predicted_rho(&study->pde, study->pde.intervals, method);
        } else if (study->t_end > 0) {
            run->profile = g_new(double, study->pde.intervals + 1);
            run->front = pde_advance(&study->pde, method, study->t_end, run->profile);
            run->front_error = pde_front_error(&study->pde, &run->front, run->profile);
        }
        progress_add(1);
    }
}

static void put_run(json_t *object, const struct pde_study *study, int i)
{
    const struct pde_run *run = &study->runs[i];
    put_text(object, "scheme", study->methods->schemes[i].name);
    put_count(object, "intervals", study->pde.intervals);
    put_number(object, "dt", study->pde.dt);
    put_text(object, "verdict", verdict_names[run->first.verdict]);
    put_number(object, "observed_rate", run->first.rate);
    put_number(object, "predicted_rho", run->predicted);
    put_count(object, "sweeps_taken", run->first.sweeps);
    put_numbers(object, "changes", run->changes, run->first.sweeps);
    if (!run->profile)
        return;
    put_count(object, "sweeps", study->methods->at[i].sweeps);
    put_number(object, "t_reached", run->front.reached);
    put_text(object, "stopped_by", run->front.outcome ? verdict_names[run->front.outcome] : NULL);
    put_number(object, "front_error", run->front_error);
}

/* The first sweeps, and then every so many. */
static void report_changes(GString *report, const struct pde_study *study)
{
    g_autoptr(GString) rows = g_string_new("sweep");
    int most = 0;
    for (int i = 0; i < study->methods->count; i++) {
        g_string_append_printf(rows, "\t%s", study->methods->schemes[i].name);
        most = MAX(most, study->runs[i].first.sweeps);
    }
    for (int k = 1; k <= most; k += k < 10 ? 1 : k < 50 ? 5 : k < 100 ? 10 : k) {
        g_string_append_printf(rows, "\n%d", k);
        for (int i = 0; i < study->methods->count; i++)
            g_string_append_printf(rows, k <= study->runs[i].first.sweeps ? "\t%.3e" : "\t-",
                                   k <= study->runs[i].first.sweeps ? study->runs[i].changes[k - 1] : 0);
    }
    g_string_append(report, "\nThe largest change in each sweep:\n");
    table_append(report, rows->str);
}

static void report(struct job *job, const struct pde_study *study)
{
    const struct pde *pde = &study->pde;
    g_autoptr(GString) rows = g_string_new("scheme\tverdict\tsweeps\tobserved rate\tpredicted rho\n"),
                       ends = g_string_new("scheme\treached t\tstopped by\terror against the exact front\n");
    for (int i = 0; i < study->methods->count; i++) {
        const struct pde_run *run = &study->runs[i];
        const char *name = study->methods->schemes[i].name;
        put_run(append_object(job->json), study, i);
        g_string_append_printf(rows, "%s\t%s\t%d\t%s\t%s\n", name, verdict_names[run->first.verdict],
                               run->first.sweeps, plain_digits(run->first.rate, 3).text,
                               plain_digits(run->predicted, 3).text);
        if (run->profile)
            g_string_append_printf(ends, "%s\t%g\t%s\t%s\n", name, run->front.reached,
                                   run->front.outcome ? verdict_names[run->front.outcome] : "-",
                                   plain_within(run->front_error, run->front.noise, 3).text);
    }
    g_string_append_printf(job->report,
                           "The first step, with N = %d, dt = %g, a = %g, eps = %g, r = %g. The prediction "
                           "is for frozen coefficients.\n\n",
                           pde->intervals, pde->dt, pde->a, pde->eps, pde->r);
    table_append(job->report, rows->str);
    report_changes(job->report, study);
    if (study->t_end > 0) {
        g_string_append_printf(job->report, "\nAdvancing to t = %g, with sweeps = %s:\n", study->t_end,
                               plain_sweeps(study->methods->at->sweeps).text);
        table_append(job->report, ends->str);
        if (strstr(ends->str, "\t-\n"))
            g_string_append(job->report,
                            "The error is left out where there is no exact front, the run stopped, or "
                            "rounding hides it.\n");
    }
}

static void show_study(struct job *job, struct pde_study *study, enum pde_show show)
{
    static void (*const shows[])(struct job *, const struct pde_study *) = {pde_show_change, pde_show_profile,
                                                                            pde_show_spectrum, pde_show_map};
    const struct pde *pde = &study->pde;
    struct figure *figure = job->figure;
    figure->subtitle = figure_text(figure, "<i>a</i>" EQUALS "%s, <i>ε</i>" EQUALS "%s, <i>r</i>" EQUALS "%s",
                                   typeset(pde->a).text, typeset(pde->eps).text, typeset(pde->r).text);
    figure_note(figure,
                "The equation is <i>y<sub>t</sub></i> = <i>ay<sub>x</sub></i> + <i>εy<sub>xx</sub></i> + "
                "<i>ry</i>(<i>y</i> − 1)(<i>y</i> − ½), on <i>N</i> intervals of [0, 20].");
    if (show != PDE_MAP) {
        figure->subtitle = figure_text(figure, "<i>N</i>" EQUALS "%d, " DT EQUALS "%s, %s", pde->intervals,
                                       typeset(pde->dt).text, figure->subtitle);
        run_schemes_on_front(study);
        report(job, study);
    }
    if (show == PDE_MAP || job->formats)
        shows[show](job, study);
}

stabmap_status run_pde(struct job *job)
{
    struct pde_study study = {.pde = {.eps = 1, .r = -10}};
    int show = PDE_CHANGE;
    const stabmap_status status = read_study(job, &study, &show);
    if (!status && !job->dry)
        show_study(job, &study, show);
    for (int i = 0; i < MAX_CASES; i++) {
        g_free(study.runs[i].changes);
        g_free(study.runs[i].profile);
    }
    g_free(study.methods);
    return status;
}
