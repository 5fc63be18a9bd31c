/* Uses the functions that release 1.2.0 added, through its header. */
#include <stabmap.h>
#include <stdio.h>

int main(void)
{
    const double r[] = {-1, 0, 0, -1, 1, -1, 2, -2}, nu[] = {0.25, 2.5}, dt = 3;
    const double explicit[] = {0, 0, 0.5, 0, 0, 1}, implicit[] = {0, 0, 0, 0.5, 0, 1};
    const stabmap_column column = {STABMAP_DT, &dt, 0};
    const volatile int stop = 0;
    stabmap_scheme *constant = NULL, *midpoint = NULL;
    stabmap_system *system = NULL;
    stabmap_rates *rates = NULL;
    stabmap_verdict verdict = STABMAP_UNDECIDED;
    double rho = 0, amplification = 0, limit = 0, point[STABMAP_STATE + 1];
    int remarks = 0;
    stabmap_watch(&stop);
    const int failed =
        stabmap_scheme_new("constant", NULL, NULL, &constant) ||
        stabmap_scheme_from_tables(2, explicit, implicit, NULL, &midpoint) || stabmap_system_new(&system) ||
        stabmap_system_set_matrix(system, 'r', r, 2, 2, 0) ||
        stabmap_system_set_grid(system, 1, 0, "upwind3", NULL) ||
        stabmap_system_set_diffusivity(system, nu, 2, 1, 0) ||
        stabmap_system_evaluate(constant, system, STABMAP_RHO, 0, &column, 1, 1, &rho) ||
        stabmap_system_evaluate(midpoint, system, STABMAP_AMPLIFICATION, 0, &column, 1, 1, &amplification) ||
        stabmap_system_observe(constant, system, 0, &column, 1, 1, &verdict, NULL, NULL) ||
        stabmap_rates_new(&rates) || stabmap_rates_set_system(rates, system) ||
        stabmap_limiting_point(constant, rates, STABMAP_FIXED_POINT, 1, &limit, NULL, &remarks, point,
                               STABMAP_STATE + 1);
    if (!failed)
        printf("%.5f %.5f %d %.4f %.0f %.2f %d %d %d\n", rho, amplification, verdict, limit,
               point[STABMAP_STATE], point[STABMAP_WAVENUMBER], remarks, stabmap_scheme_order(midpoint),
               stabmap_scheme_iterates(midpoint));
    stabmap_rates_free(rates);
    stabmap_system_free(system);
    stabmap_scheme_free(constant);
    stabmap_scheme_free(midpoint);
    return failed;
}
