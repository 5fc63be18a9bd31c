/* A row of results for each point, formatted in parallel and written in order. */
#include "report/report.h"

#include "base/progress.h"
#include "io/columns.h"
#include "io/csv.h"

static int append_bytes(const char *bytes, size_t size, void *text)
{
    g_string_append_len(text, bytes, (gssize)size);
    return 0;
}

/* The user's own text for entry i, or NULL if the list has none. */
static const char *label_of(const struct listing *listing, const struct facts *facts, int i)
{
    const struct rates *rates = &listing->enquiry.rates;
    return rates->table->labels ? rates->table->labels[rates_entry(rates, facts->first + i, 0)] : NULL;
}

static void append_json(const struct listing *listing, const struct facts *facts, int i, GString *text)
{
    json_t *object = point_json(&listing->enquiry, facts, i);
    if (label_of(listing, facts, i))
        put_text(object, "label", label_of(listing, facts, i));
    if (facts->first + i == 0 && !listing->continued)
        json_object_set_new(object, "read", json_deep_copy(listing->readings));
    g_string_append(text, facts->first + i > 0 || listing->continued ? ",\n" : "[\n");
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
    return always || listing->given[parameter];
}

static const enum parameter column_order[PARAMETERS] = {PARAM_D,  PARAM_R,    PARAM_A,   PARAM_A_IM,
                                                        PARAM_DT, PARAM_D_IM, PARAM_R_IM};

static void append_header(const struct listing *listing, bool csv, GString *text)
{
    static const char *const names[] = {"rho", "verdict", "observed_rate", "sweeps_taken"};
    const struct enquiry *enquiry = &listing->enquiry;
    for (int c = 0; c < PARAMETERS; c++)
        if (has_column(listing, csv, column_order[c]))
            append_text(text, csv, column_names[column_order[c]]);
    for (int c = 0; c < COUNT(names); c++)
        append_text(text, csv, names[c]);
    for (int c = 0; c < 2 * enquiry->steps; c++) {
        const char *name = c % 2 == 0 ? csv || enquiry->steps == 1 ? "amplification" : "amplif"
                           : enquiry->ode.equation == EQUATION_LINEAR ? "error"
                                                                      : "y";
        g_autofree char *numbered = g_strconcat(name, "_", plain_sweeps(enquiry->sweeps[c / 2]).text, NULL);
        append_text(text, csv, enquiry->steps > 1 ? numbered : name);
    }
    if (listing->named)
        append_text(text, csv, "scheme");
    end_line(text, csv, enquiry->rates.table->labels ? "label" : NULL);
}

static void append_row(const struct listing *listing, bool csv, const struct facts *facts, int i,
                       GString *text)
{
    const struct point *point = &facts->point[i];
    for (int c = 0; c < PARAMETERS; c++)
        if (has_column(listing, csv, column_order[c]))
            append_number(text, csv, point->of[column_order[c]]);
    append_within(text, csv, facts->rho[i], &facts->rho_error[i]);
    append_text(text, csv, verdict_names[facts->seen[i].verdict]);
    if (csv)
        append_number(text, csv, facts->seen[i].rate);
    else
        append_text(text, csv, plain_rate(&facts->seen[i]).text);
    append_number(text, csv, facts->seen[i].sweeps);
    for (int k = 0; k < listing->enquiry.steps; k++) {
        const struct step_facts *step = &facts->step[k];
        append_within(text, csv, step->amplification[i], &step->amplification_error[i]);
        if (listing->enquiry.ode.equation == EQUATION_LINEAR)
            append_within(text, csv, step->error[i], &step->amplification_error[i]);
        else if (csv)
            append_number(text, csv, step->observed[i]);
        else
            append_text(text, csv, plain_within(step->observed[i], step->error[i], 6).text);
    }
    if (listing->named)
        append_text(text, csv, listing->enquiry.method.scheme->name);
    end_line(text, csv, label_of(listing, facts, i));
}

struct chunk {
    Pool *pool;
    GString *csv, *printed;
};

static void *format_chunk(const void *context, const struct facts *facts)
{
    const struct listing *listing = context;
    const bool csv = listing->files->formats, headed = facts->first == 0 && !listing->continued;
    Pool *pool = pool_new();
    struct chunk *chunk = POOL_NEW(pool, struct chunk, 1);
    *chunk = (struct chunk){pool, pool_string(pool, NULL), pool_string(pool, NULL)};
    if (headed && csv)
        append_header(listing, true, chunk->csv);
    if (headed && listing->table)
        append_header(listing, false, chunk->printed);
    for (int i = 0; i < facts->count; i++) {
        if (csv)
            append_row(listing, true, facts, i, chunk->csv);
        if (listing->table)
            append_row(listing, false, facts, i, chunk->printed);
        if (listing->json)
            append_json(listing, facts, i, chunk->printed);
    }
    return chunk;
}

static bool deliver_chunk(const void *context, void *formatted)
{
    const struct listing *listing = context;
    const struct chunk *chunk = formatted;
    const bool written = files_write_csv(listing->files, chunk->csv) &&
                         fwrite(chunk->printed->str, 1, chunk->printed->len, stdout) == chunk->printed->len;
    pool_free(chunk->pool);
    if (listing->shows_progress)
        progress_add(FACT_POINTS);
    return written;
}

struct fact_sink listing_sink(const struct listing *listing)
{
    return (struct fact_sink){format_chunk, deliver_chunk, listing};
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
