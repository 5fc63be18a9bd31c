/* The syntax, the user's schemes, and the validation of every figure. Nothing is drawn or written. */
#include "fuzz.h"

#include "front/command/figure_set.h"
#include "front/command/plan.h"
#include "io/read/schemes.h"
#include "io/read/text.h"

static void validate(const struct region_file *file, const struct section *section)
{
    g_autoptr(Pool) pool = pool_new();
    struct options *options = options_new(pool, command_specs);
    struct plan plan;
    /* These would read other files, or solve a problem. */
    if (accepted(figure_options(options, file, section, "out")) && !option_given(options, OPT_POINTS) &&
        !option_given(options, OPT_SCHEMES) && !option_given(options, OPT_A_SPECTRUM) &&
        !option_given(options, OPT_D_SPECTRUM) && !option_given(options, OPT_R_SPECTRUM) &&
        options->command != COMMAND_ORDER)
        accepted(plan_read(options, &plan));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(Pool) pool = pool_new();
    GArray *sections = NULL, *schemes = pool_array(pool, sizeof(stabmap_scheme));
    char name[] = "file";
    if (!accepted(text_decode(name, text)) || !accepted(region_parse(pool, name, text->str, &sections)) ||
        !accepted(own_schemes_define(pool, name, sections, schemes)))
        return 0;
    for (unsigned i = 0; i < sections->len; i++) {
        const struct section *section = &g_array_index(sections, struct section, i);
        g_assert(*section->name != '.' && !strpbrk(section->name, "/\\"));
        if (!section->is_scheme)
            validate(&(struct region_file){name, sections, schemes}, section);
    }
    return 0;
}
