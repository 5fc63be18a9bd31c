#include "base/words.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum {
    COMPARED = 64,  /* letters of a word that count towards its distance */
    FEW_CHOICES = 9 /* so few are listed in full */
};

static int fold(char c)
{
    if (c == '_' || c == ' ')
        return '-';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool same_word(const char *a, const char *b)
{
    while (*a && fold(*a) == fold(*b)) {
        a++;
        b++;
    }
    return !*a && !*b;
}

int find_name(const char *word, struct words known)
{
    for (int i = 0; word_at(known, i); i++)
        if (same_word(word, word_at(known, i)))
            return i;
    return -1;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Edit distance, where swapping two neighbours is one edit (Lowrance and Wagner, J. ACM 22, 1975). */
static int distance(const char *a, const char *b)
{
    const int na = (int)strnlen(a, COMPARED), nb = (int)strnlen(b, COMPARED);
    int cost[COMPARED + 1][COMPARED + 1] = {{0}};
    for (int i = 0; i <= na; i++)
        for (int j = 0; j <= nb; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) && fold(a[i - 2]) == fold(b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[na][nb];
}

const char *nearest_word(const char *word, struct words known)
{
    const char *nearest = "";
    int best = INT_MAX;
    for (int i = 0; word_at(known, i); i++) {
        const int edits = 2 * distance(word, word_at(known, i)) + (fold(word[0]) != fold(*word_at(known, i)));
        if (edits < best) {
            best = edits;
            nearest = word_at(known, i);
        }
    }
    return nearest;
}

/* Whether both are the same letters followed by a number, as lobatto3 and lobatto14 are. */
static bool same_series(const char *a, const char *b)
{
    static const char *const digits = "0123456789";
    for (; *a && !strchr(digits, *a) && fold(*a) == fold(*b); a++)
        b++;
    return *a && *b && !a[strspn(a, digits)] && !b[strspn(b, digits)];
}

stabmap_status choose_name(const char *what, const char *word, struct words known, int *index)
{
    const int found = find_name(word, known);
    if (found >= 0) {
        *index = found;
        return STABMAP_OK;
    }
    int count = 0, members = 0, last = 0;
    for (; word_at(known, count); count++)
        if (same_series(word, word_at(known, count))) {
            members++;
            last = count;
        }
    if (members > FEW_CHOICES)
        return BAD_INPUT("'%.60s' is out of range; choose from %s to %s", word,
                         word_at(known, last - members + 1), word_at(known, last));
    set_message("unknown %s '%.60s'; did you mean '%s'?", what, word, nearest_word(word, known));
    for (int i = 0; count <= FEW_CHOICES && i < count; i++)
        set_message("%s%s%s", stabmap_message(), i ? ", " : " The choices are ", word_at(known, i));
    return STABMAP_BAD_INPUT;
}
