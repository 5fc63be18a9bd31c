/* Results as text, as JSON, and as the data files that were asked for. */
#pragma once

#include "io/write/json.h"
#include "present/report/field.h"
#include "present/report/gallery.h"
#include "present/report/table.h"
#include "study/curve.h"
#include "study/describe/describe.h"
#include "study/design/verify.h"
#include "study/map/map.h"
#include "study/max_dt/max_dt.h"
#include "study/order/order.h"
#include "study/pde.h"
#include "study/point.h"
#include "study/transport.h"

struct report {
    GString *text;
    json_t *json; /* starts as an array; NULL if it has been printed already */
};

/* Adds what was read from each data file: above the text, and as "read" in each object of the JSON. */
void report_readings(struct report *report, json_t *readings);

#define COUPLED_SOLVES                                                                                       \
    "A coupled solve counts as two, one of each kind, though it is usually more expensive.\n"

/* The solves of a step, by their kind; null unless they are known. */
static inline void put_work(json_t *object, struct work work, bool known)
{
    put_count(object, "diffusion_solves", known ? work.diffusion : -1);
    put_count(object, "reaction_solves", known ? work.reaction : -1);
    put_count(object, "coupled_solves", known ? work.coupled : -1);
}

/* Each *_field starts the files that a scan streams into. */
const struct field *map_field(Pool *pool, const struct map_request *request, const struct files *files);
void report_map(struct report *report, const struct map_request *request, const struct layers *layers);
void report_check(struct report *report, const struct map_request *request, const struct layers *layers);

void report_curve(struct report *report, const struct curve_request *request,
                  struct curve_value *const *values, const struct files *files);

/* Entry i's parameters, with the state and the wave that are worst: for the first count of sweeps, or else
 * for rho. */
struct point reported_point(const struct point_request *request, const struct point_results *results, int i);

/* Those that the model has. A grid's own units count, whether or not they were given. */
void put_point(json_t *object, const struct model *model, const struct point *point);

/* "labels": an object with each label of that state. */
void put_labels(json_t *object, const struct model *model, int state);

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
    int asked[MAX_CASES];  /* the sweeps that name the columns; below STABMAP_FIXED_POINT for "order" */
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

void report_describe(struct report *report, const struct describe_request *request,
                     const struct description *all, const struct files *files);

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
