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
void style_figure(struct figure *figure);

void style_ramp(rgb palette[RAMP], const struct axis *bar);

/* A legend entry for an area. */
void style_key(struct figure *figure, int cell_class, const char *text);

#define DISAGREEMENT_COLOUR 0xC2007A
#define BOUNDARY_PEN ((struct pen){.width = 1.1})
#define POLE_PEN ((struct pen){0x333333, 0.7, DASH_DOTTED, MARKER_NONE})
#define NEUTRAL_PEN ((struct pen){0x8A8A8A, 3.4, DASH_SOLID, MARKER_NONE})
#define GUIDE_PEN ((struct pen){0x666666, 0.6, DASH_SOLID, MARKER_NONE})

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

/* A scheme's name, and its count of sweeps if it has one. */
const char *method_title(struct figure *figure, const struct method *method);

/* A log axis of whole decades that holds [lo, hi]. */
struct plot_axis decades_axis(double lo, double hi, const char *title);

#define RATES_PEN ((struct pen){DISAGREEMENT_COLOUR, 1.6, DASH_SHORT, MARKER_NONE})

/* The outline of a box of rates, in the plane of two of them. */
GArray *box_outline(struct figure *figure, const struct point *lo, const struct point *hi, enum parameter x,
                    enum parameter y);

/* A straight line across a panel. */
void draw_level(struct figure *figure, struct panel *panel, double y);
