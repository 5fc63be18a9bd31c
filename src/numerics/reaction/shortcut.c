#include "numerics/reaction/shortcut.h"

/* The e-foldings that shrink any difference to rounding. */
#define FORGOTTEN 40.0

/* A bound on the forcing's slope over [0, 1]. */
static double forcing_speed(const struct reaction_batch *batch, int lane)
{
    double speed = 0;
    for (int k = 1; k < batch->terms; k++)
        speed += k * fabs(batch->forcing[k][lane]);
    return speed;
}

static double forcing_at(const struct reaction_batch *batch, int lane, double s)
{
    double value = 0;
    for (int k = batch->terms - 1; k >= 0; k--)
        value = value * s + batch->forcing[k][lane];
    return value;
}

static double cosine_at(const struct reaction_batch *batch, int lane, double s)
{
    const double turn = batch->span[lane] * s;
    return reaction_is_timed(batch->law) ? batch->cosine[lane] * cos(turn) - batch->sine[lane] * sin(turn)
                                         : 0;
}

/* Forcing F that outweighs a damping cubic leaves one equilibrium, about v = (F / rate)^(1/3) from the
 * cubic's centre. Every solution reaches it within a few of the times 1 / (2 rate v^2), and is then damped
 * at least that fast on average, as long as F keeps half its last size. */
static double memory_under_strong_forcing(const struct reaction_batch *batch, int lane)
{
    const double damping = -batch->rate[lane] * batch->law->c[3], last = fabs(forcing_at(batch, lane, 1));
    if (!(damping > 0 && last > damping))
        return INFINITY;
    const double v = cbrt(last / damping), memory = (FORGOTTEN + 10) / (2 * damping * v * v);
    const bool steady = forcing_speed(batch, lane) * memory < last / 2 &&
                        (!reaction_is_timed(batch->law) || batch->span[lane] * memory < 0.1);
    return steady ? memory : INFINITY;
}

/* Within some radius of u the damping is at least half of what it is at u. The solution stays there if the
 * push on u is less than the pull at that radius, for all the time that is left. */
static double memory_near_equilibrium(const struct reaction_batch *batch, int lane, double s, double u)
{
    const struct reaction *law = batch->law;
    const double rate = batch->rate[lane], span = batch->span[lane];
    const double p = cosine_at(batch, lane, s);
    const double drift = fmin(2, span * (1 - s)); /* of p */
    const double damping = -rate * reaction_slope(law, p, u) - fabs(2 * rate * law->e2 * u) * drift;
    const double bend = 2 * fabs(law->c[2] + 3 * law->c[3] * u) + 2 * fabs(law->e2) + 3 * fabs(law->c[3]);
    const double radius = reaction_is_linear(law) ? INFINITY : fmin(1, damping / (2 * fabs(rate) * bend));
    const double push = fabs(rate * reaction_value(law, p, u) + forcing_at(batch, lane, s)) +
                        forcing_speed(batch, lane) * (1 - s) +
                        fabs(rate * (law->e0 + law->e2 * u * u)) * drift;
    return damping > 0 && push < damping * radius / 2 ? 2 * FORGOTTEN / damping : INFINITY;
}

/* Roughly that equilibrium, at s. Any start would do, but steps are longest from there. */
static double forced_equilibrium(const struct reaction_batch *batch, int lane, double s)
{
    const struct reaction *law = batch->law;
    const double p = cosine_at(batch, lane, s), balanced = forcing_at(batch, lane, s) / batch->rate[lane];
    const double u = -(law->c[2] + law->e2 * p) / (3 * law->c[3]) - cbrt(balanced / law->c[3]);
    return u - (reaction_value(law, p, u) + balanced) / reaction_slope(law, p, u);
}

double reaction_shortcut(const struct reaction_batch *batch, int lane, double s, double *u)
{
    const double forced = memory_under_strong_forcing(batch, lane),
                 memory = fmin(forced, memory_near_equilibrium(batch, lane, s, *u));
    if (!(memory > 1e-13 && 1 - memory > s)) /* s could not resolve a shorter time */
        return s;
    if (memory == forced)
        *u = forced_equilibrium(batch, lane, 1 - memory);
    return 1 - memory;
}
