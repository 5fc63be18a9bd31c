/* How far long work has got, and what the user should be told on the way. Nothing is shown unless the
 * program has set a listener. */
#pragma once

#include <stdint.h>

#include "base/status.h"

struct listener {
    void (*start)(int64_t total);
    void (*add)(int64_t amount);
    void (*warn)(const char *line);
    void (*label)(const char *label);
    void (*show_warnings)(void);
};

/* Before any work starts. */
void progress_listen(const struct listener *listener);

void progress_start(int64_t total);

/* Safe to call from several threads. */
void progress_add(int64_t amount);

/* Says that work goes on, where its amount is not known beforehand. */
static inline void progress_pulse(void)
{
    progress_add(0);
}

/* Replaces this thread's message. */
void warn(const char *format, ...) PRINTF_LIKE(1, 2);

/* Names the work in hand; NULL goes back to "working". */
void progress_label(const char *label);

/* Warnings are held back until this call, so that bad input still gets just one line. Repeats are dropped. */
void warnings_show(void);
