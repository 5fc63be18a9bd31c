#include "numerics/system/stencil.h"

#include <math.h>

const struct stencil advection_stencils[] = {
    {"centred2", 1, -1, 3, 2, {-1, 0, 1}},
    {"centred4", 1, -2, 5, 12, {1, -8, 0, 8, -1}},
    {"upwind1", 1, -1, 2, 1, {-1, 1}},
    {"upwind3", 1, -2, 4, 6, {1, -6, 3, 2}},
    {"upwind5", 1, -3, 6, 60, {-2, 15, -60, 20, 30, -3}},
    {"spectral", 1},
    {"godunov", 1},
    {0},
};

const struct stencil diffusion_stencils[] = {
    {"centred2", 2, -1, 3, 1, {1, -2, 1}},
    {"centred4", 2, -2, 5, 12, {-1, 16, -30, 16, -1}},
    {"spectral", 2},
    {0},
};

const struct stencil *const godunov_stencil = &advection_stencils[6],
                            *const godunov_slope = &advection_stencils[1],
                            *const godunov_flux = &advection_stencils[2];

static double weight_at(const struct stencil *stencil, int offset)
{
    const int k = offset - stencil->first;
    return k >= 0 && k < stencil->count ? stencil->weight[k] : 0;
}

double complex stencil_symbol(const struct stencil *stencil, double theta)
{
    if (stencil->count == 0)
        return stencil->derivative == 1 ? I * theta : -theta * theta;
    /* The weights sum to 0, so cos(k theta) - 1 may stand for the cosine, which keeps the digits of a long
     * wave. Taking opposite neighbours together keeps a centred symbol exactly real or imaginary. */
    double re = 0, im = 0;
    for (int k = 1; k <= -stencil->first; k++) {
        const double ahead = weight_at(stencil, k), behind = weight_at(stencil, -k);
        if (ahead != -behind)
            re -= (ahead + behind) * 2 * sin(k * theta / 2) * sin(k * theta / 2);
        if (ahead != behind && fabs(theta) != M_PI)
            im += (ahead - behind) * sin(k * theta);
    }
    return (re + I * im) / stencil->divisor;
}

double stencil_size(const struct stencil *stencil)
{
    double sum = 0;
    for (int k = 0; k < stencil->count; k++)
        sum += fabs(stencil->weight[k]) / stencil->divisor;
    return stencil->count ? sum : pow(M_PI, stencil->derivative);
}
