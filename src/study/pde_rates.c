#include "study/pde_rates.h"

#include "base/sort.h"
#include "numerics/scheme/poles.h"

enum {
    MODES =
        BATCH,  /* evenly spaced; and as many spaced geometrically, since rho turns where |d dt| is near 1 */
    RATES = 13, /* so that 0 is among them */
    ZOOM = 5,   /* samples each way across the neighbourhood of the highest one, which halves each time */
    ZOOMS = 12,
    MAX_MODE_SAMPLES = 2 * MODES * RATES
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

struct peak {
    double rho;
    int mode, rate; /* among the samples */
};

/* The highest rho over each mode with each reaction rate. */
static struct peak sample(const struct pde *pde, double intervals, const struct method *method,
                          const double *xi, int modes, const double *r, int rates)
{
    struct point point, hi;
    struct peak peak = {.rho = -1, .mode = 0, .rate = 0};
    double d[MAX_MODE_SAMPLES], a_im[MAX_MODE_SAMPLES], reaction[MAX_MODE_SAMPLES], rho[MAX_MODE_SAMPLES];
    box(pde, intervals, &point, &hi);
    for (int k = 0; k < modes; k++) {
        const double diffusion = point.of[PARAM_D] * sin(xi[k] / 2) * sin(xi[k] / 2),
                     advection = pde->a * sin(xi[k]) * intervals / PDE_LENGTH;
        for (int j = 0, i = k; j < rates; j++, i += modes) {
            d[i] = diffusion;
            a_im[i] = advection;
            reaction[i] = r[j];
        }
    }
    struct cells cells = cells_around(&point, modes * rates);
    cells_vary(&cells, PARAM_D, d);
    cells_vary(&cells, PARAM_A_IM, a_im);
    cells_vary(&cells, PARAM_R, reaction);
    evaluate(method, QUANTITY_RHO, &cells, rho);
    for (int i = 0; i < cells.count; i++)
        peak = rho[i] > peak.rho ? (struct peak){.rho = rho[i], .mode = i % modes, .rate = i / modes} : peak;
    return peak;
}

/* Replaces the samples by ZOOM of them, between the neighbours of sample i, which stays. */
static int narrow(double *samples, int count, int i)
{
    const double lo = samples[i - (i > 0)], middle = samples[i], hi = samples[i + (i + 1 < count)];
    const double finer[ZOOM] = {lo, (lo + middle) / 2, middle, (middle + hi) / 2, hi};
    for (int k = 0; k < ZOOM; k++)
        samples[k] = finer[k];
    return sort_distinct(samples, ZOOM);
}

double pde_predicted_rho(const struct pde *pde, double intervals, const struct method *method)
{
    struct point lo, hi;
    box(pde, intervals, &lo, &hi);
    /* A pole between the samples makes rho unbounded. */
    struct method settled = *method;
    settled.sweeps = STABMAP_FIXED_POINT;
    if (box_holds_pole(&settled, &lo, &hi, pde->dt))
        return INFINITY;
    double xi[2 * MODES], r[RATES];
    for (int k = 0; k < MODES; k++) {
        xi[k] = M_PI * k / (MODES - 1);
        xi[MODES + k] = M_PI * pow(intervals, (double)k / MODES - 1);
    }
    for (int j = 0; j < RATES; j++)
        r[j] = lo.of[PARAM_R] + (hi.of[PARAM_R] - lo.of[PARAM_R]) * j / (RATES - 1);
    int modes = sort_distinct(xi, 2 * MODES), rates = sort_distinct(r, RATES);
    struct peak peak = sample(pde, intervals, method, xi, modes, r, rates);
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        modes = narrow(xi, modes, peak.mode);
        rates = narrow(r, rates, peak.rate);
        peak = sample(pde, intervals, method, xi, modes, r, rates);
    }
    return peak.rho;
}
