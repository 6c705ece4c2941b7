// The second-order section behind every two-pole filter. It is in direct form II and in doubles, as
// scsynth's are: another form would sound different while its coefficients move.
//
//   w[n] = gain x[n] + back1 w[n-1] + back2 w[n-2]
//   y[n] = tap0 w[n] + tap1 w[n-1] + tap2 w[n-2]

#ifndef KT_SYNTHDEF_UGENS_BIQUAD_H
#define KT_SYNTHDEF_UGENS_BIQUAD_H

#include "synthdef/unit.h"

// Moving coefficients take a step after every three frames.
enum { KT_BIQUAD_STRIDE = 3 };

typedef struct {
  double gain, back1, back2, tap0, tap1, tap2;
} kt_biquad_shape;

typedef struct {
  kt_biquad_shape shape;
  double w1, w2;
} kt_biquad;

KT_INLINE float kt_biquad_step(kt_biquad *filter, float x) {
  const kt_biquad_shape *c = &filter->shape;
  double w = c->gain * x + c->back2 * filter->w2 + c->back1 * filter->w1;
  double y = c->tap0 * w + c->tap1 * filter->w1 + c->tap2 * filter->w2;
  filter->w2 = filter->w1;
  filter->w1 = w;
  return y;
}

KT_INLINE void kt_flush_biquad(kt_biquad *filter) {
  filter->w1 = kt_flush(filter->w1);
  filter->w2 = kt_flush(filter->w2);
}

// Filters 1 or 64 frames. Unless `target` is NULL, the filter moves to that shape meanwhile.
void kt_run_biquad(kt_biquad *filter, const kt_biquad_shape *target, const float *in, float *out,
                   int frames);

#endif
