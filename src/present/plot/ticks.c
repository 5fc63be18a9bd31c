#include "present/plot/ticks.h"

#include "base/sort.h"

/* Values that might be used. */
struct proposal {
    double major[MAX_TICKS], minor[MAX_MINOR_TICKS];
    int count, minor_count; /* `count` may pass MAX_TICKS, which rules the proposal out */
    bool powers;
};

static bool holds(const struct axis *axis, double value)
{
    const double position = axis_position(axis, value);
    return position > -1e-9 && position < 1 + 1e-9;
}

static void propose(struct proposal *proposal, const struct axis *axis, double value, bool major)
{
    if (!holds(axis, value))
        return;
    if (major && proposal->count++ < MAX_TICKS)
        proposal->major[proposal->count - 1] = value;
    if (!major && proposal->minor_count < MAX_MINOR_TICKS)
        proposal->minor[proposal->minor_count++] = value;
}

/* Steps of 1, 2 or 5 times a power of ten, growing with `sparseness`. */
static void propose_even(struct proposal *proposal, const struct axis *axis, bool whole, int sparseness)
{
    static const int leads[] = {1, 2, 5};
    const int decade = sparseness / 3, lead = leads[sparseness % 3], parts = lead == 2 ? 4 : 5;
    const double exponent = floor(log10((axis->hi - axis->lo) / 10));
    const double step = lead * pow(10, decade + (whole ? fmax(exponent, 0) : exponent));
    const double first = floor(axis->lo / step), last = ceil(axis->hi / step);
    for (int k = 0; first + k <= last && k < 120; k++)
        for (int part = 0; part < (whole && step < parts ? 1 : parts); part++)
            propose(proposal, axis, (first + k + (double)part / parts) * step, part == 0);
    const double largest = fmax(fabs(axis->lo), fabs(axis->hi));
    proposal->powers = largest >= 2e5 || largest < 1e-3;
}

/* At sparseness 0, 1, 2 and 5 times each power of ten; then every power, every second one, and so on. */
static void propose_decades(struct proposal *proposal, const struct axis *axis, int sparseness)
{
    const double largest = fmax(fabs(axis->lo), fabs(axis->hi));
    const double least = axis->scale == SCALE_LOG ? fmin(fabs(axis->lo), fabs(axis->hi)) : axis->threshold;
    const int first = (int)floor(log10(least) + 1e-9), last = (int)ceil(log10(largest));
    const int stride = sparseness < 6 ? MAX(sparseness, 1) : 10 * (sparseness - 5);
    propose(proposal, axis, 0, true);
    for (int decade = first; decade <= last; decade++)
        for (int lead = 1; lead < (stride == 1 && last - first <= 9 ? 10 : 2); lead++) {
            /* Beside zero, a thinned symlog axis has no room for its innermost power. */
            const bool shown =
                axis->scale == SCALE_LOG ? decade % stride == 0 : (decade - first + 1) % stride == 0;
            const bool major = lead == 1 ? shown : sparseness == 0 && (lead == 2 || lead == 5);
            propose(proposal, axis, lead * pow(10, decade), major);
            propose(proposal, axis, -lead * pow(10, decade), major);
        }
    proposal->powers = least < 0.999e-2 || largest > 2000;
}

/* Fills in the ticks, and says whether their labels have room. */
static bool adopt(struct ticks *ticks, struct proposal *proposal, const struct axis *axis, struct type type,
                  double length, bool horizontal)
{
    if (proposal->count > 12)
        return false;
    *ticks = (struct ticks){.count = sort_distinct(proposal->major, proposal->count),
                            .minor_count = proposal->minor_count};
    for (int i = 0; i < ticks->minor_count; i++)
        ticks->minor[i] = axis_position(axis, proposal->minor[i]);
    double taken = -INFINITY;
    for (int i = 0; i < ticks->count; i++) {
        const double value = proposal->major[i], at = length * axis_position(axis, value);
        ticks->position[i] = at / length;
        ticks->label[i] = proposal->powers ? typeset_power(value, 14) : typeset_digits(value, 14);
        const double width = text_extent(type, ticks->label[i].text, 0).width;
        const double room =
            horizontal ? fmax(width / 2 + 0.55 * type.size, 1.3 * type.size) : 1.05 * type.size;
        if (at - room < taken)
            return false;
        taken = at + room;
        ticks->widest = fmax(ticks->widest, width);
        ticks->overhang[0] = fmax(ticks->overhang[0], width / 2 - at);
        ticks->overhang[1] = fmax(ticks->overhang[1], at + width / 2 - length);
    }
    return true;
}

void ticks_choose(struct ticks *ticks, const struct plot_axis *plot_axis, struct type type, double length,
                  bool horizontal)
{
    const double unit = plot_axis->unit > 0 ? plot_axis->unit : 1;
    const struct axis *range = &plot_axis->range;
    const struct axis axis = {.lo = range->lo * unit,
                              .hi = range->hi * unit,
                              .scale = range->scale,
                              .threshold = range->threshold * unit};
    for (int sparseness = 0; axis.scale != SCALE_LINEAR && sparseness < 40; sparseness++) {
        struct proposal proposal = {0};
        propose_decades(&proposal, &axis, sparseness);
        if (sparseness == 0 && proposal.count < 3)
            break; /* so short a range is better served by even steps */
        if ((sparseness > 0 || proposal.count <= 7) &&
            adopt(ticks, &proposal, &axis, type, length, horizontal))
            return;
    }
    for (int sparseness = 0; sparseness < 12; sparseness++) {
        struct proposal proposal = {0};
        propose_even(&proposal, &axis, plot_axis->whole, sparseness);
        if (adopt(ticks, &proposal, &axis, type, length, horizontal))
            return;
    }
    *ticks = (struct ticks){0};
}
