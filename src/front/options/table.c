#include "front/options/table.h"

#include "engine/problem/ode.h"
#include "engine/problem/transport.h"
#include "io/write/output.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"
#include "numerics/system/stencil.h"
#include "study/map/map.h"

static const char *const against_names[] = {"dt", "solves", NULL};
/* Those of enum equation, and one more. */
static const char *const order_problem_names[] = {"linear",     "bistable", "tracking", "tracking-nonlinear",
                                                  "relaxation", "front",    NULL};
static const char *const layout_names[] = {"grid", "overlay", NULL};
static const char *const style_names[] = {"default", "journal", NULL};
static const char *const fill_names[] = {"regions", "none", NULL};
/* These two in the order of enum dash and enum legend_place. */
static const char *const dash_names[] = {"solid",     "dashed",       "dash-dot", "dotted",
                                         "long-dash", "dash-dot-dot", NULL};
static const char *const legend_names[] = {"below",     "right",       "none",         "top-left",
                                           "top-right", "bottom-left", "bottom-right", NULL};
static const char *const pde_show_names[] = {"change", "profile", "spectrum", "map", NULL};
static const char *const transport_show_names[] = {"amplification", "compare", NULL};
static const char *const curve_show_names[] = {"rho",   "sweeps-per-digit", "amplification",
                                               "error", "phase-error",      NULL};
static const char *const curve_against_names[] = {"sweeps", "nodes", NULL};
static const char *const check_show_names[] = {"compare", "rho", "verdict", "amplification", NULL};

enum {
    MAPS = 1 << COMMAND_MAP | 1 << COMMAND_COMPARE,
    CURVE = 1 << COMMAND_CURVE,
    CHECK = 1 << COMMAND_CHECK,
    POINT = 1 << COMMAND_POINT,
    MAX_DT = 1 << COMMAND_MAX_DT,
    DESIGN = 1 << COMMAND_DESIGN,
    ORDER = 1 << COMMAND_ORDER,
    DESCRIBE = 1 << COMMAND_DESCRIBE,
    PDE = 1 << COMMAND_PDE,
    TRANSPORT = 1 << COMMAND_TRANSPORT,
    ALL = (1 << COMMANDS) - 1,
    RATES = MAPS | CURVE | CHECK | POINT | MAX_DT | DESIGN | ORDER,
    SWEEPING = RATES | PDE | DESCRIBE,
    GRIDS = MAPS | CURVE | CHECK | PDE | TRANSPORT,
    DRAWING = MAPS | CURVE | MAX_DT | DESIGN | ORDER | DESCRIBE | PDE | TRANSPORT
};

#define FROM_LIST "the point list or a spectrum already gives it"
#define FOR_MATRICES "it is for the sweeps misdcq and amisdcq"
#define FOR_FRONT "it needs --problem front"
#define FOR_MAPS "it is for a map over two ranges"

const struct option_spec option_specs[OPTIONS] = {
    [OPT_SCHEME] = {"scheme", "LIST", SWEEPING,
                    "presets, sweeps or your own schemes; the same as naming them first"},
    [OPT_NODES] = {"nodes", "LIST", SWEEPING,
                   "a sweep's nodes: lobattoN, radauN, gaussN, uniformN or clenshaw-curtisN",
                   "a named scheme fixes its nodes; name a sweep, such as misdc, instead", WORDS(rule_names)},
    [OPT_START] = {"start", "LIST", SWEEPING & ~DESIGN,
                   "where a sweep's diffusion solve starts (default restart)",
                   "it is for misdc and the forcing sweeps", WORDS(start_names)},
    [OPT_QDELTA] = {"qdelta", "LIST", SWEEPING & ~DESIGN, "the matrix T of both implicit parts (default be)",
                    FOR_MATRICES, NAMES(qdelta_table)},
    [OPT_QDELTA_A] = {"qdelta-a", "LIST", SWEEPING, "the T of advection: fe, the default, or pic",
                      FOR_MATRICES, NAMES(qdelta_table)},
    [OPT_QDELTA_D] = {"qdelta-d", "LIST", SWEEPING & ~DESIGN, "the T of diffusion alone", FOR_MATRICES,
                      NAMES(qdelta_table)},
    [OPT_QDELTA_R] = {"qdelta-r", "LIST", SWEEPING & ~DESIGN, "the T of the reaction alone", FOR_MATRICES,
                      NAMES(qdelta_table)},
    [OPT_END] = {"end", "LIST", SWEEPING, "how a step ends (default: at the last node, if that is its end)",
                 NULL, WORDS(end_names)},
    [OPT_GUESS] = {"guess", "LIST", SWEEPING & ~DESIGN,
                   "where a forcing sweep's first integral comes from (default spread)", NULL,
                   WORDS(guess_names)},
    [OPT_PAIRED] = {"paired", NULL, SWEEPING & ~(POINT | DESIGN | PDE),
                    "the lists go together entry by entry, and not in every combination"},
    [OPT_SCHEMES] = {"schemes", "FILE", ALL & ~TRANSPORT,
                     "a region file whose [scheme NAME] sections become usable"},
    [OPT_FORMULAS] = {"formulas", "LIST", MAPS | CHECK | POINT,
                      "printed: the coefficients as Pazner's write-up prints them",
                      "the printed set gives rho, not a step's amplification", WORDS(formula_names)},
    [OPT_PROBLEM] = {"problem", "NAME", MAPS | CURVE | CHECK | POINT | ORDER, "the equation (default linear)",
                     NULL, WORDS(equation_names)},
    [OPT_Y0] = {"y0", "X", MAPS | CURVE | CHECK | POINT | ORDER, "the initial value (default 1)",
                "the linear problem starts from 1; add --problem"},
    [OPT_D] = {"d", "X|LO:HI", RATES, "the implicit diffusion rate; X may be complex, as in -1+2i",
               FROM_LIST},
    [OPT_D_IM] = {"d-im", "X|LO:HI", RATES, "the imaginary part of d (default 0)", FROM_LIST},
    [OPT_A] = {"a", "X|LO:HI", RATES | PDE, "the explicit advection rate (default 0)", FROM_LIST},
    [OPT_A_IM] = {"a-im", "X|LO:HI", RATES, "the imaginary part of a (default 0)", FROM_LIST},
    [OPT_DT] = {"dt", "LIST|LO:HI", MAPS | CURVE | CHECK | POINT | DESIGN | PDE, "the time step (default 1)",
                FROM_LIST},
    [OPT_R] = {"r", "X|LO:HI", RATES | PDE, "the implicit reaction rate", FROM_LIST},
    [OPT_R_IM] = {"r-im", "X|LO:HI", RATES, "the imaginary part of r (default 0)", FROM_LIST},
    [OPT_DX] = {"dx", "X|LO:HI", RATES, "the spacing of a periodic grid, which then stands for a and d"},
    [OPT_WAVENUMBER] = {"wavenumber", "X|LO:HI", RATES,
                        "one wave of the grid, from -pi to pi (default: the worst)"},
    [OPT_STATE] = {"state", "N", RATES, "one state of a stack, counted from 0 (default: the worst)",
                   "it is for a stack of matrices or of diffusivities"},
    [OPT_COURANT] = {"courant", "X|LO:HI", MAPS | CURVE | CHECK | POINT | TRANSPORT,
                     "a grid's Courant number, |u| dt / dx"},
    [OPT_DIFFUSION_NUMBER] = {"diffusion-number", "X|LO:HI", MAPS | CURVE | CHECK | POINT,
                              "a grid's largest diffusivity times dt / dx^2"},
    [OPT_VELOCITY] =
        {"velocity", "X|LO:HI|FILE", RATES,
         "u on the grid: one, the worst over a range, or a file with one for each state (default 0)"},
    [OPT_ADVECTION] = {"advection", "NAME", RATES, "the grid's advection (default centred2)", NULL,
                       NAMES(advection_stencils)},
    [OPT_DIFFUSION] = {"diffusion", "NAME", RATES, "the grid's diffusion (default centred2)", NULL,
                       NAMES(diffusion_stencils)},
    [OPT_DIFFUSIVITY] = {"diffusivity", "X|FILE", RATES,
                         "on the grid: one for all, or a file with one for each variable (default 0)"},
    [OPT_POINTS] = {"points", "FILE", MAPS | POINT | MAX_DT | DESIGN,
                    "a list of points, with columns such as d and r; - for standard input"},
    [OPT_A_SPECTRUM] = {"a-spectrum", "FILE", MAPS | POINT | MAX_DT | DESIGN,
                        "the eigenvalues of advection, or a matrix that stands for them"},
    [OPT_D_SPECTRUM] = {"d-spectrum", "FILE", MAPS | POINT | MAX_DT | DESIGN,
                        "the eigenvalues of diffusion, or a matrix that stands for them"},
    [OPT_R_SPECTRUM] = {"r-spectrum", "FILE", MAPS | POINT | MAX_DT | DESIGN,
                        "the eigenvalues of the reaction, or a matrix that stands for them"},
    [OPT_A_MATRIX] = {"a-matrix", "FILE", RATES,
                      "the matrix of advection, or a stack with one for each state"},
    [OPT_D_MATRIX] = {"d-matrix", "FILE", RATES, "the matrix of diffusion, or a stack"},
    [OPT_R_MATRIX] = {"r-matrix", "FILE", RATES,
                      "the Jacobian of the reaction, or a stack; FILE:NAME picks a variable"},
    [OPT_FLOW] = {"flow", "FILE", RATES,
                  "an .npz or .mat with the states' r, diffusivity, velocity, names and labels"},
    [OPT_INTERVALS] = {"intervals", "N|LO:HI", PDE | ORDER, "the intervals of the mesh on [0, 20]",
                       FOR_FRONT},
    [OPT_EPS] = {"eps", "X", PDE | ORDER, "the front's diffusion coefficient (default 1)", FOR_FRONT},
    [OPT_T_END] = {"t-end", "X", ORDER | PDE, "the time to advance to", "a map is of the first step alone"},
    [OPT_THETA] = {"theta", "LIST", TRANSPORT, "the implicit share, from 0 to 1 (default 0.5)"},
    [OPT_LAMBDA_DT] = {"lambda-dt", "X|LO:HI", TRANSPORT,
                       "lambda dt, where w = exp(-lambda t) u (default -1:3)"},
    [OPT_FIELD] = {"field", "NAME", TRANSPORT, "whose growth to measure (default both)", NULL,
                   WORDS(field_names)},
    [OPT_SHOW] = {"show", "NAME", GRIDS | POINT, "what to draw, write or check", FOR_MAPS},
    [OPT_SWEEPS] =
        {"sweeps", "LIST", SWEEPING,
         "sweeps K in each step; order for as many as its order; limit, or no option, for the fixed point",
         "it needs --show amplification, error, phase-error or order-star, or for pde --t-end"},
    [OPT_TARGET_RHO] = {"target-rho", "X", MAX_DT, "require rho below X (default 1)",
                        "--sweeps is another criterion; give one of the two"},
    [OPT_MARGIN] = {"margin", "X", MAX_DT | DESIGN | DESCRIBE,
                    "the relative growth that --sweeps lets pass (default 1e-6)", "it needs --sweeps"},
    [OPT_PAIRING] = {"pairing", NULL, MAX_DT,
                     "also give the step that pairing the parts' eigenvalues would allow",
                     "it is for matrices"},
    [OPT_AGAINST] = {"against", "NAME", CURVE | ORDER | MAX_DT,
                     "what the error is drawn against (default dt)", "it is for the figure of several states",
                     WORDS(against_names)},
    [OPT_ERROR] = {"error", "X", ORDER,
                   "find the scheme, sweeps and step that reach this error most cheaply"},
    [OPT_DIAGONAL] = {"diagonal", NULL, DESIGN,
                      "keep T diagonal, so that the nodes can be solved in parallel"},
    [OPT_NAME] = {"name", "NAME", DESIGN | DESCRIBE, "of the scheme that is written (default designed)",
                  "it needs -o FILE.ini"},
    [OPT_MAX_SWEEPS] =
        {"max-sweeps", "N", SWEEPING & ~(MAX_DT | DESIGN | DESCRIBE),
         "give up after N real sweeps (default: after 2000, a slow cell is decided by repeated squaring)"},
    [OPT_TOLERANCE] = {"tolerance", "X", SWEEPING & ~(MAX_DT | DESIGN | ORDER | DESCRIBE),
                       "converged once the change falls to X of the first (default 1e-10)"},
    [OPT_BAND] = {"band", "X", MAPS | CHECK | TRANSPORT,
                  "disagreement is excused where |rho - 1| <= X (default 1e-6; 0.01 with --max-sweeps)",
                  "it is for comparing verdicts with rho"},
    [OPT_GRID] = {"grid", "N|NXxNY", GRIDS, "cells, sampled at their centres", FOR_MAPS},
    [OPT_X_SCALE] = {"x-scale", "NAME", GRIDS, "the spacing of the horizontal axis", FOR_MAPS,
                     WORDS(scale_names)},
    [OPT_Y_SCALE] = {"y-scale", "NAME", GRIDS, "the spacing of the vertical axis", FOR_MAPS,
                     WORDS(scale_names)},
    [OPT_LINTHRESH] = {"linthresh", "X", GRIDS, "the half-width of a symlog axis's linear part",
                       "it needs a symlog axis"},
    [OPT_SCALED] = {"scaled", NULL, MAPS, "label the axes with rates times dt; ranges are still plain rates"},
    [OPT_LAYOUT] = {"layout", "NAME", MAPS, "a panel for each case, or all boundaries in one", NULL,
                    WORDS(layout_names)},
    [OPT_COLUMNS] = {"columns", "N", DRAWING & ~(MAX_DT | CURVE), "panels in each row"},
    [OPT_CONTOURS] = {"contours", "LIST", MAPS | TRANSPORT, "further level curves, such as 0.5,0.9",
                      FOR_MAPS},
    [OPT_ACCURACY] = {"accuracy", "X", MAPS, "also outline where the error of one step is below X",
                      "it is for --show amplification"},
    [OPT_COLOUR_MAX] = {"colour-max", "X", MAPS | TRANSPORT, "also --color-max; the top of the colour bar",
                        "this figure has no colour bar"},
    [OPT_Y_RANGE] = {"y-range", "LO:HI", CURVE, "the ends of the axis of values (default: all of them show)"},
    [OPT_TRANSPOSE] = {"transpose", NULL, DRAWING, "x and y change places"},
    [OPT_TITLE] = {"title", "TEXT", DRAWING, "the title; empty for none, as with the next few"},
    [OPT_SUBTITLE] = {"subtitle", "TEXT", DRAWING, "the line under the title"},
    [OPT_X_LABEL] = {"x-label", "TEXT", DRAWING, "of the horizontal axis"},
    [OPT_Y_LABEL] = {"y-label", "TEXT", DRAWING, "of the vertical axis"},
    [OPT_COLOUR_LABEL] = {"colour-label", "TEXT", DRAWING, "also --color-label; of the colour bar"},
    [OPT_LABELS] = {"labels", "'A; B'", DRAWING, "one for each case, in its panel's title or the legend"},
    [OPT_TEX] = {"tex", NULL, DRAWING, "in your text, $...$ is mathematics (default: all text is literal)"},
    [OPT_STYLE] = {"style", "NAME", DRAWING,
                   "journal has no title, subtitle, notes or percentages, and 8 pt text", NULL,
                   WORDS(style_names)},
    [OPT_NO_NOTES] = {"no-notes", NULL, DRAWING, "leave out the notes under the legend"},
    [OPT_NO_SHARES] = {"no-shares", NULL, DRAWING, "leave out each case's percentage of the window"},
    [OPT_COLOURS] = {"colours", "LIST", DRAWING,
                     "also --colors; of the cases' curves, such as black,red,#0072b2"},
    [OPT_DASHES] = {"dashes", "LIST", DRAWING, "of the cases' curves", NULL, WORDS(dash_names)},
    [OPT_LINE_WIDTH] = {"line-width", "X", DRAWING, "of the cases' curves, in points"},
    [OPT_FONT] = {"font", "NAME", DRAWING, "an installed family (default Liberation Serif)"},
    [OPT_FONT_SIZE] = {"font-size", "X", DRAWING, "in points, at any page size (default: to suit the page)"},
    [OPT_LEGEND] = {"legend", "PLACE", DRAWING, "where the legend goes", NULL, WORDS(legend_names)},
    [OPT_FILL] = {"fill", "NAME", DRAWING, "none draws the boundaries alone", NULL, WORDS(fill_names)},
    [OPT_SIZE] = {"size", "W[xH][px|in|mm|cm]", DRAWING,
                  "the page, in pixels unless it has a unit (default 7 inches wide)"},
    [OPT_DPI] = {"dpi", "X", DRAWING, "a PNG's resolution (default 200)"},
    [OPT_BOUNDARY] = {"boundary", "FILE", MAPS | TRANSPORT, "write the boundary and contours as CSV",
                      FOR_MAPS},
    [OPT_THREADS] = {"threads", "N", ALL, "threads (default: all cores); results do not depend on it"},
    [OPT_OUTPUT] = {"output", "FILE...", DRAWING | POINT | 1 << COMMAND_FIGURES,
                    "also -o; the extension picks .png .pdf .svg .npy or .csv"},
    [OPT_JSON] = {"json", NULL, ALL, "print one JSON document instead of text"},
    [OPT_COMMAND] = {"command", "NAME", DRAWING, "the command that draws the figure (default map)"},
    [OPT_FORMATS] = {"formats", "LIST", DRAWING, "the files to write (default png, pdf, svg)", NULL,
                     WORDS(format_names)},
    [OPT_CAPTION] = {"caption", "TEXT", DRAWING, "text under the figure in index.html"},
};

/* Where a command takes less than the general row says, or something else. NULL keeps the general text. */
static const struct {
    unsigned commands;
    enum option option;
    const char *argument, *help;
} special_cases[] = {
    {POINT | ORDER, OPT_D, "X", NULL},
    {POINT | ORDER | PDE, OPT_A, "X", NULL},
    {POINT | ORDER, OPT_A_IM, "X", NULL},
    {POINT | ORDER, OPT_R, "X", NULL},
    {POINT | ORDER, OPT_D_IM, "X", NULL},
    {POINT | ORDER, OPT_R_IM, "X", NULL},
    {ORDER, OPT_D, NULL, "the implicit diffusion rate (default -2)"},
    {ORDER, OPT_R, NULL, "the implicit reaction rate (default -1; on the front, -10)"},
    {ORDER, OPT_INTERVALS, "N", "the intervals of the front's mesh (default 200)"},
    {POINT | ORDER | DESIGN, OPT_DX, "X", NULL},
    {POINT | ORDER | DESIGN | MAX_DT, OPT_WAVENUMBER, "X", NULL},
    {POINT, OPT_COURANT, "X", NULL},
    {POINT, OPT_DIFFUSION_NUMBER, "X", NULL},
    {TRANSPORT, OPT_COURANT, NULL, "the Courant number V dt / dx (default 0:3)"},
    {CURVE, OPT_AGAINST, NULL, "what the quantity is drawn against (default: the one range)"},
    {CURVE, OPT_GRID, "N", "points along the range, with both its ends (default 401)"},
    {CURVE, OPT_OUTPUT, NULL, "also -o; the extension picks .png .pdf .svg or .csv"},
    {DESCRIBE, OPT_SWEEPS, NULL,
     "sweeps K in each step, or limit for the fixed point (default order: as many as its order)"},
    {DESCRIBE, OPT_MARGIN, NULL,
     "the relative growth that the intervals and angles let pass (default: none)"},
    {DESCRIBE, OPT_NAME, NULL, "of the Butcher tables that are written"},
    {DESCRIBE, OPT_OUTPUT, NULL,
     "also -o; .png .pdf or .svg for the card, .csv or .tex for the table, and .ini for Butcher tables"},
    {PDE, OPT_R, "X", "the reaction coefficient (default -10)"},
    {PDE, OPT_A, NULL, "the advection speed (default 0)"},
    {POINT, OPT_DT, "LIST", NULL},
    {DESIGN, OPT_DT, "X", NULL},
    {DESIGN, OPT_SCHEME, "NAME",
     "the sweep: misdcq, the default, or amisdcq; or your own scheme, for its nodes"},
    {DESIGN, OPT_NODES, "NAME", NULL},
    {DESIGN, OPT_END, "NAME", NULL},
    {DESIGN, OPT_QDELTA_A, "NAME", NULL},
    {DESIGN, OPT_SWEEPS, "K", "minimise the error that K sweeps leave, in place of rho"},
    {DESIGN, OPT_OUTPUT, NULL, "also -o; .ini for the scheme, and .png .pdf or .svg for its figure"},
    {PDE, OPT_DT, "X|LO:HI", "the time step"},
    {POINT, OPT_FORMULAS, "NAME", NULL},
    {POINT, OPT_SHOW, NULL, "has no effect, since everything is reported"},
    {ORDER | PDE, OPT_MAX_SWEEPS, NULL, "the budget of an observed iteration (default 2000)"},
    {ORDER, OPT_T_END, NULL, "the time at which the error is measured (default 1)"},
    {MAX_DT, OPT_AGAINST, NULL,
     "the flow's label that the states' limits are drawn against, or state (default T)"},
    {MAX_DT, OPT_SWEEPS, NULL, "sweeps K in each step, or order; the criterion is then no spurious growth"},
    {ORDER, OPT_SWEEPS, NULL,
     "sweeps K in each step; order for as many as its order; limit for the fixed point (default: all)"},
    {PDE, OPT_SWEEPS, "K", "with --t-end, sweeps in each step; limit, or no option, for the fixed point"},
    {TRANSPORT, OPT_BAND, NULL, "disagreement is excused where the factor is within X of 1 (default 0.01)"},
    {MAPS, OPT_OUTPUT, NULL,
     "also -o; .png .pdf .svg .npy .csv, or .html for a page to explore (default: the terminal)"},
    {POINT, OPT_OUTPUT, NULL, "also -o; a .csv file"},
    {MAX_DT | ORDER, OPT_OUTPUT, NULL, "also -o; the extension picks .png .pdf .svg or .csv"},
    {1 << COMMAND_FIGURES, OPT_OUTPUT, "DIR", "also -o; the folder to write into"},
};

struct option_spec option_spec_for(enum command command, enum option option)
{
    struct option_spec spec = option_specs[option];
    for (int i = 0; i < COUNT(special_cases); i++)
        if (special_cases[i].option == option && special_cases[i].commands >> command & 1) {
            spec.argument = special_cases[i].argument ? special_cases[i].argument : spec.argument;
            spec.help = special_cases[i].help ? special_cases[i].help : spec.help;
        }
    return spec;
}

bool command_draws(enum command command)
{
    return DRAWING >> command & 1;
}

struct words option_choices(enum command command, enum option option)
{
    if (option == OPT_PROBLEM && command == COMMAND_ORDER)
        return (struct words)WORDS(order_problem_names);
    if (option == OPT_AGAINST && command == COMMAND_MAX_DT)
        return (struct words){0};
    if (command == COMMAND_CURVE && (option == OPT_AGAINST || option == OPT_SHOW))
        return option == OPT_SHOW ? (struct words)WORDS(curve_show_names)
                                  : (struct words)WORDS(curve_against_names);
    if (option != OPT_SHOW)
        return option_specs[option].choices;
    if (command == COMMAND_PDE)
        return (struct words)WORDS(pde_show_names);
    if (command == COMMAND_CHECK)
        return (struct words)WORDS(check_show_names);
    return command == COMMAND_TRANSPORT ? (struct words)WORDS(transport_show_names)
                                        : (struct words)NAMES(show_specs);
}
