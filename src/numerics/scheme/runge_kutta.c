#include "numerics/scheme/runge_kutta.h"

#include <string.h>

#include "base/status.h"
#include "numerics/scheme/order_conditions.h"

stabmap_status check_tableau_row(const double *row, int stages, enum part part, int i)
{
    for (int j = 0; j < stages; j++) {
        if (!(fabs(row[j]) <= MAX_MAGNITUDE))
            return BAD_INPUT("the table has %g in row %d; give numbers of size at most %g", row[j], i + 1,
                             MAX_MAGNITUDE);
        if (row[j] != 0 && j > i)
            return BAD_INPUT("the table has %g above its diagonal, in row %d; it must be lower triangular",
                             row[j], i + 1);
        if (row[j] != 0 && j == i && part == ADVECTION)
            return BAD_INPUT(
                "the table of advection has %g on its diagonal, in row %d; that part is explicit, "
                "so give an implicit table as A_d, beside an explicit A_a",
                row[j], i + 1);
    }
    return STABMAP_OK;
}

stabmap_status scheme_from_tableau(stabmap_scheme *scheme, const struct tableau *tableau)
{
    const int stages = tableau->stages;
    if (stages < 1 || stages > MAX_STAGES)
        return BAD_INPUT("the tables have %d stages; give from 1 to %d", stages, MAX_STAGES);
    for (int part = 0; part < PARTS; part++)
        for (int i = 0; i <= stages; i++)
            TRY(check_tableau_row(tableau->rows[part] + i * stages, stages, part, i));
    *scheme = (stabmap_scheme){.kind = METHOD_RUNGE_KUTTA, .tableau = *tableau};
    struct order_finding found;
    TRY(tableau_order(tableau, NULL, &found));
    scheme->order = found.order;
    return STABMAP_OK;
}

int stages_of_sweeps(const stabmap_scheme *scheme, int sweeps)
{
    return 1 + 2 * scheme->rule.substeps * sweeps;
}

stabmap_status check_sweeps_are_tableau(const stabmap_scheme *scheme, int sweeps)
{
    if (scheme_integrates_reaction(scheme))
        return BAD_INPUT(
            "%s integrates the reaction exactly, which no Butcher table does; use misdc or misdcq",
            scheme->name);
    if (scheme->sweep && sweeps < 1)
        return BAD_INPUT("only a count of sweeps makes lower triangular tables; give one, or order");
    if (scheme->sweep && scheme->sweep->concurrent)
        return BAD_INPUT("%s averages two solves, and is not written as tables; use misdc or misdcq",
                         scheme->name);
    if (scheme->sweep && stages_of_sweeps(scheme, sweeps) > MAX_STAGES)
        return BAD_INPUT("%d sweeps of %s make %d stages, and the limit is %d; take fewer", sweeps,
                         scheme->name, stages_of_sweeps(scheme, sweeps), MAX_STAGES);
    return STABMAP_OK;
}

/* One part's table, as a sweep fills it in. old[j] and fresh[j] are the stages that hold y_j and y'_j. */
struct builder {
    const stabmap_scheme *scheme;
    enum part part;
    double *rows;
    int stages;
    int old[MAX_NODES], fresh[MAX_NODES];
};

static double *row_of(const struct builder *builder, int stage)
{
    return builder->rows + stage * builder->stages;
}

static void add_row(const struct builder *builder, int to, double weight, int from)
{
    for (int j = 0; j < builder->stages; j++)
        row_of(builder, to)[j] += weight * row_of(builder, from)[j];
}

static void add_quadrature(const struct builder *builder, int stage, const double *weights)
{
    for (int j = 0; j <= builder->scheme->rule.substeps; j++)
        row_of(builder, stage)[builder->old[j]] += weights[j];
}

/* Adds weight (part(stage `with`) - part(y_j)). */
static void add_correction(const struct builder *builder, int stage, double weight, int with, int j)
{
    row_of(builder, stage)[with] += weight;
    row_of(builder, stage)[builder->old[j]] -= weight;
}

/* Fills in the rows of z_m, which is stage z, and of y'_m, which is the next. */
static void add_substep(const struct builder *builder, const struct qdelta *t, int m, int z)
{
    const stabmap_scheme *scheme = builder->scheme;
    const bool from_zero = scheme_has_matrices(scheme);
    const double *weights = t->of[builder->part][m];
    const int solved = builder->part == REACTION ? z + 1 : z;
    add_quadrature(builder, z, from_zero ? scheme->rule.q[m] : scheme->rule.s[m]);
    for (int pass = z; pass <= z + 1; pass++) {
        if (pass == z + 1)
            add_row(builder, pass, 1, z);
        for (int j = from_zero ? 1 : m - (builder->part == ADVECTION); pass == solved && j <= m; j++)
            if (j > 0)
                add_correction(builder, pass, weights[j], j < m ? builder->fresh[j] : solved, j);
    }
    if (from_zero || m == 1)
        return;
    add_row(builder, z, 1, scheme->start == START_CARRY ? z - 2 : z - 1);
    add_row(builder, z + 1, 1, z - 1);
}

struct tableau tableau_of_sweeps(const stabmap_scheme *scheme, int sweeps, double *room)
{
    struct tableau tableau = {stages_of_sweeps(scheme, sweeps)};
    for (int part = 0; part < PARTS; part++, room += (tableau.stages + 1) * tableau.stages) {
        double *rows = room;
        struct builder builder = {.scheme = scheme, .part = part, .rows = rows, .stages = tableau.stages};
        for (int k = 1, z = 1; k <= sweeps; k++) {
            struct qdelta t;
            scheme_qdelta(scheme, k, &t);
            for (int m = 1; m <= scheme->rule.substeps; m++, z += 2) {
                add_substep(&builder, &t, m, z);
                builder.fresh[m] = z + 1;
            }
            memcpy(builder.old, builder.fresh, sizeof builder.old);
        }
        if (scheme->end == END_NODE)
            add_row(&builder, tableau.stages, 1, tableau.stages - 1);
        else
            add_quadrature(&builder, tableau.stages, scheme->rule.w);
        tableau.rows[part] = room;
    }
    return tableau;
}
