/* The probe of the external protocol, by which the harness sets aside the repetitions that met a disturbed core. */
#include "driver.h"

enum { LENGTH = 512, PASSES = 600 };
static const double SLICE_SECONDS = 0.002;

/* Volatile, so that the compiler keeps every load. */
static volatile double values[LENGTH], sink;

static void kernel(int passes) {
  double a = 0, b = 0, c = 0, d = 0;
  for (int pass = 0; pass < passes; pass++) {
    for (int i = 0; i < LENGTH; i += 8) {
      a += values[i] * values[i + 1];
      b += values[i + 2] * values[i + 3];
      c += values[i + 4] * values[i + 5];
      d += values[i + 6] * values[i + 7];
    }
  }
  sink = a + b + c + d;
}

static void probe(Probes *probes, int done) {
  kernel(PASSES / 30);
  const double start = now();
  kernel(PASSES);
  probes->last = now();
  probes->done[probes->count] = done;
  probes->seconds[probes->count++] = probes->last - start;
}

Probes start_probes(int repetitions) {
  for (int i = 0; i < LENGTH; i++) values[i] = 1 + i / 1024.0;
  const size_t most = (size_t)repetitions + 1;
  Probes probes = {
      .repetitions = repetitions, .done = zeros(most, sizeof(int)), .seconds = zeros(most, sizeof(double))};
  probe(&probes, 0);
  return probes;
}

/* Call after each repetition. */
void probe_if_due(Probes *probes, int done) {
  if (done == probes->repetitions || now() - probes->last >= SLICE_SECONDS) probe(probes, done);
}

void write_probes(FILE *out, const Probes *probes) {
  fputs(",\n\"probes\": [", out);
  for (int k = 0; k < probes->count; k++) {
    fprintf(out, "%s[%d, %.9g]", k > 0 ? "," : "", probes->done[k], probes->seconds[k]);
  }
  fputc(']', out);
}
