#include "fuzz.h"

#include "io/read/points.h"
#include "io/read/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(Pool) pool = pool_new();
    struct point_list list;
    if (accepted(text_decode("list", text)) &&
        accepted(points_parse(pool, "list", text->str, 1U << PARAM_DX, &list)))
        for (unsigned i = 0; i < list.points->len; i++) {
            const double *of = g_array_index(list.points, struct point, i).of;
            g_assert(isfinite(of[PARAM_D] + of[PARAM_R]) && of[PARAM_DT] > 0);
            g_assert(!list.labels || g_utf8_validate(g_ptr_array_index(list.labels, i), -1, NULL));
        }

    return 0;
}
