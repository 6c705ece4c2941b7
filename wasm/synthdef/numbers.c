#include "synthdef/numbers.h"

double kt_log(double x) {
  if (x >= 0x1p-1000 && x <= 0x1p1000)
    return kt_log2(x) * KT_LN2;
  if (x >= 0)
    return x < 1 ? -KT_INFINITY : KT_INFINITY;
  return KT_NAN;
}

double kt_power(double base, double power) {
  if (power == 0 || base == 1)
    return 1;
  if (base < 0 && kt_fraction(power) != 0)
    return KT_NAN;
  double magnitude = kt_exp(kt_log(__builtin_fabs(base)) * power);
  return base < 0 && kt_fraction(power / 2) != 0 ? -magnitude : magnitude;
}

// For x from 0 to 1. Halving the angle twice leaves a short series.
static double small_arctangent(double x) {
  for (int i = 0; i < 2; i++)
    x /= 1 + __builtin_sqrt(1 + x * x);
  double series = 0;
  for (int n = 15; n > 0; n -= 2)
    series = 1.0 / n - series * (x * x);
  return 4 * x * series;
}

double kt_atan2(double y, double x) {
  double rise = __builtin_fabs(y);
  double run = __builtin_fabs(x);
  double angle = rise > run ? KT_PI / 2 - small_arctangent(run / rise)
                            : small_arctangent(rise == 0 ? 0 : rise / run);
  return __builtin_copysign(__builtin_signbit(x) ? KT_PI - angle : angle, y);
}

double kt_wrap(double x, double low, double high) {
  if (x >= low && x < high)
    return x;
  double range = high - low;
  return range == 0 ? low : x - range * __builtin_floor((x - low) / range);
}

double kt_fold(double x, double low, double high) {
  if (x >= low && x < high)
    return x;
  double range = high - low;
  double phase = kt_wrap(x - low, 0, 2 * range);
  return low + (phase >= range ? 2 * range - phase : phase);
}
