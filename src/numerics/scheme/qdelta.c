#include "numerics/scheme/qdelta.h"

#include <math.h>
#include <stddef.h>

#include "base/status.h"
#include "numerics/scheme/nilpotent.h"
#include "numerics/scheme/rule.h"

static stabmap_status backward_euler(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 1; j <= m; j++)
            t[m][j] = rule->h[j];
    return STABMAP_OK;
}

static stabmap_status forward_euler(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 1; j < m; j++)
            t[m][j] = rule->h[j + 1];
    return STABMAP_OK;
}

static stabmap_status picard(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        t[m][m] = 0;
    return STABMAP_OK;
}

static stabmap_status trapezoid(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 1; j <= m; j++)
            t[m][j] = (rule->h[j] + (j < m ? rule->h[j + 1] : 0)) / 2;
    return STABMAP_OK;
}

static stabmap_status lower_triangle(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 1; j <= m; j++)
            t[m][j] = rule->q[m][j];
    return STABMAP_OK;
}

static stabmap_status diagonal(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        t[m][m] = rule->q[m][m];
    return STABMAP_OK;
}

static stabmap_status times(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        t[m][m] = rule->tau[m];
    return STABMAP_OK;
}

static stabmap_status times_over_nodes(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        t[m][m] = rule->tau[m] / rule_node_count(rule);
    return STABMAP_OK;
}

/* T = U^T, where Q^T = LU without pivoting: column operations bring Q to lower triangular form. */
static stabmap_status factor_lu(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    const int count = rule->substeps;

    for (int m = 1; m <= count; m++)
        for (int j = 1; j <= count; j++)
            t[m][j] = rule->q[m][j];
    for (int k = 1; k <= count; k++) {
        if (fabs(t[k][k]) < 1e-13)
            return BAD_INPUT("these weights have no LU factors without pivoting; use qdelta be");
        for (int j = k + 1; j <= count; j++) {
            const double multiple = t[k][j] / t[k][k];
            for (int m = k + 1; m <= count; m++)
                t[m][j] -= multiple * t[m][k];
            t[k][j] = 0;
        }
    }
    return STABMAP_OK;
}

static stabmap_status twice_lu(const struct rule *rule, double t[MAX_NODES][MAX_NODES])
{
    TRY(factor_lu(rule, t));
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 1; j <= m; j++)
            t[m][j] *= 2;
    return STABMAP_OK;
}

static void times_over_sweep(const struct rule *rule, int k, double t[MAX_NODES][MAX_NODES])
{
    for (int m = 1; m <= rule->substeps; m++)
        t[m][m] = rule->tau[m] / k;
}

const struct named_qdelta qdelta_table[] = {
    [QDELTA_BE] = {"be", "backward Euler: T_mj = h_j", backward_euler},
    {"ie", NULL, backward_euler},
    [QDELTA_FE] = {"fe", "forward Euler: T_mj = h_(j+1) for j < m", forward_euler, true},
    {"ee", NULL, forward_euler, true},
    {"pic", "Picard iteration: 0", picard, true},
    [QDELTA_LU] = {"lu", "U^T, where Q^T = LU without pivoting", factor_lu},
    {"lu2", "twice lu", twice_lu},
    {"trap", "the mean of be and fe", trapezoid},
    {"gs", "the lower triangle of Q", lower_triangle},
    {"qpar", "the diagonal of Q", diagonal},
    {"iepar", "diag(tau_m)", times},
    {"min-sr-ns", "diag(tau_m) / N, for N nodes", times_over_nodes},
    {"min-sr-s", "the rising diagonal that makes I - Q/T nilpotent", nilpotent_diagonal},
    {"min-sr-flex", "diag(tau_m) / k in sweep k <= N, then min-sr-s", nilpotent_diagonal, false,
     times_over_sweep},
    {0},
};
