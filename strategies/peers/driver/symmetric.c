/* Symmetric matrices in compressed columns. */
#include "driver.h"

void check_entries(size_t entries) {
  if (entries > INT_MAX) fail("needs %zu entries in one matrix, and 32-bit indices reach %d", entries, INT_MAX);
}

/* `start` is all zeros. */
Symmetric new_symmetric(int order, size_t room, Triangle triangle) {
  check_entries(room);
  return (Symmetric){order, triangle, take_zeros((size_t)order + 1, sizeof(int)), take(room, sizeof(int)),
                     take(room, sizeof(double))};
}

void free_symmetric(Symmetric *matrix) {
  give_back(matrix->value);
  give_back(matrix->index);
  give_back(matrix->start);
}

/* The other triangle, sorted. */
static Symmetric transposed(const Symmetric *matrix) {
  const int n = matrix->order, *start = matrix->start, *index = matrix->index;
  Symmetric other = new_symmetric(n, start[n], matrix->triangle == LOWER ? UPPER : LOWER);
  // next[i] counts row i, then runs along its new column, and ends as the start of the one after.
  int *next = other.start + 1;
  for (int p = 0, entries = start[n]; p < entries; p++) next[index[p]]++;
  for (int i = 0, end = 0; i < n; i++) {
    end += next[i];
    next[i] = end - next[i];
  }
  for (int j = 0; j < n; j++) {
    for (int p = start[j], last = start[j + 1]; p < last; p++) {
      int q = next[index[p]]++;
      other.index[q] = j;
      other.value[q] = matrix->value[p];
    }
  }
  return other;
}

/* Transposes until the matrix is stored as asked. */
void convert(Symmetric *matrix, Triangle triangle) {
  while (matrix->triangle != triangle && !(matrix->triangle == UPPER && triangle == UNSORTED_UPPER)) {
    Symmetric other = transposed(matrix);
    free_symmetric(matrix);
    *matrix = other;
  }
}

/* The structural entries of L, diagonal included, if unknown j is pivot number `position[j]`, counted from 0. */
double factor_entries(const Symmetric *matrix, const int *position) {
  const int n = matrix->order, entries = matrix->start[n];
  // The entries of each row of the permuted lower triangle, as lists that are linked by 1 + their number.
  int *head = zeros(n, sizeof(int)), *link = zeros(entries, sizeof(int)), *column = zeros(entries, sizeof(int));
  for (int j = 0; j < n; j++) {
    for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
      const int a = position[j], b = position[matrix->index[p]], row = a > b ? a : b;
      column[p] = a + b - row;
      link[p] = head[row];
      head[row] = p + 1;
    }
  }
  // Row i of L is the union of the paths in the elimination tree from its entries up to i. No parent is 0.
  int *parent = zeros(n, sizeof(int)), *visited = zeros(n, sizeof(int));
  double count = n;
  for (int i = 0; i < n; i++) {
    visited[i] = i;
    for (int p = head[i]; p > 0; p = link[p - 1]) {
      for (int j = column[p - 1]; visited[j] != i; j = parent[j]) {
        if (parent[j] == 0) parent[j] = i;
        visited[j] = i;
        count++;
      }
    }
  }
  free(head), free(link), free(column), free(parent), free(visited);
  return count;
}
