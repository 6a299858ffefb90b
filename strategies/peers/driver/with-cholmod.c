/* CHOLMOD, with AMD and the faster of its two modes. */
#include "driver.h"

#if __has_include(<cholmod.h>)
#include <cholmod.h>
#else
#include <suitesparse/cholmod.h>
#endif

const char *const MODES[] = {
    [CHOLMOD_SIMPLICIAL] = "simplicial", [CHOLMOD_AUTO] = "fastest", [CHOLMOD_SUPERNODAL] = "supernodal", NULL};

/* More than the scalar, indexed loops of the simplicial mode reach. It spares a trial that cannot win. */
static const double SIMPLICIAL_FLOPS_PER_SECOND = 12e9;

void print_library(void) {
  int version[3];
  cholmod_version(version);
  if (version[0] != CHOLMOD_MAIN_VERSION || version[1] != CHOLMOD_SUB_VERSION) {
    fail("cholmod.h is of version %d.%d, but the library that is loaded is %d.%d", CHOLMOD_MAIN_VERSION,
         CHOLMOD_SUB_VERSION, version[0], version[1]);
  }
  printf("\"cholmod\": \"%d.%d.%d\"", version[0], version[1], version[2]);
}

/*
 * Takes the place of libgomp's entry point, as if CHOLMOD had been built without OpenMP. Even for a team of one,
 * libgomp makes system calls around each of a supernode's loops, which can cost several times the arithmetic.
 */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) {
  (void)threads, (void)flags;
  body(data);
}

/* A negative status is an error. The rest are warnings, such as a matrix that is not positive definite. */
static void on_status(int status, const char *file, int line, const char *message) {
  (void)file, (void)line;
  if (status < 0) fail("CHOLMOD: %s", message);
}

static void start_cholmod(cholmod_common *common, int mode) {
  cholmod_start(common);
  common->print = 0;
  common->error_handler = on_status;
  common->nmethods = 1;
  common->method[0].ordering = CHOLMOD_AMD;
  common->supernodal = mode;
  // The simplicial default is LDL', which would accept an indefinite matrix.
  common->final_ll = true;
  common->quick_return_if_not_posdef = true;
}

static cholmod_sparse as_sparse(const Symmetric *matrix) {
  const int n = matrix->order;
  return (cholmod_sparse){.nrow = n, .ncol = n, .nzmax = matrix->start[n],
                          .p = matrix->start, .i = matrix->index, .x = matrix->value,
                          .stype = matrix->triangle == LOWER ? -1 : 1, .sorted = true, .packed = true,
                          .itype = CHOLMOD_INT, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
}

static cholmod_dense as_column(double *values, int n) {
  return (cholmod_dense){
      .nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = values, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
}

Outcome compute_step(const System *system, Form form, int mode, double *step) {
  cholmod_common common;
  start_cholmod(&common, mode);
  Outcome outcome = {0};
  double mark = now();

  Layout layout = lay_out(system, form);
  // Each mode gets the triangle that it permutes with one transposition rather than two. AMD breaks ties by position,
  // so only sorted columns give the ordering that others would get.
  Symmetric formed = form_matrix(system, &layout, mode == CHOLMOD_SUPERNODAL ? UPPER : LOWER);
  cholmod_sparse matrix = as_sparse(&formed);
  cholmod_dense side = as_column(form_right_side(system, &layout), layout.order);
  outcome.seconds[ASSEMBLE] = lap(&mark);

  cholmod_factor *factor = cholmod_analyze(&matrix, &common);
  outcome.seconds[ANALYZE] = lap(&mark);

  cholmod_factorize(&matrix, factor, &common);
  outcome.positive_definite = factor->minor == factor->n;
  outcome.seconds[FACTOR] = lap(&mark);

  if (outcome.positive_definite) {
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, &side, &common);
    outcome.seconds[SOLVE] = lap(&mark);
    recover(system, &layout, solution->x, step);
    outcome.seconds[RECOVER] = lap(&mark);
    cholmod_free_dense(&solution, &common);
  }

  outcome.dimension = layout.order;
  outcome.nnz_matrix = matrix.nzmax;
  // These two come from the exact column counts, so they leave out the zeros that pad a supernode.
  outcome.nnz_factor = common.lnz;
  outcome.factor_flops = common.fl;
  outcome.memory_bytes = peak_bytes_with(common.memory_usage);
  cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
  give_back(side.x);
  free_symmetric(&formed);
  give_back(layout.place);
  return outcome;
}

static bool simplicial_is_faster(const System *system, Form form, const Outcome *supernodal) {
  const double to_beat = seconds_in(supernodal, ANALYZE, SOLVE);
  if (!supernodal->positive_definite || supernodal->factor_flops / SIMPLICIAL_FLOPS_PER_SECOND > to_beat) return false;
  double *step = zeros((size_t)system->A.columns + system->A.rows, sizeof(double));
  Outcome simplicial = trial(system, form, CHOLMOD_SIMPLICIAL, step);
  free(step);
  return simplicial.positive_definite && seconds_in(&simplicial, ANALYZE, SOLVE) < to_beat;
}

/*
 * For `fastest`, a trial picks the mode to time. The counts and the step that is graded are still the supernodal
 * mode's: the two modes round differently, and only times may vary from run to run.
 */
Outcome settle(const System *system, Form form, int *mode, double *step) {
  if (form == AUGMENTED) fail("CHOLMOD does not pivot, so it is not given the augmented form");
  if (*mode != CHOLMOD_AUTO) return trial(system, form, *mode, step);
  const Outcome graded = trial(system, form, CHOLMOD_SUPERNODAL, step);
  *mode = simplicial_is_faster(system, form, &graded) ? CHOLMOD_SIMPLICIAL : CHOLMOD_SUPERNODAL;
  return graded;
}
