#include "numerics/scheme/rule.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/words.h"

#define TWO_TO_TWELVE(family)                                                                                \
    family "2", family "3", family "4", family "5", family "6", family "7", family "8", family "9",          \
        family "10", family "11", family "12"
#define WITH_TIME_0(family) TWO_TO_TWELVE(family), family "13"
#define WITHOUT_TIME_0(family) family "1", TWO_TO_TWELVE(family)

/* In the order of enum family. */
const char *const rule_names[] = {WITH_TIME_0("lobatto"),         WITH_TIME_0("uniform"),
                                  WITHOUT_TIME_0("radau"),        WITHOUT_TIME_0("gauss"),
                                  WITH_TIME_0("clenshaw-curtis"), NULL};

/* The Legendre polynomial P_n, moved to [0, 1]. */
static long double legendre(int n, long double tau)
{
    long double previous = 0, current = 1;
    for (int k = 0; k < n; k++) {
        const long double next = ((2 * k + 1) * (2 * tau - 1) * current - k * previous) / (k + 1);
        previous = current;
        current = next;
    }
    return current;
}

static bool above_zero(int n, int gap, long double tau)
{
    return legendre(n, tau) > (gap ? legendre(n - gap, tau) : 0);
}

/* The roots of P_n - P_(n-gap) inside (0, 1): right Radau points for gap 1, Lobatto points for gap 2. For gap
 * 0, those of P_n, the Gauss points. */
static int inner_roots(int n, int gap, long double *roots)
{
    enum {
        BRACKETS = 201
    }; /* far closer together than any two roots */
    int count = 0;
    for (int i = 1; i < BRACKETS - 1; i++) {
        long double lo = (long double)i / BRACKETS, hi = (long double)(i + 1) / BRACKETS;
        const bool side = above_zero(n, gap, lo);
        if (side == above_zero(n, gap, hi))
            continue;
        for (int halving = 0; halving < 64; halving++) {
            const long double middle = (lo + hi) / 2;
            *(above_zero(n, gap, middle) == side ? &lo : &hi) = middle;
        }
        roots[count++] = (lo + hi) / 2;
    }
    return count;
}

/* Collocation has the order of its quadrature: the lowest degree that it integrates wrongly. */
static int quadrature_order(const struct rule *rule)
{
    for (int degree = 1; degree < 2 * rule->substeps; degree++) {
        long double integral = 0;
        for (int j = 0; j <= rule->substeps; j++)
            integral += rule->w[j] * legendre(degree, rule->tau[j]);
        if (fabsl(integral) > 1e-9)
            return degree;
    }
    return 2 * rule->substeps;
}

/* Sets Q, and the whole step's weights as far as the last node. */
static void sum_rows(struct rule *rule)
{
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 0; j <= rule->substeps; j++)
            rule->w[j] = rule->q[m][j] = rule->q[m - 1][j] + rule->s[m][j];
}

/* The integral of l_j from `start` over `length`; `terms` receives l_j(start + length x) in powers of x. */
static double integrate_basis(const long double *tau, int first, int count, int j, long double start,
                              long double length, double *terms)
{
    long double product[MAX_NODES] = {1}, mean = 0;
    for (int i = first; i <= count; i++)
        for (int k = count - first; i != j && k >= 0; k--)
            product[k] =
                (product[k] * (start - tau[i]) + (k ? product[k - 1] * length : 0)) / (tau[j] - tau[i]);
    for (int k = 0; k <= count - first; k++) {
        terms[k] = (double)product[k];
        mean += product[k] / (k + 1);
    }
    return (double)(length * mean);
}

/* The quadrature nodes are tau[first..count]. */
static void interpolate(struct rule *rule, const long double *tau, int first, int count)
{
    *rule = (struct rule){.substeps = count, .terms = count + 1 - first};
    for (int m = 1; m <= count; m++) {
        rule->tau[m] = (double)tau[m];
        rule->h[m] = (double)(tau[m] - tau[m - 1]);
        for (int j = first; j <= count; j++)
            rule->s[m][j] =
                integrate_basis(tau, first, count, j, tau[m - 1], tau[m] - tau[m - 1], rule->basis[m][j]);
    }
    sum_rows(rule);
    double unused[MAX_NODES];
    for (int j = first; j <= count; j++)
        rule->w[j] += integrate_basis(tau, first, count, j, tau[count], 1 - tau[count], unused);
    rule->order = quadrature_order(rule);
}

void rule_from_family(struct rule *rule, enum family family, int substeps)
{
    long double tau[MAX_NODES] = {0};
    tau[substeps] = 1;
    if (family == UNIFORM || family == CLENSHAW_CURTIS)
        for (int m = 1; m < substeps; m++)
            tau[m] = family == UNIFORM ? (long double)m / substeps : (1 - cosl(acosl(-1) * m / substeps)) / 2;
    else
        inner_roots(substeps + (family == LOBATTO), family == LOBATTO ? 2 : family == RADAU, tau + 1);
    interpolate(rule, tau, family == RADAU || family == GAUSS, substeps);
    rule->name = rule_names[(family - LOBATTO) * MAX_SUBSTEPS + substeps - 1];
    rule->family = family;
}

stabmap_status rule_from_name(struct rule *rule, const char *name)
{
    int index = 0;
    TRY(choose_word("nodes", name, rule_names, &index));
    rule_from_family(rule, LOBATTO + index / MAX_SUBSTEPS, index % MAX_SUBSTEPS + 1);
    return STABMAP_OK;
}

stabmap_status rule_from_nodes(struct rule *rule, const double *nodes, int count)
{
    const int first = count > 0 && nodes[0] != 0;
    const int substeps = count - 1 + first;
    if (substeps < 1 || substeps > MAX_SUBSTEPS)
        return BAD_INPUT("the nodes make %d substeps; give 1 to %d", substeps, MAX_SUBSTEPS);
    long double tau[MAX_NODES] = {0};
    for (int m = 1; m <= substeps; m++) {
        tau[m] = nodes[m - first];
        if (!(tau[m] - tau[m - 1] >= 1e-6))
            return BAD_INPUT("node %g is out of place; list nodes in [0, 1], rising by at least 1e-6",
                             nodes[m - first]);
    }
    if (tau[substeps] > 1)
        return BAD_INPUT("the last node is %g; it must be at most 1, the end of the step", nodes[count - 1]);
    interpolate(rule, tau, first, substeps);
    return STABMAP_OK;
}

stabmap_status rule_from_weights(struct rule *rule, const double *substeps, int count, const double *weights)
{
    *rule = (struct rule){.substeps = count};
    for (int m = 1; m <= count; m++) {
        if (!(substeps[m - 1] > 0))
            return BAD_INPUT("substep %d is %g; substeps must be positive", m, substeps[m - 1]);
        rule->h[m] = substeps[m - 1];
        rule->tau[m] = rule->tau[m - 1] + rule->h[m];
        double defect = -rule->h[m];
        for (int j = 0; j <= count; j++)
            defect += rule->s[m][j] = *weights++;
        rule->defect[m] = fabs(defect) > 1e-14 ? defect : 0;
    }
    if (fabs(rule->tau[count] - 1) > 1e-9)
        return BAD_INPUT("the substeps sum to %.10g; make them sum to 1 (fractions such as 1/3 are exact)",
                         rule->tau[count]);
    sum_rows(rule);
    double sum = 0;
    rule->order = rule_inconsistent_substep(rule, &sum) ? ORDER_INCONSISTENT : ORDER_UNKNOWN;
    return STABMAP_OK;
}

int rule_inconsistent_substep(const struct rule *rule, double *sum)
{
    for (int m = 1; m <= rule->substeps; m++) {
        *sum = 0;
        for (int j = 0; j <= rule->substeps; j++)
            *sum += rule->s[m][j];
        if (fabs(*sum - rule->h[m]) > 1e-9)
            return m;
    }
    return 0;
}
