/* One instruction set's table of kernels. */
#include "engine/kernels/isa.h"
#include "numerics/analytic/kernels.h"
#include "numerics/empirical/kernels.h"
#include "numerics/reaction/kernels.h"
#include "numerics/scheme/kernels.h"

#define QUOTE_(word) #word
#define QUOTE(word) QUOTE_(word)

const struct kernels KERNEL(kernels) = {
    .name = QUOTE(ISA),
    .weigh = KERNEL(weigh),
    .rho = KERNEL(analytic_rho),
    .rho_by_lapack = KERNEL(analytic_rho_by_lapack),
    .step = KERNEL(analytic_step),
    .contraction = KERNEL(analytic_contraction),
    .multistep_growth = KERNEL(analytic_multistep_growth),
    .multistep_map = KERNEL(analytic_multistep_map),
    .entries = KERNEL(analytic_entries),
    .observe = KERNEL(observe),
    .take_steps = KERNEL(take_steps),
    .take_successive_steps = KERNEL(take_successive_steps),
    .observe_contraction = KERNEL(observe_contraction),
    .real_eigenvalues = KERNEL(real_eigenvalues),
    .complex_eigenvalues = KERNEL(complex_eigenvalues),
    .hump_is_below = KERNEL(hump_is_below),
    .integrate = KERNEL(taylor_integrate),
    .solve_nearby = KERNEL(solve_nearby),
};
