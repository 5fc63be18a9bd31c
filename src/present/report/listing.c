/* A row of results for each point, formatted in parallel and written in order. */
#include "present/report/report.h"

#include "base/progress.h"
#include "io/write/csv.h"

static int append_bytes(const char *bytes, size_t size, void *text)
{
    g_string_append_len(text, bytes, (gssize)size);
    return 0;
}

/* The user's own text for entry i, or NULL if the list has none. */
static const char *label_of(const struct listing *listing, const struct point_results *results, int i)
{
    const struct rates *rates = &listing->request.rates;
    return rates->table->labels ? rates->table->labels[rates_entry(rates, results->first + i, 0)] : NULL;
}

static void append_json(const struct listing *listing, const struct point_results *results, int i,
                        GString *text)
{
    json_t *object = point_json(&listing->request, results, i);
    if (label_of(listing, results, i))
        put_text(object, "label", label_of(listing, results, i));
    if (results->first + i == 0 && !listing->continued)
        json_object_set_new(object, "read", json_deep_copy(listing->readings));
    g_string_append(text, results->first + i > 0 || listing->continued ? ",\n" : "[\n");
    json_dump_callback(object, append_bytes, text, 0);
    json_decref(object);
}

/* A field of CSV, or a column of the table. */
static void append_text(GString *text, bool csv, const char *value)
{
    if (csv)
        csv_text(text, value, ',');
    else
        g_string_append_printf(text, "%-13s ", value);
}

static void append_number(GString *text, bool csv, double value)
{
    if (csv)
        csv_number(text, value, ',');
    else
        append_text(text, false, plain_number(value).text);
}

static void append_within(GString *text, bool csv, double value, const double *error)
{
    if (csv)
        csv_number(text, value, ',');
    else
        append_text(text, false, plain_factor(value, *error).text);
}

static void end_line(GString *text, bool csv, const char *label)
{
    if (label)
        append_text(text, csv, label);
    do
        g_string_truncate(text, text->len - 1);
    while (!csv && text->str[text->len - 1] == ' ');
    g_string_append_c(text, '\n');
}

static bool has_column(const struct listing *listing, bool csv, enum parameter parameter)
{
    const bool always = parameter == PARAM_D || parameter == PARAM_R || parameter == PARAM_DT ||
                        (csv && (parameter == PARAM_A || parameter == PARAM_A_IM));
    return model_has(listing->request.method.model, parameter) && (always || listing->given[parameter]);
}

static const enum parameter column_order[PARAMETERS] = {
    PARAM_D,     PARAM_R,          PARAM_A,       PARAM_A_IM,    PARAM_DT,
    PARAM_D_IM,  PARAM_R_IM,       PARAM_DX,      PARAM_COURANT, PARAM_DIFFUSION_NUMBER,
    PARAM_STATE, PARAM_WAVENUMBER, PARAM_VELOCITY};

static void append_header(const struct listing *listing, bool csv, GString *text)
{
    static const char *const names[] = {"rho", "verdict", "observed_rate", "sweeps_taken"};
    const struct point_request *request = &listing->request;
    for (int c = 0; c < PARAMETERS; c++)
        if (has_column(listing, csv, column_order[c]))
            append_text(text, csv, parameter_names[column_order[c]]);
    for (int c = 0; c < COUNT(names); c++)
        append_text(text, csv, names[c]);
    const char *first = csv || request->steps == 1 ? "amplification" : "amplif",
               *second = request->method.model->is_prediction ? "y" : "error";
    for (int c = 0; c < 2 * request->steps; c++) {
        const char *name = c % 2 == 0 ? first : second;
        g_autofree char *numbered = g_strconcat(
            name, "_",
            listing->asked[c / 2] < STABMAP_FIXED_POINT ? "order" : plain_sweeps(listing->asked[c / 2]).text,
            NULL);
        append_text(text, csv, request->steps > 1 ? numbered : name);
    }
    if (listing->named)
        append_text(text, csv, "scheme");
    end_line(text, csv, request->rates.table->labels ? "label" : NULL);
}

static void append_row(const struct listing *listing, bool csv, const struct point_results *results, int i,
                       GString *text)
{
    const struct point point = reported_point(&listing->request, results, i);
    for (int c = 0; c < PARAMETERS; c++)
        if (has_column(listing, csv, column_order[c]))
            append_number(text, csv, point.of[column_order[c]]);
    append_within(text, csv, results->rho[i], &results->rho_error[i]);
    if (method_iterates(&listing->request.method))
        append_text(text, csv, verdict_names[results->seen[i].verdict]);
    else
        append_text(text, csv, csv ? "" : "-");
    if (csv)
        append_number(text, csv, results->seen[i].rate);
    else
        append_text(text, csv, plain_rate(&results->seen[i]).text);
    append_number(text, csv, results->seen[i].sweeps);
    for (int k = 0; k < listing->request.steps; k++) {
        const struct step_results *step = &results->step[k];
        append_within(text, csv, step->amplification[i], &step->amplification_error[i]);
        if (!listing->request.method.model->is_prediction)
            append_within(text, csv, step->error[i], &step->amplification_error[i]);
        else if (csv)
            append_number(text, csv, step->observed[i]);
        else
            append_text(text, csv, plain_within(step->observed[i], step->error[i], 6).text);
    }
    if (listing->named)
        append_text(text, csv, listing->request.method.scheme->name);
    end_line(text, csv, label_of(listing, results, i));
}

struct chunk {
    Pool *pool;
    GString *csv, *printed;
};

static void *format_chunk(const void *context, const struct point_results *results)
{
    const struct listing *listing = context;
    const bool csv = listing->files->formats, headed = results->first == 0 && !listing->continued;
    Pool *pool = pool_new();
    struct chunk *chunk = POOL_NEW(pool, struct chunk, 1);
    *chunk = (struct chunk){.pool = pool, .csv = pool_string(pool, NULL), .printed = pool_string(pool, NULL)};
    if (headed && csv)
        append_header(listing, true, chunk->csv);
    if (headed && listing->table)
        append_header(listing, false, chunk->printed);
    for (int i = 0; i < results->count; i++) {
        if (csv)
            append_row(listing, true, results, i, chunk->csv);
        if (listing->table)
            append_row(listing, false, results, i, chunk->printed);
        if (listing->json)
            append_json(listing, results, i, chunk->printed);
    }
    return chunk;
}

static bool deliver_chunk(const void *context, void *formatted)
{
    const struct listing *listing = context;
    const struct chunk *chunk = formatted;
    const bool written = files_write_text(listing->files, FORMAT_CSV, chunk->csv) &&
                         fwrite(chunk->printed->str, 1, chunk->printed->len, stdout) == chunk->printed->len;
    pool_free(chunk->pool);
    if (listing->shows_progress)
        progress_add(POINTS_AT_ONCE);
    return written;
}

struct point_sink listing_sink(const struct listing *listing)
{
    return (struct point_sink){.format = format_chunk, .deliver = deliver_chunk, .context = listing};
}

void listing_finish(const struct listing *listing, struct report *report)
{
    if (listing->json) {
        fputs("\n]\n", stdout);
        report->json = NULL;
    } else if (json_array_size(report->json) == 1) {
        report->json = json_array_get(report->json, 0);
    }
}
