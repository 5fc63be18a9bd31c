/* The JSON of `figures`. */
#include "present/report/report.h"

void report_gallery_entry(struct report *report, const struct gallery_entry *gallery_entry,
                          const char *command, const struct report *own)
{
    json_t *object = append_object(report->json), *files = put_array(object, "files");
    put_text(object, "name", gallery_entry->name);
    put_text(object, "command", command);
    json_object_set(object, "result", own->json);
    for (int format = 0; format < FORMATS; format++)
        if (gallery_entry->formats >> format & 1)
            json_array_append_new(files, json_sprintf("%s.%s", gallery_entry->name, format_names[format]));
    if (gallery_entry->boundary)
        json_array_append_new(files, json_string(gallery_entry->boundary));
}
