/* I - T^-1 Q is nilpotent if det((1 - t) I + t T^-1 Q) = 1 at each of the M times t = tau_m. Those equations
 * have many roots, so Newton's method starts from a power law through the root for one node fewer. */
#include "numerics/scheme/nilpotent.h"

#include <math.h>

#include "base/solve.h"
#include "base/status.h"
#include "numerics/scheme/rule.h"

enum {
    NEWTON_STEPS = 40
};

static long double determinant(const struct rule *rule, double t, const long double *diagonal)
{
    const int n = rule->substeps;
    long double a[MAX_NODES][MAX_NODES], product = 1;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++)
            a[i][j] = (i == j) * (1.0L - t) + t / diagonal[i] * rule->q[i][j];
    for (int k = 1; k <= n; k++) {
        product *= a[k][k];
        for (int i = k + 1; i <= n; i++)
            for (int j = k + 1; j <= n; j++)
                a[i][j] -= a[i][k] / a[k][k] * a[k][j];
    }
    return product;
}

static bool newton(const struct rule *rule, long double *diagonal)
{
    const int n = rule->substeps;
    double largest = INFINITY;
    for (int step = 0; step < NEWTON_STEPS && largest > 1e-17; step++) {
        double rows[MAX_SUBSTEPS * MAX_NODES];
        for (int i = 1; i <= n; i++) {
            const long double value = determinant(rule, rule->tau[i], diagonal);
            rows[i * (n + 1) - 1] = (double)(1 - value);
            /* The determinant is linear in each 1 / T_jj, so this is its exact slope by log T_jj. */
            for (int j = 1; j <= n; j++) {
                diagonal[j] /= 2;
                rows[(i - 1) * (n + 1) + j - 1] = (double)(value - determinant(rule, rule->tau[i], diagonal));
                diagonal[j] *= 2;
            }
        }
        if (!solve_real(rows, n, n + 1))
            return false;
        largest = 0;
        for (int j = 1; j <= n; j++) {
            diagonal[j] += diagonal[j] * rows[j * (n + 1) - 1];
            largest = fmax(largest, fabs(rows[j * (n + 1) - 1]));
        }
    }
    bool rising = largest < 1e-12;
    for (int j = 1; j <= n; j++)
        rising &= diagonal[j] > diagonal[j - 1];
    return rising;
}

/* N T_mm = scale tau_m^power, for N nodes. */
struct law {
    double scale, power;
};

static bool solve_from(const struct rule *rule, struct law law, long double *diagonal)
{
    for (int m = 1; m <= rule->substeps; m++)
        diagonal[m] = law.scale * pow(rule->tau[m], law.power) / rule_node_count(rule);
    return newton(rule, diagonal);
}

/* By least squares, weighted so that the errors in T count alike. */
static struct law fit(const struct rule *rule, const long double *diagonal)
{
    double rows[6] = {0};
    for (int m = 1; m <= rule->substeps; m++) {
        const double y = (double)diagonal[m] * rule_node_count(rule),
                     terms[] = {1, log(rule->tau[m]), log(y)};
        for (int k = 0; k < 6; k++)
            rows[k] += y * y * terms[k / 3] * terms[k % 3];
    }
    solve_real(rows, 2, 3);
    return (struct law){exp(rows[2]), rows[5]};
}

stabmap_status nilpotent_diagonal(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    const enum family nearest = rule_node_count(rule) > rule->substeps ? LOBATTO : RADAU;
    long double diagonal[MAX_NODES] = {0};
    struct law law = {1, 1};
    bool found = rule->substeps <= MAX_FLEXIBLE_SUBSTEPS;
    for (int count = 2; found && count < rule->substeps; count++) {
        struct rule fewer;
        rule_from_family(&fewer, rule->family == OWN_NODES ? nearest : rule->family, count);
        found = solve_from(&fewer, law, diagonal);
        law = fit(&fewer, diagonal);
    }
    if (!found || !solve_from(rule, law, diagonal))
        return BAD_INPUT("no rising diagonal for min-sr-s is found on these nodes; use Radau, Lobatto or "
                         "Gauss nodes, with at most %d substeps",
                         MAX_FLEXIBLE_SUBSTEPS);
    for (int m = 1; m <= rule->substeps; m++)
        t[m][m] = (double)diagonal[m];
    return STABMAP_OK;
}
