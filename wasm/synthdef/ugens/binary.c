// BinaryOpUGen, whose special index chooses the operator, and the fused MulAdd, Sum3 and Sum4.

#include "synthdef/unit.h"

// clang-format off
enum {
  OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIV, OP_DIVIDE, OP_MOD, OP_EQUAL, OP_UNEQUAL, OP_LESS,
  OP_GREATER, OP_AT_MOST, OP_AT_LEAST, OP_MIN, OP_MAX, OP_BIT_AND, OP_BIT_OR, OP_BIT_XOR, OP_LCM,
  OP_GCD, OP_ROUND, OP_ROUND_UP, OP_TRUNC, OP_ATAN2, OP_HYPOT, OP_HYPOT_APX, OP_POW, OP_SHIFT_LEFT,
  OP_SHIFT_RIGHT, OP_RING1 = 30, OP_RING2, OP_RING3, OP_RING4, OP_DIFSQR, OP_SUMSQR, OP_SQRSUM,
  OP_SQRDIF, OP_ABSDIF, OP_THRESH, OP_AMCLIP, OP_SCALENEG, OP_CLIP2, OP_EXCESS, OP_FOLD2, OP_WRAP2,
  OP_FIRST_ARG, OP_RRAND, OP_EXPRAND,
};
// clang-format on

// Of the whole parts. It is negative if neither number is positive.
static float common_divisor(float a, float b) {
  int64_t u = kt_to_int(a);
  int64_t v = kt_to_int(b);
  int sign = u <= 0 && v <= 0 ? -1 : 1;
  while (v) {
    int64_t rest = u % v;
    u = v;
    v = rest;
  }
  return (float)(sign * (u < 0 ? -u : u));
}

static float clip_both_ways(float x, float limit) {
  x = x < limit ? x : limit;
  return x > -limit ? x : -limit;
}

// For these rates scsynth lacks firstArg, and clips in the other order for excess.
static bool only_second_varies(const kt_unit *unit) {
  return kt_varies(unit, 1) && !kt_varies(unit, 0);
}

static float apply_binary(kt_unit *unit, float a, float b) {
  switch (unit->special) {
  case OP_SUBTRACT:
    return a - b;
  case OP_MULTIPLY:
    return a * b;
  case OP_DIV:
    return __builtin_floorf(a / b);
  case OP_DIVIDE:
    return a / b;
  case OP_MOD:
    return kt_wrap(a, 0, b);
  case OP_EQUAL:
    return a == b;
  case OP_UNEQUAL:
    return a != b;
  case OP_LESS:
    return a < b;
  case OP_GREATER:
    return a > b;
  case OP_AT_MOST:
    return a <= b;
  case OP_AT_LEAST:
    return a >= b;
  case OP_MIN:
    return a < b ? a : b;
  case OP_MAX:
    return a > b ? a : b;
  case OP_BIT_AND:
    return (float)(kt_to_int(a) & kt_to_int(b));
  case OP_BIT_OR:
    return (float)(kt_to_int(a) | kt_to_int(b));
  case OP_BIT_XOR:
    return (float)(kt_to_int(a) ^ kt_to_int(b));
  case OP_LCM:
    a = __builtin_truncf(a) * __builtin_truncf(b) / common_divisor(a, b);
    return kt_is_nan(a) ? 0 : a;
  case OP_GCD:
    return common_divisor(a, b);
  case OP_ROUND:
    return b == 0 ? a : __builtin_floorf(a / b + 0.5F) * b;
  case OP_ROUND_UP:
    return b == 0 ? a : __builtin_ceilf(a / b) * b;
  case OP_TRUNC:
    return b == 0 ? a : __builtin_floorf(a / b) * b;
  case OP_ATAN2:
    return kt_atan2(a, b);
  case OP_HYPOT:
    return __builtin_sqrt((double)a * a + (double)b * b);
  case OP_HYPOT_APX:
    a = __builtin_fabsf(a);
    b = __builtin_fabsf(b);
    return a + b - 0.41421356F * (a < b ? a : b);
  case OP_POW:
    if (a == 0 && kt_is_audio(unit) && unit->voice->block >= 0)
      return 0; // in scsynth, to any power
    return a < 0 ? -kt_power(-a, b) : kt_power(a, b);
  case OP_SHIFT_LEFT:
    return (float)(int32_t)((uint32_t)kt_to_int(a) << (kt_to_int(b) & 31));
  case OP_SHIFT_RIGHT:
    return (float)(kt_to_int(a) >> (kt_to_int(b) & 31));
  case OP_RING1:
    return a * b + a;
  case OP_RING2:
    return a * b + a + b;
  case OP_RING3:
    return a * a * b;
  case OP_RING4:
    return a * a * b - a * b * b;
  case OP_DIFSQR:
    return a * a - b * b;
  case OP_SUMSQR:
    return a * a + b * b;
  case OP_SQRSUM:
    return (a + b) * (a + b);
  case OP_SQRDIF:
    return (a - b) * (a - b);
  case OP_ABSDIF:
    return __builtin_fabsf(a - b);
  case OP_THRESH:
    return a < b ? 0 : a;
  case OP_AMCLIP:
    return b > 0 ? a * b : 0;
  case OP_SCALENEG:
    return a < 0 ? a * b : a;
  case OP_CLIP2:
    return clip_both_ways(a, b);
  case OP_EXCESS:
    return a - (only_second_varies(unit) ? (float)kt_clip(a, -b, b) : clip_both_ways(a, b));
  case OP_FOLD2:
    return kt_fold(a, -b, b);
  case OP_WRAP2:
    return kt_wrap(a, -b, b);
  case OP_FIRST_ARG:
    return only_second_varies(unit) ? a + b : a;
  case OP_RRAND:
    // At audio rate, scsynth's reaches as far below the lower end as above it.
    return (a < b ? a : b) +
           __builtin_fabsf(b - a) * (kt_is_audio(unit) ? kt_random_signed(unit) : kt_random(unit));
  case OP_EXPRAND:
    return a * kt_power(b / a, kt_random(unit));
  default:
    return a + b;
  }
}

static void run_binary(kt_unit *unit, int frames) {
  float scratch[2][KT_SYNTH_BLOCK];
  const float *a = kt_ramped(unit, 0, scratch[0]);
  const float *b = kt_ramped(unit, 1, scratch[1]);
  for (int i = 0; i < frames; i++)
    unit->out[i] = apply_binary(unit, a[i], b[i]);
}

static void run_binary_once(kt_unit *unit, int frames) {
  (void)frames;
  float a = kt_in(unit, 0);
  float b = kt_in(unit, 1);
  int op = unit->special;
  *unit->out = op == OP_MULTIPLY ? a * b : op == OP_ADD ? a + b : apply_binary(unit, a, b);
  if (op < OP_RRAND)
    kt_sleep(unit);
}

// The operators that make up most of a graph run four frames at a time.

KT_INLINE kt_f32x4 apply_to_lanes(int op, kt_f32x4 a, kt_f32x4 b) {
  switch (op) {
  case OP_SUBTRACT:
    return a - b;
  case OP_MULTIPLY:
    return a * b;
  case OP_DIVIDE:
    return a / b;
  case OP_CLIP2:
    return kt_max(-b, kt_min(b, a));
  default:
    return (kt_f32x4)((a < b) & (kt_i32x4)kt_splat(1));
  }
}

KT_INLINE void apply_to_block(int op, float *out, const float *a, const float *b) {
  KT_UNROLL_FOR_SPEED(16)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
    kt_store(out + i, apply_to_lanes(op, kt_load(a + i), kt_load(b + i)));
}

KT_OUTLINE void apply_to_blocks(int op, float *out, const float *a, const float *b) {
  if (op == OP_ADD)
    kt_add_block(out, a, b);
  else if (op == OP_SUBTRACT)
    apply_to_block(OP_SUBTRACT, out, a, b);
  else if (op == OP_MULTIPLY)
    apply_to_block(OP_MULTIPLY, out, a, b);
  else if (op == OP_DIVIDE)
    apply_to_block(OP_DIVIDE, out, a, b);
  else if (op == OP_CLIP2)
    apply_to_block(OP_CLIP2, out, a, b);
  else
    apply_to_block(OP_LESS, out, op == OP_LESS ? a : b, op == OP_LESS ? b : a);
}

static void run_vector_binary(kt_unit *unit, int frames) {
  (void)frames;
  float scratch[2][KT_SYNTH_BLOCK];
  const float *a = kt_ramped(unit, 0, scratch[0]);
  apply_to_blocks(unit->special, unit->out, a, kt_ramped(unit, 1, scratch[1]));
}

static void run_audio_binary(kt_unit *unit, int frames) {
  (void)frames;
  apply_to_blocks(unit->special, unit->out, unit->in[0].at, unit->in[1].at);
}

// An audio signal times a slower one.
static void run_gain(kt_unit *unit, int frames) {
  (void)frames;
  int slower = !unit->in[1].mask;
  kt_ramp gain = kt_glide(unit, slower);
  kt_write_scaled(unit->out, unit->in[!slower].at, gain.from, gain.slope);
}

static void start_binary(kt_unit *unit) {
  if (unit->rate == KT_DEMAND_RATE)
    return;
  run_binary_once(unit, 1);
  int op = unit->special;
  if (!kt_is_audio(unit))
    unit->run = run_binary_once;
  else if (op == OP_MULTIPLY && unit->in[0].mask != unit->in[1].mask)
    unit->run = run_gain;
  else if ((op >= OP_ADD && op <= OP_MULTIPLY) || op == OP_DIVIDE || op == OP_LESS ||
           op == OP_GREATER || op == OP_CLIP2)
    unit->run = unit->in[0].mask & unit->in[1].mask ? run_audio_binary : run_vector_binary;
}

static float pull_binary(kt_unit *unit, int frame) {
  float a = kt_pull(unit, 0, frame);
  float b = kt_pull(unit, 1, frame);
  // scsynth's scaleneg has the other sign at this rate.
  if (unit->special == OP_SCALENEG)
    b = -b;
  return kt_is_nan(a) || kt_is_nan(b) ? KT_NAN : apply_binary(unit, a, b);
}

static void rewind_operands(kt_unit *unit) {
  for (int i = 0; i < unit->ugen->inputs; i++)
    kt_rewind(unit, i);
}

// The variant is 1 if the first two inputs are multiplied. The rest are added.
static void run_fused(kt_unit *unit, int frames) {
  float scratch[2][KT_SYNTH_BLOCK];
  const float *sum = kt_ramped(unit, 0, scratch[0]);
  float *out = unit->out;
  for (int input = 1; input < unit->ugen->inputs; input++, sum = out) {
    const float *in = kt_ramped(unit, input, scratch[1]);
    bool multiplies = input == unit->ugen->variant;
    if (frames == 1)
      *out = multiplies ? *sum * *in : *sum + *in;
    else
      apply_to_blocks(multiplies ? OP_MULTIPLY : OP_ADD, out, sum, in);
  }
  kt_sleep(unit);
}

static float pull_fused(kt_unit *unit, int frame) {
  float sum = kt_pull(unit, 0, frame);
  for (int input = 1; input < unit->ugen->inputs; input++) {
    float value = kt_pull(unit, input, frame);
    sum = input == unit->ugen->variant ? sum * value : sum + value;
  }
  return sum;
}

const kt_ugen kt_BinaryOpUGen = {.start = start_binary,
                                 .run = run_binary,
                                 .pull = pull_binary,
                                 .rewind = rewind_operands,
                                 .inputs = 2,
                                 .outputs = 1};

#define KT_FUSED_OPERATOR(count, multiplies)                                                       \
  {                                                                                                \
    .run = run_fused, .pull = pull_fused, .rewind = rewind_operands, .inputs = (count),            \
    .outputs = 1, .variant = (multiplies)                                                          \
  }

const kt_ugen kt_MulAdd = KT_FUSED_OPERATOR(3, 1);
const kt_ugen kt_Sum3 = KT_FUSED_OPERATOR(3, 0);
const kt_ugen kt_Sum4 = KT_FUSED_OPERATOR(4, 0);
