/* One step from scratch: nothing, not even CHOLMOD's workspace, is kept from the one before. */
#include "driver.h"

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

static double row_times(const Rows *A, int i, const double *x) {
  const int first = A->start[i], end = A->start[i + 1];
  if (end - first == A->columns) return cblas_ddot(A->columns, A->value + first, 1, x, 1);
  double sum = 0;
  for (int p = first; p < end; p++) sum += A->value[p] * x[A->index[p]];
  return sum;
}

/* Puts zeros on the bounds (3.2), and takes p_y from the solution of (3.3) or from (3.9). */
static void recover(const System *system, const Layout *layout, const double *solution, double *step) {
  const Rows *A = &system->A;
  double *px = step, *py = step + A->columns;
  for (int j = 0; j < A->columns; j++) px[j] = layout->place[j] < 0 ? 0 : solution[layout->place[j]];
  for (int i = 0, slack = layout->free_x; i < A->rows; i++) {
    if (system->active_y[i]) {
      py[i] = 0;
    } else {
      py[i] = layout->form == FULL ? solution[slack++] : system->mu * system->multipliers[i] + row_times(A, i, px);
    }
  }
}

/* The seconds since `*mark`, which moves to now. */
static double lap(double *mark) {
  double before = *mark;
  *mark = now();
  return *mark - before;
}

Outcome compute_step(const System *system, Form form, int mode, double *step) {
  cholmod_common common;
  start_cholmod(&common, mode);
  // Each mode gets the triangle that it permutes with one transposition rather than two.
  const Triangle triangle = mode == CHOLMOD_SUPERNODAL ? UPPER : LOWER;
  Outcome outcome = {0};
  double mark = now();

  Layout layout = lay_out(system, form, &common);
  cholmod_sparse *matrix = form_matrix(system, &layout, triangle, &common);
  cholmod_dense *side = form_right_side(system, &layout, &common);
  outcome.seconds[ASSEMBLE] = lap(&mark);

  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  outcome.seconds[ANALYZE] = lap(&mark);

  cholmod_factorize(matrix, factor, &common);
  outcome.positive_definite = factor->minor == factor->n;
  outcome.seconds[FACTOR] = lap(&mark);

  if (outcome.positive_definite) {
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, side, &common);
    outcome.seconds[SOLVE] = lap(&mark);
    recover(system, &layout, solution->x, step);
    outcome.seconds[RECOVER] = lap(&mark);
    cholmod_free_dense(&solution, &common);
  }

  outcome.dimension = layout.order;
  outcome.nnz_matrix = cholmod_nnz(matrix, &common);
  // These two come from the exact column counts, so they leave out the zeros that pad a supernode.
  outcome.nnz_factor = common.lnz;
  outcome.factor_flops = common.fl;
  outcome.memory_bytes = common.memory_usage;
  cholmod_free_factor(&factor, &common);
  cholmod_free_dense(&side, &common);
  cholmod_free_sparse(&matrix, &common);
  cholmod_free(system->A.columns, sizeof(int), layout.place, &common);
  cholmod_finish(&common);
  return outcome;
}
