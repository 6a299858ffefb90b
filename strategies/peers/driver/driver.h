/* What the parts of the driver share. It is built once for each library, with one of the files with-*.c. */
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Conda and environment modules put a header at the top of their include folder, and Debian or Fedora in a subfolder. */
#if __has_include(<openblas/cblas.h>)
#include <openblas/cblas.h>
#else
#include <cblas.h>
#endif

/* Compressed sparse rows, with ascending columns. */
typedef struct {
  int rows, columns;
  int *start, *index;
  double *value;
} Rows;

/* A Newton system. B is a lower triangle, and a mask is 1 on a bound. */
typedef struct {
  Rows B, A;
  double *g, *multipliers, mu;
  bool *active_x, *active_y;
} System;

/* The matrix to factor: K of (3.3), S of (3.8), or [B, A_a'; A_a, -mu I]. */
typedef enum { FULL, REDUCED, AUGMENTED } Form;

/* The unknowns: the free x, and then one for each row in the border. */
typedef struct {
  Form form;
  int free_x, order;
  int *place; /* Of each variable among the unknowns, or -1 on a bound. */
} Layout;

typedef enum { LOWER, UPPER, UNSORTED_UPPER } Triangle;

/* One triangle of a symmetric matrix, in compressed columns, with every diagonal entry. */
typedef struct {
  int order;
  Triangle triangle;
  int *start, *index;
  double *value;
} Symmetric;

enum { ASSEMBLE, ANALYZE, FACTOR, SOLVE, RECOVER, PHASES };

/* What one computation of the step counted and took. A library that does not count its memory leaves that 0. */
typedef struct {
  bool positive_definite;
  double dimension, nnz_matrix, nnz_factor, factor_flops, memory_bytes;
  double seconds[PHASES];
} Outcome;

/* Whether row i of A is in the product A'A, and whether it has an unknown of its own. */
static inline bool in_product(const System *system, Form form, int i) {
  return form == FULL || (form == REDUCED && system->active_y[i]);
}
static inline bool in_border(const System *system, Form form, int i) {
  return form != REDUCED && system->active_y[i] == (form == AUGMENTED);
}

/* platform.c */
_Noreturn void fail(const char *format, ...);
FILE *open_in(const char *folder, const char *name, const char *access);
double now(void);
double lap(double *mark);
void flush_subnormals(void);
void print_versions(void);

/* memory.c. A step's own arrays are taken and given back, and so counted. */
void keep_freed_memory(void);
void *zeros(size_t count, size_t size);
void *take(size_t count, size_t size);
void *take_zeros(size_t count, size_t size);
void *retake(void *array, size_t count, size_t size);
void give_back(void *array);
double peak_bytes_with(double library_bytes);

/* probe.c. The runs of a fixed piece of arithmetic, each with the number of repetitions before it. */
typedef struct {
  int count, repetitions, *done;
  double *seconds, last;
} Probes;
Probes start_probes(int repetitions);
void probe_if_due(Probes *probes, int done);
void write_probes(FILE *out, const Probes *probes);

/* read-system.c */
System read_system(const char *folder);

/* symmetric.c */
void check_entries(size_t entries);
Symmetric new_symmetric(int order, size_t room, Triangle triangle);
void free_symmetric(Symmetric *matrix);
void convert(Symmetric *matrix, Triangle triangle);
double factor_entries(const Symmetric *matrix, const int *position);

/* leading-block.c */
Symmetric form_leading_block(const System *system, const Layout *layout);

/* equations.c. `step` has room for p_x and then p_y. */
Layout lay_out(const System *system, Form form);
Symmetric form_matrix(const System *system, const Layout *layout, Triangle triangle);
double *form_right_side(const System *system, const Layout *layout);
void recover(const System *system, const Layout *layout, const double *solution, double *step);

/* trial.c */
double seconds_in(const Outcome *outcome, int first, int last);
Outcome trial(const System *system, Form form, int mode, double *step);

/* dense-cholesky.c */
void time_dense_cholesky(int order, int repetitions);

/* with-*.c */

/* The ways to run the library, ending with NULL. A `mode` is a position in this list. */
extern const char *const MODES[];

/* Prints the library's name and version, as a member of a JSON object. It fails if header and library differ. */
void print_library(void);

/* One step from scratch: nothing, not even the library's workspace, is kept from the one before. */
Outcome compute_step(const System *system, Form form, int mode, double *step);

/* Untimed: warms up, gives the step and the counts to grade, and may replace `*mode` by the one to time. */
Outcome settle(const System *system, Form form, int *mode, double *step);
