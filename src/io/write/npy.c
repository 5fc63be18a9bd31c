#include "io/write/npy.h"

#include <glib.h>
#include <string.h>
#include <unistd.h>

enum {
    PREAMBLE = 10,
    HEADER = 128
};

static bool write_at(struct output *output, const void *bytes, size_t size, off_t offset)
{
    while (size > 0 && !output->error) {
        const ssize_t written = pwrite(fileno(output->file), bytes, size, offset);
        if (written <= 0)
            return output_failed(output);
        bytes = (const char *)bytes + written;
        size -= (size_t)written;
        offset += written;
    }
    return !output->error;
}

void npy_write_header(struct output *output, int layers, int ny, int nx)
{
    char header[HEADER + 1] = {(char)0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER - PREAMBLE, 0},
                         stack[16] = "";
    if (layers > 1)
        g_snprintf(stack, sizeof stack, "%d, ", layers);
    g_autofree char *description =
        g_strdup_printf("{'descr': '%cf8', 'fortran_order': False, 'shape': (%s%d, %d), }",
                        G_BYTE_ORDER == G_LITTLE_ENDIAN ? '<' : '>', stack, ny, nx);
    g_snprintf(header + PREAMBLE, sizeof header - PREAMBLE, "%-*s\n", HEADER - PREAMBLE - 1, description);
    write_at(output, header, HEADER, 0);
}

bool npy_write_row(struct output *output, long row, const double *values, int nx)
{
    const size_t size = (size_t)nx * sizeof *values;
    return write_at(output, values, size, HEADER + (off_t)row * (off_t)size);
}
