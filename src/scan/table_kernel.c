/* One instruction set's table of kernels. */
#include "analytic/kernels.h"
#include "empirical/kernels.h"
#include "reaction/kernels.h"
#include "scan/isa.h"

#define QUOTE_(word) #word
#define QUOTE(word) QUOTE_(word)

const struct kernels KERNEL(kernels) = {
    .name = QUOTE(ISA),
    .rho = KERNEL(analytic_rho),
    .rho_by_lapack = KERNEL(analytic_rho_by_lapack),
    .step = KERNEL(analytic_step),
    .entries = KERNEL(analytic_entries),
    .observe = KERNEL(observe),
    .take_steps = KERNEL(take_steps),
    .integrate = KERNEL(taylor_integrate),
};
