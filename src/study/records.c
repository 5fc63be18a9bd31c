#include "study/records.h"

void record_point(Record *record, const struct model *model, const struct point *point)
{
    double values[PARAMETERS];
    bool is_there[PARAMETERS];
    for (int p = 0; p < PARAMETERS; p++) {
        values[p] = NAN;
        is_there[p] = p <= PARAM_STATE && p != PARAM_DX; /* for every model */
    }
    const struct coordinates list = coordinates_of(model, point);
    for (const struct coordinate *one = list.at; one < list.at + list.count; one++) {
        is_there[one->parameter] = true;
        values[one->parameter] = one->value[0];
        if (is_real_part(one->parameter))
            values[one->parameter + 1] = one->value[1];
    }
    for (int p = 0; p < PARAMETERS; p++)
        if (is_there[p])
            (p == PARAM_STATE ? record_count : record_number)(record, parameter_names[p], values[p]);
}

void record_work(Record *record, const stabmap_scheme *scheme, int sweeps)
{
    const struct method_type *type = method_type(scheme);
    const struct work work = sweeps >= 0 || !type->iterates
                                 ? type->work(scheme, sweeps)
                                 : (struct work){.diffusion = -1, .reaction = -1, .coupled = -1};
    record_count(record, "diffusion_solves", work.diffusion);
    record_count(record, "reaction_solves", work.reaction);
    record_count(record, "coupled_solves", work.coupled);
}
