#include "api/arguments.h"

#include <stdlib.h>

_Static_assert((int)STABMAP_D == PARAM_D && (int)STABMAP_A == PARAM_A && (int)STABMAP_DT == PARAM_DT &&
                   (int)STABMAP_R == PARAM_R && STABMAP_R_IM + 1 == PARAMETERS,
               "the public parameters are the library's own");

stabmap_status check_parameter(enum parameter parameter, double value)
{
    if (parameter == PARAM_DT && !(value >= MIN_DT && value <= MAX_MAGNITUDE))
        return BAD_INPUT("dt is %g; it must lie between %g and %g", value, MIN_DT, MAX_MAGNITUDE);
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

stabmap_status check_sweeps(int sweeps, int least, int most)
{
    if (sweeps != STABMAP_FIXED_POINT && (sweeps < least || sweeps > most))
        return BAD_INPUT("sweeps is %d; give %d to %d, or STABMAP_FIXED_POINT", sweeps, least, most);
    return STABMAP_OK;
}

stabmap_status columns_take(struct columns *columns, const stabmap_column *given, int given_count,
                            size_t count)
{
    static const double zero = 0, one = 1;
    if (given_count < 0 || (given_count > 0 && !given))
        return BAD_INPUT("the columns must not be NULL, nor their count negative");
    for (int p = 0; p < PARAMETERS; p++) {
        columns->of[p] = (stabmap_column){(stabmap_parameter)p, p == PARAM_DT ? &one : &zero, 0};
        columns->given[p] = false;
    }
    for (int k = 0; k < given_count; k++) {
        const stabmap_column *column = &given[k];
        const int p = (int)column->parameter;
        if (p < 0 || p >= PARAMETERS || columns->given[p] || (!column->values && count > 0))
            return BAD_INPUT("column %d needs values, and a parameter that no other column has", k);
        for (size_t i = 0; i < count && (i == 0 || column->stride != 0); i++)
            TRY(check_parameter(p, column->values[(ptrdiff_t)i * column->stride]));
        columns->of[p] = *column;
        columns->given[p] = true;
    }
    return STABMAP_OK;
}

stabmap_status hand_over(const stabmap_scheme *scheme, stabmap_scheme **copy)
{
    stabmap_scheme *made = malloc(sizeof *made);
    if (!made)
        return OUT_OF_MEMORY();
    *made = *scheme;
    *copy = made;
    return STABMAP_OK;
}
