/* The matrix and the right-hand side of (3.3) or (3.8). */
#include "driver.h"

Layout lay_out(const System *system, Form form, cholmod_common *common) {
  Layout layout = {.form = form, .place = cholmod_malloc(system->A.columns, sizeof(int), common)};
  for (int j = 0; j < system->A.columns; j++) layout.place[j] = system->active_x[j] ? -1 : layout.free_x++;
  layout.order = layout.free_x;
  if (form == FULL) {
    for (int i = 0; i < system->A.rows; i++) layout.order += !system->active_y[i];
  }
  return layout;
}

/* Fills in K's upper triangle: the block's columns, then one for each free slack. */
static void border_upper(cholmod_sparse *K, const cholmod_sparse *block, const System *system, const Layout *layout) {
  const Rows *A = &system->A;
  const double scale = 1 / system->mu;
  int *start = K->p, *index = K->i, slack = layout->free_x, end = ((int *)block->p)[slack];
  double *value = K->x;
  memcpy(start, block->p, (slack + 1) * sizeof(int));
  memcpy(index, block->i, end * sizeof(int));
  memcpy(value, block->x, end * sizeof(double));
  for (int i = 0; i < A->rows; i++) {
    if (system->active_y[i]) continue;
    for (int p = A->start[i], last = A->start[i + 1]; p < last; p++) {
      int j = layout->place[A->index[p]];
      if (j < 0) continue;
      index[end] = j;
      value[end++] = -scale * A->value[p];
    }
    index[end] = slack;
    value[end++] = scale;
    start[++slack] = end;
  }
}

/* Fills in K's lower triangle: -A_f/mu goes below the block, and a slack's column is its diagonal. */
static void border_lower(cholmod_sparse *K, const cholmod_sparse *block, const System *system, const Layout *layout) {
  const Rows *A = &system->A;
  const int n = layout->free_x, *block_start = block->p;
  const double scale = 1 / system->mu;
  // next[j] counts column j's entries of A_f, then runs along that column, and ends as the start of the next one.
  int *next = (int *)K->p + 1, *index = K->i, end = 0;
  double *value = K->x;
  for (int i = 0; i < A->rows; i++) {
    if (system->active_y[i]) continue;
    for (int p = A->start[i], last = A->start[i + 1]; p < last; p++) {
      int j = layout->place[A->index[p]];
      if (j >= 0) next[j]++;
    }
  }
  for (int j = 0; j < n; j++) {
    int above = block_start[j + 1] - block_start[j], below = next[j];
    memcpy(index + end, (int *)block->i + block_start[j], above * sizeof(int));
    memcpy(value + end, (double *)block->x + block_start[j], above * sizeof(double));
    next[j] = end + above;
    end += above + below;
  }
  for (int i = 0, slack = n; i < A->rows; i++) {
    if (system->active_y[i]) continue;
    for (int p = A->start[i], last = A->start[i + 1]; p < last; p++) {
      int j = layout->place[A->index[p]];
      if (j < 0) continue;
      int q = next[j]++;
      index[q] = slack;
      value[q] = -scale * A->value[p];
    }
    index[end] = slack;
    value[end++] = scale;
    next[slack++] = end;
  }
}

cholmod_sparse *form_matrix(const System *system, const Layout *layout, Triangle triangle, cholmod_common *common) {
  cholmod_sparse *block = form_leading_block(system, layout, triangle, common);
  if (layout->order == layout->free_x) return block;
  size_t room = cholmod_nnz(block, common);
  for (int i = 0; i < system->A.rows; i++) {
    if (!system->active_y[i]) room += system->A.start[i + 1] - system->A.start[i] + 1;
  }
  int order = layout->order;
  cholmod_sparse *K = cholmod_allocate_sparse(order, order, room, true, true, triangle, CHOLMOD_REAL, common);
  (triangle == UPPER ? border_upper : border_lower)(K, block, system, layout);
  cholmod_free_sparse(&block, common);
  return K;
}

cholmod_dense *form_right_side(const System *system, const Layout *layout, cholmod_common *common) {
  const Rows *A = &system->A;
  const int n = A->columns;
  cholmod_dense *side = cholmod_allocate_dense(layout->order, 1, layout->order, CHOLMOD_REAL, common);
  double *entries = side->x, *gradient = cholmod_malloc(n, sizeof(double), common);
  memcpy(gradient, system->g, n * sizeof(double));
  for (int i = 0, slack = layout->free_x; i < A->rows; i++) {
    if (!in_product(system, layout->form, i)) continue;
    const double multiplier = system->multipliers[i];
    const int first = A->start[i], end = A->start[i + 1];
    if (!system->active_y[i]) entries[slack++] = multiplier;
    if (end - first == n) {
      cblas_daxpy(n, multiplier, A->value + first, 1, gradient, 1);
    } else {
      for (int p = first; p < end; p++) gradient[A->index[p]] += multiplier * A->value[p];
    }
  }
  for (int j = 0; j < n; j++) {
    if (layout->place[j] >= 0) entries[layout->place[j]] = -gradient[j];
  }
  cholmod_free(n, sizeof(double), gradient, common);
  return side;
}
