#include "numerics/system/wavenumber.h"

#include <stdlib.h>

#include "numerics/system/kinks.h"

enum {
    MAX_SAMPLES = 512, /* on each side of 0 */
    MAX_PEAKS = 4
};

/* The samples are evenly spaced among short waves, and fall by a ratio among long ones. */
static const struct spacing {
    double intervals, ratio;
} coarse = {8, 1.42}, fine = {32, 1.15};

/* Waves whose A and D are both below this behave like the constant one. A level allows a larger bound. */
#define NEGLIGIBLE 1e-3

/* While every D is below this, the quantity is nearly a polynomial in D, and half the samples will do. */
#define MILD_DIFFUSION 2.0

/* Relative, of the worst value. */
#define PRECISION 1e-10

/* Whether the function rises beside an end or a kink is tried at this share of the way to the next sample. */
#define PROBE 0.05

struct search {
    const struct wave_function *function;
    struct wave *waves; /* by rising theta */
    int count;
    struct sample worst;
};

/* From pi down, without 0. */
static int lay_samples(const struct wave_function *function, const struct parts *parts, double *theta)
{
    const struct spacing spacing = function->is_cheap ? fine : coarse;
    const double diffusion = matrix_norm(&parts->diffusion_number), courant = parts->courant;
    const double least = fmax(NEGLIGIBLE, sqrt(fmin(fmax(function->level - 1, 0), 0.01)) / 2);
    /* Without advection the quantity depends on D alone, which changes slowly among short waves. */
    const double width = courant > least ? M_PI / spacing.intervals : M_PI / 2;
    int count = 0;
    for (double next = M_PI; count < MAX_SAMPLES;) {
        theta[count++] = next;
        const bool slow =
            courant * next <= least && (next == M_PI || diffusion * next * next < MILD_DIFFUSION);
        next = fmax(next - width, next / (slow ? spacing.ratio * spacing.ratio : spacing.ratio));
        if (courant * next + diffusion * next * next < least)
            break;
    }
    return count;
}

static void note(struct search *search, double theta, double value)
{
    if (isfinite(search->worst.value) || search->worst.value < 0)
        if (!(value <= search->worst.value * (1 + 1e-13)))
            search->worst = (struct sample){theta, value};
}

static void sample_all(struct search *search, const struct parts *parts)
{
    const struct wave_function *function = search->function;
    double theta[MAX_SAMPLES];
    const int count = lay_samples(function, parts, theta);
    search->waves = SCRATCH(struct wave, 2 * count + 1 + MAX_ADDED);
    /* With a real reaction, -theta gives the conjugate of what theta gives. */
    for (int i = 0; parts->of[REACTION].is_complex && parts->courant > 0 && i < count; i++)
        search->waves[search->count++].theta = -theta[i];
    search->waves[search->count++].theta = 0;
    for (int i = count - 1; i >= 0; i--)
        search->waves[search->count++].theta = theta[i];
    if (function->is_cheap)
        function->at(function, search->waves, search->count, function->level);
    for (int i = search->count - 1; i >= 0 && !isnan(search->worst.value); i--) {
        if (!function->is_cheap && search->worst.value < INFINITY)
            function->at(function, &search->waves[i], 1, fmax(function->level, search->worst.value));
        note(search, search->waves[i].theta, search->waves[i].value);
        search->waves[i].is_corner = i == 0 || i == search->count - 1;
    }
}

static double precise_value(void *context, double theta)
{
    struct search *search = context;
    struct wave wave = {.theta = theta};
    search->function->at(search->function, &wave, 1, 0);
    note(search, theta, wave.value);
    return wave.value;
}

static struct sample sample_of(const struct search *search, int i)
{
    const struct wave *wave = &search->waves[i == search->count ? i - 2 : abs(i)]; /* mirrored at the ends */
    return (struct sample){wave->theta, wave->value};
}

static void climb(struct search *search, struct sample left, struct sample top, struct sample right)
{
    const double level = search->function->level;
    maximise(
        precise_value, search, left, top, right,
        fmax(PRECISION * top.value, level > 0 ? fmax(1e-3 * fabs(level - 1), 0.3 * (top.value - level)) : 0),
        fmax(level, search->worst.value));
}

static void refine_peak(struct search *search, int i)
{
    struct sample top = sample_of(search, i);
    if (top.value < search->function->level || top.value < search->worst.value)
        top.value = precise_value(search, top.x);
    if (!search->waves[i].is_corner) {
        climb(search, sample_of(search, i - 1), top, sample_of(search, i + 1));
        return;
    }
    for (int j = i - 1; j <= i + 1; j += 2) {
        if (j < 0 || j == search->count)
            continue;
        const struct sample next = sample_of(search, j);
        struct sample probe = {top.x + PROBE * (next.x - top.x)};
        probe.value = precise_value(search, probe.x);
        if (probe.value > top.value && probe.value > next.value)
            climb(search, j < i ? next : top, probe, j < i ? top : next);
    }
}

/* How high a peak at sample i could reach; -infinity if it is no peak. */
static double reach_of(const struct search *search, int i)
{
    const double before = sample_of(search, i - 1).value, top = search->waves[i].value,
                 after = sample_of(search, i + 1).value, bend = 2 * top - before - after;
    const bool is_end = i == 0 || i == search->count - 1;
    if (!(top >= before && top >= after && bend > PRECISION * top))
        return -INFINITY;
    return top + (is_end ? 0.125 : 0.5) * bend;
}

struct sample worst_wave(const struct wave_function *function, const struct parts *parts)
{
    struct search search = {.function = function, .worst = {0, -INFINITY}};
    sample_all(&search, parts);
    if (isfinite(search.worst.value) && function->exact)
        search.count = add_kinks(function, search.waves, search.count);
    for (int i = 0; i < search.count; i++)
        note(&search, search.waves[i].theta, search.waves[i].value);
    double done_from = INFINITY;
    for (int round = 0; round < MAX_PEAKS && isfinite(search.worst.value); round++) {
        int best = -1;
        double highest = fmax(function->level, search.worst.value);
        for (int i = 0; i < search.count; i++)
            if (reach_of(&search, i) > highest && reach_of(&search, i) < done_from) {
                highest = reach_of(&search, i);
                best = i;
            }
        if (best < 0)
            break;
        refine_peak(&search, best);
        done_from = highest;
    }
    return search.worst;
}
