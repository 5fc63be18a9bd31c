#include "present/plot/colour.h"

#include <glib.h>
#include <math.h>

#include "base/status.h"

/* In Björn Ottosson's Oklab (2020), where equal distances look equally large. The hue is in degrees. */
struct tint {
    double lightness, chroma, hue;
};

static rgb channel(double linear)
{
    const double value = linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    return (rgb)lround(255 * CLAMP(value, 0, 1));
}

static rgb rgb_of(struct tint tint)
{
    const double a = tint.chroma * cos(tint.hue * M_PI / 180), b = tint.chroma * sin(tint.hue * M_PI / 180);
    const double l = pow(tint.lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = pow(tint.lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = pow(tint.lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return channel(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s) << 16 |
           channel(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s) << 8 |
           channel(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
}

/* `share` runs from 0 to 1 through the stops. */
static rgb blend(const struct tint *stops, int count, double share)
{
    const int k = MIN((int)(share * (count - 1)), count - 2);
    const double t = share * (count - 1) - k;
    const struct tint *from = &stops[k], *to = from + 1;
    return rgb_of((struct tint){.lightness = from->lightness + t * (to->lightness - from->lightness),
                                .chroma = from->chroma + t * (to->chroma - from->chroma),
                                .hue = from->hue + t * (to->hue - from->hue)});
}

/* Most of the lightness below 1 follows the value itself, so that 0.2 and 0.8 differ as much on any bar. The
 * rest follows its logarithm, so that small values still differ. */
#define SHARE_BY_VALUE 0.85

void ramp_diverging(rgb palette[RAMP], double bottom)
{
    const struct tint cool[] = {{.lightness = 0.28, .chroma = 0.10, .hue = 268},
                                {.lightness = 0.50, .chroma = 0.125, .hue = 250},
                                {.lightness = 0.72, .chroma = 0.085, .hue = 232}};
    const struct tint warm[] = {{.lightness = 0.86, .chroma = 0.085, .hue = 58},
                                {.lightness = 0.92, .chroma = 0.075, .hue = 80},
                                {.lightness = 0.975, .chroma = 0.045, .hue = 100}};
    const int half = RAMP / 2;
    for (int i = 0; i < half; i++) {
        const double position = (i + 0.5) / half,
                     by_value = (pow(bottom, 1 - position) - bottom) / (1 - bottom);
        palette[i] = blend(cool, COUNT(cool), SHARE_BY_VALUE * by_value + (1 - SHARE_BY_VALUE) * position);
        palette[half + i] = blend(warm, COUNT(warm), position);
    }
}

void ramp_sequential(rgb palette[RAMP])
{
    const struct tint stops[] = {{.lightness = 0.42, .chroma = 0.12, .hue = 290},
                                 {.lightness = 0.555, .chroma = 0.10, .hue = 240},
                                 {.lightness = 0.69, .chroma = 0.105, .hue = 185},
                                 {.lightness = 0.825, .chroma = 0.14, .hue = 140},
                                 {.lightness = 0.96, .chroma = 0.11, .hue = 103}};
    for (int i = 0; i < RAMP; i++)
        palette[i] = blend(stops, COUNT(stops), (i + 0.5) / RAMP);
}

void ramp_signed(rgb palette[RAMP])
{
    const struct tint below[] = {{.lightness = 0.40, .chroma = 0.13, .hue = 262},
                                 {.lightness = 0.70, .chroma = 0.10, .hue = 240},
                                 {.lightness = 0.98, .chroma = 0, .hue = 232}};
    const struct tint above[] = {{.lightness = 0.98, .chroma = 0, .hue = 75},
                                 {.lightness = 0.83, .chroma = 0.10, .hue = 65},
                                 {.lightness = 0.64, .chroma = 0.16, .hue = 40}};
    const int half = RAMP / 2;
    for (int i = 0; i < half; i++) {
        palette[i] = blend(below, COUNT(below), (i + 0.5) / half);
        palette[half + i] = blend(above, COUNT(above), (i + 0.5) / half);
    }
}

struct pen series_pen(int index, bool with_markers)
{
    /* From Okabe and Ito's palette. */
    static const rgb colours[] = {0x0072B2, 0xD55E00, 0x009E73, 0x000000, 0xCC79A7, 0xE69F00, 0x56B4E9};
    return (struct pen){.colour = colours[index % COUNT(colours)],
                        .width = with_markers ? 1 : 1.4,
                        .dash = index % DASH_NO_LINE,
                        .marker = with_markers ? MARKER_CIRCLE + index % 5 : MARKER_NONE};
}
