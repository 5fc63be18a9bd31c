/* A scan's rows as NPY and CSV, its curves as the --boundary file, and its tally as JSON. */
#pragma once

#include "io/write/files.h"
#include "io/write/json.h"
#include "study/map/layers.h"

struct field {
    const struct files *files;
    const char *axes, *values;     /* the names of their columns */
    const char *suffix_header;     /* the columns that say which case a row belongs to, each after a comma */
    const char *suffix[MAX_CASES]; /* and what they hold */
    int layers, nx, ny;
    struct sink sink;
};

/* Writes the files' headers, and returns a copy whose sink takes the rows. */
const struct field *field_start(Pool *pool, const struct field *described);

/* The columns are the axes, the level, the curve's number and the suffix. An empty line ends each curve,
 * which is how pgfplots lifts its pen. */
void field_write_curves(const struct field *field, const struct layers *layers);

void put_tally(json_t *object, const struct tally *tally);

static inline double share_of(int64_t part, int64_t whole)
{
    return (double)part / (double)whole;
}
