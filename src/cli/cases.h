/* The cases of a map or a check: each scheme, set of formulas, count of sweeps and time step, over two axes.
 */
#pragma once

#include "cli/inputs.h"
#include "study/plane.h"

struct map_case {
    struct plane plane;
    struct window window;
    const char *title;      /* what sets it apart from the others, as markup; NULL if it is alone */
    const char *csv_suffix; /* see cases_csv_header */
};

struct cases {
    struct methods *methods;
    int count;
    int run; /* the length of the list that varies fastest */
    struct map_case at[MAX_CASES];
    bool scaled, steps_differ, of_steps;
    const char *subtitle; /* what they share */
};

/* `of_steps` says that --sweeps applies, and --formulas does not. The texts live as long as the job's figure.
 * Clear the cases even after a failure. */
stabmap_status cases_read(struct job *job, bool of_steps, struct cases *cases);
void cases_clear(struct cases *cases);

static inline bool case_is_linear(const struct map_case *one)
{
    return one->plane.ode.equation == EQUATION_LINEAR;
}

/* The columns that say which case a row of CSV belongs to; none for a single case. */
const char *cases_csv_header(const struct cases *cases);

/* The case's name in a plain table. Free with g_free. */
char *case_name(const struct cases *cases, int i);

/* Appends an object that says which case it is. */
json_t *case_json(const struct cases *cases, int i, json_t *array);
