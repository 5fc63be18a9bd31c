/* Text files as people save them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "base/status.h"

/* Reads a file, or standard input for "-", of at most `limit` bytes, and decodes it. */
stabmap_status text_read(const char *path, size_t limit, GString **text);

/* The same without decoding. */
stabmap_status bytes_read(const char *path, size_t limit, GString **text);

/* How a message names that path. */
const char *text_name(const char *path);

/* In place: UTF-16 and UTF-32 become UTF-8, byte-order marks go, and every line ends with a bare newline.
 * Bytes of a legacy code page stay, since they do no harm in a comment: see text_check_encoding. */
stabmap_status text_decode(const char *name, GString *text);

/* Fails unless this piece of the text is UTF-8. */
stabmap_status text_check_encoding(const char *piece);

/* Cuts off the next line in place, or returns NULL at the end. */
char *text_next_line(char **cursor);

/* In place. Blanks include the no-break, thin and zero-width spaces that pasting brings along. */
char *text_trim(char *text);

/* If the text starts with a straight or curly quote, gives the length of that mark and returns its partner.
 */
const char *text_closing_quote(const char *text, size_t *opening);

/* Puts "name:line: " before the message, and returns STABMAP_BAD_INPUT. */
stabmap_status text_blame(const char *name, int line);

/* The start of a line, to quote in a message. It is cut between characters, and then ends with "...". */
struct excerpt {
    char text[44];
};
struct excerpt text_excerpt(const char *line);
