#include "io/read/arrays/file.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/progress.h"
#include "io/read/arrays/foreign.h"
#include "io/read/arrays/from_table.h"
#include "io/read/arrays/market.h"
#include "io/read/arrays/mat.h"
#include "io/read/arrays/npy.h"
#include "io/read/arrays/npz.h"
#include "io/read/arrays/octave.h"
#include "io/read/arrays/petsc.h"
#include "io/read/text.h"

static stabmap_status blamed(const char *name, stabmap_status status)
{
    return status ? BAD_INPUT("%s: %s", name, stabmap_message()) : STABMAP_OK;
}

static stabmap_status refuse_variable(const char *name, const char *variable)
{
    return variable ? BAD_INPUT("%s: this kind of file has no variables; leave out ':%.40s'", name, variable)
                    : STABMAP_OK;
}

/* MATLAB's files of version 4 have no mark of their own, and are known by their name. */
static bool mat_starts(const char *path, const GString *bytes)
{
    /* Version 4 has a flag of four bytes here, where no text has two zeros in a row. */
    return (g_str_has_prefix(bytes->str, "MATLAB ") && strstr(bytes->str, " MAT-file")) ||
           (g_str_has_suffix(path, ".mat") && bytes->len > 20 && !bytes->str[13] && !bytes->str[14]);
}

stabmap_status data_file_parse(Pool *pool, const char *path, const char *variable, GString *bytes,
                               struct data_file *file)
{
    const char *name = text_name(path);
    struct array *array = &file->array;
    *file = (struct data_file){.name = variable ? pool_text(pool, "%s:%s", name, variable) : name};
    if (npz_starts(bytes))
        return blamed(name, npz_parse(pool, bytes, variable, array));
    if (npy_starts(bytes) || petsc_binary_starts(bytes)) {
        TRY(refuse_variable(name, variable));
        return blamed(name, npy_starts(bytes) ? npy_parse(pool, bytes, array)
                                              : petsc_binary_parse(pool, name, bytes, array));
    }
    if (mat_starts(path, bytes))
        return blamed(name, mat_read(pool, path, variable, array));
    TRY(decode_unless_foreign(name, bytes));
    if (octave_starts(bytes->str))
        return octave_parse(pool, name, bytes->str, variable, array);
    TRY(refuse_variable(name, variable));
    if (market_starts(bytes->str))
        return market_parse(pool, name, bytes->str, array);
    if (petsc_text_starts(bytes->str))
        return petsc_text_parse(pool, name, bytes->str, array);
    file->text = bytes->str;
    return STABMAP_OK;
}

static void free_bytes(void *bytes)
{
    g_string_free(bytes, true);
}

static stabmap_status read_whole(Pool *pool, const char *path, GString **bytes)
{
    const stabmap_status status = bytes_read(path, MAX_POINT_FILE, bytes);
    if (*bytes)
        pool_keep(pool, *bytes, free_bytes);
    g_assert(status || *bytes);
    return status;
}

stabmap_status data_file_read(Pool *pool, const char *path, struct data_file *file)
{
    const char *colon = g_file_test(path, G_FILE_TEST_EXISTS) ? NULL : strrchr(path, ':');
    const char *bare = colon ? pool_text(pool, "%.*s", (int)(colon - path), path) : path;
    GString *bytes = NULL;
    TRY(read_whole(pool, bare, &bytes));
    return data_file_parse(pool, bare, colon ? colon + 1 : NULL, bytes, file);
}

stabmap_status data_file_read_all(Pool *pool, const char *path, GArray **variables)
{
    GString *bytes = NULL;
    TRY(read_whole(pool, path, &bytes));
    *variables = pool_array(pool, sizeof(struct variable));
    if (npz_starts(bytes))
        return blamed(text_name(path), npz_parse_all(pool, bytes, *variables));
    if (mat_starts(path, bytes))
        return blamed(text_name(path), mat_read_all(pool, path, *variables));
    return BAD_INPUT("%s: this is neither an .npz nor a binary .mat file; save the arrays together with "
                     "numpy.savez, or with save -v7",
                     text_name(path));
}

static stabmap_status read_table(Pool *pool, struct data_file *file, bool as_matrix)
{
    struct table table;
    TRY(table_parse(pool, file->name, file->text, (struct table_use){.kind = FOR_ARRAY}, &table));
    table.printout.is_list &= !(as_matrix && table.printout.may_be_square);
    return array_from_table(pool, &table, &file->array);
}

stabmap_status data_file_to_array(Pool *pool, struct data_file *file)
{
    const struct array *array = &file->array;
    if (!array->at)
        TRY(read_table(pool, file, false));
    g_assert(array->at);
    const size_t parts = array->is_complex ? 2 : 1, columns = (size_t)array->shape[1],
                 layers = (size_t)array->shape[2];
    for (size_t k = 0; k < array_size(array) * parts; k++)
        if (!(fabs(array->at[k]) <= MAX_MAGNITUDE))
            return BAD_INPUT(
                "%s: entry [%zu, %zu%s] is not a finite number of size at most %g; mend the %s array",
                file->name, k / parts / layers / columns, k / parts / layers % columns,
                array->dimensions == 3 ? pool_text(pool, ", %zu", k / parts % layers) : "", MAX_MAGNITUDE,
                array_shape_text(array).text);
    return STABMAP_OK;
}

/* Rows may have names of their own kind, such as dH2/dt, and are then taken in the order of the columns. */
static stabmap_status order_rows_by_name(Pool *pool, struct data_file *file)
{
    struct names *rows = &file->array.names[0], *columns = &file->array.names[1];
    const int *order = NULL;
    if (rows->are_sure && columns->are_sure && !names_in_common(rows, columns))
        warn("%s: no row has the name of a column, so the rows are taken to be in the order of the columns",
             file->name);
    else
        TRY(blamed(file->name, names_match(pool, (struct named){*columns, "the columns"},
                                           (struct named){*rows, "the rows"}, &order)));
    if (order)
        array_reorder(pool, &file->array, order, NULL);
    if (order)
        columns->are_sure = rows->are_sure && !columns->are_numbered;
    else if (!columns->are_sure && rows->are_sure)
        *columns = *rows;
    return STABMAP_OK;
}

stabmap_status data_file_to_matrices(Pool *pool, struct data_file *file)
{
    struct array *array = &file->array;
    if (!array->at)
        TRY(read_table(pool, file, true));
    TRY(data_file_to_array(pool, file));
    const int *shape = array->shape;
    const bool is_stack = array->dimensions == 3, first_two = shape[0] == shape[1];
    if (array->could_be_triplets && !first_two)
        return BAD_INPUT("%s: " UNNAMED_TRIPLETS, file->name);
    if (array->could_be_triplets)
        warn("%s: these 3 x 3 numbers are read as a dense matrix; if they are triplets, each a row, a column "
             "and a value, put the header i,j,value above them",
             file->name);
    if (!first_two && !(is_stack && shape[1] == shape[2]))
        return BAD_INPUT("%s: the array is %s, which is not square; give an n x n matrix, or a stack of them",
                         file->name, array_shape_text(array).text);
    array->states_last = is_stack && first_two && (shape[1] != shape[2] || array->states_last);
    if (!array->states_last)
        return order_rows_by_name(pool, file);
    const struct array old = *array;
    const size_t entries = (size_t)shape[0] * shape[1], states = (size_t)shape[2];
    TRY(array_new(pool, array, 3, (const uint64_t[]){states, (uint64_t)shape[0], (uint64_t)shape[1]},
                  old.is_complex));
    for (size_t k = 0; k < entries * states; k++)
        array_add(array, k % states * entries + k / states, array_entry(&old, k));
    array->states_last = true;
    return STABMAP_OK;
}
