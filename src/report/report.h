/* Results as text, as JSON, and as the data files that were asked for. */
#pragma once

#include "report/field.h"
#include "report/table.h"
#include "study/design/verify.h"
#include "study/map/map.h"
#include "study/max_dt.h"
#include "study/order.h"
#include "study/pde.h"
#include "study/point.h"
#include "study/transport.h"
#include "write/gallery.h"
#include "write/json.h"

struct report {
    GString *text;
    json_t *json; /* starts as an array; NULL if it has been printed already */
};

/* Adds what was read from each data file: above the text, and as "read" in each object of the JSON. */
void report_readings(struct report *report, json_t *readings);

/* Each *_field starts the files that a scan streams into. */
const struct field *map_field(Pool *pool, const struct map_request *request, const struct files *files);
void report_map(struct report *report, const struct map_request *request, const struct layers *layers);
void report_check(struct report *report, const struct map_request *request, const struct layers *layers);

/* The record of entry i of the results. The caller owns it. */
json_t *point_json(const struct point_request *request, const struct point_results *results, int i);
void report_point(struct report *report, const struct point_request *request,
                  const struct point_results *results, struct coefficients coefficients);

/* A row for each point: into the CSV files, and as JSON or a table straight to standard output. */
struct listing {
    struct point_request request;
    const struct files *files;
    json_t *readings; /* for the first record of the JSON */
    bool json, table, shows_progress;
    bool given[PARAMETERS];
    bool named, continued; /* rows name their scheme; other rows came before */
};
struct point_sink listing_sink(const struct listing *listing);
void listing_finish(const struct listing *listing, struct report *report);

void report_max_dt(struct report *report, const struct max_dt_request *request,
                   const struct max_dt_result *result, const struct files *files);
void report_design(struct report *report, const struct design_request *request, const struct design *design,
                   const struct verification *verification);
void report_no_design(struct report *report, const struct design_request *request,
                      const struct design *design);
/* After report_design: its matrices, as a [scheme] section under a comment, and as source code. */
void report_scheme(struct report *report, const stabmap_scheme *scheme, const char *comment,
                   const struct files *files);

void report_order(struct report *report, const struct order_request *request, const struct order_series *all,
                  const struct files *files);

const struct field *pde_field(Pool *pool, const struct pde_request *request, const struct files *files);
void report_pde_map(struct report *report, const struct pde_request *request, const struct layers *layers);
void report_pde(struct report *report, const struct pde_request *request, const struct pde_run *runs,
                const struct files *files);

const struct field *transport_field(Pool *pool, const struct transport_request *request,
                                    const struct files *files);
void report_transport_map(struct report *report, const struct transport_request *request,
                          const struct layers *layers);
void report_transport_lines(struct report *report, const struct transport_request *request,
                            const struct transport_line *lines, const struct files *files);

/* The presets, and then an array of the user's own. */
stabmap_status report_schemes(struct report *report, const GArray *own);

/* One figure of a set, with its own report. */
void report_gallery_entry(struct report *report, const struct gallery_entry *gallery_entry,
                          const char *command, const struct report *own);
