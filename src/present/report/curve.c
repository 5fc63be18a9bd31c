/* The report of `curve`. */
#include "present/report/report.h"

#include "io/write/csv.h"

enum {
    TEXT_ROWS = 10 /* gaps between the rows that the text shows of a range */
};

static const char *along_name(const struct curve_request *request)
{
    if (request->along < PARAMETERS)
        return parameter_names[request->along];
    return request->along == ALONG_SWEEPS ? "sweeps" : "nodes";
}

static struct phrase case_name(const struct curve_request *request, const struct curve_case *one)
{
    const struct curve_point *first = curve_point_at(one, 0);
    g_autoptr(GString) name = g_string_new(one->name);
    if (curve_is_of_steps(request) && method_iterates(&first->method) && !one->sweeps_vary)
        append_phrase(name, "sweeps %s", plain_sweeps(first->method.sweeps).text);
    if (request->along != PARAM_DT && model_has(first->method.model, PARAM_DT))
        append_phrase(name, "dt %s", plain_number(first->point.of[PARAM_DT]).text);
    struct phrase phrase;
    g_strlcpy(phrase.text, name->str, sizeof phrase.text);
    return phrase;
}

static void put_case(json_t *object, const struct curve_request *request, const struct curve_case *one,
                     const struct curve_value *values)
{
    const struct curve_point *first = curve_point_at(one, 0);
    put_text(object, "scheme", one->name);
    put_text(object, "show", show_specs[request->show].name);
    put_text(object, "against", along_name(request));
    put_count(object, "sweeps", one->sweeps_vary ? -1 : first->method.sweeps);
    for (int p = 0; p < PARAMETERS; p++)
        if (p != request->along && model_has(first->method.model, p))
            put_number(object, parameter_names[p], first->point.of[p]);
    json_t *x = put_array(object, "x"), *analytic = put_array(object, "values"),
           *errors = put_array(object, "value_errors"), *observed = put_array(object, "observed");
    for (unsigned k = 0; k < one->points->len; k++) {
        json_array_append_new(x, json_finite(curve_point_at(one, k)->x));
        json_array_append_new(analytic, json_finite(values[k].value));
        json_array_append_new(errors, json_finite(values[k].error));
        json_array_append_new(observed, json_finite(values[k].observed));
    }
}

static void write_csv(const struct curve_request *request, struct curve_value *const *values,
                      const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s,%s,observed,rounding_error,case,name\n", along_name(request),
                    show_specs[request->show].columns);
    for (int i = 0; i < request->count; i++) {
        const struct curve_case *one = &request->cases[i];
        struct phrase name = case_name(request, one);
        g_strdelimit(name.text, ",", ';');
        for (unsigned k = 0; k < one->points->len; k++) {
            const struct curve_value *at = &values[i][k];
            const double numbers[] = {curve_point_at(one, k)->x, at->value, at->observed, at->error, i};
            for (int n = 0; n < COUNT(numbers); n++)
                csv_number(text, numbers[n], ',');
            csv_text(text, name.text, '\n');
        }
    }
    files_write_text(files, FORMAT_CSV, text);
}

static void append_table(GString *text, const struct curve_request *request, const struct curve_case *one,
                         const struct curve_value *values)
{
    const unsigned last = one->points->len - 1,
                   gaps = request->along < PARAMETERS ? MIN(TEXT_ROWS, last) : last;
    g_autoptr(GString) rows = g_string_new(NULL);
    g_string_printf(rows, "  %s\t%s%s\tobserved\n", along_name(request),
                    curve_point_at(one, 0)->method.model->is_prediction ? "predicted " : "",
                    show_specs[request->show].name);
    for (unsigned row = 0; row <= gaps; row++) {
        const unsigned k = gaps ? row * last / gaps : 0;
        const struct curve_value *at = &values[k];
        g_string_append_printf(rows, "  %s\t%s\t%s\n", plain_number(curve_point_at(one, k)->x).text,
                               isfinite(at->value) ? plain_within(at->value, at->error, 6).text : "undefined",
                               plain_within(at->observed, isfinite(at->error) ? at->error : 0,
                                            curve_is_of_steps(request) ? 6 : 3)
                                   .text);
    }
    g_string_append_printf(text, "%s%s\n", text->len ? "\n" : "", case_name(request, one).text);
    table_append(text, rows->str);
}

void report_curve(struct report *report, const struct curve_request *request,
                  struct curve_value *const *values, const struct files *files)
{
    for (int i = 0; i < request->count; i++) {
        put_case(append_object(report->json), request, &request->cases[i], values[i]);
        append_table(report->text, request, &request->cases[i], values[i]);
    }
    if (request->along < PARAMETERS && request->cases->points->len > TEXT_ROWS + 1)
        g_string_append_printf(report->text,
                               "\nThese are %d of %u points. --json and -o FILE.csv give them all.\n",
                               TEXT_ROWS + 1, request->cases->points->len);
    if (files->formats & CSV_FORMAT)
        write_csv(request, values, files);
}
