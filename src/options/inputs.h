/* What several commands read from their options: the problem, rates and axes. */
#pragma once

#include "options/methods.h"
#include "problem/pde.h"
#include "study/map/map.h"
#include "write/output.h"

static inline bool wants_image(const struct options *options)
{
    return options->formats & IMAGE_FORMATS;
}

/* Gives each method the model that the options ask for. */
stabmap_status read_model(struct options *options, struct methods *methods);

static inline enum option option_of(enum parameter parameter)
{
    return OPT_D + parameter;
}

/* The first option that asks for a matrix or a grid; OPTIONS if none does. */
enum option system_option(const struct options *options);
stabmap_status read_system(struct options *options, struct model *model);

/* Tells the user what a file held, so that a misreading shows. */
void note_reading(struct options *options, enum option option, const char *path, const char *contents);

/* A parameter's option, in one of those forms; or its part of a complex number. Leaves the values alone if
 * the model has no such parameter. */
stabmap_status read_parameter(struct options *options, enum parameter parameter, int forms,
                              struct numbers *values);

/* One number for each parameter that was given. */
stabmap_status read_point(struct options *options, struct point *point);

/* --a, --eps and --r, of the front problem. */
stabmap_status read_front_coefficients(struct options *options, struct pde *pde);

/* The point list, if there is one, and then each spectrum. */
stabmap_status read_tables(struct options *options, struct rates *rates);

/* Those, and an option in one of these forms for each parameter that they lack. With ranges, the rates have a
 * row for each of a system's states; otherwise they leave the state to the model. */
stabmap_status read_rates(struct options *options, const struct methods *methods, int forms,
                          struct rates *rates);

/* Refuses the printed formulas, or a nonlinear problem, at parameters where they mean nothing. */
stabmap_status check_method(const struct options *options, const struct method *method, bool has_a,
                            bool is_complex);

/* Completes an axis from its range. `option` is OPT_X_SCALE or OPT_Y_SCALE; axis->scale holds the default. */
stabmap_status read_axis(struct options *options, enum option option, double lo, double hi,
                         struct axis *axis);

/* --grid, or `usual` cells each way. */
stabmap_status read_grid(struct options *options, int usual, struct window *window);

stabmap_status read_contours(struct options *options, struct levels *levels);

/* The cases of a map or a check. `of_steps` says that --sweeps applies, and --formulas does not. A spectrum
 * among the marks makes its complex plane the default. */
stabmap_status read_cases(struct options *options, bool of_steps, const struct methods *methods,
                          const struct rates *marks, struct cases *cases);

/* The `point` or `map` command for one case, less its axes and its time step. */
const char *case_command(const struct options *options, const struct plane *plane, enum command command);
