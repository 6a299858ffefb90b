/* OpenBLAS by itself: the yardstick for our dense kernels. */
#include "driver.h"

void dpotrf_(const char *triangle, const int *order, double *matrix, const int *stride, int *info, size_t letters);

/* The seconds that dpotrf takes on min(i, j), counting from 1. Its factor is all ones, which is checked. */
static double time_dpotrf(const char *triangle, int order, double *matrix) {
  const size_t size = order;
  for (size_t j = 0; j < size; j++) {
    for (size_t i = 0; i < size; i++) matrix[j * size + i] = 1 + (i < j ? i : j);
  }
  int info;
  double start = now();
  dpotrf_(triangle, &order, matrix, &order, &info, 1);
  double seconds = now() - start;
  if (info != 0 || matrix[size * size - 1] != 1) fail("dpotrf gave a wrong factor");
  return seconds;
}

/* Prints JSON. Each time is that of the faster triangle. */
void time_dense_cholesky(int order, int repetitions) {
  double *matrix = zeros((size_t)order * order, sizeof(double));
  time_dpotrf("L", order, matrix);
  printf("{\"kernel\": \"%s\", \"library\": \"%s\", \"threads\": %d, \"times\": [", openblas_get_corename(),
         openblas_get_config(), openblas_get_num_threads());
  Probes probes = start_probes(repetitions);
  for (int k = 0; k < repetitions; k++) {
    double lower = time_dpotrf("L", order, matrix), upper = time_dpotrf("U", order, matrix);
    printf("%s%.6g", k > 0 ? ", " : "", lower < upper ? lower : upper);
    probe_if_due(&probes, k + 1);
  }
  putchar(']');
  write_probes(stdout, &probes);
  puts("}");
  free(matrix);
}
