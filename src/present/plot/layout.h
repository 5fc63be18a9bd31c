/* Where each part of a figure goes on its page, so that nothing collides or is cut off. All in points. */
#pragma once

#include "present/plot/ticks.h"

/* Text sizes, relative to that of the axis titles. */
#define TITLE_SIZE 1.2
#define SMALL_SIZE 0.9
#define NOTE_SIZE 0.82

/* In text sizes. */
#define TICK_LENGTH 0.35
#define TICK_ROOM 0.6 /* from a frame to its labels */
#define BAR_WIDTH 1.1

struct placed_panel {
    struct box frame;
    struct ticks x, y;
    bool x_labelled, y_labelled;
    const char *title; /* with its letter */
};

struct layout {
    struct type type;
    double width, height, margin;
    double title_y, subtitle_y, legend_y, notes_y;
    const char *notes;    /* those that the page has room for */
    double y_label_width; /* of the widest tick label */
    int count;
    struct placed_panel *panels;
    struct box bar;
    struct ticks bar_ticks;
};

/* A height of 0 is chosen to suit the panels. */
void layout_init(Pool *pool, struct layout *layout, const struct figure *figure, double width, double height);
