#include "engine/search/multistart.h"

#include "base/random.h"
#include "base/threads.h"
#include "engine/search/dt_search.h"

/* A scheme's poles, and the first turns of its exponential, lie where the size of rate times dt is between
 * these. However wide a range is, much of the sampling goes there. */
#define STRUCTURE_FROM 0.05
#define STRUCTURE_TO 50.0

/* Past the step at which the slowest rate times dt is this large, the quantity changes only slowly. */
#define NEARLY_STIFF 1e3

/* The blocks for a box of 1, 2, ... ranges. */
static const int blocks_by_ranges[RATE_PARAMETERS] = {0, 2, 6, 24, 64, 128, 160};

static double log_uniform(uint32_t *random, double lo, double hi)
{
    return lo * pow(hi / lo, random_uniform(random));
}

/* A value of one parameter: an end of its range, the value nearest to 0, or one between. */
static double draw_rate(const struct rates *rates, enum parameter p, double dt, double fastest,
                        uint32_t *random)
{
    const double lo = rates->lo.of[p], hi = rates->hi.of[p], kind = random_uniform(random);
    if (kind < 0.36)
        return kind < 0.18 ? lo : hi;
    if (kind < 0.45)
        return fmin(fmax(0, lo), hi);
    if (kind < 0.52)
        return random_between(random, lo, hi);
    const double sign = hi <= 0 || (lo < 0 && random_uniform(random) < 0.5) ? -1 : 1;
    const double most = sign > 0 ? hi : -lo, nearest = fmax(0, sign > 0 ? lo : -hi);
    const double from = fmax(nearest, STRUCTURE_FROM / dt), to = fmin(most, STRUCTURE_TO / dt);
    if (kind < 0.8 && from < to)
        return sign * log_uniform(random, from, to);
    /* A product such as D R can matter too, so a stiff rate makes its own inverse a scale for the others. */
    const double least = STRUCTURE_FROM * fmin(most, fmin(1, 1 / (fastest * dt)) / dt);
    return sign * log_uniform(random, fmax(nearest, least), most);
}

/* A failure anywhere below a known limit usually persists up to it, so half the starts are made there. */
static double draw_step(const struct domain *domain, const struct point *sizes, uint32_t *random)
{
    const struct method *method = &domain->criterion->method;
    const struct time_scales scales = method->model->type->time_scales(method, sizes);
    const double fastest = scales.fastest, kind = random_uniform(random);
    struct point lo = *sizes, hi = *sizes;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (rates_vary(domain->rates, p)) {
            lo.of[p] = domain->rates->lo.of[p];
            hi.of[p] = domain->rates->hi.of[p];
        }

    const double slowest = fmin(fmin(slowest_rate(&lo), slowest_rate(&hi)), scales.slowest);
    const double last = fmin(domain->dt_hi, fmin(scales.swamped_from, STIFF_LIMIT / slowest));
    const double first = fmax(domain->dt_lo, fmin(first_step_to_try(domain->criterion, fastest), last / 16));
    if (!(first < last) || (kind < 0.5 && last == domain->dt_hi))
        return fmax(last, domain->dt_lo);
    return log_uniform(random, first, kind < 0.9 ? fmax(first, fmin(last, NEARLY_STIFF / slowest)) : last);
}

/* An end of the waves, a short one, or a long one down to where the fastest rate has become mild. */
static double draw_wave(const struct domain *domain, const struct point *sizes, uint32_t *random)
{
    const struct method *method = &domain->criterion->method;
    const double kind = random_uniform(random),
                 sign = sizes->of[PARAM_R_IM] != 0 && random_uniform(random) < 0.5 ? -1 : 1;
    if (kind < 0.25)
        return kind < 0.05 ? 0 : sign * M_PI;
    if (kind < 0.5)
        return sign * random_between(random, 0, M_PI);
    const double stiffness = method->model->type->time_scales(method, sizes).fastest * sizes->of[PARAM_DT];
    return sign * log_uniform(random, STRUCTURE_FROM / fmax(1, stiffness), M_PI);
}

/* The highest of 1, 4 or BATCH random points. The highest of many is often on a plateau, such as rho just
 * below 1 in the stiff limit, while a failure lies on a hill that starts lower. */
static struct candidate draw_start(const struct domain *domain, int index)
{
    static const int entrants[] = {1, 4, BATCH};
    const struct rates *rates = domain->rates;
    uint32_t random = hash_integer((uint32_t)index + 1);
    const int64_t row = rates->representatives && random_uniform(&random) < 0.5
                            ? rates->representative[random_index(&random, rates->representatives)]
                            : random_index(&random, rates_rows(rates));
    struct point points[BATCH], sizes = rates_row(rates, row);
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (rates_vary(rates, p))
            sizes.of[p] = fmax(-rates->lo.of[p], rates->hi.of[p]);
    const double dt = sizes.of[PARAM_DT] = draw_step(domain, &sizes, &random), fastest = fastest_rate(&sizes);
    const bool neutral = bounds_growth(domain->criterion) && random_uniform(&random) < 0.3;
    const struct cells cells = cells_of_points(points, entrants[index % COUNT(entrants)]);
    for (int i = 0; i < cells.count; i++) {
        points[i] = sizes;
        for (int p = 0; p < RATE_PARAMETERS; p++)
            if (rates_vary(rates, p))
                points[i].of[p] = draw_rate(rates, p, dt, fastest, &random);
        if (wave_is_open(domain))
            points[i].of[PARAM_WAVENUMBER] = draw_wave(domain, &sizes, &random);
        if (neutral)
            move_to_neutral(domain, (enum part)random_index(&random, PARTS), &points[i]);
    }
    struct evaluation found[BATCH];
    int best = 0;
    if (cells.count > 1)
        criterion_evaluate(domain->criterion, &cells, found);
    for (int i = 1; i < cells.count; i++)
        best = found[i].violation > found[best].violation ? i : best;
    return (struct candidate){.violation = -INFINITY, .row = row, .point = points[best]};
}

int multistart_blocks(const struct domain *domain)
{
    const int ranges = rates_ranges(domain->rates);
    /* Rows and waves each count as one more range. */
    const int dimensions = ranges + (rates_rows(domain->rates) > 1) + wave_is_open(domain);
    return ranges == 0 ? 0
                       : blocks_by_ranges[dimensions < RATE_PARAMETERS ? dimensions : RATE_PARAMETERS - 1];
}

void multistart_block(const struct domain *domain, int block, double level,
                      struct candidate found[STARTS_IN_A_BLOCK])
{
#pragma omp parallel for schedule(dynamic) num_threads(team_size())
    for (int i = 0; i < STARTS_IN_A_BLOCK; i++) {
        found[i] = draw_start(domain, block * STARTS_IN_A_BLOCK + i);
        local_search(domain, 1, level, &found[i]);
    }
}
