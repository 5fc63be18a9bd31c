/* The report of `describe`, and Butcher tables as a [scheme] section. */
#include "present/report/report.h"

#include "io/write/shortest.h"
#include "numerics/scheme/runge_kutta.h"

static void put_tables(json_t *object, const struct tableau *tableau)
{
    const int stages = tableau->stages;
    for (int part = 0; part < PARTS; part++) {
        char key[] = {'A', '_', "adr"[part], '\0'};
        double times[MAX_STAGES] = {0};
        json_t *rows = put_array(object, key);
        for (int i = 0; i < stages; i++) {
            json_array_append_new(rows, json_numbers(tableau->rows[part] + i * stages, stages));
            for (int j = 0; j <= i; j++)
                times[i] += tableau_entry(tableau, part, i, j);
        }
        key[0] = 'b';
        put_numbers(object, key, tableau->rows[part] + stages * stages, stages);
        key[0] = 'c';
        put_numbers(object, key, times, stages);
    }
}

static void append_section(GString *text, const char *name, const struct tableau *tableau)
{
    g_string_append_printf(text, "%s[scheme %s]", text->len ? "\n" : "", name);
    for (int part = 0; part < PARTS; part++)
        for (int i = 0; i <= tableau->stages; i++) {
            if (i == 0 || i == tableau->stages)
                g_string_append_printf(text, "\n%c_%c = ", i == 0 ? 'A' : 'b', "adr"[part]);
            else
                g_string_append(text, " | ");
            for (int j = 0; j <= i && j < tableau->stages; j++) {
                char digits[DOUBLE_TEXT];
                format_exactly(tableau_entry(tableau, part, i, j) + 0.0, digits);
                g_string_append_printf(text, "%s%s", j ? ", " : "", digits);
            }
        }
    g_string_append_c(text, '\n');
}

static void write_tables(const struct describe_request *request, const struct description *all,
                         const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        g_autofree char *name = method_iterates(method)
                                    ? g_strdup_printf("%.80s-%d", method->scheme->name, method->sweeps)
                                    : g_strdup_printf("%.80s-tables", method->scheme->name);
        append_section(text,
                       request->name ? request->name
                                     : g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_+", '-'),
                       &all[i].tableau);
    }
    files_write_text(files, FORMAT_INI, text);
}

static int stages_of(const struct method *method)
{
    if (scheme_integrates_reaction(method->scheme))
        return -1;
    return method_iterates(method) ? stages_of_sweeps(method->scheme, method->sweeps)
                                   : method->scheme->tableau.stages;
}

static void put_description(json_t *object, const struct method *method, const struct description *one)
{
    put_text(object, "scheme", method->scheme->name);
    put_count(object, "sweeps", method->sweeps);
    put_count(object, "order", method_order(method) >= 0 ? method_order(method) : -1);
    put_count(object, "stages", stages_of(method));
    put_work(object, method_type(method->scheme)->work(method->scheme, method->sweeps), true);
    put_number(object, "real_interval", one->real_interval);
    put_number(object, "imaginary_interval", one->imaginary_interval);
    put_number(object, "angle_d", one->angle[DIFFUSION]);
    put_number(object, "angle_r", one->angle[REACTION]);
    put_number(object, "stiff_limit_d", one->stiff_limit[DIFFUSION]);
    put_number(object, "stiff_limit_r", one->stiff_limit[REACTION]);
    if (one->tableau.stages)
        put_tables(object, &one->tableau);
}

static struct phrase plain_stiff_limit(double limit, double error)
{
    if (isinf(limit))
        return (struct phrase){"unbounded"};
    return limit == 0 ? plain_number(0) : plain_within(limit, error, 6);
}

static struct phrase plain_interval(double reach)
{
    return isinf(reach) ? (struct phrase){"unbounded"} : plain_number(rounded_down(reach));
}

static void append_row(GString *rows, const struct method *method, const struct description *one)
{
    const struct work work = method_type(method->scheme)->work(method->scheme, method->sweeps);
    g_string_append_printf(rows, "%s\t%s\t%s\t%s\t%d + %d + %d\t%s\t%s", method->scheme->name,
                           plain_method_sweeps(method).text, plain_order(method_order(method)).text,
                           plain_number(stages_of(method) < 0 ? NAN : (double)stages_of(method)).text,
                           work.diffusion, work.reaction, work.coupled,
                           plain_interval(one->real_interval).text,
                           plain_interval(one->imaginary_interval).text);
    for (int part = DIFFUSION; part < PARTS; part++)
        g_string_append_printf(
            rows, "\t%s",
            isnan(one->angle[part]) ? "none" : plain_digits(floor(1000 * one->angle[part]) / 1000, 5).text);
    for (int part = DIFFUSION; part < PARTS; part++)
        g_string_append_printf(rows, "\t%s",
                               plain_stiff_limit(one->stiff_limit[part], one->stiff_error[part]).text);
    g_string_append_c(rows, '\n');
}

void report_describe(struct report *report, const struct describe_request *request,
                     const struct description *all, const struct files *files)
{
    g_autoptr(GString) rows = g_string_new(
        "scheme\tsweeps\torder\tstages\tsolves\treal\timaginary\tangle d\tangle r\tstiff d\tstiff r\n");
    for (int i = 0; i < request->count; i++) {
        put_description(append_object(report->json), &request->methods[i], &all[i]);
        append_row(rows, &request->methods[i], &all[i]);
    }
    table_append(report->text, rows->str);
    g_string_append(
        report->text,
        "\nSolves are of diffusion + of the reaction + coupled; a coupled one is usually more expensive "
        "than the other two.\n"
        "Each figure has the other rates at 0, and lets growth of 1e-6 pass.\n"
        "  real, imaginary: the largest x with no growth for a dt in [-x, 0], and in [0, ix].\n"
        "  angle: the largest alpha, in degrees, with no growth for |arg(-rate)| <= alpha.\n"
        "  stiff: the amplification as the rate goes to minus infinity.\n");
    if (files->formats >> FORMAT_INI & 1)
        write_tables(request, all, files);
}
