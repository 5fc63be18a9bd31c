#include "problem/transport.h"

#include <math.h>

const char *const field_names[] = {"w", "u", "both", NULL};

double transport_mode_factor(const struct transport *transport, double xi)
{
    const double theta = transport->theta, re = transport->lambda_dt;
    const double im = 3 * transport->courant * sin(xi) / (2 + cos(xi));
    const double factor = hypot(1 - (1 - theta) * re, (1 - theta) * im) / hypot(1 + theta * re, theta * im);
    const double scaled = transport->of_u && factor > 0 ? exp(re) * factor : factor;
    return isnan(scaled) ? INFINITY : scaled;
}

/* |g|^2 is a ratio of two linear functions of Im(mu)^2, so it is largest at one end of that range. */
double transport_largest_factor(const struct transport *transport)
{
    return fmax(transport_mode_factor(transport, 0), transport_mode_factor(transport, 2 * M_PI / 3));
}
