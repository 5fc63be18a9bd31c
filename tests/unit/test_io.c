#include "support.h"

#include <glib/gstdio.h>

#include "io/read/number.h"
#include "io/read/points.h"
#include "io/read/region.h"
#include "io/read/text.h"
#include "io/write/csv.h"
#include "io/write/output.h"

static void numbers_as_people_write_them(void **state)
{
    const struct {
        const char *text;
        double value;
    } good[] = {{" -4e2 ", -400}, {"−1.5D-3", -1.5e-3}, {"1/8", 0.125}, {"+.5", 0.5}};
    const char *const bad[] = {"", "nan", "1,5", "1e", "1e31", "1/0", "0x10", "1 2"};
    double value = NAN;
    for (int i = 0; i < COUNT(good); i++) {
        assert_ok(parse_number(good[i].text, &value));
        assert_close(value, good[i].value, 0, 0);
    }
    for (int i = 0; i < COUNT(bad); i++)
        assert_int_equal(parse_number(bad[i], &value), STABMAP_BAD_INPUT);
    struct numbers numbers;
    assert_ok(parse_numbers("-3:1/2", false, &numbers));
    assert_true(numbers.is_range && numbers.at[0] == -3 && numbers.at[1] == 0.5);
    assert_int_equal(parse_numbers("2:1", false, &numbers), STABMAP_BAD_INPUT);
    assert_int_equal(parse_numbers("0,5", false, &numbers), STABMAP_BAD_INPUT);
}

static void csv_reads_back_exactly_and_keeps_text_as_text(void **state)
{
    g_autoptr(GString) line = g_string_new(NULL);
    seed(1);
    for (int trial = 0; trial < 200000; trial++) {
        const double size = pow(10, below(34) - 17), values[] = {below(24) - 12,
                                                                 uniform(-1, 1) * pow(10, uniform(-320, 308)),
                                                                 uniform(-1, 1) * size,
                                                                 below(100000) / size,
                                                                 ldexp(1, below(100) - 50),
                                                                 nextafter(size, below(2) * 1e30),
                                                                 ldexp(below(1 << 30), -below(30))};
        const double value = values[trial % COUNT(values)];
        char want[40];
        g_snprintf(want, sizeof want, "%.15g,", value + 0.0);
        if (g_ascii_strtod(want, NULL) != value)
            g_snprintf(want, sizeof want, "%.17g,", value);
        csv_number(g_string_truncate(line, 0), value, ',');
        assert_string_equal(line->str, want);
        double again = NAN;
        if (fabs(value) <= MAX_MAGNITUDE) {
            assert_ok(parse_number(g_string_truncate(line, line->len - 1)->str, &again));
            assert_close(again, value, 0, 0);
        }
    }
    csv_text(g_string_truncate(line, 0), "=a,\"b\"", ',');
    csv_number(line, NAN, ',');
    csv_number(line, 0.1, '\n');
    assert_string_equal(line->str, "\"'=a,\"\"b\"\"\",nan,0.1\n");
}

static void encodings_and_line_ends(void **state)
{
    g_autoptr(GString) wide = g_string_new_len("\xFF\xFEx\0\r\0\n\0y\0\r\0", 12),
                       binary = g_string_new_len("abc\0", 4);
    assert_ok(text_decode("wide", wide));
    assert_string_equal(wide->str, "x\ny\n");
    assert_int_equal(text_decode("binary", binary), STABMAP_BAD_INPUT);
}

static void a_point_list_keeps_its_columns_lines_and_labels(void **state)
{
    g_autoptr(Pool) pool = pool_new();
    char text[] = "# a note\nreaction (1/s);label;d\n\n1,5;first;-2\n3;\"x;y\";-4\n";
    struct point_list list;
    assert_ok(points_parse(pool, "list", text, 0, &list));
    const struct point *rows = (const struct point *)list.points->data;
    assert_int_equal(list.points->len, 2);
    assert_true(rows[0].of[PARAM_R] == 1.5 && rows[1].of[PARAM_D] == -4 && !list.has[PARAM_A]);
    assert_int_equal(g_array_index(list.lines, int, 1), 5);
    assert_string_equal(g_ptr_array_index(list.labels, 1), "x;y");
}

static void a_region_file_keeps_its_values_and_lines(void **state)
{
    g_autoptr(Pool) pool = pool_new();
    char text[] = "[scheme s]\n[Figure f]\n\n  title = \"a ; b\" # note\nd = -1:2 ; note\n",
         twice[] = "[figure f]\nd=1\nD=2\n";
    GArray *sections = NULL;
    assert_ok(region_parse(pool, "file", text, &sections));
    const struct section *section = (const struct section *)sections->data;
    const struct entry *entry = (const struct entry *)section[1].entries->data;
    assert_true(section[0].is_scheme && !section[1].is_scheme && entry[1].line == 5);
    assert_string_equal(entry[0].value, "a ; b");
    assert_string_equal(entry[1].value, "-1:2");
    assert_int_equal(region_parse(pool, "file", twice, &sections), STABMAP_BAD_INPUT);
    assert_true(g_str_has_prefix(stabmap_message(), "file:3: duplicate key"));
}

static void an_output_appears_whole_or_not_at_all(void **state)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL), *path = g_build_filename(folder, "a.csv", NULL),
                    *text = NULL;
    struct output *output = NULL;
    assert_ok(output_open(path, &output));
    output_write(output, "kept", 4);
    assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    assert_ok(outputs_commit());
    assert_ok(output_open(path, &output));
    output_write(output, "lost", 4);
    outputs_discard();
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_string_equal(text, "kept");
    assert_int_equal(g_remove(path) + g_rmdir(folder), 0);
}

static void blanks_of_any_width_are_trimmed(void **state)
{
    char wide[] = "\u00a0 1\u2009é \u202f\t\u3000", blank[] = " \u00a0", damaged[] = "x \xa0 ";
    assert_string_equal(text_trim(wide), "1\u2009é");
    assert_string_equal(text_trim(blank), "");
    assert_string_equal(text_trim(damaged), "x \xa0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blanks_of_any_width_are_trimmed),
        cmocka_unit_test(numbers_as_people_write_them),
        cmocka_unit_test(csv_reads_back_exactly_and_keeps_text_as_text),
        cmocka_unit_test(encodings_and_line_ends),
        cmocka_unit_test(a_point_list_keeps_its_columns_lines_and_labels),
        cmocka_unit_test(a_region_file_keeps_its_values_and_lines),
        cmocka_unit_test(an_output_appears_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
