/* The one way in which things are released: whatever outlives the function that made it belongs to a pool,
 * and goes when the pool does, newest first. A pool is for one thread at a time. */
#pragma once

#include <glib.h>

#include "base/status.h"

typedef struct pool Pool;

Pool *pool_new(void);
void pool_free(Pool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pool, pool_free)

/* Returns the item. */
void *pool_keep(Pool *pool, void *item, GDestroyNotify release);

/* Filled with zeros. */
#define POOL_NEW(pool, type, count) ((type *)pool_keep(pool, g_new0(type, count), g_free))

GArray *pool_array(Pool *pool, unsigned element_size);
GPtrArray *pool_list(Pool *pool);
GString *pool_string(Pool *pool, const char *start);
char *pool_text(Pool *pool, const char *format, ...) PRINTF_LIKE(2, 3);
