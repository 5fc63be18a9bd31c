/* numerics/dense, against plain loops and LAPACK. */
#include "matrices.h"

#include <lapacke.h>

#include "numerics/dense/eigen.h"
#include "numerics/dense/exponential.h"
#include "numerics/dense/powers.h"

enum {
    TRIALS = 60,
    LARGEST = 30 /* rows, which is past the size from which BLAS takes the products */
};

static struct structure structure_of_matrix(const struct matrix *m)
{
    const size_t entries = (size_t)m->rows * m->rows;
    double *sizes = memset(SCRATCH(double, entries), 0, entries * sizeof *sizes);
    add_sizes(sizes, 1, m);
    return structure_of(sizes, m->rows);
}

static double complex *lapack_eigenvalues(const struct matrix *m)
{
    const int n = m->rows;
    double complex *entries = SCRATCH(double complex, (size_t)n *n), *values = SCRATCH(double complex, n);
    for (int k = 0; k < n * n; k++)
        entries[k] = matrix_at(m, k / n, k % n);
    assert_int_equal(LAPACKE_zgeev(LAPACK_ROW_MAJOR, 'N', 'N', n, entries, n, values, NULL, 1, NULL, 1), 0);
    return values;
}

static void assert_same_values(const double complex *got, const double complex *want, int n)
{
    for (int i = 0; i < n; i++) {
        double nearest = INFINITY;
        for (int j = 0; j < n; j++)
            nearest = fmin(nearest, cabs(got[j] - want[i]));
        assert_close(nearest, 0, 0, 1e-9);
    }
}

static double plain_radius(const struct matrix *m)
{
    const double complex *values = lapack_eigenvalues(m);
    double radius = 0;
    for (int i = 0; i < m->rows; i++)
        radius = fmax(radius, cabs(values[i]));
    return radius;
}

static double plain_norm(const struct matrix *m, int size)
{
    double norm = 0;
    for (int i = 0; i < size; i++) {
        double sum = 0;
        for (int j = 0; j < size; j++)
            sum += cabs(matrix_at(m, i, j));
        norm = fmax(norm, sum);
    }
    return norm;
}

/* With about that share of its entries, so that it is often reducible. */
static struct matrix random_sparse(int n, double share)
{
    struct matrix m = random_matrix(n, n);
    for (int k = 0; k < n * n; k++)
        if (k % (n + 1) != 0 && uniform(0, 1) > share)
            set_entry(&m, k / n, k % n, 0);
    return m;
}

static void sums_blocks_and_norms(void *unused)
{
    seed(1);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(LARGEST), size = 1 + below(n), row = below(4), column = below(4);
        const double complex weight = uniform(-2, 2) * below(2) + I * uniform(-2, 2) * below(2);
        const struct matrix a = random_square(n), b = random_square(n), sum = matrix_sum(&a, weight, &b);
        struct matrix want = matrix_zeros(n, n), large = matrix_zeros(n + 3, n + 4);
        for (int k = 0; k < n * n; k++)
            set_entry(&want, k / n, k % n,
                      matrix_at(&a, k / n, k % n) + weight * matrix_at(&b, k / n, k % n));
        assert_matrix(&sum, &want, 1e-14);
        matrix_place(&large, row, column, &sum);
        const struct matrix block = matrix_block(&large, row, column, n, n);
        assert_matrix(&block, &sum, 0);
        assert_close(matrix_block_norm(&sum, size), plain_norm(&want, size), 1e-13, 0);
        const double factor = below(2) ? 1e200 : 1e-200; /* whose square leaves the range of doubles */
        matrix_scale(&large, factor);
        assert_close(matrix_norm(&large), factor * plain_norm(&want, n), 1e-13, 0);
        large.re[0] = NAN;
        assert_true(isinf(matrix_norm(&large)));
    }
}

static void products_powers_and_inverses(void *unused)
{
    seed(2);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(LARGEST), power = below(7);
        const struct matrix a = random_square(n), b = random_matrix(n, 1 + below(LARGEST)),
                            identity = matrix_scalar(n, 1);
        const struct matrix product = matrix_product(&a, &b), want = plain_product(&a, &b);
        assert_matrix(&product, &want, 1e-13);
        struct matrix repeated = identity;
        for (int k = 0; k < power; k++)
            repeated = plain_product(&a, &repeated);
        const struct matrix squared = matrix_power(&a, power);
        assert_matrix(&squared, &repeated, 1e-13 * plain_norm(&repeated, n));
        const struct matrix inverse = matrix_inverse(&a), undone = plain_product(&a, &inverse);
        assert_matrix(&undone, &identity, 1e-13 * plain_norm(&inverse, n));
        const struct matrix zeros = matrix_like(&a), none = matrix_inverse(&zeros);
        assert_true(isnan(none.re[0]));
    }
}

static double complex plain_phi(int k, double complex x)
{
    double complex value = cexp(x);
    for (int j = 0; j < k; j++)
        value = (value - 1 / tgamma(j + 1)) / x;
    return value;
}

/* For X = V diag(x) V^-1, each function of X is V diag(f(x)) V^-1. */
static void phi_functions_follow_the_eigenvalues(void *unused)
{
    enum {
        TOP = 3
    };
    seed(3);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(12);
        const double h = uniform(0.5, 1);
        struct matrix v = random_matrix(n, n), x = matrix_zeros(n, n), tail[TOP + 1];
        matrix_add_identity(&v, n + 1);
        for (int i = 0; i < n; i++)
            set_entry(&x, i, i,
                      (below(4) ? -pow(10, uniform(0, 4)) : uniform(1, 2)) +
                          I * uniform(-5, 5) * (trial % 2));
        const struct matrix back = matrix_inverse(&v), half = plain_product(&v, &x),
                            whole = plain_product(&half, &back);
        phi_tails(&whole, h, TOP, tail);
        for (int k = 0; k <= TOP; k++) {
            struct matrix f = matrix_zeros(n, n);
            for (int i = 0; i < n; i++)
                set_entry(&f, i, i, plain_phi(k, h * matrix_at(&x, i, i)) - 1 / tgamma(k + 1));
            const struct matrix left = plain_product(&v, &f), want = plain_product(&left, &back);
            assert_matrix(&tail[k], &want, 1e-10);
        }
    }
}

static void the_exponential_of_a_nilpotent_matrix_is_a_polynomial(void *unused)
{
    struct matrix x = matrix_zeros(3, 3);
    set_entry(&x, 0, 1, 1e3);
    set_entry(&x, 1, 2, 1e-2);
    const struct matrix got = matrix_exponential(&x);
    set_entry(&x, 0, 2, 5);
    matrix_add_identity(&x, 1);
    assert_matrix(&got, &x, 1e-12);
}

static void eigenvalues_are_those_of_lapack(void *unused)
{
    seed(4);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(trial % 2 ? 4 : LARGEST);
        const struct matrix m = random_sparse(n, uniform(0, 3.0 / n));
        const struct structure structure = structure_of_matrix(&m);
        const double complex *got = eigenvalues_of(&m, &structure, 0), *want = lapack_eigenvalues(&m);
        double abscissa = -INFINITY;
        assert_same_values(got, want, n);
        for (int i = 0; i < n; i++)
            abscissa = fmax(abscissa, creal(want[i]));
        assert_close(spectral_radius(&m, &structure, 0), plain_radius(&m), 1e-9, 0);
        assert_close(spectral_abscissa(&m, &structure, 0), abscissa, 0, 1e-9);
        assert_close(exp2(log_growth_by_squaring(&m, &structure, 1e-10, false)), plain_radius(&m), 1e-8, 0);
    }
}

/* Two variables share a component exactly if each can be reached from the other. */
static void components_are_strongly_connected(void *unused)
{
    seed(5);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(LARGEST);
        const struct matrix m = random_sparse(n, uniform(0, 3.0 / n));
        const struct structure structure = structure_of_matrix(&m);
        bool reaches[LARGEST][LARGEST] = {{false}};
        for (int k = 0; k < n * n; k++)
            reaches[k / n][k % n] = matrix_at(&m, k / n, k % n) != 0;
        for (int via = 0; via < n; via++)
            for (int k = 0; k < n * n; k++)
                reaches[k / n][k % n] |= reaches[k / n][via] && reaches[via][k % n];
        for (int k = 0; k < n * n; k++)
            assert_int_equal(structure.component[k / n] == structure.component[k % n],
                             reaches[k / n][k % n] && reaches[k % n][k / n]);
    }
}

static void balancing_undoes_a_change_of_units(void *unused)
{
    seed(6);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 2 + below(10);
        const struct matrix m = random_matrix(n, n);
        struct matrix scaled = matrix_copy(&m);
        double sizes[LARGEST * LARGEST] = {0};
        int exponent[LARGEST] = {0};
        for (int i = 0; i < n; i++)
            exponent[i] = below(80);
        change_variables(&scaled, exponent);
        assert_true(scaled.re[1] == ldexp(m.re[1], exponent[1] - exponent[0]));
        add_sizes(sizes, 1, &scaled);
        balance(sizes, n, exponent);
        change_variables(&scaled, exponent);
        assert_true(matrix_norm(&scaled) < 8 * matrix_norm(&m));
        assert_close(plain_radius(&scaled), plain_radius(&m), 1e-10, 0);
    }
}

static void humps_are_the_highest_powers(void *unused)
{
    seed(7);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int block = 1 + below(trial % 2 ? 6 : LARGEST / 2), n = block * (1 + below(2)),
                  lane = below(LANE_GROUP);
        double radius[LANE_GROUP] = {0}, units[LARGEST] = {0}, got[LANE_GROUP];
        struct matrix m = random_matrix(n, n), all = matrix_of_lanes(n, n, LANE_GROUP),
                      power = matrix_zeros(n, n);
        const bool is_upper = below(2); /* it is made nearly triangular, and so far from normal */
        for (int k = 0; k < n * n; k++)
            if (is_upper ? k / n > k % n : k / n < k % n)
                set_entry(&m, k / n, k % n, 1e-3 * matrix_at(&m, k / n, k % n));
        radius[lane] = uniform(0.9, 1.1);
        matrix_scale(&m, radius[lane] / plain_radius(&m));
        matrix_set_lane(&all, lane, &m);
        for (int i = 0; i < block; i++)
            units[i] = uniform(0.5, 2);
        for (int k = 0; k < n * n; k++)
            set_entry(&power, k / n, k % n,
                      matrix_at(&m, k / n, k % n) * units[k % block] / units[k / n % block] /
                          fmax(1, radius[lane]));
        double hump = 0, of_whole = 0;
        for (int steps = 1; steps <= 1024; steps *= 2) {
            hump = fmax(hump, plain_norm(&power, block));
            of_whole = fmax(of_whole, plain_norm(&power, n));
            power = plain_product(&power, &power);
        }
        find_humps(&m, block, units, &radius[lane], 0, got);
        assert_close(got[0], hump, 1e-8, 0);
        find_humps(&all, block, units, radius, 0.999 * hump, got);
        assert_close(got[lane], hump, 1e-8, 0);
        const double most = m.is_complex ? M_SQRT2 * hump : hump; /* with |Re| + |Im| for each size */
        for (int isa = 0; kernels_available(isa); isa++) {
            lane_hump_function *is_below = kernels_available(isa)->hump_is_below;
            assert_false(hump >= 1.01 && is_below(&all, lane, block, units, radius[lane], 0.99 * hump));
            assert_true(hump > 10 || of_whole > 100 ||
                        is_below(&all, lane, block, units, radius[lane], 1.01 * most));
        }
    }
}

/* A triangular matrix with slow modes, in random variables. Its powers cancel, and single precision feels
 * that most. The floor is a quarter of the hump, as in the search. */
static void single_precision_misses_no_hump(void *unused)
{
    int high = 0, cleared = 0;
    seed(11);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int block = 2 + below(LARGEST / 2 - 1), n = block * (1 + below(2));
        const double coupling = pow(10, uniform(-4, -1));
        struct matrix triangle = random_matrix(n, n);
        double units[LARGEST], hump = 0;
        for (int k = 0; k < n * n; k++) {
            const int i = k / n, j = k % n;
            const double complex above = j > i ? coupling * matrix_at(&triangle, i, j) : 0;
            set_entry(&triangle, i, j, i == j ? 1 - pow(10, uniform(-5, 0)) : above);
            units[j] = 1;
        }
        const struct matrix change = random_matrix(n, n), back = matrix_inverse(&change),
                            half = matrix_product(&triangle, &back), m = matrix_product(&change, &half);
        find_humps(&m, block, units, (const double[]){1}, 0, &hump);
        for (int isa = 0; kernels_available(isa); isa++) {
            const bool is_below = kernels_available(isa)->hump_is_below(&m, 0, block, units, 1, 25);
            assert_false(is_below && hump > 26);
            cleared += is_below;
        }
        high += hump > 100;
    }
    assert_true(high > TRIALS / 10 && cleared > TRIALS / 10);
}

static struct matrix random_lanes(int rows, int columns, int lanes, bool is_diagonal)
{
    struct matrix all = is_diagonal ? matrix_scalars(rows, (const double complex[2 * LANE_GROUP]){0}, lanes)
                                    : matrix_of_lanes(rows, columns, lanes);
    for (int lane = 0; lane < lanes; lane++) {
        struct matrix one =
            random_matrix(rows, is_diagonal ? 1 : columns); /* a diagonal is stored like a column */
        matrix_set_lane(&all, lane, &one);
    }
    return all;
}

static void each_lane_is_a_matrix_of_its_own(void *unused)
{
    seed(8);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(13), lanes = LANE_GROUP * (1 + below(2)), lane = below(lanes);
        const double complex weight = uniform(-2, 2) + I * uniform(-2, 2);
        const struct matrix a = random_lanes(n, n, below(2) ? lanes : 1, below(2)),
                            b = random_lanes(n, n, lanes, false), own_a = matrix_lane(&a, lane % a.lanes),
                            own_b = matrix_lane(&b, lane);
        const struct matrix got[] = {matrix_product(&a, &b), matrix_sum(&a, weight, &b),
                                     matrix_sum(&b, weight, &a), matrix_inverse(&a),
                                     matrix_block(&b, n / 2, n / 3, n - n / 2, 1)},
                            want[] = {plain_product(&own_a, &own_b), matrix_sum(&own_a, weight, &own_b),
                                      matrix_sum(&own_b, weight, &own_a), matrix_inverse(&own_a),
                                      matrix_block(&own_b, n / 2, n / 3, n - n / 2, 1)};
        for (int k = 0; k < COUNT(got); k++) {
            const struct matrix own = matrix_lane(&got[k], lane % got[k].lanes);
            assert_matrix(&own, &want[k], 1e-12 * (1 + matrix_norm(&want[k])));
        }
    }
}

static void eigenvalues_in_lanes_are_those_of_lapack(void *unused)
{
    seed(9);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(trial % 2 ? 4 : 2 * LARGEST), count = 1 + below(2 * LANE_GROUP),
                  lane = below(count);
        struct matrix all = random_lanes(n, n, 2 * LANE_GROUP, false);
        all.is_complex &= below(2);
        const struct matrix own = matrix_lane(&all, lane);
        const double complex *want = lapack_eigenvalues(&own);
        double complex *got = SCRATCH(double complex, (size_t)count *n);
        for (int isa = 0; kernels_available(isa); isa++) {
            const struct kernels *kernels = kernels_available(isa);
            (all.is_complex ? kernels->complex_eigenvalues : kernels->real_eigenvalues)(&all, count, n, got);
            assert_same_values(got + lane * n, want, n);
        }
    }
}

static void exact_units_do_not_depend_on_the_given_ones(void *unused)
{
    enum {
        N = 3,
        CELLS = 20
    };
    seed(10);
    for (int trial = 0; trial < TRIALS; trial++) {
        double sizes[N * N], units[N], skew[N];
        for (int i = 0; i < N; i++)
            skew[i] = uniform(1, 4);
        for (int k = 0; k < N * N; k++) /* all ones, in other units */
            sizes[k] = skew[k / N] / skew[k % N];
        finish_balancing(sizes, (const int[N]){0}, N, units);
        for (int i = 1; i < N; i++)
            assert_close(units[i] / units[0], skew[i] / skew[0], 1e-6, 0);
    }
    double line[CELLS * CELLS] = {0}, units[CELLS]; /* of advection and diffusion, which keeps its units */
    for (int i = 1; i < CELLS; i++) {
        line[i * CELLS + i - 1] = 9;
        line[(i - 1) * CELLS + i] = 1;
    }
    finish_balancing(line, (const int[CELLS]){0}, CELLS, units);
    assert_true(units[0] == 1 && units[CELLS - 1] == 1);
}

static void take_too_much(void *finished)
{
    SCRATCH(char, (size_t)1 << 62);
    *(bool *)finished = true;
}

static void take_little(void *finished)
{
    *(bool *)finished = SCRATCH(char, 100) != NULL;
}

static void a_failed_allocation_fails_its_own_call_alone(void *unused)
{
    struct call greedy = {0}, modest = {0};
    bool finished = false;
    assert_false(scratch_run(&greedy, take_too_much, &finished) || finished);
    assert_true(scratch_run(&modest, take_little, &finished) && finished);
    assert_int_equal(call_status(&greedy), STABMAP_SYSTEM_ERROR);
    assert_ok(call_status(&modest));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(sums_blocks_and_norms),
        SCRATCH_TEST(products_powers_and_inverses),
        SCRATCH_TEST(phi_functions_follow_the_eigenvalues),
        SCRATCH_TEST(the_exponential_of_a_nilpotent_matrix_is_a_polynomial),
        SCRATCH_TEST(eigenvalues_are_those_of_lapack),
        SCRATCH_TEST(components_are_strongly_connected),
        SCRATCH_TEST(balancing_undoes_a_change_of_units),
        SCRATCH_TEST(humps_are_the_highest_powers),
        SCRATCH_TEST(single_precision_misses_no_hump),
        SCRATCH_TEST(each_lane_is_a_matrix_of_its_own),
        SCRATCH_TEST(eigenvalues_in_lanes_are_those_of_lapack),
        SCRATCH_TEST(exact_units_do_not_depend_on_the_given_ones),
        SCRATCH_TEST(a_failed_allocation_fails_its_own_call_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
