#include "numerics/scheme/poles.h"

static void add_range(double step, double lo, double hi, double sum[2])
{
    if (step != 0) {
        sum[0] += step * (step > 0 ? lo : hi);
        sum[1] += step * (step > 0 ? hi : lo);
    }
}

bool solves_have_pole_in(const struct solves *solves, double d_lo, double d_hi, double r_lo, double r_hi)
{
    for (const struct solve *solve = solves->at; solve < solves->at + solves->count; solve++) {
        double sum[2] = {0, 0};
        add_range(solve->d, d_lo, d_hi, sum);
        add_range(solve->r, r_lo, r_hi, sum);
        if (!isnan(sum[0]) && is_pole(fmin(fmax(1, sum[0]), sum[1]), 0))
            return true;
    }
    return false;
}
