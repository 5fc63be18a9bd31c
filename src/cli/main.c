/* Runs one job, and turns every way of failing into one line and an exit status. */
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <omp.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/words.h"
#include "cli/help.h"
#include "cli/job.h"
#include "cli/terminal.h"
#include "scan/isa.h"

enum {
    EXIT_DISAGREES = 1
};

static bool finished;

static void give_up(const char *line)
{
    outputs_unlink();
    fputs(line, stderr);
    _exit(STABMAP_SYSTEM_ERROR);
}

/* GLib reports a failed allocation as a fatal error. Its lesser messages, such as Pango's on fonts, are
 * noise. */
static GLogWriterOutput on_log(GLogLevelFlags level, const GLogField *fields, gsize count, void *data)
{
    (void)fields, (void)count, (void)data;
    if (level & G_LOG_LEVEL_ERROR)
        give_up("stabmap: out of memory; ask for less, or free some\n");
    return G_LOG_WRITER_HANDLED;
}

static void on_message(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    (void)domain, (void)message;
    on_log(level, NULL, 0, data);
}

/* The OpenMP runtime calls exit(1) if it cannot start a thread, and 1 has another meaning here. */
static void on_early_exit(void)
{
    if (!finished)
        give_up("stabmap: the system has no room for more threads; lower --threads\n");
}

/* Where LAPACK is OpenBLAS, it would share even tiny solves among threads of its own, beside ours. */
static void keep_lapack_serial(void)
{
    void (*set_threads)(int) = NULL;
    *(void **)&set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    const int threads = omp_get_max_threads(); /* which its OpenMP build changes too */
    if (set_threads)
        set_threads(1);
    omp_set_num_threads(threads);
}

/* glibc reserves 64 MiB of addresses for each thread's heap, which under a limit would starve the rest. */
static void share_one_heap_if_limited(void)
{
#ifdef M_ARENA_MAX
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
#endif
}

static stabmap_status flush_stdout(void)
{
    return fflush(stdout) == 0 && !ferror(stdout)
               ? STABMAP_OK
               : SYSTEM_ERROR("standard output: cannot write: %s; free some space", strerror(errno));
}

static stabmap_status run_command(enum command command, char *const *arguments, bool *disagrees)
{
    g_autoptr(Job) job = job_new();
    TRY(options_from_arguments(&job->options, command, arguments));
    TRY(job_run(job));
    progress_clear();
    warnings_show();
    TRY(flush_stdout());
    TRY(outputs_commit());
    if (job->wants_json && job->json) {
        json_dumpf(job->json, stdout, JSON_INDENT(2));
        putchar('\n');
    } else if (!job->wants_json) {
        fputs(job->report->str, stdout);
    }
    *disagrees = job->disagrees;
    return STABMAP_OK;
}

static bool asks_for_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static stabmap_status dispatch(int count, char *const *arguments, bool *disagrees)
{
    const struct kernels *kernels = NULL;
    int command = 0;
    if (count < 2)
        return BAD_INPUT("no command is given; 'stabmap help' lists them");
    if (asks_for_help(arguments[1]) || strcmp(arguments[1], "help") == 0)
        return help_print(arguments[2]);
    TRY(kernels_choose(&kernels));
    if (strcmp(arguments[1], "--version") == 0) {
        printf("stabmap %s (%s kernels)\n", stabmap_version(), kernels->name);
        return STABMAP_OK;
    }
    if (arguments[1][0] == '-')
        return BAD_INPUT(
            "'%.60s' stands where the command should; put a command first, as 'stabmap help' shows",
            arguments[1]);
    TRY(choose_word("command", arguments[1], command_names, &command));
    for (int i = 2; i < count; i++)
        if (asks_for_help(arguments[i]))
            return help_print(arguments[1]);
    return run_command(command, arguments + 2, disagrees);
}

/* The locale is never set, so numbers are read and written alike everywhere. */
int main(int count, char **arguments)
{
    share_one_heap_if_limited();
    g_log_set_writer_func(on_log, NULL, NULL);
    g_log_set_default_handler(on_message, NULL);
    atexit(on_early_exit);
    outputs_guard_signals();
    json_use_glib();
    keep_lapack_serial();
    bool disagrees = false;
    stabmap_status status = dispatch(count, arguments, &disagrees);
    if (!status)
        status = flush_stdout();
    if (status) {
        outputs_discard();
        progress_clear();
        g_autofree char *line = g_utf8_make_valid(stabmap_message(), -1);
        fprintf(stderr, "stabmap: %s\n", line);
    }
    finished = true;
    return status ? (int)status : disagrees ? EXIT_DISAGREES : EXIT_SUCCESS;
}
