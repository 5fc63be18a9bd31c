#include "numerics/system/wavenumber.h"

#include "base/maximise.h"
#include "numerics/system/kinks.h"

enum {
    ROOM_FOR_KINKS = 256,
    BESIDE_THE_SHORTEST = 2 /* samples, each 4 times nearer to it */
};

/* The samples are evenly spaced among short waves, and fall by a ratio among long ones. */
#define SPACING (M_PI / 12)
#define RATIO 1.25

/* Waves whose A and D are both below this behave like the constant one. A method errs by about their square,
 * so a margin of up to WIDE_MARGIN allows a larger bound. */
#define NEGLIGIBLE 1e-3
#define WIDE_MARGIN 0.01

/* Relative, of the worst value. */
#define PRECISION 1e-10

int lay_waves(const struct wave_function *function, const struct parts *parts, double margin,
              struct wave waves[MAX_WAVES])
{
    const double diffusion = matrix_norm(&parts->diffusion_number),
                 least = fmax(NEGLIGIBLE, sqrt(fmin(margin, WIDE_MARGIN)) / 2);
    /* With a real reaction, -theta gives the conjugate of what theta gives. */
    const bool both_signs = parts->of[REACTION].is_complex && parts->courant > 0;
    double theta[(MAX_WAVES - ROOM_FOR_KINKS) / 2] = {M_PI}, needed_from[COUNT(theta)] = {0};
    int positive = 1, count = 0;
    /* With advection, the step's matrix is real only at the ends of the waves. Two eigenvalues can meet
     * there, and leave a cusp that hides a peak beside it. */
    for (int k = BESIDE_THE_SHORTEST; parts->courant > 0 && k > 0; k--)
        theta[positive++] = M_PI - ldexp(SPACING, -2 * k);
    for (double last = M_PI; positive < COUNT(theta); positive++) {
        const double next = theta[positive] = last = fmax(last - SPACING, last / RATIO);
        needed_from[positive] = least / (parts->courant * next + diffusion * next * next);
        if (!(needed_from[positive] <= 1))
            break;
    }
    for (int i = 0; both_signs && i < positive; i++)
        waves[count++] = (struct wave){.theta = -theta[i], .needed_from = needed_from[i]};
    waves[count++] = (struct wave){.theta = 0};
    for (int i = positive - 1; i >= 0; i--)
        waves[count++] = (struct wave){.theta = theta[i], .needed_from = needed_from[i]};
    if (!function->exact)
        return count;
    const struct matrix *reaction = &parts->of[REACTION];
    const double neutral = reaction->is_diagonal && parts->diffusion_number.is_diagonal
                               ? 0
                               : 16 * DBL_EPSILON * matrix_norm(reaction);
    return add_kinks(function, neutral, waves, count, MAX_WAVES);
}

struct search {
    const struct wave_function *function;
    struct sample worst;
    int mode;       /* whose peak is being climbed */
    double *values; /* room for those of one wave */
};

static bool is_open(const struct search *search)
{
    return search->worst.value < search->function->enough;
}

static void note(struct search *search, double theta, double value)
{
    if (is_open(search) && !(value <= search->worst.value * (1 + 1e-13)))
        search->worst = (struct sample){theta, value};
}

/* A mode that rises past the others is the quantity from there on. */
static double height_of_mode(void *context, double theta)
{
    struct search *search = context;
    const double before = search->worst.value;
    struct wave wave = {.theta = theta};
    search->function->at(search->function, &wave, 1, search->values);
    note(search, theta, search->values[0]);
    if (search->values[0] > before * (1 + PRECISION))
        search->mode = 0;
    return is_open(search) ? search->values[search->mode] : INFINITY;
}

/* Climbs the peak that may lie between two samples, of which the first is the higher. */
static void climb_beside(struct search *search, struct sample end, struct sample next)
{
    enum {
        PROBES = 3 /* each 4 times nearer to the end */
    };
    for (int k = 0; k < PROBES; k++) {
        struct sample probe = {end.x + (next.x - end.x) / 4};
        probe.value = height_of_mode(search, probe.x);
        if (probe.value > end.value * (1 + PRECISION)) {
            maximise(height_of_mode, search, next.x < end.x ? next : end, probe, next.x < end.x ? end : next,
                     PRECISION * end.value, search->worst.value);
            return;
        }
        if (end.value + rise_beside_end(end, probe, next) <= search->worst.value * (1 + PRECISION))
            return;
        next = probe;
    }
}

/* Climbs wherever that mode may pass the worst value so far. */
static void follow_mode(struct search *search, const struct wave *waves, const double *values, int count,
                        int mode)
{
    const size_t stride = (size_t)search->function->modes;
    for (int i = 0; i < count && is_open(search); i++) {
        const struct sample top = {waves[i].theta, values[i * stride + mode]};
        if (mode > 0 && top.value == values[i * stride + mode - 1]) /* which has just been followed */
            continue;
        const struct neighbours near = neighbours_of(waves, count, i, INFINITY);
        const struct rise rise = rise_at_wave(waves, values + mode, stride, &near);
        if (!(rise.height > PRECISION * top.value && top.value + rise.height > search->worst.value))
            continue;
        const struct sample left = {waves[rise.first].theta, values[rise.first * stride + mode]},
                            right = {waves[rise.last].theta, values[rise.last * stride + mode]};
        search->mode = mode;
        if (!is_corner(waves, &near)) {
            maximise(height_of_mode, search, left, top, right, PRECISION * top.value, search->worst.value);
            continue;
        }
        if (rise.first < i)
            climb_beside(search, top, left);
        if (rise.last > i)
            climb_beside(search, top, right);
    }
}

struct sample worst_wave(const struct wave_function *function, const struct parts *parts)
{
    struct wave *waves = SCRATCH(struct wave, MAX_WAVES);
    const int count = lay_waves(function, parts, 0, waves), modes = function->modes;
    double *values = SCRATCH(double, (size_t)count *modes);
    struct search search = {.function = function, .worst = {0, -INFINITY}, .values = SCRATCH(double, modes)};
    /* If some value may be enough, the waves go one at a time, from the shortest. */
    const int at_once = isinf(function->enough) ? count : 1;
    for (int i = count - 1; i >= 0 && is_open(&search); i--) {
        if ((count - 1 - i) % at_once == 0)
            function->at(function, waves + i + 1 - at_once, at_once,
                         values + (size_t)(i + 1 - at_once) * modes);
        note(&search, waves[i].theta, values[(size_t)i * modes]);
    }
    for (int mode = 0; mode < modes; mode++)
        follow_mode(&search, waves, values, count, mode);
    return search.worst;
}
