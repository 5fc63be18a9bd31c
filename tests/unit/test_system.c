/* numerics/system, against the formulas of docs/grids.md and plain loops. */
#include "matrices.h"

#include "numerics/dense/eigen.h"
#include "numerics/system/parts.h"
#include "numerics/system/wavenumber.h"

enum {
    TRIALS = 60,
    STATES = 3,
    LARGEST = 5
};

static void check_stencils(const struct stencil *stencil)
{
    for (; stencil->name; stencil++) {
        const double small = 1e-7, theta = uniform(-M_PI, M_PI);
        const double complex exact = stencil->derivative == 1 ? I * small : -small * small;
        double complex sum = 0;
        set_context("%s", stencil->name);
        assert_close(cabs(stencil_symbol(stencil, small) / exact - 1), 0, 0, 1e-7);
        for (int k = 0; k < stencil->count; k++)
            sum += stencil->weight[k] / stencil->divisor * cexp(I * theta * (stencil->first + k));
        if (stencil->count > 0)
            assert_close(cabs(stencil_symbol(stencil, theta) - sum), 0, 0, 1e-14);
        assert_that(cabs(stencil_symbol(stencil, theta)) <= stencil_size(stencil));
    }
}

static void a_symbol_is_the_sum_over_its_weights(void *unused)
{
    seed(1);
    for (int trial = 0; trial < TRIALS; trial++) {
        check_stencils(advection_stencils);
        check_stencils(diffusion_stencils);
    }
}

static void any_two_of_a_grids_numbers_give_the_others(void *unused)
{
    static const enum parameter four[] = {PARAM_DX, PARAM_DT, PARAM_COURANT, PARAM_DIFFUSION_NUMBER};
    seed(2);
    for (int trial = 0; trial < TRIALS; trial++) {
        const double u = uniform(0.1, 9), nu = uniform(0.1, 9), dx = uniform(0.01, 2), dt = uniform(0.01, 2),
                     want[] = {dx, dt, u * dt / dx, nu * dt / (dx * dx)};
        const int first = below(4), second = (first + 1 + below(3)) % 4;
        struct mesh mesh = {.least_velocity = u, .largest_velocity = u, .largest_diffusivity = nu};
        struct point point = {0};
        mesh.gives[four[first]] = mesh.gives[four[second]] = true;
        point.of[four[first]] = want[first];
        point.of[four[second]] = want[second];
        mesh_complete(&mesh, &point);
        for (int k = 0; k < 4; k++)
            assert_close(point.of[four[k]], want[k], 1e-14, 0);
    }
}

static void stacks_must_fit_each_other(void *unused)
{
    double values[STATES * 4] = {1, 0, 0, 2, 3, 0, 0, 4, 5, 0, 0, 6};
    const struct stack stack = {.n = 2, .count = STATES, .values = values, .name = "r"};
    struct system system = {.matrix = {[DIFFUSION] = stack, [REACTION] = stack}};
    system.matrix[DIFFUSION].count = 1;
    assert_ok(system_finish(&system));
    assert_true(system.n == 2 && system.states == STATES && system.is_diagonal);
    values[10] = 1;
    assert_ok(system_finish(&system));
    assert_false(system.is_diagonal);
    system.matrix[DIFFUSION].count = 2;
    assert_int_equal(system_finish(&system), STABMAP_BAD_INPUT);
    system.matrix[DIFFUSION] = (struct stack){.n = 3, .count = 1, .values = values, .name = "d"};
    assert_int_equal(system_finish(&system), STABMAP_BAD_INPUT);
    system.matrix[DIFFUSION].count = 0;
    values[11] = NAN;
    assert_int_equal(system_finish(&system), STABMAP_BAD_INPUT);
}

/* A change of units leaves each diagonal entry alone, and each product of opposite entries. */
static void assert_similar(const struct matrix *got, const double *given, double factor)
{
    const int n = got->rows;
    for (int i = 0; i < n; i++) {
        assert_close(creal(matrix_at(got, i, i)), factor * given[i * n + i], 1e-14, 0);
        for (int j = 0; j < i; j++)
            assert_close(creal(matrix_at(got, i, j) * matrix_at(got, j, i)),
                         factor * factor * given[i * n + j] * given[j * n + i], 1e-14, 0);
    }
}

static void parts_are_the_users_matrices_in_other_units(void *unused)
{
    const stabmap_scheme scheme = preset("constant");
    seed(3);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 2 + below(LARGEST - 1), state = below(STATES);
        const double dt = uniform(0.1, 2), dx = uniform(0.1, 2);
        double r[STATES * LARGEST * LARGEST], nu[STATES * LARGEST * LARGEST];
        for (int k = 0; k < STATES * n * n; k++) {
            const double units = pow(1e3, k / n % n - k % n); // NOLINT(bugprone-integer-division)
            r[k] = uniform(-1, 1) * units;
            nu[k] = uniform(0, 1) * units;
        }
        struct system system = {.matrix[REACTION] = {.n = n, .count = STATES, .values = r},
                                .mesh = {.advection = advection_stencils,
                                         .diffusion = diffusion_stencils,
                                         .least_velocity = 3,
                                         .largest_velocity = 3,
                                         .diffusivity = {.n = n, .count = STATES, .values = nu},
                                         .gives = {[PARAM_DX] = true, [PARAM_DT] = true}}};
        struct parts parts;
        assert_ok(system_finish(&system));
        parts_at(&system, &scheme, &(struct point){{[PARAM_DT] = dt, [PARAM_DX] = dx, [PARAM_STATE] = state}},
                 0, &parts);
        assert_similar(&parts.of[REACTION], r + state * n * n, dt);
        assert_similar(&parts.diffusion_number, nu + state * n * n, dt / (dx * dx));
        assert_close(parts.courant, 3 * dt / dx, 1e-14, 0);
        assert_true(matrix_norm(&parts.of[REACTION]) < 30 * n * dt);
    }
}

static void a_solve_is_undone_by_its_matrix(void *unused)
{
    seed(4);
    for (int trial = 0; trial < TRIALS; trial++) {
        const int n = 1 + below(LARGEST);
        const double h_d = uniform(0, 1) * below(2), h_r = uniform(0, 1) * below(2);
        const struct matrix of[PARTS] = {random_square(n), random_square(n), random_square(n)},
                            identity = matrix_scalar(n, 1), inverse = implicit_inverse(of, h_d, h_r),
                            half = matrix_sum(&identity, -h_d, &of[DIFFUSION]),
                            whole = matrix_sum(&half, -h_r, &of[REACTION]),
                            undone = plain_product(&whole, &inverse);
        assert_matrix(&undone, &identity, 1e-13 * matrix_norm(&inverse));
    }
    const struct matrix near_pole = matrix_scalar(2, 3 + 1e-15),
                        of[PARTS] = {near_pole, near_pole, near_pole};
    assert_true(isnan(implicit_inverse(of, 1.0 / 3, 0).re[0]));
}

/* A neutral mode, and beneath it one that passes it on a narrow hill in log theta. */
struct hill {
    struct wave_function function;
    double top;
};

static void on_hill(const struct wave_function *self, struct wave *waves, int count, double *values)
{
    for (const struct wave *wave = waves; wave < waves + count; wave++, values += self->modes) {
        const double own = 1.001 / (1 + 16 * pow(log(wave->theta / ((const struct hill *)self)->top), 2));
        values[0] = fmax(1, own);
        values[1] = fmin(1, own);
    }
}

static void a_neutral_mode_hides_no_worst_wave(void *unused)
{
    seed(5);
    for (int trial = 0; trial < TRIALS; trial++) {
        const struct parts parts = {.n = 1, .courant = 1, .diffusion_number = matrix_scalar(1, 100)};
        const struct hill hill = {.function = {.at = on_hill, .modes = 2, .enough = INFINITY},
                                  .top = pow(10, uniform(-1.5, 0.49))};
        const struct sample worst = worst_wave(&hill.function, &parts);
        set_context("top %g", hill.top);
        assert_close(worst.value, 1.001, 1e-8, 0);
        assert_close(worst.x, hill.top, 1e-4, 0);
    }
}

/* The eigenvalues are 1 - theta +- sqrt(meeting - theta). */
static void exact_pair(const struct wave_function *self, struct wave *waves, int count)
{
    for (struct wave *wave = waves; wave < waves + count; wave++) {
        wave->discriminant = 4 * (((const struct hill *)self)->top - wave->theta);
        wave->exponent = 1 - wave->theta + sqrt(fmax(0, wave->discriminant)) / 2;
    }
}

static void the_waves_include_each_kink(void *unused)
{
    seed(6);
    for (int trial = 0; trial < TRIALS; trial++) {
        const struct parts parts = {
            .n = 1, .of[REACTION] = matrix_scalar(1, 1), .diffusion_number = matrix_scalar(1, 10)};
        const struct hill pair = {.function.exact = exact_pair, .top = uniform(0.05, 0.9)};
        const double want[] = {pair.top, 1};
        struct wave *waves = SCRATCH(struct wave, MAX_WAVES);
        const int count = lay_waves(&pair.function, &parts, 0, waves);
        int kinks = 0;
        for (int i = 1; i < count; i++) {
            assert_true(waves[i].theta > waves[i - 1].theta);
            if (waves[i].is_kink)
                assert_close(waves[i].theta, want[kinks++ % 2], 1e-12, 0);
        }
        assert_int_equal(kinks, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_symbol_is_the_sum_over_its_weights),
        SCRATCH_TEST(any_two_of_a_grids_numbers_give_the_others),
        SCRATCH_TEST(stacks_must_fit_each_other),
        SCRATCH_TEST(parts_are_the_users_matrices_in_other_units),
        SCRATCH_TEST(a_solve_is_undone_by_its_matrix),
        SCRATCH_TEST(a_neutral_mode_hides_no_worst_wave),
        SCRATCH_TEST(the_waves_include_each_kink),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
