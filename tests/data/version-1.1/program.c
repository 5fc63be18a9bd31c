/* Uses the functions that release 1.1.0 added, through its header. */
#include <stabmap.h>
#include <stdio.h>

int main(void)
{
    const double nodes[] = {1.0 / 3, 1}, d[] = {-1, -100}, r = -2;
    const stabmap_column columns[] = {{STABMAP_D, d, 1}, {STABMAP_R, &r, 0}};
    stabmap_scheme *plain = NULL, *lu = NULL, *same = NULL, *designed = NULL;
    stabmap_rates *rates = NULL;
    stabmap_verdict verdicts[2];
    double rho[2], t[4], dt = 0, worst[3];
    int remarks = 0;
    const int failed = stabmap_scheme_from_nodes("misdcq", nodes, 2, &plain) ||
                       stabmap_scheme_with(plain, "qdelta", "lu", &lu) || stabmap_scheme_matrix(lu, 'd', t) ||
                       stabmap_scheme_with_matrix(lu, 'r', t, stabmap_scheme_substeps(lu), &same) ||
                       stabmap_evaluate(same, STABMAP_RHO, 0, columns, 2, 2, rho) ||
                       stabmap_observe_all(same, 0, columns, 2, 2, verdicts, NULL, NULL) ||
                       stabmap_rates_new(&rates) || stabmap_rates_add_list(rates, columns, 1, 2) ||
                       stabmap_rates_add_range(rates, STABMAP_R, -5, 2) ||
                       stabmap_largest_step(lu, rates, 3, 0.01, &dt, NULL, &remarks) ||
                       stabmap_design(lu, rates, 0.1, STABMAP_FIXED_POINT, 0, 0, &designed, worst);
    if (!failed)
        printf("%.5f %.5f %d %.4f %d %d\n", rho[0], rho[1], verdicts[1], dt, remarks, worst[0] < 0.2);
    stabmap_rates_free(rates);
    stabmap_scheme_free(plain);
    stabmap_scheme_free(lu);
    stabmap_scheme_free(same);
    stabmap_scheme_free(designed);
    return failed;
}
