#include "study/worst.h"

#include <stdlib.h>

#include "base/status.h"
#include "base/threads.h"
#include "scheme/poles.h"

enum {
    MOST_CELLS = 1 << 15,   /* of the grid, for each row */
    LEAST_CELLS = 16,       /* the same, however many rows there are */
    MOST_SAMPLES = 1 << 19, /* of all rows */
    SLAB = 1 << 16          /* samples held at once, unless one row has more */
};

/* Samples `count` cells, from the first cell of that row on. */
static void sample(const struct criterion *criterion, const struct grid *grid, int64_t row, int count,
                   double dt, double *excess)
{
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > BATCH)
    for (int first = 0; first < count; first += BATCH) {
        struct point points[BATCH];
        const struct cells cells = cells_of_points(points, count - first < BATCH ? count - first : BATCH);
        for (int i = 0; i < cells.count; i++) {
            double at[PARAMETERS];
            grid_coordinates(grid, (first + i) % grid->size, at);
            points[i] = grid_point(grid, rates_row(grid->rates, row + (first + i) / grid->size), at);
            points[i].of[PARAM_DT] = dt;
        }
        criterion_excess(criterion, &cells, excess + first);
    }
}

stabmap_status worst_summits(const struct criterion *criterion, const struct rates *rates, double dt,
                             bool neutral, struct summits *summits, bool *overflowed)
{
    const int64_t rows = rates_rows(rates);
    struct grid grid;
    grid_lay(&grid, rates, dt, (int)fmax(LEAST_CELLS, fmin(MOST_CELLS, MOST_SAMPLES / (double)rows)), neutral,
             false);
    summits->count = 0;
    if (grid.size == 0)
        return STABMAP_OK;
    const int slab_rows = (int)fmin((double)rows, ceil((double)SLAB / grid.size));
    double *excess = calloc((size_t)slab_rows * grid.size, sizeof *excess);
    if (!excess)
        return OUT_OF_MEMORY();
    for (int64_t first = 0; first < rows; first += slab_rows) {
        const int count = rows - first < slab_rows ? (int)(rows - first) : slab_rows;
        sample(criterion, &grid, first, count * grid.size, dt, excess);
        for (int i = 0; i < count * grid.size; i++)
            *overflowed |= isnan(excess[i]);
        for (int i = 0; i < count; i++)
            summits_add(summits, &grid, first + i, excess + (size_t)i * grid.size, &dt, 0);
    }
    free(excess);
    if (summits->count > 0)
        summits_climb(summits, criterion, &grid, 0, summits->at[0].excess);
    return STABMAP_OK;
}

/* Whether a range of an implicit rate passes through a pole, which sampling could step over. */
static bool holds_pole(const struct criterion *criterion, const struct rates *rates, double dt)
{
    bool found = false;
    for (int part = DIFFUSION; part < PARTS; part++) {
        const double *lo = &rates->lo.of[rate_of(part)], *hi = &rates->hi.of[rate_of(part)];
        found |= lo[1] <= 0 && hi[1] >= 0 && !rates_list(rates, rate_of(part) + 1) &&
                 scheme_has_pole_in(criterion->method.scheme, criterion->method.sweeps, part, lo[0] * dt,
                                    hi[0] * dt);
    }
    return found;
}

stabmap_status worst_at(const struct criterion *criterion, const struct rates *rates, double dt,
                        struct worst *worst)
{
    struct summit highest = {-INFINITY, 0, 0, rates_row(rates, 0)};
    bool overflowed = false;
    /* The growth that is allowed has a kink at a + d + r = 0, so a failure can be confined to a band there.
     */
    for (int neutral = 0; neutral <= judges_growth(criterion); neutral++) {
        struct summits summits;
        TRY(worst_summits(criterion, rates, dt, neutral, &summits, &overflowed));
        for (int i = 0; i < summits.count; i++)
            highest = summits.at[i].excess > highest.excess ? summits.at[i] : highest;
    }
    const bool unbounded = overflowed || holds_pole(criterion, rates, dt);
    *worst = (struct worst){unbounded ? INFINITY : criterion_value(criterion, highest.excess), highest.point,
                            highest.row};
    return STABMAP_OK;
}

/* Moves the point's time step to the highest excess within a factor of two. */
static void adjust_step(const struct criterion *criterion, double reach, struct point *point)
{
    enum {
        ZOOMS = 4
    };
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        double dt[BATCH], excess[BATCH];
        struct cells cells = cells_around(point, BATCH);
        cells_vary(&cells, PARAM_DT, dt);
        for (int i = 0; i < BATCH; i++)
            dt[i] = fmin(reach, point->of[PARAM_DT] * exp2((2.0 * i / BATCH - 1) * pow(2.0 / BATCH, zoom)));
        criterion_excess(criterion, &cells, excess);
        int best = BATCH / 2;
        for (int i = 0; i < BATCH; i++)
            best = excess[i] > excess[best] ? i : best;
        point->of[PARAM_DT] = dt[best];
    }
}

stabmap_status worst_ever(const struct criterion *criterion, const struct rates *rates, double reach,
                          struct point start, struct worst *worst)
{
    enum {
        ROUNDS = 3
    };
    *worst = (struct worst){.value = -1, .at = start};
    for (int round = 0; round < ROUNDS; round++) {
        struct point point = worst->at;
        struct worst found;
        adjust_step(criterion, reach, &point);
        TRY(worst_at(criterion, rates, point.of[PARAM_DT], &found));
        if (!(found.value > worst->value))
            break;
        *worst = found;
    }
    return STABMAP_OK;
}

/* Halves the widest range on a scale that is logarithmic past 1 / dt, `depth` times over. */
static stabmap_status worst_in_halves(const struct criterion *criterion, const struct rates *rates, double dt,
                                      int depth, struct worst *worst)
{
    int widest = -1;
    double width = 0, middle = 0;
    for (int p = 0; p < PARAMETERS; p++) {
        const double lo = asinh(rates->lo.of[p] * dt), hi = asinh(rates->hi.of[p] * dt);
        if (rates_vary(rates, p) && hi - lo > width) {
            widest = p;
            width = hi - lo;
            middle = fmin(fmax(sinh((lo + hi) / 2) / dt, rates->lo.of[p]), rates->hi.of[p]);
        }
    }
    if (depth == 0 || widest < 0)
        return worst_at(criterion, rates, dt, worst);
    struct rates lower = *rates, upper = *rates;
    struct worst other;
    lower.hi.of[widest] = upper.lo.of[widest] = middle;
    TRY(worst_in_halves(criterion, &lower, dt, depth - 1, worst));
    TRY(worst_in_halves(criterion, &upper, dt, depth - 1, &other));
    *worst = other.value > worst->value ? other : *worst;
    return STABMAP_OK;
}

stabmap_status worst_in_pieces(const struct criterion *criterion, const struct rates *rates, double dt,
                               struct worst *worst)
{
    enum {
        DEPTH = 4,
        DEPTH_WITH_FILES = 2
    };
    return worst_in_halves(criterion, rates, dt, rates->tables ? DEPTH_WITH_FILES : DEPTH, worst);
}
