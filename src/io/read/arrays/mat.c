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

static stabmap_status take_sparse(const matvar_t *variable, struct array *array)
{
    const mat_sparse_t *sparse = variable->data;
    if ((size_t)sparse->njc != variable->dims[1] + 1)
        return DAMAGED();
    for (size_t j = 0; j < variable->dims[1]; j++)
        for (size_t k = sparse->jc[j]; k < sparse->jc[j + 1]; k++) {
            if (k >= sparse->nir || k >= sparse->ndata)
                return DAMAGED();
            TRY(array_put(array, sparse->ir[k], (double)j, entry_of(variable, sparse->data, k)));
        }
    return STABMAP_OK;
}

/* From the variable's description alone, so that one past the limit is never unpacked. */
static stabmap_status make_room(Pool *pool, const matvar_t *info, struct array *array)
{
    uint64_t shape[3] = {0};
    if (info->class_type < MAT_C_SPARSE || info->class_type > MAT_C_UINT64)
        return BAD_INPUT(
            "'%.40s' is not an array of numbers; save a plain matrix, outside any struct or cell",
            info->name);
    for (int k = 0; k < MIN(info->rank, 3); k++)
        shape[k] = info->dims[k];
    return info->class_type == MAT_C_SPARSE
               ? array_for_sparse(pool, array, (double)shape[0], (double)shape[1], info->isComplex)
               : array_new(pool, array, info->rank, shape, info->isComplex);
}

static void close_file(void *file)
{
    matio.close(file);
}

static void free_variable(void *variable)
{
    matio.free(variable);
}

stabmap_status mat_read(Pool *pool, const char *path, const char *variable, struct array *array)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return BAD_INPUT("a .mat file cannot be read from a pipe; give its name");
    TRY(load());
    g_autoptr(Pool) own = pool_new();
    GPtrArray *names = pool_list(own), *infos = pool_list(own);
    mat_t *file = matio.open(path, MAT_ACC_RDONLY);
    if (!file)
        return DAMAGED();
    pool_keep(own, file, close_file);
    for (matvar_t *info = NULL; (info = matio.next_info(file));) {
        pool_keep(own, info, free_variable);
        if (info->name && *info->name) {
            g_ptr_array_add(names, info->name);
            g_ptr_array_add(infos, info);
        }
    }
    unsigned index = 0;
    TRY(has_complained ? DAMAGED() : choose_variable(names, variable, &index));
    TRY(make_room(pool, g_ptr_array_index(infos, index), array));
    array->states_last = true;
    const matvar_t *found = pool_keep(own, matio.read(file, g_ptr_array_index(names, index)), free_variable);
    if (!found || !found->data || has_complained)
        return DAMAGED();
    if (found->class_type == MAT_C_SPARSE)
        return take_sparse(found, array);
    if (found->nbytes != array_size(array) * matio.size_of(found->data_type))
        return DAMAGED();
    for (size_t k = 0; k < array_size(array); k++)
        array_add(array, array_place_by_columns(array, k), entry_of(found, found->data, k));
    return STABMAP_OK;
}
