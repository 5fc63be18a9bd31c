#include "problem/spectrum.h"

#include <math.h>

enum {
    MODES = BATCH,
    RATES = 13 /* so that 0 is among them */
};

static void box(const struct pde *pde, double intervals, struct point *lo, struct point *hi)
{
    const double dx = PDE_LENGTH / intervals;
    *lo = (struct point){{[PARAM_DT] = pde->dt,
                          [PARAM_D] = -4 * pde->eps / (dx * dx),
                          [PARAM_R] = fmin(-pde->r / 4, pde->r / 2)}};
    *hi = (struct point){{[PARAM_DT] = pde->dt, [PARAM_R] = fmax(-pde->r / 4, pde->r / 2)}};
}

void pde_spectrum_box(const struct pde *pde, struct point *lo, struct point *hi)
{
    box(pde, pde->intervals, lo, hi);
}

double pde_predicted_rho(const struct pde *pde, double intervals, const struct method *method)
{
    struct point lo, hi;
    box(pde, intervals, &lo, &hi);
    /* A pole between the sampled rates makes rho unbounded. */
    for (int m = 1; !scheme_is_forcing(method->scheme) && m <= method->scheme->rule.substeps; m++)
        if (method->scheme->t[m][m] * hi.of[PARAM_R] * pde->dt >= 1)
            return INFINITY;
    double d[MODES], a_im[MODES], rho[MODES], largest = 0;
    for (int k = 0; k < MODES; k++) {
        /* From the longest wave to the shortest, geometrically, since rho turns where |d dt| is near 1. */
        const double xi = k == 0 ? 0 : M_PI * pow(intervals, (k - 1.0) / (MODES - 2) - 1);
        d[k] = lo.of[PARAM_D] * sin(xi / 2) * sin(xi / 2);
        a_im[k] = pde->a * sin(xi) * intervals / PDE_LENGTH;
    }
    struct point point = lo;
    struct cells cells = cells_around(&point, MODES);
    cells_vary(&cells, PARAM_D, d);
    cells_vary(&cells, PARAM_A_IM, a_im);
    for (int j = 0; j < RATES; j++) {
        point.of[PARAM_R] = lo.of[PARAM_R] + (hi.of[PARAM_R] - lo.of[PARAM_R]) * j / (RATES - 1);
        evaluate(method, QUANTITY_RHO, &cells, rho);
        for (int k = 0; k < MODES; k++)
            largest = fmax(largest, rho[k]);
    }
    return largest;
}
