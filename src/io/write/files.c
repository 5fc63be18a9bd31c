#include "io/write/files.h"

#include "io/write/npy.h"

stabmap_status files_open(Pool *pool, const GPtrArray *paths, const char *boundary, struct files *files)
{
    *files = (struct files){.count = (int)paths->len, .outputs = POOL_NEW(pool, struct output *, paths->len)};
    for (int i = 0; i < files->count; i++) {
        TRY(output_open(g_ptr_array_index(paths, i), &files->outputs[i]));
        files->formats |= 1U << format_of(files->outputs[i]->path);
    }
    return boundary ? output_open(boundary, &files->boundary) : STABMAP_OK;
}

static struct output *file_of(const struct files *files, int i, enum format format)
{
    struct output *output = files->outputs[i];
    return format_of(output->path) == (int)format ? output : NULL;
}

bool files_write_text(const struct files *files, enum format format, const GString *text)
{
    for (int i = 0; i < files->count; i++)
        if (file_of(files, i, format) && !output_write(file_of(files, i, format), text->str, text->len))
            return false;
    return true;
}

void files_write_npy_header(const struct files *files, int layers, int ny, int nx)
{
    for (int i = 0; i < files->count; i++)
        if (file_of(files, i, FORMAT_NPY))
            npy_write_header(file_of(files, i, FORMAT_NPY), layers, ny, nx);
}

bool files_write_npy_row(const struct files *files, long row, const double *values, int nx)
{
    for (int i = 0; i < files->count; i++)
        if (file_of(files, i, FORMAT_NPY) && !npy_write_row(file_of(files, i, FORMAT_NPY), row, values, nx))
            return false;
    return true;
}
