/* Untimed runs, which warm a library up and let it compare its modes. */
#include "driver.h"

/* A trial runs a mode for this long, and twice unless one run is so long that a cold start is lost in it. */
static const double TRIAL_SECONDS = 0.005, SELF_WARMING_SECONDS = 1;

double seconds_in(const Outcome *outcome, int first, int last) {
  double sum = 0;
  for (int phase = first; phase <= last; phase++) sum += outcome->seconds[phase];
  return sum;
}

/* The run that spent the least time in the library. */
Outcome trial(const System *system, Form form, int mode, double *step) {
  const double start = now();
  Outcome best = compute_step(system, form, mode, step);
  if (now() - start >= SELF_WARMING_SECONDS) return best;
  do {
    Outcome next = compute_step(system, form, mode, step);
    if (seconds_in(&next, ANALYZE, SOLVE) < seconds_in(&best, ANALYZE, SOLVE)) best = next;
  } while (now() - start < TRIAL_SECONDS);
  return best;
}
