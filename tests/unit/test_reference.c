/* Both paths against values from elsewhere: tests/data, and Table 1 of the write-up. */
#include "support.h"

#include <glib.h>

#include "base/words.h"
#include "engine/model/rounding.h"
#include "io/read/columns.h"
#include "numerics/scheme/qdelta.h"

struct table {
    char **names, **fields;
    bool exact; /* from 50-digit arithmetic */
};

static const char *field(const struct table *row, const char *name)
{
    const int column = find_word(name, (const char *const *)row->names);
    return column < 0 ? "" : row->fields[column];
}

static double number(const struct table *row, const char *name)
{
    return g_ascii_strtod(field(row, name), NULL);
}

/* The files hold 15 digits of a calculation with 50. */
static double check_error(const struct method *method, enum quantity quantity, struct point point,
                          double truth)
{
    const struct cells cells = cells_around(&point, 1);
    const double value = value_at(method, quantity, point);
    double error = NAN;
    estimate_errors(method, &(struct request){.quantity = quantity}, &cells, &value, &error);
    assert_close(value, truth, 0, error + 5e-15 * truth + 1e-48);
    return error;
}

static void check_amplification(struct method method, struct point point, const struct table *row,
                                const char *column, int sweeps)
{
    if (!*field(row, column))
        return;
    method.sweeps = sweeps;
    assert_close(value_at(&method, QUANTITY_AMPLIFICATION, point), number(row, column), 1e-6, 1e-9);
    if (row->exact)
        check_error(&method, QUANTITY_AMPLIFICATION, point, number(row, column));
    const double observed = value_at(&method, QUANTITY_OBSERVED_AMPLIFICATION, point);
    if (sweeps != STABMAP_FIXED_POINT || number(row, "rho") < 0.95)
        assert_close(observed, number(row, column), 1e-6, 1e-9);
}

static stabmap_scheme scheme_of(const struct table *row)
{
    static const char *const columns[PARTS] = {"qdelta_a", "qdelta_d", "qdelta_r"};
    const char *variant = *field(row, "start") ? field(row, "start") : field(row, "qdelta");
    stabmap_scheme scheme;
    assert_ok(scheme_from_parts(
        &scheme, &sweep_table[find_name(field(row, "sweep"), (struct words)NAMES(sweep_table))],
        field(row, "nodes"), *variant ? variant : NULL));
    for (int part = 0; part < PARTS; part++)
        if (*field(row, columns[part]))
            assert_ok(scheme_set_qdelta(
                &scheme, part,
                &qdelta_table[find_name(field(row, columns[part]), (struct words)NAMES(qdelta_table))]));
    scheme_name_by_parts(&scheme);
    if (*field(row, "end"))
        assert_ok(scheme_set_end(&scheme, find_word(field(row, "end"), end_names)));
    if (*field(row, "guess"))
        assert_ok(scheme_set_guess(&scheme, find_word(field(row, "guess"), guess_names)));
    return scheme;
}

static void check_row(const struct table *row)
{
    const stabmap_scheme scheme = scheme_of(row);
    const struct method method = method_of(&scheme);
    struct point point;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        point.of[p] = number(row, column_names[p]);
    check_amplification(method, point, row, "amplification_1", 1);
    check_amplification(method, point, row, "amplification_4", 4);
    check_amplification(method, point, row, "amplification_limit", STABMAP_FIXED_POINT);
    if (!*field(row, "rho"))
        return;
    const double rho = number(row, "rho");
    assert_close(value_at(&method, QUANTITY_RHO, point), rho, 1e-7, 1e-9);
    if (row->exact)
        check_error(&method, QUANTITY_RHO, point, rho);
    if (fabs(rho - 1) > 1e-6) {
        const stabmap_verdict want = rho < 1 ? STABMAP_CONVERGES : STABMAP_DIVERGES;
        assert_close(value_at(&method, QUANTITY_VERDICT, point), want, 0, 0);
        assert_close(observed_at(&method, point).verdict, want, 0, 0);
    }
    /* Near a Jordan block the change goes as k^(M-1) rho^k, and the rate is measured about k = 64. */
    assert_close(observed_at(&method, point).rate, rho, 0.01 + (scheme.rule.substeps - 1) / 64.0, 1e-9);
}

static int check_file(const char *path)
{
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    g_auto(GStrv) names = g_strsplit(g_strstrip(lines[0]), ",", -1);
    int rows = 0;
    for (; lines[rows + 1]; rows++) {
        g_auto(GStrv) fields = g_strsplit(g_strstrip(lines[rows + 1]), ",", -1);
        check_row(&(struct table){names, fields, !strstr(path, "pysdc")});
    }
    return rows;
}

static void fifty_digit_values(void **state)
{
    assert_int_equal(check_file("data/linear.csv"), 396);
    assert_int_equal(check_file("data/complex.csv"), 143);
    assert_int_equal(check_file("data/variants.csv"), 124);
}

static void pysdc_values(void **state)
{
    assert_int_equal(check_file("data/pysdc.csv"), 44);
    assert_int_equal(check_file("data/pysdc-variants.csv"), 42);
}

static void the_error_of_rho_is_covered_and_no_larger_than_need_be(void **state)
{
    stabmap_scheme scheme;
    assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDCQ], "radau3", "lu"));
    struct method method = method_of(&scheme);
    assert_that(check_error(&method, QUANTITY_RHO, point_at(1, 0, 0, -1e12, 0), 6.229e-7) < 1e-4);
    assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDC], "uniform9", NULL));
    assert_that(check_error(&method, QUANTITY_RHO, point_at(1, 0, 0, -0.001, -0.001), 0.000124986) < 2e-5);
    for (int i = 0; i < sweep_preset_count(); i++) {
        scheme = preset(presets[i].name);
        const struct point point = point_at(0.125, 0, 0, -40, -5);
        assert_that(check_error(&method, QUANTITY_RHO, point, value_at(&method, QUANTITY_RHO, point)) <
                    1e-10);
    }
}

/* Ruprecht and Speck's problem, with the values that pySDC's tests assert. */
static void fast_waves_and_slow_waves(void **state)
{
    const struct {
        const char *nodes;
        double d, d_im, a_im, value, within;
        int sweeps;
    } rows[] = {{"radau2", 0, 10, 1, 1.44559176, 1e-8, 1},
                {"radau2", 0, 10, 4, 3.72522810, 1e-8, 1},
                {"radau9", 0, 100, 1, 0.97149212, 1e-8},
                {"radau11", -1e20, 0, 0, 0.9931, 5e-5},
                {"radau12", -1e20, 0, 0, 1.0101, 5e-5}};
    for (int i = 0; i < COUNT(rows); i++) {
        stabmap_scheme scheme;
        assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDCQ], rows[i].nodes, "be"));
        assert_ok(scheme_set_end(&scheme, END_QUADRATURE));
        struct method method = method_of(&scheme);
        struct point point = point_at(1, 0, rows[i].a_im, rows[i].d, 0);
        point.of[PARAM_D_IM] = rows[i].d_im;
        method.sweeps = rows[i].sweeps;
        assert_close(value_at(&method, rows[i].sweeps ? QUANTITY_AMPLIFICATION : QUANTITY_RHO, point),
                     rows[i].value, 0, rows[i].within);
    }
}

static void table_1_by_both_paths(void **state)
{
    const char *names[] = {"constant", "linear", "cubic"};
    const double rows[4][6] = {{0.125, -400, 15, 0.46296, 20.242, 1.8520},
                               {0.125, -400, 20, 1.2123, 40.117, 2.2805},
                               {0.125, -0.01, 80, 1.3736, 0.26708, 0.067157},
                               {0.0625, -1000, 35, 0.79593, 36.431, 2.3090}};
    for (int k = 0; k < 3; k++) {
        const stabmap_scheme scheme = preset(names[k]);
        const struct method method = method_of(&scheme);
        for (int i = 0; i < 4; i++) {
            const struct point point = point_at(rows[i][0], 0, 0, rows[i][1], rows[i][2]);
            assert_close(value_at(&method, QUANTITY_RHO, point), rows[i][3 + k], 5e-5, 0);
            assert_int_equal(observed_at(&method, point).verdict,
                             rows[i][3 + k] < 1 ? STABMAP_CONVERGES : STABMAP_DIVERGES);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fifty_digit_values),
        cmocka_unit_test(pysdc_values),
        cmocka_unit_test(fast_waves_and_slow_waves),
        cmocka_unit_test(the_error_of_rho_is_covered_and_no_larger_than_need_be),
        cmocka_unit_test(table_1_by_both_paths),
    };
    return run_on_every_path(tests, COUNT(tests));
}
