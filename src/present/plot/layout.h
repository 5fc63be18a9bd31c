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
#define LEGEND_PADDING 0.35 /* around one that is inside a panel */

struct placed_panel {
    struct box frame;
    struct ticks x, y;
    bool x_labelled, y_labelled;
    const char *title; /* with its letter */
};

struct layout {
    struct type type;
    double width, height, margin;
    double title_y, subtitle_y, notes_y;
    struct box legend;
    double legend_room;   /* the width that it may take */
    const char *notes;    /* those that the page has room for */
    double y_label_width; /* of the widest tick label */
    int count;
    struct placed_panel *panels;
    struct box bar;
    struct ticks bar_ticks;
    const char *misfit; /* the text that has no room at the author's font size, or NULL */
};

/* A height of 0 is chosen to suit the panels. */
void layout_init(Pool *pool, struct layout *layout, const struct figure *figure, double width, double height);
