#include "window.h"

#include <string.h>

#include "triangle.h"

static int step_at(const window *w, int position) {
  return w->step_of ? w->step_of[position] : position - w->begin;
}

static double *tail(const window *w, int i) {
  return w->tails + (size_t)i * w->d->m * w->d->m;
}

void window_start(window *w, int g) {
  w->begin = w->oldest = w->next = w->d->offsets[g];
  w->end = w->d->offsets[g + 1];
  w->step = -1;
  memset(w->head, 0, triangle_size(w->d->m));
}

/* Tail i becomes the triangle of steps i and later of the block that has just ended. */
static void close_block(window *w) {
  const size_t size = triangle_size(w->d->m);
  int position = w->next;
  memset(w->head, 0, size);
  for (int i = w->width - 1; i > 0; i--) {
    memcpy(tail(w, i), i == w->width - 1 ? w->head : tail(w, i + 1), size);
    if (position > w->begin && step_at(w, position - 1) == w->step - w->width + i) {
      design_add_rows(w->d, position - 1, position, tail(w, i), w->work);
      position--;
    }
  }
}

void window_advance(window *w) {
  w->step++;
  if (w->width > 0 && w->step > 0 && w->step % w->width == 0) {
    close_block(w);
  }
  if (w->next < w->end && step_at(w, w->next) == w->step) {
    design_add_rows(w->d, w->next, w->next + 1, w->head, w->work);
    w->next++;
  }
  if (w->width > 0 && w->oldest < w->next && step_at(w, w->oldest) <= w->step - w->width) {
    w->oldest++;
  }
}

int window_triangle(window *w, double *r) {
  memcpy(r, w->head, triangle_size(w->d->m));
  if (w->width > 0 && w->step >= w->width && (w->step + 1) % w->width != 0) {
    triangle_merge(r, tail(w, (w->step + 1) % w->width), w->d->m, 0, w->work);
  }
  return w->next - w->oldest;
}
