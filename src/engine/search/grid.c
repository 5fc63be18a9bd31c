#include "engine/search/grid.h"

#include "base/sort.h"

enum {
    MIN_SIDE_INTERVALS = 4,
    MAX_SIDE_INTERVALS = 32,
    INTERVALS_PER_UNIT = 8, /* of rate times dt, over which rho can turn once */
    MAX_HALVINGS = 100,
    BAND_LINES = 7,     /* on each side of a + d + r = 0, each 4 times nearer to it */
    MAX_THINNING = 128, /* which leaves only the ends and zero */
    MAX_GRID_CELLS = 1 << 19
};

/* Lines stop halving at this rate times dt, or at this share of the slowest rate that was given. */
#define MIN_SCALED_RATE 0x1p-10
#define MIN_SHARE 0x1p-30

void grid_of_vertices(struct grid *grid, const struct rates *rates)
{
    grid->rates = rates;
    grid->sides = 0;
    grid->size = 1;
    grid->moves_to_neutral = false;
    for (int p = 0; p < RATE_PARAMETERS; p++) {
        const double lo = rates->lo.of[p], hi = rates->hi.of[p];
        if (!rates_vary(rates, p))
            continue;
        const int count = is_imaginary_part(p) && lo < 0 && hi > 0 ? 3 : 2;
        grid->side[grid->sides++] =
            (struct side){.parameter = p, .is_sum = false, .count = count, .line = {lo, hi, 0}};
        grid->size *= count;
    }
}

static void lay_side(struct side *side, double lo, double hi, double dt, double least, int thinning)
{
    const double wanted =
        fmin(fmax(ceil((hi - lo) * dt * INTERVALS_PER_UNIT), MIN_SIDE_INTERVALS), MAX_SIDE_INTERVALS);
    const int intervals = ((int)wanted - 1) / thinning + 1;
    const double octaves = log2(fmax(-lo, hi) / least),
                 stride = thinning * fmax(1, ceil(octaves / MAX_HALVINGS));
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

void grid_lay(struct grid *grid, const struct rates *rates, double dt, int budget, bool neutral)
{
    struct point lo, hi;
    rates_bounds(rates, &lo, &hi);
    grid_of_vertices(grid, rates);
    const double least = fmax(MIN_SCALED_RATE / dt, MIN_SHARE * fmin(slowest_rate(&lo), slowest_rate(&hi)));
    const double band = fmin((growth_rate(&hi) - growth_rate(&lo)) / 16, 1 / dt);
    const int summing = neutral ? narrow_to_neutral(grid, &lo, &hi) : -1;
    if (neutral && summing < 0) {
        grid->size = 0;
        return;
    }
    for (int thinning = 1; thinning <= MAX_THINNING; thinning++) {
        double size = 1;
        for (int k = 0; k < grid->sides; k++) {
            const enum parameter p = grid->side[k].parameter;
            if (k == summing)
                lay_band(&grid->side[k], band);
            else
                lay_side(&grid->side[k], lo.of[p], hi.of[p], dt, least, thinning);
            size *= grid->side[k].count;
        }
        grid->size = (int)fmin(size, MAX_GRID_CELLS);
        if (size <= fmin(MAX_GRID_CELLS, budget))
            return;
    }
}

struct point grid_point(const struct grid *grid, int64_t row, int cell)
{
    struct point point = rates_row(grid->rates, row);
    int summing = -1;
    double sum = 0;
    for (const struct side *side = grid->side; side < grid->side + grid->sides; cell /= side++->count) {
        point.of[side->parameter] = side->is_sum ? 0 : side->line[cell % side->count];
        if (side->is_sum) {
            summing = (int)side->parameter;
            sum = side->line[cell % side->count];
        }
    }
    if (summing >= 0)
        point.of[summing] =
            fmin(fmax(sum - growth_rate(&point), grid->rates->lo.of[summing]), grid->rates->hi.of[summing]);
    return point;
}

bool grid_is_peak(const struct grid *grid, const struct evaluation *found, int cell)
{
    for (int k = 0, stride = 1; k < grid->sides; stride *= grid->side[k++].count) {
        const int i = cell / stride % grid->side[k].count;
        if ((i > 0 && found[cell - stride].violation >= found[cell].violation) ||
            (i + 1 < grid->side[k].count && found[cell + stride].violation > found[cell].violation))
            return false;
    }
    return found[cell].violation > -INFINITY;
}
