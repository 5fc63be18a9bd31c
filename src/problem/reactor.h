/* The reaction part of a problem, at `size` sites that react independently. */
#pragma once

#include "reaction/reaction.h"
#include "scan/isa.h"

struct cvode;

struct reactor {
    const struct reaction *law;
    const struct kernels *batched; /* the quick integrator; NULL for CVODE */
    int size;
    double time;       /* at the start of the step */
    double *rate, *dt; /* r dt and dt at each site */
    stabmap_verdict
        *failure; /* at each site; STABMAP_CONVERGES while all is well. Other sites are skipped. */
    struct cvode *cvode;
};

void reactor_init(struct reactor *reactor, const struct reaction *law, const struct kernels *batched,
                  int size);
void reactor_clear(struct reactor *reactor);

/* These three are the REACTION operators of problem/sweep.h. */
void reactor_apply(const struct reactor *reactor, double tau, const double *y, double *out);
void reactor_solve(struct reactor *reactor, double tau, double h, const double *rhs, double *y);
void reactor_integrate(struct reactor *reactor, double tau, double h, const double *forcing, int terms,
                       double *u);

/* The relative change from sweep to sweep that rounding and the inner solves alone could cause. `advection`
 * and `diffusion` are the sizes of those parts' rates, times dt. */
double reactor_noise(const struct reactor *reactor, const stabmap_scheme *scheme, double advection,
                     double diffusion);

/* cos and sin of the time at a site, computed anew only where dt differs from the last call's. */
struct phase {
    double dt, cosine, sine;
};

static inline void phase_update(struct phase *phase, const struct reactor *reactor, double tau, int i)
{
    if (reaction_is_timed(reactor->law) && phase->dt != reactor->dt[i]) {
        const double t = reactor->time + tau * reactor->dt[i];
        *phase = (struct phase){reactor->dt[i], cos(t), sin(t)};
    }
}
