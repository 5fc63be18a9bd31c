/* MATLAB's files, which matio reads from a file with a name and not from memory. */
#include "fuzz.h"

#include "io/read/arrays/file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const variables[] = {"", ":J", ":C", ":S", ":stack"};
    g_autoptr(Pool) pool = pool_new();
    g_autofree char *path = temporary_file(data, size);
    struct data_file file;
    if (accepted(
            data_file_read(pool, pool_text(pool, "%s%s", path, variables[size % COUNT(variables)]), &file)) &&
        file.array.at && array_size(&file.array) < QUICK && accepted(data_file_to_matrices(pool, &file)))
        g_assert(file.array.shape[1] == file.array.shape[file.array.dimensions == 3 ? 2 : 0]);
    g_unlink(path);
    return 0;
}
