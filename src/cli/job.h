/* One run of one command: its options going in, and its figure, files and report coming out. */
#pragma once

#include "cli/values.h"
#include "io/image.h"
#include "io/json.h"

struct job {
    struct options options;
    GArray *own_schemes;     /* of stabmap_scheme */
    const char *scheme_file; /* that they came from, if --schemes does not say */
    bool dry;                /* validate the options, and do no more */
    bool wants_json;

    unsigned formats; /* a bit for each format among the outputs */
    GPtrArray *files; /* of struct output, open from job_ready on */
    struct output *boundary;
    struct page page;

    struct figure *figure;
    GString *report;
    json_t *json; /* NULL if the command has printed its own */
    bool disagrees;
};

struct job *job_new(void);
void job_free(struct job *job);

typedef struct job Job;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Job, job_free)

/* Runs the command, and writes its images. The files are left for outputs_commit. */
stabmap_status job_run(struct job *job);

/* Ends the reading of options: refuses unused ones and other formats than these, then opens the outputs. */
stabmap_status job_ready(struct job *job, unsigned formats);

/* The formats asked for; known before job_ready. */
static inline bool job_wants(const struct job *job, unsigned formats)
{
    return job->formats & formats;
}

/* Appends to every CSV output. False once a write has failed. */
bool job_write_csv(struct job *job, const GString *text);

/* The same for every NPY output: see io/npy.h. */
void job_write_npy_header(struct job *job, int layers, int ny, int nx);
bool job_write_npy_row(struct job *job, long row, const double *values, int nx);

/* The page at another resolution, as the gallery's thumbnails need. */
stabmap_status job_write_thumbnail(const struct job *job, const char *path, int pixels);
