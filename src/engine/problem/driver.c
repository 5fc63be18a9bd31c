#include "engine/problem/driver.h"

#include <string.h>

/* A sweep whose rate is near 1 barely moves, wherever it is. So the first step is also taken from a perturbed
 * guess, and must end in the same place. The later steps contract much as that one did. */
static struct ending step_to_fixed_point(struct driver *driver, const struct method *method, double *y)
{
    const int size = driver->stepper->problem->size;
    const struct convergence_monitor monitor = driver->settle(driver, method, y, false);
    if (monitor.result.verdict != STABMAP_CONVERGES)
        return stopped_by(monitor.result.verdict);
    double *end = memcpy(driver->spare, stepper_end(driver->stepper), (size_t)size * sizeof *y), gap = 0;
    if (driver->gain == 0) {
        const struct convergence_monitor second = driver->settle(driver, method, y, true);
        if (second.result.verdict != STABMAP_CONVERGES)
            return stopped_by(second.result.verdict);
        const double *other = stepper_end(driver->stepper);
        for (int i = 0; i < size; i++)
            gap = fabs(other[i] - end[i]) <= gap ? gap : fabs(other[i] - end[i]);
        driver->gain = monitor_gain(&second);
    }
    const struct step_noise noise = driver->noise(driver, y, end);
    const double error = gap + driver->gain * (monitor_residue(&monitor) + noise.rounding) * noise.end_gain;
    driver->error += error;
    if (!(error <= UNSETTLED * noise.size))
        return stopped_by(STABMAP_UNDECIDED);
    memcpy(y, end, (size_t)size * sizeof *y);
    return FINISHED;
}

struct ending driver_step(struct driver *driver, const struct method *method, double step_ratio, double *y)
{
    if (at_fixed_point(method))
        return step_to_fixed_point(driver, method, y);
    const double *end = method_type(method->scheme)->step(driver->stepper, y, method->sweeps, step_ratio);
    const struct ending ending = driver->check(driver, end);
    if (!ending.stopped)
        memcpy(y, end, (size_t)driver->stepper->problem->size * sizeof *y);
    return ending;
}
