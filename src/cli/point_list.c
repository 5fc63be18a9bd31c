/* A row of results for each point, worked out and formatted in parallel, and written in order. */
#include "cli/point.h"

#include <stdatomic.h>

#include "cli/table.h"
#include "cli/terminal.h"
#include "io/csv.h"

static void put_step(json_t *object, const struct enquiry *enquiry, const struct facts *facts, int k, int i)
{
    put_count(object, "sweeps", enquiry->sweeps[k]);
    put_number(object, "amplification", facts->step[k].amplification[i]);
    put_number(object, enquiry->ode.equation == EQUATION_LINEAR ? "observed_amplification" : "y",
               facts->step[k].observed[i]);
    const bool linear = enquiry->ode.equation == EQUATION_LINEAR;
    put_number(object, "error", linear ? facts->step[k].error[i] : NAN);
    if (!linear)
        put_number(object, "y_error", facts->step[k].error[i]);
    if (isnan(facts->step[k].observed[i]))
        put_text(object, "unobserved_because",
                 enquiry->sweeps[k] == STABMAP_FIXED_POINT
                     ? "the sweeps do not reach the fixed point"
                     : "a pole, a failed solve, overflow or rounding swamps the step");
}

json_t *point_json(const struct enquiry *enquiry, const struct point *point, const struct facts *facts, int i)
{
    json_t *object = json_object();
    put_text(object, "scheme", enquiry->method.scheme->name);
    if (enquiry->ode.equation != EQUATION_LINEAR) {
        put_text(object, "problem", equation_names[enquiry->ode.equation]);
        put_number(object, "y0", enquiry->ode.y0);
    }
    for (int p = 0; p < PARAMETERS; p++)
        put_number(object, column_names[p], point->of[p]);
    put_number(object, "rho", facts->rho[i]);
    put_text(object, "verdict", verdict_names[facts->seen[i].verdict]);
    put_number(object, "observed_rate", facts->seen[i].rate);
    put_count(object, "sweeps_taken", facts->seen[i].sweeps);
    put_step(object, enquiry, facts, 0, i);
    json_t *steps = enquiry->steps > 1 ? put_array(object, "steps") : NULL;
    for (int k = 0; steps && k < enquiry->steps; k++)
        put_step(append_object(steps), enquiry, facts, k, i);
    return object;
}

struct writer {
    const struct enquiry *enquiry;
    const struct point_list *list;
    bool csv, json, table;
    struct place place;
};

static int append_bytes(const char *bytes, size_t size, void *text)
{
    g_string_append_len(text, bytes, (gssize)size);
    return 0;
}

static void append_json(const struct writer *writer, int row, const struct facts *facts, int i, GString *text)
{
    json_t *object =
        point_json(writer->enquiry, &g_array_index(writer->list->points, struct point, row), facts, i);
    if (writer->list->labels)
        put_text(object, "label", point_label(writer->list, row));
    g_string_append(text, row || !writer->place.first ? ",\n" : "[\n");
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

static void end_line(GString *text, bool csv, const char *label)
{
    if (label)
        append_text(text, csv, label);
    do
        g_string_truncate(text, text->len - 1);
    while (!csv && text->str[text->len - 1] == ' ');
    g_string_append_c(text, '\n');
}

static bool has_column(const struct writer *writer, bool csv, enum parameter parameter)
{
    return csv || (parameter != PARAM_A && parameter != PARAM_A_IM) || writer->list->has[parameter];
}

static const enum parameter column_order[PARAMETERS] = {PARAM_D, PARAM_R, PARAM_A, PARAM_A_IM, PARAM_DT};

static void append_header(const struct writer *writer, bool csv, GString *text)
{
    static const char *const names[] = {"rho", "verdict", "observed_rate", "sweeps_taken"};
    const struct enquiry *enquiry = writer->enquiry;
    for (int c = 0; c < PARAMETERS; c++)
        if (has_column(writer, csv, column_order[c]))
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
    if (writer->place.named)
        append_text(text, csv, "scheme");
    end_line(text, csv, writer->list->labels ? "label" : NULL);
}

static void append_row(const struct writer *writer, bool csv, int row, const struct facts *facts, int i,
                       GString *text)
{
    const struct point *point = &g_array_index(writer->list->points, struct point, row);
    for (int c = 0; c < PARAMETERS; c++)
        if (has_column(writer, csv, column_order[c]))
            append_number(text, csv, point->of[column_order[c]]);
    append_number(text, csv, facts->rho[i]);
    append_text(text, csv, verdict_names[facts->seen[i].verdict]);
    append_number(text, csv, facts->seen[i].rate);
    append_number(text, csv, facts->seen[i].sweeps);
    for (int k = 0; k < writer->enquiry->steps; k++) {
        const struct step_facts *step = &facts->step[k];
        append_number(text, csv, step->amplification[i]);
        if (writer->enquiry->ode.equation == EQUATION_LINEAR)
            append_number(text, csv, step->error[i]);
        else if (csv)
            append_number(text, csv, step->observed[i]);
        else
            append_text(text, csv, plain_within(step->observed[i], step->error[i], 6).text);
    }
    if (writer->place.named)
        append_text(text, csv, writer->enquiry->method.scheme->name);
    end_line(text, csv, point_label(writer->list, row));
}

static void format_chunk(const struct writer *writer, int first, struct facts *facts, GString *csv,
                         GString *printed)
{
    const int count = MIN(FACT_POINTS, (int)writer->list->points->len - first);
    facts_gather(writer->enquiry, &g_array_index(writer->list->points, struct point, first), count, facts);
    g_string_truncate(csv, 0);
    g_string_truncate(printed, 0);
    if (first == 0 && writer->place.first && writer->csv)
        append_header(writer, true, csv);
    if (first == 0 && writer->place.first && writer->table)
        append_header(writer, false, printed);
    for (int i = 0; i < count; i++) {
        if (writer->csv)
            append_row(writer, true, first + i, facts, i, csv);
        if (writer->table)
            append_row(writer, false, first + i, facts, i, printed);
        if (writer->json)
            append_json(writer, first + i, facts, i, printed);
    }
}

void point_list_write(struct job *job, const struct enquiry *enquiry, const struct point_list *list,
                      bool printing, struct place place)
{
    const struct writer writer = {
        enquiry, list, job->formats, printing && job->wants_json, printing && !job->wants_json, place};
    const int count = (int)list->points->len;
    atomic_bool stopped = false;
    progress_start(count);
#pragma omp parallel
    {
        g_autofree struct facts *facts = g_new(struct facts, 1);
        g_autoptr(GString) csv = g_string_new(NULL), printed = g_string_new(NULL);
#pragma omp for schedule(dynamic) ordered
        for (int first = 0; first < count; first += FACT_POINTS) {
            if (stopped)
                continue;
            format_chunk(&writer, first, facts, csv, printed);
#pragma omp ordered
            {
                if (!job_write_csv(job, csv) || fwrite(printed->str, 1, printed->len, stdout) != printed->len)
                    stopped = true;
                if (!printing || !stdout_is_terminal())
                    progress_add(FACT_POINTS);
            }
        }
    }
    if (writer.json && place.last) {
        fputs("\n]\n", stdout);
        json_decref(job->json);
        job->json = NULL;
    }
}
