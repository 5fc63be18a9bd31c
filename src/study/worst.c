#include "study/worst.h"

static double worst_of_cells(const struct criterion *criterion, struct cells cells, double dt)
{
    double excess[MAX_BOX_LINES + 1], worst = -1;
    cells.of[PARAM_DT] = &dt;
    cells.stride[PARAM_DT] = 0;
    criterion_excess(criterion, &cells, excess);
    for (int i = 0; i < cells.count; i++)
        worst = fmax(worst, excess[i]);
    return (1 + worst) * criterion_level(criterion);
}

double worst_of_list(const struct criterion *criterion, const struct point *points, int count, double dt)
{
    double worst = 0;
    for (int first = 0; first < count; first += MAX_BOX_LINES)
        worst = fmax(worst, worst_of_cells(criterion,
                                           cells_of_points(points + first, count - first < MAX_BOX_LINES
                                                                               ? count - first
                                                                               : MAX_BOX_LINES),
                                           dt));
    return worst;
}

double worst_of_box(const struct criterion *criterion, const struct point *lo, const struct point *hi,
                    const struct point *limiting, double dt)
{
    const stabmap_scheme *scheme = criterion->method.scheme;
    double poles[MAX_SUBSTEPS], d[MAX_BOX_LINES + 1], r[MAX_BOX_LINES + 1], worst = 0;
    for (int k = scheme_poles(scheme, poles) - 1; k >= 0; k--)
        for (int p = PARAM_D; p <= (scheme_is_forcing(scheme) ? PARAM_D : PARAM_R); p += PARAM_R - PARAM_D)
            if (lo->of[p] * dt <= poles[k] && poles[k] <= hi->of[p] * dt)
                return INFINITY;
    const int nd = box_lines(lo->of[PARAM_D], hi->of[PARAM_D], d),
              nr = box_lines(lo->of[PARAM_R], hi->of[PARAM_R], r);
    d[nd] = limiting->of[PARAM_D];
    r[nr] = limiting->of[PARAM_R];
    for (int j = 0; j <= nr; j++) {
        struct cells cells = cells_around(lo, nd + 1);
        cells_vary(&cells, PARAM_D, d);
        cells.of[PARAM_R] = &r[j];
        worst = fmax(worst, worst_of_cells(criterion, cells, dt));
    }
    return worst;
}
