#include "plot/colour.h"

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

static void fill(rgb *colours, int count, const struct tint *stops, int stop_count)
{
    for (int i = 0; i < count; i++) {
        const double at = (i + 0.5) / count * (stop_count - 1), t = at - floor(at);
        const struct tint *from = &stops[(int)at], *to = from + 1;
        colours[i] = rgb_of((struct tint){from->lightness + t * (to->lightness - from->lightness),
                                          from->chroma + t * (to->chroma - from->chroma),
                                          from->hue + t * (to->hue - from->hue)});
    }
}

void ramp_diverging(rgb palette[RAMP])
{
    const struct tint cool[] = {{0.50, 0.15, 262}, {0.62, 0.12, 248}, {0.74, 0.055, 235}};
    const struct tint warm[] = {{0.75, 0.065, 40}, {0.85, 0.11, 66}, {0.96, 0.10, 100}};
    fill(palette, RAMP / 2, cool, COUNT(cool));
    fill(palette + RAMP / 2, RAMP / 2, warm, COUNT(warm));
}

void ramp_sequential(rgb palette[RAMP])
{
    const struct tint stops[] = {
        {0.42, 0.12, 290}, {0.555, 0.10, 240}, {0.69, 0.105, 185}, {0.825, 0.14, 140}, {0.96, 0.11, 103}};
    fill(palette, RAMP, stops, COUNT(stops));
}

struct pen series_pen(int index, bool with_markers)
{
    /* From Okabe and Ito's palette. */
    static const rgb colours[] = {0x0072B2, 0xD55E00, 0x009E73, 0x000000, 0xCC79A7, 0xE69F00, 0x56B4E9};
    return (struct pen){colours[index % COUNT(colours)], with_markers ? 1 : 1.4, index % DASH_NO_LINE,
                        with_markers ? MARKER_CIRCLE + index % 5 : MARKER_NONE};
}
