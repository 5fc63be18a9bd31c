/* The region files that `figures` is given, and the jobs that their sections ask for. */
#pragma once

#include "cli/job.h"

struct region_file {
    char *path;
    GArray *sections, *own_schemes;
};

/* Reads the files and folders that the job names, or the shipped ones. Release the array even after a
 * failure. */
stabmap_status figure_set_read(const struct job *parent, GArray **files);

/* Sets a new job up to write a figure section's files into `folder`. */
stabmap_status figure_job_init(struct job *job, const struct region_file *file, const struct section *section,
                               const char *folder);
