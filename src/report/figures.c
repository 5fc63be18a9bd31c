/* The JSON of `figures`. */
#include "report/report.h"

void report_exhibit(struct report *report, const struct exhibit *exhibit, const char *command,
                    const struct report *own)
{
    json_t *object = append_object(report->json), *files = put_array(object, "files");
    put_text(object, "name", exhibit->name);
    put_text(object, "command", command);
    json_object_set(object, "result", own->json);
    for (int format = 0; format < FORMATS; format++)
        if (exhibit->formats >> format & 1)
            json_array_append_new(files, json_sprintf("%s.%s", exhibit->name, format_names[format]));
    if (exhibit->boundary)
        json_array_append_new(files, json_string(exhibit->boundary));
}
