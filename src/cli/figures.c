/* The command `figures`: checks every figure, then draws them all, and an index page. */
#include "cli/figure_set.h"
#include "cli/own_schemes.h"
#include "cli/terminal.h"
#include "io/gallery.h"
#include "io/text.h"

enum {
    THUMBNAIL_PIXELS = 720
};

struct album {
    struct job *parent;
    const char *folder;
    GHashTable *names; /* of figures and files, case-folded, and where each was first used */
    int count, drawn;
    GString *page;
};

static stabmap_status claim(struct album *album, const struct options *options, const char *kind,
                            const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1), *folded = g_utf8_casefold(valid, -1);
    const char *earlier = g_hash_table_lookup(album->names, folded);
    if (earlier)
        return BAD_INPUT("%s:%d: duplicate %s name '%s', first used at %s; rename one", options->file,
                         options->line, kind, name, earlier);
    g_hash_table_insert(album->names, g_steal_pointer(&folded),
                        g_strdup_printf("%s:%d", options->file, options->line));
    return STABMAP_OK;
}

static stabmap_status check_figure(struct album *album, struct job *job, const struct section *section)
{
    const struct options *options = &job->options;
    TRY(claim(album, options, "figure", section->name));
    for (unsigned i = 0; i < options->outputs->len; i++)
        TRY(claim(album, options, "file", g_ptr_array_index(options->outputs, i)));
    if (option_given(options, OPT_BOUNDARY))
        TRY(claim(album, options, "file", options->of[OPT_BOUNDARY].text));
    album->count++;
    job->dry = true;
    return job_run(job);
}

/* So that the command in a figure's metadata finds a scheme of the user's own. */
static void name_scheme_file(const struct album *album, struct job *job, const struct region_file *file)
{
    struct options *options = &job->options;
    g_auto(GStrv) names =
        split_list(option_given(options, OPT_SCHEME) ? options->of[OPT_SCHEME].text : "", true);
    for (char **name = names; *name && !option_given(options, OPT_SCHEMES); name++)
        if (own_scheme_find(file->own_schemes, *name))
            job->scheme_file = own_scheme_find(album->parent->own_schemes, *name)
                                   ? album->parent->options.of[OPT_SCHEMES].text
                                   : file->path;
}

static stabmap_status draw_figure(struct album *album, struct job *job, const struct section *section)
{
    const struct options *options = &job->options;
    g_autofree char *label = g_strdup_printf("[%d/%d] %.40s", ++album->drawn, album->count, section->name);
    g_autofree char *thumbnail = g_strdup_printf("%s/" THUMBNAILS "/%s.png", album->folder, section->name);
    progress_label(label);
    TRY(job_run(job));
    const bool drawn = job_wants(job, IMAGE_FORMATS);
    if (drawn)
        TRY(job_write_thumbnail(job, thumbnail, THUMBNAIL_PIXELS));
    g_autofree char *command =
        options_command(options, job->scheme_file, format_names[g_bit_nth_lsf(job->formats, -1)]);
    g_autofree char *boundary = job->boundary ? g_path_get_basename(job->boundary->path) : NULL;
    gallery_add(album->page,
                &(struct exhibit){section->name, job->formats, boundary, options->of[OPT_CAPTION].text,
                                  command, drawn ? job->figure : NULL});
    json_t *object = append_object(album->parent->json), *files = put_array(object, "files");
    put_text(object, "name", section->name);
    put_text(object, "command", command_names[options->command]);
    json_object_set(object, "result", job->json);
    for (int format = 0; format < FORMATS; format++)
        if (job->formats >> format & 1)
            json_array_append_new(files, json_sprintf("%s.%s", section->name, format_names[format]));
    if (boundary)
        json_array_append_new(files, json_string(boundary));
    return STABMAP_OK;
}

/* "2-time-steps.ini" is headed "time steps". */
static void add_heading(struct album *album, const char *path)
{
    g_autofree char *name = g_path_get_basename(text_name(path));
    char *extension = strrchr(name, '.');
    if (extension && extension > name)
        *extension = '\0';
    const size_t digits = strspn(name, "0123456789");
    gallery_heading(album->page,
                    g_strdelimit(name + (digits && name[digits] == '-' ? digits + 1 : 0), "-_", ' '));
}

/* Checks the figures, or once the album has a page, draws them. */
static stabmap_status visit(struct album *album, const GArray *files)
{
    for (unsigned f = 0; f < files->len; f++) {
        const struct region_file *file = &g_array_index(files, struct region_file, f);
        bool headed = false;
        for (unsigned s = 0; s < file->sections->len; s++) {
            const struct section *section = &g_array_index(file->sections, struct section, s);
            if (section->is_scheme)
                continue;
            if (album->page && !headed)
                add_heading(album, file->path);
            headed = true;
            g_autoptr(Job) job = job_new();
            TRY(figure_job_init(job, file, section, album->folder));
            name_scheme_file(album, job, file);
            TRY(album->page ? draw_figure(album, job, section) : check_figure(album, job, section));
        }
    }
    return STABMAP_OK;
}

static stabmap_status draw_album(struct album *album, const GArray *files)
{
    g_autofree char *thumbnails = g_build_filename(album->folder, THUMBNAILS, NULL),
                    *index = g_build_filename(album->folder, "index.html", NULL);
    g_autoptr(GString) page = album->page = gallery_start();
    struct output *output = NULL;
    TRY(output_folder(thumbnails));
    TRY(output_open(index, &output));
    TRY(visit(album, files));
    gallery_finish(page);
    output_write(output, page->str, page->len);
    g_string_append_printf(album->parent->report, "Drew %d figure%s; open %s\n", album->count,
                           album->count == 1 ? "" : "s", index);
    return output_close(output);
}

stabmap_status run_figures(struct job *job)
{
    struct options *options = &job->options;
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GArray) files = NULL;
    struct album album = {.parent = job,
                          .folder = options->outputs->len ? g_ptr_array_index(options->outputs, 0) : "out",
                          .names = names};
    if (options->outputs->len > 1 || !*album.folder)
        return REFUSE(options, OPT_OUTPUT, "the figures go into one folder; name it once");
    TRY(figure_set_read(job, &files));
    TRY(visit(&album, files));
    if (album.count == 0)
        return BAD_INPUT("%s:1: there is no figure to draw; add a [figure NAME] section",
                         text_name(g_array_index(files, struct region_file, 0).path));
    return draw_album(&album, files);
}
