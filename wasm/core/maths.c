#include "core/maths.h"

#include <string.h>

enum { DOUBLE_FRACTION_BITS = 52, DOUBLE_BIAS = 1023 };

double kt_sin_turns(double turns) {
  turns -= __builtin_rint(turns);
  if (__builtin_fabs(turns) > 0.25)
    turns = __builtin_copysign(0.5, turns) - turns;
  double x = turns * (2 * KT_PI);
  double series = 1;
  for (int n = 20; n > 0; n -= 2)
    series = 1 - series * (x * x / (n * (n + 1)));
  return x * series;
}

static double power_of_two(int64_t exponent) {
  uint64_t bits = (uint64_t)(exponent + DOUBLE_BIAS) << DOUBLE_FRACTION_BITS;
  double power;
  memcpy(&power, &bits, sizeof power);
  return power;
}

double kt_exp2(double x) {
  if (!(__builtin_fabs(x) < DOUBLE_BIAS - 1))
    return x < 0 ? 0 : x * __builtin_inf();
  double whole = __builtin_rint(x);
  double rest = (x - whole) * KT_LN2;
  double series = 1;
  for (int n = 14; n > 0; n--)
    series = 1 + series * (rest / n);
  return series * power_of_two((int64_t)whole);
}

double kt_log2(double x) {
  // Split off the power of two that leaves 0.7 to 1.4, where the series of atanh is short.
  double scaled = x * 1.4;
  uint64_t bits;
  memcpy(&bits, &scaled, sizeof bits);
  int64_t exponent = (int64_t)(bits >> DOUBLE_FRACTION_BITS) - DOUBLE_BIAS;
  double rest = x / power_of_two(exponent);
  double z = (rest - 1) / (rest + 1);
  double series = 0;
  for (int n = 23; n > 0; n -= 2)
    series = series * (z * z) + 1.0 / n;
  return (double)exponent + 2 * z * series / KT_LN2;
}
