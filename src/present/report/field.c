#include "present/report/field.h"

#include "io/write/csv.h"
#include "study/map/check.h"

static bool write_csv_row(const struct field *field, int place, const struct row *row)
{
    g_autoptr(GString) text = g_string_new(NULL), y = g_string_new(NULL);
    csv_number(y, row->y, ',');
    for (int i = 0; i < row->count; i++) {
        csv_number(text, row->x[i], ',');
        g_string_append(text, y->str);
        if (row->analytic)
            csv_number(text, row->analytic[i], ',');
        if (row->observed)
            csv_number(text, row->observed[i], ',');
        g_string_append(g_string_truncate(text, text->len - 1), field->suffix[place]);
        g_string_append_c(text, '\n');
    }
    return files_write_text(field->files, FORMAT_CSV, text);
}

static bool take_row(const void *context, int place, const struct row *row)
{
    const struct field *field = context;
    return files_write_npy_row(field->files, (long)place * field->ny + row->j, row->values, row->count) &&
           (!(field->files->formats & CSV_FORMAT) || write_csv_row(field, place, row));
}

const struct field *field_start(Pool *pool, const struct field *described)
{
    struct field *field = pool_keep(pool, g_memdup2(described, sizeof *described), g_free);
    field->sink =
        (struct sink){.take = take_row, .context = field, .ordered = field->files->formats & CSV_FORMAT};
    files_write_npy_header(field->files, field->layers, field->ny, field->nx);
    files_write_text(
        field->files, FORMAT_CSV,
        pool_string(pool, pool_text(pool, "%s,%s%s\n", field->axes, field->values, field->suffix_header)));
    return field;
}

static void append_curves(GString *text, const GArray *curves, double level, const char *suffix, int *number)
{
    for (unsigned i = 0; i < curves->len; i++) {
        const struct vertex at = curves_at(curves, i);
        if (isnan(at.x)) {
            ++*number;
        } else {
            csv_number(text, at.x, ',');
            csv_number(text, at.y, ',');
            csv_number(text, level, ',');
            g_string_append_printf(text, "%d%s", *number, suffix);
        }
        g_string_append_c(text, '\n');
    }
}

void field_write_curves(const struct field *field, const struct layers *layers)
{
    if (!field->files->boundary)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s,level,curve%s\n", field->axes, field->suffix_header);
    const struct layer *own = &layers->at[layers->count - field->layers];
    for (int i = 0, number = 0; i < field->layers; i++) {
        if (own[i].boundary)
            append_curves(text, own[i].boundary, own[i].raster.bound > 0 ? own[i].raster.bound : 1,
                          field->suffix[i], &number);
        for (int k = 0; k < layers->levels.count; k++)
            append_curves(text, own[i].contours[k], layers->levels.at[k], field->suffix[i], &number);
        if (own[i].accuracy)
            append_curves(text, own[i].accuracy, layers->accuracy, field->suffix[i], &number);
    }
    output_write(field->files->boundary, text->str, text->len);
}

void put_tally(json_t *object, const struct tally *tally)
{
    Record record = {0};
    record_tally(&record, tally);
    put_record(object, &record);
}
