#include "r_utils.h"

#include <limits.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

void r_abort(const char *format, ...) {
  char message[512];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  SEXP package = PROTECT(Rf_mkString("epispread"));
  SEXP scope = PROTECT(R_FindNamespace(package));
  SEXP text = PROTECT(Rf_mkString(message));
  SEXP call = PROTECT(Rf_lang2(Rf_install("abort_from_c"), text));
  Rf_eval(call, scope);
  UNPROTECT(4);
  Rf_error("%s", message);
}

static void check_length(SEXP x, R_xlen_t length, const char *what) {
  if (length != ANY_LENGTH && Rf_xlength(x) != length) {
    r_abort("`%s` has length %.0f, not %.0f.", what, (double)Rf_xlength(x), (double)length);
  }
}

const double *r_doubles(SEXP x, R_xlen_t length, const char *what) {
  if (TYPEOF(x) != REALSXP) {
    r_abort("`%s` must be a double vector.", what);
  }
  check_length(x, length, what);
  return REAL(x);
}

const int *r_integers(SEXP x, R_xlen_t length, const char *what) {
  if (TYPEOF(x) != INTSXP && TYPEOF(x) != LGLSXP) {
    r_abort("`%s` must be an integer or logical vector.", what);
  }
  check_length(x, length, what);
  return INTEGER(x);
}

const int *r_indices(SEXP x, R_xlen_t length, int count, const char *what) {
  const int *indices = r_integers(x, length, what);
  for (R_xlen_t i = 0, n = Rf_xlength(x); i < n; i++) {
    if (indices[i] < 0 || indices[i] >= count) {
      r_abort("`%s` must lie between 0 and %d.", what, count - 1);
    }
  }
  return indices;
}

const double *const *r_columns(SEXP list, R_xlen_t count, R_xlen_t length, const char *what) {
  if (TYPEOF(list) != VECSXP) {
    r_abort("`%s` must be a list.", what);
  }
  check_length(list, count, what);
  const double **columns = (const double **)r_scratch(count, sizeof(double *));
  for (R_xlen_t j = 0; j < count; j++) {
    SEXP column = VECTOR_ELT(list, j);
    columns[j] = Rf_isNull(column) ? NULL : r_doubles(column, length, what);
  }
  return columns;
}

double r_double(SEXP x, const char *what) {
  check_length(x, 1, what);
  const double value = Rf_isNumeric(x) ? Rf_asReal(x) : NA_REAL;
  if (ISNAN(value)) {
    r_abort("`%s` must be a number.", what);
  }
  return value;
}

int r_integer(SEXP x, const char *what) {
  const double value = r_double(x, what);
  if (value > INT_MAX || value <= INT_MIN) {
    r_abort("`%s` is too large.", what);
  }
  return (int)value;
}

static R_xlen_t position(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; TYPEOF(list) == VECSXP && i < Rf_xlength(names); i++) {
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) {
      return i;
    }
  }
  return -1;
}

SEXP r_element(SEXP list, const char *name) {
  const R_xlen_t i = position(list, name);
  return i < 0 ? R_NilValue : VECTOR_ELT(list, i);
}

const double *r_doubles_at(SEXP list, const char *name, R_xlen_t length) {
  return r_doubles(r_element(list, name), length, name);
}

const int *r_integers_at(SEXP list, const char *name, R_xlen_t length) {
  return r_integers(r_element(list, name), length, name);
}

const int *r_indices_at(SEXP list, const char *name, R_xlen_t length, int count) {
  return r_indices(r_element(list, name), length, count, name);
}

double r_double_at(SEXP list, const char *name) {
  return r_double(r_element(list, name), name);
}

int r_integer_at(SEXP list, const char *name) {
  return r_integer(r_element(list, name), name);
}

SEXP r_set_element(SEXP list, const char *name, SEXP value) {
  PROTECT(value);
  const R_xlen_t i = position(list, name);
  if (i < 0) {
    r_abort("The list has no element `%s`.", name);
  }
  UNPROTECT(1);
  return SET_VECTOR_ELT(list, i, value);
}

SEXP r_new_vector(SEXP list, const char *name, SEXPTYPE type, R_xlen_t length) {
  return r_set_element(list, name, Rf_allocVector(type, length));
}

SEXP r_new_matrix(SEXP list, const char *name, SEXPTYPE type, R_xlen_t rows, R_xlen_t columns) {
  if (rows > INT_MAX || columns > INT_MAX) {
    r_abort("`%s` would have more rows or columns than an R matrix can hold.", name);
  }
  return r_set_element(list, name, Rf_allocMatrix(type, (int)rows, (int)columns));
}

double *r_fill(SEXP x, double value) {
  double *data = REAL(x);
  for (R_xlen_t i = 0, n = Rf_xlength(x); i < n; i++) {
    data[i] = value;
  }
  return data;
}

void *r_scratch(size_t count, size_t size) {
  if (size > INT_MAX || (size > 0 && count > SIZE_MAX / 2 / size)) {
    r_abort("The problem is too large to hold in memory.");
  }
  void *memory = R_alloc(count + 1, (int)size);
  memset(memory, 0, count * size);
  return memory;
}

double *r_padded_doubles(size_t count) {
  return r_scratch(count + CACHE_PADDING, sizeof(double));
}

int *r_padded_integers(size_t count) {
  return r_scratch(count + CACHE_PADDING * (sizeof(double) / sizeof(int)), sizeof(int));
}
