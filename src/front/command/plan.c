#include "front/command/plan.h"

#include <omp.h>

#include "base/progress.h"
#include "base/threads.h"
#include "io/read/schemes.h"
#include "present/plot/text.h"

#define DEFAULT_WIDTH (7 * 72.0)

static stabmap_status read_page(struct options *options, struct page *page)
{
    static const char *const units[] = {"px", "in", "mm", "cm", "pt", NULL};

    TRY(option_number(options, OPT_DPI, 10, 4800, &page->dpi));
    const char *text = option_text(options, OPT_SIZE);
    double size[2] = {7, NAN};
    int unit = text ? 0 : 1;
    if (text && parse_size(text, units, size, &unit))
        return option_blame(options, OPT_SIZE);
    /* Pixels alone make the usual page sharper or coarser, rather than its text smaller or larger. */
    if (unit == 0 && !option_given(options, OPT_DPI) && size[0] > 0)
        page->dpi = size[0] * 72 / DEFAULT_WIDTH;
    const double points[] = {72 / page->dpi, 72, 72 / 25.4, 72 / 2.54, 1};
    for (int i = 0; i < 2; i++) {
        const double inches = size[i] * points[unit] / 72, pixels = round(inches * page->dpi);
        if (pixels < 64 || pixels > MAX_IMAGE_SIDE)
            return REFUSE(
                options, text ? OPT_SIZE : OPT_DPI,
                "a side would have %.6g pixels; keep each between 64 and %d, or give a unit, as in 7x6in",
                pixels, MAX_IMAGE_SIDE);
        if (inches < 0.5 || inches > MAX_PAGE_INCHES)
            return REFUSE(options, OPT_SIZE, "a side would be %.6g inches long; keep each between 0.5 and %d",
                          inches, MAX_PAGE_INCHES);
    }
    page->width = size[0] * points[unit];
    page->height = isnan(size[1]) ? 0 : size[1] * points[unit];
    return STABMAP_OK;
}

stabmap_status plan_read(struct options *options, struct plan *plan)
{
    const struct handler *handler = command_specs[options->command].handler;
    *plan = (struct plan){.handler = handler,
                          .request = POOL_NEW(options->pool, char, handler->size),
                          .call = options->call,
                          .paths = options->command == COMMAND_FIGURES ? pool_list(options->pool)
                                                                       : options->outputs,
                          .boundary = options->of[OPT_BOUNDARY].text,
                          .command = options_command(options),
                          .readings = options->readings,
                          .page = {.width = DEFAULT_WIDTH, .height = 0, .dpi = 200}};
    TRY(option_integer(options, OPT_THREADS, 1, MAX_THREADS, &plan->threads));
    TRY(option_flag(options, OPT_JSON, &options->wants_json));
    const char *schemes = option_text(options, OPT_SCHEMES);
    if (schemes && own_schemes_read(options->pool, schemes, options->own_schemes))
        return options->file ? option_blame(options, OPT_SCHEMES) : STABMAP_BAD_INPUT;
    for (unsigned i = 0; i < plan->paths->len; i++) {
        const char *path = g_ptr_array_index(plan->paths, i);
        const int format = format_of(path);
        if (format < 0)
            return REFUSE(options, OPT_OUTPUT,
                          "'%s' has no known extension; end it with .png, .pdf, .svg, .npy or .csv, for a "
                          "map .html, for a design .ini, or for describe .tex",
                          path);
        options->formats |= 1U << format;
    }
    TRY(read_style(options));
    plan->style = options->style;
    plan->sized = option_given(options, OPT_SIZE);
    TRY(read_page(options, &plan->page));
    TRY(handler->read(options, plan->request));
    return check_labels(options);
}

static void use_threads(int threads)
{
    omp_set_num_threads(threads);
    if (team_size() == 1 && threads > 1)
        warn("working on one thread, since the others' stacks are under 1 MiB; raise OMP_STACKSIZE, or unset "
             "it");
    omp_set_num_threads(team_size());
}

static struct page page_of(const struct plan *plan, const struct figure *figure)
{
    const bool lone_square = figure->panels->len == 1 && figure->aspect == 1 && !figure->equal_scales;
    return (struct page){.width = plan->page.width,
                         .height = !plan->sized && lone_square ? 6 * 72 : plan->page.height,
                         .dpi = plan->page.dpi};
}

static stabmap_status write_image(const struct plan *plan, const struct product *product, double dpi,
                                  struct output *output)
{
    const int format = format_of(output->path);
    g_autofree char *command = g_strconcat(plan->command, format_names[format], NULL);
    TRY(image_write(output, format, product->figure, product->layout, dpi, command));
    return output_close(output);
}

stabmap_status plan_finish(const struct plan *plan, struct product *product)
{
    const struct files *files = &product->files;
    struct figure *figure = product->figure;
    type_wait();
    for (int i = 0; i < files->count; i++)
        if (!(IMAGE_FORMATS >> format_of(files->outputs[i]->path) & 1))
            TRY(output_close(files->outputs[i])); /* first, since a failed write cuts the scan short */
    if (files->boundary)
        TRY(output_close(files->boundary));
    if (!figure || product->withheld)
        return STABMAP_OK;
    figure_finish(figure);
    TRY(image_lay_out(figure, page_of(plan, figure), &product->layout));
    for (int i = 0; i < files->count; i++)
        if (IMAGE_FORMATS >> format_of(files->outputs[i]->path) & 1)
            TRY(write_image(plan, product, plan->page.dpi, files->outputs[i]));
    return STABMAP_OK;
}

stabmap_status plan_open(Pool *pool, const struct plan *plan, struct product *product)
{
    *product = (struct product){
        .report = {pool_string(pool, NULL), pool_keep(pool, json_array(), (GDestroyNotify)json_decref)},
        .style = plan->style};
    TRY(files_open(pool, plan->paths, plan->boundary, &product->files));
    if (product->files.formats & IMAGE_FORMATS) {
        type_load_early();
        product->figure = figure_new(pool, plan->style);
    }
    return STABMAP_OK;
}

stabmap_status plan_work(Pool *pool, const struct plan *plan, struct product *product)
{
    const int threads = omp_get_max_threads();
    use_threads(plan->threads ? plan->threads : threads);
    warnings_show();
    progress_start(1);
    const stabmap_status status = plan->handler->run(pool, plan->request, product);
    omp_set_num_threads(threads);
    report_readings(&product->report, plan->readings);
    return status ? status : call_status(plan->call);
}

stabmap_status plan_write_thumbnail(const struct plan *plan, const struct product *product, const char *path,
                                    int pixels)
{
    struct output *output = NULL;
    const struct page page = page_of(plan, product->figure);
    TRY(output_open(path, &output));
    return write_image(plan, product, pixels * 72 / fmax(page.width, page.height), output);
}
