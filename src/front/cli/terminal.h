/* Standard error: progress, which shows only on a terminal and only for long work, and warnings. */
#pragma once

#include "base/progress.h"

/* Makes the terminal the listener of base/progress.h. */
void terminal_listen(void);

/* Wipes the line. */
void progress_clear(void);
