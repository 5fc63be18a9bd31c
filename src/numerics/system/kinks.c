#include "numerics/system/kinks.h"

#include <math.h>
#include <string.h>

#include "base/maximise.h"

enum {
    MAX_ROOT_STEPS = 40,
    SECANT_STEPS = 6 /* which find a simple root */
};

/* A smaller exponent is that of a neutral wave. */
#define NEUTRAL 1e-10

/* Where two eigenvalues meet, rounding leaves them half their digits. */
#define MEETING_PRECISION 1e-7

struct samples {
    const struct wave_function *function;
    struct wave *waves;
    int count, room;
};

static struct wave exact_at(const struct wave_function *function, double theta)
{
    struct wave wave = {.theta = theta};
    function->exact(function, &wave);
    return wave;
}

static struct wave evaluated(const struct wave_function *function, double theta, bool is_corner)
{
    struct wave wave = {.theta = theta, .is_corner = is_corner};
    function->at(function, &wave, 1, function->level);
    return wave;
}

static void insert(struct samples *samples, int i, struct wave wave)
{
    memmove(&samples->waves[i + 1], &samples->waves[i], (size_t)(samples->count++ - i) * sizeof wave);
    samples->waves[i] = wave;
    samples->room--;
}

/* Whether the exact wave at sample i grows enough to matter. Growth that is far smaller than the margin bends
 * the allowed amplification too little for a failure to hide beside the bend. */
static bool grows(const struct samples *samples, int i)
{
    return samples->waves[i].exponent > fmax(NEUTRAL, (samples->function->level - 1) / 8);
}

/* Whether the exact wave grows at any of the samples from `first` to `last`. If it does, this also fills in
 * the exponent and the discriminant of each of them that lacks those. */
static bool any_grows(const struct samples *samples, int first, int last)
{
    bool found = false;
    for (int i = first; i <= last; i++)
        found |= grows(samples, i);
    for (int i = first; found && i <= last; i++)
        if (isnan(samples->waves[i].exponent + samples->waves[i].discriminant))
            samples->function->exact(samples->function, &samples->waves[i]);
    return found;
}

/* The Illinois form of regula falsi. */
struct bracket {
    struct sample above, below;
    int last_side;
};

static double next_theta(const struct bracket *bracket)
{
    const double share = bracket->above.value / (bracket->above.value - bracket->below.value);
    return bracket->above.x + (bracket->below.x - bracket->above.x) * share;
}

static void narrow(struct bracket *bracket, struct sample fresh, bool is_above)
{
    const int side = is_above ? 1 : -1;
    *(is_above ? &bracket->above : &bracket->below) = fresh;
    if (side == bracket->last_side)
        (is_above ? &bracket->below : &bracket->above)->value /= 2;
    bracket->last_side = side;
}

/* Where the exact wave stops growing, to within `tolerance` of its exponent. */
static double find_end_of_growth(const struct wave_function *function, struct bracket bracket,
                                 double tolerance)
{
    double theta = bracket.above.x;
    for (int k = 0; k < MAX_ROOT_STEPS; k++) {
        /* A wave that is only neutral says nothing of where the root is. */
        const bool decays = bracket.below.value < -NEUTRAL;
        theta = decays ? next_theta(&bracket) : (bracket.above.x + bracket.below.x) / 2;
        const double exponent = exact_at(function, theta).exponent;
        if (fabs(exponent) < tolerance && (exponent > NEUTRAL || decays))
            break;
        narrow(&bracket, (struct sample){theta, exponent}, exponent > NEUTRAL);
    }
    return theta;
}

/* Each is found coarsely at first, and precisely only if it comes near the level. */
static void add_ends_of_growth(struct samples *samples)
{
    const struct wave_function *function = samples->function;
    const double coarse = (function->level - 1) / 8, precise = 10 * NEUTRAL;
    for (int i = 1; i < samples->count && samples->room > 0; i++) {
        if (!any_grows(samples, i - 1, i))
            continue;
        const bool falls = grows(samples, i - 1);
        const struct wave growing = samples->waves[falls ? i - 1 : i],
                          rest = samples->waves[falls ? i : i - 1];
        if (!(rest.exponent <= NEUTRAL))
            continue;
        const struct bracket bracket = {.above = {growing.theta, growing.exponent},
                                        .below = {rest.theta, rest.exponent}};
        struct wave kink =
            evaluated(function, find_end_of_growth(function, bracket, fmax(coarse, precise)), true);
        if (coarse > precise && kink.value > function->level - 2 * coarse)
            kink = evaluated(function, find_end_of_growth(function, bracket, precise), true);
        insert(samples, i++, kink);
    }
}

/* How near two exponents must be to count as met: a hundredth of the margin, if rounding allows it. */
static double meeting_tolerance(const struct wave_function *function)
{
    return fmax(MEETING_PRECISION, (function->level - 1) / 100);
}

/* On the side of the conjugate pair, since on the other the exponent rises like a square root. Where a third
 * eigenvalue only overtakes the pair, the discriminant jumps, so every other step bisects until the two
 * exponents close in. */
static double find_meeting(const struct wave_function *function, struct wave real, struct wave pair)
{
    const double tolerance = meeting_tolerance(function);
    struct bracket bracket = {.above = {real.theta, real.discriminant},
                              .below = {pair.theta, pair.discriminant}};
    for (int k = 0; k < 2 * MAX_ROOT_STEPS && pair.discriminant < -tolerance * tolerance; k++) {
        const bool bisects = real.discriminant == 0 || (k >= SECANT_STEPS && k % 2 == 0);
        const struct wave fresh =
            exact_at(function, bisects ? (real.theta + pair.theta) / 2 : next_theta(&bracket));
        *(fresh.discriminant >= 0 ? &real : &pair) = fresh;
        narrow(&bracket, (struct sample){fresh.theta, fresh.discriminant}, fresh.discriminant >= 0);
        if (fabs(real.exponent - pair.exponent) < tolerance && fabs(real.theta / pair.theta - 1) < 0.01)
            break;
    }
    return pair.theta;
}

static void add_meetings(struct samples *samples)
{
    for (int i = 1; i < samples->count && samples->room > MAX_ADDED / 2; i++) {
        const struct wave *one = &samples->waves[i - 1], *other = &samples->waves[i];
        if (!any_grows(samples, i - 1, i) || (one->discriminant < 0) == (other->discriminant < 0))
            continue;
        const double theta = one->discriminant < 0 ? find_meeting(samples->function, *other, *one)
                                                   : find_meeting(samples->function, *one, *other);
        if (theta > one->theta && theta < other->theta)
            insert(samples, i++, evaluated(samples->function, theta, true));
    }
}

/* Infinite, which ends the search, once the two eigenvalues have met. */
static double nearness(void *samples, double theta)
{
    const double discriminant = exact_at(((const struct samples *)samples)->function, theta).discriminant;
    return discriminant < 0 ? INFINITY : -sqrt(discriminant);
}

/* Two real eigenvalues can meet and part again, or cross, between two samples. Their gap has a minimum there.
 */
static void add_near_misses(struct samples *samples)
{
    const double tolerance = meeting_tolerance(samples->function);
    for (int i = 1; i + 1 < samples->count && samples->room > 3 * MAX_ADDED / 4; i++) {
        const struct wave *at = &samples->waves[i];
        if (!any_grows(samples, i - 1, i + 1) ||
            !(at->discriminant > 0 && at->discriminant < at[-1].discriminant &&
              at->discriminant < at[1].discriminant))
            continue;
        const double theta =
            maximise(nearness, samples, (struct sample){at[-1].theta, -sqrt(at[-1].discriminant)},
                     (struct sample){at->theta, -sqrt(at->discriminant)},
                     (struct sample){at[1].theta, -sqrt(at[1].discriminant)}, tolerance,
                     -sqrt(at->discriminant) / 2)
                .x;
        if (theta != at->theta) {
            insert(samples, i + (theta > at->theta), evaluated(samples->function, theta, true));
            i++;
        }
    }
}

/* A window can also lie between the kinks. So where the exact wave grows, and the step does not follow it
 * closely, samples are at most this far apart in the exponent, up to an exponent of the second figure. */
#define EXPONENT_STEP 0.3
#define LARGE_EXPONENT 3

/* Where the values are halfway to the level, or to the highest of them, neighbours are within this ratio. */
#define FINE_RATIO 1.1

static void fill_gaps(struct samples *samples)
{
    const double level = samples->function->level;
    double top = level;
    for (int i = 0; i < samples->count; i++)
        top = fmax(top, samples->waves[i].value);
    for (int i = 1; i < samples->count && samples->room > 0 && (level == 0 || top - level < level - 1);) {
        const struct wave *one = &samples->waves[i - 1], *other = &samples->waves[i];
        const bool looked = fmax(fabs(one->value - 1), fabs(other->value - 1)) > (level - 1) / 32 &&
                            any_grows(samples, i - 1, i);
        const bool steep = fabs(fmax(one->exponent, 0) - fmax(other->exponent, 0)) > EXPONENT_STEP &&
                           fmin(one->exponent, other->exponent) < LARGE_EXPONENT;
        const bool high = fmax(one->value, other->value) > (1 + top) / 2 + NEUTRAL &&
                          one->theta * other->theta > 0 &&
                          fabs(log(other->theta / one->theta)) > log(FINE_RATIO);
        if (looked && (steep || high))
            insert(samples, i, evaluated(samples->function, (one->theta + other->theta) / 2, false));
        else
            i++;
    }
}

int add_kinks(const struct wave_function *function, struct wave *waves, int count)
{
    struct samples samples = {.function = function, .waves = waves, .count = count, .room = MAX_ADDED};
    add_near_misses(&samples);
    add_meetings(&samples);
    add_ends_of_growth(&samples);
    fill_gaps(&samples);
    return samples.count;
}
