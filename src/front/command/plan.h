/* A command that has been read and checked in full, and that needs its options no more. */
#pragma once

#include "front/command/handler.h"
#include "present/plot/image.h"

struct plan {
    const struct handler *handler;
    void *request;
    struct call *call;
    int threads; /* 0 to leave them as they are */
    GPtrArray *paths;
    const char *boundary;
    const char *command; /* see options_command */
    const struct style *style;
    json_t *readings; /* see struct options */
    bool sized;
    struct page page;
};

/* Writes nothing. The plan lives in the options' pool. */
stabmap_status plan_read(struct options *options, struct plan *plan);

/* The three stages of running it. The second may be on another thread. The last draws the images, and leaves
 * the files for outputs_commit. */
stabmap_status plan_open(Pool *pool, const struct plan *plan, struct product *product);
stabmap_status plan_work(Pool *pool, const struct plan *plan, struct product *product);
stabmap_status plan_finish(const struct plan *plan, struct product *product);

/* The page at another resolution, as the gallery's thumbnails need. */
stabmap_status plan_write_thumbnail(const struct plan *plan, const struct product *product, const char *path,
                                    int pixels);
