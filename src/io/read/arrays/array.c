#include "io/read/arrays/array.h"

#include <math.h>

#include "base/limits.h"

stabmap_status array_shape(struct array *array, int dimensions, const uint64_t *shape, bool is_complex)
{
    double size = is_complex ? 2 : 1;
    if (dimensions > 3)
        return BAD_INPUT("the array has %d dimensions; save a vector, a matrix or a stack of matrices",
                         dimensions);
    *array = (struct array){.dimensions = dimensions, .shape = {1, 1, 1}, .is_complex = is_complex};
    for (int k = 0; k < dimensions; k++) {
        size *= (double)shape[k];
        array->shape[k] = (int)MIN(shape[k], INT_MAX);
    }
    if (size == 0)
        return BAD_INPUT("the array is empty; save the eigenvalues, or the matrix");
    if (size > MAX_STACK_ENTRIES)
        return BAD_INPUT("the array is %s, and the limit is %d real numbers; save fewer",
                         array_shape_text(array).text, MAX_STACK_ENTRIES);
    return STABMAP_OK;
}

stabmap_status array_new(Pool *pool, struct array *array, int dimensions, const uint64_t *shape,
                         bool is_complex)
{
    TRY(array_shape(array, dimensions, shape, is_complex));
    array->at = POOL_NEW(pool, double, array_size(array) * (is_complex ? 2 : 1));
    return STABMAP_OK;
}

stabmap_status array_for_sparse(Pool *pool, struct array *array, double rows, double columns, bool is_complex)
{
    if (!(rows >= 1 && columns >= 1 && rows * columns <= MAX_JACOBIAN * MAX_JACOBIAN))
        return BAD_INPUT("the matrix is %.0f x %.0f, and the limit is %d rows, or %d in a system; give a "
                         "smaller one, or its eigenvalues",
                         rows, columns, MAX_JACOBIAN, MAX_VARIABLES);
    TRY(array_new(pool, array, 2, (const uint64_t[]){(uint64_t)rows, (uint64_t)columns}, is_complex));
    array->is_matrix = true;
    return STABMAP_OK;
}

stabmap_status array_put(struct array *array, double row, double column, double complex value)
{
    if (!(row >= 0 && row < array->shape[0] && column >= 0 && column < array->shape[1]) ||
        row != floor(row) || column != floor(column))
        return BAD_INPUT("an entry lies outside the %s matrix; save a square one again",
                         array_shape_text(array).text);
    array_add(array, (size_t)row * array->shape[1] + (size_t)column, value);
    return STABMAP_OK;
}

size_t array_place_by_columns(const struct array *array, size_t k)
{
    const size_t rows = (size_t)array->shape[0], columns = (size_t)array->shape[1];
    return (k % rows * columns + k / rows % columns) * array->shape[2] + k / (rows * columns);
}

stabmap_status array_transpose(Pool *pool, struct array *array)
{
    const struct array old = *array;
    TRY(array_new(pool, array, 2, (const uint64_t[]){(uint64_t)old.shape[1], (uint64_t)old.shape[0]},
                  old.is_complex));
    for (size_t k = 0; k < array_size(array); k++)
        array_add(array, array_place_by_columns(array, k), array_entry(&old, k));
    array->names[0] = old.names[1];
    array->names[1] = old.names[0];
    return STABMAP_OK;
}

void array_reorder(Pool *pool, struct array *array, const int *rows, const int *columns)
{
    const struct array old = *array;
    const size_t width = (size_t)old.shape[1];
    array->at = POOL_NEW(pool, double, array_size(array) * (old.is_complex ? 2 : 1));
    for (size_t k = 0; k < array_size(array); k++) {
        const size_t i = k / width, j = k % width;
        array_add(
            array, k,
            array_entry(&old, (rows ? (size_t)rows[i] : i) * width + (columns ? (size_t)columns[j] : j)));
    }
}

struct shape_text array_shape_text(const struct array *array)
{
    struct shape_text shape;
    const int *size = array->shape;
    if (array->dimensions == 3)
        g_snprintf(shape.text, sizeof shape.text, "%d x %d x %d", size[0], size[1], size[2]);
    else
        g_snprintf(shape.text, sizeof shape.text, array->dimensions == 2 ? "%d x %d" : "%d long", size[0],
                   size[1]);
    return shape;
}

stabmap_status check_variable_count(const GPtrArray *names)
{
    if (names->len > MAX_FLOW_ARRAYS)
        return BAD_INPUT("the file holds %u arrays, and the limit is %d; save fewer", names->len,
                         MAX_FLOW_ARRAYS);
    return STABMAP_OK;
}

struct variable *add_variable(Pool *pool, GArray *variables, const char *name)
{
    const struct variable added = {.name = pool_keep(pool, g_utf8_make_valid(name, -1), g_free)};
    g_array_append_val(variables, added);
    return &g_array_index(variables, struct variable, variables->len - 1);
}

stabmap_status add_text(Pool *pool, struct variable *variable, const void *characters, size_t count,
                        size_t size)
{
    char *text = NULL;
    if (size == 1)
        text = g_strndup(characters, count);
    else if (size == 2)
        text = g_utf16_to_utf8(characters, (glong)count, NULL, NULL, NULL);
    else
        text = g_ucs4_to_utf8(characters, (glong)count, NULL, NULL, NULL);
    if (!pool_keep(pool, text, g_free) || !g_utf8_validate(text, -1, NULL))
        return BAD_INPUT("text %u, counted from 0, is not Unicode; save it as such", variable->texts->len);
    g_ptr_array_add(variable->texts, g_strchomp(text));
    return STABMAP_OK;
}

stabmap_status choose_variable(const GPtrArray *names, const char *wanted, unsigned *index)
{
    enum {
        MAX_LISTED = 12
    };
    *index = 0;
    if (wanted ? g_ptr_array_find_with_equal_func((GPtrArray *)names, wanted, g_str_equal, index)
               : names->len == 1)
        return STABMAP_OK;
    if (names->len == 0)
        return BAD_INPUT("the file holds no variable; save it again");
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned i = 0; i < MIN(names->len, MAX_LISTED); i++)
        g_string_append_printf(list, "%s'%.40s'", i ? ", " : "", (const char *)g_ptr_array_index(names, i));
    g_string_append(list, names->len > MAX_LISTED ? " and more" : "");
    if (wanted)
        return BAD_INPUT("there is no variable '%.40s'; choose from %s", wanted, list->str);
    return BAD_INPUT("the file holds several variables, %s; choose one, as FILE:%.40s", list->str,
                     (const char *)g_ptr_array_index(names, 0));
}
