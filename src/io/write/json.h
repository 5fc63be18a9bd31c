/* Setting the members of a JSON object. Allocation cannot fail once json_use_glib has been called. */
#pragma once

#include <jansson.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/record.h"

void json_use_glib(void);

/* null if it is not finite. */
static inline json_t *json_finite(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static inline void put_number(json_t *object, const char *key, double value)
{
    json_object_set_new_nocheck(object, key, json_finite(value));
}

/* null if it is negative. */
static inline void put_count(json_t *object, const char *key, int64_t value)
{
    json_object_set_new_nocheck(object, key, value < 0 ? json_null() : json_integer(value));
}

/* null if it is NULL. It must be UTF-8. */
static inline void put_text(json_t *object, const char *key, const char *value)
{
    json_object_set_new_nocheck(object, key, value ? json_string(value) : json_null());
}

static inline void put_flag(json_t *object, const char *key, bool value)
{
    json_object_set_new_nocheck(object, key, json_boolean(value));
}

/* Each adds an empty member, and returns it. */
json_t *put_object(json_t *object, const char *key);
json_t *put_array(json_t *object, const char *key);
json_t *append_object(json_t *array);

json_t *json_numbers(const double *values, int count);
void put_numbers(json_t *object, const char *key, const double *values, int count);

/* Adds each item of the record, and then clears it. A group becomes an object. */
void put_record(json_t *object, Record *record);
