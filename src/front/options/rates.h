/* A set of rates, from a point list, spectra, ranges and numbers. */
#pragma once

#include "engine/search/rates.h"
#include "front/options/methods.h"

/* The point list, if there is one, and then each spectrum. */
stabmap_status read_tables(struct options *options, struct rates *rates);

/* Those, and an option in one of these forms for each parameter that they lack. With ranges, the rates have a
 * row for each of a system's states; otherwise they leave the state to the model. */
stabmap_status read_rates(struct options *options, const struct methods *methods, int forms,
                          struct rates *rates);
