/* The region files that `figures` is given, and the options that their sections stand for. */
#pragma once

#include "front/options/options.h"

struct region_file {
    const char *path;
    GArray *sections, *own_schemes;
};

/* Reads the files and folders that the options name, or the shipped ones, into an array of region_file. */
stabmap_status figure_set_read(const struct options *parent, GArray *files);

/* Fills new options so that they write a figure section's files into `folder`. */
stabmap_status figure_options(struct options *options, const struct region_file *file,
                              const struct section *section, const char *folder);
