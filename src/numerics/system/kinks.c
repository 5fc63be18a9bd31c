#include "numerics/system/kinks.h"

#include <string.h>

#include "base/maximise.h"
#include "base/status.h"

enum {
    MAX_ROOT_STEPS = 100,
    SECANT_STEPS = 6 /* which find a simple root */
};

/* Samples on each side of a kink, each at this share of the gap that is left. The last shows the slope at the
 * kink. A scheme that keeps steady states has a growth of exactly 1 where an exact eigenvalue is 0, so the
 * slightest rise from there can pass the margin. */
static const double beside_a_kink[] = {0.5, 0.5, 1.0 / 64};

/* Relative, of the theta of a kink. Where two eigenvalues meet they move by its square root. */
#define PRECISION 1e-13

/* A window can also lie between the kinks, where the exact growth falls fast. So samples are at most this far
 * apart in the exponent, up to an exponent of the second figure, unless their theta are within the third
 * share. */
#define EXPONENT_STEP 0.3
#define LARGE_EXPONENT 3
#define NEAREST 2e-3

struct samples {
    const struct wave_function *function;
    double neutral;
    struct wave *waves;
    int count, room;
};

static struct wave exact_at(const struct samples *samples, double theta)
{
    struct wave wave = {.theta = theta};
    samples->function->exact(samples->function, &wave, 1);
    return wave;
}

/* Puts the wave before sample i, if it lies between that and the one before. Returns whether it did. */
static bool insert(struct samples *samples, int i, struct wave wave)
{
    struct wave *at = &samples->waves[i];
    if (samples->count == samples->room || !(wave.theta > at[-1].theta && wave.theta < at->theta))
        return false;
    wave.needed_from = fmin(at[-1].needed_from, at->needed_from);
    if (at->theta == 0 || at[-1].theta == 0) /* which is always needed */
        wave.needed_from = fmax(at[-1].needed_from, at->needed_from);
    memmove(at + 1, at, (size_t)(samples->count++ - i) * sizeof wave);
    *at = wave;
    return true;
}

static bool insert_kink(struct samples *samples, int i, struct wave wave)
{
    wave.is_kink = true;
    return insert(samples, i, wave);
}

static bool grows(const struct samples *samples, const struct wave *wave)
{
    return wave->exponent > samples->neutral;
}

/* Each is positive on one side of a kink. Either may be 0 throughout the other side, or jump. */
typedef double indicator(const struct samples *samples, const struct wave *wave);

static double growth_of(const struct samples *samples, const struct wave *wave)
{
    return fabs(wave->exponent) > samples->neutral ? wave->exponent : 0;
}

static double rotation_of(const struct samples *samples, const struct wave *wave)
{
    (void)samples;
    return -wave->discriminant;
}

/* The wave next to the kink on its positive side, by the Illinois form of regula falsi. That is slow at a
 * jump, so after the first few steps every other one bisects. */
static struct wave find_kink(const struct samples *samples, indicator *side_of, struct wave positive,
                             struct wave other)
{
    double above = side_of(samples, &positive), below = side_of(samples, &other);
    const double negligible = PRECISION * above;
    for (int k = 0, last_side = 0; k < MAX_ROOT_STEPS && side_of(samples, &positive) > negligible &&
                                   fabs(positive.theta - other.theta) > PRECISION * fabs(positive.theta);
         k++) {
        const bool bisects = !(below < 0 && isfinite(below)) || (k >= SECANT_STEPS && k % 2 == 0);
        const struct wave fresh =
            exact_at(samples, positive.theta +
                                  (other.theta - positive.theta) * (bisects ? 0.5 : above / (above - below)));
        const double value = side_of(samples, &fresh);
        const int side = value > 0 ? 1 : -1;
        *(side > 0 ? &positive : &other) = fresh;
        *(side > 0 ? &above : &below) = value;
        if (side == last_side)
            *(side > 0 ? &below : &above) /= 2;
        last_side = side;
    }
    return positive;
}

/* Adds a kink wherever the indicator changes sides between two samples of which one grows. */
static void add_changes_of_side(struct samples *samples, indicator *side_of)
{
    for (int i = 1; i < samples->count && samples->count < samples->room; i++) {
        const struct wave one = samples->waves[i - 1], other = samples->waves[i];
        const bool falls = side_of(samples, &one) > 0;
        if ((grows(samples, &one) || grows(samples, &other)) && falls != (side_of(samples, &other) > 0))
            i += insert_kink(samples, i,
                             find_kink(samples, side_of, falls ? one : other, falls ? other : one));
    }
}

/* Infinite, which ends the search, once the two eigenvalues have met. */
static double nearness(void *samples, double theta)
{
    const double discriminant = exact_at(samples, theta).discriminant;
    return discriminant < 0 ? INFINITY : -sqrt(discriminant);
}

/* Two real eigenvalues can meet and part again, or cross, between two samples. Their gap has a minimum there.
 */
static void add_near_misses(struct samples *samples)
{
    for (int i = 1; i + 1 < samples->count && samples->count < samples->room; i++) {
        const struct wave *at = &samples->waves[i];
        if (!(grows(samples, at - 1) || grows(samples, at) || grows(samples, at + 1)) ||
            !(at->discriminant > 0 && at->discriminant < at[-1].discriminant &&
              at->discriminant < at[1].discriminant))
            continue;
        const double gap = sqrt(at->discriminant);
        const double theta =
            maximise(nearness, samples, (struct sample){at[-1].theta, -sqrt(at[-1].discriminant)},
                     (struct sample){at->theta, -gap},
                     (struct sample){at[1].theta, -sqrt(at[1].discriminant)},
                     fmax(samples->neutral, sqrt(PRECISION) * gap), -gap / 2)
                .x;
        if (theta != at->theta)
            i += insert_kink(samples, i + (theta > at->theta), exact_at(samples, theta));
    }
}

/* Adds a sample that share of the way from sample i - 1 to sample i. Returns whether it did. */
static bool divide(struct samples *samples, int i, double share)
{
    const double from = samples->waves[i - 1].theta, gap = samples->waves[i].theta - from;
    return insert(samples, i, exact_at(samples, from + share * gap));
}

static void fill_gaps(struct samples *samples)
{
    for (int i = 0; i < samples->count; i++)
        for (int k = 0; samples->waves[i].is_kink && k < COUNT(beside_a_kink); k++) {
            divide(samples, i + 1, beside_a_kink[k]);
            i += divide(samples, i, 1 - beside_a_kink[k]);
        }
    for (int i = 1; i < samples->count;) {
        const struct wave *one = &samples->waves[i - 1], *other = &samples->waves[i];
        const bool steep =
            fabs(fmax(one->exponent, 0) - fmax(other->exponent, 0)) > fmax(EXPONENT_STEP, samples->neutral) &&
            fmin(one->exponent, other->exponent) < LARGE_EXPONENT && one->theta * other->theta > 0 &&
            other->theta - one->theta > NEAREST * fabs(one->theta);
        if (!steep || !divide(samples, i, 0.5))
            i++;
    }
}

int add_kinks(const struct wave_function *function, double neutral, struct wave *waves, int count, int room)
{
    struct samples samples = {
        .function = function, .neutral = neutral, .waves = waves, .count = count, .room = room};
    function->exact(function, waves, count);
    add_near_misses(&samples);
    add_changes_of_side(&samples, rotation_of); /* on the other side the exponent rises like a square root */
    add_changes_of_side(&samples, growth_of);
    fill_gaps(&samples);
    return samples.count;
}
