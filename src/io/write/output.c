#include "io/write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/words.h"

const char *const format_names[] = {"png", "pdf", "svg", "npy", "csv", "ini", "html", "tex", NULL};

static _Atomic(struct output *) pending;
static _Atomic(GSList *) new_folders;    /* innermost first */
static atomic_int postponing, postponed; /* a signal waits while the list and the disk are out of step */

int format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? find_word(dot + 1, format_names) : -1;
}

void outputs_unlink(void)
{
    for (const struct output *output = pending; output; output = output->next)
        if (output->temporary)
            unlink(output->temporary);
    for (const GSList *folder = new_folders; folder; folder = folder->next)
        rmdir(folder->data); /* only if it is still empty */
}

static void on_signal(int number)
{
    if (postponing) {
        postponed = number;
        return;
    }
    outputs_unlink();
    signal(number, SIG_DFL);
    raise(number);
}

static void stop_postponing(void)
{
    postponing = 0;
    if (postponed)
        on_signal(postponed);
}

void outputs_guard_signals(void)
{
    const int fatal[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE, SIGXCPU,   SIGABRT,
                         SIGSEGV, SIGBUS,  SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF};
    for (int i = 0; i < COUNT(fatal); i++) {
        struct sigaction before;
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL) /* not so under nohup */
            signal(fatal[i], on_signal);
    }
    signal(SIGXFSZ, SIG_IGN); /* the write fails instead, as on a full disk */
}

static stabmap_status refuse(const char *path, int error)
{
    if (error == ENOENT || error == ENOTDIR)
        return BAD_INPUT("%s: its folder does not exist; create it, or choose another", path);
    if (error == EISDIR || error == ENAMETOOLONG)
        return BAD_INPUT("%s: %s; choose another name", path, strerror(error));
    return SYSTEM_ERROR("%s: cannot write: %s; free some space, or choose another folder", path,
                        strerror(error));
}

stabmap_status output_folder(const char *path)
{
    GSList *missing = NULL;
    char *folder = g_canonicalize_filename(path, NULL);
    for (; !g_file_test(folder, G_FILE_TEST_EXISTS); folder = g_path_get_dirname(folder))
        missing = g_slist_append(missing, folder);
    g_free(folder);
    new_folders = g_slist_concat(missing, new_folders);
    if (g_mkdir_with_parents(path, 0777) == 0)
        return STABMAP_OK;
    return errno == ENOTDIR ? BAD_INPUT("%s: a file is in the way of this folder; choose another", path)
                            : refuse(path, errno);
}

static char *resolve(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
    char *whole = realpath(path, NULL), *real_folder = realpath(folder, NULL);
    char *target = whole ? g_strdup(whole) : g_build_filename(real_folder ? real_folder : folder, name, NULL);
    free(whole);
    free(real_folder);
    return target;
}

static int create_beside(struct output *output, const struct stat *existing)
{
    g_autofree char *folder = g_path_get_dirname(output->target);
    char *name = g_build_filename(folder, ".stabmap-XXXXXX", NULL);
    postponing = 1;
    const int descriptor = g_mkstemp_full(name, O_WRONLY | O_CLOEXEC, 0666), error = errno;
    if (descriptor >= 0)
        output->temporary = name;
    else
        g_free(name);
    stop_postponing();
    if (descriptor >= 0 && existing)
        fchmod(descriptor, existing->st_mode & 0777);
    errno = error;
    return descriptor;
}

stabmap_status output_open(const char *path, struct output **opened)
{
    struct output *output = g_new0(struct output, 1);
    output->path = g_strdup(path);
    output->target = resolve(path);
    output->next = pending;
    pending = output;
    for (const struct output *other = output->next; other; other = other->next)
        if (other->temporary && strcmp(other->target, output->target) == 0)
            return BAD_INPUT("%s: two outputs have this name; give each its own", path);
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists ? access(path, W_OK) != 0 : errno == ENAMETOOLONG)
        return refuse(path, errno);
    const int descriptor = exists && !S_ISREG(status.st_mode)
                               ? open(path, O_WRONLY | O_CLOEXEC)
                               : create_beside(output, exists ? &status : NULL);
    output->file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    *opened = output;
    return output->file ? STABMAP_OK : refuse(path, errno);
}

bool output_failed(struct output *output)
{
    int none = 0;
    atomic_compare_exchange_strong(&output->error, &none, errno ? errno : EIO);
    return false;
}

bool output_write(struct output *output, const void *bytes, size_t size)
{
    return !output->error && (fwrite(bytes, 1, size, output->file) == size || output_failed(output));
}

stabmap_status output_close(struct output *output)
{
    if (output->file && fclose(output->file) != 0)
        output_failed(output);
    output->file = NULL;
    return output->error ? refuse(output->path, output->error) : STABMAP_OK;
}

stabmap_status outputs_commit(void)
{
    for (struct output *output = pending; output; output = output->next)
        TRY(output_close(output));
    stabmap_status status = STABMAP_OK;
    postponing = 1;
    for (const struct output *output = pending; output && !status; output = output->next)
        if (output->temporary && rename(output->temporary, output->target) != 0)
            status = refuse(output->path, errno);
    outputs_discard();
    return status;
}

void outputs_discard(void)
{
    postponing = 1;
    outputs_unlink();
    for (struct output *output = atomic_exchange(&pending, NULL), *next = NULL; output; output = next) {
        next = output->next;
        if (output->file)
            fclose(output->file);
        g_free(output->path);
        g_free(output->target);
        g_free(output->temporary);
        g_free(output);
    }
    g_slist_free_full(atomic_exchange(&new_folders, NULL), g_free);
    stop_postponing();
}
