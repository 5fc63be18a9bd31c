/* Random matrices and plain loops over them, for the tests of numerics/dense and numerics/system. */
#pragma once

#include "support.h"

#include "numerics/dense/matrix.h"

/* A test whose body, a void body(void *unused), runs with scratch memory. */
#define SCRATCH_TEST(body)                                                                                   \
    {                                                                                                        \
        .name = #body, .test_func = run_with_scratch, .initial_state = &(struct scratch_test)                \
        {                                                                                                    \
            body                                                                                             \
        }                                                                                                    \
    }

struct scratch_test {
    void (*body)(void *unused);
};

void run_with_scratch(void **test);

/* Entries of size up to 1; real or complex at random. */
struct matrix random_matrix(int rows, int columns);

/* Square, and diagonal one time in four. */
struct matrix random_square(int n);

void set_entry(struct matrix *m, int i, int j, double complex value);

/* By three loops. */
struct matrix plain_product(const struct matrix *left, const struct matrix *right);

void assert_matrix(const struct matrix *got, const struct matrix *want, double tolerance);
