#include "present/plot/terminal.h"

#include <string.h>

#include "present/plot/markup.h"

enum {
    COLUMNS = 61, /* odd, so that the middle of an axis is that of a character */
    ROWS = 21,
    MARGIN = 11, /* for the labels of the vertical axis */
    BANDS = 6    /* into which the colour bar is cut, without colour */
};

static const char band_characters[BANDS + 1] = "@%#:- ";

/* Our own symbols are spelt out. Users' words stay as they are. */
static void append_plain(GString *text, const char *markup, const char *after)
{
    static const char *const spellings[][2] = {
        {"\u00a0", " "}, {"\u2009", " "}, {"\u202f", " "}, {"−", "-"},  {"×", "x"}, {"ρ", "rho"},
        {"Δ", "d"},      {"θ", "theta"},  {"μ", "mu"},     {"ν", "nu"}, {"≤", "<="}};
    g_autofree char *stripped = markup_strip(markup);
    g_autoptr(GString) plain = g_string_new(stripped);
    for (int k = 0; k < COUNT(spellings); k++)
        g_string_replace(plain, spellings[k][0], spellings[k][1], 0);
    g_string_append_printf(text, "%s%s", plain->str, after);
}

/* The nearest of the 6 x 6 x 6 colours that follow a terminal's first 16. */
static int colour_code(rgb colour)
{
    int code = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
        const int value = (int)(colour >> shift & 255);
        code = 6 * code + (value < 48 ? 0 : MAX(1, (value - 35) / 40));
    }
    return 16 + code;
}

static void append_cell(GString *text, const struct figure *figure, int cell, bool marked, bool in_colour)
{
    if (in_colour && marked)
        g_string_append(text, "\033[30;107mo");
    else if (in_colour)
        g_string_append_printf(text, "\033[48;5;%dm ", colour_code(figure->palette[cell]));
    else
        g_string_append_c(text, marked        ? 'o'
                                : cell < RAMP ? band_characters[cell * BANDS / RAMP]
                                              : figure->characters[cell]);
}

static struct phrase tick_label(const struct plot_axis *axis, double position)
{
    struct phrase label;
    const double value = axis_value(&axis->range, position);
    const bool is_zero =
        axis->range.scale != SCALE_LOG && fabs(value) < 1e-12 * (axis->range.hi - axis->range.lo);
    g_snprintf(label.text, sizeof label.text, "%.4g",
               is_zero ? 0 : value * (axis->unit > 0 ? axis->unit : 1));
    return label;
}

static void find_marks(const struct panel *panel, bool marked[ROWS][COLUMNS])
{
    for (unsigned t = 0; t < panel->traces->len; t++) {
        const struct trace *trace = &g_array_index(panel->traces, struct trace, t);
        const bool listed = trace->pen.marker != MARKER_NONE && trace->pen.marker < MARKER_RING;
        for (unsigned i = 0; (listed || trace->pen.marker == MARKER_DOT) && i < trace->curves->len; i++) {
            const double x = axis_position(&panel->x.range, curves_at(trace->curves, i).x),
                         y = axis_position(&panel->y.range, curves_at(trace->curves, i).y);
            if (x >= 0 && x <= 1 && y >= 0 && y <= 1)
                marked[MIN((int)(y * ROWS), ROWS - 1)][MIN((int)(x * COLUMNS), COLUMNS - 1)] = true;
        }
    }
}

/* Each character shows the cell under its middle. */
static void draw_panel(GString *text, const struct figure *figure, const struct panel *panel, bool in_colour)
{
    bool marked[ROWS][COLUMNS] = {{false}};
    find_marks(panel, marked);
    g_string_append_c(text, '\n');
    if (panel->title)
        append_plain(text, panel->title, "\n");
    append_plain(text, panel->y.title, "\n");
    for (int row = ROWS - 1; row >= 0; row--) {
        const bool labelled = row % (ROWS / 2) == 0;
        g_string_append_printf(text, "%*s %c", MARGIN - 1,
                               labelled ? tick_label(&panel->y, row / (ROWS - 1.0)).text : "",
                               labelled ? '+' : '|');
        const uint8_t *cells = panel->cells + (size_t)((row + 0.5) / ROWS * panel->ny) * panel->nx;
        for (int column = 0; column < COLUMNS; column++)
            append_cell(text, figure, cells[(int)((column + 0.5) / COLUMNS * panel->nx)], marked[row][column],
                        in_colour);
        g_string_append(text, in_colour ? "\033[0m\n" : "\n");
    }
    g_string_append_printf(text, "%*s", MARGIN + 1, "");
    for (int column = 0; column < COLUMNS; column++)
        g_string_append_c(text, column % (COLUMNS / 2) ? '-' : '+');
    const struct phrase middle = tick_label(&panel->x, 0.5);
    const int before = COLUMNS / 2 - (int)strlen(middle.text) / 2;
    g_string_append_printf(text, "\n%*s%-*s%s%*s\n%*s", MARGIN + 1, "", before, tick_label(&panel->x, 0).text,
                           middle.text, COLUMNS - before - (int)strlen(middle.text),
                           tick_label(&panel->x, 1).text, MARGIN + COLUMNS / 2 - 6, "");
    append_plain(text, panel->x.title, "\n");
}

static void append_sample(GString *text, const struct figure *figure, int cell, bool in_colour)
{
    g_string_append(text, "  [");
    for (int k = 0; k < 2; k++)
        append_cell(text, figure, cell, false, in_colour);
    g_string_append(text, in_colour ? "\033[0m] " : "] ");
}

static void draw_legend(GString *text, const struct figure *figure, bool in_colour)
{
    if (figure->bar.title)
        append_plain(text, figure->bar.title, ":\n");
    for (int band = 0; figure->bar.title && band < BANDS; band++) {
        append_sample(text, figure, (2 * band + 1) * RAMP / (2 * BANDS), in_colour);
        g_string_append_printf(text, band < BANDS - 1 ? "up to %.3g%s" : "above %.3g%s",
                               axis_value(&figure->bar.range, MIN(band + 1.0, BANDS - 1.0) / BANDS),
                               band % 3 == 2 ? "\n" : "");
    }
    for (unsigned i = 0; i < figure->keys->len; i++) {
        const struct key *key = &g_array_index(figure->keys, struct key, i);
        for (int cell = RAMP; key->pen.width == 0 && cell < COUNT(figure->palette); cell++)
            if (figure->characters[cell] && figure->palette[cell] == key->pen.colour) {
                append_sample(text, figure, cell, in_colour);
                append_plain(text, key->text, "\n");
            }
    }
}

void terminal_draw(GString *text, const struct figure *figure, bool in_colour)
{
    if (*figure->title)
        append_plain(text, figure->title, "\n");
    if (*figure->subtitle)
        append_plain(text, figure->subtitle, "\n");
    for (unsigned i = 0; i < figure->panels->len; i++)
        draw_panel(text, figure, g_ptr_array_index(figure->panels, i), in_colour);
    g_string_append_c(text, '\n');
    draw_legend(text, figure, in_colour);
    g_string_append_c(text, '\n');
}
