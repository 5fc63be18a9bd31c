/* The maximum of a function of one variable, between two points that are lower than one between them. */
#pragma once

#include "base/peak.h"

/* Narrows the bracket by parabolas and golden sections (Brent, "Algorithms for Minimization without
 * Derivatives", 1973), and returns the highest sample. It stops once the bracket's ends are within
 * `tolerance` of that, or it is clear that the function stays below `level`. */
struct sample maximise(double (*function)(void *context, double x), void *context, struct sample left,
                       struct sample top, struct sample right, double tolerance, double level);
