/* The one table of commands. */
#include "command/handler.h"

const struct command_spec command_specs[COMMANDS + 1] = {
    [COMMAND_FIGURES] = {"figures", "[FILE|DIR]... [-o DIR]",
     "figure sets from region files (default: the shipped ones, into out/)", "-o out", &figures_handler},
    [COMMAND_MAP] = {"map", "SCHEME [options] -o FILE...",
     "map where a scheme's sweeps converge, or where its step is stable",
     "lobatto3 --d -25:25 --r -25:25 -o map.png", &map_handler},
    [COMMAND_COMPARE] = {"compare", "SCHEME... [--dt LIST] -o FILE...", "several schemes and time steps in one figure",
     "classical constant --dt 0.25,0.05 --d -100:100 --r -100:100 -o compare.pdf", &map_handler},
    [COMMAND_CHECK] = {"check", "SCHEME... [options]", "analytic against observed, over a grid; exits 1 if they disagree",
     "radau2 cubic --grid 128", &check_handler},
    [COMMAND_POINT] = {"point", "SCHEME... --dt LIST --d X --r X",
     "everything known about one point, or each row of --points FILE", "constant --dt 0.125 --d -400 --r 15", &point_handler},
    [COMMAND_MAX_DT] = {"max-dt", "SCHEME... --d X|LO:HI --r X|LO:HI",
     "the largest time step that works, also for --points FILE", "classical constant --d -1600:0 --r -5:2.5", &max_dt_handler},
    [COMMAND_DESIGN] = {"design", "--nodes NAME --d LO:HI --r LO:HI -o FILE.ini [FIGURE]",
     "find matrices T that suit your rates; exits 1 if none meets the conditions",
     "--nodes radau3 --d -640:0 --r -2:1 -o mine.ini mine.pdf", &design_handler},
    [COMMAND_ORDER] = {"order", "SCHEME... [options]", "the observed order of accuracy", "lobatto3 -o order.png", &order_handler},
    [COMMAND_PDE] = {"pde", "SCHEME... --intervals N --dt X", "run the reaction-diffusion front problem",
     "constant linear --intervals 200 --dt 0.1 --a -0.1", &pde_handler},
    [COMMAND_TRANSPORT] = {"transport", "--theta X --courant LO:HI --lambda-dt LO:HI",
     "map the transport theta-method's growth factor",
     "--theta 0.5 --courant 0:3 --lambda-dt -1:3 -o transport.png", &transport_handler},
    [COMMAND_SCHEMES] = {"schemes", "[--schemes FILE]", "list the presets", "--json", &schemes_handler},
};
