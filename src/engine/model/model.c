#include "engine/model/model.h"

const char *const parameter_names[PARAMETERS] = {"d",          "d_im",  "a",       "a_im",
                                                 "dt",         "r",     "r_im",    "dx",
                                                 "wavenumber", "state", "courant", "diffusion_number",
                                                 "velocity"};

struct coordinates coordinates_of(const struct model *model, const struct point *point)
{
    static const char *const labels[PARTS] = {"a = ", "d = ", "r = "};
    struct coordinates list = {.count = 1, .at = {{.parameter = PARAM_DT, .value = {point->of[PARAM_DT]}}}};
    for (int part = 0; part < PARTS; part++) {
        const enum parameter rate = rate_of(part);
        if (model_has(model, rate))
            list.at[list.count++] = (struct coordinate){.parameter = rate,
                                                        .value = {point->of[rate], point->of[rate + 1]},
                                                        .label = labels[part],
                                                        .digits = 9};
    }
    if (model->type->add_coordinates)
        model->type->add_coordinates(model, point, &list);
    return list;
}

double exponential_phase(const struct method *method, const struct point *point)
{
    const double *of = point->of, dt = of[PARAM_DT];
    return scheme_integrates_reaction(method->scheme) && of[PARAM_R] * dt > DIED_AWAY
               ? fabs(of[PARAM_R_IM]) * dt
               : 0;
}

bool box_holds_pole(const struct method *method, const struct point *lo, const struct point *hi, double dt)
{
    double scale[PARTS]; /* NaN for a part whose range does not reach the real axis */
    for (int part = 0; part < PARTS; part++)
        scale[part] = lo->of[rate_of(part) + 1] <= 0 && hi->of[rate_of(part) + 1] >= 0 &&
                              method->model->rate_factor[part] != 0
                          ? dt
                          : NAN;
    struct solves solves;
    method_solves(method, &solves);
    return solves_have_pole_in(&solves, lo->of[PARAM_D] * scale[DIFFUSION],
                               hi->of[PARAM_D] * scale[DIFFUSION], lo->of[PARAM_R] * scale[REACTION],
                               hi->of[PARAM_R] * scale[REACTION]);
}

const char *worst_over_what(const struct model *model, const struct point *point)
{
    static const char *const words[2][2][2] = {
        {{NULL, "the wavenumber"}, {"the velocity", "the velocity and the wavenumber"}},
        {{"the states", "the states and the wavenumber"},
         {"the states and the velocity", "the states, the velocity and the wavenumber"}}};
    return words[is_worst_over(model, point, PARAM_STATE)][is_worst_over(model, point, PARAM_VELOCITY)]
                [is_worst_over(model, point, PARAM_WAVENUMBER)];
}

stabmap_status check_quantity(const struct method *method, enum quantity quantity, const struct point *point)
{
    if ((quantity == QUANTITY_ERROR || quantity == QUANTITY_PHASE_ERROR) && is_multistep(method))
        return BAD_INPUT("with the guess previous, one step has no error of its own; show the amplification, "
                         "or use 'stabmap order'");
    if (quantity == QUANTITY_PHASE_ERROR && !has_one_factor(method, point))
        return BAD_INPUT("a phase needs a step that multiplies by one number; give one variable, and on a "
                         "grid one wavenumber");
    if (quantity == QUANTITY_LARGEST_COEFFICIENT && !method->model->has_scalar_factor)
        return BAD_INPUT("the coefficients are for scalar rates; show rho");
    if (quantity == QUANTITY_LARGEST_COEFFICIENT && !has_coefficients(method->scheme))
        return BAD_INPUT("%s has no 2 x 2 sweep matrix, and so no coefficients; use misdc or misdcq with two "
                         "substeps, such as lobatto3 or radau2",
                         method->scheme->name);
    return STABMAP_OK;
}
