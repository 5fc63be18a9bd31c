/* The command `schemes`. */
#include "front/command/handler.h"

static stabmap_status read_schemes(struct options *options, void *own)
{
    *(const GArray **)own = options->own_schemes;
    return options_finish(options, 0);
}

static stabmap_status run_schemes(Pool *pool, const void *own, struct product *product)
{
    (void)pool;
    return report_schemes(&product->report, *(const GArray *const *)own);
}

const struct handler schemes_handler = {.size = sizeof(GArray *), .read = read_schemes, .run = run_schemes};
