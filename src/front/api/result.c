/* The public functions that read a result. */
#include "front/api/arguments.h"

#include <stdlib.h>

stabmap_status hand_over_record(Record *record, stabmap_status status, stabmap_result **result)
{
    status = status ? status : record_status(record);
    stabmap_result *copy = status ? NULL : malloc(sizeof *copy);
    if (!copy) {
        record_clear(record);
        return status ? status : OUT_OF_MEMORY();
    }
    *copy = *record;
    *result = copy;
    return STABMAP_OK;
}

void stabmap_result_free(stabmap_result *result)
{
    if (result)
        record_clear(result);
    free(result);
}

const char *stabmap_result_key(const stabmap_result *result, int place, stabmap_kind *kind)
{
    if (!result || place < 0 || place >= result->count)
        return NULL;
    if (kind)
        *kind = result->items[place].kind;
    return result->items[place].key;
}

static const struct item *find(const stabmap_result *result, const char *key)
{
    return result && key ? record_find(result, key) : NULL;
}

stabmap_status stabmap_result_value(const stabmap_result *result, const char *key, double *value)
{
    const struct item *item = find(result, key);
    if (!item || item->kind >= STABMAP_TEXT || !value)
        return BAD_INPUT("the result has no number '%.60s', or there is no place for it; stabmap_result_key "
                         "lists the keys",
                         key ? key : "");
    *value = item->number;
    return STABMAP_OK;
}

const char *stabmap_result_text(const stabmap_result *result, const char *key)
{
    const struct item *item = find(result, key);
    return item && item->kind == STABMAP_TEXT ? item->data : NULL;
}

stabmap_status stabmap_result_array(const stabmap_result *result, const char *key, const double **values,
                                    int *rows, int *columns)
{
    const struct item *item = find(result, key);
    if (!item || item->kind != STABMAP_ARRAY || !values || !rows || !columns)
        return BAD_INPUT(
            "the result has no array '%.60s', or there is no place for it; stabmap_result_key lists the keys",
            key ? key : "");
    *values = item->data;
    *rows = item->rows;
    *columns = item->columns;
    return STABMAP_OK;
}
