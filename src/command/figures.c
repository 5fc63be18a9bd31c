/* The command `figures`: reads every figure, then draws them all, and an index page. */
#include <omp.h>
#include <string.h>

#include "cli/terminal.h"
#include "command/figure_set.h"
#include "command/plan.h"
#include "io/gallery.h"
#include "io/schemes.h"
#include "io/text.h"

enum {
    THUMBNAIL_PIXELS = 720,
    DRAFTS = 6 /* figures in hand at once */
};

struct card {
    const char *file, *name, *caption, *command;
    unsigned formats;
    struct plan plan;
};

struct album {
    const char *folder;
    GArray *cards;
    GHashTable *names; /* of figures and files, case-folded, and where each was first used */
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

static stabmap_status read_card(const struct options *parent, const struct region_file *file,
                                const struct section *section, struct album *album)
{
    struct options *options = options_new(parent->pool);
    TRY(figure_options(options, file, section, album->folder));
    name_scheme_file(parent, options, file);
    TRY(claim(album, options, "figure", section->name));
    for (unsigned i = 0; i < options->outputs->len; i++)
        TRY(claim(album, options, "file", g_ptr_array_index(options->outputs, i)));
    if (option_given(options, OPT_BOUNDARY))
        TRY(claim(album, options, "file", options->of[OPT_BOUNDARY].text));
    struct card card = {file->path, section->name, options->of[OPT_CAPTION].text,
                        command_specs[options->command].name};
    TRY(plan_read(options, handler_of(options->command), &card.plan));
    card.formats = options->formats;
    g_array_append_val(album->cards, card);
    return STABMAP_OK;
}

static stabmap_status read_album(struct options *options, void *to)
{
    struct album *album = to;
    GArray *files = pool_array(options->pool, sizeof(struct region_file));
    *album = (struct album){options->outputs->len ? g_ptr_array_index(options->outputs, 0) : "out",
                            pool_array(options->pool, sizeof(struct card)),
                            pool_keep(options->pool,
                                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                                      (GDestroyNotify)g_hash_table_unref)};
    if (options->outputs->len > 1 || !*album->folder)
        return REFUSE(options, OPT_OUTPUT, "the figures go into one folder; name it once");
    TRY(figure_set_read(options, files));
    for (unsigned f = 0; f < files->len; f++) {
        const struct region_file *file = &g_array_index(files, struct region_file, f);
        for (unsigned s = 0; s < file->sections->len; s++)
            if (!g_array_index(file->sections, struct section, s).is_scheme)
                TRY(read_card(options, file, &g_array_index(file->sections, struct section, s), album));
    }
    if (album->cards->len == 0)
        return BAD_INPUT("%s:1: there is no figure to draw; add a [figure NAME] section",
                         text_name(g_array_index(files, struct region_file, 0).path));
    return STABMAP_OK;
}

/* A figure on its way. */
struct draft {
    const struct card *card;
    Pool *pool;
    struct product product;
    int threads;
    const char *label; /* of its progress */
    stabmap_status status;
    const char *message; /* of a failure, since each thread has its own */
};

static void work_on(void *data, void *finished)
{
    struct draft *draft = data;
    omp_set_num_threads(draft->threads);
    progress_label(draft->label);
    draft->status = plan_work(draft->pool, &draft->card->plan, &draft->product);
    draft->message = pool_text(draft->pool, "%s", stabmap_message());
    g_async_queue_push(finished, draft);
}

static stabmap_status draw_card(struct draft *draft, const char *folder, GString *page, struct report *report)
{
    const struct card *card = draft->card;
    struct figure *figure = draft->product.figure;
    if (draft->status) {
        set_message("%s", draft->message);
        return draft->status;
    }
    if (draft->product.withheld)
        return BAD_INPUT("%s: figure %s: no scheme meets the conditions; see why with 'stabmap design'",
                         text_name(card->file), card->name);
    TRY(plan_finish(&card->plan, &draft->product));
    if (figure)
        TRY(plan_write_thumbnail(&card->plan, &draft->product,
                                 pool_text(draft->pool, "%s/" THUMBNAILS "/%s.png", folder, card->name),
                                 THUMBNAIL_PIXELS));
    g_autofree char *boundary = card->plan.boundary ? g_path_get_basename(card->plan.boundary) : NULL;
    const struct exhibit exhibit = {
        card->name,
        card->formats,
        boundary,
        card->caption,
        pool_text(draft->pool, "%s%s", card->plan.command, format_names[g_bit_nth_lsf(card->formats, -1)]),
        figure};
    gallery_add(page, &exhibit);
    report_exhibit(report, &exhibit, card->command, &draft->product.report);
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
static stabmap_status open_draft(const struct album *album, unsigned i, struct draft *draft)
{
    *draft = (struct draft){&g_array_index(album->cards, struct card, i), pool_new(),
                            .threads = omp_get_max_threads()};
    draft->label = pool_text(draft->pool, "[%u/%u] %.40s", i + 1, album->cards->len, draft->card->name);
    return plan_open(draft->pool, &draft->card->plan, &draft->product);
}

/* Drawing takes one thread, so another works the next few figures out meanwhile, in order. */
static stabmap_status draw_cards(const struct album *album, GString *page, struct report *report)
{
    const struct card *cards = (const struct card *)album->cards->data;
    const unsigned count = album->cards->len;
    g_autoptr(GAsyncQueue) finished = g_async_queue_new();
    GThreadPool *worker =
        count > 1 && omp_get_max_threads() > 1 ? g_thread_pool_new(work_on, finished, 1, true, NULL) : NULL;
    const bool ahead = worker && g_thread_pool_get_num_threads(worker) == 1;
    struct draft drafts[DRAFTS] = {{0}};
    stabmap_status status = STABMAP_OK;
    for (unsigned drawn = 0, opened = 0; drawn < count && !status;) {
        if (opened < count && opened < drawn + (ahead ? DRAFTS : 1)) {
            struct draft *draft = &drafts[opened % DRAFTS];
            status = open_draft(album, opened++, draft);
            if (!status && ahead)
                g_thread_pool_push(worker, draft, NULL);
            else if (!status)
                work_on(draft, finished);
            continue;
        }
        struct draft *ready = g_async_queue_pop(finished);
        if (drawn == 0 || cards[drawn].file != cards[drawn - 1].file)
            add_heading(page, cards[drawn].file);
        status = draw_card(ready, album->folder, page, report);
        g_clear_pointer(&ready->pool, pool_free);
        drawn++;
    }
    if (worker)
        g_thread_pool_free(worker, true, true);
    for (int k = 0; k < DRAFTS; k++)
        g_clear_pointer(&drafts[k].pool, pool_free);
    return status;
}

static stabmap_status run_album(Pool *pool, const void *from, struct product *product)
{
    (void)pool;
    const struct album *album = from;
    const unsigned count = album->cards->len;
    g_autofree char *thumbnails = g_build_filename(album->folder, THUMBNAILS, NULL),
                    *index = g_build_filename(album->folder, "index.html", NULL);
    g_autoptr(GString) page = gallery_start();
    struct output *output = NULL;
    TRY(output_folder(thumbnails));
    TRY(output_open(index, &output));
    TRY(draw_cards(album, page, &product->report));
    gallery_finish(page);
    output_write(output, page->str, page->len);
    g_string_append_printf(product->report.text, "Drew %u figure%s; open %s\n", count, count == 1 ? "" : "s",
                           index);
    return output_close(output);
}

const struct handler figures_handler = {sizeof(struct album), read_album, run_album};
