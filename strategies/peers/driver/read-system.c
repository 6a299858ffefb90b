/* Reads a system folder in the plain form that slackbench writes for an external program. */
#include "driver.h"

typedef struct {
  FILE *stream;
  const char *name;
  char line[256], *rest;
} Reader;

static void next_line(Reader *reader) {
  reader->rest = fgets(reader->line, sizeof reader->line, reader->stream);
  if (!reader->rest) fail("%s is cut short", reader->name);
}

/* Leaves the reader on the first line. */
static void open_file(Reader *reader, const char *folder, const char *name) {
  reader->name = name;
  reader->stream = open_in(folder, name, "r");
  next_line(reader);
}

static double next_real(Reader *reader) {
  char *begin = reader->rest;
  double value = strtod(begin, &reader->rest);
  if (reader->rest == begin) fail("%s lacks a number", reader->name);
  return value;
}

static int next_integer(Reader *reader, int least, int most) {
  char *begin = reader->rest;
  long value = strtol(begin, &reader->rest, 10);
  if (reader->rest == begin || value < least || value > most) fail("%s is not in the plain form", reader->name);
  return (int)value;
}

static Rows read_rows(const char *folder, const char *name) {
  Reader reader;
  open_file(&reader, folder, name);
  next_line(&reader);
  Rows matrix;
  matrix.rows = next_integer(&reader, 0, INT_MAX);
  matrix.columns = next_integer(&reader, 0, INT_MAX);
  int count = next_integer(&reader, 0, INT_MAX);
  matrix.start = zeros((size_t)matrix.rows + 1, sizeof(int));
  matrix.index = zeros(count, sizeof(int));
  matrix.value = zeros(count, sizeof(double));
  for (int p = 0, row = 1; p < count; p++) {
    next_line(&reader);
    row = next_integer(&reader, row, matrix.rows);
    matrix.start[row]++;
    matrix.index[p] = next_integer(&reader, 1, matrix.columns) - 1;
    matrix.value[p] = next_real(&reader);
  }
  for (int i = 0; i < matrix.rows; i++) matrix.start[i + 1] += matrix.start[i];
  fclose(reader.stream);
  return matrix;
}

static double *read_vector(const char *folder, const char *name, int length) {
  Reader reader;
  open_file(&reader, folder, name);
  next_line(&reader);
  double *vector = zeros(next_integer(&reader, length, length), sizeof(double));
  for (int i = 0; i < length; i++) {
    next_line(&reader);
    vector[i] = next_real(&reader);
  }
  fclose(reader.stream);
  return vector;
}

static bool *read_mask(const char *folder, const char *name, int length) {
  double *flags = read_vector(folder, name, length);
  bool *mask = zeros(length, sizeof(bool));
  for (int i = 0; i < length; i++) mask[i] = flags[i] != 0;
  free(flags);
  return mask;
}

static double read_mu(const char *folder) {
  static const char key[] = "\"mu\":";
  Reader reader;
  open_file(&reader, folder, "system.json");
  fclose(reader.stream);
  char *found = strstr(reader.line, key);
  if (!found) fail("system.json is not in the plain form");
  reader.rest = found + strlen(key);
  return next_real(&reader);
}

System read_system(const char *folder) {
  System system = {.B = read_rows(folder, "B.mtx"), .A = read_rows(folder, "A.mtx"), .mu = read_mu(folder)};
  int n = system.A.columns, m = system.A.rows;
  if (system.B.rows != n || system.B.columns != n) fail("the sizes of B.mtx and A.mtx disagree");
  system.g = read_vector(folder, "g.mtx", n);
  system.multipliers = read_vector(folder, "multipliers.mtx", m);
  system.active_x = read_mask(folder, "active_x.mtx", n);
  system.active_y = read_mask(folder, "active_y.mtx", m);
  return system;
}
