#include "numerics/scheme/scheme.h"

#include <stdio.h>
#include <string.h>

#include "base/words.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"

const struct sweep sweep_table[] = {
    [SWEEP_MISDC] = {"misdc", FORM_NODE_TO_NODE},
    [SWEEP_MISDCQ] = {"misdcq", FORM_ZERO_TO_NODE},
    [SWEEP_FORCING_MEAN] = {"forcing-mean", FORM_FORCING},
    [SWEEP_FORCING_POLY] = {"forcing-poly", FORM_FORCING, 1 << ADVECTION | 1 << DIFFUSION},
    [SWEEP_FORCING_MIXED] = {"forcing-mixed", FORM_FORCING, 1 << ADVECTION},
    [SWEEP_AMISDCQ] = {"amisdcq", FORM_ZERO_TO_NODE, .concurrent = true},
    [SWEEPS] = {0},
};
const char *const start_names[] = {"restart", "carry", NULL};
const char *const end_names[] = {"node", "quadrature", NULL};
const char *const guess_names[] = {"spread", "previous", NULL};

static stabmap_status fill(stabmap_scheme *scheme, enum part part, const struct named_qdelta *qdelta)
{
    double t[MAX_NODES][MAX_NODES] = {{0}};
    TRY(qdelta->fill(&scheme->rule, t));
    memcpy(scheme->t.of[part], t, sizeof t);
    scheme->qdelta[part] = qdelta;
    return STABMAP_OK;
}

stabmap_status scheme_start(stabmap_scheme *scheme, const struct sweep *sweep, const struct rule *rule)
{
    const bool forcing = sweep->form == FORM_FORCING;
    if (sweep->polynomial && rule->terms == 0)
        return BAD_INPUT("%s interpolates between nodes, so weights are not enough; give nodes", sweep->name);
    if (forcing && !rule_reaches_end(rule))
        return BAD_INPUT("%s integrates the reaction only up to the last node; use nodes that end at 1",
                         sweep->name);
    if (forcing && rule->substeps > MAX_FORCING_SUBSTEPS)
        return BAD_INPUT("the nodes make %d substeps, and %s takes at most %d; use fewer", rule->substeps,
                         sweep->name, MAX_FORCING_SUBSTEPS);
    *scheme = (stabmap_scheme){
        .sweep = sweep, .rule = *rule, .end = rule_reaches_end(rule) ? END_NODE : END_QUADRATURE};
    /* A forcing that is only the mean of some part is of second order. */
    scheme->order = forcing && !(sweep->polynomial >> DIFFUSION & 1) && rule->order > 2 ? 2 : rule->order;
    scheme->has_printed_set = scheme_is(scheme, SWEEP_MISDC, LOBATTO, 2);
    for (int part = 0; part < PARTS; part++)
        TRY(fill(scheme, part, default_qdelta(part)));
    return STABMAP_OK;
}

stabmap_status scheme_from_parts(stabmap_scheme *scheme, const struct sweep *sweep, const char *nodes,
                                 const char *variant)
{
    struct rule rule;
    int index = 0;
    TRY(rule_from_name(&rule, nodes));
    TRY(scheme_start(scheme, sweep, &rule));
    if (variant && sweep->form == FORM_ZERO_TO_NODE) {
        TRY(choose_name("qdelta", variant, (struct words)NAMES(qdelta_table), &index));
        TRY(scheme_set_qdelta(scheme, DIFFUSION, &qdelta_table[index]));
        TRY(scheme_set_qdelta(scheme, REACTION, &qdelta_table[index]));
    } else if (variant) {
        TRY(choose_word("start", variant, start_names, &index));
        TRY(scheme_set_start(scheme, index));
    }
    scheme_name_by_parts(scheme);
    return STABMAP_OK;
}

stabmap_status scheme_set_start(stabmap_scheme *scheme, enum start start)
{
    if (scheme->sweep->form == FORM_ZERO_TO_NODE)
        return BAD_INPUT("start does not apply to the sweep %s; leave it out", scheme->sweep->name);
    scheme->start = start;
    scheme->has_printed_set = scheme_is(scheme, SWEEP_MISDC, LOBATTO, 2);
    return STABMAP_OK;
}

static stabmap_status require_matrices(const stabmap_scheme *scheme)
{
    return scheme_has_matrices(scheme)
               ? STABMAP_OK
               : BAD_INPUT("T, or qdelta, does not apply to %s%s; leave it out, or use misdcq",
                           scheme->sweep ? "the sweep " : "",
                           scheme->sweep ? scheme->sweep->name : scheme->name);
}

stabmap_status scheme_set_qdelta(stabmap_scheme *scheme, enum part part, const struct named_qdelta *qdelta)
{
    TRY(require_matrices(scheme));
    if (part == ADVECTION && !qdelta->is_explicit)
        return BAD_INPUT("%s is implicit, and advection is not; use fe or pic", qdelta->name);
    return fill(scheme, part, qdelta);
}

stabmap_status scheme_set_matrix(stabmap_scheme *scheme, enum part part, const double *matrix, int rows)
{
    TRY(require_matrices(scheme));
    const int count = scheme->rule.substeps;
    const int extra = rows - count;
    bool fits = extra == 0 || extra == 1;
    /* The column for time 0 multiplies a correction of y_0, which is always 0. */
    for (int j = 0; fits && j < extra * rows; j++)
        fits = matrix[j] == 0;
    if (!fits)
        return BAD_INPUT("T does not fit %d substeps; give %d rows of %d numbers, after a row of zeros and a "
                         "column for time 0 if you like",
                         count, count, count);
    for (int k = 0; k < rows * rows; k++) {
        const int m = k / rows + 1 - extra, j = k % rows + 1 - extra;
        if (!(matrix[k] >= -MAX_MAGNITUDE && matrix[k] <= MAX_MAGNITUDE))
            return BAD_INPUT("T has %g in row %d; give numbers of size at most %g", matrix[k], m,
                             MAX_MAGNITUDE);
        if (matrix[k] != 0 && j > m)
            return BAD_INPUT("T has %g above its diagonal, in row %d; it must be lower triangular", matrix[k],
                             m);
        if (matrix[k] != 0 && j == m && part == ADVECTION)
            return BAD_INPUT(
                "the T of advection has %g on its diagonal, in row %d; that part is explicit, so make it 0",
                matrix[k], m);
    }
    for (int m = 1; m <= count; m++)
        memcpy(&scheme->t.of[part][m][1], matrix + (m - 1 + extra) * rows + extra, count * sizeof *matrix);
    scheme->qdelta[part] = NULL;
    return STABMAP_OK;
}

static void add_to_name(stabmap_scheme *scheme, const char *prefix, const char *word)
{
    const size_t length = strlen(scheme->name);
    snprintf(scheme->name + length, sizeof scheme->name - length, " %s%s", prefix, word);
}

stabmap_status scheme_set_end(stabmap_scheme *scheme, enum end end)
{
    if (end == END_NODE && !rule_reaches_end(&scheme->rule))
        return BAD_INPUT("the last node is not the end of the step; use the end quadrature");
    if (end == END_QUADRATURE && scheme_is_forcing(scheme))
        return BAD_INPUT("the sweep %s has no quadrature of the reaction; use the end node",
                         scheme->sweep->name);
    if (end != scheme->end)
        add_to_name(scheme, "", end_names[end]);
    scheme->end = end;
    return STABMAP_OK;
}

stabmap_status scheme_set_guess(stabmap_scheme *scheme, enum guess guess)
{
    if (guess == GUESS_PREVIOUS && !scheme_is_forcing(scheme))
        return BAD_INPUT("the sweep %s keeps no integral of the reaction from the previous step; use a "
                         "forcing sweep, such as constant",
                         scheme->sweep->name);
    if (guess != scheme->guess)
        add_to_name(scheme, "", guess_names[guess]);
    scheme->guess = guess;
    return STABMAP_OK;
}

void scheme_name_by_parts(stabmap_scheme *scheme)
{
    const char *names[PARTS];
    for (int part = 0; part < PARTS; part++)
        names[part] = scheme->qdelta[part] ? scheme->qdelta[part]->name : "own";
    snprintf(scheme->name, sizeof scheme->name, "%s %s", scheme->sweep->name,
             scheme->rule.name ? scheme->rule.name : "own");
    if (scheme->sweep->form != FORM_ZERO_TO_NODE) {
        add_to_name(scheme, "", start_names[scheme->start]);
    } else if (scheme->qdelta[DIFFUSION] == scheme->qdelta[REACTION]) {
        add_to_name(scheme, "", names[DIFFUSION]);
    } else {
        add_to_name(scheme, "d:", names[DIFFUSION]);
        add_to_name(scheme, "r:", names[REACTION]);
    }
    if (scheme->qdelta[ADVECTION] != default_qdelta(ADVECTION))
        add_to_name(scheme, "a:", names[ADVECTION]);
}

static bool is_flexible(const stabmap_scheme *scheme, enum part part)
{
    return scheme->qdelta[part] && scheme->qdelta[part]->early;
}

int scheme_changing_sweeps(const stabmap_scheme *scheme)
{
    return is_flexible(scheme, DIFFUSION) || is_flexible(scheme, REACTION) ? rule_node_count(&scheme->rule)
                                                                           : 0;
}

void scheme_qdelta(const stabmap_scheme *scheme, int k, struct qdelta *t)
{
    *t = scheme->t;
    for (int part = 0; part < PARTS; part++)
        if (is_flexible(scheme, part) && k <= scheme_changing_sweeps(scheme))
            scheme->qdelta[part]->early(&scheme->rule, k, t->of[part]);
}

bool scheme_equal(const stabmap_scheme *a, const stabmap_scheme *b)
{
    bool equal = a->sweep == b->sweep && a->start == b->start && a->end == b->end && a->guess == b->guess &&
                 a->rule.substeps == b->rule.substeps && a->tableau.stages == b->tableau.stages &&
                 a->tableau.lacks_advection == b->tableau.lacks_advection;
    for (int part = 0; equal && part < PARTS; part++)
        for (int k = 0; k < (a->tableau.stages + 1) * a->tableau.stages; k++)
            equal &= a->tableau.rows[part][k] == b->tableau.rows[part][k];
    for (int m = 1; m <= a->rule.substeps; m++)
        for (int j = 0; j <= a->rule.substeps; j++) {
            equal &= a->rule.h[m] == b->rule.h[m] && a->rule.s[m][j] == b->rule.s[m][j];
            for (int part = 0; part < PARTS; part++)
                equal &= a->t.of[part][m][j] == b->t.of[part][m][j] &&
                         is_flexible(a, part) == is_flexible(b, part);
        }
    return equal;
}
