/* The public functions over a set of rates. */
#include "front/api/arguments.h"

#include <stdlib.h>

#include "study/design/design.h"

struct stabmap_rates {
    struct rates set;
    struct point *rows[MAX_TABLES];
    bool given[PARAMETERS];
    const stabmap_system *system;
    int state; /* if that is given */
};

stabmap_status stabmap_rates_new(stabmap_rates **rates)
{
    if (!rates)
        return BAD_INPUT("the place for the rates must not be NULL");
    stabmap_rates *made = calloc(1, sizeof *made);
    if (!made)
        return OUT_OF_MEMORY();
    *rates = made;
    return STABMAP_OK;
}

void stabmap_rates_free(stabmap_rates *rates)
{
    for (int i = 0; rates && i < rates->set.tables; i++)
        free(rates->rows[i]);
    free(rates);
}

static stabmap_status check_unused(const stabmap_rates *rates, int parameter)
{
    if (parameter < 0 || parameter >= RATE_PARAMETERS || parameter == PARAM_DT)
        return BAD_INPUT("the parameter %d is no rate; give a part of a, d or r", parameter);
    return rates->given[parameter] ? BAD_INPUT("a rate is given twice; give each in one place") : STABMAP_OK;
}

stabmap_status stabmap_rates_add_range(stabmap_rates *rates, stabmap_parameter parameter, double lo,
                                       double hi)
{
    const int p = (int)parameter;
    if (!rates)
        return BAD_INPUT("the rates must not be NULL");
    TRY(check_unused(rates, p));
    TRY(check_parameter(p, lo));
    TRY(check_parameter(p, hi));
    if (lo > hi)
        return BAD_INPUT("the range from %g to %g is empty; give the lower end first", lo, hi);
    rates->set.lo.of[p] = lo;
    rates->set.hi.of[p] = hi;
    rates->given[p] = true;
    return STABMAP_OK;
}

stabmap_status stabmap_rates_add_list(stabmap_rates *rates, const stabmap_column *columns, int column_count,
                                      size_t count)
{
    if (!rates || count == 0 || column_count == 0)
        return BAD_INPUT("a list needs a set of rates to join, a column, and at least one entry");
    if (rates->set.tables == MAX_TABLES || (double)rates_rows(&rates->set) * (double)count > MAX_COMBINATIONS)
        return BAD_INPUT(
            "a set holds at most %d lists, with %.3g combinations of their entries; give a range", MAX_TABLES,
            (double)MAX_COMBINATIONS);
    struct columns all;
    TRY(columns_take(&all, NULL, columns, column_count, count));
    for (int k = 0; k < column_count; k++)
        TRY(check_unused(rates, (int)columns[k].parameter));
    struct point *rows = malloc(count * sizeof *rows);
    if (!rows)
        return OUT_OF_MEMORY();
    for (size_t i = 0; i < count; i++) {
        rows[i] = columns_point(&all, i);
        rows[i].of[PARAM_DT] = 0;
    }
    rates->rows[rates->set.tables] = rows;
    struct rate_table *table = &rates->set.table[rates->set.tables++];
    *table = (struct rate_table){
        .rows = rows, .count = (int)count, .part = part_of((enum parameter)columns->parameter)};
    table->spectrum = "an array"; /* unless it gives another rate too */
    for (int k = 0; k < column_count; k++)
        table->spectrum =
            part_of((enum parameter)columns[k].parameter) == table->part ? table->spectrum : NULL;
    for (int p = 0; p < PARAMETERS; p++) {
        table->gives[p] = all.given[p];
        rates->given[p] |= all.given[p];
    }
    return STABMAP_OK;
}

stabmap_status stabmap_rates_set_system(stabmap_rates *rates, const stabmap_system *system)
{
    if (!rates || !system)
        return BAD_INPUT("the rates and the system must not be NULL");
    rates->system = system;
    return STABMAP_OK;
}

stabmap_status stabmap_rates_set_state(stabmap_rates *rates, int state)
{
    if (!rates || !rates->system)
        return BAD_INPUT("a state is one of a system's; give a system first");
    TRY(check_state(rates->system, state));
    rates->state = state;
    rates->given[PARAM_STATE] = true;
    return STABMAP_OK;
}

stabmap_status start_search(const stabmap_scheme *scheme, const stabmap_rates *rates, bool needs_rho,
                            struct call *call, struct method *method, struct rates *set)
{
    const stabmap_system *system = rates->system;
    *set = rates->set;
    TRY(start_method(method, call, scheme, system, needs_rho, scheme->godunov && rates_use(set, ADVECTION)));
    if (!system)
        return STABMAP_OK;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (rates->given[p] && !model_has(method->model, p))
            return BAD_INPUT("%s is given, but the system has a matrix or a grid for it; leave it out",
                             parameter_names[p]);
    set->lo.of[PARAM_DX] = set->hi.of[PARAM_DX] = system->dx;
    set->lo.of[PARAM_WAVENUMBER] = set->hi.of[PARAM_WAVENUMBER] = THE_WORST;
    set->lo.of[PARAM_VELOCITY] = set->hi.of[PARAM_VELOCITY] = THE_WORST;
    TRY(check_state(system, rates->state));
    rates_take_states(set, rates->state, rates->given[PARAM_STATE] ? 1 : system->system.states);
    return STABMAP_OK;
}

stabmap_status stabmap_design(const stabmap_scheme *from, const stabmap_rates *rates, double dt, int sweeps,
                              double margin, int diagonal, stabmap_scheme **scheme, double *worst)
{
    if (!from || !rates || !scheme)
        return BAD_INPUT("the schemes and the rates must not be NULL");
    if (!scheme_has_matrices(from))
        return BAD_INPUT("%s has no matrices T to design; use misdcq", from->name);
    struct design_request request = {.dt = dt, .margin = margin, .diagonal = diagonal != 0};
    struct design design;
    struct call call;
    TRY(check_parameter(PARAM_DT, dt));
    TRY(check_sweeps(sweeps, 1, MAX_DESIGN_SWEEPS));
    TRY(check_margin(margin));
    TRY(start_search(from, rates, true, &call, &request.method, &request.rates));
    TRY(design_check_size(&request));
    request.method.sweeps = sweeps;
    TRY(rates_choose_representatives(&request.rates));
    TRY(design_find(&request, &design));
    if (!design.found) {
        set_message("no scheme was found that converges with no spurious growth; try a smaller dt, other "
                    "sweeps or a looser margin");
        return STABMAP_NOT_FOUND;
    }
    TRY(hand_over(&design.scheme, scheme));
    for (int which = 0; worst && which < OBJECTIVES; which++)
        worst[which] = design.objectives.of[which].value;
    return STABMAP_OK;
}
