#include "front/api/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "engine/model/scalar.h"

_Static_assert((int)STABMAP_D == PARAM_D && (int)STABMAP_A == PARAM_A && (int)STABMAP_DT == PARAM_DT &&
                   (int)STABMAP_R == PARAM_R && (int)STABMAP_DX == PARAM_DX &&
                   (int)STABMAP_STATE == PARAM_STATE,
               "the public parameters are the library's own");

stabmap_status check_parameter(enum parameter parameter, double value)
{
    if (parameter == PARAM_WAVENUMBER && !(fabs(value) <= M_PI))
        return BAD_INPUT("the wavenumber is %g; it must lie between -pi and pi", value);
    if ((parameter == PARAM_DT || parameter == PARAM_DX) && !(value >= MIN_DT && value <= MAX_MAGNITUDE))
        return BAD_INPUT("%s is %g; it must lie between %g and %g", parameter_names[parameter], value, MIN_DT,
                         MAX_MAGNITUDE);
    if (!(fabs(value) <= MAX_MAGNITUDE))
        return BAD_INPUT("a rate is %g; rates must be numbers of size at most %g", value, MAX_MAGNITUDE);
    return STABMAP_OK;
}

stabmap_status check_target(double target_rho)
{
    if (!(target_rho > 0 && target_rho <= 1))
        return BAD_INPUT("target_rho is %g; it must be above 0 and at most 1", target_rho);
    return STABMAP_OK;
}

stabmap_status check_margin(double margin)
{
    if (!(margin >= 0 && margin <= MAX_MARGIN))
        return BAD_INPUT("the margin is %g; it must lie between 0 and %g", margin, MAX_MARGIN);
    return STABMAP_OK;
}

stabmap_status check_sweeps(int sweeps, int least, int most)
{
    if (sweeps != STABMAP_FIXED_POINT && (sweeps < least || sweeps > most))
        return BAD_INPUT("sweeps is %d; give %d to %d, or STABMAP_FIXED_POINT", sweeps, least, most);
    return STABMAP_OK;
}

stabmap_status start_method(struct method *method, struct call *call, const stabmap_scheme *scheme,
                            const stabmap_system *system, bool needs_rho, bool has_rate_a)
{
    call_start(call);
    TRY(method_start(method, scheme, call));
    if (needs_rho && !method_iterates(method))
        return BAD_INPUT(
            "%s does not iterate, so it has no rho and no sweeps to converge; ask about its amplification",
            scheme->name);
    if (system && !has_grid(&system->system) && system->system.mesh.diffusivity.count)
        return BAD_INPUT("the system has diffusivities, but no grid; give it a dx");
    method->model = system ? &system->model : method->model;
    return system_check_scheme(system ? &system->system : NULL, scheme, has_rate_a);
}

stabmap_status find_part(char letter, enum part *part)
{
    static const char letters[] = "adr"; /* in the order of enum part */
    if (!letter || !strchr(letters, letter))
        return BAD_INPUT("the part must be 'a', 'd' or 'r'");
    *part = (enum part)(strchr(letters, letter) - letters);
    return STABMAP_OK;
}

stabmap_status check_state(const stabmap_system *system, double state)
{
    if (!(state >= 0 && state < system->system.states && state == floor(state)))
        return BAD_INPUT("the state is %g; give a whole number from 0 to %d", state,
                         system->system.states - 1);
    return STABMAP_OK;
}

static stabmap_status check_column(const stabmap_system *system, const stabmap_column *column, size_t count,
                                   bool *has_rate_a)
{
    const enum parameter p = (enum parameter)column->parameter;
    if (!model_has(system ? &system->model : &scalar_model, p))
        return BAD_INPUT(
            "%s is given, but the system has a matrix or a grid for it, or has no such thing; leave it out",
            parameter_names[p]);
    for (size_t i = 0; i < count && (i == 0 || column->stride != 0); i++) {
        const double value = column->values[(ptrdiff_t)i * column->stride];
        if (system && p == PARAM_STATE)
            TRY(check_state(system, value));
        TRY(check_parameter(p, value));
        *has_rate_a |= (p == PARAM_A || p == PARAM_A_IM) && value != 0;
    }
    return STABMAP_OK;
}

stabmap_status columns_take(struct columns *columns, const stabmap_system *system,
                            const stabmap_column *given, int given_count, size_t count)
{
    static const double defaults[PARAMETERS] = {[PARAM_DT] = 1,
                                                [PARAM_WAVENUMBER] = THE_WORST,
                                                [PARAM_STATE] = THE_WORST,
                                                [PARAM_VELOCITY] = THE_WORST};
    if (given_count < 0 || (given_count > 0 && !given))
        return BAD_INPUT("the columns must not be NULL, nor their count negative");
    *columns = (struct columns){0};
    for (int p = 0; p < PARAMETERS; p++)
        columns->of[p].values = system && p == PARAM_DX ? &system->dx : &defaults[p];
    for (int k = 0; k < given_count; k++) {
        const stabmap_column *column = &given[k];
        const int p = (int)column->parameter;
        if (p < 0 || p > PARAM_STATE || columns->given[p] || (!column->values && count > 0))
            return BAD_INPUT("column %d needs values, and a parameter that no other column has", k);
        TRY(check_column(system, column, count, &columns->has_rate_a));
        columns->of[p] = *column;
        columns->given[p] = true;
    }
    return STABMAP_OK;
}

stabmap_status hand_over(const stabmap_scheme *scheme, stabmap_scheme **copy)
{
    /* Any Butcher tables follow the scheme, in the same block of memory. */
    const size_t entries = (size_t)(scheme->tableau.stages + 1) * scheme->tableau.stages;
    stabmap_scheme *made = malloc(sizeof *made + PARTS * entries * sizeof(double));
    if (!made)
        return OUT_OF_MEMORY();
    *made = *scheme;
    for (int part = 0; entries > 0 && part < PARTS; part++)
        made->tableau.rows[part] = memcpy((double *)(made + 1) + part * entries, scheme->tableau.rows[part],
                                          entries * sizeof(double));
    *copy = made;
    return STABMAP_OK;
}

stabmap_status take_sweeps(struct method *method, int sweeps)
{
    if (!method_iterates(method))
        return STABMAP_OK;
    TRY(check_sweeps(sweeps, 0, MAX_SWEEPS));
    method->sweeps = sweeps;
    return STABMAP_OK;
}

stabmap_status take_budget(struct method *method, int max_sweeps)
{
    if (max_sweeps < 0 || max_sweeps > MAX_SWEEPS)
        return BAD_INPUT("max_sweeps is %d; give 1 to %d, or 0 for the default", max_sweeps, MAX_SWEEPS);
    if (max_sweeps > 0) {
        method->budget.max_sweeps = max_sweeps;
        method->budget.squaring = false;
    }
    return STABMAP_OK;
}

struct point columns_example(const struct columns *columns)
{
    struct point point;
    for (int p = 0; p < PARAMETERS; p++)
        point.of[p] = columns->given[p] ? 0 : default_value(p);
    return point;
}

stabmap_status start_quantity(struct method *method, struct call *call, const stabmap_scheme *scheme,
                              const stabmap_system *system, const struct columns *columns,
                              stabmap_quantity quantity, int sweeps, enum quantity *own)
{
    static const enum quantity all[] = {[STABMAP_RHO] = QUANTITY_RHO,
                                        [STABMAP_RHO_ERROR] = QUANTITY_RHO,
                                        [STABMAP_AMPLIFICATION] = QUANTITY_AMPLIFICATION,
                                        [STABMAP_CONTRACTION] = QUANTITY_CONTRACTION,
                                        [STABMAP_EXACT_AMPLIFICATION] = QUANTITY_EXACT,
                                        [STABMAP_TRANSIENT_GROWTH] = QUANTITY_TRANSIENT,
                                        [STABMAP_ERROR] = QUANTITY_ERROR,
                                        [STABMAP_PHASE_ERROR] = QUANTITY_PHASE_ERROR,
                                        [STABMAP_ORDER_STAR] = QUANTITY_ORDER_STAR,
                                        [STABMAP_SWEEPS_PER_DIGIT] = QUANTITY_SWEEPS_PER_DIGIT,
                                        [STABMAP_LARGEST_COEFFICIENT] = QUANTITY_LARGEST_COEFFICIENT};
    if ((unsigned)quantity >= COUNT(all))
        return BAD_INPUT("the quantity %d is unknown to this release", (int)quantity);
    if (quantity == STABMAP_TRANSIENT_GROWTH && !system)
        return BAD_INPUT("transient growth is a property of systems; give one");
    if (quantity == STABMAP_CONTRACTION && (sweeps < 1 || sweeps > MAX_DESIGN_SWEEPS))
        return BAD_INPUT("sweeps is %d; the contraction takes 1 to %d", sweeps, MAX_DESIGN_SWEEPS);
    *own = all[quantity];
    TRY(start_method(method, call, scheme, system, !is_of_steps(*own) || quantity == STABMAP_CONTRACTION,
                     columns->has_rate_a));
    if (is_of_steps(*own))
        TRY(take_sweeps(method, sweeps));
    const struct point example = columns_example(columns);
    return check_quantity(method, *own, &example);
}
