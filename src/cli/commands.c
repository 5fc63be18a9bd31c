#include "cli/commands.h"

#include <stddef.h>

const char *const command_names[] = {"figures", "map", "compare",   "check",   "point", "max-dt",
                                     "order",   "pde", "transport", "schemes", NULL};

const struct command_spec command_specs[COMMANDS] = {
    {run_figures, "[FILE|DIR]... [-o DIR]",
     "figure sets from region files (default: the shipped ones, into out/)", "-o out"},
    {run_map, "SCHEME [options] -o FILE...",
     "map where a scheme's sweeps converge, or where its step is stable",
     "lobatto3 --d -25:25 --r -25:25 -o map.png"},
    {run_map, "SCHEME... [--dt LIST] -o FILE...", "several schemes and time steps in one figure",
     "classical constant --dt 0.25,0.05 --d -100:100 --r -100:100 -o compare.pdf"},
    {run_check, "SCHEME... [options]", "analytic against observed, over a grid; exits 1 if they disagree",
     "radau2 cubic --grid 128"},
    {run_point, "SCHEME... --dt LIST --d X --r X",
     "everything known about one point, or each row of --points FILE", "constant --dt 0.125 --d -400 --r 15"},
    {run_max_dt, "SCHEME... --d X|LO:HI --r X|LO:HI",
     "the largest time step that works, also for --points FILE", "classical constant --d -1600:0 --r -5:2.5"},
    {run_order, "SCHEME... [options]", "the observed order of accuracy", "lobatto3 -o order.png"},
    {run_pde, "SCHEME... --intervals N --dt X", "run the reaction-diffusion front problem",
     "constant linear --intervals 200 --dt 0.1 --a -0.1"},
    {run_transport, "--theta X --courant LO:HI --lambda-dt LO:HI",
     "map the transport theta-method's growth factor",
     "--theta 0.5 --courant 0:3 --lambda-dt -1:3 -o transport.png"},
    {run_schemes, "[--schemes FILE]", "list the presets", "--json"},
};
