/* Five stages give order 9, and the method is L-stable (Hairer and Wanner, "Solving Ordinary Differential
 * Equations II", section IV.5). Each step is set against two of half its length. */
#include "engine/problem/radau.h"

#include <pthread.h>

#include "base/solve.h"
#include "numerics/scheme/rule.h"

enum {
    STAGES = 5,
    MAX_NEWTON_STEPS = 12,
    MAX_RADAU_STEPS = 100000
};

/* Between a step and its two halves, which are at least 30 times better, and 500 times unless it is stiff. */
#define STEP_TOLERANCE (RADAU_TOLERANCE / 2)

/* A long L-stable step can jump a transient and land on the wrong root. So the first step is within the
 * reaction's own time, later ones grow by at most this factor, and none passes the time in which an unstable
 * solution grows e-fold. */
#define MAX_STEP_GROWTH 8.0

static struct rule rule;

static void make_rule(void)
{
    rule_from_family(&rule, RADAU, STAGES);
}

/* du/ds, in the substep's own time s from 0 to 1. */
struct site_ode {
    const struct sites *sites;
    const struct substep *substep;
    int site;
    double rate;
};

static double cosine_at(const struct site_ode *ode, double s)
{
    struct phase phase = {0};
    phase_update(&phase, ode->sites, ode->substep->tau + s * ode->substep->h, ode->site);
    return phase.cosine;
}

static double forcing_term(const struct site_ode *ode, int k)
{
    return ode->substep->forcing[(size_t)k * ode->sites->size + ode->site];
}

static double forcing_at(const struct site_ode *ode, double s)
{
    double forcing = 0;
    for (int k = ode->substep->terms - 1; k >= 0; k--)
        forcing = forcing * s + forcing_term(ode, k);
    return forcing;
}

/* u at s + h, by Newton's method on the stages. NaN if that does not converge. */
static double collocate(const struct site_ode *ode, double s, double h, double u)
{
    const struct reaction *law = ode->sites->law;
    double cosine[STAGES], forcing[STAGES], change[STAGES] = {0};
    for (int j = 0; j < STAGES; j++) {
        cosine[j] = cosine_at(ode, s + h * rule.tau[j + 1]);
        forcing[j] = forcing_at(ode, s + h * rule.tau[j + 1]);
    }
    for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
        enum {
            WIDTH = STAGES + 1
        };
        double rows[STAGES * WIDTH], moved = 0;
        for (int i = 0; i < STAGES; i++)
            rows[i * WIDTH + STAGES] = -change[i];
        for (int j = 0; j < STAGES; j++) {
            const double value = forcing[j] + ode->rate * reaction_value(law, cosine[j], u + change[j]),
                         slope = ode->rate * reaction_slope(law, cosine[j], u + change[j]);
            for (int i = 0; i < STAGES; i++) {
                rows[i * WIDTH + j] = (i == j) - h * rule.q[i + 1][j + 1] * slope;
                rows[i * WIDTH + STAGES] += h * rule.q[i + 1][j + 1] * value;
            }
        }
        if (!solve_real(rows, STAGES, WIDTH))
            break;
        for (int i = 0; i < STAGES; i++) {
            change[i] += rows[i * WIDTH + STAGES];
            moved += fabs(rows[i * WIDTH + STAGES]);
        }
        /* Convergence is quadratic, so what a correction this small leaves is rounding. */
        if (reaction_is_linear(law) || moved <= 1e-9 * (fabs(u) + 0.1))
            return u + change[STAGES - 1];
    }
    return NAN;
}

/* Whether the solution is beyond saving at time s. */
static enum fault runaway(const struct site_ode *ode, double s, double u)
{
    double forcing = 0;
    for (int k = 0; k < ode->substep->terms; k++)
        forcing += fabs(forcing_term(ode, k));
    if (reaction_escapes(ode->sites->law, ode->rate, forcing, u, 1 - s))
        return FAULT_BLOW_UP;
    return fabs(u) < 1e280 && forcing < 1e280 ? FAULT_NONE : FAULT_OVERFLOW;
}

enum fault radau_integrate(const struct sites *sites, const struct substep *substep, int site, double *u)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_rule);
    const struct site_ode ode = {
        .sites = sites, .substep = substep, .site = site, .rate = substep->h * sites->rate[site]};
    const bool autonomous = substep->terms == 1 && !reaction_is_timed(sites->law);
    if (autonomous && forcing_at(&ode, 0) + ode.rate * reaction_value(sites->law, 0, *u) == 0)
        return FAULT_NONE; /* at rest, even if that is unstable */
    double s = 0, value = *u,
           h = 1 / (1 + fabs(ode.rate * reaction_slope(sites->law, cosine_at(&ode, 0), value)));
    for (int steps = 0; steps < MAX_RADAU_STEPS; steps++) {
        const enum fault lost = runaway(&ode, s, value);
        if (lost)
            return lost;
        const double slope = ode.rate * reaction_slope(sites->law, cosine_at(&ode, s), value);
        h = slope * h > 1 ? 1 / slope : h;
        const bool last = h >= 1 - s;
        h = last ? 1 - s : h;
        const double halves = collocate(&ode, s + h / 2, h / 2, collocate(&ode, s, h / 2, value));
        const double error =
            fabs(halves - collocate(&ode, s, h, value)) / (STEP_TOLERANCE * (fabs(halves) + 0.1));
        if (error <= 1 && last) {
            *u = halves;
            return FAULT_NONE;
        }
        if (error <= 1) {
            value = halves;
            s += h;
        }
        h *= isnan(error) ? 0.25 : fmax(0.1, fmin(MAX_STEP_GROWTH, 0.8 * pow(error, -1.0 / 8)));
    }
    return FAULT_NO_SOLUTION;
}
