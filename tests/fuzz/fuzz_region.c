/* The syntax, the user's schemes, and the validation of every figure. Nothing is drawn or written. */
#include "fuzz.h"

#include "cli/figure_set.h"
#include "cli/own_schemes.h"
#include "io/text.h"

static void validate(const struct region_file *file, const struct section *section)
{
    g_autoptr(Job) job = job_new();
    const struct options *options = &job->options;
    job->dry = true;
    /* These would read other files, or solve a problem. */
    if (accepted(figure_job_init(job, file, section, "out")) && !option_given(options, OPT_POINTS) &&
        !option_given(options, OPT_SCHEMES) && options->command != COMMAND_ORDER)
        accepted(job_run(job));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(GArray) sections = NULL, schemes = g_array_new(false, false, sizeof(stabmap_scheme));
    char name[] = "file";
    if (!accepted(text_decode(name, text)) || !accepted(region_parse(name, text->str, &sections)) ||
        !accepted(own_schemes_define(name, sections, schemes)))
        return 0;
    for (unsigned i = 0; i < sections->len; i++) {
        const struct section *section = &g_array_index(sections, struct section, i);
        g_assert(*section->name != '.' && !strpbrk(section->name, "/\\"));
        if (!section->is_scheme)
            validate(&(struct region_file){name, sections, schemes}, section);
    }
    return 0;
}
