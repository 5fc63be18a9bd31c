/* Prints the multiply-adds for each second that all cores reach, counted in doubles, with the widest vectors.
 */
#include <omp.h>
#include <stdio.h>

#include "base/simd.h"

enum {
    CHAINS = 12, /* enough to hide the latency */
    ROUNDS = 50000000
};

static double multiply_and_add(double seed)
{
    vec chain[CHAINS], sum = splat(0);
    for (int i = 0; i < CHAINS; i++)
        chain[i] = splat(seed + i);
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            chain[i] = chain[i] * 0.5 + seed;
    }
    for (int i = 0; i < CHAINS; i++)
        sum += chain[i];
    return sum[0];
}

int main(void)
{
    double sum = 0;
    const double start = omp_get_wtime();
#pragma omp parallel reduction(+ : sum)
    sum += multiply_and_add(start);
    printf("%.6g\n", (double)omp_get_max_threads() * ROUNDS * CHAINS * WIDTH / (omp_get_wtime() - start));
    return !(sum > 0);
}
