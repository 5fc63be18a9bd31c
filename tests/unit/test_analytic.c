#include "support.h"

#include <string.h>

#include "engine/model/rounding.h"

static struct call call;

static void load_point(struct batch *batch, const stabmap_scheme *scheme, double d, double complex r)
{
    batch_start(batch, scheme, &call);
    memset(batch->rate, 0, sizeof batch->rate);
    batch->rate[DIFFUSION].re[0] = d;
    batch->rate[REACTION].re[0] = creal(r);
    batch->rate[REACTION].im[0] = cimag(r);
    batch_prepare(batch, 1);
    method_of(scheme).kernels->weigh(batch);
}

static void entries_at(const stabmap_scheme *scheme, double d, double r, double entry[COEFFICIENTS])
{
    struct batch batch;
    double entries[COEFFICIENTS][BATCH];
    load_point(&batch, scheme, d, r);
    method_of(scheme).kernels->entries(&batch, entries);
    for (int k = 0; k < COEFFICIENTS; k++)
        entry[k] = entries[k][0];
}

static void closed_forms_match_the_general_matrix(void **state)
{
    const char *names[] = {"classical", "constant", "lobatto3", "radau2"};
    seed(1);
    for (int trial = 0; trial < 800; trial++) {
        const stabmap_scheme scheme = preset(names[trial % 4]);
        const struct method method = method_of(&scheme);
        const double d = uniform(-30, 30), r = uniform(-30, 30);
        const double rho = value_at(&method, QUANTITY_RHO, point_at(1, 0, 0, d, r));
        double factor[COEFFICIENTS], entry[COEFFICIENTS];
        if (closed_form(&scheme, d, r, factor) == 1) {
            /* G's other eigenvalue is 0, so rounding is magnified by 1 / alpha where the two meet. */
            assert_close(fabs(factor[ALPHA]), rho, 1e-11, 1e-13 + 1e-15 / fabs(factor[ALPHA]));
            continue;
        }
        entries_at(&scheme, d, r, entry);
        for (int k = 0; k < COEFFICIENTS; k++)
            assert_close(factor[k], entry[k], 1e-11, 1e-13);
        assert_close(coefficient_radius(factor), rho, 1e-9, 0);
    }
}

static void printed_set_belongs_to_pazner2015_but_for_one_misprint(void **state)
{
    const stabmap_scheme scheme = preset("pazner2015");
    seed(2);
    for (int trial = 0; trial < 200; trial++) {
        const double d = uniform(-30, 30), r = uniform(-30, 30);
        double printed[COEFFICIENTS], entry[COEFFICIENTS];
        printed_form(d, r, printed);
        entries_at(&scheme, d, r, entry);
        assert_close(entry[GAMMA], printed[GAMMA], 1e-11, 1e-13);
        assert_close(entry[DELTA], -printed[DELTA], 1e-11, 1e-13);
        assert_close(entry[ALPHA], -printed[ALPHA], 1e-11, 1e-13);
        assert_close(entry[BETA],
                     printed[BETA] + 10 * d * r / ((d - 3) * (r - 3) * (2 * d - 3) * (2 * r - 3)), 1e-11,
                     1e-13);
    }
}

static void coefficient_test_is_not_sufficient(void **state)
{
    const stabmap_scheme scheme = preset("lobatto3");
    const struct method method = method_of(&scheme);
    const struct point point = point_at(1, 0, 0, -0.4, 1.24);
    assert_true(value_at(&method, QUANTITY_LARGEST_COEFFICIENT, point) < 1);
    assert_close(value_at(&method, QUANTITY_RHO, point), 1.0783, 0, 5e-5);
}

static void batched_eigenvalues_match_lapack(void **state)
{
    seed(3);
    for (int trial = 0; trial < 300; trial++) {
        const stabmap_scheme scheme = random_scheme(trial % 4 ? 4 : MAX_SUBSTEPS);
        const struct kernels *kernels = method_of(&scheme).kernels;
        struct batch batch;
        batch_start(&batch, &scheme, &call);
        struct point points[BATCH];
        for (int i = 0; i < BATCH; i++) {
            points[i] = point_at(1, trial % 3 ? 0 : uniform(-2, 2), trial % 5 ? 0 : uniform(-2, 2),
                                 i % 2 ? uniform(-25, 25) : -pow(10, uniform(-3, 6)), uniform(-25, 25));
            points[i].of[PARAM_D_IM] = trial % 2 ? 0 : uniform(-25, 25);
            points[i].of[PARAM_R_IM] = trial % 2 ? 0 : below(2) * pow(10, uniform(-3, 4));
            for (int part = 0; part < PARTS; part++) {
                batch.rate[part].re[i] = points[i].of[rate_of(part)];
                batch.rate[part].im[i] = points[i].of[rate_of(part) + 1];
            }
        }
        batch_prepare(&batch, BATCH);
        kernels->weigh(&batch);
        double quick[BATCH], slow[BATCH];
        kernels->rho(&batch, quick);
        kernels->rho_by_lapack(&batch, slow);
        for (int i = 0; i < BATCH; i++) {
            /* Many nodes can leave rho fewer digits than that, by either way. */
            const struct cells cells = cells_around(&points[i], 1);
            const struct method method = method_of(&scheme);
            double error = 0;
            if (scheme.rule.substeps > 4 && fabs(quick[i] - slow[i]) > 1e-9)
                estimate_errors(&method, &(struct request){.quantity = QUANTITY_RHO}, &cells, &slow[i],
                                &error);
            describe_point(&scheme, &points[i]);
            assert_close(quick[i], slow[i], 1e-7, 1e-9 + error);
        }
    }
}

/* The quick rho at one point, over LAPACK's. */
static double against_lapack(const stabmap_scheme *scheme, double d, double complex r)
{
    const struct kernels *kernels = method_of(scheme).kernels;
    struct batch batch;
    double quick[BATCH], slow[BATCH];
    load_point(&batch, scheme, d, r);
    kernels->rho(&batch, quick);
    kernels->rho_by_lapack(&batch, slow);
    set_context("%s, d %.17g, r %.17g%+.17gi", scheme->name, d, creal(r), cimag(r));
    return quick[0] / slow[0];
}

/* In the stiff limit they are well conditioned, and near a + d + r = 0 they are not. */
static void close_eigenvalues_cost_no_digits(void **state)
{
    const char *names[] = {"method2-lobatto", "method2-radau", "lobatto4", "cubic"};
    seed(31);
    for (int trial = 0; trial < 2000; trial++) {
        const stabmap_scheme scheme = preset(names[trial % COUNT(names)]);
        const double complex r = -pow(10, uniform(3, 12)) * (below(2) ? 1 : 1 + I);
        assert_close(against_lapack(&scheme, -pow(10, uniform(3, 12)), r), 1, 1e-12, 0);
    }
    stabmap_scheme uniform6;
    assert_ok(scheme_from_parts(&uniform6, &sweep_table[SWEEP_MISDC], "uniform6", "restart"));
    for (int trial = 0; trial < 200; trial++) {
        const double d = uniform(-20, -1);
        assert_close(against_lapack(&uniform6, d, -d * (1 + 1e-12)), 1, 1e-12, 0);
    }
}

static void undefined_values_are_infinite(void **state)
{
    const stabmap_scheme radau = preset("radau2"), linear = preset("linear");
    struct method method = method_of(&radau);
    assert_true(isinf(value_at(&method, QUANTITY_RHO, point_at(1, 0, 0, 3, -1))));
    assert_true(isinf(value_at(&method, QUANTITY_RHO, point_at(0.1, 0, 0, -1, 15))));
    assert_true(isfinite(value_at(&method, QUANTITY_AMPLIFICATION, point_at(1, 0, 0, 3, -1))));
    method = method_of(&linear);
    assert_true(isinf(value_at(&method, QUANTITY_RHO, point_at(1, 0, 0, -1, 800))));
    assert_true(isfinite(value_at(&method, QUANTITY_RHO, point_at(1, 0, 0, -1, 1))));
    method.sweeps = 0;
    assert_close(value_at(&method, QUANTITY_AMPLIFICATION, point_at(1, 0, 0, 1, 800)), 1, 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms_match_the_general_matrix),
        cmocka_unit_test(printed_set_belongs_to_pazner2015_but_for_one_misprint),
        cmocka_unit_test(coefficient_test_is_not_sufficient),
        cmocka_unit_test(batched_eigenvalues_match_lapack),
        cmocka_unit_test(close_eigenvalues_cost_no_digits),
        cmocka_unit_test(undefined_values_are_infinite),
    };
    return run_on_every_path(tests, COUNT(tests));
}
