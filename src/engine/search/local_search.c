#include "engine/search/local_search.h"

#include "base/peak.h"
#include "base/random.h"

enum {
    MAX_POLLS = 150,
    FEW_MOVES = 4, /* random ones in a poll, of a sketch */
    SHRINKING = 8  /* of the stride, after a poll that finds nothing higher */
};

/* The search ends at the least stride. The height of a smooth maximum is then right to its square. */
#define MIN_STRIDE 1e-7
#define MIN_SKETCH_STRIDE 1e-4
#define MAX_STRIDE 8.0

/* A maximum is taken to be at most PEAK_ALLOWANCE times as far above a point as the point is above its
 * neighbours. That is trusted only for neighbours within TRUSTED_STRIDE, since the quantity can turn within
 * one unit of rate times dt. */
#define TRUSTED_STRIDE 0.5

/* A move is slow if it closes less than this share of the gap to the level. */
#define SLOW_GAIN 0.02

/* The neighbours that are tried at once, each with the stride of its move. */
struct poll {
    int count;
    struct point points[BATCH];
    double stride[BATCH];
};

static double within_range(const struct rates *rates, enum parameter p, double value)
{
    if (value < rates->lo.of[p])
        return rates->lo.of[p];
    return value > rates->hi.of[p] ? rates->hi.of[p] : value;
}

static bool is_inside_range(const struct rates *rates, enum parameter p, double value)
{
    return value > rates->lo.of[p] && value < rates->hi.of[p];
}

void move_to_step(const struct rates *rates, double dt, struct point *point)
{
    const double factor = point->of[PARAM_DT] / dt;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (is_inside_range(rates, p, point->of[p]))
            point->of[p] = within_range(rates, p, point->of[p] * factor);
    point->of[PARAM_DT] = dt;
}

void move_to_sum(const struct rates *rates, double sum, enum part first, struct point *point)
{
    for (int k = 0; k < PARTS; k++) {
        const enum parameter p = rate_of((first + k) % PARTS);
        if (!rates_vary(rates, p))
            continue;
        point->of[p] = 0;
        const double wanted = sum - growth_rate(point);
        point->of[p] = within_range(rates, p, wanted);
        if (point->of[p] == wanted)
            return;
    }
}

void move_to_neutral(const struct domain *domain, enum part first, struct point *point)
{
    const struct method *method = &domain->criterion->method;
    move_to_sum(domain->rates, growth_rate(point) - method->model->type->growth_rate(method, point), first,
                point);
}

static double stretched(double value, double stride)
{
    return stride > 0 ? value * (1 + stride) : value / (1 - stride);
}

/* A parameter matters on two scales: relative to its own size, and in units of rate times dt. For dt itself
 * the second is the phase of the exponential. A move in those units stops at 0, where much changes. */
static void move(const struct domain *domain, enum parameter p, bool relative, double stride,
                 struct point *point)
{
    const double value = point->of[p];
    if (p == PARAM_DT) {
        const double unit = relative ? 1 : fmax(1, exponential_phase(&domain->criterion->method, point));
        move_to_step(domain->rates, fmin(fmax(stretched(value, stride / unit), domain->dt_lo), domain->dt_hi),
                     point);
        return;
    }
    const double width = domain->rates->hi.of[p] - domain->rates->lo.of[p];
    const double moved = relative ? stretched(value, stride * fmin(1, width / fabs(value)))
                                  : value + stride * fmin(width, 1 / point->of[PARAM_DT]);
    point->of[p] = within_range(domain->rates, p, moved * value < 0 ? 0 : moved);
}

static bool may_move(const struct domain *domain, enum parameter p)
{
    return p == PARAM_DT ? domain->dt_lo < domain->dt_hi : rates_vary(domain->rates, p);
}

static bool is_free(const struct domain *domain, enum parameter p, const struct point *point)
{
    return p == PARAM_DT ? point->of[p] > domain->dt_lo && point->of[p] < domain->dt_hi
                         : is_inside_range(domain->rates, p, point->of[p]);
}

/* Keeps the poll's next point, unless the move was blocked. */
static void keep_if_moved(struct poll *poll, const struct point *centre, double stride)
{
    bool moved = false;
    for (int p = 0; p <= PARAM_WAVENUMBER; p++)
        moved |= poll->points[poll->count].of[p] != centre->of[p];
    poll->stride[poll->count] = stride;
    poll->count += moved;
}

/* Longer or shorter, if the point has a wave of its own choosing. */
static void move_wave(const struct domain *domain, double stride, struct point *point)
{
    double *theta = &point->of[PARAM_WAVENUMBER];
    if (wave_is_open(domain) && *theta != THE_WORST)
        *theta = fmax(-M_PI, fmin(stretched(*theta, stride), M_PI));
}

static void add_wave_moves(const struct domain *domain, const struct point *centre, double stride,
                           struct poll *poll)
{
    for (int k = 0; k < 2; k++) {
        poll->points[poll->count] = *centre;
        move_wave(domain, k ? stride : -stride, &poll->points[poll->count]);
        keep_if_moved(poll, centre, stride);
    }
}

static void add_axis_moves(const struct domain *domain, const struct point *centre, double stride,
                           struct poll *poll)
{
    for (int p = 0; p < RATE_PARAMETERS; p++) {
        const bool two_scales = p != PARAM_DT || exponential_phase(&domain->criterion->method, centre) > 2;
        for (int k = 0; may_move(domain, p) && k < (two_scales ? 4 : 2); k++) {
            poll->points[poll->count] = *centre;
            move(domain, p, k < 2, k % 2 ? stride : -stride, &poll->points[poll->count]);
            keep_if_moved(poll, centre, stride);
        }
    }
}

/* Moves of several parameters at once, and of many sizes, which can follow a ridge. The growth that is
 * allowed has a kink at Re(a + d + r) = 0, so for that criterion some keep the sum, and some make it 0. */
static void add_random_moves(const struct domain *domain, const struct point *centre, double stride,
                             uint32_t *random, struct poll *poll)
{
    static const double sizes[] = {0.125, 0.25, 0.5, 1, 1, 2};
    const double sum = growth_rate(centre), dt = centre->of[PARAM_DT];
    const bool kink_at_zero_sum = domain->criterion->method.model->has_scalar_factor;
    const int most = domain->is_sketch ? (int)fmin(poll->count + FEW_MOVES, BATCH) : BATCH;
    for (int k = poll->count; k < most; k++) {
        struct point *point = &poll->points[poll->count];
        const double size = stride * sizes[random_index(random, COUNT(sizes))];
        *point = *centre;
        for (int p = 0; p < RATE_PARAMETERS; p++)
            if (may_move(domain, p) && random_uniform(random) < (is_free(domain, p, centre) ? 0.8 : 0.2))
                move(domain, p, random_uniform(random) < 0.6, size * random_between(random, -1, 1), point);
        if (wave_is_open(domain))
            move_wave(domain, size * random_between(random, -1, 1), point);
        const bool keeps_sum = bounds_growth(domain->criterion) && k % 3 > 0;
        if (keeps_sum && kink_at_zero_sum && fabs(sum) * dt < 1)
            move_to_sum(domain->rates,
                        k % 3 == 1 && fabs(sum) * dt < size ? 0 : sum * dt / point->of[PARAM_DT],
                        (enum part)random_index(random, PARTS), point);
        else if (keeps_sum && !kink_at_zero_sum && wave_is_open(domain) && k % 3 == 1)
            move_to_neutral(domain, REACTION, point);
        else if (keeps_sum && !kink_at_zero_sum && rates_ranges(domain->rates) > 1)
            move_to_sum(domain->rates, sum, (enum part)random_index(random, PARTS), point);
        keep_if_moved(poll, centre, size);
    }
}

/* Goes on in the direction of the last few moves, as far again. */
static void add_pattern_move(const struct domain *domain, const struct point *earlier,
                             const struct point *centre, double stride, struct poll *poll)
{
    struct point *point = &poll->points[poll->count];
    *point = *centre;
    for (int p = 0; p < RATE_PARAMETERS; p++) {
        const double from = earlier->of[p], to = centre->of[p], next = from * to > 0 ? to * to / from : to;
        if (may_move(domain, p) && from != to)
            point->of[p] = p == PARAM_DT ? fmin(fmax(next, domain->dt_lo), domain->dt_hi)
                                         : within_range(domain->rates, p, next);
    }
    keep_if_moved(poll, centre, stride);
}

void local_search(const struct domain *domain, double stride, double level, struct candidate *candidate)
{
    uint32_t random = 1;
    struct point earlier[2] = {candidate->point, candidate->point};
    const double least = domain->is_sketch ? MIN_SKETCH_STRIDE : MIN_STRIDE;
    for (int polls = 0; polls < MAX_POLLS && stride > least; polls++) {
        struct poll poll = {.count = polls == 0, .points = {candidate->point}};
        add_axis_moves(domain, &candidate->point, stride, &poll);
        add_wave_moves(domain, &candidate->point, stride, &poll);
        add_pattern_move(domain, &earlier[1], &candidate->point, stride, &poll);
        add_random_moves(domain, &candidate->point, stride, &random, &poll);
        const struct cells cells = cells_of_points(poll.points, poll.count);
        struct evaluation found[BATCH];
        criterion_evaluate(domain->criterion, &cells, found);
        if (polls == 0)
            candidate->violation = found[0].violation;
        const double before = candidate->violation;
        double lowest = before;
        int best = -1;
        for (int i = 0; i < poll.count; i++) {
            if (found[i].status != EVALUATION_OVERFLOW)
                lowest = fmin(lowest, found[i].violation);
            if (found[i].violation > (best < 0 ? before + 4 * DBL_EPSILON : found[best].violation))
                best = i;
        }
        if (best >= 0) {
            earlier[1] = earlier[0];
            earlier[0] = candidate->point;
            candidate->point = poll.points[best];
            candidate->violation = found[best].violation;
        }
        const double top = candidate->violation, gap = level - top;
        const bool slow = !(top - before > SLOW_GAIN * gap);
        if (isinf(top) || (slow && stride <= TRUSTED_STRIDE && PEAK_ALLOWANCE * (top - lowest) < gap))
            return;
        stride = best < 0 ? stride / SHRINKING : fmin(poll.stride[best] * (slow ? 1 : 2), MAX_STRIDE);
        if (best >= 0 && slow)
            stride = fmin(stride, TRUSTED_STRIDE);
    }
}
