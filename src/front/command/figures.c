/* The command `figures`: reads every figure, then draws them all, and an index page. */
#include <omp.h>
#include <string.h>

#include "base/progress.h"
#include "front/command/figure_set.h"
#include "front/command/plan.h"
#include "io/read/schemes.h"
#include "io/read/text.h"
#include "present/report/gallery.h"

enum {
    THUMBNAIL_PIXELS = 720,
    TASKS = 6 /* figures in hand at once */
};

struct planned_figure {
    const char *file, *name, *command;
    unsigned formats;
    struct plan plan;
};

struct figure_set {
    const char *folder;
    GArray *figures;
    GHashTable *names; /* of figures and files, case-folded, and where each was first used */
};

static char *folded(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return g_utf8_casefold(valid, -1);
}

static stabmap_status claim(struct figure_set *figure_set, const struct options *options, const char *kind,
                            const char *name)
{
    g_autofree char *key = folded(name);
    const char *earlier = g_hash_table_lookup(figure_set->names, key);
    if (earlier)
        return BAD_INPUT("%s:%d: duplicate %s name '%s', first used at %s; rename one", options->file,
                         options->line, kind, name, earlier);
    g_hash_table_insert(figure_set->names, g_steal_pointer(&key),
                        g_strdup_printf("%s:%d", options->file, options->line));
    return STABMAP_OK;
}

/* So that the command in a figure's metadata finds a scheme of the user's own. */
static void name_scheme_file(const struct options *parent, struct options *options,
                             const struct region_file *file)
{

    g_auto(GStrv) names =
        split_list(option_given(options, OPT_SCHEME) ? options->of[OPT_SCHEME].text : "", true);
    for (char **name = names; *name && !option_given(options, OPT_SCHEMES); name++)
        if (own_scheme_find(file->own_schemes, *name))
            options->scheme_file =
                own_scheme_find(parent->own_schemes, *name) ? parent->of[OPT_SCHEMES].text : file->path;
}

static stabmap_status plan_figure(const struct options *parent, const struct region_file *file,
                                  const struct section *section, struct figure_set *figure_set)
{
    struct options *options = options_new(parent->pool, command_specs);
    TRY(figure_options(options, file, section, figure_set->folder));
    name_scheme_file(parent, options, file);
    TRY(claim(figure_set, options, "figure", section->name));
    for (unsigned i = 0; i < options->outputs->len; i++)
        TRY(claim(figure_set, options, "file", g_ptr_array_index(options->outputs, i)));
    if (option_given(options, OPT_BOUNDARY))
        TRY(claim(figure_set, options, "file", options->of[OPT_BOUNDARY].text));
    struct planned_figure planned_figure = {
        .file = file->path, .name = section->name, .command = command_specs[options->command].name};
    TRY(plan_read(options, &planned_figure.plan));
    planned_figure.formats = options->formats;
    g_array_append_val(figure_set->figures, planned_figure);
    return STABMAP_OK;
}

static stabmap_status read_figures(struct options *options, void *to)
{
    struct figure_set *figure_set = to;
    GArray *files = pool_array(options->pool, sizeof(struct region_file));
    *figure_set = (struct figure_set){
        .folder = options->outputs->len ? g_ptr_array_index(options->outputs, 0) : "out",
        .figures = pool_array(options->pool, sizeof(struct planned_figure)),
        .names = pool_keep(options->pool, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                           (GDestroyNotify)g_hash_table_unref)};
    if (options->outputs->len > 1 || !*figure_set->folder)
        return REFUSE(options, OPT_OUTPUT, "the figures go into one folder; name it once");
    g_hash_table_insert(figure_set->names,
                        folded(pool_text(options->pool, "%s/index.html", figure_set->folder)),
                        g_strdup("the gallery"));
    TRY(figure_set_read(options, files));
    for (unsigned f = 0; f < files->len; f++) {
        const struct region_file *file = &g_array_index(files, struct region_file, f);
        for (unsigned s = 0; s < file->sections->len; s++)
            if (!g_array_index(file->sections, struct section, s).is_scheme)
                TRY(plan_figure(options, file, &g_array_index(file->sections, struct section, s),
                                figure_set));
    }
    if (figure_set->figures->len == 0)
        return BAD_INPUT("%s:1: there is no figure to draw; add a [figure NAME] section",
                         text_name(g_array_index(files, struct region_file, 0).path));
    return STABMAP_OK;
}

/* A figure on its way. */
struct task {
    const struct planned_figure *planned_figure;
    Pool *pool;
    struct product product;
    int threads;
    const char *label; /* of its progress */
    stabmap_status status;
    const char *message; /* of a failure, since each thread has its own */
};

static void work_on(void *data, void *finished)
{
    struct task *task = data;
    omp_set_num_threads(task->threads);
    progress_label(task->label);
    task->status = plan_work(task->pool, &task->planned_figure->plan, &task->product);
    task->message = pool_text(task->pool, "%s", stabmap_message());
    g_async_queue_push(finished, task);
}

static stabmap_status draw_figure(struct task *task, const char *folder, GString *page, struct report *report)
{
    const struct planned_figure *planned_figure = task->planned_figure;
    struct figure *figure = task->product.figure;
    if (task->status) {
        set_message("%s", task->message);
        return task->status;
    }
    if (task->product.withheld)
        return BAD_INPUT("%s: figure %s: no scheme meets the conditions; see why with 'stabmap design'",
                         text_name(planned_figure->file), planned_figure->name);
    TRY(plan_finish(&planned_figure->plan, &task->product));
    if (figure)
        TRY(plan_write_thumbnail(
            &planned_figure->plan, &task->product,
            pool_text(task->pool, "%s/" THUMBNAILS "/%s.png", folder, planned_figure->name),
            THUMBNAIL_PIXELS));
    g_autofree char *boundary =
        planned_figure->plan.boundary ? g_path_get_basename(planned_figure->plan.boundary) : NULL;
    const struct gallery_entry gallery_entry = {
        .name = planned_figure->name,
        .formats = planned_figure->formats,
        .boundary = boundary,
        .caption = planned_figure->plan.style->caption,
        .command = pool_text(task->pool, "%s%s", planned_figure->plan.command,
                             format_names[g_bit_nth_lsf(planned_figure->formats, -1)]),
        .figure = figure};
    gallery_add(page, &gallery_entry);
    report_gallery_entry(report, &gallery_entry, planned_figure->command, &task->product.report);
    return STABMAP_OK;
}

/* "2-time-steps.ini" is headed "time steps". */
static void add_heading(GString *page, const char *path)
{
    g_autofree char *name = g_path_get_basename(text_name(path));
    char *extension = strrchr(name, '.');
    if (extension && extension > name)
        *extension = '\0';
    const size_t digits = strspn(name, "0123456789");
    gallery_heading(page, g_strdelimit(name + (digits && name[digits] == '-' ? digits + 1 : 0), "-_", ' '));
}

/* Drawing takes one thread, so each figure is drawn while the next is worked out. */
static stabmap_status open_job(const struct figure_set *figure_set, unsigned i, struct task *task)
{
    *task = (struct task){.planned_figure = &g_array_index(figure_set->figures, struct planned_figure, i),
                          .pool = pool_new(),
                          .threads = omp_get_max_threads()};
    task->label =
        pool_text(task->pool, "[%u/%u] %.40s", i + 1, figure_set->figures->len, task->planned_figure->name);
    return plan_open(task->pool, &task->planned_figure->plan, &task->product);
}

/* Drawing takes one thread, so another works the next few figures out meanwhile, in order. */
static stabmap_status draw_figures(const struct figure_set *figure_set, GString *page, struct report *report)
{
    const struct planned_figure *figures = (const struct planned_figure *)figure_set->figures->data;
    const unsigned count = figure_set->figures->len;
    g_autoptr(GAsyncQueue) finished = g_async_queue_new();
    GThreadPool *worker =
        count > 1 && omp_get_max_threads() > 1 ? g_thread_pool_new(work_on, finished, 1, true, NULL) : NULL;
    const bool ahead = worker && g_thread_pool_get_num_threads(worker) == 1;
    struct task tasks[TASKS] = {{0}};
    stabmap_status status = STABMAP_OK;
    for (unsigned drawn = 0, opened = 0; drawn < count && !status;) {
        if (opened < count && opened < drawn + (ahead ? TASKS : 1)) {
            struct task *task = &tasks[opened % TASKS];
            status = open_job(figure_set, opened++, task);
            if (!status && ahead)
                g_thread_pool_push(worker, task, NULL);
            else if (!status)
                work_on(task, finished);
            continue;
        }
        struct task *ready = g_async_queue_pop(finished);
        if (drawn == 0 || figures[drawn].file != figures[drawn - 1].file)
            add_heading(page, figures[drawn].file);
        status = draw_figure(ready, figure_set->folder, page, report);
        g_clear_pointer(&ready->pool, pool_free);
        drawn++;
    }
    if (worker)
        g_thread_pool_free(worker, true, true);
    for (int k = 0; k < TASKS; k++)
        g_clear_pointer(&tasks[k].pool, pool_free);
    return status;
}

static stabmap_status run_figures(Pool *pool, const void *from, struct product *product)
{
    (void)pool;
    const struct figure_set *figure_set = from;
    const unsigned count = figure_set->figures->len;
    g_autofree char *thumbnails = g_build_filename(figure_set->folder, THUMBNAILS, NULL),
                    *index = g_build_filename(figure_set->folder, "index.html", NULL);
    g_autoptr(GString) page = gallery_start();
    struct output *output = NULL;
    TRY(output_folder(thumbnails));
    TRY(output_open(index, &output));
    TRY(draw_figures(figure_set, page, &product->report));
    gallery_finish(page);
    output_write(output, page->str, page->len);
    g_string_append_printf(product->report.text, "Drew %u figure%s; open %s\n", count, count == 1 ? "" : "s",
                           index);
    return output_close(output);
}

const struct handler figures_handler = {
    .size = sizeof(struct figure_set), .read = read_figures, .run = run_figures};
