#include "base/pool.h"

struct kept {
    void *item;
    GDestroyNotify release;
    struct kept *older;
};

struct pool {
    struct kept *newest;
};

Pool *pool_new(void)
{
    return g_new0(Pool, 1);
}

void pool_free(Pool *pool)
{
    while (pool->newest) {
        g_autofree struct kept *kept = pool->newest;
        pool->newest = kept->older;
        kept->release(kept->item);
    }
    g_free(pool);
}

void *pool_keep(Pool *pool, void *item, GDestroyNotify release)
{
    pool->newest = g_memdup2(&(struct kept){.item = item, .release = release, .older = pool->newest},
                             sizeof(struct kept));
    return item;
}

GArray *pool_array(Pool *pool, unsigned element_size)
{
    return pool_keep(pool, g_array_new(FALSE, FALSE, element_size), (GDestroyNotify)g_array_unref);
}

GPtrArray *pool_list(Pool *pool)
{
    return pool_keep(pool, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
}

static void release_string(void *string)
{
    g_string_free(string, TRUE);
}

GString *pool_string(Pool *pool, const char *start)
{
    return pool_keep(pool, g_string_new(start), release_string);
}

char *pool_text(Pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pool_keep(pool, text, g_free);
}
