#include "scheme/poles.h"

#include "base/sort.h"

int scheme_poles(const stabmap_scheme *scheme, enum part part, double poles[MAX_SUBSTEPS])
{
    int count = 0;
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        const double step = solve_step(scheme, part, m);
        bool fresh = step != 0;
        for (int i = 0; fresh && i < count; i++)
            fresh = !is_pole(step, poles[i]);
        if (fresh)
            poles[count++] = 1 / step;
    }
    return sort_distinct(poles, count);
}

bool scheme_has_pole_in(const stabmap_scheme *scheme, enum part part, double lo, double hi)
{
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        const double step = solve_step(scheme, part, m);
        if (step != 0 && is_pole(step, fmin(fmax(1 / step, lo), hi)))
            return true;
    }
    return false;
}

double scheme_first_pole(const stabmap_scheme *scheme, double d, double r)
{
    double nearest = 0;
    for (int m = 1; m <= scheme->rule.substeps; m++)
        nearest =
            fmax(nearest, fmax(solve_step(scheme, DIFFUSION, m) * d, solve_step(scheme, REACTION, m) * r));
    return nearest > 0 ? 1 / nearest : INFINITY;
}
