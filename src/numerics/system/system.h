/* A linear system y' = (A + D + R) y of n variables: the user's matrices, and perhaps a periodic grid whose
 * stencils give A and D. See docs/spectra.md and docs/grids.md. */
#pragma once

#include "base/status.h"
#include "numerics/point/cells.h"
#include "numerics/point/naming.h"
#include "numerics/system/stencil.h"

/* A square matrix for each state, or one for all. It does not own its numbers. */
struct stack {
    int n, count; /* no count: there is none */
    bool is_complex;
    bool holds_diagonals; /* each matrix is stored as its diagonal alone */
    const double *values; /* by rows, with the two parts of a complex number side by side */
    const char *name;     /* for messages */
    bool is_diagonal;     /* system_finish sets this, however it is stored */
};

struct mesh {
    const struct stencil *advection, *diffusion; /* NULL if the system has no grid */
    /* The sizes of the velocity at the ends of its range; they are equal unless it has one. If each state has
     * its own, system_finish sets both to the largest. */
    double least_velocity, largest_velocity;
    struct stack velocities;  /* with n = 1; or none */
    struct stack diffusivity; /* with n = 1, every variable has it */
    /* system_finish sets this: the largest on any diagonal, or if all those are 0, the largest size of any.
     */
    double largest_diffusivity;
    /* Which of dx, dt, the Courant number and the diffusion number a point gives. The others follow. */
    bool gives[PARAMETERS];
};

/* A part without a matrix is the point's rate times the identity. */
struct system {
    struct stack matrix[PARTS];
    struct mesh mesh;
    int n, states; /* system_finish sets these */
    bool is_diagonal;
    struct naming naming;
};

static inline bool has_grid(const struct system *system)
{
    return system && system->mesh.diffusion;
}

/* Checks that the numbers are usable and that the shapes fit, and completes the system. */
stabmap_status system_finish(struct system *system);

/* Refuses a scheme that has no meaning on this system, which may be NULL. `has_rate_a` says whether a is
 * anything but 0. */
stabmap_status system_check_scheme(const struct system *system, const stabmap_scheme *scheme,
                                   bool has_rate_a);

static inline bool uses_godunov(const struct system *system, const stabmap_scheme *scheme)
{
    return has_grid(system) && (scheme->godunov || system->mesh.advection == godunov_stencil);
}

/* Takes every velocity from lo to hi, of which only the sizes matter. */
void mesh_set_velocity(struct mesh *mesh, double lo, double hi);

static inline struct stack velocities_of(const double *values, int states, const char *name)
{
    return (struct stack){.n = 1, .count = states, .holds_diagonals = true, .values = values, .name = name};
}

/* Fills in those of dx, dt, the Courant number and the diffusion number that the point does not give. The two
 * numbers are those of the largest velocity and the largest diffusivity, at any state. dx is NaN if nothing
 * fixes it. Also fills in the velocity of the point's state; a range that it leaves open gives its top. */
void mesh_complete(const struct mesh *mesh, struct point *point);
