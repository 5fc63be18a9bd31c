/* The two halves of the command `max-dt`. */
#pragma once

#include "cli/inputs.h"
#include "study/confirm.h"

struct answer {
    struct criterion criterion;
    struct limit limit;
    struct confirmation confirmation;
    int rank;
};

struct question {
    struct point lo, hi; /* the box, unless there is a list */
    struct point_list list;
    bool counts_differ; /* of sweeps */
    int count;
    struct answer answers[MAX_CASES];
};

/* The worst value against dt, as a figure and as CSV. */
void max_dt_plot(struct job *job, const struct question *question);

/* The scheme, and its sweeps if those differ. Free with g_free. */
char *answer_name(const struct question *question, const struct answer *answer);
