#include "scheme/poles.h"

static void add_steps(const stabmap_scheme *scheme, const struct splitting *t, enum part part,
                      struct solves *solves)
{
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        const double step = solve_factor(scheme) * t->of[part][m][m];
        bool fresh = step != 0;
        for (int i = 0; fresh && i < solves->count; i++)
            fresh = fabs(step - solves->step[i]) > 4 * DBL_EPSILON * fabs(step);
        if (fresh)
            solves->step[solves->count++] = step;
    }
}

void scheme_solves(const stabmap_scheme *scheme, int sweeps, enum part part, struct solves *solves)
{
    const int changing = scheme_changing_sweeps(scheme);
    solves->count = 0;
    if (part == REACTION && scheme_is_forcing(scheme))
        return;
    if (sweeps <= 0 || sweeps > changing)
        add_steps(scheme, &scheme->t, part, solves);
    for (int k = 1; k <= sweeps && k <= changing; k++) {
        struct splitting t;
        scheme_splitting(scheme, k, &t);
        add_steps(scheme, &t, part, solves);
    }
}

bool scheme_has_pole_in(const stabmap_scheme *scheme, int sweeps, enum part part, double lo, double hi)
{
    struct solves solves;
    scheme_solves(scheme, sweeps, part, &solves);
    for (int i = 0; i < solves.count; i++)
        if (is_pole(solves.step[i], fmin(fmax(1 / solves.step[i], lo), hi), 0))
            return true;
    return false;
}

double scheme_first_pole(const stabmap_scheme *scheme, int sweeps, enum part part, double rate)
{
    struct solves solves;
    scheme_solves(scheme, sweeps, part, &solves);
    double nearest = 0;
    for (int i = 0; i < solves.count; i++)
        nearest = fmax(nearest, solves.step[i] * rate);
    return nearest > 0 ? 1 / nearest : INFINITY;
}
