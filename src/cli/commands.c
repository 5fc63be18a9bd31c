#include "cli/commands.h"

#include <stddef.h>

const struct command_spec command_specs[COMMANDS + 1] = {
    {"figures", "[FILE|DIR]... [-o DIR]",
     "figure sets from region files (default: the shipped ones, into out/)", "-o out"},
    {"map", "SCHEME [options] -o FILE...",
     "map where a scheme's sweeps converge, or where its step is stable",
     "lobatto3 --d -25:25 --r -25:25 -o map.png"},
    {"compare", "SCHEME... [--dt LIST] -o FILE...", "several schemes and time steps in one figure",
     "classical constant --dt 0.25,0.05 --d -100:100 --r -100:100 -o compare.pdf"},
    {"check", "SCHEME... [options]", "analytic against observed, over a grid; exits 1 if they disagree",
     "radau2 cubic --grid 128"},
    {"point", "SCHEME... --dt LIST --d X --r X",
     "everything known about one point, or each row of --points FILE", "constant --dt 0.125 --d -400 --r 15"},
    {"max-dt", "SCHEME... --d X|LO:HI --r X|LO:HI",
     "the largest time step that works, also for --points FILE", "classical constant --d -1600:0 --r -5:2.5"},
    {"design", "--nodes NAME --d LO:HI --r LO:HI -o FILE.ini [FIGURE]",
     "find matrices T that suit your rates; exits 1 if none meets the conditions",
     "--nodes radau3 --d -640:0 --r -2:1 -o mine.ini mine.pdf"},
    {"order", "SCHEME... [options]", "the observed order of accuracy", "lobatto3 -o order.png"},
    {"pde", "SCHEME... --intervals N --dt X", "run the reaction-diffusion front problem",
     "constant linear --intervals 200 --dt 0.1 --a -0.1"},
    {"transport", "--theta X --courant LO:HI --lambda-dt LO:HI",
     "map the transport theta-method's growth factor",
     "--theta 0.5 --courant 0:3 --lambda-dt -1:3 -o transport.png"},
    {"schemes", "[--schemes FILE]", "list the presets", "--json"},
};
