/* What programs print around their numbers: names, indices, constructors and types. */
#pragma once

#include <stdbool.h>

struct wrapping {
    char label[64]; /* the name in "name[3] = -1.5"; empty if the line is not of that form */
    int r_index;    /* the 7 of R's "[7] -1.5 -2.5", which numbers the line's first value; or 0 */
    int r_row;      /* the 7 of R's "[7,] -1.5 -2.5", which numbers a row of a matrix; or 0 */
};

/* Blanks out the wrapping that it knows, as in "x = array([1., 2.], dtype=float32)", and leaves the square
 * brackets of a list and all that it does not know. */
struct wrapping strip_wrapping(char *line);
