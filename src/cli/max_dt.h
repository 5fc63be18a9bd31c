/* The two halves of the command `max-dt`. */
#pragma once

#include "cli/inputs.h"
#include "study/step_choice.h"

struct question {
    struct point_list list;
    bool counts_differ; /* of sweeps */
    struct step_request request;
    struct step_result result;
};

/* The worst value against dt, as a figure and as CSV. */
stabmap_status max_dt_plot(struct job *job, const struct question *question);

/* The scheme, and its sweeps if those differ. Free with g_free. */
char *answer_name(const struct question *question, const struct step_answer *answer);
