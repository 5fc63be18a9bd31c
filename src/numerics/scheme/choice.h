/* A scheme's choices by name, as the command line and the library make them. */
#pragma once

#include "base/words.h"
#include "numerics/scheme/scheme.h"

enum choice {
    CHOICE_START,
    CHOICE_QDELTA,
    CHOICE_QDELTA_A, /* these three in the order of enum part */
    CHOICE_QDELTA_D,
    CHOICE_QDELTA_R,
    CHOICE_END,
    CHOICE_GUESS,
    CHOICES
};

extern const char *const choice_names[];

struct words choice_values(enum choice choice);

/* `value` is an index among those. */
stabmap_status scheme_choose(stabmap_scheme *scheme, enum choice choice, int value);
