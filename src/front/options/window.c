#include "front/options/window.h"
#include "present/plot/style.h"

stabmap_status read_axis(struct options *options, enum option option, double lo, double hi, struct axis *axis)
{
    int scale = (int)axis->scale;
    if (options->style->transpose) /* the option names the axis as it will be drawn */
        option = option == OPT_X_SCALE ? OPT_Y_SCALE : OPT_X_SCALE;
    TRY(option_word(options, option, &scale));
    if (axis_make(lo, hi, scale, axis))
        return option_blame(options, option);
    return scale == SCALE_SYMLOG
               ? option_number(options, OPT_LINTHRESH, MIN_DT, MAX_MAGNITUDE, &axis->threshold)
               : STABMAP_OK;
}

stabmap_status read_grid(struct options *options, int usual, struct window *window)
{
    const char *text = option_text(options, OPT_GRID);
    const bool drawn = wants_image(options);
    double size[2] = {usual, usual};
    if (text && parse_size(text, NULL, size, NULL))
        return option_blame(options, OPT_GRID);
    if (isnan(size[1]))
        size[1] = size[0];
    for (int i = 0; i < 2; i++)
        if (size[i] < 1 || size[i] > (drawn ? MAX_DRAWN_GRID : MAX_GRID) || size[i] != floor(size[i]))
            return REFUSE(options, OPT_GRID,
                          "'%.40s' is not allowed; give whole numbers from 1 to %d, or to %d in an image",
                          text, MAX_GRID, MAX_DRAWN_GRID);
    window->nx = (int)size[0];
    window->ny = (int)size[1];
    return STABMAP_OK;
}

stabmap_status read_contours(struct options *options, struct levels *levels)
{
    struct numbers numbers = {0};
    TRY(option_numbers(options, OPT_CONTOURS, ALLOW_LIST, MIN_DT, MAX_MAGNITUDE, &numbers));
    if (numbers.count > MAX_CONTOURS)
        return REFUSE(options, OPT_CONTOURS, "so many lines could not be told apart; give at most %d levels",
                      MAX_CONTOURS);
    levels->count = numbers.count;
    memcpy(levels->at, numbers.at, sizeof levels->at);
    return STABMAP_OK;
}
