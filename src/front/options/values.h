/* Options as typed values. Each reader leaves its result alone if the option was not given, and blames the
 * option if it fails. */
#pragma once

#include "front/options/options.h"
#include "io/read/number.h"

/* One number in [lo, hi]. */
stabmap_status option_number(struct options *options, enum option option, double lo, double hi,
                             double *value);

/* The forms that an option may take beside one number. */
enum {
    ALLOW_RANGE = 1,
    ALLOW_LIST = 2
};

stabmap_status option_numbers(struct options *options, enum option option, int forms, double lo, double hi,
                              struct numbers *numbers);
stabmap_status option_integer(struct options *options, enum option option, int lo, int hi, int *value);
stabmap_status option_flag(struct options *options, enum option option, bool *value);

/* The index among option_choices. */
stabmap_status option_word(struct options *options, enum option option, int *index);

struct integers {
    int count;
    int at[MAX_CASES];
};

stabmap_status option_words(struct options *options, enum option option, struct integers *indices);

#define SWEEPS_BY_ORDER (-2)

/* --sweeps: counts from `least` up, STABMAP_FIXED_POINT for "limit", and SWEEPS_BY_ORDER for "order". */
stabmap_status option_sweeps(struct options *options, int least, struct integers *sweeps);

/* Fails if the option was not given. */
stabmap_status option_required(const struct options *options, enum option option);

/* Ends the reading of options: refuses unused ones, and other formats than these. */
stabmap_status options_finish(const struct options *options, unsigned formats);
