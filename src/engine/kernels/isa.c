#include "engine/kernels/isa.h"

#include <stdlib.h>

#include "base/words.h"

extern const struct kernels kernels_baseline, kernels_avx2, kernels_avx512;

const struct kernels *kernels_available(int index)
{
#ifdef HAVE_X86_KERNELS
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && index-- == 0)
        return &kernels_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && index-- == 0)
        return &kernels_avx2;
#endif
    return index == 0 ? &kernels_baseline : NULL;
}

stabmap_status kernels_choose(const struct kernels **kernels)
{
    const char *wanted = getenv("STABMAP_ISA");
    for (int i = 0; kernels_available(i); i++)
        if (!wanted || !*wanted || same_word(wanted, kernels_available(i)->name)) {
            *kernels = kernels_available(i);
            return STABMAP_OK;
        }
    return BAD_INPUT("STABMAP_ISA: this processor has no '%.40s' kernels; unset it, or use '%s'", wanted,
                     kernels_available(0)->name);
}
