#pragma once

/* Sorts numbers (no NaN) into rising order, drops repeats, and returns how many are left. */
int sort_distinct(double *values, int count);

/* Sorts numbers (no NaN) into falling order. It is quick for a few. */
void sort_falling(double *values, int count);
