#include "io/read/points.h"

#include "io/read/arrays/foreign.h"
#include "io/read/arrays/market.h"
#include "io/read/arrays/npy.h"
#include "io/read/number.h"
#include "io/read/table/table.h"
#include "io/read/text.h"

#define USE_SPECTRUM "give the file to --a-spectrum, --d-spectrum or --r-spectrum"

struct reader {
    struct table table;
    struct point_list *list;
    int place[COLUMNS]; /* among the table's columns, or -1 */
};

static stabmap_status place_named_columns(Pool *pool, struct reader *reader, unsigned grid_columns)
{
    const struct table *table = &reader->table;
    GString *ignored = pool_string(pool, NULL);
    for (int i = 0; i < table->width; i++) {
        const char *name = table->names[i];
        const int column = column_of(name, grid_columns);
        if (column < 0 && *name && !(i == 0 && is_index_name(name)) && ignored->len < 200)
            g_string_append_printf(ignored, "%s'%.40s'", ignored->len ? ", " : "", name);
        if (column >= 0 && reader->place[column] >= 0)
            return BAD_INPUT("%s:%d: '%.40s' and '%.40s' name one column twice; keep one", table->name,
                             table->names_line, table->names[reader->place[column]], name);
        if (column >= 0)
            reader->place[column] = i;
    }
    reader->list->ignored = ignored->len ? ignored->str : NULL;
    return STABMAP_OK;
}

static stabmap_status place_unnamed_columns(struct reader *reader)
{
    const struct table *table = &reader->table;
    bool swapped = false;
    const int line = table_names_both_parts(table, &swapped);
    if (line || table_has(table, CELL_COMPLEX, 0, 0))
        return BAD_INPUT("%s:%d: these are complex numbers, not pairs of d and r; " USE_SPECTRUM, table->name,
                         line ? line : table->rows->line);
    if (table->printout.is_list || table->printout.is_stack)
        return BAD_INPUT("%s:%d: this list has no columns; give a header that names d and r, and a row for "
                         "each point, or " USE_SPECTRUM,
                         table->name, table->rows->line);
    TRY(table_check_full(table));
    const int first = (table->first_column && !table->has_row_names) ||
                      (table->width == 2 && table->numbering == FROM_0 && table->count >= MIN_INDEX_ROWS);
    reader->list->unnamed = table->width - first;
    if (reader->list->unnamed > 2)
        return BAD_INPUT(
            "%s:%d: %d columns, and no header that names d and r, is ambiguous; add a first line "
            "such as 'd r a'",
            table->name, table->rows->line, table->width);
    reader->place[PARAM_D] = first;
    reader->place[PARAM_R] = reader->list->unnamed == 2 ? first + 1 : -1;
    return STABMAP_OK;
}

static stabmap_status read_value(struct reader *reader, int row, int column, struct point *point)
{
    const struct cell cell = table_cell(&reader->table, row, reader->place[column]);
    double complex value = 0;
    TRY(table_number(&reader->table, row, reader->place[column], &value));
    point->of[column] = creal(value);
    if (cell.kind == CELL_COMPLEX) {
        if (!is_real_part(column) || reader->place[column + 1] >= 0)
            return parse_number(cell.text, &point->of[column]); /* which says why not */
        point->of[column + 1] = cimag(value);
        reader->list->has[column + 1] = true;
    }
    if (column == PARAM_DT && point->of[column] < MIN_DT)
        return BAD_INPUT("'%.40s' is not a time step; give a positive one", cell.text);
    if (column >= RATE_PARAMETERS && column != PARAM_WAVENUMBER &&
        point->of[column] < (column == PARAM_DX ? MIN_DT : 0))
        return BAD_INPUT("'%.40s' is not positive; give its size", cell.text);
    return STABMAP_OK;
}

static stabmap_status read_row(struct reader *reader, int row)
{
    const struct table *table = &reader->table;
    struct point point = {{[PARAM_DT] = 1}};
    for (int p = 0; p < PARAMETERS; p++)
        if (reader->place[p] >= 0 && read_value(reader, row, p, &point))
            return BAD_INPUT("column %s: %s", column_names[p], stabmap_message());
    g_array_append_val(reader->list->points, point);
    g_array_append_val(reader->list->lines, table->rows[row].line);
    if (reader->place[LABEL] < 0)
        return STABMAP_OK;
    const char *label = table_cell(table, row, reader->place[LABEL]).text;
    TRY(text_check_encoding(label));
    if (g_utf8_strlen(label, -1) > MAX_TITLE)
        return BAD_INPUT("the label is too long; keep it to %d characters", MAX_TITLE);
    g_ptr_array_add(reader->list->labels, g_strdup(label));
    return STABMAP_OK;
}

stabmap_status points_parse(Pool *pool, const char *name, char *text, unsigned grid_columns,
                            struct point_list *list)
{
    *list = (struct point_list){.points = pool_array(pool, sizeof(struct point)),
                                .lines = pool_array(pool, sizeof(int))};
    g_autoptr(Pool) scratch = pool_new();
    struct reader reader = {.list = list};
    for (int c = 0; c < COLUMNS; c++)
        reader.place[c] = -1;
    TRY(table_parse(scratch, name, text, (struct table_use){FOR_POINTS, grid_columns}, &reader.table));
    TRY(reader.table.printout.header.names_rates ? place_named_columns(pool, &reader, grid_columns)
                                                 : place_unnamed_columns(&reader));
    if (reader.place[LABEL] >= 0)
        list->labels =
            pool_keep(pool, g_ptr_array_new_with_free_func(g_free), (GDestroyNotify)g_ptr_array_unref);
    for (int p = 0; p < PARAMETERS; p++)
        list->has[p] = reader.place[p] >= 0 && list->unnamed != 1;
    for (int row = 0; row < reader.table.count; row++)
        if (read_row(&reader, row))
            return table_blame(&reader.table, row);
    return check_marks(&reader.table.marks, name);
}

stabmap_status points_read(Pool *pool, const char *path, unsigned grid_columns, struct point_list *list)
{
    const char *name = text_name(path);
    g_autoptr(GString) text = NULL;
    TRY(bytes_read(path, MAX_POINT_FILE, &text));
    const bool is_npy = npy_starts(text);
    if (!is_npy)
        TRY(decode_unless_foreign(name, text));
    if (is_npy || market_starts(text->str))
        return BAD_INPUT("%s: this is an array or a matrix, not a list of points; " USE_SPECTRUM, name);
    return points_parse(pool, name, text->str, grid_columns, list);
}
