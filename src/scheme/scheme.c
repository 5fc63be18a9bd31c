#include "scheme/scheme.h"

#include <stdio.h>
#include <string.h>

#include "base/words.h"
#include "scheme/rule.h"

const struct sweep sweep_table[] = {
    [SWEEP_MISDC] = {"misdc", FORM_NODE_TO_NODE, false},
    [SWEEP_MISDCQ] = {"misdcq", FORM_MATRIX, false},
    [SWEEP_FORCING_MEAN] = {"forcing-mean", FORM_FORCING, false},
    [SWEEP_FORCING_POLY] = {"forcing-poly", FORM_FORCING, true},
    [SWEEPS] = {0},
};

const char *const start_names[] = {"restart", "carry", NULL};
const char *const qdelta_names[] = {"be", "lu", NULL};

/* T = U^T, where Q^T = LU without pivoting: column operations bring Q to lower triangular form. */
static stabmap_status factor_lu(stabmap_scheme *scheme)
{
    const int count = scheme->rule.substeps;
    double(*t)[MAX_NODES] = scheme->t;
    for (int m = 1; m <= count; m++)
        for (int j = 1; j <= count; j++)
            t[m][j] = scheme->q[m][j];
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

stabmap_status scheme_finish(stabmap_scheme *scheme, enum qdelta qdelta)
{
    const struct rule *rule = &scheme->rule;
    if (scheme->sweep->polynomial && rule->terms == 0)
        return BAD_INPUT("forcing-poly interpolates between nodes, so weights are not enough; give nodes");
    for (int m = 1; m <= rule->substeps; m++)
        for (int j = 0; j <= rule->substeps; j++) {
            scheme->q[m][j] = scheme->q[m - 1][j] + rule->s[m][j];
            scheme->t[m][j] = j >= 1 && j <= m ? rule->h[j] : 0;
        }
    scheme->order =
        scheme_is_forcing(scheme) && !scheme->sweep->polynomial && rule->order > 2 ? 2 : rule->order;
    scheme->has_printed_set = scheme_is(scheme, SWEEP_MISDC, LOBATTO, 2);
    return qdelta == QDELTA_LU ? factor_lu(scheme) : STABMAP_OK;
}

stabmap_status scheme_from_parts(stabmap_scheme *scheme, const struct sweep *sweep, const char *nodes,
                                 enum start start, enum qdelta qdelta)
{
    *scheme = (stabmap_scheme){.sweep = sweep, .start = start};
    int index = 0;
    TRY(choose_word("nodes", nodes, rule_names, &index));
    rule_from_name(&scheme->rule, rule_names[index]);
    snprintf(scheme->name, sizeof scheme->name, "%s %s %s", sweep->name, rule_names[index],
             sweep->form == FORM_MATRIX ? qdelta_names[qdelta] : start_names[start]);
    return scheme_finish(scheme, qdelta);
}

bool scheme_equal(const stabmap_scheme *a, const stabmap_scheme *b)
{
    bool equal = a->sweep == b->sweep && a->start == b->start && a->rule.substeps == b->rule.substeps;
    for (int m = 1; m <= a->rule.substeps; m++)
        for (int j = 0; j <= a->rule.substeps; j++)
            equal &= a->rule.h[m] == b->rule.h[m] && a->rule.s[m][j] == b->rule.s[m][j] &&
                     a->t[m][j] == b->t[m][j];
    return equal;
}
