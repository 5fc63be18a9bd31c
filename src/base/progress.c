#include "base/progress.h"

#include <stdarg.h>
#include <stdio.h>

static const struct listener *listening;

void progress_listen(const struct listener *listener)
{
    listening = listener;
}

void progress_start(int64_t total)
{
    if (listening)
        listening->start(total);
}

void progress_add(int64_t amount)
{
    if (listening)
        listening->add(amount);
}

void warn(const char *format, ...)
{
    char text[2048] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    set_message("%s", text); /* which keeps it to one line */
    if (listening)
        listening->warn(stabmap_message());
}

void progress_label(const char *label)
{
    if (listening)
        listening->label(label);
}

void warnings_show(void)
{
    if (listening)
        listening->show_warnings();
}
