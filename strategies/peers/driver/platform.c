/* Failure, files, the clock, the processor and versions. */
#include <stdarg.h>
#include <time.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "driver.h"

/* Clang's version names the compiler, and GCC's does not. */
#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

void fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs("error: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  exit(1);
}

FILE *open_in(const char *folder, const char *name, const char *access) {
  char *path = zeros(strlen(folder) + strlen(name) + 1, 1);
  sprintf(path, "%s/%s", folder, name);
  FILE *stream = fopen(path, access);
  if (!stream) fail("cannot open %s: %s", name, strerror(errno));
  free(path);
  return stream;
}

double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* The seconds since `*mark`, which moves to now. */
double lap(double *mark) {
  double before = *mark;
  *mark = now();
  return *mark - before;
}

/* Our factorization drops the entries whose products would be subnormal, and so slow. A peer is spared them too. */
void flush_subnormals(void) {
#ifdef __SSE2__
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
#endif
}

/* Prints JSON. */
void print_versions(void) {
  putchar('{');
  print_library();
  printf(", \"blas\": \"%s\", \"compiler\": \"%s\"}\n", openblas_get_config(), COMPILER);
}
