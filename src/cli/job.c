#include "cli/job.h"

#include <omp.h>

#include "base/threads.h"
#include "cli/own_schemes.h"
#include "cli/terminal.h"
#include "io/npy.h"
#include "io/text.h"
#include "plot/markup.h"
#include "plot/text.h"

#define USUAL_WIDTH (7 * 72.0)

struct job *job_new(void)
{
    struct job *job = g_new(struct job, 1);
    *job = (struct job){.own_schemes = g_array_new(false, false, sizeof(stabmap_scheme)),
                        .files = g_ptr_array_new(),
                        .page = {USUAL_WIDTH, 0, 200},
                        .figure = figure_new(),
                        .report = g_string_new(NULL),
                        .json = json_array()};
    options_init(&job->options);
    return job;
}

void job_free(struct job *job)
{
    options_clear(&job->options);
    g_array_unref(job->own_schemes);
    g_ptr_array_unref(job->files);
    figure_free(job->figure);
    g_string_free(job->report, true);
    json_decref(job->json);
    g_free(job);
}

static stabmap_status read_page(struct job *job)
{
    static const char *const units[] = {"px", "in", "mm", "cm", "pt", NULL};
    struct options *options = &job->options;
    struct page *page = &job->page;
    TRY(option_number(options, OPT_DPI, 10, 4800, &page->dpi));
    const char *text = option_text(options, OPT_SIZE);
    double size[2] = {7, NAN};
    int unit = text ? 0 : 1;
    if (text && parse_size(text, units, size, &unit))
        return option_blame(options, OPT_SIZE);
    /* Pixels alone make the usual page sharper or coarser, rather than its text smaller or larger. */
    if (unit == 0 && !option_given(options, OPT_DPI) && size[0] > 0)
        page->dpi = size[0] * 72 / USUAL_WIDTH;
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

static stabmap_status read_looks(struct job *job)
{
    struct options *options = &job->options;
    const char *title = option_text(options, OPT_TITLE);
    if (title && text_check_encoding(title))
        return REFUSE(options, OPT_TITLE, "it is not UTF-8; type it in a UTF-8 terminal");
    if (title && g_utf8_strlen(title, -1) > MAX_TITLE)
        return REFUSE(options, OPT_TITLE, "it is too long; keep it to %d characters", MAX_TITLE);
    TRY(option_flag(options, OPT_NO_NOTES, &job->figure->hide_notes));
    TRY(option_integer(options, OPT_COLUMNS, 1, MAX_CASES, &job->figure->columns));
    return read_page(job);
}

static stabmap_status read_common(struct job *job)
{
    struct options *options = &job->options;
    int threads = omp_get_max_threads();
    TRY(option_integer(options, OPT_THREADS, 1, MAX_THREADS, &threads));
    omp_set_num_threads(threads);
    if (team_size() == 1 && threads > 1)
        warn("working on one thread, since the others' stacks are under 1 MiB; raise OMP_STACKSIZE, or unset "
             "it");
    omp_set_num_threads(team_size());
    TRY(option_flag(options, OPT_JSON, &job->wants_json));
    const char *schemes = option_text(options, OPT_SCHEMES);
    if (schemes && own_schemes_read(schemes, job->own_schemes))
        return options->file ? option_blame(options, OPT_SCHEMES) : STABMAP_BAD_INPUT;
    for (unsigned i = 0; options->command != COMMAND_FIGURES && i < options->outputs->len; i++) {
        const char *path = g_ptr_array_index(options->outputs, i);
        const int format = format_of(path);
        if (format < 0)
            return REFUSE(options, OPT_OUTPUT,
                          "'%s' has no known extension; end it with .png, .pdf, .svg, .npy or .csv", path);
        job->formats |= 1U << format;
    }
    return read_looks(job);
}

stabmap_status job_ready(struct job *job, unsigned formats)
{
    struct options *options = &job->options;
    TRY(options_all_used(options));
    if (job->formats & ~formats) {
        set_message("there is no .%s file of this result; choose from",
                    format_names[g_bit_nth_lsf(job->formats & ~formats, -1)]);
        for (int format = 0; format < FORMATS; format++)
            if (formats >> format & 1)
                set_message("%s .%s", stabmap_message(), format_names[format]);
        return option_blame(options, options->file ? OPT_FORMATS : OPT_OUTPUT);
    }
    const char *boundary = options->of[OPT_BOUNDARY].text;
    if (boundary && format_of(boundary) != FORMAT_CSV)
        return REFUSE(options, OPT_BOUNDARY, "curves are written as CSV; end the name with .csv");
    if (job->dry)
        return STABMAP_OK;
    for (unsigned i = 0; i < options->outputs->len; i++) {
        struct output *output = NULL;
        TRY(output_open(g_ptr_array_index(options->outputs, i), &output));
        g_ptr_array_add(job->files, output);
    }
    if (boundary)
        TRY(output_open(boundary, &job->boundary));
    if (job_wants(job, IMAGE_FORMATS))
        type_load_early();
    warnings_show();
    progress_start(1);
    return STABMAP_OK;
}

static void finish_figure(struct job *job)
{
    struct figure *figure = job->figure;
    if (option_given(&job->options, OPT_TITLE)) {
        g_autofree char *title = markup_escape(job->options.of[OPT_TITLE].text);
        figure->title = figure_text(figure, "%s", title);
    }
    if (!option_given(&job->options, OPT_SIZE) && figure->panels->len == 1 && figure->aspect == 1 &&
        !figure->equal_scales)
        job->page.height = 6 * 72;
}

static stabmap_status finish_files(struct job *job)
{
    type_wait();
    for (unsigned i = 0; i < job->files->len; i++) {
        struct output *output = g_ptr_array_index(job->files, i);
        if (!(IMAGE_FORMATS >> format_of(output->path) & 1))
            TRY(output_close(output)); /* first, since a failed write cuts the scan short */
    }
    finish_figure(job);
    for (unsigned i = 0; i < job->files->len; i++) {
        struct output *output = g_ptr_array_index(job->files, i);
        const int format = format_of(output->path);
        g_autofree char *command = options_command(&job->options, job->scheme_file, format_names[format]);
        if (IMAGE_FORMATS >> format & 1)
            TRY(image_write(output, format, job->figure, job->page, command));
        TRY(output_close(output));
    }
    return job->boundary ? output_close(job->boundary) : STABMAP_OK;
}

stabmap_status job_run(struct job *job)
{
    const int threads = omp_get_max_threads();
    stabmap_status status = read_common(job);
    if (!status)
        status = command_specs[job->options.command].run(job);
    if (!status && !job->dry)
        status = finish_files(job);
    omp_set_num_threads(threads);
    return status;
}

static struct output *file_of(const struct job *job, unsigned i, enum format format)
{
    struct output *output = g_ptr_array_index(job->files, i);
    return format_of(output->path) == (int)format ? output : NULL;
}

bool job_write_csv(struct job *job, const GString *text)
{
    for (unsigned i = 0; i < job->files->len; i++)
        if (file_of(job, i, FORMAT_CSV) && !output_write(file_of(job, i, FORMAT_CSV), text->str, text->len))
            return false;
    return true;
}

void job_write_npy_header(struct job *job, int layers, int ny, int nx)
{
    for (unsigned i = 0; i < job->files->len; i++)
        if (file_of(job, i, FORMAT_NPY))
            npy_write_header(file_of(job, i, FORMAT_NPY), layers, ny, nx);
}

bool job_write_npy_row(struct job *job, long row, const double *values, int nx)
{
    for (unsigned i = 0; i < job->files->len; i++)
        if (file_of(job, i, FORMAT_NPY) && !npy_write_row(file_of(job, i, FORMAT_NPY), row, values, nx))
            return false;
    return true;
}

stabmap_status job_write_thumbnail(const struct job *job, const char *path, int pixels)
{
    struct output *output = NULL;
    TRY(output_open(path, &output));
    const struct page page = {job->page.width, job->page.height,
                              pixels * 72 / fmax(job->page.width, job->page.height)};
    g_autofree char *command = options_command(&job->options, job->scheme_file, "png");
    TRY(image_write(output, FORMAT_PNG, job->figure, page, command));
    return output_close(output);
}
