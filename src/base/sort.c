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

static int falling(const void *left, const void *right)
{
    return rising(right, left);
}

void sort_falling(double *values, int count)
{
    enum {
        FEW = 128 /* for which an insertion sort beats qsort's calls */
    };
    if (count > FEW)
        qsort(values, (size_t)count, sizeof *values, falling);
    for (int i = 1; i < count; i++) {
        const double value = values[i];
        int place = i;
        for (; place > 0 && values[place - 1] < value; place--)
            values[place] = values[place - 1];
        values[place] = value;
    }
}
