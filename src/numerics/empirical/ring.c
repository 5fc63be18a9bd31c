/* Unknown i of cell j is row j n + i. Bloch's boundary condition, y_(j+N) = e^(i N theta) y_j, lets a ring of
 * N cells hold any wave of a long periodic grid. */
#include "numerics/empirical/ring.h"

enum {
    CELLS = 8,
    FEWER_CELLS = 4, /* past this many variables: */
    FEW_VARIABLES = 12
};

/* A spectral derivative has no weights of its own: it is exact for each wave that the ring holds. */
static double complex spectral_weight(int derivative, int cells, double theta, int offset)
{
    double complex sum = 0;
    for (int k = 0; k < cells; k++) {
        const double other = k == 0 ? theta : remainder(theta + 2 * M_PI * k / cells, 2 * M_PI);
        sum += (derivative == 1 ? I * other : -other * other) * cexp(-I * other * offset);
    }
    return sum / cells;
}

static void add_entry(struct matrix *m, int i, int j, double complex value)
{
    if (cimag(value) != 0) {
        matrix_make_complex(m);
        m->im[i * m->columns + j] += cimag(value);
    }
    m->re[i * m->columns + j] += creal(value);
}

static struct matrix difference_matrix(const struct stencil *stencil, int cells, double theta)
{
    const double complex twist = cexp(I * theta * cells);
    struct matrix m = matrix_zeros(cells, cells);
    for (int j = 0; j < cells; j++) {
        for (int k = 0; k < stencil->count; k++) {
            const int neighbour = j + stencil->first + k;
            double complex phase = 1;
            if (neighbour < 0 || neighbour >= cells)
                phase = neighbour < 0 ? conj(twist) : twist;
            add_entry(&m, j, (neighbour + cells) % cells, phase * stencil->weight[k] / stencil->divisor);
        }
        for (int other = 0; stencil->count == 0 && other < cells; other++)
            add_entry(&m, j, other, spectral_weight(stencil->derivative, cells, theta, other - j));
    }
    return m;
}

/* The Kronecker product of a matrix over the cells and one over the variables. */
static struct matrix kronecker(const struct matrix *cells, const struct matrix *variables)
{
    const int n = variables->rows;
    struct matrix all = matrix_zeros(cells->rows * n, cells->columns * n), block = matrix_like(variables);
    for (int j = 0; j < cells->rows; j++)
        for (int k = 0; k < cells->columns; k++)
            if (matrix_at(cells, j, k) != 0) {
                matrix_clear(&block);
                matrix_add(&block, matrix_at(cells, j, k), variables);
                matrix_place(&all, j * n, k * n, &block);
            }
    return all;
}

/* The face value at the half step is y + (1 - c) / 2 times its slope, and each cell gains c times the
 * difference of its two faces' values. */
static void add_godunov(struct linear_matrices *ring, const struct parts *parts, int cells, double theta)
{
    const struct matrix upwind = difference_matrix(godunov_flux, cells, theta),
                        slope = difference_matrix(godunov_slope, cells, theta),
                        speed = matrix_scalar(parts->n, -parts->courant),
                        reach = matrix_scalar(parts->n, (1 - parts->courant) / 2);
    ring->flux = kronecker(&upwind, &speed);
    ring->face = kronecker(&slope, &reach);
    matrix_add_identity(&ring->face, 1);
    matrix_add(&ring->face, 0.5, &ring->of[DIFFUSION]);
    ring->of[ADVECTION] = matrix_scalar(ring->rows, 0);
}

/* The same matrix in each cell. */
static struct matrix in_each_cell(int cells, const struct matrix *m)
{
    const struct matrix identity = matrix_scalar(cells, 1);
    return m->rows == 1 ? matrix_scalar(cells, matrix_at(m, 0, 0)) : kronecker(&identity, m);
}

void ring_assemble(struct linear_matrices *ring, const stabmap_scheme *scheme, const struct parts *parts,
                   double theta)
{
    const int n = parts->n, cells = n <= FEW_VARIABLES ? CELLS : FEWER_CELLS;
    const struct matrix second = difference_matrix(parts->diffusion, cells, theta),
                        identity = matrix_scalar(n, 1);
    ring->rows = cells * n;
    ring->of[DIFFUSION] = kronecker(&second, &parts->diffusion_number);
    ring->of[REACTION] = in_each_cell(cells, &parts->of[REACTION]);
    if (parts->advection == godunov_stencil) {
        add_godunov(ring, parts, cells, theta);
    } else if (parts->courant > 0) {
        const struct matrix first = difference_matrix(parts->advection, cells, theta),
                            speed = matrix_scalar(n, -parts->courant);
        ring->of[ADVECTION] = kronecker(&first, &speed);
    } else {
        ring->of[ADVECTION] = matrix_scalar(ring->rows, 0);
    }
    for (int m = 1; scheme_integrates_reaction(scheme) && m <= scheme->rule.substeps; m++)
        for (int k = 0; k <= forcing_terms(scheme); k++)
            ring->tail[m][k] = in_each_cell(cells, &parts->tail[m][k]);
    struct matrix wave = matrix_zeros(cells, 1), measure = matrix_zeros(1, cells);
    for (int j = 0; j < cells; j++) {
        const double complex value = cexp(I * theta * j) / sqrt(cells);
        add_entry(&wave, j, 0, value);
        add_entry(&measure, 0, j, conj(value));
    }
    ring->wave = kronecker(&wave, &identity);
    ring->measure = kronecker(&measure, &identity);
}
