#include "io/write/json.h"

#include <glib.h>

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
