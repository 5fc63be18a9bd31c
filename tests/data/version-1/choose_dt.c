/* cc choose_dt.c $(pkg-config --cflags --libs stabmap) */
#include <stabmap.h>
#include <stdio.h>

int main(void)
{
    stabmap_scheme *scheme = NULL;
    double rho = 0, dt = 0;
    if (stabmap_scheme_new("constant", NULL, NULL, &scheme) ||
        stabmap_rho(scheme, 0.125, 0, 0, -400, 15, &rho) ||
        stabmap_max_dt(scheme, 1, 0, 0, -1600, 0, -5, 2.5, &dt, NULL)) {
        fprintf(stderr, "%s\n", stabmap_message());
        return 1;
    }
    printf("rho = %.5f, largest dt = %.6f\n", rho, dt);
    stabmap_scheme_free(scheme);
    return 0;
}
