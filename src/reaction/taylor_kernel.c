/* Taylor series integration across vector lanes (Corliss and Chang, ACM TOMS 8, 1982). Each lane's step is a
 * continuous function of its data, and a shortcut stays within the tolerance, so an outer iteration sees no
 * jump that it could mistake for change.
 */
#include "reaction/kernels.h"
#include "reaction/shortcut.h"

enum {
    ORDER = 16,
    MOST_STEPS = 20000,
    FIRST_SHORTCUT = 4, /* a mild reaction is done by then */
    STEPS_BETWEEN_SHORTCUTS = 32,
    LONGEST_STEP = 4 /* in reaction times; the series is stable up to about 7 */
};

struct lanes {
    vec u, s, cosine, sine;
    vec rate, span;
    mask running;
};

INLINE vec vmin(vec a, vec b)
{
    return pick(a < b, a, b);
}

/* The forcing's coefficients about s, in steps of `unit`. */
INLINE void shift_forcing(const struct reaction_batch *batch, int lane, vec s, vec unit,
                          vec shifted[MAX_NODES])
{
    for (int k = 0; k < MAX_NODES; k++)
        shifted[k] = k < batch->terms ? load(batch->forcing[k] + lane) : splat(0);
    vec power = splat(1);
    for (int k = 0; k < batch->terms; k++) {
        for (int j = batch->terms - 2; j >= k; j--)
            shifted[j] += s * shifted[j + 1];
        shifted[k] *= power;
        power *= unit;
    }
}

INLINE vec sum_series(const vec *series, vec x)
{
    const vec squared = x * x;
    vec even = series[ORDER], odd = splat(0);
    for (int k = ORDER - 2; k >= 0; k -= 2) {
        even = even * squared + series[k];
        odd = odd * squared + series[k + 1];
    }
    return even + odd * x;
}

/* Term k of u^2 times `factor`. The newest terms come last, so that the rest need not wait for them. */
INLINE vec cubic_term(int k, const vec *u, const vec *factor, vec *square)
{
    vec half = splat(0), sum = splat(0), other = splat(0);
#pragma GCC unroll 8
    for (int j = (k + 1) / 2 - 1; j >= 0; j--)
        half += u[j] * u[k - j];
    square[k] = k % 2 ? 2 * half : 2 * half + u[k / 2] * u[k / 2];
#pragma GCC unroll 8
    for (int j = (k + 1) / 2 - 1; j >= 0; j--) {
        sum += square[j] * factor[k - j];
        other += square[k - j] * factor[j];
    }
    return (k % 2 ? sum : sum + square[k / 2] * factor[k / 2]) + other;
}

INLINE void advance(const struct reaction_batch *batch, int lane, bool timed, struct lanes *at)
{
    const struct reaction *law = batch->law;
    const vec slope =
        at->rate * (law->c[1] + at->u * (2 * (law->c[2] + law->e2 * at->cosine) + 3 * law->c[3] * at->u));
    const vec unit = 1 / (0.25 + vabs(slope) + (timed ? LONGEST_STEP * at->span : splat(0)));
    vec u[ORDER + 1], square[ORDER], factor[ORDER], cosine[ORDER + 1], sine[ORDER + 1], forcing[MAX_NODES];
    shift_forcing(batch, lane, at->s, unit, forcing);
    u[0] = at->u;
    cosine[0] = at->cosine;
    sine[0] = at->sine;
#pragma GCC unroll 16
    for (int k = 0; k < ORDER; k++) {
        factor[k] = law->c[3] * u[k] + (k ? 0 : law->c[2]);
        vec value = law->c[1] * u[k] + (k ? 0 : law->c[0]);
        if (timed) {
            factor[k] += law->e2 * cosine[k];
            value += law->e0 * cosine[k];
            cosine[k + 1] = sine[k] * (at->span * unit * (-1.0 / (k + 1)));
            sine[k + 1] = cosine[k] * (at->span * unit * (1.0 / (k + 1)));
        }
        if (!reaction_is_linear(law))
            value += cubic_term(k, u, factor, square);
        u[k + 1] = (at->rate * value + (k < MAX_NODES ? forcing[k] : splat(0))) * (unit * (1.0 / (k + 1)));
    }
    const vec room = TAYLOR_TOLERANCE * (1 + vabs(at->u)) / (vabs(u[ORDER - 1]) + vabs(u[ORDER]) + 1e-300);
    const vec allowed = vmin(vsqrt(vsqrt(vsqrt(vsqrt(room)))), splat(LONGEST_STEP)),
              left = (1 - at->s) / unit;
    const vec step = vmin(left, allowed);
    at->u = pick(at->running, sum_series(u, step), at->u);
    if (timed) {
        at->cosine = sum_series(cosine, step);
        at->sine = sum_series(sine, step);
    }
    at->s = pick(left <= allowed, splat(1), at->s + step * unit);
    at->running &= left > allowed;
}

static void stop_escapes(struct reaction_batch *batch, int lane, struct lanes *at)
{
    for (int i = 0; i < WIDTH; i++) {
        double forcing = 0;
        for (int k = 0; k < batch->terms; k++)
            forcing += fabs(batch->forcing[k][lane + i]);
        if (at->running[i] && reaction_escapes(batch->law, at->rate[i], forcing, at->u[i], 1 - at->s[i])) {
            batch->result[lane + i] = ESCAPED;
            at->running[i] = 0;
        }
    }
}

static void take_shortcuts(const struct reaction_batch *batch, int lane, struct lanes *at)
{
    for (int i = 0; i < WIDTH; i++) {
        const double s = at->running[i] ? reaction_shortcut(batch, lane + i, at->s[i], at->u[i]) : 0;
        if (s <= at->s[i])
            continue;
        const double turn = at->span[i] * s, cosine = batch->cosine[lane + i], sine = batch->sine[lane + i];
        at->s[i] = s;
        at->cosine[i] = cosine * cos(turn) - sine * sin(turn);
        at->sine[i] = sine * cos(turn) + cosine * sin(turn);
    }
}

static void finish(struct reaction_batch *batch, int lane, const struct lanes *at)
{
    for (int i = 0; i < WIDTH; i++) {
        /* A linear reaction is not finite only by overflow, which the caller judges. */
        const bool lost = !isfinite(at->u[i]) && !reaction_is_linear(batch->law);
        if (at->running[i] || (lost && batch->result[lane + i] != ESCAPED))
            batch->result[lane + i] = TOO_STIFF;
        else
            batch->u[lane + i] = at->u[i];
    }
}

void KERNEL(taylor_integrate)(struct reaction_batch *batch)
{
    const bool timed = reaction_is_timed(batch->law);
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        struct lanes at = {load(batch->u + lane),
                           splat(0),
                           load(batch->cosine + lane),
                           load(batch->sine + lane),
                           load(batch->rate + lane),
                           load(batch->span + lane),
                           ~(mask){0}};
        for (int i = 0; i < WIDTH; i++)
            batch->result[lane + i] = INTEGRATED;
        for (int steps = 0; steps < MOST_STEPS && any(at.running); steps++) {
            if (any(at.running & (vabs(at.u) > 8) & (at.rate * batch->law->c[3] > 0)))
                stop_escapes(batch, lane, &at);
            if (steps % STEPS_BETWEEN_SHORTCUTS == FIRST_SHORTCUT)
                take_shortcuts(batch, lane, &at);
            if (timed)
                advance(batch, lane, true, &at);
            else
                advance(batch, lane, false, &at);
        }
        finish(batch, lane, &at);
    }
}
