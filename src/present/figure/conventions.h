/* What each colour, line and symbol means, in every figure. */
#pragma once

#include "engine/model/model.h"
#include "engine/search/rates.h"
#include "numerics/point/cells.h"
#include "numerics/scheme/scheme.h"
#include "present/plot/figure.h"
#include "present/plot/markup.h"
#include "study/map/classify.h"

/* Fills the palette, but for the shades of a colour bar. */
void colour_classes(struct figure *figure);

void choose_ramp(rgb palette[RAMP], const struct axis *bar);

/* A legend entry for an area. */
void key_class(struct figure *figure, int cell_class, const char *text);

#define DISAGREEMENT_COLOUR 0xC2007A
#define BOUNDARY_PEN ((struct pen){.width = 1.1})
#define POLE_PEN ((struct pen){.colour = 0x333333, .width = 0.7, .dash = DASH_DOTTED})
#define GUIDE_PEN ((struct pen){.colour = 0x666666, .width = 0.6})

struct pen contour_pen(int index);

#define RHO "<i>ρ</i>"
#define DT "Δ<i>t</i>"
#define DT_TITLE "time step " DT
#define EQUALS "\u00a0=\u00a0"

extern const char *const parameter_symbols[PARAMETERS];

/* An axis title, which for `scaled` is of the rate times dt. */
const char *parameter_title(struct figure *figure, enum parameter parameter, bool scaled, bool is_complex);

/* A scheme's name, and with `described` what a preset is, less what the user's title says. It lives as long
 * as the figure. */
const char *scheme_title(struct figure *figure, const stabmap_scheme *scheme, bool described);

/* "K = 3 sweeps", or "fixed point". */
struct phrase sweeps_title(int sweeps);

/* Plain text with each letter that stands for a variable in italics. */
const char *formula_title(struct figure *figure, const char *formula);

/* "a = 0", with the imaginary part if there is one. */
void append_rate(GString *list, const struct point *point, enum parameter rate);

/* The files, ranges and numbers that make up a set of rates. */
const char *rates_title(struct figure *figure, const struct method *method, const struct rates *rates);

/* A model's size, its constants and stencils, and those of its parameters other than rates that do not vary.
 */
void append_model(GString *list, const struct model *model, const struct point *point,
                  const bool varies[PARAMETERS], bool godunov);

/* The same after the rates that do not vary, and for a nonlinear problem before its name and its initial
 * value. */
void append_problem(GString *list, const struct model *model, const struct point *point,
                    const bool varies[PARAMETERS], bool godunov);

/* A scheme's name, and its count of sweeps if it has one. */
const char *method_title(struct figure *figure, const struct method *method);

/* A log axis of whole decades that holds [lo, hi]. */
struct plot_axis decades_axis(double lo, double hi, const char *title);

#define RATES_PEN ((struct pen){.colour = DISAGREEMENT_COLOUR, .width = 1.6, .dash = DASH_SHORT})

/* The outline of a box of rates, in the plane of two of them. */
GArray *box_outline(struct figure *figure, const struct point *lo, const struct point *hi, enum parameter x,
                    enum parameter y);

/* A straight line across a panel. */
void draw_level(struct figure *figure, struct panel *panel, double y);
