#include "engine/search/extent.h"

#include "base/threads.h"
#include "engine/search/dt_search.h"
#include "engine/search/grid.h"

struct extent extent_of(const struct domain *domain)
{
    const struct method *method = &domain->criterion->method;
    struct grid grid;
    grid_of_vertices(&grid, domain->rates);
    const int64_t count = rates_rows(domain->rates) * grid.size;
    double fastest = 0, inexact = 0, last = MAX_MAGNITUDE, stiff_from = 0, pole = INFINITY;
    int64_t pole_at = 0;
#pragma omp parallel for schedule(dynamic) num_threads(team_size())                                          \
    reduction(max                                                                                            \
              : fastest, inexact, stiff_from) reduction(min                                                  \
                                                        : last)
    for (int64_t i = 0; i < count; i++) {
        if (call_must_end(method->call))
            continue;
        const struct point point = grid_point(&grid, i / grid.size, (int)(i % grid.size));
        const struct time_scales scales = method->model->type->time_scales(method, &point);
        const double own = method->model->type->first_pole(method, &point);
        if (scales.fastest > 0) {
            fastest = fmax(fastest, scales.fastest);
            inexact = fmax(inexact, scales.fastest_inexact);
            stiff_from = fmax(stiff_from, scales.stiff_from);
            last = fmin(last, scales.last_step);
        }
#pragma omp critical
        if (own < pole || (own == pole && i < pole_at)) {
            pole = own;
            pole_at = i;
        }
    }
    struct extent extent = {.first = first_step_to_try(domain->criterion, fastest),
                            .last = last,
                            .mild_to = MILD / inexact,
                            .stiff_from = stiff_from,
                            .cut_short = last < stiff_from,
                            .pole = {.violation = INFINITY, .row = pole_at / grid.size}};
    extent.pole.point = grid_point(&grid, extent.pole.row, (int)(pole_at % grid.size));
    extent.pole.point.of[PARAM_DT] = pole;
    if (extent.pole.point.of[PARAM_WAVENUMBER] == THE_WORST) /* the longest wave meets it first */
        extent.pole.point.of[PARAM_WAVENUMBER] = 0;
    return extent;
}
