#include "io/read/names.h"

#include <string.h>

#include "base/limits.h"
#include "base/progress.h"

enum {
    NONE = -1
};

/* Whether they are one stem with consecutive numbers. */
static bool are_numbered(const char *const *texts, int count)
{
    const size_t stem = strcspn(*texts, "0123456789");
    const guint64 first = g_ascii_strtoull(*texts + stem, NULL, 10);
    for (int i = 0; i < count; i++) {
        char *end = NULL;
        if (strncmp(texts[i], *texts, stem) != 0 || !g_ascii_isdigit(texts[i][stem]) ||
            g_ascii_strtoull(texts[i] + stem, &end, 10) != first + (guint64)i || g_ascii_isalnum(*end))
            return false;
    }
    return true;
}

struct names names_new(Pool *pool, const char *const *texts, int count, bool are_sure)
{
    if (count > MAX_JACOBIAN)
        return (struct names){0};
    const char **at = POOL_NEW(pool, const char *, count);
    for (int i = 0; i < count; i++) {
        if (!*texts[i])
            return (struct names){0};
        at[i] = pool_keep(pool, g_utf8_make_valid(texts[i], -1), g_free);
    }
    const bool numbered = are_numbered(at, count);
    return (struct names){at, count, .are_sure = are_sure && !numbered && count > 1,
                          .are_numbered = numbered};
}

/* Whether most of the names, and two at least, start or end with these characters. */
static bool most_share(const struct names *names, const char *affix, size_t length, bool at_end)
{
    int sharing = 0;
    for (int i = 0; i < names->count; i++) {
        const size_t size = strlen(names->at[i]);
        sharing += size > length && memcmp(names->at[i] + (at_end ? size - length : 0), affix, length) == 0;
    }
    return sharing > 1 && 2 * sharing > names->count;
}

static bool is_mark(char c)
{
    return g_ascii_ispunct(c) || c == ' ';
}

/* The name less what most of them have before or after it, up to a mark: H2 for D_H2, Y(H2) or H2 (m2/s). */
static char *bare_name(const struct names *names, const char *name)
{
    const size_t size = strlen(name);
    size_t start = 0, end = size;
    for (size_t k = 1; k < MIN(size, MAX_NAME); k++)
        start = is_mark(name[k - 1]) && most_share(names, name, k, false) ? k : start;
    for (size_t k = size - 1; k > start && size - k < MAX_NAME; k--)
        end = is_mark(name[k]) && most_share(names, name + k, size - k, true) ? k : end;
    return g_strndup(name + start, end - start);
}

/* The forms in which two names may agree, in the order tried. So CO finds CO, even beside Co. */
enum form {
    AS_WRITTEN,
    IN_ANY_CASE,
    BARE,
    BARE_IN_ANY_CASE,
    FORMS
};

static char **in_form(const struct names *names, enum form form)
{
    char **keys = g_new0(char *, names->count + 1);
    for (int i = 0; i < names->count; i++) {
        g_autofree char *key = form >= BARE ? bare_name(names, names->at[i]) : g_strdup(names->at[i]);
        keys[i] = form == IN_ANY_CASE || form == BARE_IN_ANY_CASE ? g_utf8_casefold(key, -1) : g_strdup(key);
    }
    return keys;
}

/* The only key that equals this one, among those that have no partner yet; or NONE. */
static int only_free(char *const *keys, const int *partners, const char *key)
{
    int found = NONE;
    for (int i = 0; keys[i]; i++)
        if (partners[i] == NONE && strcmp(keys[i], key) == 0) {
            if (found != NONE)
                return NONE;
            found = i;
        }
    return found;
}

/* Fills in each name's partner on the other side, or NONE, and returns the number of pairs. */
static int pair_up(const struct names *a, const struct names *b, int *of_a, int *of_b)
{
    int pairs = 0;
    for (int i = 0; i < a->count; i++)
        of_a[i] = NONE;
    for (int j = 0; j < b->count; j++)
        of_b[j] = NONE;
    for (int form = 0; form < FORMS && pairs < MIN(a->count, b->count); form++) {
        g_auto(GStrv) a_keys = in_form(a, form), b_keys = in_form(b, form);
        for (int i = 0; i < a->count; i++) {
            const int j = only_free(a_keys, of_a, a_keys[i]) == i ? only_free(b_keys, of_b, a_keys[i]) : NONE;
            if (j == NONE)
                continue;
            of_a[i] = j;
            of_b[j] = i;
            pairs++;
        }
    }
    return pairs;
}

int names_in_common(const struct names *a, const struct names *b)
{
    g_autofree int *partners = g_new(int, a->count + b->count + 1);
    return pair_up(a, b, partners, partners + a->count);
}

static stabmap_status refuse_repeated(struct named list)
{
    for (int i = 0; i < list.names.count; i++)
        for (int j = 0; j < i; j++)
            if (strcmp(list.names.at[i], list.names.at[j]) == 0)
                return BAD_INPUT("'%.40s' is twice in %s; give each variable its own name", list.names.at[i],
                                 list.place);
    return STABMAP_OK;
}

static stabmap_status refuse_unpaired(struct named list, const int *partners, const char *other)
{
    for (int i = 0; i < list.names.count; i++)
        if (partners[i] == NONE)
            return BAD_INPUT("'%.40s' of %s has no partner in %s; name the same variables in both, or remove "
                             "the names from one to pair them in order",
                             list.names.at[i], list.place, other);
    return STABMAP_OK;
}

stabmap_status names_match(Pool *pool, struct named wanted, struct named given, const int **order)
{
    const struct names *a = &wanted.names, *b = &given.names;
    *order = NULL;
    if (!a->count || !b->count || (a->are_numbered && b->are_numbered))
        return STABMAP_OK;
    int *of_a = POOL_NEW(pool, int, a->count), *of_b = POOL_NEW(pool, int, b->count);
    const int pairs = pair_up(a, b, of_a, of_b);
    if (!(a->are_sure && b->are_sure) && 2 * pairs <= MIN(a->count, b->count))
        return STABMAP_OK;
    /* Two titles may have most of their words in common. */
    bool in_place = !a->are_sure && !b->are_sure && a->count == b->count && pairs < a->count;
    for (int i = 0; i < a->count; i++)
        in_place &= of_a[i] == NONE || of_a[i] == i;
    if (in_place) {
        warn("the words above %s and %s differ, and are taken for titles; the variables are paired in order",
             wanted.place, given.place);
        return STABMAP_OK;
    }
    TRY(refuse_repeated(wanted));
    TRY(refuse_repeated(given));
    TRY(refuse_unpaired(wanted, of_a, given.place));
    TRY(refuse_unpaired(given, of_b, wanted.place));
    *order = of_a;
    return STABMAP_OK;
}
