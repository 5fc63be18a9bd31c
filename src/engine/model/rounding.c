/* Stochastic arithmetic in its simplest form (Vignes, Math. Comput. Simul. 35, 1993): compute again with
 * every weight disturbed, and see how far the result moves. */
#include "engine/model/rounding.h"

#include <float.h>

enum {
    TRIALS = 4,
    CHUNK = 8 * BATCH
};

/* An n-fold eigenvalue moves by the nth root of a disturbance, so a 64-fold one may move it by well under its
 * error. */
#define SAFETY 4

static void disturb(double *values, int count, int seed, int *index)
{
    for (int k = 0; k < count; k++)
        values[k] *= jitter_factor(seed, ++*index);
}

static void disturb_scheme(stabmap_scheme *scheme, int seed)
{
    struct rule *rule = &scheme->rule;
    const int nodes = rule->substeps + 1;
    int index = MAX_STATE * MAX_STATE; /* past those of G */
    disturb(rule->h, nodes, seed, &index);
    disturb(rule->w, nodes, seed, &index);
    disturb(rule->tau, rule->substeps, seed, &index); /* the last must stay 1 if it is */
    for (int m = 1; m < nodes; m++) {
        disturb(rule->s[m], nodes, seed, &index);
        disturb(rule->q[m], nodes, seed, &index);
        for (int part = 0; part < PARTS; part++)
            disturb(scheme->t.of[part][m], nodes, seed, &index);
        for (int j = 0; j < nodes; j++)
            disturb(rule->basis[m][j], rule->terms, seed, &index);
    }
}

void estimate_errors(const struct method *method, const struct request *request, const struct cells *cells,
                     const double *values, double *errors)
{
    /* Sweeps add to a first guess of 1. */
    const double floor = request->quantity != QUANTITY_RHO && method->sweeps != STABMAP_FIXED_POINT ? 1 : 0;
    for (int i = 0; i < cells->count; i++)
        errors[i] = SAFETY * DBL_EPSILON * (floor + fabs(values[i]));
    for (int trial = 1; trial <= TRIALS; trial++) {
        stabmap_scheme scheme = *method->scheme;
        struct method disturbed = *method;
        /* A neutral eigenvalue may hide one that moves down, so each disturbance is reversed too.
         */
        const int seed = !method->model->has_scalar_factor && trial % 2 == 0 ? 1 - trial : trial;
        disturb_scheme(&scheme, seed);
        disturbed.scheme = &scheme;
        struct request jittered = *request;
        jittered.jitter = seed;

        for (int first = 0; first < cells->count; first += CHUNK) {
            const struct cells chunk = cells_part(cells, first, CHUNK);
            double moved[CHUNK];
            evaluate_request(&disturbed, &jittered, &chunk, moved);
            for (int i = 0; i < chunk.count; i++)
                errors[first + i] = fmax(errors[first + i], SAFETY * fabs(moved[i] - values[first + i]));
        }
    }
}
