/* The CSV of `max-dt`. It has a block of rows for each case. The first three columns are the curve against
 * dt. Any further ones are a second table beside that: the limits at each state, or at each dx. The shorter
 * of the two is filled up with nan. */
#include "present/report/max_dt.h"

#include "io/write/csv.h"

static int count_labels(const struct max_dt_request *request)
{
    return rates_vary(&request->rates, PARAM_DX) ? 0 : request->criteria->method.model->naming.label_count;
}

static void append_header(GString *text, const struct max_dt_request *request, bool has_limits)
{
    static const char *const own[] = {"dt",     "worst",        "name",        "state",
                                      "max_dt", "practical_dt", "searched_to", NULL};
    g_string_append(text, "dt,worst,name,");
    if (has_limits)
        g_string_append_printf(text, "%s,max_dt,practical_dt,searched_to,",
                               rates_vary(&request->rates, PARAM_DX) ? "dx" : "state");
    for (int k = 0; has_limits && k < count_labels(request); k++) {
        const char *name = request->criteria->method.model->naming.labels[k].name;
        g_autofree char *column = g_strconcat(g_strv_contains(own, name) ? "label_" : "", name, NULL);
        csv_text(text, column, ',');
    }
    text->str[text->len - 1] = '\n';
}

static void append_limits(GString *text, const struct max_dt_request *request, const GArray *limits,
                          unsigned row)
{
    const bool exists = row < limits->len;
    const struct limits_at none = {.place = NAN, .dt = NAN, .practical_dt = NAN, .searched_to = NAN},
                           *at = exists ? &g_array_index(limits, struct limits_at, row) : &none;
    csv_number(text, at->place, ',');
    csv_number(text, at->dt, ',');
    csv_number(text, at->practical_dt, ',');
    csv_number(text, at->searched_to, ',');
    for (int k = 0; k < count_labels(request); k++) {
        const struct state_label *label = &request->criteria->method.model->naming.labels[k];
        if (label->texts)
            csv_text(text, exists ? label->texts[row] : "", ',');
        else
            csv_number(text, exists ? label->numbers[row] : NAN, ',');
    }
}

void write_max_dt_csv(const struct max_dt_request *request, const struct max_dt_result *result,
                      const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    append_header(text, request, result->answers->curves->limits);
    for (const struct max_dt_answer *answer = result->answers; answer < result->answers + result->count;
         answer++) {
        g_autofree char *name = answer_name(request, answer);
        const GArray *curve = answer->curves->curve, *limits = answer->curves->limits;
        for (unsigned k = 0; k < MAX(curve->len, limits ? limits->len : 0); k++) {
            csv_number(text, k < curve->len ? curves_at(curve, k).x : NAN, ',');
            csv_number(text, k < curve->len ? curves_at(curve, k).y : NAN, ',');
            csv_text(text, name, ',');
            if (limits)
                append_limits(text, request, limits, k);
            text->str[text->len - 1] = '\n';
        }
    }
    files_write_text(files, FORMAT_CSV, text);
}
