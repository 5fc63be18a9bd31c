/* printf and strtod would take most of the time of a long table. So numbers of ordinary size are converted in
 * exact integer arithmetic: m 2^e 10^k is the 128-bit m 5^k, shifted. */
#include "io/write/shortest.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

#define TEN_TO_16 10000000000000000ULL

static inline uint64_t rounded_quotient(wide dividend, uint64_t divisor, int shift)
{
    const uint64_t quotient = (uint64_t)(dividend >> shift) / divisor;
    const wide twice_rest = 2 * (dividend - ((wide)(quotient * divisor) << shift)),
               unit = (wide)divisor << shift;
    return quotient + (twice_rest > unit || (twice_rest == unit && quotient % 2));
}

/* The 17 digits to print, and the power of ten of the first. False if this way does not serve. */
static bool find_digits(double size, uint64_t *digits, int *power)
{
    if (!(size >= 1e-14 && size < 1e14))
        return false;
    int exponent = 0;
    const uint64_t mantissa = (uint64_t)(frexp(size, &exponent) * 0x1p53);
    *power = (int)floor((exponent - 1) * (G_LN2 / G_LN10)) + 1; /* or one less */
    wide fives = 1;
    for (int k = 16 - *power; k > 0; k -= 4)
        fives *= (const unsigned[]){5, 25, 125, 625}[MIN(k, 4) - 1];
    int shift = 53 - exponent - (16 - *power);
    if (mantissa * fives >> shift < TEN_TO_16) {
        --*power;
        fives *= 5;
        shift--;
    }
    /* The next double up is `fives` away, and so is the next one down, except below a power of two. */
    const wide exact = mantissa * fives;
    const uint64_t fifteen = 100 * rounded_quotient(exact, 100, shift);
    const wide near = (wide)fifteen << shift, gap = near > exact ? near - exact : exact - near;
    const bool reads_back = (near < exact && mantissa == 1ULL << 52 ? 4 : 2) * gap < fives;
    *digits = reads_back ? fifteen : rounded_quotient(exact, 1, shift);
    return *digits < 10 * TEN_TO_16;
}

static size_t format_ordinary(double value, char *text)
{
    uint64_t digits = 0;
    int power = 0, count = 17;
    char figures[17], *to = text;
    if (!find_digits(fabs(value), &digits, &power))
        return 0;
    figures[0] = (char)('0' + digits / TEN_TO_16);
    /* In two halves, which do not wait for each other. */
    uint32_t upper = (uint32_t)(digits % TEN_TO_16 / 100000000), lower = (uint32_t)(digits % 100000000);
    for (int i = 8; i >= 1; i--, upper /= 10, lower /= 10) {
        figures[i] = (char)('0' + upper % 10);
        figures[i + 8] = (char)('0' + lower % 10);
    }
    while (figures[count - 1] == '0')
        count--;
    const int point = power < -4 ? 0 : power; /* the last figure before it */
    if (value < 0)
        *to++ = '-';
    for (int i = MIN(point, 0); i < MAX(count, point + 1); i++) {
        *to++ = (char)(i < 0 ? '0' : figures[i]);
        if (i == point && i + 1 < count)
            *to++ = '.';
    }
    if (power < -4) {
        memcpy(to, (const char[]){'e', '-', (char)('0' + -power / 10), (char)('0' + -power % 10)}, 4);
        to += 4;
    }
    *to = '\0';
    return (size_t)(to - text);
}
#else
static size_t format_ordinary(double value, char *text)
{
    (void)value, (void)text;
    return 0;
}
#endif

size_t format_exactly(double value, char text[DOUBLE_TEXT])
{
    const size_t length = format_ordinary(value, text);
    if (length)
        return length;
    if (value == 0 || isnan(value))
        return g_strlcpy(text, value == 0 ? "0" : "nan", DOUBLE_TEXT);
    g_ascii_formatd(text, DOUBLE_TEXT, "%.15g", value);
    if (g_ascii_strtod(text, NULL) != value)
        g_ascii_formatd(text, DOUBLE_TEXT, "%.17g", value);
    return strlen(text);
}
