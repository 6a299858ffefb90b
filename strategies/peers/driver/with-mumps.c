/* Sequential MUMPS, as a solver for symmetric indefinite matrices. */
#include "driver.h"

#if __has_include(<MUMPS/dmumps_c.h>)
#include <MUMPS/dmumps_c.h>
#else
#include <dmumps_c.h>
#endif

_Static_assert(sizeof(MUMPS_INT) == sizeof(int), "this MUMPS has 64-bit indices, and the driver has 32-bit ones");

/* Numbered from 1, as in the user's guide. */
#define ICNTL(k) icntl[(k) - 1]
#define CNTL(k) cntl[(k) - 1]
#define INFOG(k) infog[(k) - 1]

enum { START = -1, FINISH = -2, ANALYSIS = 1, FACTORIZATION = 2, SOLUTION = 3 };
enum { COMM_WORLD = -987654, SYMMETRIC_INDEFINITE = 2 };
enum { TOO_FEW_INTEGERS = -8, TOO_FEW_REALS = -9, SINGULAR = -10, NO_MEMORY = -13 };

/* QAMD is AMD that sets nearly dense rows aside. Either can give five times the fill of the other on K. */
enum { AMD, QAMD, SPARSEST };
const char *const MODES[] = {[AMD] = "amd", [QAMD] = "qamd", [SPARSEST] = "sparsest", NULL};
static const int ORDERINGS[] = {[AMD] = 0, [QAMD] = 6};

/* AMD takes quadratic time on a dense row. So it must save this share of the entries, and is not tried past this order. */
static const double LEAST_SAVING = 0.05;
enum { MOST_FOR_AMD = 20000 };

/* Ipopt's. MUMPS's own, 0.01, delays so many pivots at a small mu that S can take several times as long. */
static const double PIVOT_THRESHOLD = 1e-6;

/* The workspace beyond the estimate of the analysis, in percent. Delayed pivots may need more, which then stays. */
static int margin = 20;

/* Equations in MUMPS's hands. */
typedef struct {
  DMUMPS_STRUC_C mumps;
  Layout layout;
  Symmetric matrix;
} Job;

static void call(DMUMPS_STRUC_C *mumps, int job) {
  mumps->job = job;
  dmumps_c(mumps);
}

static void start_mumps(DMUMPS_STRUC_C *mumps, int mode) {
  *mumps = (DMUMPS_STRUC_C){.sym = SYMMETRIC_INDEFINITE, .par = 1, .comm_fortran = COMM_WORLD};
  call(mumps, START);
  mumps->ICNTL(1) = mumps->ICNTL(2) = mumps->ICNTL(3) = mumps->ICNTL(4) = 0;  // No output.
  mumps->ICNTL(7) = ORDERINGS[mode];
  mumps->ICNTL(14) = margin;
  mumps->CNTL(1) = PIVOT_THRESHOLD;
}

void print_library(void) {
  DMUMPS_STRUC_C mumps;
  start_mumps(&mumps, QAMD);
  if (strncmp(mumps.version_number, MUMPS_VERSION, strlen(MUMPS_VERSION)) != 0) {
    fail("dmumps_c.h is of version %s, but the library that is loaded is of another", MUMPS_VERSION);
  }
  call(&mumps, FINISH);
  printf("\"mumps\": \"%s\"", MUMPS_VERSION);
}

/* MUMPS takes coordinates that count from 1, in any order. */
static void assemble(Job *job, const System *system, Form form) {
  DMUMPS_STRUC_C *mumps = &job->mumps;
  job->layout = lay_out(system, form);
  job->matrix = form_matrix(system, &job->layout, UNSORTED_UPPER);
  const int n = job->matrix.order, *start = job->matrix.start, *index = job->matrix.index;
  int *row = mumps->irn = take(start[n], sizeof(int)), *column = mumps->jcn = take(start[n], sizeof(int));
  for (int j = 0; j < n; j++) {
    for (int p = start[j], last = start[j + 1]; p < last; p++) {
      row[p] = index[p] + 1;
      column[p] = j + 1;
    }
  }
  mumps->n = n;
  mumps->nnz = start[n];
  mumps->a = job->matrix.value;
  mumps->rhs = form_right_side(system, &job->layout);
}

static void finish(Job *job) {
  give_back(job->mumps.rhs);
  give_back(job->mumps.jcn);
  give_back(job->mumps.irn);
  call(&job->mumps, FINISH);
  free_symmetric(&job->matrix);
  give_back(job->layout.place);
}

static bool lacks_room(const DMUMPS_STRUC_C *mumps) {
  return mumps->INFOG(1) == TOO_FEW_REALS || mumps->INFOG(1) == TOO_FEW_INTEGERS;
}

/* False if the matrix is singular or the margin too small. MUMPS refuses an empty matrix, so it is not asked. */
static bool run_phase(DMUMPS_STRUC_C *mumps, int phase) {
  if (mumps->n == 0) return true;
  call(mumps, phase);
  const int status = mumps->INFOG(1);
  if (status == NO_MEMORY) fail("out of memory");
  if (status < 0 && !(phase == FACTORIZATION && (status == SINGULAR || lacks_room(mumps)))) {
    fail("MUMPS ended with INFOG(1) = %d and INFOG(2) = %d", status, mumps->INFOG(2));
  }
  // Where it lacks an ordering, it takes another without a word.
  if (mumps->INFOG(7) != mumps->ICNTL(7)) fail("MUMPS took ordering %d for %d", mumps->INFOG(7), mumps->ICNTL(7));
  return status >= 0;
}

/* A try that lacks room is made again with more, and is not timed. */
Outcome compute_step(const System *system, Form form, int mode, double *step) {
  Job job;
  start_mumps(&job.mumps, mode);
  Outcome outcome = {0};
  double mark = now();

  assemble(&job, system, form);
  outcome.seconds[ASSEMBLE] = lap(&mark);

  run_phase(&job.mumps, ANALYSIS);
  outcome.seconds[ANALYZE] = lap(&mark);

  // MUMPS factors any regular matrix. S is positive definite exactly when the negative pivots are as many as this.
  const int negative = form == AUGMENTED ? job.layout.order - job.layout.free_x : 0;
  outcome.positive_definite = run_phase(&job.mumps, FACTORIZATION) && job.mumps.INFOG(12) == negative;
  outcome.seconds[FACTOR] = lap(&mark);

  if (outcome.positive_definite) {
    run_phase(&job.mumps, SOLUTION);
    outcome.seconds[SOLVE] = lap(&mark);
    recover(system, &job.layout, job.mumps.rhs, step);
    outcome.seconds[RECOVER] = lap(&mark);
  }

  outcome.dimension = job.layout.order;
  outcome.nnz_matrix = job.mumps.nnz;
  const bool again = lacks_room(&job.mumps);
  finish(&job);
  if (!again) return outcome;
  if (margin > INT_MAX / 2) fail("out of memory");
  margin *= 2;
  return compute_step(system, form, mode, step);
}

/* The entries of L in the order of the analysis. INFOG(29) would count the padding of fronts, and differs between builds. */
static double entries_under(const System *system, Form form, int mode) {
  Job job;
  start_mumps(&job.mumps, mode);
  assemble(&job, system, form);
  run_phase(&job.mumps, ANALYSIS);
  int *position = zeros(job.layout.order, sizeof(int));
  for (int j = 0; j < job.layout.order; j++) position[j] = job.mumps.sym_perm[j] - 1;
  const double entries = factor_entries(&job.matrix, position);
  free(position);
  finish(&job);
  return entries;
}

/* For `sparsest`, counts pick the ordering, so that the step does not vary from run to run. */
Outcome settle(const System *system, Form form, int *mode, double *step) {
  const bool choosing = *mode == SPARSEST;
  if (choosing) *mode = QAMD;
  double entries = entries_under(system, form, *mode);
  const Layout layout = lay_out(system, form);
  give_back(layout.place);
  if (choosing && layout.order <= MOST_FOR_AMD) {
    const double under_amd = entries_under(system, form, AMD);
    if (under_amd < (1 - LEAST_SAVING) * entries) {
      *mode = AMD;
      entries = under_amd;
    }
  }
  Outcome graded = trial(system, form, *mode, step);
  graded.nnz_factor = entries;
  return graded;
}
