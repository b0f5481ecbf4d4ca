/* With width 4, the steps fall into blocks 0-3, 4-7, 8-11 and so on. The window that ends on step 9
 * holds steps 6 to 9:
 *
 *     block 4-7: [4] [5] [6  7]      tail 2, built backwards when the block ended
 *     block 8-11:              [8 9] the head, which gains a row at each step
 *
 * Its triangle is the merge of those two. Building a block's tails adds each of its rows once, so
 * a row is added twice in all, and a step costs the same at any width. On a block's last step the
 * head alone is the window. An expanding window is one endless block. */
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
  w->begin = w->d->offsets[g];
  w->oldest = w->begin;
  w->next = w->begin;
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
