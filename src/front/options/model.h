/* The model that the options ask for, and whether each scheme has a meaning on it. */
#pragma once

#include "front/options/methods.h"

/* Gives each method the model that the options ask for. */
stabmap_status read_model(struct options *options, struct methods *methods);

/* Refuses the printed formulas, or a nonlinear problem, at parameters where they mean nothing. */
stabmap_status check_method(const struct options *options, const struct method *method, bool has_a,
                            bool is_complex);
