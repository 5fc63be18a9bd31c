#include "io/read/arrays/npz.h"

#include <string.h>
#include <zip.h>

#include "base/limits.h"
#include "io/read/arrays/npy.h"

#define DAMAGED() BAD_INPUT("the archive is damaged or cut short; save it again")

struct archive {
    Pool *pool;
    zip_t *zip;
    GPtrArray *names; /* without .npy, in the archive's order */
};

bool npz_starts(const GString *bytes)
{
    return g_str_has_prefix(bytes->str, "PK\3\4") || g_str_has_prefix(bytes->str, "PK\5\6");
}

static bool has(const struct archive *archive, const char *name)
{
    return g_ptr_array_find_with_equal_func(archive->names, name, g_str_equal, NULL);
}

/* Never unpacks more than the archive says that the member holds. */
static stabmap_status unpack(const struct archive *archive, const char *name, GString **bytes)
{
    unsigned index = 0;
    zip_stat_t member;
    TRY(choose_variable(archive->names, name, &index));
    if (zip_stat_index(archive->zip, index, 0, &member) != 0)
        return DAMAGED();
    if (member.size > MAX_POINT_FILE)
        return BAD_INPUT("it would unpack to %.0f MiB, and the limit is %d; save fewer states",
                         (double)member.size / (1 << 20), MAX_POINT_FILE >> 20);
    zip_file_t *file = zip_fopen_index(archive->zip, index, 0);
    if (!file)
        return DAMAGED();
    *bytes = pool_string(archive->pool, NULL);
    char block[1 << 16];
    zip_int64_t size = 0;
    while ((*bytes)->len <= member.size && (size = zip_fread(file, block, sizeof block)) > 0)
        g_string_append_len(*bytes, block, size);
    zip_fclose(file);
    if (size != 0 || (*bytes)->len != member.size)
        return DAMAGED();
    return npy_starts(*bytes)
               ? STABMAP_OK
               : BAD_INPUT("the archive holds something other than arrays; save it with numpy.savez");
}

static stabmap_status read_member(const struct archive *archive, const char *name, struct array *array)
{
    GString *bytes = NULL;
    TRY(unpack(archive, name, &bytes));
    return npy_parse(archive->pool, bytes, array);
}

static double number(const struct array *array, size_t k)
{
    return creal(array_entry(array, k));
}

/* Compressed rows or columns; with blocks, compressed rows of blocks. */
static stabmap_status add_compressed(const struct archive *archive, const struct array *data, bool by_columns,
                                     struct array *matrix)
{
    struct array indices, starts;
    TRY(read_member(archive, "indices", &indices));
    TRY(read_member(archive, "indptr", &starts));
    const size_t height = (size_t)data->shape[1], width = (size_t)data->shape[2],
                 count = (size_t)data->shape[0];
    if (array_size(&indices) != count || number(&starts, 0) != 0 ||
        number(&starts, array_size(&starts) - 1) != (double)count)
        return DAMAGED();
    for (size_t k = 0, line = 0; k < count; k++) {
        while (!(number(&starts, line + 1) > (double)k))
            line++;
        for (size_t i = 0; i < height; i++)
            for (size_t j = 0; j < width; j++) {
                const double major = (double)(line * height + i),
                             minor = number(&indices, k) * (double)width + (double)j;
                TRY(array_put(matrix, by_columns ? minor : major, by_columns ? major : minor,
                              array_entry(data, (k * height + i) * width + j)));
            }
    }
    return STABMAP_OK;
}

static stabmap_status add_coordinates(const struct archive *archive, const struct array *data,
                                      struct array *matrix)
{
    const bool together = has(archive, "coords");
    const size_t count = array_size(data);
    struct array rows, columns;
    TRY(read_member(archive, together ? "coords" : "row", &rows));
    TRY(read_member(archive, together ? "coords" : "col", &columns));
    if (array_size(&rows) != (1 + together) * count || array_size(&columns) != array_size(&rows))
        return DAMAGED();
    for (size_t k = 0; k < count; k++)
        TRY(array_put(matrix, number(&rows, k), number(&columns, together * count + k),
                      array_entry(data, k)));
    return STABMAP_OK;
}

/* Entry j of a diagonal lies in column j, and those outside the matrix mean nothing. */
static stabmap_status add_diagonals(const struct archive *archive, const struct array *data,
                                    struct array *matrix)
{
    struct array offsets;
    TRY(read_member(archive, "offsets", &offsets));
    if (array_size(&offsets) != (size_t)data->shape[0])
        return DAMAGED();
    for (size_t k = 0; k < (size_t)data->shape[0]; k++)
        for (int j = 0; j < MIN(data->shape[1], matrix->shape[1]); j++) {
            const double i = j - number(&offsets, k);
            if (i >= 0 && i < matrix->shape[0])
                TRY(array_put(matrix, i, j, array_entry(data, k * data->shape[1] + j)));
        }
    return STABMAP_OK;
}

static stabmap_status read_sparse(const struct archive *archive, struct array *matrix)
{
    GString *bytes = NULL;
    struct array shape, data;
    char format[4] = "";
    TRY(unpack(archive, "format", &bytes));
    for (size_t at = npy_header_size(bytes), length = 0; at < bytes->len && length < 3; at++)
        if (bytes->str[at]) /* which skips the zeros of wide characters */
            format[length++] = bytes->str[at];
    TRY(read_member(archive, "shape", &shape));
    if (array_size(&shape) != 2)
        return BAD_INPUT("the sparse array is no matrix; save one of two dimensions");
    TRY(unpack(archive, "data", &bytes));
    if (npy_header_size(bytes) == bytes->len)
        return array_for_sparse(archive->pool, matrix, number(&shape, 0), number(&shape, 1), false);
    TRY(npy_parse(archive->pool, bytes, &data));
    TRY(array_for_sparse(archive->pool, matrix, number(&shape, 0), number(&shape, 1), data.is_complex));
    if (strcmp(format, "csr") == 0 || strcmp(format, "csc") == 0 || strcmp(format, "bsr") == 0)
        return add_compressed(archive, &data, strcmp(format, "csc") == 0, matrix);
    if (strcmp(format, "coo") == 0)
        return add_coordinates(archive, &data, matrix);
    return strcmp(format, "dia") == 0 ? add_diagonals(archive, &data, matrix)
                                      : BAD_INPUT("the sparse format is unknown; save the matrix as CSR");
}

static void close_archive(void *zip)
{
    zip_discard(zip);
}

/* It stays open as long as `own` does. What is read from it belongs to `pool`. */
static stabmap_status open_archive(Pool *pool, Pool *own, const GString *bytes, struct archive *archive)
{
    zip_source_t *source = zip_source_buffer_create(bytes->str, bytes->len, 0, NULL);
    *archive = (struct archive){.pool = pool,
                                .zip = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL,
                                .names = pool_list(own)};
    if (!archive->zip) {
        zip_source_free(source);
        return DAMAGED();
    }
    pool_keep(own, archive->zip, close_archive);
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive->zip, 0); i++) {
        const char *name = zip_get_name(archive->zip, (zip_uint64_t)i, 0);
        if (!name)
            return DAMAGED();
        g_ptr_array_add(
            archive->names,
            pool_text(own, "%.*s", (int)strlen(name) - (g_str_has_suffix(name, ".npy") ? 4 : 0), name));
    }
    return STABMAP_OK;
}

stabmap_status npz_parse(Pool *pool, const GString *bytes, const char *variable, struct array *array)
{
    g_autoptr(Pool) own = pool_new();
    struct archive archive;
    TRY(open_archive(pool, own, bytes, &archive));
    if (!(has(&archive, "format") && has(&archive, "shape") && has(&archive, "data")))
        return read_member(&archive, variable, array);
    return variable ? BAD_INPUT("the archive is one sparse matrix; leave out ':%.40s'", variable)
                    : read_sparse(&archive, array);
}

stabmap_status npz_parse_all(Pool *pool, const GString *bytes, GArray *variables)
{
    g_autoptr(Pool) own = pool_new();
    struct archive archive;
    TRY(open_archive(pool, own, bytes, &archive));
    TRY(check_variable_count(archive.names));
    for (unsigned i = 0; i < archive.names->len; i++) {
        const char *name = g_ptr_array_index(archive.names, i);
        struct variable *variable = add_variable(pool, variables, name);
        GString *member = NULL;
        if (unpack(&archive, name, &member) || npy_parse_variable(pool, member, variable))
            return blame_variable(variable);
    }
    return STABMAP_OK;
}
