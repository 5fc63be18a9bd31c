/* One instruction set's table of kernels. */
#include "analytic/kernels.h"
#include "empirical/kernels.h"
#include "reaction/kernels.h"
#include "scan/isa.h"
#include "scheme/kernels.h"

#define QUOTE_(word) #word
#define QUOTE(word) QUOTE_(word)

const struct kernels KERNEL(kernels) = {
    .name = QUOTE(ISA),
    .weigh = KERNEL(weigh),
    .rho = KERNEL(analytic_rho),
    .rho_by_lapack = KERNEL(analytic_rho_by_lapack),
    .step = KERNEL(analytic_step),
    .contraction = KERNEL(analytic_contraction),
    .carried_growth = KERNEL(analytic_carried_growth),
    .carried_map = KERNEL(analytic_carried_map),
    .entries = KERNEL(analytic_entries),
    .observe = KERNEL(observe),
    .take_steps = KERNEL(take_steps),
    .take_carried_steps = KERNEL(take_carried_steps),
    .watch_errors = KERNEL(watch_errors),
    .integrate = KERNEL(taylor_integrate),
    .solve_nearby = KERNEL(solve_nearby),
};
