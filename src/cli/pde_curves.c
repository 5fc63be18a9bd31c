/* The line plots of `pde`: change against sweep, and the solution's profile. */
#include "cli/pde.h"

#include "cli/style.h"
#include "io/csv.h"
#include "plot/colour.h"

static const char *verdict_and_rate(struct figure *figure, const struct pde_run *run)
{
    const char *rate = isfinite(run->first.rate)
                           ? figure_text(figure, ", rate %s", typeset_digits(run->first.rate, 2).text)
                           : "";
    return figure_text(figure, "%s%s (predicted %s)", verdict_names[run->first.verdict], rate,
                       typeset_digits(run->predicted, 2).text);
}

void pde_show_change(struct job *job, const struct pde_study *study)
{
    struct figure *figure = job->figure;
    g_autoptr(GString) csv = g_string_new("sweep,change,scheme\n");
    struct panel *panel = figure_panel(figure, (struct plot_axis){0}, (struct plot_axis){0}, NULL);
    double lo = INFINITY, hi = 0;
    int most = 1;
    for (int i = 0; i < study->methods->count; i++) {
        const struct pde_run *run = &study->runs[i];
        const stabmap_scheme *scheme = &study->methods->schemes[i];
        GArray *curve = curves_new();
        for (int k = 0; k < run->first.sweeps; k++) {
            const double change = run->changes[k];
            g_string_append_printf(csv, "%d,", k + 1);
            csv_number(csv, change, ',');
            csv_text(csv, scheme->name, '\n');
            curves_add(curve, k + 1, change);
            lo = change > 0 ? fmin(lo, change) : lo;
            hi = fmax(hi, fmin(change, 1e4));
        }
        most = MAX(most, run->first.sweeps);
        const struct pen pen = series_pen(i, run->first.sweeps <= 100);
        figure_trace(figure, panel, curve, pen, NULL);
        figure_key(
            figure,
            figure_text(figure, "%s: %s", scheme_title(figure, scheme, false), verdict_and_rate(figure, run)),
            pen);
    }
    job_write_csv(job, csv);
    panel->x = (struct plot_axis){.range = {.lo = 0, .hi = most + 1}, .title = "sweep", .whole = true};
    panel->y = decades_axis(lo, hi, "largest change in the sweep");
    figure->title = "Convergence of the sweeps in the front problem’s first step";
    figure->aspect = 0.6;
    figure_note(figure, "The prediction is the largest " RHO " over the frozen coefficients.");
}

static GArray *profile_curve(const struct pde *pde, const double *profile, double shift)
{
    const int intervals = profile ? pde->intervals : 1000;
    GArray *curve = curves_new();
    for (int k = 0; k <= intervals; k++)
        curves_add(curve, PDE_LENGTH * k / intervals,
                   profile ? profile[k] : pde_initial(PDE_LENGTH * k / intervals + shift));
    return curve;
}

static void write_profiles(struct job *job, const struct pde_study *study)
{
    const int count = study->methods->count, intervals = study->pde.intervals;
    g_autoptr(GString) csv = g_string_new("x,y,t,scheme\n");
    job_write_npy_header(job, 1, count, intervals + 1);
    for (int i = 0; i < count; i++) {
        job_write_npy_row(job, i, study->runs[i].profile, intervals + 1);
        for (int k = 0; job_wants(job, 1U << FORMAT_CSV) && k <= intervals; k++) {
            csv_number(csv, PDE_LENGTH * k / intervals, ',');
            csv_number(csv, study->runs[i].profile[k], ',');
            csv_number(csv, study->runs[i].front.reached, ',');
            csv_text(csv, study->methods->schemes[i].name, '\n');
        }
        job_write_csv(job, csv);
        g_string_truncate(csv, 0);
    }
}

void pde_show_profile(struct job *job, const struct pde_study *study)
{
    struct figure *figure = job->figure;
    const struct pde *pde = &study->pde;
    struct panel *panel =
        figure_panel(figure, (struct plot_axis){.range = {.lo = 0, .hi = PDE_LENGTH}, .title = "<i>x</i>"},
                     (struct plot_axis){.title = "<i>y</i>"}, NULL);
    double lo = 0, hi = 1;
    write_profiles(job, study);
    figure_trace(figure, panel, profile_curve(pde, NULL, 0), GUIDE_PEN, "initial profile");
    if (pde_has_exact_front(pde, study->t_end))
        figure_trace(figure, panel, profile_curve(pde, NULL, pde->a * study->t_end),
                     (struct pen){.colour = 0xD0D0D0, .width = 4}, "exact front");
    for (int i = 0; i < study->methods->count; i++) {
        const struct pde_run *run = &study->runs[i];
        const char *name = scheme_title(figure, &study->methods->schemes[i], false);
        if (run->front.outcome)
            name = figure_text(figure, "%s: stopped at <i>t</i>" EQUALS "%s (%s)", name,
                               typeset(run->front.reached).text, verdict_names[run->front.outcome]);
        figure_trace(figure, panel, profile_curve(pde, run->profile, 0), series_pen(i, false), name);
        for (int k = 0; k <= pde->intervals; k++) {
            lo = fmin(lo, run->profile[k]);
            hi = fmax(hi, run->profile[k]);
        }
    }
    panel->y.range = (struct axis){.lo = lo - 0.05 * (hi - lo), .hi = hi + 0.05 * (hi - lo)};
    figure->title = figure_text(figure, "The front at <i>t</i>" EQUALS "%s", typeset(study->t_end).text);
    figure->subtitle =
        figure_text(figure, "%s, %s", figure->subtitle, sweeps_title(study->methods->at->sweeps).text);
    figure->aspect = 0.5;
}
