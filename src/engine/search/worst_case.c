#include "engine/search/worst_case.h"

#include <stdlib.h>

#include "base/threads.h"
#include "engine/search/multistart.h"

enum {
    MAX_CELLS = 1 << 15,   /* of the grid, for each row */
    MIN_CELLS = 16,        /* the same, however many rows there are */
    MAX_SAMPLES = 1 << 19, /* of all rows */
    SLAB = 1 << 16,        /* samples held at once, unless one row has more */
    /* A table with more rows than this is worth searching by its representatives, each with that many cells.
     */
    LONG_TABLE = 4 * MAX_REPRESENTATIVES,
    CELLS_OF_A_REPRESENTATIVE = 64,
    PLACES_FOR_EVERY_ROW = 2,
    SKETCHED_PEAKS = 3 /* that get a local search in a sketch */
};

/* The microseconds that the grid of a sketch may take. */
#define SKETCHED_GRID 2e4

/* The first stride of a local search from a peak of the grid. */
#define GRID_STRIDE 0.25

/* The highest peaks of one grid so far, highest first. */
struct peaks {
    int count;
    struct candidate at[MAXIMA_OF_A_GRID];
    bool overflowed;
};

static struct point sample_point(const struct domain *domain, const struct grid *grid, int64_t row, int cell)
{
    struct point point = grid_point(grid, row, cell);
    point.of[PARAM_DT] = domain->dt_hi;
    if (grid->moves_to_neutral)
        move_to_neutral(domain, grid->neutral_part, &point);
    return point;
}

static void add_peaks(struct peaks *peaks, const struct domain *domain, const struct grid *grid, int64_t row,
                      const struct evaluation *found)
{
    for (int cell = 0; cell < grid->size; cell++) {
        const bool full = peaks->count == MAXIMA_OF_A_GRID;
        peaks->overflowed |= found[cell].status == EVALUATION_OVERFLOW;
        if ((full && !(found[cell].violation > peaks->at[MAXIMA_OF_A_GRID - 1].violation)) ||
            !grid_is_peak(grid, found, cell))
            continue;
        int place = full ? MAXIMA_OF_A_GRID - 1 : peaks->count++;
        for (; place > 0 && found[cell].violation > peaks->at[place - 1].violation; place--)
            peaks->at[place] = peaks->at[place - 1];
        peaks->at[place] = (struct candidate){
            .violation = found[cell].violation, .row = row, .point = sample_point(domain, grid, row, cell)};
    }
}

/* Samples the grid with each of the rows that are listed, or with every row if `rows` is NULL. */
static stabmap_status sample_grid(const struct domain *domain, const struct grid *grid, const int64_t *rows,
                                  int64_t row_count, struct peaks *peaks)
{
    const int slab_rows = (int)fmin((double)row_count, ceil((double)SLAB / grid->size));
    const int width = domain->criterion->method.model->is_expensive ? 1 : BATCH;
    struct evaluation *found = calloc((size_t)slab_rows * grid->size, sizeof *found);
    if (!found)
        return OUT_OF_MEMORY();
    for (int64_t start = 0; start < row_count && !call_must_end(domain->criterion->method.call);
         start += slab_rows) {
        const int count = (row_count - start < slab_rows ? (int)(row_count - start) : slab_rows) * grid->size;
#pragma omp parallel for schedule(dynamic, width == 1 ? 1 : 4) num_threads(team_size()) if (count > width)
        for (int first = 0; first < count; first += width) {
            struct point points[BATCH];
            const struct cells cells = cells_of_points(points, count - first < width ? count - first : width);
            for (int i = 0; i < cells.count; i++) {
                const int64_t k = start + (first + i) / grid->size;
                points[i] = sample_point(domain, grid, rows ? rows[k] : k, (first + i) % grid->size);
            }
            criterion_evaluate(domain->criterion, &cells, found + first);
        }
        for (int i = 0; i * grid->size < count; i++)
            add_peaks(peaks, domain, grid, rows ? rows[start + i] : start + i,
                      found + (size_t)i * grid->size);
    }
    free(found);
    return STABMAP_OK;
}

/* Makes the grid one cell, at the place in the box where that point is. */
static void collapse(struct grid *grid, const struct point *point)
{
    grid->size = 1;
    for (struct side *side = grid->side; side < grid->side + grid->sides; side++) {
        side->count = 1;
        side->line[0] = side->is_sum ? growth_rate(point) : point->of[side->parameter];
    }
}

/* Samples the representatives on the grid, and then every row at the first few distinct places of their
 * peaks. */
static stabmap_status sample_long_table(const struct domain *domain, struct grid *grid, struct peaks *peaks)
{
    const struct rates *rates = domain->rates;
    TRY(sample_grid(domain, grid, rates->representative, rates->representatives, peaks));
    const struct peaks first = *peaks;
    for (int i = 0, places = 0; i < first.count && places < PLACES_FOR_EVERY_ROW; i++) {
        bool moved = i == 0;
        for (const struct side *side = grid->side; side < grid->side + grid->sides; side++)
            moved |= !side->is_sum && side->line[0] != first.at[i].point.of[side->parameter];
        if (!moved)
            continue;
        collapse(grid, &first.at[i].point);
        TRY(sample_grid(domain, grid, NULL, rates_rows(rates), peaks));
        places++;
    }
    return STABMAP_OK;
}

/* A system's neutral plane depends on its state, so its grid has one side fewer, and each cell moves there.
 */
static void lay_grid(const struct domain *domain, double cells, bool neutral, struct grid *grid)
{
    const struct rates *rates = domain->rates;
    if (domain->criterion->method.model->has_scalar_factor) {
        grid_lay(grid, rates, domain->dt_hi, (int)cells, neutral);
        return;
    }
    const double affordable =
        domain->is_sketch
            ? SKETCHED_GRID / point_cost(&domain->criterion->method, &rates->lo) / (double)rates_rows(rates)
            : INFINITY;
    grid_lay(grid, rates, domain->dt_hi, (int)fmin(cells, fmax(MIN_CELLS * rates_ranges(rates), affordable)),
             false);
    for (struct side *side = grid->side; neutral && side < grid->side + grid->sides; side++)
        if (is_real_part(side->parameter) && !grid->moves_to_neutral) {
            grid->moves_to_neutral = true;
            grid->neutral_part = part_of(side->parameter);
            grid->size /= side->count;
            side->count = 1;
        }
    grid->size = neutral && !grid->moves_to_neutral ? 0 : grid->size;
}

static stabmap_status add_maxima(const struct domain *domain, enum effort effort, bool neutral,
                                 struct maxima *maxima)
{
    const int64_t rows = rates_rows(domain->rates);
    const bool by_representatives = effort == REPRESENTATIVE_ROWS && domain->rates->representatives &&
                                    rows > LONG_TABLE && !domain->rates->states;
    const double budget = effort == REPRESENTATIVE_ROWS && rows > 1 ? MAX_CELLS : MAX_SAMPLES;
    struct grid grid;
    struct peaks peaks = {0};
    lay_grid(domain,
             by_representatives ? CELLS_OF_A_REPRESENTATIVE
                                : fmax(MIN_CELLS, fmin(MAX_CELLS, budget / (double)rows)),
             neutral, &grid);
    if (grid.size == 0)
        return STABMAP_OK;
    TRY(by_representatives ? sample_long_table(domain, &grid, &peaks)
                           : sample_grid(domain, &grid, NULL, rows, &peaks));
    struct candidate *found = maxima->at + maxima->count;
    const int affordable = domain->is_sketch ? SKETCHED_PEAKS : peaks.count,
              searched = grid.sides > 0 ? affordable : 0;
    const double level = peaks.at[0].violation;
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (searched > 0)
    for (int i = 0; i < peaks.count; i++) {
        found[i] = peaks.at[i];
        if (i < searched)
            local_search(domain, GRID_STRIDE, level, &found[i]);
    }
    maxima->count += peaks.count;
    maxima->overflowed |= peaks.overflowed;
    return call_status(domain->criterion->method.call);
}

static struct domain domain_at(const struct criterion *criterion, const struct rates *rates, double dt,
                               enum effort effort)
{
    return (struct domain){.criterion = criterion,
                           .rates = rates,
                           .dt_lo = dt,
                           .dt_hi = dt,
                           .is_sketch =
                               effort == REPRESENTATIVE_ROWS && criterion->method.model->is_expensive};
}

stabmap_status local_maxima(const struct criterion *criterion, const struct rates *rates, double dt,
                            enum effort effort, struct maxima *maxima)
{
    const struct domain domain = domain_at(criterion, rates, dt, effort);
    maxima->count = 0;
    maxima->overflowed = false;
    TRY(add_maxima(&domain, effort, false, maxima));
    /* The growth that is allowed has a kink at a + d + r = 0, so a failure can be confined to a band there.
     */
    return bounds_growth(criterion) ? add_maxima(&domain, effort, true, maxima) : STABMAP_OK;
}

static bool holds_pole(const struct criterion *criterion, const struct rates *rates, double dt)
{
    struct point lo = rates->lo;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (rates_list(rates, p) && is_imaginary_part(p))
            lo.of[p] = NAN;
    return box_holds_pole(&criterion->method, &lo, &rates->hi, dt);
}

static void keep_highest(const struct candidate *candidates, int count, struct candidate *highest)
{
    for (int i = 0; i < count; i++)
        if (candidates[i].violation > highest->violation)
            *highest = candidates[i];
}

stabmap_status worst_at(const struct criterion *criterion, const struct rates *rates, double dt,
                        enum effort effort, const struct candidate *hint, struct worst *worst)
{
    const struct domain domain = domain_at(criterion, rates, dt, effort);
    struct candidate highest = {.violation = -INFINITY, .row = 0, .point = rates_row(rates, 0)};
    struct maxima maxima;
    TRY(local_maxima(criterion, rates, dt, effort, &maxima));
    keep_highest(maxima.at, maxima.count, &highest);
    if (hint) {
        struct candidate moved = *hint;
        move_to_step(rates, dt, &moved.point);
        local_search(&domain, GRID_STRIDE, highest.violation, &moved);
        keep_highest(&moved, 1, &highest);
    }
    const bool unbounded = maxima.overflowed || holds_pole(criterion, rates, dt);
    /* With the step fixed, a quarter of the starts is enough. */
    const int blocks = effort == RANDOM_STARTS && !unbounded ? (multistart_blocks(&domain) + 3) / 4 : 0;
    for (int block = 0; block < blocks && !call_must_end(criterion->method.call); block++) {
        struct candidate found[STARTS_IN_A_BLOCK];
        multistart_block(&domain, block, highest.violation, found);
        keep_highest(found, STARTS_IN_A_BLOCK, &highest);
    }
    *worst = (struct worst){.value = unbounded ? INFINITY : criterion_value(criterion, highest.violation),
                            .at = highest.point,
                            .row = highest.row};
    return STABMAP_OK;
}

stabmap_status worst_ever(const struct criterion *criterion, const struct rates *rates, double dt_hi,
                          struct candidate start, struct worst *worst)
{
    enum {
        ROUNDS = 3
    };
    const struct domain domain = {.criterion = criterion, .rates = rates, .dt_lo = MIN_DT, .dt_hi = dt_hi};
    *worst = (struct worst){.value = -1, .at = start.point, .row = start.row};
    for (int round = 0; round < ROUNDS; round++) {
        struct candidate candidate = {.violation = 0, .row = worst->row, .point = worst->at};
        struct worst found;
        local_search(&domain, 1, -INFINITY, &candidate);
        TRY(worst_at(criterion, rates, candidate.point.of[PARAM_DT], EVERY_ROW, &candidate, &found));
        if (!(found.value > worst->value))
            break;
        *worst = found;
    }
    return STABMAP_OK;
}
