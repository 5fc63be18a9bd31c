/* Pseudo-random numbers that depend on nothing but their seed, so that every run gives the same result on any
 * number of threads. */
#pragma once

#include <stdint.h>

/* Two rounds of multiplicative hashing (Knuth, "The Art of Computer Programming", volume 3, section 6.4). Its
 * high bits are the well-mixed ones. */
static inline uint32_t hash_integer(uint32_t value)
{
    value *= 2654435761U;
    return (value ^ value >> 15) * 2654435761U;
}

/* The next number, in [0, 1), of the sequence that any first value of *state defines. */
static inline double random_uniform(uint32_t *state)
{
    *state = hash_integer(*state + 1);
    return hash_integer(*state ^ *state >> 16) * 0x1p-32;
}

static inline double random_between(uint32_t *state, double lo, double hi)
{
    return lo + (hi - lo) * random_uniform(state);
}

/* One of 0, 1, ..., count - 1. */
static inline int64_t random_index(uint32_t *state, int64_t count)
{
    return (int64_t)(random_uniform(state) * (double)count);
}
