#include "harness/base/arena.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

static void *own(arena_t *arena, void *block) {
    arena->blocks = memory_grow(arena->blocks, &arena->capacity, arena->count, sizeof block);
    return arena->blocks[arena->count++] = block;
}

void *arena_copy(arena_t *arena, const void *bytes, size_t size) {
    void *block = own(arena, memory_new(1, size));
    return bytes != NULL ? memcpy(block, bytes, size) : block;
}

const char *arena_text(arena_t *arena, const char *text) {
    return text != NULL ? arena_copy(arena, text, strlen(text) + 1) : NULL;
}

/* A list's room doubles, so it is full when its count is 0 or a power of two. */
void *arena_grow(arena_t *arena, void *items, size_t count) {
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = arena_copy(arena, NULL, (count > 0 ? 2 * count : 1) * sizeof(void *));
    return count > 0 ? memcpy(larger, items, count * sizeof(void *)) : larger;
}

void arena_adopt(arena_t *arena, arena_t *from) {
    while (from->count > 0) {
        own(arena, from->blocks[--from->count]);
    }
}

void arena_free(arena_t *arena) {
    while (arena->count > 0) {
        free(arena->blocks[--arena->count]);
    }
    free(arena->blocks);
    *arena = (arena_t){0};
}
