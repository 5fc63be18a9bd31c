#include "problem/reactor.h"

#include <float.h>
#include <glib.h>

#include "problem/cvode.h"

void reactor_init(struct reactor *reactor, const struct reaction *law, const struct kernels *batched,
                  int size)
{
    *reactor = (struct reactor){.law = law,
                                .batched = batched,
                                .size = size,
                                .rate = g_new0(double, size),
                                .dt = g_new0(double, size),
                                .failure = g_new0(stabmap_verdict, size)};
}

void reactor_clear(struct reactor *reactor)
{
    cvode_free(reactor->cvode);
    g_free(reactor->rate);
    g_free(reactor->dt);
    g_free(reactor->failure);
}

void reactor_apply(const struct reactor *reactor, double tau, const double *y, double *out)
{
    struct phase phase = {0};
    for (int i = 0; i < reactor->size; i++) {
        phase_update(&phase, reactor, tau, i);
        out[i] = reactor->rate[i] * reaction_value(reactor->law, phase.cosine, y[i]);
    }
}

void reactor_solve(struct reactor *reactor, double tau, double h, const double *rhs, double *y)
{
    struct phase phase = {0};
    for (int i = 0; i < reactor->size; i++) {
        if (reactor->failure[i])
            continue;
        phase_update(&phase, reactor, tau, i);
        if (!reaction_solve(reactor->law, phase.cosine, h * reactor->rate[i], rhs[i], &y[i]))
            reactor->failure[i] = STABMAP_SOLVE_FAILED;
    }
}

/* Runs CVODE on sites first..first + count - 1 as one system. */
static void integrate_by_cvode(struct reactor *reactor, const struct substep *substep, int first, int count,
                               double *u)
{
    if (!reactor->cvode)
        reactor->cvode = cvode_new(count);
    const stabmap_verdict outcome = cvode_integrate(reactor->cvode, reactor, substep, first, u + first);
    for (int i = first; outcome && i < first + count; i++)
        reactor->failure[i] = outcome;
}

/* Packs the sites that are still at work, from *next on, into one batch and integrates them. */
static void integrate_batch(struct reactor *reactor, const struct substep *substep, int *next, double *u)
{
    struct reaction_batch batch;
    struct phase phase = {0};
    int site[BATCH], count = 0;
    for (; *next < reactor->size && count < BATCH; ++*next)
        if (!reactor->failure[*next])
            site[count++] = *next;
    batch.law = reactor->law;
    batch.terms = substep->terms;
    batch.count = count;
    for (int lane = 0; lane < BATCH; lane++) {
        const bool used = lane < count;
        if (used)
            phase_update(&phase, reactor, substep->tau, site[lane]);
        batch.cosine[lane] = phase.cosine;
        batch.sine[lane] = phase.sine;
        batch.rate[lane] = used ? substep->h * reactor->rate[site[lane]] : 0;
        batch.span[lane] = used ? substep->h * reactor->dt[site[lane]] : 0;
        batch.u[lane] = used ? u[site[lane]] : 0;
        for (int k = 0; k < batch.terms; k++)
            batch.forcing[k][lane] = used ? substep->forcing[(size_t)k * reactor->size + site[lane]] : 0;
    }
    reactor->batched->integrate(&batch);
    for (int lane = 0; lane < count; lane++)
        if (batch.result[lane] == TOO_STIFF)
            integrate_by_cvode(reactor, substep, site[lane], 1, u);
        else if (batch.result[lane] == ESCAPED)
            reactor->failure[site[lane]] = STABMAP_BLOW_UP;
        else
            u[site[lane]] = batch.u[lane];
}

void reactor_integrate(struct reactor *reactor, double tau, double h, const double *forcing, int terms,
                       double *u)
{
    const struct substep substep = {tau, h, forcing, terms};
    if (reactor->batched)
        for (int next = 0; next < reactor->size;)
            integrate_batch(reactor, &substep, &next, u);
    else if (!reactor->failure[0])
        integrate_by_cvode(reactor, &substep, 0, reactor->size, u);
}

double reactor_noise(const struct reactor *reactor, const stabmap_scheme *scheme, double advection,
                     double diffusion)
{
    enum {
        INNER_STEPS = 100, /* whose errors add up in an integration */
        ROUNDINGS = 16     /* in a substep */
    };
    const double inner = !scheme_is_forcing(scheme) ? 0 : reactor->cvode ? CVODE_TOLERANCE : TAYLOR_TOLERANCE;
    /* The diffusion solve divides out the rounding of large terms. A polynomial forcing goes round it. */
    const double terms = scheme->sweep == SWEEP_FORCING_POLY ? advection + diffusion : advection;
    return scheme->rule.substeps * (INNER_STEPS * inner + ROUNDINGS * DBL_EPSILON * (1 + terms));
}
