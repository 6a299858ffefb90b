/* A library on the external protocol. */
#include <math.h>

#include "driver.h"

static const char USAGE[] = "usage: full|reduced|augmented MODE SYSTEM_DIR RESULT_DIR REPETITIONS, "
                            "or dpotrf ORDER REPETITIONS, or versions";
static const char *const PHASE_KEYS[PHASES] = {"assemble_s", "analyze_s", "factor_s", "solve_s", "recover_s"};

static int ascending(const void *a, const void *b) {
  double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

/* Over the second half of the runs, as the harness takes its own median. */
static double median_seconds(const Outcome *runs, int count, int phase) {
  const int kept = count - count / 2;
  double *seconds = zeros(kept, sizeof(double));
  for (int k = 0; k < kept; k++) seconds[k] = runs[count - 1 - k].seconds[phase];
  qsort(seconds, kept, sizeof(double), ascending);
  double median = (seconds[(kept - 1) / 2] + seconds[kept / 2]) / 2;
  free(seconds);
  return median;
}

static void write_array(FILE *out, const char *key, const double *values, int count) {
  fprintf(out, ",\n\"%s\": [", key);
  for (int k = 0; k < count; k++) {
    if (k > 0) fputc(',', out);
    isfinite(values[k]) ? fprintf(out, "%.17g", values[k]) : fputs("null", out);
  }
  fputc(']', out);
}

static void write_times(FILE *out, int mode, const Outcome *runs, int count) {
  fprintf(out, ",\n\"mode\": \"%s\"", MODES[mode]);
  if (runs[0].memory_bytes > 0) fprintf(out, ", \"memory_bytes\": %.0f", runs[0].memory_bytes);
  for (int phase = 0; phase < PHASES; phase++) {
    fprintf(out, ", \"%s\": %.9g", PHASE_KEYS[phase], median_seconds(runs, count, phase));
  }
  double *times = zeros(count, sizeof(double));
  for (int k = 0; k < count; k++) times[k] = seconds_in(&runs[k], ASSEMBLE, RECOVER);
  write_array(out, "times", times, count);
  free(times);
}

/* A single repetition is the one that is graded, and gives the step of `settle`. More give the last timed step. */
static void run(Form form, int mode, const char *system_dir, const char *result_dir, int repetitions) {
  const System system = read_system(system_dir);
  const int n = system.A.columns, m = system.A.rows;
  double *step = zeros((size_t)n + m, sizeof(double)), *spare = zeros((size_t)n + m, sizeof(double));
  const Outcome graded = settle(&system, form, &mode, step);
  Outcome *runs = zeros(repetitions, sizeof(Outcome));
  Probes probes = start_probes(repetitions);
  for (int k = 0; k < repetitions; k++) {
    runs[k] = compute_step(&system, form, mode, spare);
    probe_if_due(&probes, k + 1);
  }
  if (repetitions > 1) step = spare;

  FILE *out = open_in(result_dir, "result.json", "w");
  fprintf(out, "{\"format\": 1, \"status\": \"%s\", \"dimension\": %.0f, \"nnz_matrix\": %.0f, \"nnz_factor\": %.0f",
          graded.positive_definite ? "ok" : "not-positive-definite", graded.dimension, graded.nnz_matrix,
          graded.nnz_factor);
  write_times(out, mode, runs, repetitions);
  write_probes(out, &probes);
  if (graded.positive_definite) {
    write_array(out, "px", step, n);
    write_array(out, "py", step + n, m);
  }
  fputs("}\n", out);
  if (ferror(out) || fclose(out) != 0) fail("cannot write result.json: %s", strerror(errno));
}

/* The position of `word` in a list that ends with NULL. */
static int choice(const char *word, const char *const *words) {
  for (int k = 0; words[k]; k++) {
    if (strcmp(word, words[k]) == 0) return k;
  }
  fail(USAGE);
}

static int positive(const char *word) {
  char *end;
  long value = strtol(word, &end, 10);
  if (*end != '\0' || value < 1 || value > INT_MAX) fail(USAGE);
  return (int)value;
}

int main(int count, char **words) {
  static const char *const FORMS[] = {[FULL] = "full", [REDUCED] = "reduced", [AUGMENTED] = "augmented", NULL};
  keep_freed_memory();
  flush_subnormals();
  if (count == 2 && strcmp(words[1], "versions") == 0) {
    print_versions();
  } else if (count == 4 && strcmp(words[1], "dpotrf") == 0) {
    time_dense_cholesky(positive(words[2]), positive(words[3]));
  } else if (count == 6) {
    run(choice(words[1], FORMS), choice(words[2], MODES), words[3], words[4], positive(words[5]));
  } else {
    fail(USAGE);
  }
}
