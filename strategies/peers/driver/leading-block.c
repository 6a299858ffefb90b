/*
 * B + A'A/mu on the free variables, over all the rows of A (for K), the active ones (S) or none (the augmented form).
 * Row j of a lower triangle by rows is column j of an upper triangle by columns.
 */
#include "driver.h"

/* Rows go to dsyrk this many at a time. */
enum { PANEL_ROWS = 128 };

/* A row that fills 1/DENSE_SHARE of the columns is faster through dsyrk, zeros and all. */
enum { DENSE_SHARE = 4 };

static bool has_full_row(const System *system, const Layout *layout) {
  const Rows *A = &system->A;
  for (int i = 0; i < A->rows; i++) {
    if (A->start[i + 1] - A->start[i] < layout->free_x || !in_product(system, layout->form, i)) continue;
    int entries = 0;
    for (int p = A->start[i]; p < A->start[i + 1]; p++) entries += layout->place[A->index[p]] >= 0;
    if (entries == layout->free_x) return true;
  }
  return false;
}

/* Adds `scale` times the entries `first` to `end` - 1 of a matrix to a dense vector over the free variables. */
static void scatter(const Rows *matrix, int first, int end, double scale, const int *place, double *dense) {
  for (int p = first; p < end; p++) {
    int j = place[matrix->index[p]];
    if (j >= 0) dense[j] += scale * matrix->value[p];
  }
}

static void add_panel(const double *panel, int rows, int n, double scale, double *square) {
  cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, n, rows, scale, panel, n, 1, square, n);
}

/* One full row makes the block structurally dense, so it is summed in a square array. */
static Symmetric dense_block(const System *system, const Layout *layout) {
  const Rows *A = &system->A, *B = &system->B;
  const int n = layout->free_x, *place = layout->place;
  const size_t size = n;
  const double scale = 1 / system->mu;
  Symmetric block = new_symmetric(n, size * (size + 1) / 2, UPPER);
  double *square = take_zeros(size * size, sizeof(double));
  double *panel = take(size * PANEL_ROWS, sizeof(double));

  int waiting = 0;
  for (int i = 0; i < A->rows; i++) {
    if (!in_product(system, layout->form, i)) continue;
    int first = A->start[i], end = A->start[i + 1];
    if (end - first < n / DENSE_SHARE) {
      for (int p = first; p < end; p++) {
        int j = place[A->index[p]];
        if (j >= 0) scatter(A, first, p + 1, scale * A->value[p], place, square + j * size);
      }
      continue;
    }
    double *row = panel + waiting++ * size;
    if (end - first == n && n == A->columns) {
      memcpy(row, A->value + first, size * sizeof(double));
    } else {
      memset(row, 0, size * sizeof(double));
      scatter(A, first, end, 1, place, row);
    }
    if (waiting == PANEL_ROWS) {
      add_panel(panel, waiting, n, scale, square);
      waiting = 0;
    }
  }
  if (waiting > 0) add_panel(panel, waiting, n, scale, square);

  int *start = block.start, *index = block.index;
  for (int variable = 0; variable < B->rows; variable++) {
    int j = place[variable];
    if (j < 0) continue;
    scatter(B, B->start[variable], B->start[variable + 1], 1, place, square + j * size);
    memcpy(block.value + start[j], square + j * size, (j + 1) * sizeof(double));
    for (int i = 0; i <= j; i++) index[start[j] + i] = i;
    start[j + 1] = start[j] + j + 1;
  }
  give_back(panel);
  give_back(square);
  return block;
}

/* The entries of a row of A, from its first up to the one in a given column. */
typedef struct {
  int first, last;
} Prefix;

/* Lists the prefixes by their last column: those of variable v are `start[v]` to `start[v + 1]` - 1. */
static Prefix *list_prefixes(const System *system, Form form, int *start) {
  const Rows *A = &system->A;
  for (int i = 0; i < A->rows; i++) {
    if (!in_product(system, form, i)) continue;
    for (int p = A->start[i]; p < A->start[i + 1]; p++) start[A->index[p]]++;
  }
  for (int variable = 0; variable < A->columns; variable++) start[variable + 1] += start[variable];
  Prefix *prefixes = take(start[A->columns], sizeof(Prefix));
  for (int i = A->rows - 1; i >= 0; i--) {
    if (!in_product(system, form, i)) continue;
    for (int p = A->start[i]; p < A->start[i + 1]; p++) prefixes[--start[A->index[p]]] = (Prefix){A->start[i], p};
  }
  return prefixes;
}

/* The column being summed, which starts at `first`. `slot[i]` is where row i is, if that is `first` or later. */
typedef struct {
  int first, end, *slot, *index;
  double *value;
} Column;

static inline void accumulate(Column *column, const Rows *matrix, int first, int end, double scale, const int *place) {
  for (int p = first; p < end; p++) {
    int i = place[matrix->index[p]];
    if (i < 0) continue;
    if (column->slot[i] >= column->first) {
      column->value[column->slot[i]] += scale * matrix->value[p];
    } else {
      column->slot[i] = column->end;
      column->index[column->end] = i;
      column->value[column->end++] = scale * matrix->value[p];
    }
  }
}

/* Gustavson's product, on one triangle. The columns come out unsorted. */
static Symmetric sparse_block(const System *system, const Layout *layout) {
  const Rows *A = &system->A, *B = &system->B;
  const int n = layout->free_x, *place = layout->place;
  const double scale = 1 / system->mu;
  int *listed = take_zeros(A->columns + 1, sizeof(int));
  Prefix *prefixes = list_prefixes(system, layout->form, listed);
  size_t room = (size_t)B->start[B->rows] + 2 * (size_t)n;
  Symmetric block = new_symmetric(n, room, UNSORTED_UPPER);
  Column column = {.slot = take(n, sizeof(int))};

  for (int variable = 0; variable < A->columns; variable++) {
    int j = place[variable];
    if (j < 0) continue;
    size_t needed = (size_t)column.end + j + 1;
    if (needed > room) {
      check_entries(needed);
      room = 2 * needed;
      block.index = retake(block.index, room, sizeof(int));
      block.value = retake(block.value, room, sizeof(double));
    }
    column = (Column){column.end, column.end + 1, column.slot, block.index, block.value};
    // The diagonal is structural, even where it is zero.
    column.slot[j] = column.first;
    column.index[column.first] = j;
    column.value[column.first] = 0;
    accumulate(&column, B, B->start[variable], B->start[variable + 1], 1, place);
    for (int k = listed[variable]; k < listed[variable + 1]; k++) {
      Prefix row = prefixes[k];
      accumulate(&column, A, row.first, row.last + 1, scale * A->value[row.last], place);
    }
    block.start[j + 1] = column.end;
  }
  give_back(column.slot);
  give_back(prefixes);
  give_back(listed);
  return block;
}

Symmetric form_leading_block(const System *system, const Layout *layout) {
  bool dense = layout->free_x > 0 && has_full_row(system, layout);
  return dense ? dense_block(system, layout) : sparse_block(system, layout);
}
