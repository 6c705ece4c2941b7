#ifndef KT_SYNTHDEF_UGENS_INTERPOLATION_H
#define KT_SYNTHDEF_UGENS_INTERPOLATION_H

#include "core/simd.h"

// How many points a value between samples is made from.
enum { KT_UNINTERPOLATED = 1, KT_LINEAR = 2, KT_CUBIC = 4 };

KT_INLINE float kt_linear(float share, float from, float to) { return from + share * (to - from); }

// A Catmull-Rom spline.
KT_INLINE float kt_cubic(float share, float before, float from, float to, float after) {
  float slope = 0.5F * (to - before);
  float bend = before - 2.5F * from + 2 * to - 0.5F * after;
  float twist = 0.5F * (after - before) + 1.5F * (from - to);
  return ((twist * share + bend) * share + slope) * share + from;
}

#endif
