#include "present/report/gallery.h"

#include <string.h>

#include "io/write/output.h"
#include "present/plot/markup.h"

#define END_OF_SECTIONS "</nav>\n<main>\n"

GString *gallery_start(void)
{
    return g_string_new(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>stabmap "
        "figures</title>\n"
        "<style>\n"
        "body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #f5f5f3; max-width: 90em;\n"
        "  margin: 0 auto; padding: 1em 1.5em 3em; }\n"
        "main { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24em, 100%), 1fr)); gap: "
        "1.2em; }\n"
        "h2 { grid-column: 1 / -1; margin: 1em 0 0; } h2::first-letter { text-transform: uppercase; }\n"
        "h3 { margin: .6em 0 .2em; font-size: 1.05em; } p { margin: .35em 0; } a { color: #0060a0; }\n"
        "figure { margin: 0; padding: 1em; background: #fff; border: 1px solid #ddd; border-radius: 6px;\n"
        "  overflow-wrap: anywhere; }\n"
        "img { width: 100%; aspect-ratio: 4 / 3; object-fit: contain; }\n"
        ".facts { color: #555; font-size: .87em; } .files a { margin-right: .8em; }\n"
        "summary { cursor: pointer; color: #555; font-size: .87em; } code { font-size: .85em; }\n"
        "nav a { display: inline-block; margin-right: 1.5em; } nav a::first-letter { text-transform: "
        "uppercase; }\n"
        "</style>\n</head>\n<body>\n<h1>stabmap figures</h1>\n"
        "<p>MISDC schemes on <i>y</i>′ = (<i>a</i> + <i>d</i> + <i>r</i>)<i>y</i> and related problems: "
        "explicit "
        "advection <i>a</i>, implicit diffusion <i>d</i> and implicit reaction <i>r</i>. The sweeps within a "
        "step "
        "converge where the spectral radius <i>ρ</i> of one sweep is below 1. A step stays bounded where its "
        "amplification is at most 1.</p>\n<nav>\n" END_OF_SECTIONS);
}

static void add_text(GString *page, const char *before, const char *text, const char *after)
{
    g_autofree char *escaped = markup_escape(text);
    g_string_append_printf(page, "%s%s%s", before, escaped, after);
}

void gallery_heading(GString *page, const char *text)
{
    g_autofree char *escaped = markup_escape(text);
    int number = 1;
    for (const char *at = page->str; (at = strstr(at, "<h2 ")); at++)
        number++;
    /* No figure's name holds a colon. */
    g_autofree char *link = g_strdup_printf("<a href=\"#section:%d\">%s</a>\n", number, escaped);
    g_string_insert(page, strstr(page->str, END_OF_SECTIONS) - page->str, link);
    g_string_append_printf(page, "<h2 id=\"section:%d\">%s</h2>\n", number, escaped);
}

void gallery_add(GString *page, const struct gallery_entry *gallery_entry)
{
    const struct figure *figure = gallery_entry->figure;
    g_autofree char *link = g_uri_escape_string(gallery_entry->name, NULL, false);
    g_string_append_printf(page, "<figure id=\"%s\">\n", link);
    if (figure) {
        g_autofree char *title = markup_strip(figure->title);
        g_string_append_printf(page, "<a href=\"%s.%s\"><img src=\"" THUMBNAILS "/%s.png\"", link,
                               format_names[g_bit_nth_lsf(gallery_entry->formats, -1)], link);
        add_text(page, " alt=\"", *title ? title : gallery_entry->name, "\"></a>\n");
    }
    g_string_append(page, "<figcaption>\n");
    if (figure && *figure->title)
        g_string_append_printf(page, "<h3>%s</h3>\n", figure->title);
    else
        add_text(page, "<h3>", gallery_entry->name, "</h3>\n");
    if (gallery_entry->caption)
        g_string_append_printf(page, "<p>%s</p>\n", gallery_entry->caption);
    if (figure)
        g_string_append_printf(page, "<p class=\"facts\">%s</p>\n", figure_caption(figure));
    g_string_append(page, "<p class=\"files\">");
    for (int format = 0; format < FORMATS; format++)
        if (gallery_entry->formats >> format & 1)
            g_string_append_printf(page, "<a href=\"%s.%s\">%s</a>", link, format_names[format],
                                   format == FORMAT_HTML ? "explore this map" : format_names[format]);
    g_autofree char *boundary =
        gallery_entry->boundary ? g_uri_escape_string(gallery_entry->boundary, NULL, false) : NULL;
    if (boundary)
        g_string_append_printf(page, "<a href=\"%s\">boundary csv</a>", boundary);
    add_text(page, "</p>\n<details><summary>Command</summary><code>", gallery_entry->command,
             "</code></details>\n</figcaption>\n</figure>\n");
}

void gallery_finish(GString *page)
{
    g_string_append(page, "</main>\n</body>\n</html>\n");
}
