/* Blocks that are freed together, and lists that live in them. */
#ifndef LCDCOSIM_BASE_ARENA_H
#define LCDCOSIM_BASE_ARENA_H

#include <stddef.h>

typedef struct {
    void **blocks;
    size_t count, capacity;
} arena_t;

/* A list of pointers, so that an item stays where it is while the list grows. */
#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type **items;                                                                              \
        size_t count;                                                                              \
    }

/* Appends a pointer to a LIST_OF. */
#define LIST_ADD(arena, list, item)                                                                \
    ((list).items = arena_grow(arena, (list).items, (list).count),                                 \
     (list).items[(list).count++] = (item))

/* A block with a copy of `size` bytes, or of zeros if `bytes` is NULL. */
void *arena_copy(arena_t *arena, const void *bytes, size_t size) __attribute__((returns_nonnull));

/* A copy of the text; NULL for NULL. */
const char *arena_text(arena_t *arena, const char *text);

/* For LIST_ADD: returns the pointers, moved if need be, with room for one more. */
void *arena_grow(arena_t *arena, void *items, size_t count) __attribute__((returns_nonnull));

/* Takes over all blocks of `from`, which is left empty. */
void arena_adopt(arena_t *arena, arena_t *from);

void arena_free(arena_t *arena);

#endif
