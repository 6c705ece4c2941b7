#ifndef KT_SYNTHDEF_UGENS_INTERPOLATION_H
#define KT_SYNTHDEF_UGENS_INTERPOLATION_H

#include "core/simd.h"

// How many points a value between samples is made from.
enum { KT_UNINTERPOLATED = 1, KT_LINEAR = 2, KT_CUBIC = 4 };

// These two are for floats and for vectors. The second is a Catmull-Rom spline.
#define KT_LINEAR_BETWEEN(share, from, to) ((from) + (share) * ((to) - (from)))
#define KT_CUBIC_BETWEEN(share, before, from, to, after)                                           \
  ((((0.5F * ((after) - (before)) + 1.5F * ((from) - (to))) * (share) +                            \
     ((before)-2.5F * (from) + 2 * (to)-0.5F * (after))) *                                         \
        (share) +                                                                                  \
    0.5F * ((to) - (before))) *                                                                    \
       (share) +                                                                                   \
   (from))

KT_INLINE float kt_linear(float share, float from, float to) {
  return KT_LINEAR_BETWEEN(share, from, to);
}

KT_INLINE float kt_cubic(float share, float before, float from, float to, float after) {
  return KT_CUBIC_BETWEEN(share, before, from, to, after);
}

#endif
