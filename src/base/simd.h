/* Vectors of cells, for the *_kernel.c files. Each of those is compiled once for each instruction set, with
 * ISA set to its name. A lane's result never depends on what its neighbours hold. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#if defined(__AVX512F__)
#define WIDTH 8
#elif defined(__AVX2__)
#define WIDTH 4
#else
#define WIDTH 2
#endif

/* Independent vectors in flight, to hide the latency of each one's chain of operations. */
#define VECTORS 4
#define GROUP (VECTORS * WIDTH)

#define PASTE_(name, isa) name##_##isa
#define PASTE(name, isa) PASTE_(name, isa)
#define KERNEL(name) PASTE(name, ISA)

/* With a sanitizer's checks in every copy, a kernel that is inlined and unrolled takes many minutes to
 * compile. */
#ifdef SANITIZED
#define INLINE static inline
#define UNROLL(times)
#else
#define INLINE static inline __attribute__((always_inline))
#define PRAGMA(text) _Pragma(#text)
#define UNROLL(times) PRAGMA(GCC unroll times)
#endif
#define UNROLLED UNROLL(4)

typedef double vec __attribute__((vector_size(WIDTH * sizeof(double))));
typedef int64_t mask __attribute__((vector_size(WIDTH * sizeof(double))));
typedef uint64_t bits __attribute__((vector_size(WIDTH * sizeof(double))));

INLINE vec splat(double x)
{
    return x - (vec){0};
}

INLINE vec load(const double *from)
{
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(double *to, vec v)
{
    memcpy(to, &v, sizeof v);
}

INLINE vec pick(mask where, vec yes, vec no)
{
    return (vec)((where & (mask)yes) | (~where & (mask)no));
}

INLINE vec only(mask where, vec v)
{
    return (vec)(where & (mask)v);
}

INLINE vec vabs(vec v)
{
    return (vec)((mask)v & INT64_MAX);
}

INLINE vec vmax(vec a, vec b)
{
    return pick(a > b, a, b);
}

INLINE vec vmin(vec a, vec b)
{
    return pick(a < b, a, b);
}

/* `size`, which must not be negative, with the sign of `sign`. */
INLINE vec with_sign(vec size, vec sign)
{
    return (vec)((mask)size | ((mask)sign & INT64_MIN));
}

INLINE vec vsqrt(vec v)
{
#if defined(__AVX512F__)
    return _mm512_sqrt_pd(v);
#elif defined(__AVX2__)
    return _mm256_sqrt_pd(v);
#elif defined(__SSE2__)
    return _mm_sqrt_pd(v);
#else
    return (vec){sqrt(v[0]), sqrt(v[1])};
#endif
}

/* The exponent of a positive, normal number: its binary logarithm, rounded down. */
INLINE vec exponent_of(vec v)
{
    return (vec)((bits)v >> 52 | (bits)splat(0x1p52)) - (0x1p52 + 1023);
}

/* 2^k, for a whole k from -1022 to 1023. */
INLINE vec power_of_two(vec k)
{
    return (vec)((bits)(k + (0x1p52 + 1023)) << 52);
}

/* The binary logarithm of a positive, normal number, to 1e-10, from the series of artanh. */
INLINE vec vlog2(vec v)
{
    const vec exponent = exponent_of(v * M_SQRT2), mantissa = v * power_of_two(-exponent);
    const vec x = (mantissa - 1) / (mantissa + 1), xx = x * x;
    return exponent +
           2 / M_LN2 * x * (1 + xx * (1.0 / 3 + xx * (1.0 / 5 + xx * (1.0 / 7 + xx * (1.0 / 9 + xx / 11)))));
}

/* e^x to a unit in the last place or two, for x up to 700; below -700, e^-700. */
INLINE vec vexp(vec x)
{
    x = vmax(x, splat(-700));
    const vec k = x * M_LOG2E + 0x1.8p52 - 0x1.8p52,
              rest = x - k * 0x1.62e42fee00000p-1 - k * 0x1.a39ef35793c76p-33;
    vec sum = splat(0);
    double coefficient = 1 / 6227020800.0;
    UNROLL(14)
    for (int n = 13; n >= 0; n--) {
        sum = sum * rest + coefficient;
        coefficient *= n;
    }
    return sum * power_of_two(k);
}

INLINE bool any(mask m)
{
#if defined(__AVX512F__)
    return _mm512_test_epi64_mask((__m512i)m, (__m512i)m) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_pd((__m256d)m) != 0;
#else
    return (m[0] | m[1]) != 0;
#endif
}

/* Complex vectors. Code for real cases simply never stores `im`, and the compiler drops its arithmetic. */
typedef struct {
    vec re, im;
} cvec;

INLINE cvec cadd(cvec x, cvec y)
{
    return (cvec){x.re + y.re, x.im + y.im};
}

INLINE cvec csub(cvec x, cvec y)
{
    return (cvec){x.re - y.re, x.im - y.im};
}

INLINE cvec cscale(vec k, cvec x)
{
    return (cvec){k * x.re, k * x.im};
}

/* y + k x */
INLINE cvec caxpy(cvec y, vec k, cvec x)
{
    return (cvec){y.re + k * x.re, y.im + k * x.im};
}

/* y + k x, where k is real unless `is_complex`. */
INLINE cvec cfma(bool is_complex, cvec y, cvec k, cvec x)
{
    const cvec sum = caxpy(y, k.re, x);
    return is_complex ? (cvec){sum.re - k.im * x.im, sum.im + k.im * x.re} : sum;
}

INLINE cvec real(vec x)
{
    return (cvec){x, splat(0)};
}

INLINE cvec cmul(bool is_complex, cvec k, cvec x)
{
    return is_complex ? (cvec){k.re * x.re - k.im * x.im, k.re * x.im + k.im * x.re} : real(k.re * x.re);
}

INLINE cvec conjugate(cvec x)
{
    return (cvec){x.re, -x.im};
}

INLINE vec squared_size(cvec x)
{
    return x.re * x.re + x.im * x.im;
}

/* For sizes from 1e-150 to 1e150. */
INLINE cvec inverse(bool is_complex, cvec x)
{
    return is_complex ? cscale(1 / squared_size(x), conjugate(x)) : real(1 / x.re);
}

INLINE cvec cpick(mask where, cvec yes, cvec no)
{
    return (cvec){pick(where, yes.re, no.re), pick(where, yes.im, no.im)};
}

/* From a struct with arrays `re` and `im`. */
#define LOAD_LANES(is_complex, from, lane)                                                                   \
    ((cvec){load((from).re + (lane)), (is_complex) ? load((from).im + (lane)) : splat(0)})
