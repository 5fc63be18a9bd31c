#include "io/read/arrays/npy.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/limits.h"

#define MAGIC "\x93NUMPY"
#define DAMAGED() BAD_INPUT("the .npy file is damaged or cut short; save it again")

struct element {
    char kind;
    size_t size; /* of one real number */
    bool big_endian;
};

bool npy_starts(const GString *bytes)
{
    return g_str_has_prefix(bytes->str, MAGIC);
}

static double half_precision(uint64_t bits)
{
    const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    if (exponent == 31)
        return NAN;
    const double size = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

static double decode(const unsigned char *from, struct element element)
{
    union {
        unsigned char bytes[sizeof(long double)];
        float single;
        double full;
        long double extended;
    } native = {.bytes = {0}};
    uint64_t bits = 0;
    for (size_t i = 0; i < element.size; i++) {
        native.bytes[i] =
            from[element.big_endian == (G_BYTE_ORDER == G_BIG_ENDIAN) ? i : element.size - 1 - i];
        bits = bits << 8 | from[element.big_endian ? i : element.size - 1 - i];
    }
    if (element.kind == 'u' || (element.kind == 'i' && !(bits >> (8 * element.size - 1))))
        return (double)bits;
    if (element.kind == 'i')
        return -1 - (double)(~bits & (UINT64_MAX >> (64 - 8 * element.size)));
    if (element.size <= 4)
        return element.size == 2 ? half_precision(bits) : native.single;
    return element.size == 8 ? native.full : (double)native.extended;
}

/* What follows that key of the header's dictionary; "" if it is missing. */
static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static stabmap_status read_element(const char *text, struct element *element)
{
    const bool known = *text && strchr("<>|=", *text) && text[1] && strchr("iufc", text[1]);
    const size_t size = known ? g_ascii_strtoull(text + 2, NULL, 10) / (text[1] == 'c' ? 2 : 1) : 0;
    const bool integer = known && (text[1] == 'i' || text[1] == 'u');
    if (size != 2 && size != 4 && size != 8 && size != (integer ? 1 : sizeof(long double)))
        return BAD_INPUT("the array does not hold plain numbers; save it as float64 or complex128");
    *element = (struct element){.kind = text[1],
                                .size = size,
                                .big_endian = *text == '>' || (*text == '=' && G_BYTE_ORDER == G_BIG_ENDIAN)};
    return STABMAP_OK;
}

static stabmap_status read_shape(const char *text, bool is_complex, struct array *array)
{
    uint64_t shape[3];
    int dimensions = 0;
    if (*text++ != '(')
        return DAMAGED();
    for (; *(text += strspn(text, " ,L")) != ')'; dimensions++) {
        char *end = NULL;
        if (!g_ascii_isdigit(*text))
            return DAMAGED();
        shape[MIN(dimensions, 2)] = g_ascii_strtoull(text, &end, 10);
        text = end;
    }
    return array_shape(array, dimensions, shape, is_complex);
}

size_t npy_header_size(const GString *bytes)
{
    const unsigned char *data = (const unsigned char *)bytes->str;
    if (bytes->len < 12 || !npy_starts(bytes))
        return SIZE_MAX;
    const struct element length = {.kind = 'u', .size = data[6] == 1 ? 2 : 4, .big_endian = false};
    return 8 + length.size + (size_t)decode(data + 8, length);
}

/* The header's dictionary, in bytes that are long enough to hold it. Free with g_free. */
static char *header_of(const GString *bytes)
{
    const size_t text = bytes->str[6] == 1 ? 10 : 12;
    return g_strndup(bytes->str + text, npy_header_size(bytes) - text);
}

stabmap_status npy_parse(Pool *pool, GString *bytes, struct array *array)
{
    const size_t start = npy_header_size(bytes);
    if (start > bytes->len)
        return DAMAGED();
    g_autofree char *header = header_of(bytes);
    struct element element;
    TRY(read_element(value_of(header, "descr"), &element));
    TRY(read_shape(value_of(header, "shape"), element.kind == 'c', array));
    const size_t parts = array->is_complex ? 2 : 1, count = array_size(array) * parts;
    if (count * element.size > bytes->len - start)
        return DAMAGED();
    if (count * element.size < bytes->len - start)
        return BAD_INPUT("more data follows the array; save one array to a file");
    const bool by_columns = *value_of(header, "fortran_order") == 'T';
    /* Doubles in the usual order are converted where they lie, so a large stack is held only once. */
    const bool in_place = !by_columns && element.size == sizeof(double) && start % sizeof(double) == 0;
    array->at = in_place ? (double *)(void *)(bytes->str + start) : POOL_NEW(pool, double, count);
    if (in_place && strchr("fc", element.kind) && element.big_endian == (G_BYTE_ORDER == G_BIG_ENDIAN))
        return STABMAP_OK;
    for (size_t k = 0; k < count; k++)
        array->at[by_columns ? array_place_by_columns(array, k / parts) * parts + k % parts : k] =
            decode((const unsigned char *)bytes->str + start + k * element.size, element);
    return STABMAP_OK;
}

/* `type` is such as <U4, for four characters of UTF-32, or |S4, for four bytes. */
static stabmap_status parse_texts(Pool *pool, const GString *bytes, const char *header, const char *type,
                                  struct variable *variable)
{
    const size_t size = type[1] == 'U' ? 4 : 1, length = g_ascii_strtoull(type + 2, NULL, 10),
                 start = npy_header_size(bytes);
    TRY(read_shape(value_of(header, "shape"), false, &variable->array));
    const size_t count = array_size(&variable->array);
    if (length == 0 || length > bytes->len || count * length * size != bytes->len - start)
        return DAMAGED();
    if (count > MAX_STATES)
        return BAD_INPUT("it holds %zu texts, and the limit is %d; save fewer", count, MAX_STATES);
    const struct element element = {.kind = 'u', .size = size, .big_endian = *type == '>'};
    g_autofree gunichar *wide = g_new(gunichar, length);
    variable->texts = pool_list(pool);
    for (size_t k = 0; k < count; k++) {
        const unsigned char *from = (const unsigned char *)bytes->str + start + k * length * size;
        for (size_t i = 0; size > 1 && i < length; i++)
            wide[i] = (gunichar)decode(from + i * size, element);
        TRY(add_text(pool, variable, size > 1 ? (const void *)wide : from, length, size));
    }
    return STABMAP_OK;
}

stabmap_status npy_parse_variable(Pool *pool, GString *bytes, struct variable *variable)
{
    if (npy_header_size(bytes) > bytes->len)
        return DAMAGED();
    g_autofree char *header = header_of(bytes);
    const char *type = value_of(header, "descr");
    if (*type && type[1] == 'O')
        return BAD_INPUT(
            "it holds Python objects; save it as numpy.array(..., dtype=str), or with dtype=float");
    return *type && (type[1] == 'U' || type[1] == 'S') ? parse_texts(pool, bytes, header, type, variable)
                                                       : npy_parse(pool, bytes, &variable->array);
}
