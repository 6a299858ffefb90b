/* The matrix and the right-hand side of each form, and the step that a solution stands for. */
#include "driver.h"

Layout lay_out(const System *system, Form form) {
  Layout layout = {.form = form, .place = take(system->A.columns, sizeof(int))};
  for (int j = 0; j < system->A.columns; j++) layout.place[j] = system->active_x[j] ? -1 : layout.free_x++;
  layout.order = layout.free_x;
  if (form != REDUCED) {
    for (int i = 0; i < system->A.rows; i++) layout.order += in_border(system, form, i);
  }
  return layout;
}

/* The border is `scale` times its rows of A, beside `diagonal` times the identity. */
typedef struct {
  double scale, diagonal;
} Border;

/* Fills in an upper triangle: the block's columns, then one for each row of the border. */
static void border_upper(Symmetric *matrix, const Symmetric *block, const System *system, const Layout *layout,
                         Border border) {
  const Rows *A = &system->A;
  int *start = matrix->start, *index = matrix->index, own = layout->free_x, end = block->start[own];
  double *value = matrix->value;
  memcpy(start, block->start, (own + 1) * sizeof(int));
  memcpy(index, block->index, end * sizeof(int));
  memcpy(value, block->value, end * sizeof(double));
  for (int i = 0; i < A->rows; i++) {
    if (!in_border(system, layout->form, i)) continue;
    for (int p = A->start[i], last = A->start[i + 1]; p < last; p++) {
      int j = layout->place[A->index[p]];
      if (j < 0) continue;
      index[end] = j;
      value[end++] = border.scale * A->value[p];
    }
    index[end] = own;
    value[end++] = border.diagonal;
    start[++own] = end;
  }
}

/* Fills in a lower triangle: the border goes below the block, and the column of one of its rows is a diagonal entry. */
static void border_lower(Symmetric *matrix, const Symmetric *block, const System *system, const Layout *layout,
                         Border border) {
  const Rows *A = &system->A;
  const int n = layout->free_x;
  // next[j] counts column j's entries of the border, then runs along that column, and ends as the start of the next one.
  int *next = matrix->start + 1, *index = matrix->index, end = 0;
  double *value = matrix->value;
  for (int i = 0; i < A->rows; i++) {
    if (!in_border(system, layout->form, i)) continue;
    for (int p = A->start[i], last = A->start[i + 1]; p < last; p++) {
      int j = layout->place[A->index[p]];
      if (j >= 0) next[j]++;
    }
  }
  for (int j = 0; j < n; j++) {
    int above = block->start[j + 1] - block->start[j], below = next[j];
    memcpy(index + end, block->index + block->start[j], above * sizeof(int));
    memcpy(value + end, block->value + block->start[j], above * sizeof(double));
    next[j] = end + above;
    end += above + below;
  }
  for (int i = 0, own = n; i < A->rows; i++) {
    if (!in_border(system, layout->form, i)) continue;
    for (int p = A->start[i], last = A->start[i + 1]; p < last; p++) {
      int j = layout->place[A->index[p]];
      if (j < 0) continue;
      int q = next[j]++;
      index[q] = own;
      value[q] = border.scale * A->value[p];
    }
    index[end] = own;
    value[end++] = border.diagonal;
    next[own++] = end;
  }
}

Symmetric form_matrix(const System *system, const Layout *layout, Triangle triangle) {
  Symmetric block = form_leading_block(system, layout);
  convert(&block, triangle);
  if (layout->order == layout->free_x) return block;
  size_t room = block.start[block.order];
  for (int i = 0; i < system->A.rows; i++) {
    if (in_border(system, layout->form, i)) room += system->A.start[i + 1] - system->A.start[i] + 1;
  }
  const double mu = system->mu;
  const Border border = layout->form == FULL ? (Border){-1 / mu, 1 / mu} : (Border){1, -mu};
  Symmetric matrix = new_symmetric(layout->order, room, triangle);
  (triangle == LOWER ? border_lower : border_upper)(&matrix, &block, system, layout, border);
  free_symmetric(&block);
  return matrix;
}

double *form_right_side(const System *system, const Layout *layout) {
  const Rows *A = &system->A;
  const int n = A->columns;
  const double border_scale = layout->form == FULL ? 1 : -system->mu;
  double *side = take(layout->order, sizeof(double)), *gradient = take(n, sizeof(double));
  memcpy(gradient, system->g, n * sizeof(double));
  for (int i = 0, own = layout->free_x; i < A->rows; i++) {
    if (in_border(system, layout->form, i)) side[own++] = border_scale * system->multipliers[i];
    if (!in_product(system, layout->form, i)) continue;
    const double multiplier = system->multipliers[i];
    const int first = A->start[i], end = A->start[i + 1];
    if (end - first == n) {
      cblas_daxpy(n, multiplier, A->value + first, 1, gradient, 1);
    } else {
      for (int p = first; p < end; p++) gradient[A->index[p]] += multiplier * A->value[p];
    }
  }
  for (int j = 0; j < n; j++) {
    if (layout->place[j] >= 0) side[layout->place[j]] = -gradient[j];
  }
  give_back(gradient);
  return side;
}

static double row_times(const Rows *A, int i, const double *x) {
  const int first = A->start[i], end = A->start[i + 1];
  if (end - first == A->columns) return cblas_ddot(A->columns, A->value + first, 1, x, 1);
  double sum = 0;
  for (int p = first; p < end; p++) sum += A->value[p] * x[A->index[p]];
  return sum;
}

/* Puts zeros on the bounds (3.2), and takes p_y from the solution of (3.3) or from (3.9). */
void recover(const System *system, const Layout *layout, const double *solution, double *step) {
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
