/* The time steps that are worth trying for a whole set of rates. */
#pragma once

#include "engine/search/local_search.h"

struct extent {
    double first, last;
    double mild_to;        /* up to here, every rate that is not integrated exactly is small */
    double stiff_from;     /* see struct time_scales */
    bool cut_short;        /* at the last step, some rates have not reached their stiff limit */
    struct candidate pole; /* the first that is met, at its own step, which is infinite if there is none */
};

/* From the time scales at each vertex of the box, for each row. */
struct extent extent_of(const struct domain *domain);
