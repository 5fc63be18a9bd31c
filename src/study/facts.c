#include "study/facts.h"

#include "study/plane.h"

void facts_gather(const struct enquiry *enquiry, const struct point *points, int count, struct facts *facts)
{
    const struct cells cells = cells_of_points(points, count);
    const bool linear = enquiry->ode.equation == EQUATION_LINEAR;
    struct method method = enquiry->method;
    evaluate_frozen(&enquiry->ode, &method, QUANTITY_RHO, &cells, facts->rho);
    if (linear)
        observe(&method, &cells, facts->seen);
    else
        ode_observe(&enquiry->ode, &method, false, &cells, facts->seen);
    for (int k = 0; k < enquiry->steps; k++) {
        struct step_facts *step = &facts->step[k];
        method.sweeps = enquiry->sweeps[k];
        evaluate_frozen(&enquiry->ode, &method, QUANTITY_AMPLIFICATION, &cells, step->amplification);
        if (linear) {
            evaluate(&method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, step->observed);
            evaluate(&method, QUANTITY_ERROR, &cells, step->error);
        }
        for (int i = 0; !linear && i < count; i++) {
            const struct advance advance = ode_advance(&enquiry->ode, &method, &points[i], 0, 1);
            step->observed[i] = advance.y;
            step->error[i] = advance.error;
        }
    }
}

int facts_coefficients(const struct enquiry *enquiry, const struct point *point, double factor[COEFFICIENTS])
{
    const struct cells cells = cells_around(point, 1);
    const double *of = point->of;
    if (enquiry->ode.equation != EQUATION_LINEAR)
        return 0;
    if (has_coefficients(enquiry->method.scheme)) {
        for (int k = 0; k < COEFFICIENTS; k++)
            evaluate(&enquiry->method, QUANTITY_ALPHA + k, &cells, &factor[k]);
        return COEFFICIENTS;
    }
    return of[PARAM_A] == 0 && of[PARAM_A_IM] == 0
               ? closed_form(enquiry->method.scheme, of[PARAM_D] * of[PARAM_DT], of[PARAM_R] * of[PARAM_DT],
                             factor)
               : 0;
}
