#include "io/read/region.h"

#include <string.h>

#include "base/limits.h"
#include "base/words.h"
#include "io/read/table/title.h"
#include "io/read/text.h"

struct reader {
    Pool *pool;
    int line;
    GArray *sections;
    GHashTable *names;
    /* The last value, if it is one that may go on over several lines. */
    GString *rows;
    int last_row_line, open_brackets;
};

static bool is_end(const char *rest)
{
    rest += strspn(rest, " \t");
    return !*rest || *rest == '#' || *rest == ';';
}

enum value_kind {
    VALUE_PLAIN,
    VALUE_PROSE,
    VALUE_COLOURS
};

static enum value_kind kind_of_value(const char *key)
{
    static const char *const prose[] = {"title",       "subtitle",   "x-label",    "y-label", "colour-label",
                                        "color-label", "labels",     "caption",    "points",  "schemes",
                                        "a-spectrum",  "d-spectrum", "r-spectrum", NULL};
    if (same_word(key, "colours") || same_word(key, "colors"))
        return VALUE_COLOURS;
    return find_word(key, prose) >= 0 ? VALUE_PROSE : VALUE_PLAIN;
}

/* After a blank, # and ; start a comment, though "#3" is text in prose, and "#0072b2" a colour. With no blank
 * they do so only outside prose, and not before a number, which is more likely part of a list. */
static bool starts_comment(const char *value, const char *c, enum value_kind kind)
{
    if (*c != '#' && *c != ';')
        return false;
    if (kind == VALUE_COLOURS && matches("^#([[:xdigit:]]{3}){1,2}\\b", c))
        return false;
    if (c == value || g_ascii_isspace(c[-1]))
        return !(kind == VALUE_PROSE && *c == '#' && g_ascii_isdigit(c[1]));
    const char next = c[1 + strspn(c + 1, " \t")];
    return kind != VALUE_PROSE && !g_ascii_isdigit(next) && next != '-' && next != '.';
}

static char *bare_value(char *value, enum value_kind kind)
{
    value = text_trim(value);
    size_t opening = 0;
    const char *closing = text_closing_quote(value, &opening);
    for (char *end = closing ? strstr(value + opening, closing) : NULL; end;
         end = kind == VALUE_PROSE ? strstr(end + 1, closing) : NULL)
        if (is_end(end + strlen(closing))) {
            *end = '\0';
            return value + opening;
        }
    for (char *c = value; *c; c++)
        if (starts_comment(value, c, kind)) {
            *c = '\0';
            break;
        }
    return text_trim(value);
}

stabmap_status check_section_name(const char *name, bool is_scheme)
{
    TRY(text_check_encoding(name));
    bool plain = *name && *name != '.' && *name != '-' && strlen(name) <= MAX_NAME && !strstr(name, "..");
    for (const char *c = name; plain && *c; c = g_utf8_next_char(c))
        plain = g_unichar_isalnum(g_utf8_get_char(c)) || strchr(is_scheme ? "-_.+" : "-_.+ ", *c);
    if (plain)
        return STABMAP_OK;
    return BAD_INPUT(
        "'%.60s' cannot be a name; use up to %d letters, digits and - _ . +, starting with a letter or digit",
        name, MAX_NAME);
}

/* Cuts the comment off a line of a matrix. Within square brackets, a semicolon ends a row instead. */
static char *bare_rows(struct reader *reader, char *line)
{
    line = text_trim(line);
    size_t opening = 0;
    if (text_closing_quote(line, &opening))
        line = bare_value(line, VALUE_PLAIN);
    for (char *c = line; *c; c++) {
        reader->open_brackets += (*c == '[') - (*c == ']');
        if (starts_comment(line, c, VALUE_PLAIN) && (*c == '#' || reader->open_brackets <= 0)) {
            *c = '\0';
            break;
        }
    }
    return text_trim(line);
}

static stabmap_status open_section(struct reader *reader, char *line)
{
    static const char *const kinds[] = {"figure", "scheme", NULL};
    char *close = strchr(line, ']');
    if (!close || !is_end(close + 1))
        return BAD_INPUT(
            "a section's heading is malformed; write [figure NAME] or [scheme NAME] on a line of its own");
    *close = '\0';
    char *rest = text_trim(line + 1);
    int kind = 0;
    TRY(choose_word("kind of section", strsep(&rest, " \t"), kinds, &kind));
    if (!rest)
        return BAD_INPUT("the section has no name; write [%s NAME]", kinds[kind]);
    const char *name = bare_value(rest, VALUE_PROSE);
    TRY(check_section_name(name, kind));
    g_autofree char *folded = g_utf8_casefold(name, -1);
    char *key = g_strconcat(kinds[kind], kind ? g_strdelimit(folded, "_", '-') : folded, NULL);
    const int *earlier = g_hash_table_lookup(reader->names, key);
    if (earlier) {
        g_free(key);
        return BAD_INPUT("duplicate %s name '%s', first used on line %d; rename one", kinds[kind], name,
                         *earlier);
    }
    g_hash_table_insert(reader->names, key, g_memdup2(&reader->line, sizeof reader->line));
    const struct section section = {.is_scheme = kind,
                                    .name = pool_text(reader->pool, "%s", name),
                                    .line = reader->line,
                                    .entries = pool_array(reader->pool, sizeof(struct entry))};
    g_array_append_val(reader->sections, section);
    return STABMAP_OK;
}

static const struct section *last_section(const struct reader *reader)
{
    return &g_array_index(reader->sections, struct section, reader->sections->len - 1);
}

static stabmap_status add_entry(struct reader *reader, char *name, char *text)
{
    enum {
        MAX_KEYS = 200
    }; /* far more than exist */
    const char *key = text_trim(name);
    key += strspn(key, "-");
    if (reader->sections->len == 0)
        return BAD_INPUT("'%.40s' stands before any section; put [figure NAME] above it", key);
    const struct section *section = last_section(reader);
    GArray *entries = section->entries;
    if (entries->len == MAX_KEYS)
        return BAD_INPUT("the section has too many keys; start a new one with [figure NAME]");
    for (unsigned i = 0; i < entries->len; i++)
        if (same_word(key, g_array_index(entries, struct entry, i).key))
            return BAD_INPUT("duplicate key '%.40s', first set on line %d; keep one", key,
                             g_array_index(entries, struct entry, i).line);
    const bool has_rows = section->is_scheme && matches("^(([AbcT](.[adr])?)|weights|substeps|nodes)$", key);
    const char *value = has_rows ? bare_rows(reader, text) : bare_value(text, kind_of_value(key));
    TRY(text_check_encoding(value));
    reader->rows = has_rows ? pool_string(reader->pool, value) : NULL;
    reader->last_row_line = reader->line;
    const struct entry entry = {.key = pool_text(reader->pool, "%s", key),
                                .value = pool_text(reader->pool, "%s", value),
                                .line = reader->line};
    g_array_append_val(entries, entry);
    return STABMAP_OK;
}

/* A line of a matrix starts with a number, a bracket or a bar, and has no key. */
static bool goes_on_with_rows(const struct reader *reader, const char *line)
{
    return reader->rows && !matches("^[^#]*[=:]|^\\[ *(figure|scheme)", line) &&
           matches("^([-+.0-9|,()\\[\\]\\x80-\\xFF]|(\\w+\\.)?sqrt)", line) &&
           (reader->open_brackets > 0 || !matches("^\\[ *[a-z]+[ \\]]", line));
}

/* The value keeps a line break for each line, so that a fault in it can be placed. */
static stabmap_status add_rows(struct reader *reader, char *line)
{
    const GArray *entries = last_section(reader)->entries;
    line = bare_rows(reader, line);
    TRY(text_check_encoding(line));
    for (; reader->last_row_line < reader->line; reader->last_row_line++)
        g_string_append_c(reader->rows, '\n');
    g_array_index(entries, struct entry, entries->len - 1).value = g_string_append(reader->rows, line)->str;
    return STABMAP_OK;
}

static stabmap_status read_line(struct reader *reader, char *line)
{
    if (is_end(line))
        return STABMAP_OK;
    if (goes_on_with_rows(reader, line))
        return add_rows(reader, line);
    reader->rows = NULL;
    reader->open_brackets = 0;
    if (*line == '[')
        return open_section(reader, line);
    char *equals = line + strcspn(line, "=:");
    const char *comment = strstr(line, " ;");
    if (!*equals || (comment && comment < equals))
        return BAD_INPUT("the line is not understood; write key = value, or start a comment with #");
    *equals = '\0';
    return add_entry(reader, line, equals + 1);
}

stabmap_status region_parse(Pool *pool, const char *name, char *text, GArray **sections)
{
    *sections = pool_array(pool, sizeof(struct section));
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    struct reader reader = {.pool = pool, .line = 1, .sections = *sections, .names = names};
    for (char *line = NULL; (line = text_next_line(&text));) {
        if (read_line(&reader, text_trim(line)))
            return text_blame(name, reader.line);
        reader.line++;
    }
    return STABMAP_OK;
}

stabmap_status region_read(Pool *pool, const char *path, GArray **sections)
{
    g_autoptr(GString) text = NULL;
    TRY(text_read(path, MAX_REGION_FILE, &text));
    return region_parse(pool, text_name(path), text->str, sections);
}
