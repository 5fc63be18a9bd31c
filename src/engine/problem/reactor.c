#include "engine/problem/reactor.h"

void reactor_init(Pool *pool, struct reactor *reactor, const struct reaction *law,
                  const struct kernels *kernels, bool quick, int size)
{
    *reactor = (struct reactor){.sites = {.law = law,
                                          .size = size,
                                          .time = 0,
                                          .rate = POOL_NEW(pool, double, size),
                                          .dt = POOL_NEW(pool, double, size)},
                                .kernels = kernels,
                                .quick = quick,
                                .fault = POOL_NEW(pool, enum fault, size)};
}

static bool is_working(const struct reactor *reactor, int i)
{
    return !reactor->fault[i];
}

void reactor_apply(const struct reactor *reactor, double tau, const double *y, double *out)
{
    const struct reaction law = *reactor->sites.law;
    const double *rate = reactor->sites.rate;
    struct phase phase = {0};
    for (int first = 0; first < reactor->sites.size; first = phase.end) {
        phase_update(&phase, &reactor->sites, tau, first);
        for (int i = first; i < phase.end; i++)
            out[i] = rate[i] * reaction_value(&law, phase.cosine, y[i]);
    }
}

void reactor_solve(struct reactor *reactor, double tau, double h, const double *rhs, double *y)
{
    const struct sites *sites = &reactor->sites;
    struct phase phase = {0};
    for (int first = 0; first < sites->size;) {
        phase_update(&phase, sites, tau, first);
        const struct reaction_solves solves = {.law = sites->law,
                                               .count = MIN(MAX_SOLVES, phase.end - first),
                                               .p = phase.cosine,
                                               .h = h,
                                               .rate = sites->rate + first,
                                               .rhs = rhs + first};
        for (uint64_t left = reactor->kernels->solve_nearby(&solves, y + first); left; left &= left - 1) {
            const int i = first + __builtin_ctzll(left);
            if (is_working(reactor, i) &&
                !reaction_solve(sites->law, phase.cosine, h * sites->rate[i], rhs[i], &y[i]))
                reactor->fault[i] = FAULT_NO_SOLUTION;
        }
        first += solves.count;
    }
}

static void integrate_by_radau(struct reactor *reactor, const struct substep *substep, int site, double *u)
{
    reactor->used_radau = true;
    reactor->fault[site] = radau_integrate(&reactor->sites, substep, site, &u[site]);
}

/* Packs the sites that are still at work, from *next on, into one batch and integrates them. */
static void integrate_batch(struct reactor *reactor, const struct substep *substep, int *next, double *u)
{
    struct reaction_batch batch;
    struct phase phase = {0};
    int site[BATCH], count = 0;
    for (; *next < reactor->sites.size && count < BATCH; ++*next)
        if (is_working(reactor, *next))
            site[count++] = *next;
    batch.law = reactor->sites.law;
    batch.terms = substep->terms;
    batch.count = count;
    for (int lane = 0; lane < count; lane++) {
        phase_update(&phase, &reactor->sites, substep->tau, site[lane]);
        batch.cosine[lane] = phase.cosine;
        batch.sine[lane] = phase.sine;
        batch.rate[lane] = substep->h * reactor->sites.rate[site[lane]];
        batch.span[lane] = substep->h * reactor->sites.dt[site[lane]];
        batch.u[lane] = u[site[lane]];
        for (int k = 0; k < batch.terms; k++)
            batch.forcing[k][lane] = substep->forcing[(size_t)k * reactor->sites.size + site[lane]];
    }
    for (int lane = count; lane % WIDEST_VECTOR; lane++) {
        batch.cosine[lane] = batch.sine[lane] = batch.rate[lane] = batch.span[lane] = batch.u[lane] = 0;
        for (int k = 0; k < batch.terms; k++)
            batch.forcing[k][lane] = 0;
    }
    reactor->kernels->integrate(&batch);
    for (int lane = 0; lane < count; lane++)
        if (batch.result[lane] == TOO_STIFF)
            integrate_by_radau(reactor, substep, site[lane], u);
        else if (batch.result[lane] == ESCAPED)
            reactor->fault[site[lane]] = FAULT_BLOW_UP;
        else
            u[site[lane]] = batch.u[lane];
}

void reactor_integrate(struct reactor *reactor, double tau, double h, const double *forcing, int terms,
                       double *u)
{
    const struct substep substep = {.tau = tau, .h = h, .forcing = forcing, .terms = terms};
    for (int next = 0; reactor->quick && next < reactor->sites.size;)
        integrate_batch(reactor, &substep, &next, u);
    for (int site = 0; !reactor->quick && site < reactor->sites.size; site++)
        if (is_working(reactor, site))
            integrate_by_radau(reactor, &substep, site, u);
}

double reactor_noise(const struct reactor *reactor, const stabmap_scheme *scheme)
{
    enum {
        INNER_STEPS = 100 /* whose errors add up in an integration */
    };
    const double tolerance = reactor->used_radau ? RADAU_TOLERANCE : TAYLOR_TOLERANCE,
                 inner = scheme_is_forcing(scheme) ? tolerance : 0;
    return scheme->rule.substeps * INNER_STEPS * inner;
}
