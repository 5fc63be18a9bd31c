/* The index page of a set of figures. It needs no network and no script. */
#pragma once

#include <glib.h>

#include "present/plot/figure.h"

struct gallery_entry {
    const char *name;     /* of its files, without the extension */
    unsigned formats;     /* a bit for each enum format */
    const char *boundary; /* the name of that file, or NULL */
    const char *caption;  /* markup, or NULL */
    const char *command;
    const struct figure *figure; /* NULL if it has only data files */
};

/* Thumbnails lie in this subfolder, under the figure's name. */
#define THUMBNAILS "thumbnails"

GString *gallery_start(void);
void gallery_heading(GString *page, const char *text);
void gallery_add(GString *page, const struct gallery_entry *gallery_entry);
void gallery_finish(GString *page);
