/* Standard error: progress, which shows only on a terminal and only for long work, and warnings. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/status.h"

/* Names the work in hand; NULL goes back to "working". */
void progress_label(const char *label);

void progress_start(int64_t total);

/* Safe to call from several threads. */
void progress_add(int64_t amount);

/* Progress would then get mixed up with what is being printed. */
bool stdout_is_terminal(void);

/* Wipes the line. */
void progress_clear(void);

/* Held back until warnings_show, so that bad input still gets just one line. Repeats are dropped. */
void warn(const char *format, ...) PRINTF_LIKE(1, 2);
void warnings_show(void);
