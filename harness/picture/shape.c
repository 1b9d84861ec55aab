#include "harness/picture/shape.h"

#include "harness/base/memory.h"

// clang-format off
#define OUTLINE                        \
    /* a */ {0, 0, 2, 0, 1, 0, "---"}, \
    /* b */ {2, 0, 2, 1, 4, 1, "|"},   \
    /* c */ {2, 1, 2, 2, 4, 3, "|"},   \
    /* d */ {0, 2, 2, 2, 1, 4, "---"}, \
    /* e */ {0, 1, 0, 2, 0, 3, "|"},   \
    /* f */ {0, 0, 0, 1, 0, 1, "|"}
#define POINT /* dp */ {2, 2, 2, 2, 5, 4, "."}

static const segment_t seven[] = {OUTLINE, /* g */ {0, 1, 2, 1, 1, 2, "---"}, POINT};

static const segment_t fourteen[] = {
    OUTLINE,
    /* g1 */ {0, 1, 1, 1, 1, 2, "-"},
    /* g2 */ {1, 1, 2, 1, 3, 2, "-"},
    /* h  */ {0, 0, 1, 1, 1, 1, "\\"},
    /* i  */ {1, 0, 1, 1, 2, 1, "|"},
    /* j  */ {2, 0, 1, 1, 3, 1, "/"},
    /* k  */ {0, 2, 1, 1, 1, 3, "/"},
    /* l  */ {1, 1, 1, 2, 2, 3, "|"},
    /* m  */ {1, 1, 2, 2, 3, 3, "\\"},
    POINT,
};
// clang-format on

const segment_t *shape_segments(glass_kind_t kind, uint32_t *count) {
    *count = kind == GLASS_SEVEN      ? COUNT_OF(seven)
             : kind == GLASS_FOURTEEN ? COUNT_OF(fourteen)
                                      : 0;
    return kind == GLASS_SEVEN ? seven : fourteen;
}

uint32_t shape_width(const glass_symbol_t *symbol) {
    if (symbol->kind != GLASS_ICON) {
        return SHAPE_TEXT_WIDTH;
    }
    uint32_t characters = 0;
    for (const char *byte = symbol->label; *byte != '\0'; byte++) {
        characters += (*byte & 0xc0) != 0x80;
    }
    return characters + 2;
}
