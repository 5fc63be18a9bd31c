#include "front/command/figure_set.h"

#include "front/options/values.h"
#include "io/read/schemes.h"
#include "io/read/text.h"
#include "io/write/output.h"

static stabmap_status add_file(const struct options *parent, const char *path, GArray *files)
{
    struct region_file file = {.path = pool_text(parent->pool, "%s", path),
                               .sections = NULL,
                               .own_schemes = pool_keep(parent->pool, g_array_copy(parent->own_schemes),
                                                        (GDestroyNotify)g_array_unref)};
    TRY(region_read(parent->pool, path, &file.sections));
    g_array_append_val(files, file);
    return own_schemes_define(parent->pool, path, file.sections, file.own_schemes);
}

/* 9-a.ini comes before 10-b.ini. */
static int by_name(const void *a, const void *b)
{
    g_autofree char *first = g_utf8_make_valid(*(char *const *)a, -1),
                    *second = g_utf8_make_valid(*(char *const *)b, -1),
                    *first_key = g_utf8_collate_key_for_filename(first, -1),
                    *second_key = g_utf8_collate_key_for_filename(second, -1);
    return strcmp(first_key, second_key);
}

static stabmap_status add_path(const struct options *parent, const char *path, GArray *files)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder)
        return add_file(parent, path, files);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = NULL; (name = g_dir_read_name(folder));) {
        const char *extension = strrchr(name, '.');
        if (*name != '.' && extension && g_ascii_strcasecmp(extension, ".ini") == 0)
            g_ptr_array_add(paths, g_build_filename(path, name, NULL));
    }
    if (paths->len == 0)
        return BAD_INPUT("%s: the folder holds no .ini file; name a region file, or a folder of them", path);
    g_ptr_array_sort(paths, by_name);
    for (unsigned i = 0; i < paths->len; i++)
        TRY(add_file(parent, g_ptr_array_index(paths, i), files));
    return STABMAP_OK;
}

/* Found from the program's own place, so that an installation can be moved. NULL if they are nowhere. */
static char *shipped_regions(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL),
                    *home = g_path_get_dirname(program ? program : REGIONS_INSTALLED);
    g_autofree char *here = g_get_current_dir(), *marker = g_build_filename(home, "build.ninja", NULL);
    const char *const places[] = {
        g_file_test(marker, G_FILE_TEST_EXISTS) ? REGIONS_FROM_BUILD : REGIONS_FROM_BIN, REGIONS_INSTALLED};
    for (int i = 0; i < COUNT(places); i++) {
        g_autofree char *path = g_canonicalize_filename(places[i], home);
        /* The path ends up in the figures' metadata, where a relative one is of more use. */
        const bool below = g_str_has_prefix(path, here) && path[strlen(here)] == '/';
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            return g_strdup(below ? path + strlen(here) + 1 : path);
    }
    return NULL;
}

stabmap_status figure_set_read(const struct options *parent, GArray *files)
{
    const GPtrArray *operands = parent->operands;

    for (unsigned i = 0; i < operands->len; i++)
        TRY(add_path(parent, g_ptr_array_index(operands, i), files));
    if (operands->len)
        return STABMAP_OK;
    g_autofree char *shipped = shipped_regions();
    return shipped ? add_path(parent, shipped, files)
                   : BAD_INPUT("the shipped region files are not in %s; install them, or name a folder",
                               REGIONS_INSTALLED);
}

stabmap_status figure_options(struct options *options, const struct region_file *file,
                              const struct section *section, const char *folder)
{

    struct integers formats = {3, {FORMAT_PNG, FORMAT_PDF, FORMAT_SVG}};
    TRY(options_from_section(options, file->path, section));
    TRY(option_words(options, OPT_FORMATS, &formats));
    unsigned seen = 0;
    for (int i = 0; i < formats.count; i++) {

        if (!(seen >> formats.at[i] & 1))
            g_ptr_array_add(options->outputs, pool_text(options->pool, "%s/%s.%s", folder, section->name,
                                                        format_names[formats.at[i]]));
        seen |= 1U << formats.at[i];
    }
    const char *boundary = options->of[OPT_BOUNDARY].text;
    if (boundary && (strpbrk(boundary, "/\\") || *boundary == '.'))
        return REFUSE(options, OPT_BOUNDARY,
                      "'%.60s' is not a plain file name; give one without a folder, for the output folder",
                      boundary);
    if (boundary)
        options->of[OPT_BOUNDARY].text =
            pool_keep(options->pool, g_build_filename(folder, boundary, NULL), g_free);
    g_array_append_vals(options->own_schemes, file->own_schemes->data, file->own_schemes->len);
    return STABMAP_OK;
}
