/* What the public functions ask of their arguments. */
#pragma once

#include "base/record.h"
#include "engine/model/system/system.h"
#include "engine/search/rates.h"

stabmap_status check_parameter(enum parameter parameter, double value);
stabmap_status check_target(double target_rho);
stabmap_status check_margin(double margin);

/* STABMAP_FIXED_POINT passes too. */
stabmap_status check_sweeps(int sweeps, int least, int most);

/* A system's stacks are one for each part, and these. */
enum {
    STACK_OF_DIFFUSIVITIES = PARTS,
    STACK_OF_VELOCITIES,
    STACKS
};

struct stabmap_system {
    struct system system;
    struct model model;
    double dx;
    double *values[STACKS];
};

stabmap_status check_state(const stabmap_system *system, double state);

/* Starts the call, and the method on a system unless that is NULL. `needs_rho` refuses a scheme that does not
 * iterate. */
stabmap_status start_method(struct method *method, struct call *call, const stabmap_scheme *scheme,
                            const stabmap_system *system, bool needs_rho, bool has_rate_a);

/* The same for a search over a set of rates. `set` receives them, with the states and waves of their system.
 */
stabmap_status start_search(const stabmap_scheme *scheme, const stabmap_rates *rates, bool needs_rho,
                            struct call *call, struct method *method, struct rates *set);

stabmap_status find_part(char letter, enum part *part);

/* A caller's arrays, with a column for every parameter. */
struct columns {
    stabmap_column of[PARAMETERS];
    bool given[PARAMETERS];
    bool has_rate_a; /* that is not 0 */
};

/* Checks each of the values too. `system` may be NULL. */
stabmap_status columns_take(struct columns *columns, const stabmap_system *system,
                            const stabmap_column *given, int given_count, size_t count);

static inline struct point columns_point(const struct columns *columns, size_t i)
{
    struct point point;
    for (int p = 0; p < PARAMETERS; p++)
        point.of[p] = columns->of[p].values[(ptrdiff_t)i * columns->of[p].stride];
    return point;
}

/* A point that leaves open just what the columns do. */
struct point columns_example(const struct columns *columns);

/* Gives the caller a copy to own. */
stabmap_status hand_over(const stabmap_scheme *scheme, stabmap_scheme **copy);

/* The same for a record, unless the status is a failure. Either way, the record is no longer the caller's to
 * clear. */
stabmap_status hand_over_record(Record *record, stabmap_status status, stabmap_result **result);

/* Starts the method for a public quantity, with the sweeps that it takes. `own` receives the library's
 * quantity. */
stabmap_status start_quantity(struct method *method, struct call *call, const stabmap_scheme *scheme,
                              const stabmap_system *system, const struct columns *columns,
                              stabmap_quantity quantity, int sweeps, enum quantity *own);

/* Gives the method that count of sweeps, if it takes any. */
stabmap_status take_sweeps(struct method *method, int sweeps);

/* The same for a budget, as stabmap_observe_all takes it. */
stabmap_status take_budget(struct method *method, int max_sweeps);
