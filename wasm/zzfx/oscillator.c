#include "zzfx/oscillator.h"

#include "core/maths.h"
#include "core/simd.h"

#define ZZFX_TURN (2 * KT_PI)

enum zzfx_shape { ZZFX_SINE, ZZFX_TRIANGLE, ZZFX_SAW, ZZFX_TANGENT, ZZFX_CUBED, ZZFX_SQUARE };

// In radians a frame. Where a wave leaps exactly on a frame, the last bit of the phase decides the
// sample, so a steady pitch is rounded just as ZzFX rounds it.
typedef struct {
  double now, slope, bend;
  int32_t until; // the frame of its next leap
} zzfx_pitch;

static zzfx_pitch zzfx_pitch_before(const zzfx_values *values, int32_t frame) {
  int32_t period = zzfx_period(values);
  period = period ? period : 2 * ZZFX_MAX_FRAMES;
  int32_t first_jump = zzfx_whole(values->pitch_jump_time * ZZFX_RATE);
  first_jump += !first_jump;
  int32_t between_jumps = (first_jump + period - 1) / period * period;
  int32_t jumps = (frame - first_jump + between_jumps) / between_jumps;
  int32_t since = frame % period;
  int32_t next_repeat = frame - since + period;
  int32_t next_jump = first_jump + jumps * between_jumps;

  const double hertz = ZZFX_TURN / ZZFX_RATE;
  double slope = values->slide * (500 * hertz / ZZFX_RATE);
  double bend = values->delta_slide * (500 * hertz / ZZFX_RATE / ZZFX_RATE);
  double start = values->frequency * hertz + jumps * (values->pitch_jump * hertz);
  return (zzfx_pitch){start + since * (slope + bend * (since + 1) / 2), slope + bend * since, bend,
                      next_jump < next_repeat ? next_jump : next_repeat};
}

// From 1 at whole numbers to -1 halfway between.
static double zzfx_triangle(double turns) {
  return 1 - 4 * __builtin_fabs(turns - __builtin_rint(turns));
}

// Within 1e-8, since its errors add up in the phase, and several times as fast as kt_cos.
static double zzfx_cosine(double turns) {
  double x = zzfx_triangle(turns);
  double x2 = x * x;
  double x4 = x2 * x2;
  return x * ((1.57079629002237 - 0.64596335986588 * x2) +
              x4 * ((0.07968848053693 - 0.00467222792322 * x2) + x4 * 0.00015082056452));
}

// The far digits of a number from -1 to 1, as another such number.
static double zzfx_scramble(double x) { return 1 - 2 * kt_fraction((x + 1) * 5e8); }

// The noise needs some 14 digits of the sine of a large number, so a radian is split in two.
static void zzfx_align_noise(zzfx_oscillator *oscillator, int32_t frame) {
  double turns = kt_fraction(frame * 0x1.45f306ep-3) - frame * 0x1.b1bbead603d8bp-34;
  oscillator->sine = kt_sin_turns(turns);
  oscillator->cosine = kt_sin_turns(turns + 0.25);
}

// The part of a shape that needs doubles. For the round ones it is an angle, in quarter turns.
static double zzfx_outline(const zzfx_values *values, int shape, double phase, double noise) {
  double turns = phase / ZZFX_TURN;
  if (shape == ZZFX_SAW)
    return 1 - 2 * kt_fraction(turns);
  if (shape == ZZFX_TANGENT)
    return 4 * turns - 2 * __builtin_rint(2 * turns);
  if (shape == ZZFX_SQUARE)
    return turns - __builtin_trunc(turns) < values->shape_curve / 2 ? 1 : -1;
  if (shape == ZZFX_CUBED) {
    phase -= values->zzfxm ? __builtin_trunc(turns) * ZZFX_TURN : 0;
    if (__builtin_fabs(phase) > 1000)
      return noise;
    turns = phase * phase * phase * (1 / ZZFX_TURN);
  }
  return zzfx_triangle(shape == ZZFX_TRIANGLE ? turns : turns - 0.25);
}

static void zzfx_trace(zzfx_oscillator *oscillator, const zzfx_values *values, int shape,
                       zzfx_pitch pitch, int32_t from, int32_t to, float *wave) {
  const double sin_1 = 0.8414709848078965, cos_1 = 0.5403023058681398;
  bool is_zzfxm = values->zzfxm;
  bool is_noisy = values->noise || shape == ZZFX_CUBED;
  double swing = values->modulation / ZZFX_RATE;
  double direction = is_zzfxm && swing > 0 ? -1 : 1;
  if (is_noisy && from % ZZFX_RUN == 0)
    zzfx_align_noise(oscillator, from);

  zzfx_oscillator state = *oscillator;
  for (int32_t frame = from; frame < to; frame++) {
    double step = pitch.now += pitch.slope += pitch.bend;
    if (swing)
      step *= direction * zzfx_cosine(swing * (is_zzfxm ? state.modulator : frame));
    double gain = step, modulator_gain = step, second = 0;
    if (is_noisy) {
      double first = zzfx_scramble(state.sine);
      second = zzfx_scramble(state.sine * state.sine);
      gain -= step * values->noise * (is_zzfxm ? first : zzfx_cosine(first));
      modulator_gain -= step * values->noise * second;
      double sine = state.sine * cos_1 + state.cosine * sin_1;
      state.cosine = state.cosine * cos_1 - state.sine * sin_1;
      state.sine = sine;
    }
    *wave++ = (float)zzfx_outline(values, shape, state.phase, second);
    state.phase += gain;
    state.modulator += modulator_gain;
  }
  *oscillator = state;
}

// For a positive base, to about five digits.
static kt_f32x4 zzfx_power(kt_f32x4 base, float power) {
  // Split off the power of two that leaves 0.7 to 1.4, where the series of atanh is short.
  kt_i32x4 octaves = ((kt_i32x4)base - 0x3f3504f3) >> 23;
  kt_f32x4 rest = (kt_f32x4)((kt_u32x4)base - ((kt_u32x4)octaves << 23));
  kt_f32x4 z = (rest - 1) / (rest + 1);
  kt_f32x4 log =
      kt_to_float(octaves) + z * (2.8853913F + z * z * (0.9614706F + z * z * 0.5989739F));

  // Adding a large number leaves the nearest whole one in the low bits.
  kt_f32x4 exponent = kt_min(kt_max(log * power, kt_splat(-80)), kt_splat(80));
  kt_f32x4 whole = exponent + 0x1.8p23F;
  kt_f32x4 x = exponent - (whole - 0x1.8p23F);
  kt_f32x4 near = 1 + x * (0.6931242F + x * (0.2402410F + x * (0.0559064F + x * 0.0095828F)));
  return (kt_f32x4)((kt_u32x4)near + ((kt_u32x4)whole << 23));
}

static void zzfx_round_off(const zzfx_values *values, int shape, float *wave, int32_t count) {
  float curve = shape == ZZFX_SQUARE ? 1 : (float)values->shape_curve;
  float at_zero = curve ? 0 : values->zzfxm ? -1 : 1;
  for (int32_t i = 0; i < count; i += KT_LANES) {
    kt_f32x4 outline = kt_load(wave + i);
    kt_f32x4 rounded = kt_quarter_sine(outline);
    if (shape == ZZFX_TANGENT)
      rounded /= kt_max(kt_abs(rounded), kt_quarter_sine(1 - kt_abs(outline)));
    else if (shape != ZZFX_SINE && shape != ZZFX_CUBED)
      rounded = outline;
    if (curve != 1) {
      kt_i32x4 sign = (kt_i32x4)rounded & INT32_MIN;
      kt_f32x4 raised = (kt_f32x4)((kt_i32x4)zzfx_power(kt_abs(rounded), curve) | sign);
      rounded = kt_select(rounded == 0, kt_splat(at_zero), raised);
    }
    kt_store(wave + i, rounded);
  }
}

int32_t zzfx_oscillate(zzfx_oscillator *oscillator, const zzfx_values *values, int32_t from,
                       int32_t to, float *wave) {
  int shape = values->shape < 0 ? ZZFX_TRIANGLE : zzfx_whole(__builtin_ceil(values->shape));
  if (shape > ZZFX_CUBED)
    shape = values->zzfxm ? ZZFX_CUBED : ZZFX_SQUARE;
  zzfx_pitch pitch = zzfx_pitch_before(values, from);
  to = pitch.until < to ? pitch.until : to;
  zzfx_trace(oscillator, values, shape, pitch, from, to, wave);
  zzfx_round_off(values, shape, wave, to - from);
  return to;
}
