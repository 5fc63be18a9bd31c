/* What the process must settle with the system and its libraries before any work, so that every failure ends
 * in one line and an exit status. */
#pragma once

void process_start(void);

/* From here on, exit is no failure. */
void process_finish(void);
