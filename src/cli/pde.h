/* The parts of the command `pde`. */
#pragma once

#include "cli/inputs.h"
#include "problem/spectrum.h"

/* In the order of pde_show_names. */
enum pde_show {
    PDE_CHANGE,
    PDE_PROFILE,
    PDE_SPECTRUM,
    PDE_MAP
};

struct pde_run {
    struct observation first;
    double predicted;
    double *changes;
    double *profile; /* NULL without --t-end */
    struct front front;
    double front_error;
};

struct pde_study {
    struct pde pde;
    struct methods *methods;
    double t_end;         /* 0 for the first step alone */
    struct window window; /* of a map */
    struct pde_run runs[MAX_CASES];
};

/* Each fills the job's figure and data files. Only the map works without the runs. */
void pde_show_change(struct job *job, const struct pde_study *study);
void pde_show_profile(struct job *job, const struct pde_study *study);
void pde_show_spectrum(struct job *job, const struct pde_study *study);
void pde_show_map(struct job *job, const struct pde_study *study);
