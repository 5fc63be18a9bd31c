#include "numerics/point/verdict.h"

#include "base/random.h"

const char *const verdict_names[VERDICTS] = {"converges", "diverges",     "undecided", "singular",
                                             "overflow",  "solve-failed", "blow-up"};

double guess_perturbation(int i)
{
    const uint32_t hash = hash_integer((uint32_t)(i + 1));
    const double size = 0.25 + 0.5 * (hash >> 8) / (1 << 24);
    return i % 3 == 1 ? -size : size;
}

double diverged_growth(int substeps)
{
    double growth = DIVERGED_GROWTH;
    for (int m = 3; m < substeps; m++)
        growth *= DIVERGED_GROWTH;
    return growth;
}
