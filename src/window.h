/* The triangle of a region's rows in a window that moves one step at a time.
 *
 * Steps fall into blocks as wide as the window, so a window is the tail of the last block and the
 * head of the current one. The head grows row by row; all of a block's tails are built when it
 * ends. Each step then costs one merge whatever the width, and as no row is ever taken out of a
 * triangle, rounding error does not build up. */
#ifndef EPISPREAD_WINDOW_H
#define EPISPREAD_WINDOW_H

#include "design.h"

typedef struct {
  const design *d;
  const int *step_of; /* each position's step, rising within a region; NULL numbers its rows */
  int width;          /* steps; 0 for an expanding window */
  double *head;       /* one triangle */
  double *tails;      /* `width` triangles */
  double *work;       /* one triangle */
  int begin, end;     /* the region's positions in d->rows */
  int oldest, next;   /* the window holds positions `oldest` to `next` - 1 */
  int step;
} window;

/* Places an empty window before the first step of region g. */
void window_start(window *w, int g);

/* Moves on one step. */
void window_advance(window *w);

/* Writes the window's triangle to `r` and returns its number of rows. */
int window_triangle(window *w, double *r);

#endif
