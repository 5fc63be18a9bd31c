/* The --boundary file. Its columns are x, y, the level, the curve's number and a suffix that names the case.
 * An empty line ends each curve, which is how pgfplots lifts its pen. Without that option nothing is written.
 */
#pragma once

#include "cli/job.h"

struct curve_file {
    struct job *job;
    int curves;
};

void curve_file_start(const struct curve_file *file, const char *x, const char *y, const char *suffix_header);
void curve_file_add(struct curve_file *file, const GArray *curves, double level, const char *suffix);
