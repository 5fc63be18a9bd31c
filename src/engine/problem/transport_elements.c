#include "engine/problem/transport.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "base/solve.h"

enum {
    NODES = 12 /* a multiple of 3 holds the worst mode, whose wavelength is three elements */
};

#define HALF_ROOT_3 0.8660254037844386

/* A node's row in the equations. Folding the ring makes them banded; with its corners, the matrix can grow
 * exponentially in elimination. */
static int row_of(int node, int nodes)
{
    return 2 * node < nodes ? 2 * node : 2 * (nodes - node) - 1;
}

bool transport_assemble(Pool *pool, struct transport_system *system, const struct transport *transport,
                        int nodes)
{
    static const double mass[2][2] = {{1.0 / 3, 1.0 / 6}, {1.0 / 6, 1.0 / 3}},
                        advection[2][2] = {{-0.5, 0.5}, {-0.5, 0.5}};
    const size_t entries = (size_t)nodes * nodes;
    /* The implicit matrix, and beside it the first columns of the explicit one and of the identity. Every
     * node of the mesh is alike, so the other columns are shifts of those. */
    const int width = nodes + 2;
    g_autofree double *rows = g_new0(double, (size_t)nodes *width);
    double *both = POOL_NEW(pool, double, 2 * entries);
    *system = (struct transport_system){
        .nodes = nodes, .theta = transport->theta, .advance = both, .inverse = both + entries};
    rows[nodes + 1] = 1;
    for (int element = 0; element < nodes; element++) {
        const int ends[2] = {row_of(element, nodes), row_of((element + 1) % nodes, nodes)};
        for (int i = 0; i < 2; i++)
            for (int j = 0; j < 2; j++) {
                double *row = rows + (size_t)ends[i] * width;
                const double stiffness =
                    transport->courant * advection[i][j] + transport->lambda_dt * mass[i][j];
                row[ends[j]] += mass[i][j] + transport->theta * stiffness;
                row[nodes] += ends[j] == 0 ? mass[i][j] - (1 - transport->theta) * stiffness : 0;
            }
    }
    const bool solved = solve_real(rows, nodes, width);
    for (int k = 0; k < 2; k++) {
        double *first = both + k * entries;
        for (int i = 0; i < nodes; i++)
            first[i] = rows[(size_t)row_of(i, nodes) * width + nodes + k];
        for (int j = 1; j < nodes; j++) {
            memcpy(first + (size_t)j * nodes, first + nodes - j, j * sizeof *first);
            memcpy(first + (size_t)j * nodes + j, first, (nodes - j) * sizeof *first);
        }
    }
    return solved;
}

static inline void add_column(double *restrict to, const double *restrict matrix, int nodes, int j,
                              double weight)
{
    for (int i = 0; i < nodes; i++)
        to[i] += weight * matrix[(size_t)j * nodes + i];
}

void transport_step(const struct transport_system *system, const double *w, const double *load,
                    const double *next_load, double *next)
{
    const int nodes = system->nodes;
    for (int i = 0; i < nodes; i++)
        next[i] = 0;
    for (int j = 0; j < nodes; j++)
        add_column(next, system->advance, nodes, j, w[j]);
    if (!load)
        return;
    for (int j = 0; j < nodes; j++)
        add_column(next, system->inverse, nodes, j,
                   system->theta * next_load[j] + (1 - system->theta) * load[j]);
}

/* Every node of the mesh is alike, so a step turns each wave into a multiple of itself. */
static double growth_of_wave(const struct transport_system *system, int periods)
{
    static const double cosines[NODES] = {1,  HALF_ROOT_3,  0.5,  0, -0.5, -HALF_ROOT_3,
                                          -1, -HALF_ROOT_3, -0.5, 0, 0.5,  HALF_ROOT_3};
    double w[NODES], next[NODES], before = 0, after = 0;
    for (int i = 0; i < NODES; i++)
        w[i] = cosines[i * periods % NODES];
    transport_step(system, w, NULL, NULL, next);
    for (int i = 0; i < NODES; i++) {
        before += w[i] * w[i];
        after += next[i] * next[i];
    }
    return sqrt(after / before);
}

double transport_observed_growth(const struct transport *transport)
{
    g_autoptr(Pool) pool = pool_new();
    struct transport_system system;
    if (!transport_assemble(pool, &system, transport, NODES))
        return NAN;
    double growth = 0;
    for (int periods = 0; periods <= NODES / 2; periods++)
        growth = fmax(growth, growth_of_wave(&system, periods));
    return transport->of_u && growth > 0 ? growth * exp(transport->lambda_dt) : growth;
}
