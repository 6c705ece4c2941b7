#include "soundbox/stereo.h"

#include "core/simd.h"

// Half a step of 16-bit sound.
#define SOUNDBOX_FAINTEST 0x1p-16F

double soundbox_echo_frames(const soundbox_patch *patch, double row_frames) {
  return patch->echo_amount ? __builtin_floor(patch->echo_half_rows * row_frames / 2) : 0;
}

bool soundbox_stereo_open(soundbox_stereo *stereo, kt_loader *loader, double longest_echo) {
  uint32_t frames = (uint32_t)(longest_echo < KT_MAX_MEMORY ? longest_echo : KT_MAX_MEMORY);
  stereo->ring_frames = frames ? (frames / KT_BLOCK + 3) * KT_BLOCK : KT_BLOCK;
  for (int side = 0; side < 2; side++)
    stereo->rings[side] = KT_RESERVE(loader, float, stereo->ring_frames + SOUNDBOX_STRIDE);
  return stereo->rings[1];
}

void soundbox_stereo_clear(soundbox_stereo *stereo) {
  for (int side = 0; side < 2; side++)
    memset(stereo->rings[side], 0, (stereo->ring_frames + SOUNDBOX_STRIDE) * sizeof(float));
  stereo->position = 0;
  stereo->quiet_frames = stereo->ring_frames;
}

void soundbox_stereo_tune(soundbox_stereo *stereo, const soundbox_patch *patch, double row_frames) {
  stereo->pan_rate = soundbox_sweep_rate(patch->pan_speed, row_frames) * SOUNDBOX_SINE_RATE;
  double move = kt_fraction(stereo->pan_rate * 2 * KT_LANES);
  stereo->pan_turn = 2 * (float)kt_sin_turns(move + 0.25);
  stereo->echo_frames = (uint32_t)soundbox_echo_frames(patch, row_frames);
}

static uint32_t echo_position(const soundbox_stereo *stereo) {
  return (stereo->position + stereo->ring_frames - stereo->echo_frames) % stereo->ring_frames;
}

uint32_t soundbox_stereo_span(const soundbox_stereo *stereo, uint32_t frames) {
  // A vector cannot hear itself, so an echo within one goes frame by frame.
  bool is_close = stereo->echo_frames && stereo->echo_frames < KT_LANES;
  return kt_least(is_close ? 1 : frames, stereo->ring_frames - echo_position(stereo));
}

// Returns the gain that is still to be applied.
static float distort(const soundbox_patch *patch, float *samples, uint32_t frames) {
  float scale = (float)patch->distortion * (32768 / 1e5F);
  for (uint32_t i = 0; scale && i < frames; i += KT_LANES) {
    kt_f32x4 clamped = kt_min(kt_max(kt_load(samples + i) * scale, kt_splat(-1)), kt_splat(1));
    kt_store(samples + i, kt_quarter_sine(clamped));
  }
  return (float)patch->drive / 32 / (scale ? scale : 1);
}

void soundbox_stereo_run(soundbox_stereo *stereo, const soundbox_patch *patch, int64_t now,
                         const float *dry, float *filtered, uint32_t frames) {
  float gain = filtered ? distort(patch, filtered, frames) / 2 : 0;
  const float *centre = filtered ? filtered : dry;

  // The pan in this vector, the next one and the two before.
  kt_f32x4 pans[4] = {0};
  float depth = gain * (float)patch->pan_amount / 256;
  if (depth) {
    uint32_t move = soundbox_whole_phase(stereo->pan_rate);
    kt_u32x4 phases = soundbox_whole_phase(stereo->pan_rate * (double)now) +
                      (kt_u32x4){0, 1, 2, 3} * move - 8 * move;
    for (int i = 0; i < 4; i++, phases += KT_LANES * move)
      pans[i] = kt_sine(phases) * depth;
  }

  // At no distance, SoundBox's right side hears the sum that the filter has yet to get.
  uint32_t from = echo_position(stereo);
  float right_echo = (float)patch->echo_amount / 255;
  float left_echo = stereo->echo_frames ? right_echo : 0;
  const float *for_left = stereo->echo_frames ? stereo->rings[1] + from : dry;
  const float *for_right = stereo->echo_frames ? stereo->rings[0] + from : dry;
  float *left = stereo->rings[0] + stereo->position;
  float *right = stereo->rings[1] + stereo->position;
  float turn = stereo->pan_turn;
  for (uint32_t i = 0; i < frames; i += KT_LANES) {
    kt_f32x4 sample = kt_load(centre + i);
    kt_f32x4 middle = sample * gain + SOUNDBOX_SILENCE;
    kt_f32x4 side = sample * pans[2];
    kt_f32x4 new_left = middle - side + kt_load(for_left + i) * left_echo;
    kt_f32x4 new_right = middle + side + kt_load(for_right + i) * right_echo;
    kt_store(left + i, new_left);
    kt_store(right + i, new_right);
    // sin(x + h) = 2 cos(h) sin(x) - sin(x - h), over two vectors so that it is not waited for.
    kt_f32x4 later = pans[2] * turn - pans[0];
    pans[0] = pans[1];
    pans[1] = pans[2];
    pans[2] = pans[3];
    pans[3] = later;
  }
  stereo->position += frames;
}

void soundbox_stereo_mix(soundbox_stereo *stereo, bool is_fed, float *left, float *right) {
  kt_f32x4 peak = {0};
  for (int side = 0; side < 2; side++) {
    const float *block = stereo->rings[side] + stereo->position - KT_BLOCK;
    float *out = side ? right : left;
    KT_UNROLL(4)
    for (int i = 0; i < KT_BLOCK; i += KT_LANES)
      kt_store(out + i, kt_load(out + i) + kt_load(block + i));
    for (int i = 0; !is_fed && i < KT_BLOCK; i += KT_LANES)
      peak = kt_max(peak, kt_abs(kt_load(block + i)));
  }
  bool is_quiet = !is_fed && kt_sum(peak) < KT_LANES * SOUNDBOX_FAINTEST;
  stereo->quiet_frames =
      is_quiet ? kt_least(stereo->quiet_frames + KT_BLOCK, stereo->ring_frames) : 0;
  stereo->position %= stereo->ring_frames;
}
