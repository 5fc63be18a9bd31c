/* The options that give a figure's words and its look. */
#pragma once

#include "front/options/values.h"
#include "present/plot/style.h"

/* Into options->style. */
stabmap_status read_style(struct options *options);

/* Once the command's reader has counted its cases. */
stabmap_status check_labels(const struct options *options);
