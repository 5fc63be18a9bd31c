#include "study/grid.h"

#include "base/sort.h"

enum {
    LEAST_INTERVALS = 4,
    MOST_INTERVALS = 32,
    INTERVALS_PER_UNIT = 8, /* of rate times dt, over which rho can turn once */
    MOST_HALVINGS = 100,
    BAND_LINES = 7,      /* on each side of a + d + r = 0, each 4 times nearer to it */
    MOST_THINNING = 128, /* which leaves only the ends and zero */
    MOST_CELLS = 1 << 19
};

/* Lines stop halving at this rate times dt, or at this share of the slowest rate that was given. */
#define LEAST_SCALED_RATE 0x1p-10
#define LEAST_SHARE 0x1p-30

void grid_of_corners(struct grid *grid, const struct rates *rates)
{
    grid->rates = rates;
    grid->sides = 0;
    grid->size = 1;
    grid->neutral = false;
    for (int p = 0; p < PARAMETERS; p++)
        if (rates_vary(rates, p)) {
            grid->side[grid->sides++] = (struct side){p, false, 2, {rates->lo.of[p], rates->hi.of[p]}};
            grid->size *= 2;
        }
}

static void lay_side(struct side *side, double lo, double hi, double reach, double least, int thinning)
{
    const double wanted =
        fmin(fmax(ceil((hi - lo) * reach * INTERVALS_PER_UNIT), LEAST_INTERVALS), MOST_INTERVALS);
    const int intervals = ((int)wanted - 1) / thinning + 1;
    const double octaves = log2(fmax(-lo, hi) / least),
                 stride = thinning * fmax(1, ceil(octaves / MOST_HALVINGS));
    int count = 0;
    for (int i = 0; i < intervals; i++)
        side->line[count++] = lo + (hi - lo) * i / intervals;
    side->line[count++] = hi;
    if (lo < 0 && hi > 0)
        side->line[count++] = 0;
    for (int k = 1; k * stride <= octaves; k++)
        for (int end = 0; end < 2; end++) {
            const double line = (end ? hi : lo) * exp2(-k * stride);
            if (line > lo && line < hi && fabs(line) >= least)
                side->line[count++] = line;
        }
    side->count = sort_distinct(side->line, count);
}

static void lay_band(struct side *side, double widest)
{
    side->is_sum = true;
    side->count = 2 * BAND_LINES + 1;
    side->line[BAND_LINES] = 0;
    for (int k = 0; k < BAND_LINES; k++) {
        side->line[k] = -ldexp(widest, -2 * k);
        side->line[2 * BAND_LINES - k] = ldexp(widest, -2 * k);
    }
}

/* Narrows the box to the part that a + d + r = 0 passes through. Returns the side that is to make up the sum,
 * or -1 if there is no such part. */
static int narrow_to_neutral(const struct grid *grid, struct point *lo, struct point *hi)
{
    const double least = growth_rate(lo), most = growth_rate(hi);
    int summing = -1;
    for (int k = 0; k < grid->sides && least <= 0 && most >= 0; k++) {
        const enum parameter p = grid->side[k].parameter;
        if (!is_real_part(p))
            continue;
        struct point others_lo = *lo, others_hi = *hi;
        others_lo.of[p] = others_hi.of[p] = 0;
        lo->of[p] = fmax(lo->of[p], -growth_rate(&others_hi));
        hi->of[p] = fmax(lo->of[p], fmin(hi->of[p], -growth_rate(&others_lo)));
        summing = k;
    }
    return summing;
}

/* The cells that grid_is_outer would pass, or more. */
static double outer_cells(const struct grid *grid, double size)
{
    double inner = 1;
    for (int k = 0; k < grid->sides; k++) {
        const struct side *side = &grid->side[k];
        inner *= side->count - (side->line[0] < 0) - (side->line[side->count - 1] > 0);
    }
    double edges = size;
    for (int k = 0; k + 1 < grid->sides; k++)
        if (is_real_part(grid->side[k].parameter) &&
            grid->side[k + 1].parameter == grid->side[k].parameter + 1)
            edges *= 1 - (1 - 2.0 / grid->side[k].count) * (1 - 2.0 / grid->side[k + 1].count);
    return fmin(size - inner, edges);
}

void grid_lay(struct grid *grid, const struct rates *rates, double reach, int budget, bool neutral,
              bool outer)
{
    struct point lo, hi;
    rates_bounds(rates, &lo, &hi);
    grid_of_corners(grid, rates);
    grid->neutral = neutral;
    const double least =
        fmax(LEAST_SCALED_RATE / reach, LEAST_SHARE * fmin(slowest_rate(&lo), slowest_rate(&hi)));
    const double band = fmin((growth_rate(&hi) - growth_rate(&lo)) / 16, 1 / reach);
    const int summing = neutral ? narrow_to_neutral(grid, &lo, &hi) : -1;
    if (neutral && summing < 0) {
        grid->size = 0;
        return;
    }
    for (int p = 0; p < PARAMETERS; p++) /* a fixed rate makes every cell an outer one */
        outer &= p == PARAM_DT || rates_vary(rates, p) || (lo.of[p] == 0 && hi.of[p] == 0);
    for (int thinning = 1; thinning <= MOST_THINNING; thinning++) {
        double size = 1;
        for (int k = 0; k < grid->sides; k++) {
            const enum parameter p = grid->side[k].parameter;
            if (k == summing)
                lay_band(&grid->side[k], band);
            else
                lay_side(&grid->side[k], lo.of[p], hi.of[p], reach, least, thinning);
            size *= grid->side[k].count;
        }
        grid->size = (int)fmin(size, MOST_CELLS);
        if (size <= MOST_CELLS && (outer && !neutral ? outer_cells(grid, size) : size) <= budget)
            return;
    }
}

int grid_index(const struct grid *grid, int cell, int side)
{
    for (int k = 0; k < side; k++)
        cell /= grid->side[k].count;
    return cell % grid->side[side].count;
}

void grid_coordinates(const struct grid *grid, int cell, double at[PARAMETERS])
{
    for (int k = 0; k < grid->sides; cell /= grid->side[k++].count)
        at[k] = grid->side[k].line[cell % grid->side[k].count];
}

struct point grid_point(const struct grid *grid, struct point row, const double at[PARAMETERS])
{
    for (int k = 0; k < grid->sides; k++)
        row.of[grid->side[k].parameter] = grid->side[k].is_sum ? 0 : at[k];
    for (int k = 0; k < grid->sides; k++) {
        const enum parameter p = grid->side[k].parameter;
        if (grid->side[k].is_sum)
            row.of[p] = fmin(fmax(at[k] - growth_rate(&row), grid->rates->lo.of[p]), grid->rates->hi.of[p]);
    }
    return row;
}

/* Whether both parts of some rate lie inside their ranges. */
static bool is_interior(const struct grid *grid, const struct point *point)
{
    const double *lo = grid->rates->lo.of, *hi = grid->rates->hi.of, *at = point->of;
    for (int k = 0; k + 1 < grid->sides; k++) {
        const enum parameter p = grid->side[k].parameter;
        if (is_real_part(p) && at[p] > lo[p] && at[p] < hi[p] && at[p + 1] > lo[p + 1] &&
            at[p + 1] < hi[p + 1])
            return true;
    }
    return false;
}

bool grid_is_outer(const struct grid *grid, const struct point *point)
{
    if (!grid->neutral && is_interior(grid, point))
        return false;
    for (int p = 0; p < PARAMETERS; p++) {
        const double rate = point->of[p], end = (rate > 0 ? grid->rates->hi : grid->rates->lo).of[p];
        if (p != PARAM_DT && rate != 0 && (!rates_vary(grid->rates, p) || rate == end))
            return true;
    }
    return false;
}

bool grid_is_peak(const struct grid *grid, const double *values, int cell)
{
    for (int k = 0, stride = 1; k < grid->sides; stride *= grid->side[k++].count) {
        const int i = grid_index(grid, cell, k);
        if ((i > 0 && values[cell - stride] >= values[cell]) ||
            (i + 1 < grid->side[k].count && values[cell + stride] > values[cell]))
            return false;
    }
    return values[cell] > -INFINITY;
}
