/* Allocation that does not return failure: when memory runs out the program says so and exits with status 1. */
#ifndef OFFPEAK_BASE_MEMORY_H
#define OFFPEAK_BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed room for `count` items; release it with free(). */
#define NEW(type, count) ((type *)memory_new((size_t)(count), sizeof(type)))
/* Makes room in the heap array `items` for at least `needed` items. New room is not zeroed. */
#define RESERVE(items, capacity, needed)                                                                               \
    ((items) = memory_reserve((items), &(capacity), (needed), sizeof(__typeof__(*(items)))))
#define ARENA_NEW(arena, type, count) ((type *)arena_new((arena), (size_t)(count), sizeof(type)))
#define ARENA_COPY(arena, type, items, count) ((type *)arena_copy((arena), (items), (size_t)(count), sizeof(type)))

__attribute__((returns_nonnull)) void *memory_new(size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t size);
__attribute__((returns_nonnull)) char *memory_text(const char *text);
_Noreturn void memory_exhausted(void);
/* Call once, before any thread starts. Memory that is freed and wanted again at once then stays with the process. */
void memory_tune(void);

/* Allocations that are freed together. A zeroed Arena is ready for use. */
typedef struct {
    struct ArenaBlock *blocks;
    size_t size; /* of all blocks */
} Arena;

__attribute__((returns_nonnull)) void *arena_new(Arena *arena, size_t count, size_t size);
__attribute__((returns_nonnull)) void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_text(Arena *arena, const char *text);
char *arena_slice(Arena *arena, const char *text, size_t length);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);
void arena_free(Arena *arena);

#endif
