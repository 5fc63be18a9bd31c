#include "cli/curve_file.h"

#include "io/csv.h"

void curve_file_start(const struct curve_file *file, const char *x, const char *y, const char *suffix_header)
{
    g_autofree char *header = g_strdup_printf("%s,%s,level,curve%s\n", x, y, suffix_header);
    if (file->job->boundary)
        output_write(file->job->boundary, header, strlen(header));
}

void curve_file_add(struct curve_file *file, const GArray *curves, double level, const char *suffix)
{
    if (!file->job->boundary)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < curves->len; i++) {
        const struct vertex at = curves_at(curves, i);
        if (isnan(at.x)) {
            file->curves++;
        } else {
            csv_number(text, at.x, ',');
            csv_number(text, at.y, ',');
            csv_number(text, level, ',');
            g_string_append_printf(text, "%d%s", file->curves, suffix);
        }
        g_string_append_c(text, '\n');
    }
    output_write(file->job->boundary, text->str, text->len);
}
