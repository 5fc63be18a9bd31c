/* A figure's maps as lines of text, for a first look. */
#pragma once

#include "present/plot/figure.h"

/* Cells are coloured blanks, by the escape codes of a 256-colour terminal, or else ASCII characters. */
void terminal_draw(GString *text, const struct figure *figure, bool in_colour);
