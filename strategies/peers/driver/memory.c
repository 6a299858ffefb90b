/* Allocation, and the count of what a step holds. */
#include <stddef.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "driver.h"

/* Stands before each array of a step. */
typedef union {
  size_t bytes;
  max_align_t alignment;
} Header;

static size_t held, peak;

/* Our workspace keeps its pages from one repetition to the next, so a peer must not pay page faults either. */
void keep_freed_memory(void) {
#ifdef __GLIBC__
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

/* For what is not part of a step. */
void *zeros(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (!memory) fail("out of memory");
  return memory;
}

void *retake(void *array, size_t count, size_t size) {
  Header *header = array ? (Header *)array - 1 : NULL;
  held += count * size - (header ? header->bytes : 0);
  if (held > peak) peak = held;
  header = realloc(header, sizeof(Header) + count * size);
  if (!header) fail("out of memory");
  header->bytes = count * size;
  return header + 1;
}

void *take(size_t count, size_t size) { return retake(NULL, count, size); }

void *take_zeros(size_t count, size_t size) { return memset(take(count, size), 0, count * size); }

void give_back(void *array) {
  Header *header = (Header *)array - 1;
  held -= header->bytes;
  free(header);
  if (held == 0) peak = 0;
}

/* The peak of this step, if the library held `library_bytes` beside the arrays that are held now. */
double peak_bytes_with(double library_bytes) { return held + library_bytes > peak ? held + library_bytes : peak; }
