// The shapes of envelopes. Each is `offset` plus a term that follows one recurrence, raised to a
// power.

#ifndef KT_SYNTHDEF_UGENS_CURVES_H
#define KT_SYNTHDEF_UGENS_CURVES_H

#include "synthdef/unit.h"

// clang-format off
enum {
  SHAPE_STEP, SHAPE_LINEAR, SHAPE_EXPONENTIAL, SHAPE_SINE, SHAPE_WELCH, SHAPE_CURVE, SHAPE_SQUARED,
  SHAPE_CUBED, SHAPE_HOLD,
};
// clang-format on

// The next term is gain * term + (before_gain * before + step).
typedef struct {
  double offset, term, before;
  double gain, before_gain, step;
  int power;
} kt_curve;

// `bend` is for SHAPE_CURVE.
kt_curve kt_shaped_curve(int shape, double bend, double from, double to, double frames);

KT_INLINE double kt_curve_level(const kt_curve *curve) {
  double root = curve->offset + curve->term;
  return curve->power == 1 ? root : curve->power == 2 ? root * root : root * root * root;
}

KT_INLINE void kt_step_curve(kt_curve *curve) {
  double next = curve->gain * curve->term + (curve->before_gain * curve->before + curve->step);
  curve->before = curve->term;
  curve->term = next;
}

#endif
