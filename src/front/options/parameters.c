#include "front/options/parameters.h"

#include "engine/model/model.h"

static stabmap_status read_state(struct options *options, struct numbers *values)
{
    int state = 0;
    if (!option_given(options, OPT_STATE))
        return STABMAP_OK;
    TRY(option_integer(options, OPT_STATE, 0, options->model->states - 1, &state));
    *values = (struct numbers){.count = 1, .at = {state}};
    return STABMAP_OK;
}

/* People round pi up, as 3.1416 or 3.15. */
static stabmap_status read_wavenumber(struct options *options, int forms, struct numbers *values)
{
    TRY(option_numbers(options, OPT_WAVENUMBER, forms, -3.2, 3.2, values));
    for (int i = 0; option_given(options, OPT_WAVENUMBER) && i < values->count; i++)
        values->at[i] = CLAMP(values->at[i], -M_PI, M_PI);
    return STABMAP_OK;
}

stabmap_status read_parameter(struct options *options, enum parameter parameter, int forms,
                              struct numbers *values)
{
    if (!model_has(options->model, parameter))
        return STABMAP_OK;
    if (parameter == PARAM_STATE)
        return read_state(options, values);
    if (parameter == PARAM_WAVENUMBER)
        return read_wavenumber(options, forms, values);
    if (parameter == PARAM_DT || parameter >= RATE_PARAMETERS)
        return option_numbers(options, option_of(parameter), forms,
                              parameter == PARAM_DT || parameter == PARAM_DX ? MIN_DT : 0, MAX_MAGNITUDE,
                              values);
    const enum option real = option_of(parameter - is_imaginary_part(parameter));
    if (!option_given(options, real) || !looks_like_complex(options->of[real].text))
        return option_numbers(options, option_of(parameter), forms, -MAX_MAGNITUDE, MAX_MAGNITUDE, values);
    double complex value = 0;
    if (option_given(options, real + 1))
        return REFUSE(options, real + 1, "%s already has an imaginary part; give it in one place",
                      option_specs[real].name);
    if (parse_complex(options->of[real].text, &value))
        return option_blame(options, real);
    options->of[real].used |= is_real_part(parameter);
    *values = (struct numbers){.count = 1, .at = {is_real_part(parameter) ? creal(value) : cimag(value)}};
    return STABMAP_OK;
}

stabmap_status read_point(struct options *options, struct point *point)
{
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers values = {.count = 1, .at = {point->of[p]}};
        TRY(read_parameter(options, p, 0, &values));
        point->of[p] = values.at[0];
    }
    return STABMAP_OK;
}

stabmap_status read_front_coefficients(struct options *options, struct pde *pde)
{
    TRY(option_number(options, OPT_A, -MAX_MAGNITUDE, MAX_MAGNITUDE, &pde->a));
    TRY(option_number(options, OPT_EPS, 0, MAX_MAGNITUDE, &pde->eps));
    TRY(option_number(options, OPT_R, -MAX_MAGNITUDE, MAX_MAGNITUDE, &pde->r));
    return STABMAP_OK;
}
