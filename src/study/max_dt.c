#include "study/max_dt.h"

#include <stdlib.h>

#include "base/status.h"
#include "base/threads.h"
#include "study/ray.h"
#include "study/worst.h"

enum {
    FINE_RUNGS = 16, /* for each doubling of dt */
    COARSE_RUNGS = 4,
    MOST_FINE_RAYS = 10000,
    MOST_CELLS = 1 << 13, /* of the grid, for each row */
    LEAST_CELLS = 1 << 8, /* the same, however many rows there are */
    MOST_RAYS = 1 << 15,  /* of all rows */
    MOST_ROWS = 1 << 8,   /* that get a grid; all of them get the corners and the exchange */
    FIRST_BLOCK = 8,      /* rays between updates of the limit; blocks double, as the limit moves less */
    LAST_BLOCK = 1024,
    MOST_EXCHANGES = 40
};

/* A limit that falls by this factor asks for another grid. */
#define NEW_SCALE 4

/* The exchange of limiting points ends once it gains less than this share of the limit. */
#define LEAST_GAIN 1e-9

/* limit_is_set_by_margin looks at this share of the limit. An error of order up to 40 still has the second
 * share of its size there. */
#define SOMEWHAT_SMALLER 0.9
#define STILL_GROWING 0.01

struct search {
    const struct criterion *criterion;
    const struct rates *rates;
    struct limit limit;
};

static void consider(struct limit *limit, const struct point *point, int64_t row,
                     const struct crossing *crossing)
{
    if (crossing->dt < limit->dt) {
        limit->dt = crossing->dt;
        limit->at = *point;
        limit->at.of[PARAM_DT] = crossing->dt;
        limit->row = row;
    }
    if (crossing->highest > limit->highest) {
        limit->highest = crossing->highest;
        limit->highest_at = *point;
        limit->highest_at.of[PARAM_DT] = crossing->highest_dt;
    }
    /* A search that was cut short says more than one that reached the stiff limit. */
    if (crossing->cut_short == limit->cut_short ? crossing->searched_to < limit->searched_to
                                                : crossing->cut_short) {
        limit->searched_to = crossing->searched_to;
        limit->cut_short = crossing->cut_short;
    }
}

/* Follows the ray through each cell of each row, which are those listed, or else all. Unless they are NULL,
 * `peak` and `peak_dt` receive each ray's nearest miss. */
static void trace(struct search *search, const struct grid *grid, const int64_t *rows, int64_t row_count,
                  double *peak, double *peak_dt)
{
    const int64_t count = row_count * grid->size;
    const int rungs = count > MOST_FINE_RAYS || peak ? COARSE_RUNGS : FINE_RUNGS;
    int block = FIRST_BLOCK;
    for (int64_t first = 0; first < count; first += block, block = block < LAST_BLOCK ? 2 * block : block) {
        const int size = count - first < block ? (int)(count - first) : block;
        struct crossing crossings[LAST_BLOCK];
        struct point points[LAST_BLOCK];
        int64_t row[LAST_BLOCK];
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (size > 1)
        for (int i = 0; i < size; i++) {
            double at[PARAMETERS];
            row[i] = rows ? rows[(first + i) / grid->size] : (first + i) / grid->size;
            grid_coordinates(grid, (int)((first + i) % grid->size), at);
            points[i] = grid_point(grid, rates_row(search->rates, row[i]), at);
            crossings[i] =
                grid_is_outer(grid, &points[i])
                    ? first_crossing(search->criterion, &points[i], rungs, search->limit.dt)
                    : (struct crossing){INFINITY, MAX_MAGNITUDE, false, -INFINITY, 0, -INFINITY, 0};
        }
        for (int i = 0; i < size; i++) {
            consider(&search->limit, &points[i], row[i], &crossings[i]);
            if (peak) {
                peak[first + i] = crossings[i].peak;
                peak_dt[first + i] = crossings[i].peak_dt;
            }
        }
    }
}

/* Follows the ray through each summit that breaks the criterion. */
static void follow(struct search *search, const struct summits *summits)
{
    for (const struct summit *summit = summits->at; summit < summits->at + summits->count; summit++)
        if (summit->excess > 0) {
            struct crossing crossing =
                first_crossing(search->criterion, &summit->point, FINE_RUNGS, search->limit.dt);
            if (!(crossing.dt <= summit->point.of[PARAM_DT])) /* an island too small for the ladder */
                crossing = crossing_below(search->criterion, &summit->point);
            consider(&search->limit, &summit->point, summit->row, &crossing);
        }
}

/* Rays through a grid, and then a climb from each of the nearest misses, where an island may lie between. */
static stabmap_status search_grid(struct search *search, bool neutral)
{
    const double all_rows = (double)rates_rows(search->rates);
    struct grid grid;
    grid_lay(&grid, search->rates, search->limit.dt,
             (int)fmax(LEAST_CELLS, fmin(MOST_CELLS, MOST_RAYS / all_rows)), neutral, true);
    if (grid.size == 0)
        return STABMAP_OK;
    const int most_rows = (int)fmin(fmin(all_rows, MOST_ROWS), ceil((double)MOST_RAYS / grid.size));
    const size_t most = (size_t)most_rows * grid.size;
    int64_t *rows = calloc((size_t)most_rows, sizeof *rows);
    double *peak = calloc(2 * most, sizeof *peak);
    const int count = rows && peak ? rates_spread(search->rates, most_rows, rows) : -1;
    if (count > 0) {
        double *peak_dt = peak + most;
        struct summits summits = {0};
        trace(search, &grid, rows, count, peak, peak_dt);
        for (size_t i = 0; i < most; i++)
            peak[i] = peak_dt[i] < search->limit.dt ? peak[i] : -INFINITY;
        for (size_t i = 0; i < (size_t)count; i++)
            summits_add(&summits, &grid, rows[i], peak + i * grid.size, peak_dt + i * grid.size, 1);
        summits_climb(&summits, search->criterion, &grid, fmin(search->limit.dt, MAX_MAGNITUDE), 0);
        follow(search, &summits);
    }
    free(rows);
    free(peak);
    return count > 0 ? STABMAP_OK : OUT_OF_MEMORY();
}

/* Where other rates are worse at the limit than the limiting ones, they take their place. */
static stabmap_status exchange(struct search *search)
{
    double before = INFINITY;
    for (int round = 0;
         round < MOST_EXCHANGES && search->limit.dt > 0 && search->limit.dt < before * (1 - LEAST_GAIN);
         round++) {
        before = search->limit.dt;
        for (int neutral = 0; neutral <= !judges_rho(search->criterion); neutral++) {
            struct summits summits;
            bool overflowed = false;
            TRY(worst_summits(search->criterion, search->rates, before, neutral, &summits, &overflowed));
            follow(search, &summits);
        }
    }
    return STABMAP_OK;
}

stabmap_status max_dt_find(const struct criterion *criterion, const struct rates *rates, struct limit *limit)
{
    struct search search = {
        criterion, rates, {.dt = INFINITY, .searched_to = MAX_MAGNITUDE, .highest = -INFINITY}};
    struct grid corners;
    grid_of_corners(&corners, rates);
    trace(&search, &corners, NULL, rates_rows(rates), NULL, NULL);
    for (bool rescaled = corners.sides > 0; rescaled && search.limit.dt > 0;) {
        const double before = search.limit.dt;
        for (int neutral = 0; neutral <= !judges_rho(criterion) && search.limit.dt > 0; neutral++)
            TRY(search_grid(&search, neutral));
        TRY(exchange(&search));
        rescaled = NEW_SCALE * search.limit.dt < before;
    }
    *limit = search.limit;
    if (isfinite(limit->dt) && (!limit->cut_short || limit->dt <= limit->searched_to)) {
        limit->searched_to = fmax(limit->searched_to, limit->dt);
        limit->cut_short = false;
    }
    return STABMAP_OK;
}

bool limit_is_set_by_margin(const struct criterion *criterion, const struct limit *limit)
{
    if (judges_rho(criterion) || !(limit->dt > 0 && isfinite(limit->dt)))
        return false;
    struct point point = limit->at;
    point.of[PARAM_DT] *= SOMEWHAT_SMALLER;
    const struct cells cells = cells_around(&point, 1);
    double excess = 0;
    criterion_excess(criterion, &cells, &excess);
    return criterion_value(criterion, excess) - 1 > STILL_GROWING * (criterion->margin + CRITERION_ROUNDING);
}
