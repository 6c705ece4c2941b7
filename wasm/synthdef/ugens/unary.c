// UnaryOpUGen: its special index chooses the operator.

#include "synthdef/unit.h"

// clang-format off
enum {
  OP_NEG, OP_NOT, OP_BIT_NOT = 4, OP_ABS, OP_CEIL = 8, OP_FLOOR, OP_FRAC, OP_SIGN, OP_SQUARED,
  OP_CUBED, OP_SQRT, OP_EXP, OP_RECIPROCAL, OP_MIDICPS, OP_CPSMIDI, OP_MIDIRATIO, OP_RATIOMIDI,
  OP_DBAMP, OP_AMPDB, OP_OCTCPS, OP_CPSOCT, OP_LOG, OP_LOG2, OP_LOG10, OP_SIN, OP_COS, OP_TAN,
  OP_ASIN, OP_ACOS, OP_ATAN, OP_SINH, OP_COSH, OP_TANH, OP_RAND, OP_RAND2, OP_LINRAND, OP_BILINRAND,
  OP_SUM3RAND, OP_DISTORT, OP_SOFTCLIP, OP_COIN, OP_SILENCE = 46, OP_RECT_WINDOW = 48,
  OP_HAN_WINDOW, OP_WEL_WINDOW, OP_TRI_WINDOW, OP_RAMP, OP_SCURVE,
};
// clang-format on

#define KT_LN10 2.302585092994046

static float random_operator(kt_unit *unit, float x) {
  float first = kt_random(unit);
  float second = kt_random(unit);
  switch (unit->special) {
  case OP_RAND:
    return first * x;
  case OP_RAND2:
    return (2 * first - 1) * x;
  case OP_LINRAND:
    return (first < second ? first : second) * x;
  case OP_BILINRAND:
    return (first - second) * x;
  case OP_SUM3RAND:
    return (first + second + kt_random(unit) - 1.5F) / 1.5F * x;
  default:
    return first < x;
  }
}

static float window_operator(int op, float x) {
  if (x < 0 || x > 1)
    return 0;
  if (op == OP_HAN_WINDOW)
    return 0.5 - 0.5 * kt_sin_turns(x + 0.25);
  if (op == OP_WEL_WINDOW)
    return kt_sin_turns(x / 2);
  return op == OP_RECT_WINDOW ? 1 : 1 - __builtin_fabsf(2 * x - 1);
}

static double hyperbolic_tangent(double x) {
  return __builtin_fabs(x) < 1e-5 ? x : 1 - 2 / (kt_exp(2 * x) + 1);
}

// At audio rate scsynth takes logarithms from a float's exponent, so that none is infinite.
static double unit_log(const kt_unit *unit, double x) {
  bool is_bounded = kt_is_audio(unit) && unit->voice->block >= 0 && x >= 0;
  return kt_log(is_bounded ? kt_clip(x, 0x1p-127, 0x1p128) : x);
}

static bool is_random_unary(int op) {
  return (op >= OP_RAND && op <= OP_SUM3RAND) || op == OP_COIN;
}

static float apply_unary(kt_unit *unit, float x) {
  float magnitude = __builtin_fabsf(x);
  switch (unit->special) {
  case OP_NEG:
    return -x;
  case OP_NOT:
    return !(x > 0);
  case OP_BIT_NOT:
    return (float)~kt_to_int(x);
  case OP_ABS:
    return magnitude;
  case OP_CEIL:
    return __builtin_ceilf(x);
  case OP_FLOOR:
    return __builtin_floorf(x);
  case OP_FRAC:
    return x - __builtin_floorf(x);
  case OP_SIGN:
    return (float)((x > 0) - (x < 0));
  case OP_SQUARED:
    return x * x;
  case OP_CUBED:
    return x * x * x;
  case OP_SQRT:
    return __builtin_copysignf(__builtin_sqrtf(magnitude), x);
  case OP_EXP:
    return kt_exp(x);
  case OP_RECIPROCAL:
    return 1 / x;
  // These two round as scsynth does: an oscillator's phase gathers the last bit of its frequency.
  case OP_MIDICPS:
    return 440 * (float)kt_exp2((x - 69) * (1.0F / 12));
  case OP_MIDIRATIO:
    return kt_exp2(x * (1.0F / 12));
  case OP_CPSMIDI:
    return unit_log(unit, magnitude / 440.0) * (12 / KT_LN2) + 69;
  case OP_RATIOMIDI:
    return unit_log(unit, magnitude) * (12 / KT_LN2);
  case OP_DBAMP:
    return kt_exp(x * 0.05F * KT_LN10);
  case OP_AMPDB:
    return unit_log(unit, magnitude) * (20 / KT_LN10);
  case OP_OCTCPS:
    return 440 * (float)kt_exp2(x - 4.75F);
  case OP_CPSOCT:
    return unit_log(unit, magnitude / 440.0) / KT_LN2 + 4.75;
  case OP_LOG:
    return unit_log(unit, x);
  case OP_LOG2:
    return unit_log(unit, magnitude) / KT_LN2;
  case OP_LOG10:
    return unit_log(unit, magnitude) / KT_LN10;
  case OP_SIN:
    return kt_sin(x);
  case OP_COS:
    return kt_cos(x);
  case OP_TAN:
    return kt_tan(x);
  case OP_ASIN:
    return kt_atan2(x, __builtin_sqrt(1 - (double)x * x));
  case OP_ACOS:
    return kt_atan2(__builtin_sqrt(1 - (double)x * x), x);
  case OP_ATAN:
    return kt_atan2(x, 1);
  case OP_SINH:
    return (kt_exp(x) - kt_exp(-x)) / 2;
  case OP_COSH:
    return (kt_exp(x) + kt_exp(-x)) / 2;
  case OP_TANH:
    return hyperbolic_tangent(x);
  case OP_DISTORT:
    return x / (1 + magnitude);
  case OP_SOFTCLIP:
    return magnitude <= 0.5F ? x : (magnitude - 0.25F) / x;
  case OP_SILENCE:
    return 0;
  case OP_RECT_WINDOW:
  case OP_HAN_WINDOW:
  case OP_WEL_WINDOW:
  case OP_TRI_WINDOW:
    return window_operator(unit->special, x);
  case OP_RAMP:
    return kt_clip(x, 0, 1);
  case OP_SCURVE:
    x = kt_clip(x, 0, 1);
    return x * x * (3 - 2 * x);
  default:
    return is_random_unary(unit->special) ? random_operator(unit, x) : x;
  }
}

static void run_unary(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = apply_unary(unit, kt_at(unit, 0, i));
  if (!is_random_unary(unit->special))
    kt_sleep(unit);
}

static float pull_unary(kt_unit *unit, int frame) {
  float x = kt_pull(unit, 0, frame);
  return kt_is_nan(x) ? x : apply_unary(unit, x);
}

static void rewind_unary(kt_unit *unit) { kt_rewind(unit, 0); }

// Unlike a binary one, at demand rate it uses up a value as its initial sample.
static void start_unary(kt_unit *unit) {
  if (unit->rate == KT_DEMAND_RATE)
    *unit->out = pull_unary(unit, 0);
  else
    kt_advance(unit);
}

const kt_ugen kt_UnaryOpUGen = {.start = start_unary,
                                .run = run_unary,
                                .pull = pull_unary,
                                .rewind = rewind_unary,
                                .inputs = 1,
                                .outputs = 1};
