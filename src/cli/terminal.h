/* Standard error: progress, which shows only on a terminal and only for long work, and warnings. */
#pragma once

#include <stdbool.h>

#include "base/progress.h"

/* Makes the terminal the listener of base/progress.h. */
void terminal_listen(void);

/* Names the work in hand; NULL goes back to "working". */
void progress_label(const char *label);

/* Progress would then get mixed up with what is being printed. */
bool stdout_is_terminal(void);

/* Wipes the line. */
void progress_clear(void);

/* Warnings are held back until this call, so that bad input still gets just one line. Repeats are dropped. */
void warnings_show(void);
