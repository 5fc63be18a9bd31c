#include "base/record.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void record_clear(Record *record)
{
    for (int k = 0; k < record->count; k++)
        free(record->items[k].data);
    free(record->items);
    *record = (Record){0};
}

stabmap_status record_status(const Record *record)
{
    return record->out_of_memory ? OUT_OF_MEMORY() : STABMAP_OK;
}

/* Copies `size` bytes of data, if there are any. */
static void add(Record *record, const char *key, struct item item, const void *data, size_t size)
{
    if (record->count == record->room) {
        struct item *more = realloc(record->items, (2 * (size_t)record->room + 16) * sizeof *more);
        record->items = more ? more : record->items;
        record->room = more ? 2 * record->room + 16 : record->room;
    }
    item.data = size && record->count < record->room ? malloc(size) : NULL;
    if (record->count == record->room || (size && !item.data)) {
        record->out_of_memory = true;
        return;
    }
    if (size)
        memcpy(item.data, data, size);
    snprintf(item.key, sizeof item.key, "%s%s%s", record->group ? record->group : "",
             record->group ? "." : "", key);
    record->items[record->count++] = item;
}

void record_number(Record *record, const char *key, double value)
{
    add(record, key, (struct item){.kind = STABMAP_NUMBER, .number = value}, NULL, 0);
}

void record_count(Record *record, const char *key, double value)
{
    add(record, key,
        (struct item){.kind = STABMAP_COUNT, .number = value >= 0 && isfinite(value) ? value : NAN}, NULL, 0);
}

void record_flag(Record *record, const char *key, bool value)
{
    add(record, key, (struct item){.kind = STABMAP_FLAG, .number = value}, NULL, 0);
}

void record_text(Record *record, const char *key, const char *text)
{
    add(record, key, (struct item){.kind = STABMAP_TEXT, .number = NAN}, text, text ? strlen(text) + 1 : 0);
}

void record_array(Record *record, const char *key, const double *values, int rows, int columns)
{
    add(record, key, (struct item){.kind = STABMAP_ARRAY, .rows = rows, .columns = columns, .number = NAN},
        values, (size_t)rows * (columns ? columns : 1) * sizeof *values);
}

const struct item *record_find(const Record *record, const char *key)
{
    for (int k = 0; k < record->count; k++)
        if (strcmp(record->items[k].key, key) == 0)
            return &record->items[k];
    return NULL;
}
