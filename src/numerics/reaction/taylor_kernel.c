/* Taylor series integration across vector lanes (Corliss and Chang, ACM TOMS 8, 1982). Each lane's step is a
 * continuous function of its data, and a shortcut stays within the tolerance, so an outer iteration sees no
 * jump that it could mistake for change.
 */
#include "numerics/reaction/approach.h"
#include "numerics/reaction/kernels.h"
#include "numerics/reaction/shortcut.h"

enum {
    ORDER = 16,
    SLOTS = 2, /* vectors in flight */
    MAX_TERMS = MAX_FORCING_SUBSTEPS + 1,
    MAX_INNER_STEPS = 20000,
    FIRST_SHORTCUT = 4, /* a mild reaction is done by then */
    STEPS_BETWEEN_SHORTCUTS = 8,
    WORTH_FORGETTING = 40, /* damping times */
    LONGEST_STEP = 6       /* in reaction times; the series is stable up to about 7 */
};

struct lanes {
    vec u, s, cosine, sine;
    vec rate, span;
    mask running, approaching;
    int lane, steps;
};

/* What the compiler is to know of the law. */
struct kind {
    bool cubic, timed; /* a linear law is a cubic one too, only slower */
    int terms;         /* no fewer than the batch's */
};

/* The forcing's coefficients about s, in steps of `unit`, and times `unit`. */
INLINE void shift_forcing(const struct reaction_batch *batch, struct kind kind, int lane, vec s, vec unit,
                          vec shifted[MAX_TERMS])
{
    UNROLL(9)
    for (int k = 0; k < kind.terms; k++)
        shifted[k] = k < batch->terms ? load(batch->forcing[k] + lane) : splat(0);
    vec power = unit;
    UNROLL(9)
    for (int k = 0; k < kind.terms; k++) {
        UNROLL(9)
        for (int j = kind.terms - 2; j >= k; j--)
            shifted[j] += s * shifted[j + 1];
        shifted[k] *= power;
        power *= unit;
    }
}

/* The sum over k >= 1 of series[k] x^k, as four interleaved sums that do not wait for each other. */
INLINE vec sum_series(const vec *series, vec x)
{
    const vec squared = x * x, fourth = squared * squared;
    vec sum[4];
    UNROLLED
    for (int j = 0; j < 4; j++) {
        sum[j] = series[ORDER - 3 + j];
        UNROLLED
        for (int k = ORDER - 7; k >= 1; k -= 4)
            sum[j] = sum[j] * fourth + series[k + j];
    }
    return x * ((sum[0] + x * sum[1]) + squared * (sum[2] + x * sum[3]));
}

/* The sum of a[j] b[k - j] for j from `first` to `last`. The newest terms, at both ends, come last. */
INLINE vec convolve(const vec *a, const vec *b, int k, int first, int last)
{
    vec lower = splat(0), upper = splat(0);
    const int middle = (first + last) / 2;
    UNROLL(8)
    for (int j = middle; j >= first && j <= last; j--)
        lower = j == middle ? a[j] * b[k - j] : lower + a[j] * b[k - j];
    UNROLL(8)
    for (int j = middle + 1; j <= last; j++)
        upper = j == middle + 1 ? a[j] * b[k - j] : upper + a[j] * b[k - j];
    return last > middle ? lower + upper : lower;
}

/* (a / b)^(1/16), low by up to 6%, from the bits of two positive numbers. It is continuous in both. */
INLINE vec rough_root(vec a, vec b)
{
    return 0.94 * (vec)(((bits)a >> 4) - ((bits)b >> 4) + (bits)splat(1));
}

/* With x = u - u(s), in steps of `unit`, the equation is x' = f_0 + f_1 x + f_2 x^2 + f_3 x^3, and the terms
 * in cos t. */
struct series {
    vec speed, unit, rate, turn, f1, f2, f3;
    vec x[ORDER + 1], square[ORDER], cosine[ORDER + 1], sine[ORDER + 1], timed[ORDER], forcing[MAX_TERMS];
};

INLINE void start_series(const struct reaction_batch *batch, struct kind kind, const struct lanes *at,
                         struct series *t)
{
    const struct reaction *law = batch->law;
    const vec u = at->u, slope = at->rate * (law->c[1] + u * (2 * law->c[2] + 3 * law->c[3] * u));
    t->speed = kind.timed
                   ? 0.25 + vabs(slope + 2 * law->e2 * at->rate * at->cosine * u) + LONGEST_STEP * at->span
                   : 0.25 + vabs(slope);
    t->unit = 1 / t->speed;
    t->rate = t->unit * at->rate;
    t->turn = t->unit * at->span;
    t->f1 = t->unit * slope;
    t->f2 = t->rate * (law->c[2] + 3 * law->c[3] * u);
    t->f3 = t->rate * law->c[3];
    shift_forcing(batch, kind, at->lane, at->s, t->unit, t->forcing);
    t->forcing[0] += t->rate * (law->c[0] + u * (law->c[1] + u * (law->c[2] + u * law->c[3])));
    t->cosine[0] = at->cosine;
    t->sine[0] = at->sine;
}

/* Finds x[k + 1]. */
INLINE void extend_series(const struct reaction *law, struct kind kind, vec u, int k, struct series *t)
{
    vec *x = t->x, rest = k < kind.terms ? t->forcing[k] : splat(-0.0);
    t->square[k] = splat(0);
    if (kind.cubic && k >= 2) {
        const vec half = k >= 3 ? convolve(x, x, k, 1, (k - 1) / 2) : splat(0);
        t->square[k] = k % 2 ? half + half : half + half + x[k / 2] * x[k / 2];
        rest += t->f2 * t->square[k];
        if (k >= 3)
            rest += t->f3 * convolve(t->square, x, k, 2, k - 1);
    }
    if (kind.timed) {
        t->timed[k] = k == 0 ? law->e0 + law->e2 * u * u : law->e2 * (2 * u * x[k] + t->square[k]);
        rest += t->rate * convolve(t->timed, t->cosine, k, 0, kind.cubic ? k : 0);
        t->cosine[k + 1] = t->sine[k] * (t->turn * (-1.0 / (k + 1)));
        t->sine[k + 1] = t->cosine[k] * (t->turn * (1.0 / (k + 1)));
    }
    x[k + 1] = k == 0 ? rest : (rest + t->f1 * x[k]) * (1.0 / (k + 1));
}

INLINE void take_step(struct kind kind, const struct series *t, struct lanes *at)
{
    const vec u = at->u, tail = vabs(t->x[ORDER - 1]) / ORDER + vabs(t->x[ORDER]) + 1e-300;
    const vec allowed = vmin(rough_root(TAYLOR_TOLERANCE * (1 + vabs(u)), tail), splat(LONGEST_STEP));
    const vec left = (1 - at->s) * t->speed, step = vmin(left, allowed);
    at->u = pick(at->running, u + sum_series(t->x, step), u);
    if (kind.timed) {
        at->cosine += sum_series(t->cosine, step);
        at->sine += sum_series(t->sine, step);
    }
    at->s = pick(at->running, pick(left <= allowed, splat(1), at->s + step * t->unit), at->s);
    at->running &= (left > allowed) & (vabs(at->u) < INFINITY);
}

/* One step of each slot. Each term waits for the one before, so the slots go through them together. */
INLINE void advance(const struct reaction_batch *batch, struct kind kind, struct lanes slots[SLOTS])
{
    struct series series[SLOTS];
    UNROLLED
    for (int v = 0; v < SLOTS; v++)
        start_series(batch, kind, &slots[v], &series[v]);
    UNROLL(16)
    for (int k = 0; k < ORDER; k++) {
        UNROLLED
        for (int v = 0; v < SLOTS; v++)
            extend_series(batch->law, kind, slots[v].u, k, &series[v]);
    }
    UNROLLED
    for (int v = 0; v < SLOTS; v++)
        take_step(kind, &series[v], &slots[v]);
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

/* A shortcut is expensive to look for, and saves nothing unless many damping times are left. */
INLINE mask may_forget(const struct reaction_batch *batch, const struct lanes *at)
{
    const struct reaction *law = batch->law;
    const vec slope =
        at->rate * (law->c[1] + at->u * (2 * (law->c[2] + law->e2 * at->cosine) + 3 * law->c[3] * at->u));
    return -slope * (1 - at->s) > WORTH_FORGETTING;
}

static void take_shortcuts(const struct reaction_batch *batch, int lane, struct lanes *at)
{
    const mask wanted = at->running & may_forget(batch, at);
    for (int i = 0; i < WIDTH; i++) {
        double u = at->u[i];
        const double s = wanted[i] ? reaction_shortcut(batch, lane + i, at->s[i], &u) : 0;
        if (s <= at->s[i])
            continue;
        const double turn = at->span[i] * s, cosine = batch->cosine[lane + i], sine = batch->sine[lane + i];
        at->s[i] = s;
        at->u[i] = u;
        if (!reaction_is_timed(batch->law))
            continue;
        at->cosine[i] = cosine * cos(turn) - sine * sin(turn);
        at->sine[i] = sine * cos(turn) + cosine * sin(turn);
    }
}

static void finish(struct reaction_batch *batch, int lane, const struct lanes *at)
{
    for (int i = 0; i < WIDTH; i++) {
        /* A linear reaction is not finite only by overflow, which the caller judges. */
        const bool lost = !isfinite(at->u[i]) && !reaction_is_linear(batch->law);
        if (at->running[i] || (at->approaching[i] && any(at->running)) ||
            (lost && batch->result[lane + i] != ESCAPED))
            batch->result[lane + i] = TOO_STIFF;
        else
            batch->u[lane + i] = at->u[i];
    }
}

static struct lanes start(struct reaction_batch *batch, int lane)
{
    for (int i = 0; i < WIDTH; i++)
        batch->result[lane + i] = INTEGRATED;
    return (struct lanes){.u = load(batch->u + lane),
                          .s = splat(0),
                          .cosine = load(batch->cosine + lane),
                          .sine = load(batch->sine + lane),
                          .rate = load(batch->rate + lane),
                          .span = load(batch->span + lane),
                          .running = ~(mask){0},
                          .approaching = (mask){0},
                          .lane = lane,
                          .steps = 0};
}

/* The coefficients of an autonomous equation in u less its present value. */
INLINE void expand(const struct reaction_batch *batch, const struct lanes *at, vec f[4])
{
    const double *c = batch->law->c;
    const vec u = at->u;
    f[0] = load(batch->forcing[0] + at->lane) + at->rate * (c[0] + u * (c[1] + u * (c[2] + u * c[3])));
    f[1] = at->rate * (c[1] + u * (2 * c[2] + 3 * c[3] * u));
    f[2] = at->rate * (c[2] + 3 * c[3] * u);
    f[3] = at->rate * c[3];
}

/* Sets aside the lanes that are near a stable root; once no other is running, takes them to the end. */
INLINE void approach_roots(const struct reaction_batch *batch, struct lanes *at)
{
    vec f[4];
    expand(batch, at, f);
    at->approaching |= at->running & can_approach(f, 1 - at->s);
    at->running &= ~at->approaching;
    if (!any(at->running) && any(at->approaching))
        at->u = pick(at->approaching, at->u + approach(f, 1 - at->s), at->u);
}

INLINE void relax_at_once(const struct reaction_batch *batch, struct lanes *at)
{
    vec f[4];
    expand(batch, at, f);
    const mask done = at->running & can_relax(f[1]);
    at->u = pick(done,
                 at->u + relax(f[0], batch->terms > 1 ? load(batch->forcing[1] + at->lane) : splat(0), f[1]),
                 at->u);
    at->running &= ~done;
}

/* Does whatever is quicker than a step. False if no step is left to take. */
INLINE bool needs_step(struct reaction_batch *batch, struct kind kind, struct lanes *at)
{
    const bool autonomous = kind.terms == 1;
    if (autonomous)
        approach_roots(batch, at);
    if (!kind.cubic && !kind.timed && kind.terms == 2 && at->steps == 0)
        relax_at_once(batch, at);
    if (at->steps == MAX_INNER_STEPS || !any(at->running))
        return false;
    if (kind.cubic && any(at->running & (vabs(at->u) > 8) & (at->rate * batch->law->c[3] > 0)))
        stop_escapes(batch, at->lane, at);
    if (at->steps++ % STEPS_BETWEEN_SHORTCUTS == FIRST_SHORTCUT && !autonomous &&
        any(at->running & may_forget(batch, at)))
        take_shortcuts(batch, at->lane, at);
    return true;
}

INLINE void integrate_as(struct reaction_batch *batch, struct kind kind)
{
    struct lanes slots[SLOTS];
    int next = 0, busy = 0;
    for (; busy < SLOTS && next < batch->count; next += WIDTH)
        slots[busy++] = start(batch, next);
    while (busy > 0) {
        for (int v = 0; v < busy;) {
            if (needs_step(batch, kind, &slots[v])) {
                v++;
                continue;
            }
            finish(batch, slots[v].lane, &slots[v]);
            slots[v] = next < batch->count ? start(batch, next) : slots[--busy];
            next += WIDTH;
        }
        for (int idle = busy; idle < SLOTS; idle++)
            slots[idle] = slots[0];
        if (busy > 0)
            advance(batch, kind, slots);
    }
}

void KERNEL(taylor_integrate)(struct reaction_batch *batch)
{
    const bool cubic = !reaction_is_linear(batch->law);
    if (reaction_is_timed(batch->law))
        integrate_as(batch, (struct kind){.cubic = true, .timed = true, .terms = MAX_TERMS});
    else if (batch->terms == 1 && cubic)
        integrate_as(batch, (struct kind){.cubic = true, .timed = false, .terms = 1});
    else if (batch->terms > 2 || cubic)
        integrate_as(batch, (struct kind){.cubic = true, .timed = false, .terms = MAX_TERMS});
    else
        integrate_as(batch, (struct kind){.cubic = false, .timed = false, .terms = 2});
}
