#include "io/read/table/header.h"

#include <string.h>

#include "base/words.h"
#include "io/read/columns.h"
#include "io/read/decimals.h"
#include "io/read/fields.h"
#include "io/read/number.h"
#include "io/read/table/title.h"

/* A line, as one delimiter splits it. */
struct candidate {
    struct table_use use;
    GPtrArray *names;
    char delimiter;
    bool is_comment;
    const char *next_row;
};

bool split_names(char *line, char delimiter, GPtrArray *names)
{
    if (split_fields(line, delimiter, names) <= 0)
        return false;
    if (delimiter == ' ')
        drop_units(names);
    return names->len > 0;
}

static int column_at(const struct candidate *line, int i)
{
    return line->use.kind == FOR_POINTS ? column_of(line->names->pdata[i], line->use.grid_columns) : -1;
}

/* The next line that is neither empty nor a comment. Free with g_free. */
static char *peek(const char *text)
{
    while (text && *text) {
        const char *start = text + strspn(text, " \t"), *end = start + strcspn(start, "\n");
        if (end > start && !is_comment_line(start))
            return g_strndup(text, (size_t)(end - text));
        text = *end ? end + 1 : NULL;
    }
    return g_strdup("");
}

/* Whether the next row has a field under each name, with a number among them, and one under each rate. */
static bool heads_next_row(const struct candidate *line, char delimiter)
{
    g_autoptr(GPtrArray) row = g_ptr_array_new();
    g_autofree char *copy = g_strdup(line->next_row);
    const int width = (int)line->names->len, count = split_fields(copy, delimiter, row);
    bool fits = (count == width || (int)row->len == width ||
                 (count == width - 1 && column_at(line, count) == LABEL)) &&
                (width > 1 || !strpbrk(line->next_row + strspn(line->next_row, " \t"), " \t;,|"));
    int numbers = 0;
    for (int i = 0; fits && i < width; i++) {
        const char *text = i < (int)row->len ? row->pdata[i] : "";
        const bool is_number = is_decimal(text, delimiter) || looks_like_complex(text);
        const int column = column_at(line, i);
        numbers += is_number;
        /* A bracket opens a list, or a complex number that this delimiter has cut in two. */
        fits = is_number || column == LABEL ||
               (column < 0 && (line->use.kind == FOR_POINTS || (*text != '(' && !strchr(text, '['))));
    }
    return fits && numbers > 0;
}

/* The delimiter under which it heads the next row, or 0. */
static char delimiter_below(const struct candidate *line)
{
    for (const char *tried = DELIMITERS; *tried; tried++)
        if ((line->is_comment || *tried == line->delimiter || line->names->len == 1) &&
            heads_next_row(line, *tried))
            return *tried;
    return 0;
}

/* A line that names d and r by their letters is a header, and so is one that holds nothing but known names.
 * One with other words too could be a title, and must fit the row below it. A later comment counts only if it
 * does not read like prose. */
static bool names_rates(const struct candidate *line, bool has_header)
{
    const int width = (int)line->names->len;
    int known = 0, letters = 0;
    for (int i = 0; i < width; i++) {
        known += column_at(line, i) >= 0;
        letters |= same_word(line->names->pdata[i], "d") | same_word(line->names->pdata[i], "r") << 1;
    }
    if (known == width && width > 1)
        return true;
    if (known == 0 || (line->is_comment && has_header))
        return false;
    const bool article =
        line->delimiter == ' ' && known == 1 && width > 1 && same_word(line->names->pdata[0], "a");
    return letters == 3 || (!article && delimiter_below(line));
}

/* Any other names are a header if a mark separates them, as it does the row below. Between blanks, or in a
 * comment, they could be prose, and table.c decides when the rows are known. */
static bool names_columns(const struct candidate *line)
{
    bool has_number = false;
    for (unsigned i = 0; i < line->names->len; i++)
        has_number |= is_decimal(line->names->pdata[i], line->delimiter);
    return !line->is_comment && line->delimiter != ' ' && line->names->len > 1 && !has_number &&
           delimiter_below(line);
}

bool header_find(Pool *pool, struct table_use use, const char *line, const char *rest, struct header *header)
{
    const char *start = line + strspn(line, " \t");
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autofree char *next_row = peek(rest);
    struct candidate tried = {use, names, .is_comment = is_comment_line(start), .next_row = next_row};
    if (tried.is_comment && header->names && !header->is_comment)
        return false;
    line = tried.is_comment ? start + strspn(start, "#%!/ ") : line;
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        g_autofree char *copy = g_strdup(line);
        tried.delimiter = *delimiter;
        /* A line that this delimiter leaves whole is one name, unless another would split it. */
        if (!split_names(copy, *delimiter, names) ||
            (names->len == 1 && *delimiter != ' ' && (strpbrk(line, "\t;,|") || !strstr(line, " /"))))
            continue;
        const bool has_rates = names_rates(&tried, header->names);
        if (!has_rates && (header->names || !names_columns(&tried) || !is_title(start)))
            continue;
        const int below = tried.is_comment ? delimiter_below(&tried) : '\0';
        *header = (struct header){.names = pool_list(pool),
                                  .delimiter = (char)(below ? below : *delimiter),
                                  .is_comment = tried.is_comment,
                                  .names_rates = has_rates,
                                  .ends_with_label = column_at(&tried, (int)names->len - 1) == LABEL};
        for (unsigned i = 0; i < names->len; i++)
            g_ptr_array_add(header->names, pool_text(pool, "%s", (const char *)names->pdata[i]));
        return true;
    }
    return false;
}

static bool repeats_header(const GPtrArray *names, const GPtrArray *fields)
{
    bool same = fields->len == names->len;
    for (unsigned i = 0; same && i < names->len; i++)
        same = same_word(names->pdata[i], fields->pdata[i]);
    return same;
}

stabmap_status header_split_row(const struct header *header, char *line, GPtrArray *fields,
                                GStringChunk *texts)
{
    const int width = (int)header->names->len, count = split_fields(line, header->delimiter, fields),
              filled = (int)fields->len;
    if (count < 0)
        return BAD_INPUT("a quote is not closed; close it");
    if (filled == 0 || repeats_header(header->names, fields)) {
        g_ptr_array_set_size(fields, 0);
    } else if (filled > width && header->delimiter == ' ' && header->ends_with_label &&
               !looks_like_number(fields->pdata[width - 1])) {
        g_ptr_array_add(fields, NULL);
        g_autofree char *label = g_strjoinv(" ", (char **)fields->pdata + width - 1);
        g_ptr_array_set_size(fields, width);
        fields->pdata[width - 1] = g_string_chunk_insert(texts, label);
    } else if (filled > width) {
        return BAD_INPUT("%d fields, but %d columns; if the numbers have decimal commas, separate them with "
                         "semicolons, and quote any label that holds the separator",
                         filled, width);
    } else if (count < width - header->ends_with_label) {
        return BAD_INPUT("%d fields, but %d columns; fill in the row, with the header's separator", count,
                         width);
    }
    return STABMAP_OK;
}
