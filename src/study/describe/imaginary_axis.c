#include "study/describe/imaginary_axis.h"

enum {
    SAMPLES = 256,       /* on a circle */
    TERMS = SAMPLES / 2, /* the rest of the spectrum shows the noise */
    RADII = 6,           /* 1/2, 1, 2, ... */
    SCAN = 4000,         /* points up to the bound */
    BISECTIONS = 50
};

/* A coefficient counts if it is this far above the noise. */
#define CLEARANCE 300

/* From this size on, |R|^2 - 1 is evaluated as it stands. */
#define PLAINLY_SEEN 1e-9

struct axis_of_rate {
    struct method method;
    enum part part;
    double series[TERMS]; /* of |R(ix)|^2 - 1, in powers of x; 0 where only rounding shows */
};

double growth_from_rounded_table(const struct method *method)
{
    const double slack = method->scheme->tableau.slack;
    return slack <= 1e-5 ? 10 * slack : 0;
}

static double complex factor_at(const struct axis_of_rate *axis, double complex z)
{
    struct point point = {{[PARAM_DT] = 1}};
    point.of[rate_of(axis->part)] = creal(z);
    point.of[rate_of(axis->part) + 1] = cimag(z);
    return step_factor(&axis->method, &point, 1);
}

/* |R(ix)|^2 - 1 is R(ix) R(-ix) - 1, which is analytic in x. The trapezoidal rule on Cauchy's integral around
 * a circle gives its coefficients, each times radius^k (Lyness and Moler, SIAM J. Numer. Anal. 4, 1967).
 * Returns their noise, which a pole within the circle makes large. */
static double coefficients_on(const struct axis_of_rate *axis, double radius, double scaled[TERMS])
{
    double complex values[SAMPLES], turns[SAMPLES];
    double noise = 0;
    for (int j = 0; j < SAMPLES; j++) {
        turns[j] = cexp(2 * M_PI * I * j / SAMPLES);
        const double complex up = factor_at(axis, I * radius * turns[j]),
                             down = factor_at(axis, -I * radius * turns[j]);
        values[j] = up * down - 1;
        if (!isfinite(cabs(values[j])))
            return INFINITY;
        noise = fmax(noise, DBL_EPSILON * fmax(1, cabs(up)) * fmax(1, cabs(down)));
    }
    for (int k = 0; k < SAMPLES; k++) {
        double complex sum = 0;
        for (int j = 0; j < SAMPLES; j++)
            sum += values[j] * conj(turns[j * k % SAMPLES]) / SAMPLES;
        if (k < TERMS)
            scaled[k] = creal(sum);
        else
            noise = fmax(noise, cabs(sum));
    }
    return noise;
}

/* Each coefficient comes from the circle that shows it most clearly. Those up to the method's order are 0,
 * though a table that was typed with few digits leaves a trace of them. */
static void find_series(struct axis_of_rate *axis)
{
    double clearest[TERMS] = {0};
    for (int n = 0; n < RADII; n++) {
        double scaled[TERMS] = {0};
        const double radius = ldexp(0.5, n), noise = coefficients_on(axis, radius, scaled);
        for (int k = (int)fmax(method_order(&axis->method), 0) + 1; k < TERMS; k++)
            if (k % 2 == 0 && fabs(scaled[k]) / noise > fmax(CLEARANCE, clearest[k])) {
                clearest[k] = fabs(scaled[k]) / noise;
                axis->series[k] = scaled[k] / pow(radius, k);
            }
    }
}

static double excess_at(const struct axis_of_rate *axis, double x, bool by_series)
{
    if (!by_series)
        return pow(cabs(factor_at(axis, I * x)), 2) - 1;
    double sum = 0;
    for (int k = TERMS - 1; k >= 0; k--)
        sum = sum * x + axis->series[k];
    return sum;
}

static double first_root(const struct axis_of_rate *axis, double bound)
{
    double holds = 0, fails = bound;
    bool by_series = true;
    for (int k = 1; k < SCAN && fails == bound; k++) {
        const double x = bound * k / SCAN;
        by_series &=
            fabs(excess_at(axis, x, false)) < PLAINLY_SEEN + growth_from_rounded_table(&axis->method);
        *(excess_at(axis, x, by_series) > 0 ? &fails : &holds) = x;
    }
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (holds + fails) / 2;
        *(excess_at(axis, middle, by_series) > 0 ? &fails : &holds) = middle;
    }
    return holds;
}

double imaginary_interval(const struct method *method, enum part part, double bound)
{
    struct axis_of_rate axis = {.method = *method, .part = part};
    /* Without a reaction, the guess previous is the guess spread. With one, a step has no factor to expand.
     */
    stabmap_scheme spread = *method->scheme;
    spread.guess = GUESS_SPREAD;
    axis.method.scheme = &spread;
    if (is_multistep(method) && part == REACTION)
        return bound;
    find_series(&axis);
    int first = 0;
    while (first < TERMS && fabs(axis.series[first]) <= growth_from_rounded_table(method))
        axis.series[first++] = 0;
    if (first < TERMS && axis.series[first] > 0)
        return 0;
    if (isinf(bound))
        return bound;
    return first < TERMS ? first_root(&axis, bound) : NAN;
}
