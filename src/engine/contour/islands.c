#include "engine/contour/islands.h"

#include <string.h>

#include "base/sort.h"

enum {
    MAX_ISLANDS = 24,
    ISLAND_LINES = 9,
    MAX_SUSPECTS = 400 /* extremes that are examined for an island */
};

/* Follows the extreme at node (i, j). If it passes the level, gives the spot and the width of the last look.
 */
static bool find_island(const struct lattice *lattice, int i, int j, double spot[2], double width[2])
{
    enum {
        SIDE = 5
    };
    const double sign = lattice_height(lattice, i, j) < 0 ? -1 : 1;
    const int node[2] = {i, j};
    for (int k = 0; k < 2; k++) {
        spot[k] = (lattice->line[k][node[k] + 1] + lattice->line[k][node[k] - 1]) / 2;
        width[k] = (lattice->line[k][node[k] + 1] - lattice->line[k][node[k] - 1]) / 2;
    }
    for (int depth = 0; depth < 10; depth++) {
        double x[SIDE * SIDE], y[SIDE * SIDE], height[SIDE * SIDE];
        for (int k = 0; k < SIDE * SIDE; k++) {
            const int column = k % SIDE, row = k / SIDE;
            x[k] = spot[0] + width[0] * (column - 2) / 2;
            y[k] = spot[1] + width[1] * (row - 2) / 2;
        }
        lattice_probe(lattice, x, y, SIDE * SIDE, height);
        int best = 0;
        for (int k = 1; k < SIDE * SIDE; k++)
            best = sign * height[k] < sign * height[best] ? k : best;
        spot[0] = x[best];
        spot[1] = y[best];
        if (sign * height[best] < 0)
            return isfinite(height[best]);
        width[0] /= 2;
        width[1] /= 2;
    }
    return false;
}

static bool is_suspect(const struct lattice *lattice, int i, int j)
{
    static const int across[4][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    for (int k = 0; k < 4; k++) {
        const int di = across[k][0], dj = across[k][1];
        if (!may_touch(lattice_height(lattice, i - di, j - dj), lattice_height(lattice, i, j),
                       lattice_height(lattice, i + di, j + dj)))
            return false;
    }
    return true;
}

/* Adds lines through each island that lies between the nodes. */
static bool add_island_lines(struct lattice *lattice)
{
    int islands = 0, suspects = 0, count[2] = {lattice->count[0], lattice->count[1]};
    for (int j = 1; j < lattice->count[1] - 1; j++)
        for (int i = 1; i < lattice->count[0] - 1 && islands < MAX_ISLANDS && suspects < MAX_SUSPECTS; i++) {
            double spot[2], width[2];
            if (lattice->node[(size_t)j * lattice->count[0] + i] == INTERPOLATED ||
                !is_suspect(lattice, i, j))
                continue;
            suspects++;
            if (!find_island(lattice, i, j, spot, width))
                continue;
            islands++;
            for (int k = 0; k < 2; k++)
                for (int step = -ISLAND_LINES / 2; step <= ISLAND_LINES / 2; step++) {
                    const double line = spot[k] + width[k] * step / 4;
                    if (line > lattice->line[k][0] && line < lattice->line[k][lattice->count[k] - 1])
                        lattice->line[k][count[k]++] = line;
                }
        }
    for (int k = 0; k < 2; k++)
        lattice->count[k] = sort_distinct(lattice->line[k], count[k]);
    return islands > 0;
}

struct lattice with_islands(const struct lattice *lattice)
{
    struct lattice finer = *lattice;
    for (int k = 0; k < 2; k++) {
        finer.line[k] = SCRATCH_ZEROS(double, lattice->count[k] + MAX_ISLANDS * ISLAND_LINES);
        memcpy(finer.line[k], lattice->line[k], lattice->count[k] * sizeof(double));
    }
    if (add_island_lines(&finer))
        lattice_sample_new_lines(&finer, lattice);
    return finer;
}
