/* What was read from the user's data files. */
#include "present/report/report.h"

void report_readings(struct report *report, json_t *readings)
{
    if (json_array_size(readings) == 0)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(readings); i++) {
        const json_t *reading = json_array_get(readings, i);
        g_string_append_printf(text, "Read %s: %s.\n", json_string_value(json_object_get(reading, "file")),
                               json_string_value(json_object_get(reading, "contents")));
    }
    g_string_prepend(report->text, g_string_append(text, report->text->len ? "\n" : "")->str);
    if (json_is_object(report->json))
        json_object_set(report->json, "read", readings);
    for (size_t i = 0; i < json_array_size(report->json); i++)
        json_object_set(json_array_get(report->json, i), "read", readings);
}
