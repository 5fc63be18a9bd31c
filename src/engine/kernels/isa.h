/* The vector kernels, and the choice among the instruction sets that they were compiled for. */
#pragma once

#include "numerics/analytic/closed_form.h"
#include "numerics/analytic/lanes.h"
#include "numerics/point/verdict.h"
#include "numerics/reaction/taylor.h"
#include "numerics/scheme/batch.h"

/* Each kernel fills the batch's lanes. Only `observe` knows of poles; the others return noise there. */
struct kernels {
    const char *name;
    /* Sets a prepared batch's weights. They are kept while R stays the same, so a row of a map computes them
     * once. */
    void (*weigh)(struct batch *batch);
    /* The spectral radius of G; NaN where G overflows. */
    void (*rho)(const struct batch *batch, double rho[BATCH]);
    /* The same with one LAPACK call for each cell: the fallback of `rho`, and the check on it. */
    void (*rho_by_lapack)(const struct batch *batch, double rho[BATCH]);
    /* y(dt) after `sweeps` >= 0 sweeps, from G and g. */
    void (*step)(const struct batch *batch, int sweeps, double re[BATCH], double im[BATCH]);
    /* The largest row sum of the product of that many sweeps' G. */
    void (*contraction)(const struct batch *batch, int sweeps, double norm[BATCH]);
    /* With the guess `previous`: the radius of a step's map; and the first lane's map, of M + 1 rows, whose
     * first entry is y(dt) from the spread guess. */
    void (*multistep_growth)(const struct batch *batch, int sweeps, double radius[BATCH]);
    void (*multistep_map)(const struct batch *batch, int sweeps, double complex *map);
    /* The entries of a 2 x 2 G, or their moduli where a rate is complex. */
    void (*entries)(const struct batch *batch, double entries[COEFFICIENTS][BATCH]);
    /* Really iterates. For the verdict alone, it looks at the change only now and then. */
    void (*observe)(const struct batch *batch, struct budget budget, enum detail detail,
                    struct observation *out);
    /* Really takes steps, and gives the growth of |y| for each step. */
    void (*take_steps)(const struct batch *batch, int sweeps, struct budget budget, double growth[BATCH]);
    void (*take_successive_steps)(const struct batch *batch, int sweeps, double growth[BATCH]);
    /* Really sweeps each unit error, and gives the most that they leave together in any entry. */
    void (*observe_contraction)(const struct batch *batch, int sweeps, double norm[BATCH]);
    lane_eigenvalues_function *real_eigenvalues, *complex_eigenvalues;
    lane_hump_function *hump_is_below;
    /* Integrates up to BATCH reaction ODEs by Taylor series. */
    void (*integrate)(struct reaction_batch *batch);
    /* Solves the equations that are linear, or whose guess in `u` is near a root. Returns a bit for each
     * other one. */
    uint64_t (*solve_nearby)(const struct reaction_solves *solves, double *u);
};

/* The kernels that this processor can run, fastest first; NULL past the last. */
const struct kernels *kernels_available(int index);

/* The fastest of them, or those that the environment variable STABMAP_ISA names. */
stabmap_status kernels_choose(const struct kernels **kernels);
