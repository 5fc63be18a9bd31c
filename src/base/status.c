#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[2048];

void set_message(const char *format, ...)
{
    char fresh[sizeof message] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh, sizeof fresh, format, arguments);
    va_end(arguments);
    for (char *c = fresh; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' '; /* quoted input must not break the line or drive the terminal */
    memcpy(message, fresh, sizeof message);
}

const char *stabmap_message(void)
{
    return message;
}
