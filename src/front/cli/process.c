#include "front/cli/process.h"

#include <fcntl.h>
#include <glib.h>
#include <malloc.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/addresses.h"
#include "io/write/json.h"
#include "io/write/output.h"

/* Only OpenBLAS has these. It calls the second itself, to end its threads before a fork. */
extern void openblas_set_num_threads(int count) __attribute__((weak));
extern int blas_thread_shutdown_(void) __attribute__((weak));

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

/* A file opened later would take a closed stream's number, and receive what is printed there. Writing to the
 * stand-ins fails, as it would have. */
static void fill_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            _exit(STABMAP_SYSTEM_ERROR);
}

#ifdef __GLIBC__
/* As it is loaded, OpenBLAS starts its threads, and maps this much for each; newer releases do so for the
 * main one too. Under `ulimit -v` it then hangs or raises a signal. Only its environment variable comes in
 * time to stop the threads, so this runs before any library's constructor, and starts the program afresh. */
#define OPENBLAS_BUFFER ((size_t)130 << 20)

static void make_room_for_openblas(int count, char **arguments, char **environment)
{
    (void)count;
    environ = environment; /* which libc has not yet done */
    if (!openblas_set_num_threads || !addresses_are_limited())
        return;
    if (g_strcmp0(getenv("OPENBLAS_NUM_THREADS"), "1") != 0 && setenv("OPENBLAS_NUM_THREADS", "1", 1) == 0)
        execv("/proc/self/exe", arguments);
    if (!addresses_have_room(OPENBLAS_BUFFER))
        give_up("stabmap: out of memory, since OpenBLAS needs 128 MiB of addresses; raise ulimit -v\n");
}

static void (*const before_constructors)(int, char **, char **)
    __attribute__((section(".preinit_array"), used)) = make_room_for_openblas;
#endif

static void fit_limited_addresses(void)
{
#ifdef M_ARENA_MAX
    if (addresses_are_limited())
        mallopt(M_ARENA_MAX, 1); /* glibc reserves 64 MiB of addresses for each thread's heap */
#endif
}

/* OpenBLAS would share even tiny problems among threads of its own, beside ours. Even with no work, those
 * spin for their first tenth of a second, and compete with ours for the cores. */
static void keep_lapack_serial(void)
{
    const int threads = omp_get_max_threads(); /* which its OpenMP build changes too */
    if (openblas_set_num_threads)
        openblas_set_num_threads(1);
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
    omp_set_num_threads(threads);
}

void process_start(void)
{
    fit_limited_addresses();
    fill_closed_streams();
    g_log_set_writer_func(on_log, NULL, NULL);
    g_log_set_default_handler(on_message, NULL);
    atexit(on_early_exit);
    outputs_guard_signals();
    json_use_glib();
    keep_lapack_serial();
}

void process_finish(void)
{
    finished = true;
}
