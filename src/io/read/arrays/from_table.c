#include "io/read/arrays/from_table.h"

#include <math.h>

#include "base/words.h"
#include "io/read/number.h"

/* The columns of the row, the column and the value, in any order. False unless the header has just those. */
static bool find_triplet_columns(const struct table *table, int columns[3])
{
    const char *const *const words[] = {
        (const char *const[]){"i", "row", "rows", "row_index", NULL},
        (const char *const[]){"j", "col", "cols", "column", "columns", "col_index", "column_index", NULL},
        (const char *const[]){"value", "values", "val", "v", "x", "s", "data", "entry", "aij", "a_ij", NULL}};
    bool found = table->names && table->width - table->first_column == 3;
    for (int k = 0; found && k < 3; k++) {
        for (columns[k] = table->first_column;
             columns[k] < table->width && find_word(table->names[columns[k]], words[k]) < 0;)
            columns[k]++;
        found = columns[k] < table->width;
    }
    return found;
}

bool has_triplet_names(const struct table *table)
{
    int columns[3];
    return find_triplet_columns(table, columns);
}

bool could_be_triplets(const struct table *table)
{
    bool could = table->width == 3 && table->full_rows == table->count && !table->first_column &&
                 !table->printout.is_array && !table->printout.is_matrix && !table->printout.is_list;
    for (int k = 0, index = 0; could && k < 2 * table->count; k++)
        could = !parse_integer(table_cell(table, k / 2, k % 2).text, 0, INT_MAX, &index);
    return could;
}

/* Rows and columns count from 1, unless one of them is 0. Repeated entries add up. */
static stabmap_status from_triplets(Pool *pool, struct table *table, const int columns[3],
                                    struct array *array)
{
    g_autofree int *places = g_new0(int, 2 * (size_t)table->count);
    int first = 1, last = 0;
    for (int k = 0; k < 2 * table->count; k++) {
        if (parse_integer(table_cell(table, k / 2, columns[k % 2]).text, 0, INT_MAX, &places[k]))
            return table_blame(table, k / 2);
        first = MIN(first, places[k]);
        last = MAX(last, places[k]);
    }
    const double side = (double)last - first + 1;
    if (array_for_sparse(pool, array, side, side, table_has(table, CELL_COMPLEX, 0, 0)))
        return table_blame(table, 0);
    for (int row = 0; row < table->count; row++) {
        double complex value = 0;
        if (table_number(table, row, columns[2], &value) ||
            array_put(array, places[2 * row] - first, places[2 * row + 1] - first, value))
            return table_blame(table, row);
    }
    return STABMAP_OK;
}

/* Those of the rows, and those of the columns. */
static void take_names(Pool *pool, const struct table *table, struct names names[2])
{
    const int first = table->first_column;
    if (first) {
        const char **texts = POOL_NEW(pool, const char *, table->count);
        for (int row = 0; row < table->count; row++)
            texts[row] = table_cell(table, row, 0).text;
        names[0] = names_new(pool, texts, table->count, table->has_row_names);
    }
    if (table->names)
        names[1] = names_new(pool, table->names + first, table->width - first, table->names_are_sure);
}

bool names_a_matrix(const struct table *table)
{
    g_autoptr(Pool) pool = pool_new();
    struct names names[2] = {{0}};
    if (table->has_row_names && table->count == table->width - 1)
        take_names(pool, table, names);
    return names[0].count > 1 && names_in_common(&names[0], &names[1]) == names[0].count;
}

static stabmap_status from_rows(Pool *pool, struct table *table, struct array *array)
{
    const struct printout *printout = &table->printout;
    const int layers = printout->is_stack ? printout->matrices : 1, first = table->first_column;
    const uint64_t shape[] = {(uint64_t)layers, printout->is_list ? 1 : (uint64_t)(table->count / layers),
                              printout->is_list ? printout->cells->len : (uint64_t)(table->width - first)};
    if (table->count % layers != 0)
        return BAD_INPUT("%s:%d: the matrices have different numbers of rows; save them again", table->name,
                         table->rows->line);
    if (array_new(pool, array, 2 + printout->is_stack, shape + !printout->is_stack,
                  table_has(table, CELL_COMPLEX, 0, first)))
        return table_blame(table, 0);
    size_t k = 0;
    for (int row = 0; row < table->count; row++)
        for (int j = first; j < table->rows[row].count; j++) {
            double complex value = 0;
            if (table_number(table, row, j, &value))
                return table_blame(table, row);
            array_add(array, k++, value);
        }
    array->is_matrix = printout->is_matrix || names_a_matrix(table);
    array->could_be_triplets = could_be_triplets(table);
    if (!printout->is_stack)
        take_names(pool, table, array->names);
    return STABMAP_OK;
}

stabmap_status array_from_table(Pool *pool, struct table *table, struct array *array)
{
    int columns[3];
    if (!table->printout.is_list)
        TRY(table_check_full(table));
    TRY(find_triplet_columns(table, columns) ? from_triplets(pool, table, columns, array)
                                             : from_rows(pool, table, array));
    return check_marks(&table->marks, table->name);
}
