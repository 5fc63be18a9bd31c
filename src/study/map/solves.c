#include "study/map/solves.h"

struct solves solves_of(const struct plane *plane)
{
    const double *factor = plane->method.model->rate_factor;
    struct solves all = printed_solves, solves = {0};
    if (!plane->method.printed)
        method_solves(&plane->method, &all);
    for (const struct solve *solve = all.at; solve < all.at + all.count; solve++)
        if ((solve->d == 0 || factor[DIFFUSION] != 0) && (solve->r == 0 || factor[REACTION] != 0) &&
            model_has(plane->method.model, PARAM_DT))
            solves_add(&solves, (struct solve){solve->d * factor[DIFFUSION], solve->r * factor[REACTION]});
    return solves;
}

double solved_part(struct solve solve, const struct point *point, bool imaginary)
{
    return (solve.d * point->of[PARAM_D + imaginary] + solve.r * point->of[PARAM_R + imaginary]) *
           point->of[PARAM_DT];
}

bool depends_on(struct solve solve, enum parameter parameter, bool imaginary)
{
    return (solve.d != 0 && (int)parameter == PARAM_D + imaginary) ||
           (solve.r != 0 && (int)parameter == PARAM_R + imaginary) || (parameter == PARAM_DT && !imaginary);
}

double solve_for(const struct plane *plane, struct solve solve, enum parameter axis, bool imaginary,
                 double wanted)
{
    struct point point = plane->fixed;
    point.of[axis] = axis == PARAM_DT;
    if (axis == PARAM_DT)
        return wanted / solved_part(solve, &point, imaginary);
    const double step = (int)axis == PARAM_D + imaginary ? solve.d : solve.r;
    return (wanted - solved_part(solve, &point, imaginary)) / (step * point.of[PARAM_DT]);
}
