/* Parsed once for each library of the command, and not once for each file. */
#include <complex.h>
#include <glib.h>
#include <math.h>
#include <stdio.h>
