/* The commands, in the order of the help. */
#pragma once

#include "base/status.h"

enum command {
    COMMAND_FIGURES,
    COMMAND_MAP,
    COMMAND_COMPARE,
    COMMAND_CHECK,
    COMMAND_POINT,
    COMMAND_MAX_DT,
    COMMAND_ORDER,
    COMMAND_PDE,
    COMMAND_TRANSPORT,
    COMMAND_SCHEMES,
    COMMANDS
};

struct job;

struct command_spec {
    /* Reads its options, calls job_ready, and unless the job is a dry run, does the work. */
    stabmap_status (*run)(struct job *job);
    const char *usage, *summary, *example;
};

extern const char *const command_names[];
extern const struct command_spec command_specs[COMMANDS];

stabmap_status run_figures(struct job *job);
stabmap_status run_map(struct job *job);
stabmap_status run_check(struct job *job);
stabmap_status run_point(struct job *job);
stabmap_status run_max_dt(struct job *job);
stabmap_status run_order(struct job *job);
stabmap_status run_pde(struct job *job);
stabmap_status run_transport(struct job *job);
stabmap_status run_schemes(struct job *job);
