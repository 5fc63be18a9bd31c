/* The commands, in the order of the help. front/command/table.c has a row for each. */
#pragma once

#include "base/status.h"

enum command {
    COMMAND_FIGURES,
    COMMAND_MAP,
    COMMAND_COMPARE,
    COMMAND_CURVE,
    COMMAND_CHECK,
    COMMAND_POINT,
    COMMAND_MAX_DT,
    COMMAND_DESIGN,
    COMMAND_ORDER,
    COMMAND_DESCRIBE,
    COMMAND_PDE,
    COMMAND_TRANSPORT,
    COMMAND_SCHEMES,
    COMMANDS
};

struct command_spec {
    const char *name, *usage, *summary, *example;
    const struct handler *handler;
};
