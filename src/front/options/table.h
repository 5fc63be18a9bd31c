/* The one table of options, which the command line, region files, help, man page and completion all read. */
#pragma once

#include <stdbool.h>

#include "base/words.h"
#include "front/options/commands.h"

enum option {
    OPT_SCHEME,
    OPT_NODES,
    OPT_START, /* up to OPT_GUESS in the order of enum choice */
    OPT_QDELTA,
    OPT_QDELTA_A,
    OPT_QDELTA_D,
    OPT_QDELTA_R,
    OPT_END,
    OPT_GUESS,
    OPT_PAIRED,
    OPT_SCHEMES,
    OPT_FORMULAS,
    OPT_PROBLEM,
    OPT_Y0,
    OPT_D, /* up to OPT_VELOCITY in the order of enum parameter */
    OPT_D_IM,
    OPT_A,
    OPT_A_IM,
    OPT_DT,
    OPT_R,
    OPT_R_IM,
    OPT_DX,
    OPT_WAVENUMBER,
    OPT_STATE,
    OPT_COURANT,
    OPT_DIFFUSION_NUMBER,
    OPT_VELOCITY,
    OPT_ADVECTION,
    OPT_DIFFUSION,
    OPT_DIFFUSIVITY,
    OPT_POINTS,
    OPT_A_SPECTRUM, /* these three in the order of enum part */
    OPT_D_SPECTRUM,
    OPT_R_SPECTRUM,
    OPT_A_MATRIX, /* and these three */
    OPT_D_MATRIX,
    OPT_R_MATRIX,
    OPT_FLOW,
    OPT_INTERVALS,
    OPT_EPS,
    OPT_T_END,
    OPT_THETA,
    OPT_LAMBDA_DT,
    OPT_FIELD,
    OPT_SHOW,
    OPT_SWEEPS,
    OPT_TARGET_RHO,
    OPT_MARGIN,
    OPT_PAIRING,
    OPT_AGAINST,
    OPT_ERROR,
    OPT_DIAGONAL,
    OPT_NAME,
    OPT_MAX_SWEEPS,
    OPT_TOLERANCE,
    OPT_BAND,
    OPT_GRID,
    OPT_X_SCALE,
    OPT_Y_SCALE,
    OPT_LINTHRESH,
    OPT_SCALED,
    OPT_LAYOUT,
    OPT_COLUMNS,
    OPT_CONTOURS,
    OPT_ACCURACY,
    OPT_COLOUR_MAX,
    OPT_Y_RANGE,
    OPT_TRANSPOSE,
    OPT_TITLE, /* up to OPT_COLOUR_LABEL, each is one text */
    OPT_SUBTITLE,
    OPT_X_LABEL,
    OPT_Y_LABEL,
    OPT_COLOUR_LABEL,
    OPT_LABELS,
    OPT_TEX,
    OPT_STYLE,
    OPT_NO_NOTES,
    OPT_NO_SHARES,
    OPT_COLOURS, /* up to OPT_FILL, only an image can show them */
    OPT_DASHES,
    OPT_LINE_WIDTH,
    OPT_FONT,
    OPT_FONT_SIZE,
    OPT_LEGEND,
    OPT_FILL,
    OPT_SIZE,
    OPT_DPI,
    OPT_BOUNDARY, /* from here on, an option does not change the image */
    OPT_THREADS,
    OPT_OUTPUT,
    OPT_JSON,
    OPT_COMMAND, /* from here on, in region files only */
    OPT_FORMATS,
    OPT_CAPTION,
    OPTIONS
};

struct option_spec {
    const char *name;
    const char *argument; /* NULL for a flag */
    unsigned commands;    /* a bit for each command that may take it */
    const char *help;
    const char *condition; /* for when the command has no use for it this time */
    struct words choices;  /* if they are the same for every command */
};

extern const struct option_spec option_specs[OPTIONS];

/* Its row, with the argument and the help that hold for this command. */
struct option_spec option_spec_for(enum command command, enum option option);

static inline bool command_takes(enum command command, enum option option)
{
    return option_specs[option].commands >> command & 1;
}

/* The commands that a region file may ask for. */
bool command_draws(enum command command);

/* The words that an option takes with this command, or none if it takes other text. */
struct words option_choices(enum command command, enum option option);
