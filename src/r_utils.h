/* Checked conversions between R objects and C, shared by every r_*.c. */
#ifndef EPISPREAD_R_UTILS_H
#define EPISPREAD_R_UTILS_H

#include <Rinternals.h>

/* Accepted by the `length` arguments below when any length will do. */
#define ANY_LENGTH ((R_xlen_t)-1)

/* Doubles left unused after each thread's array, so that no two threads write to one cache line. */
#define CACHE_PADDING 16

/* Raises an `epispread_error` with a printf-style message. */
NORET void r_abort(const char *format, ...);

/* The data of `x`, after checking its type and length. `what` names it in the error. */
const double *r_doubles(SEXP x, R_xlen_t length, const char *what);
const int *r_integers(SEXP x, R_xlen_t length, const char *what);

/* Integers from 0 to `count` - 1. */
const int *r_indices(SEXP x, R_xlen_t length, int count, const char *what);

/* A list of `count` double vectors of one length. An element that is NULL stays so. */
const double *const *r_columns(SEXP list, R_xlen_t count, R_xlen_t length, const char *what);

/* A single value that is not NA. */
double r_double(SEXP x, const char *what);
int r_integer(SEXP x, const char *what);

/* The element `name` of a list, or R_NilValue. */
SEXP r_element(SEXP list, const char *name);

/* The checks above on the element `name` of a list. */
const double *r_doubles_at(SEXP list, const char *name, R_xlen_t length);
const int *r_integers_at(SEXP list, const char *name, R_xlen_t length);
const int *r_indices_at(SEXP list, const char *name, R_xlen_t length, int count);
double r_double_at(SEXP list, const char *name);
int r_integer_at(SEXP list, const char *name);

/* Stores `value` as the existing element `name` of a list, and returns it. */
SEXP r_set_element(SEXP list, const char *name, SEXP value);

/* Allocate a vector or matrix as element `name` of a list from Rf_mkNamed(), which protects it. */
SEXP r_new_vector(SEXP list, const char *name, SEXPTYPE type, R_xlen_t length);
SEXP r_new_matrix(SEXP list, const char *name, SEXPTYPE type, R_xlen_t rows, R_xlen_t columns);

/* Sets every element of a double vector, and returns its data. */
double *r_fill(SEXP x, double value);

/* Zeroed memory that R frees when the .Call ends, by return, error or interrupt. */
void *r_scratch(size_t count, size_t size);

/* The same for an array that one thread writes to, with CACHE_PADDING after it. */
double *r_padded_doubles(size_t count);
int *r_padded_integers(size_t count);

#endif
