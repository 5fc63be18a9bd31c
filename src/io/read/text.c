#include "io/read/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/limits.h"

const char *text_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

stabmap_status text_blame(const char *name, int line)
{
    return BAD_INPUT("%s:%d: %s", name, line, stabmap_message());
}

static stabmap_status slurp(FILE *file, const char *name, size_t limit, GString *text)
{
    struct stat status;
    const bool too_large =
        fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size > limit;
    char block[1 << 16];
    for (size_t size = 1; size > 0 && !too_large && text->len <= limit;) {
        size = fread(block, 1, sizeof block, file);
        g_string_append_len(text, block, (gssize)size);
    }
    if (ferror(file))
        return BAD_INPUT("%s: cannot read: %s; name a text file", name, strerror(errno));
    if (too_large || text->len > limit)
        return BAD_INPUT("%s: larger than the limit of %zu MiB; split it", name, limit >> 20);
    return STABMAP_OK;
}

stabmap_status bytes_read(const char *path, size_t limit, GString **text)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file)
        return BAD_INPUT("%s: cannot read: %s; check the name", path, strerror(errno));
    *text = g_string_new(NULL);
    const stabmap_status status = slurp(file, text_name(path), limit, *text);
    if (file != stdin)
        fclose(file);
    return status;
}

stabmap_status text_read(const char *path, size_t limit, GString **text)
{
    TRY(bytes_read(path, limit, text));
    return text_decode(text_name(path), *text);
}

/* By the byte-order mark, or else by the zero bytes of a first character in ASCII. */
static const char *wide_encoding(const GString *text)
{
    const unsigned char *b = (const unsigned char *)text->str;
    if (text->len < 2)
        return NULL;
    if (text->len >= 4 && b[0] && !b[2] && !b[3] && (!b[1] || b[1] == 0xFE))
        return "UTF-32LE";
    if (text->len >= 4 && !b[0] && !b[1] && b[3])
        return "UTF-32BE";
    if ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]))
        return "UTF-16LE";
    return (b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1]) ? "UTF-16BE" : NULL;
}

stabmap_status text_decode(const char *name, GString *text)
{
    const char *encoding = wide_encoding(text);
    if (encoding) {
        gsize size = 0;
        g_autofree char *converted =
            g_convert(text->str, (gssize)text->len, "UTF-8", encoding, NULL, &size, NULL);
        if (!converted)
            return BAD_INPUT("%s: starts like %s but is not; save it as UTF-8 text", name, encoding);
        g_string_append_len(g_string_truncate(text, 0), converted, (gssize)size);
    }
    if (text->len && text->str[text->len - 1] == '\x1a')
        g_string_truncate(text, text->len - 1); /* DOS's end-of-file mark */
    size_t kept = 0, line_start = 0;
    int line = 1;
    for (size_t i = 0; i < text->len; i++) {
        const char *c = text->str + i;
        if (kept == line_start && g_str_has_prefix(c, "\xEF\xBB\xBF")) {
            i += 2;
            continue;
        }
        if (*c == '\r' && (c[1] == '\n' || (c[1] == '\r' && c[2] == '\n')))
            continue;
        if (*c == '\0')
            return BAD_INPUT("%s:%d: this is not text; save the file as plain UTF-8 text", name, line);
        const bool ends = *c == '\r' || *c == '\n';
        if (!ends && kept - line_start >= MAX_LINE)
            return BAD_INPUT("%s:%d: the line is longer than the limit of %d bytes; shorten it", name, line,
                             MAX_LINE);
        text->str[kept++] = (char)(ends ? '\n' : *c);
        line += ends;
        line_start = ends ? kept : line_start;
    }
    g_string_truncate(text, kept);
    return STABMAP_OK;
}

stabmap_status text_check_encoding(const char *piece)
{
    return g_utf8_validate(piece, -1, NULL)
               ? STABMAP_OK
               : BAD_INPUT("the text is in a legacy code page; save the file as UTF-8");
}

char *text_next_line(char **cursor)
{
    return *cursor && **cursor ? strsep(cursor, "\n") : NULL;
}

static size_t blank_at(const char *text)
{
    static const char *const wide[] = {"\u00a0", "\u2009", "\u202f", "\u200b", "\ufeff", "\u3000"};
    if (!(*text & 0x80))
        return g_ascii_isspace(*text);
    for (int i = 0; i < COUNT(wide); i++)
        if (g_str_has_prefix(text, wide[i]))
            return strlen(wide[i]);
    return 0;
}

char *text_trim(char *text)
{
    while (blank_at(text))
        text += blank_at(text);
    char *end = text + strlen(text);
    while (end > text) {
        char *last = end - 1; /* the first byte of the last character */
        while (last > text && (*last & 0xC0) == 0x80)
            last--;
        if (blank_at(last) != (size_t)(end - last))
            break;
        end = last;
    }
    *end = '\0';
    return text;
}

const char *text_closing_quote(const char *text, size_t *opening)
{
    static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    for (int i = 0; i < COUNT(pairs); i++)
        if (g_str_has_prefix(text, pairs[i][0])) {
            *opening = strlen(pairs[i][0]);
            return pairs[i][1];
        }
    return NULL;
}

struct excerpt text_excerpt(const char *line)
{
    struct excerpt excerpt;
    const char *end = line;
    g_utf8_validate(line, (gssize)MIN(strlen(line), sizeof excerpt.text - sizeof "..."), &end);
    g_snprintf(excerpt.text, sizeof excerpt.text, "%.*s%s", (int)(end - line), line, *end ? "..." : "");
    return excerpt;
}
