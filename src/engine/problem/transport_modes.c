#include "engine/problem/transport.h"

#include <math.h>

const char *const field_names[] = {"w", "u", "both", NULL};

/* `wave` is 3 sin(xi) / (2 + cos(xi)). */
static double factor_of(const struct transport *transport, double wave)
{
    const double theta = transport->theta, re = transport->lambda_dt, im = transport->courant * wave;
    const double factor = hypot(1 - (1 - theta) * re, (1 - theta) * im) / hypot(1 + theta * re, theta * im);
    const double scaled = transport->of_u && factor > 0 ? exp(re) * factor : factor;
    return isnan(scaled) ? INFINITY : scaled;
}

/* |g|^2 is a ratio of two linear functions of Im(mu)^2, so it is largest at one end of that range: xi = 0, or
 * 2 pi / 3. */
double transport_largest_factor(const struct transport *transport)
{
    return fmax(factor_of(transport, 0), factor_of(transport, sqrt(3)));
}
