#include "io/read/arrays/mat.h"

#include <dlfcn.h>
#include <matio.h>
#include <string.h>

#include "base/limits.h"

#define DAMAGED() BAD_INPUT("the .mat file is damaged or cut short; save it again")

/* matio is loaded only when it is needed: with HDF5 it brings some forty libraries, which would slow the
 * start of every command by half. */
static struct {
    int (*set_log)(const char *, void (*)(int, const char *)); /* older releases leave out the last const */
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_VarReadNextInfo) *next_info;
    __typeof__(Mat_VarRead) *read;
    __typeof__(Mat_VarFree) *free;
    __typeof__(Mat_SizeOf) *size_of;
} matio;

static bool has_complained;

static void note_complaint(int level, const char *message)
{
    (void)level, (void)message;
    has_complained = true;
}

static stabmap_status load(void)
{
    static void *library;
    const char *name = strrchr("/" MATIO_LIBRARY, '/') + 1;
    if (!library && !(library = dlopen(name, RTLD_LAZY)) && !(library = dlopen(MATIO_LIBRARY, RTLD_LAZY)))
        return BAD_INPUT("reading .mat needs %s, which is missing; install matio, or save the array as text",
                         name);
    matio.set_log = dlsym(library, "Mat_LogInitFunc");
    matio.open = dlsym(library, "Mat_Open");
    matio.close = dlsym(library, "Mat_Close");
    matio.next_info = dlsym(library, "Mat_VarReadNextInfo");
    matio.read = dlsym(library, "Mat_VarRead");
    matio.free = dlsym(library, "Mat_VarFree");
    matio.size_of = dlsym(library, "Mat_SizeOf");
    matio.set_log("stabmap", note_complaint);
    has_complained = false;
    return STABMAP_OK;
}

static double number_at(const void *data, enum matio_types type, size_t k)
{
    switch (type) {
    case MAT_T_DOUBLE:
        return ((const double *)data)[k];
    case MAT_T_SINGLE:
        return ((const float *)data)[k];
    case MAT_T_INT8:
        return ((const int8_t *)data)[k];
    case MAT_T_UINT8:
        return ((const uint8_t *)data)[k];
    case MAT_T_INT16:
        return ((const int16_t *)data)[k];
    case MAT_T_UINT16:
        return ((const uint16_t *)data)[k];
    case MAT_T_INT32:
        return ((const int32_t *)data)[k];
    case MAT_T_UINT32:
        return ((const uint32_t *)data)[k];
    case MAT_T_INT64:
        return (double)((const int64_t *)data)[k];
    case MAT_T_UINT64:
        return (double)((const uint64_t *)data)[k];
    default:
        return __builtin_nan("");
    }
}

static double complex entry_of(const matvar_t *variable, const void *data, size_t k)
{
    const mat_complex_split_t *parts = data;
    return variable->isComplex ? __builtin_complex(number_at(parts->Re, variable->data_type, k),
                                                   number_at(parts->Im, variable->data_type, k))
                               : number_at(data, variable->data_type, k);
}

/* Version 4 describes a sparse matrix as its list of triplets, so the size is known only once it is unpacked.
 */
static stabmap_status take_sparse(Pool *pool, const matvar_t *variable, struct array *array)
{
    const mat_sparse_t *sparse = variable->data;
    if (variable->class_type != MAT_C_SPARSE || variable->rank != 2 ||
        (size_t)sparse->njc != variable->dims[1] + 1)
        return DAMAGED();
    TRY(array_for_sparse(pool, array, (double)variable->dims[0], (double)variable->dims[1],
                         variable->isComplex));
    for (size_t j = 0; j < variable->dims[1]; j++)
        for (size_t k = sparse->jc[j]; k < sparse->jc[j + 1]; k++) {
            if (k >= sparse->nir || k >= sparse->ndata)
                return DAMAGED();
            TRY(array_put(array, sparse->ir[k], (double)j, entry_of(variable, sparse->data, k)));
        }
    return STABMAP_OK;
}

static bool holds_numbers(const matvar_t *info)
{
    return info->class_type >= MAT_C_SPARSE && info->class_type <= MAT_C_UINT64;
}

/* From the variable's description alone, so that one past the limit is never unpacked. */
static stabmap_status make_room(Pool *pool, const matvar_t *info, struct array *array)
{
    uint64_t shape[3] = {0};
    if (!holds_numbers(info))
        return BAD_INPUT(
            "'%.40s' is not an array of numbers; save a plain matrix, outside any struct or cell",
            info->name);
    for (int k = 0; k < MIN(info->rank, 3); k++)
        shape[k] = info->dims[k];
    return array_new(pool, array, info->rank, shape, info->isComplex);
}

static void close_file(void *file)
{
    matio.close(file);
}

static void free_variable(void *variable)
{
    matio.free(variable);
}

struct mat_file {
    Pool *own; /* it stays open as long as this does */
    mat_t *handle;
    GPtrArray *names, *infos; /* of its variables */
};

static stabmap_status open_file(Pool *own, const char *path, struct mat_file *file)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return BAD_INPUT("a .mat file cannot be read from a pipe; give its name");
    TRY(load());
    *file = (struct mat_file){.own = own,
                              .handle = matio.open(path, MAT_ACC_RDONLY),
                              .names = pool_list(own),
                              .infos = pool_list(own)};
    if (!file->handle)
        return DAMAGED();
    pool_keep(own, file->handle, close_file);
    for (matvar_t *info = NULL; (info = matio.next_info(file->handle));) {
        pool_keep(own, info, free_variable);
        if (info->name && *info->name) {
            g_ptr_array_add(file->names, info->name);
            g_ptr_array_add(file->infos, info);
        }
    }
    return has_complained ? DAMAGED() : STABMAP_OK;
}

/* NULL if it is damaged. */
static const matvar_t *unpack(const struct mat_file *file, unsigned index)
{
    const matvar_t *found =
        pool_keep(file->own, matio.read(file->handle, g_ptr_array_index(file->names, index)), free_variable);
    return found && found->data && !has_complained ? found : NULL;
}

static stabmap_status read_numbers(Pool *pool, const struct mat_file *file, unsigned index,
                                   struct array *array)
{
    const matvar_t *info = g_ptr_array_index(file->infos, index);
    if (info->class_type != MAT_C_SPARSE)
        TRY(make_room(pool, info, array));
    else if (info->rank == 2 && info->dims[1] > MAX_JACOBIAN) /* never the 3 or 4 columns of triplets */
        TRY(array_for_sparse(pool, array, (double)info->dims[0], (double)info->dims[1], false));
    array->states_last = true;
    const matvar_t *found = unpack(file, index);
    if (!found)
        return DAMAGED();
    if (info->class_type == MAT_C_SPARSE)
        return take_sparse(pool, found, array);
    if (found->nbytes != array_size(array) * matio.size_of(found->data_type))
        return DAMAGED();
    for (size_t k = 0; k < array_size(array); k++)
        array_add(array, array_place_by_columns(array, k), entry_of(found, found->data, k));
    return STABMAP_OK;
}

stabmap_status mat_read(Pool *pool, const char *path, const char *variable, struct array *array)
{
    g_autoptr(Pool) own = pool_new();
    struct mat_file file;
    unsigned index = 0;
    TRY(open_file(own, path, &file));
    TRY(choose_variable(file.names, variable, &index));
    return read_numbers(pool, &file, index, array);
}

#define NO_TEXTS()                                                                                           \
    BAD_INPUT(                                                                                               \
        "it holds neither plain numbers nor plain text; save it as a matrix, or as a cell array of char")

/* Each row of a matrix of characters is one text. The matrix is stored by columns. */
static stabmap_status add_rows_of_text(Pool *pool, const matvar_t *matrix, struct variable *variable)
{
    if (!matrix || matrix->class_type != MAT_C_CHAR || matrix->rank != 2 || matrix->isComplex)
        return NO_TEXTS();
    const size_t rows = matrix->dims[0], columns = matrix->dims[1],
                 size = MAX(1, matio.size_of(matrix->data_type));
    if (rows == 0 || columns == 0)
        return add_text(pool, variable, "", 0, 1);
    if (!matrix->data || rows > matrix->nbytes || columns > matrix->nbytes)
        return DAMAGED();
    /* In UTF-8 a character may take several bytes. */
    g_autofree gunichar *decoded =
        matrix->data_type == MAT_T_UTF8 && g_utf8_validate_len(matrix->data, matrix->nbytes, NULL)
            ? g_utf8_to_ucs4_fast(matrix->data, (glong)matrix->nbytes, NULL)
            : NULL;
    const size_t count =
        decoded ? (size_t)g_utf8_strlen(matrix->data, (gssize)matrix->nbytes) : matrix->nbytes / size;
    if (count != rows * columns || size > sizeof(gunichar))
        return DAMAGED();
    const char *from = decoded ? (const char *)decoded : matrix->data;
    const size_t unit = decoded ? sizeof(gunichar) : size;
    g_autofree char *row = g_malloc(columns * unit);
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++)
            memcpy(row + j * unit, from + (j * rows + i) * unit, unit);
        TRY(add_text(pool, variable, row, columns, unit));
    }
    return STABMAP_OK;
}

static stabmap_status read_texts(Pool *pool, const struct mat_file *file, unsigned index,
                                 struct variable *variable)
{
    const matvar_t *info = g_ptr_array_index(file->infos, index);
    if (info->class_type != MAT_C_CELL && info->class_type != MAT_C_CHAR)
        return NO_TEXTS();
    const matvar_t *found = unpack(file, index);
    if (!found)
        return DAMAGED();
    variable->texts = pool_list(pool);
    if (found->class_type != MAT_C_CELL)
        TRY(add_rows_of_text(pool, found, variable));
    else if (found->rank != 2 || MIN(found->dims[0], found->dims[1]) != 1)
        return BAD_INPUT("the cell array is neither one row nor one column; save it as one of those");
    for (size_t k = 0; found->class_type == MAT_C_CELL && k < found->nbytes / sizeof(matvar_t *); k++)
        TRY(add_rows_of_text(pool, ((matvar_t *const *)found->data)[k], variable));
    return array_shape(&variable->array, 1, (const uint64_t[]){variable->texts->len}, false);
}

stabmap_status mat_read_all(Pool *pool, const char *path, GArray *variables)
{
    g_autoptr(Pool) own = pool_new();
    struct mat_file file;
    TRY(open_file(own, path, &file));
    TRY(check_variable_count(file.names));
    for (unsigned i = 0; i < file.names->len; i++) {
        const matvar_t *info = g_ptr_array_index(file.infos, i);
        struct variable *variable = add_variable(pool, variables, info->name);
        if (holds_numbers(info) ? read_numbers(pool, &file, i, &variable->array)
                                : read_texts(pool, &file, i, variable))
            return blame_variable(variable);
    }
    return STABMAP_OK;
}
