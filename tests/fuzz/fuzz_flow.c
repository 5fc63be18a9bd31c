/* The file of a flow, which is read by name. */
#include "fuzz.h"

#include "io/read/flow.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Pool) pool = pool_new();
    g_autofree char *path = temporary_file(data, size);
    struct flow flow;
    if (accepted(flow_read(pool, path, &flow))) {
        g_assert(flow.velocities.count <= 1 || flow.velocities.count == flow.reaction.count);
        for (int i = 0; flow.naming.variables && i < flow.reaction.n; i++)
            g_assert(g_utf8_validate(flow.naming.variables[i], -1, NULL));
    }
    g_unlink(path);
    return 0;
}
