#include "io/write/json.h"

#include <glib.h>
#include <string.h>

void json_use_glib(void)
{
    json_set_alloc_funcs(g_malloc, g_free);
    json_object_seed(1); /* before any threads race to do it */
}

static json_t *put(json_t *object, const char *key, json_t *member)
{
    json_object_set_new_nocheck(object, key, member);
    return member;
}

json_t *put_object(json_t *object, const char *key)
{
    return put(object, key, json_object());
}

json_t *put_array(json_t *object, const char *key)
{
    return put(object, key, json_array());
}

json_t *append_object(json_t *array)
{
    json_t *object = json_object();
    json_array_append_new(array, object);
    return object;
}

json_t *json_numbers(const double *values, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, json_finite(values[i]));
    return array;
}

void put_numbers(json_t *object, const char *key, const double *values, int count)
{
    put(object, key, json_numbers(values, count));
}

static json_t *json_of_item(const struct item *item)
{
    if (item->kind == STABMAP_TEXT)
        return item->data ? json_string(item->data) : json_null();
    if (item->kind == STABMAP_FLAG)
        return json_boolean(item->number != 0);
    if (item->kind != STABMAP_ARRAY)
        return item->kind == STABMAP_COUNT && !isnan(item->number) ? json_integer((json_int_t)item->number)
                                                                   : json_finite(item->number);
    if (item->columns == 0)
        return json_numbers(item->data, item->rows);
    json_t *rows = json_array();
    for (int i = 0; i < item->rows; i++)
        json_array_append_new(
            rows, json_numbers((const double *)item->data + (ptrdiff_t)i * item->columns, item->columns));
    return rows;
}

void put_record(json_t *object, Record *record)
{
    if (record->out_of_memory)
        g_error("no memory for a result");
    for (struct item *item = record->items; item < record->items + record->count; item++) {
        json_t *group = object;
        char *rest = item->key;
        while (strchr(rest, '.')) {
            const char *name = strsep(&rest, ".");
            group = json_object_get(group, name) ? json_object_get(group, name) : put_object(group, name);
        }
        json_object_set_new_nocheck(group, rest, json_of_item(item));
    }
    record_clear(record);
}
