/* Tiny linear systems, many times over and from many threads. LAPACK's solvers are not used for these:
 * OpenBLAS gives each call a buffer of 128 MiB, waits for ever if it cannot have one, and in its serial build
 * shares that buffer among threads. */
#pragma once

#include <complex.h>
#include <stdbool.h>

/* Gaussian elimination with partial pivoting (Golub and Van Loan, "Matrix Computations", section 3.4).
 * `rows` holds n rows of `width` numbers: the matrix, and then the right-hand sides, which become the
 * solutions. False if the matrix is singular. */
bool solve_real(double *rows, int n, int width);
bool solve_complex(double complex *rows, int n, int width);
