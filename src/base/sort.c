#include "base/sort.h"

#include <stdlib.h>

static int rising(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

int sort_distinct(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, rising);
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (kept == 0 || values[i] != values[kept - 1])
            values[kept++] = values[i];
    return kept;
}
