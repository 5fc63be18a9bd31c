#include "front/cli/terminal.h"

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* In microseconds. */
enum {
    FIRST_DELAY = 400000,
    INTERVAL = 100000
};

static struct {
    bool wanted, showing;
    int64_t done, total, first_time, next_time;
    char label[64];
} progress;

static GString *warnings;
static size_t warnings_shown;
static GMutex warnings_lock;

static void set_label(const char *label)
{
    g_strlcpy(progress.label, label ? label : "", sizeof progress.label);
}

static void start(int64_t total)
{
    progress.wanted = isatty(STDERR_FILENO);
    progress.done = 0;
    progress.total = MAX(total, 1);
    if (!progress.first_time) {
        progress.first_time = g_get_monotonic_time();
        progress.next_time = progress.first_time + FIRST_DELAY;
    }
    progress_add(0);
}

static void add(int64_t amount)
{
    if (!progress.wanted)
        return;
#pragma omp critical(progress)
    {
        progress.done += amount;
        const int64_t now = g_get_monotonic_time();
        if (now >= progress.next_time) {
            fprintf(stderr, "\r%s %3d%%, %d s\033[K", *progress.label ? progress.label : "working",
                    (int)MIN(100, 100.0 * (double)progress.done / (double)progress.total),
                    (int)((now - progress.first_time) / G_USEC_PER_SEC));
            progress.showing = true;
            progress.next_time = now + INTERVAL;
        }
    }
}

void progress_clear(void)
{
    if (progress.showing)
        fputs("\r\033[K", stderr);
    progress.showing = false;
}

static void hold_warning(const char *text)
{
    g_autofree char *line = g_strdup_printf("stabmap: warning: %s\n", text);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&warnings_lock);
    if (!warnings)
        warnings = g_string_new(NULL);
    if (!strstr(warnings->str, line))
        g_string_append(warnings, line);
}

static void show_warnings(void)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&warnings_lock);
    if (!warnings || warnings->len == warnings_shown)
        return;
    progress_clear();
    fputs(warnings->str + warnings_shown, stderr);
    warnings_shown = warnings->len;
}

void terminal_listen(void)
{
    static const struct listener terminal = {
        .start = start, .add = add, .warn = hold_warning, .label = set_label, .show_warnings = show_warnings};
    progress_listen(&terminal);
}
