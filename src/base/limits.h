/* Every limit on input, as listed in docs/limits.md. */
#pragma once

enum {
    MAX_SUBSTEPS = 12,
    MAX_FORCING_SUBSTEPS = 8,
    MAX_FLEXIBLE_SUBSTEPS = 8, /* of a T that changes from sweep to sweep */
    MAX_SWEEPS = 1000000,
    MAX_DESIGN_SWEEPS = 100,
    MAX_GRID = 65536,       /* cells along one axis */
    MAX_DRAWN_GRID = 8192,  /* the same, in a figure */
    MAX_IMAGE_SIDE = 16384, /* pixels */
    MAX_PAGE_INCHES = 200,
    MAX_CASES = 36, /* panels, curves or entries of a list */
    MAX_CONTOURS = 6,
    MAX_PAGE_CELLS = 10000000, /* of all the cases on an HTML page */
    RAMP = 224,                /* shades along a colour bar */
    MAX_THREADS = 1024,
    MAX_INTERVALS = 1000000,
    MAX_STEPS = 10000000,
    MAX_LINE = 1 << 20, /* bytes */
    MAX_REGION_FILE = 16 << 20,
    MAX_POINT_FILE = 1 << 30,
    MAX_DRAWN_POINTS = 1000000,
    MAX_JACOBIAN = 2000,  /* rows of a matrix that stands for its eigenvalues */
    MAX_VARIABLES = 1000, /* rows of a system's matrices */
    MAX_STATES = 1000000,
    MAX_FLOW_ARRAYS = 1000,      /* in the file of a flow */
    MAX_STACK_ENTRIES = 1 << 27, /* numbers in one array */
    MAX_DESIGN_ROWS = 200,       /* of a system's G */
    MAX_DESIGN_STATES = 2000,
    MAX_STAGES = 80,
    MAX_COMBINATIONS = 100000000, /* of the entries of several spectra */
    MAX_TITLE = 1000,             /* characters */
    MAX_NAME = 100                /* bytes */
};

#define MAX_MAGNITUDE 1e30
#define MAX_MARGIN 1e6
#define MIN_DT 1e-30
