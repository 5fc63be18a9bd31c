#pragma once

/* Sorts numbers (no NaN) into rising order, drops repeats, and returns how many are left. */
int sort_distinct(double *values, int count);
