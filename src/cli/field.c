#include "cli/field.h"

#include "cli/terminal.h"
#include "io/csv.h"

struct scan {
    struct job *job;
    const struct field *field;
    struct field_result result;
};

/* log2 to within 0.001, which is a small part of one colour's step. The library's would take most of a scan.
 */
static double rough_log2(double value)
{
    union {
        double number;
        int64_t bits;
    } mantissa = {value};
    const double exponent = (double)(mantissa.bits >> 52) - 1023;
    mantissa.bits = (mantissa.bits & 0xFFFFFFFFFFFFFLL) | 0x3FF0000000000000LL;
    const double x = mantissa.number - 1;
    return exponent + x + x * (1 - x) * (0.42286 - 0.15638 * x);
}

static void paint_ramp(const struct axis *bar, const double *values, int count, uint8_t *cells)
{
    const double start = log2(bar->lo), steps = RAMP / log2(bar->hi / bar->lo);
    for (int i = 0; i < count; i++) {
        const double at = (rough_log2(values[i]) - start) * steps;
        cells[i] = isfinite(values[i]) ? (uint8_t)CLAMP(at, 0, RAMP - 1) : INK_UNDEFINED;
    }
}

static int ink_of(const struct field *field, const struct row *row, int i, int before)
{
    const bool good = row->analytic &&
                      row->analytic[i] < (field->survey.comparison == COMPARE_VERDICT ? 1 : NEUTRAL_GROWTH);
    const int outcome = row->outcome ? row->outcome[i] : 0;
    switch (field->painting) {
    case PAINT_OUTCOME:
        return INK_OUTCOME + outcome;
    case PAINT_RAMP:
        return outcome >= OUTCOME_IN_BAND ? INK_OUTCOME + outcome : before;
    case PAINT_BELOW_ONE:
        return good ? INK_ALL : INK_NONE;
    case PAINT_TEST:
        return outcome < OUTCOME_IN_BAND ? INK_OUTCOME + outcome
               : good                    ? INK_OUTCOME + OUTCOME_DISAGREES
                                         : INK_MISSED;
    case PAINT_ACCUMULATED:
        return field->layer > 0 && before != (good ? INK_ALL : INK_NONE) ? INK_SOME
               : good                                                    ? INK_ALL
                                                                         : INK_NONE;
    default:
        return row->observed && row->observed[i] >= field->least_failure ? INK_OUTCOME + (int)row->observed[i]
                                                                         : before;
    }
}

static void paint_row(struct scan *scan, const struct row *row, const double *values)
{
    const struct field *field = scan->field;
    const int nx = field->survey.window.nx;
    g_autofree uint8_t *spare = field->panel ? NULL : g_new0(uint8_t, nx);
    uint8_t *cells = field->panel ? field->panel->cells + (size_t)row->j * nx : spare;
    if (field->painting == PAINT_RAMP)
        paint_ramp(&scan->job->figure->bar.range, values, nx, cells);
    for (int i = 0; i < nx && (field->painting != PAINT_RAMP || row->outcome); i++)
        cells[i] = (uint8_t)ink_of(field, row, i, cells[i]);
    int inks[INKS] = {0};
    for (int i = 0; i < nx; i++)
        if (cells[i] >= RAMP)
            inks[cells[i]]++;
    for (int ink = RAMP; ink < INKS; ink++)
        if (inks[ink]) {
#pragma omp atomic
            scan->result.inks[ink] += inks[ink];
        }
}

static bool write_csv_row(const struct scan *scan, const struct row *row)
{
    g_autoptr(GString) text = g_string_new(NULL), y = g_string_new(NULL);
    csv_number(y, row->y, ',');
    for (int i = 0; i < scan->field->survey.window.nx; i++) {
        csv_number(text, row->x[i], ',');
        g_string_append(text, y->str);
        if (row->analytic)
            csv_number(text, row->analytic[i], ',');
        if (row->observed)
            csv_number(text, row->observed[i], ',');
        g_string_append(g_string_truncate(text, text->len - 1), scan->field->csv_suffix);
        g_string_append_c(text, '\n');
    }
    return job_write_csv(scan->job, text);
}

static bool take_row(void *context, const struct row *row)
{
    struct scan *scan = context;
    const struct field *field = scan->field;
    const struct window *window = &field->survey.window;
    const double *values = field->observed_is_value ? row->observed : row->analytic;
    if (field->painting == PAINT_TEST || (field->panel && field->painting != PAINT_NOTHING))
        paint_row(scan, row, values);
    int zero = 0;
    for (int i = 0; row->observed && i < window->nx; i++)
        zero += row->observed[i] == 0;
#pragma omp atomic
    scan->result.observed_zero += zero;
    progress_add(1);
    return !field->written ||
           (job_write_npy_row(scan->job, (long)field->layer * window->ny + row->j, values, window->nx) &&
            (!job_wants(scan->job, 1U << FORMAT_CSV) || write_csv_row(scan, row)));
}

struct field_result field_scan(struct job *job, const struct field *field)
{
    struct scan scan = {.job = job, .field = field};
    struct survey survey = field->survey;
    survey.take = take_row;
    survey.context = &scan;
    survey.ordered = field->written && job_wants(job, 1U << FORMAT_CSV);
    if (field->panel && !field->panel->cells) {
        field->panel->nx = survey.window.nx;
        field->panel->ny = survey.window.ny;
        field->panel->cells = g_malloc0_n(survey.window.nx, survey.window.ny);
    }
    const struct findings findings = survey_run(&survey);
    scan.result.findings = findings;
    return scan.result;
}

void field_result_add(struct field_result *sum, const struct field_result *result)
{
    tally_merge(&sum->findings.tally, &result->findings.tally);
    for (int ink = RAMP; ink < INKS; ink++)
        sum->inks[ink] += result->inks[ink];
}

void field_start_files(struct job *job, int layers, const struct window *window, const char *csv_header)
{
    g_autoptr(GString) header = g_string_new(csv_header);
    job_write_npy_header(job, layers, window->ny, window->nx);
    job_write_csv(job, g_string_append_c(header, '\n'));
    progress_start((int64_t)layers * window->ny);
}
