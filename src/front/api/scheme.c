/* The public functions that make and read schemes. */
#include "front/api/arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "numerics/scheme/choice.h"
#include "numerics/scheme/presets.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"
#include "numerics/scheme/runge_kutta.h"

const char *stabmap_version(void)
{
    return STABMAP_VERSION;
}

static stabmap_status build_scheme(const char *name, const char *nodes, const char *variant,
                                   stabmap_scheme *scheme)
{
    const struct preset *preset = preset_find(name);
    if (preset && (nodes || variant))
        return BAD_INPUT("'%s' is a preset, which fixes its nodes and variant; pass NULL for both",
                         preset->name);
    if (preset)
        return scheme_from_preset(scheme, preset);
    const int sweep = find_name(name, (struct words)NAMES(sweep_table));
    if (sweep < 0)
        return BAD_INPUT(
            "unknown scheme '%.60s'; name a preset, such as 'radau2', or a sweep, such as 'misdc'", name);
    if (!nodes)
        return BAD_INPUT("the sweep '%s' needs nodes, such as 'lobatto3'", sweep_table[sweep].name);
    return scheme_from_parts(scheme, &sweep_table[sweep], nodes, variant);
}

stabmap_status stabmap_scheme_new(const char *name, const char *nodes, const char *variant,
                                  stabmap_scheme **scheme)
{
    if (!name || !scheme)
        return BAD_INPUT("the name and the place for the scheme must not be NULL");
    stabmap_scheme built;
    TRY(build_scheme(name, nodes, variant, &built));
    return hand_over(&built, scheme);
}

void stabmap_scheme_free(stabmap_scheme *scheme)
{
    free(scheme);
}

stabmap_status stabmap_scheme_from_nodes(const char *sweep, const double *nodes, int count,
                                         stabmap_scheme **scheme)
{
    if (!sweep || !nodes || !scheme)
        return BAD_INPUT("the sweep, the nodes and the place for the scheme must not be NULL");
    if (count < 1)
        return BAD_INPUT("there are %d nodes; give at least one", count);
    int index = 0;
    struct rule rule;
    stabmap_scheme built;
    TRY(choose_name("sweep", sweep, (struct words)NAMES(sweep_table), &index));
    TRY(rule_from_nodes(&rule, nodes, count));
    TRY(scheme_start(&built, &sweep_table[index], &rule));
    snprintf(built.name, sizeof built.name, "%s", sweep_table[index].name);
    return hand_over(&built, scheme);
}

stabmap_status stabmap_scheme_with(const stabmap_scheme *from, const char *key, const char *value,
                                   stabmap_scheme **scheme)
{
    if (!from || !key || !value || !scheme)
        return BAD_INPUT("the schemes, the key and the value must not be NULL");
    int choice = 0, chosen = 0;
    stabmap_scheme built = *from;
    TRY(choose_name("key", key, (struct words){choice_names, sizeof *choice_names}, &choice));
    TRY(choose_name(choice_names[choice], value, choice_values(choice), &chosen));
    TRY(scheme_choose(&built, choice, chosen));
    return hand_over(&built, scheme);
}

stabmap_status stabmap_scheme_from_tables(int stages, const double *advection, const double *diffusion,
                                          const double *reaction, stabmap_scheme **scheme)
{
    if (!advection || !scheme)
        return BAD_INPUT("the table of advection and the place for the scheme must not be NULL");
    const double *second = diffusion ? diffusion : advection;
    stabmap_scheme built;
    TRY(scheme_from_tableau(&built,
                            &(struct tableau){stages, {advection, second, reaction ? reaction : second}}));
    snprintf(built.name, sizeof built.name, "a Runge-Kutta method");
    return hand_over(&built, scheme);
}

int stabmap_scheme_order(const stabmap_scheme *scheme)
{
    return scheme ? scheme->order : ORDER_UNKNOWN;
}

int stabmap_scheme_iterates(const stabmap_scheme *scheme)
{
    return scheme && method_type(scheme)->iterates;
}

stabmap_status stabmap_scheme_with_matrix(const stabmap_scheme *from, char part, const double *matrix,
                                          int rows, stabmap_scheme **scheme)
{
    if (!from || !matrix || !scheme)
        return BAD_INPUT("the schemes and the matrix must not be NULL");
    enum part found = ADVECTION;
    stabmap_scheme built = *from;
    TRY(find_part(part, &found));
    TRY(scheme_set_matrix(&built, found, matrix, rows));
    return hand_over(&built, scheme);
}

int stabmap_scheme_substeps(const stabmap_scheme *scheme)
{
    return scheme && scheme->sweep ? scheme->rule.substeps : 0;
}

const char *stabmap_scheme_qdelta(const stabmap_scheme *scheme, char part)
{
    enum part found = ADVECTION;
    if (!scheme || !scheme_has_matrices(scheme) || find_part(part, &found) || !scheme->qdelta[found])
        return NULL;
    return scheme->qdelta[found]->name;
}

stabmap_status stabmap_scheme_matrix(const stabmap_scheme *scheme, char part, double *matrix)
{
    if (!scheme || !matrix)
        return BAD_INPUT("the scheme and the place for the matrix must not be NULL");
    if (!scheme->sweep || scheme_is_forcing(scheme))
        return BAD_INPUT("%s has no matrices T; use misdcq", scheme->name);
    enum part found = ADVECTION;
    TRY(find_part(part, &found));
    const int substeps = scheme->rule.substeps;
    for (int m = 0; m < substeps; m++)
        memcpy(matrix + (ptrdiff_t)m * substeps, &scheme->t.of[found][m + 1][1], substeps * sizeof *matrix);
    return STABMAP_OK;
}
