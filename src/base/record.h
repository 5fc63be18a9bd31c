/* A result as a list of named values. The command prints it as JSON, and the library hands it to its caller
 * as a stabmap_result, so that the two have the same keys. A key with a dot, such as "below.dt", is a member
 * of a group. */
#pragma once

#include <stdbool.h>

#include "base/status.h"

struct item {
    char key[48];
    stabmap_kind kind;
    int rows, columns; /* of an array; a flat one has 0 columns */
    double number;     /* NaN for what does not apply */
    void *data;        /* a copy of a text, or of an array's numbers */
};

/* It starts as zeros. Adding to it never fails: record_status tells afterwards whether memory ran out. */
struct stabmap_result {
    int count, room;
    struct item *items;
    const char *group; /* whose name goes before each key that is added; or NULL */
    bool out_of_memory;
};
typedef struct stabmap_result Record;

void record_clear(Record *record);
stabmap_status record_status(const Record *record);

void record_number(Record *record, const char *key, double value);
void record_count(Record *record, const char *key, double value); /* which does not apply if it is negative */
void record_flag(Record *record, const char *key, bool value);
void record_text(Record *record, const char *key, const char *text); /* which does not apply if it is NULL */
void record_array(Record *record, const char *key, const double *values, int rows, int columns);

/* NULL if there is none. */
const struct item *record_find(const Record *record, const char *key);
