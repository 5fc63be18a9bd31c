#include "problem/reaction.h"

#include <float.h>

enum {
    NEWTON_STEPS = 300, /* from far away, a cubic's root comes nearer by only a third each step */
    HALVINGS = 60
};

bool reaction_solve(const struct reaction *law, double p, double k, double rhs, double *u)
{
    double x = *u, residual = x - k * reaction_value(law, p, x) - rhs;
    for (int i = 0; i < NEWTON_STEPS && isfinite(residual); i++) {
        double step = residual == 0 ? 0 : -residual / (1 - k * reaction_slope(law, p, x));
        /* Convergence is quadratic, so the error after a step this small is rounding. */
        if (reaction_is_linear(law) || fabs(step) <= 1e-9 * fabs(x) + 4 * DBL_EPSILON) {
            *u = x + step;
            return isfinite(*u);
        }
        double next = 0;
        for (int halvings = 0;; halvings++) {
            next = x + step - k * reaction_value(law, p, x + step) - rhs;
            if (fabs(next) < fabs(residual))
                break;
            if (halvings == HALVINGS)
                return false;
            step /= 2;
        }
        x += step;
        residual = next;
    }
    return false;
}
