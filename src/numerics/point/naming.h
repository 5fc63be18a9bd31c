/* What the user calls a system's variables and states. No result depends on it. All its text is UTF-8. */
#pragma once

#include <string.h>
#include <strings.h>

/* Something that each state has, such as its temperature. It has either numbers or texts. */
struct state_label {
    const char *name;
    const double *numbers;
    const char *const *texts;
};

struct naming {
    const char *const *variables; /* or NULL */
    int label_count;
    const struct state_label *labels;
};

/* The label that users know their states by: the temperature, or else the first with numbers. NULL if none
 * has. */
static inline const struct state_label *main_label(const struct naming *naming)
{
    const struct state_label *first = NULL;
    for (int k = 0; k < naming->label_count; k++) {
        const struct state_label *label = &naming->labels[k];
        if (label->numbers &&
            (strcmp(label->name, "T") == 0 || strncasecmp(label->name, "temp", strlen("temp")) == 0))
            return label;
        first = first || !label->numbers ? first : label;
    }
    return first;
}
