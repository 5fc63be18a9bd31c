/* Parsed once for each instruction set, and not once for each kernel. */
#ifdef __SSE2__
#include <immintrin.h>
#endif
#include <complex.h>
#include <math.h>
