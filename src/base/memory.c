#include "offpeak/base/memory.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Each of an arena's blocks has room for a share of all before it, which leaves few blocks and wastes little in the
 * last.
 *
 * A year's program touches a hundred megabytes once or twice, and small pages would cost a third of its time. So a
 * block of half a large page or more is mapped as large pages. Those take no memory until they are touched, so it is
 * given room for the arrays that usually follow. */
enum { LEAST_BLOCK = 1 << 10, SHARES_OF_ARENA = 8, LARGE_PAGE = 2 << 20, LEAST_MAPPED = 12 * LARGE_PAGE };

/* AddressSanitizer sees an overrun only at the end of a block from the heap, so there each allocation is one. */
#ifdef __SANITIZE_ADDRESS__
static const bool SHARES_BLOCKS = false;
#else
static const bool SHARES_BLOCKS = true;
#endif

struct ArenaBlock {
    struct ArenaBlock *next;
    size_t size; /* this and `used` count from the block's own start */
    size_t used;
    bool mapped;
    max_align_t payload[];
};

void memory_exhausted(void) {
    fputs("offpeak: out of memory\n", stderr);
    exit(1);
}

static size_t rounded_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

static size_t bytes_to_large_page(const void *place) {
    return rounded_up((uintptr_t)place, LARGE_PAGE) - (uintptr_t)place;
}

static void *prefer_large_pages(void *items, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t skip = bytes_to_large_page(items);
    if (size >= skip + LARGE_PAGE) {
        madvise((char *)items + skip, (size - skip) / LARGE_PAGE * LARGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return items;
}

void *memory_new(size_t count, size_t size) {
    void *items = calloc(count ? count : 1, size);
    if (!items) {
        memory_exhausted();
    }
    return prefer_large_pages(items, count * size);
}

void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed > 2 * *capacity + 8 ? needed : 2 * *capacity + 8;
    void *grown = reallocarray(items, *capacity, size);
    if (!grown) {
        memory_exhausted();
    }
    return prefer_large_pages(grown, *capacity * size);
}

void memory_tune(void) {
#ifdef __GLIBC__
    /* A year's arrays are a few hundred kilobytes each, and a sampled year frees a few megabytes of them. */
    enum { LARGEST_FROM_HEAP = 4 << 20, MOST_KEPT_FREE = 16 << 20 };
    mallopt(M_MMAP_THRESHOLD, LARGEST_FROM_HEAP);
    mallopt(M_TRIM_THRESHOLD, MOST_KEPT_FREE);
    /* Each heap keeps that much, so with one for every thread the memory would grow with the cores. */
    enum { MOST_HEAPS = 4 };
    mallopt(M_ARENA_MAX, MOST_HEAPS);
#endif
}

char *memory_text(const char *text) {
    size_t size = strlen(text) + 1;
    return memcpy(memory_new(size, 1), text, size);
}

/* The system aligns a mapping only to small pages, so this maps more and gives back both ends. */
static void *map_large_pages(size_t size) {
    char *wide = mmap(NULL, size + LARGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (wide == MAP_FAILED) {
        memory_exhausted();
    }
    size_t skip = bytes_to_large_page(wide);
    if (skip > 0) {
        munmap(wide, skip);
    }
    munmap(wide + skip + size, LARGE_PAGE - skip);
    return prefer_large_pages(wide + skip, size);
}

static struct ArenaBlock *block_new(Arena *arena, size_t payload) {
    size_t size = sizeof *arena->blocks + payload;
    size_t usual = LEAST_BLOCK + arena->size / SHARES_OF_ARENA;
    size = SHARES_BLOCKS && size < usual ? usual : size;
    bool mapped = SHARES_BLOCKS && size >= LARGE_PAGE / 2;
    size = mapped ? rounded_up(size < LEAST_MAPPED ? LEAST_MAPPED : size, LARGE_PAGE) : size;
    struct ArenaBlock *block = mapped ? map_large_pages(size) : memory_new(1, size);
    *block = (struct ArenaBlock){.size = size, .used = sizeof *block, .mapped = mapped};
    arena->size += size;
    return block;
}

static size_t room_in(const struct ArenaBlock *block) {
    return block->size - block->used;
}

/* The block with the most room stays first, and only that one is asked. */
void *arena_new(Arena *arena, size_t count, size_t size) {
    if (count > (SIZE_MAX / 2) / size) {
        memory_exhausted();
    }
    size_t bytes = SHARES_BLOCKS ? rounded_up(count * size, alignof(max_align_t)) : count * size;
    struct ArenaBlock *block = arena->blocks;
    if (!block || room_in(block) < bytes) {
        struct ArenaBlock *first = block;
        block = block_new(arena, bytes);
        struct ArenaBlock **place = first && room_in(first) > room_in(block) - bytes ? &first->next : &arena->blocks;
        block->next = *place;
        *place = block;
    }
    block->used += bytes;
    return (char *)block + block->used - bytes;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_new(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_slice(Arena *arena, const char *text, size_t length) {
    return memcpy(arena_new(arena, length + 1, 1), text, length);
}

char *arena_text(Arena *arena, const char *text) {
    return arena_slice(arena, text, strlen(text));
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = NULL;
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        memory_exhausted();
    }
    char *copy = arena_slice(arena, text, (size_t)length);
    free(text);
    return copy;
}

void arena_free(Arena *arena) {
    while (arena->blocks) {
        struct ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        if (block->mapped) {
            munmap(block, block->size);
        } else {
            free(block);
        }
    }
    arena->size = 0;
}
