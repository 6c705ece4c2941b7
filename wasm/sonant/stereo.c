#include "sonant/stereo.h"

enum { PAN_STRIDE = 2 * KT_LANES };

// Four frames of a sine that moves on by PAN_STRIDE frames with two additions and a product.
typedef struct {
  kt_f32x4 value, slope;
} pan_wave;

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        double row_frames) {
  stereo->pan_rate = sonant_sweep_rate(patch->pan_speed, row_frames);
  stereo->pan_amount = (float)patch->pan_amount / 256;
  // sin(x) - sin(x - 2h) = 2 sin(h) cos(x - h), which keeps its precision when h is small.
  stereo->pan_chord = 2 * (float)kt_sin_turns(stereo->pan_rate * PAN_STRIDE / 2);
  stereo->echo_gain = (float)patch->echo_amount / 255;
  double delay = patch->echo_amount ? patch->echo_half_rows * row_frames / 2 : 0;
  stereo->echo_frames = (uint32_t)(delay < KT_MAX_MEMORY ? delay : KT_MAX_MEMORY);
  stereo->ring_frames = (stereo->echo_frames / KT_BLOCK + 2) * KT_BLOCK;
  stereo->ring = KT_RESERVE(loader, float, 2 * (stereo->ring_frames + KT_BLOCK));
  return stereo->ring;
}

int64_t sonant_stereo_decay(const sonant_stereo *stereo, const sonant_patch *patch,
                            double octaves) {
  // An echo that never falls is given the time of the slowest one that does.
  double gain = (patch->echo_amount > 254 ? 254 : patch->echo_amount + 1e-30) / 255;
  return stereo->echo_frames * (int64_t)__builtin_ceil(octaves / kt_log2(gain));
}

void sonant_stereo_clear(sonant_stereo *stereo) {
  memset(stereo->ring, 0, 2 * (stereo->ring_frames + KT_BLOCK) * sizeof(float));
}

static void start_pan(const sonant_stereo *stereo, double now, pan_wave waves[2]) {
  uint32_t move = sonant_phase(stereo->pan_rate);
  // Sonant's staircase runs half a step behind a smooth sine.
  uint32_t start = sonant_phase(now * stereo->pan_rate - 0.5 / SONANT_STEPS);
  kt_u32x4 phases = start + (kt_u32x4){0, 1, 2, 3} * move;
  for (int i = 0; i < 2; i++, phases += KT_LANES * move) {
    kt_f32x4 cosine = kt_sine(phases + ((1U << 30) - PAN_STRIDE / 2 * move));
    waves[i].value = kt_sine(phases) * stereo->pan_amount;
    waves[i].slope = cosine * (stereo->pan_chord * stereo->pan_amount);
  }
}

// For an echo so short that a block hears itself: adds it to a block that was mixed without it.
static void echo_within_block(const sonant_stereo *stereo, uint32_t from, float *const out[2]) {
  uint32_t side = stereo->ring_frames + KT_BLOCK;
  for (uint32_t i = 0; i < KT_BLOCK; i++) {
    for (uint32_t channel = 0; channel < 2; channel++) {
      float echo = stereo->ring[!channel * side + (from + i) % stereo->ring_frames];
      stereo->ring[channel * side + stereo->ring_position + i] += echo * stereo->echo_gain;
      out[channel][i] += echo * stereo->echo_gain;
    }
  }
}

void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, double now, float *out_left,
                       float *out_right) {
  uint32_t delay = stereo->echo_frames;
  uint32_t side = stereo->ring_frames + KT_BLOCK;
  uint32_t from = (stereo->ring_position + stereo->ring_frames - delay) % stereo->ring_frames;
  const float *past = stereo->ring + from;
  float *present = stereo->ring + stereo->ring_position;
  float echo = delay && delay < KT_BLOCK ? 0 : stereo->echo_gain;
  float curve = stereo->pan_chord * stereo->pan_chord;
  pan_wave waves[2];
  start_pan(stereo, now, waves);
  pan_wave wave = waves[0];
  pan_wave other = waves[1];

  KT_UNROLL(2)
  for (int i = 0; i < KT_BLOCK; i += KT_LANES) {
    kt_f32x4 centre = kt_load(mono.first + i) + kt_load(mono.second + i);
    kt_f32x4 swing = centre * wave.value;
    kt_f32x4 left = centre - swing;
    kt_f32x4 right = centre + swing;
    if (delay) {
      left += kt_load(past + side + i) * echo;
      right += kt_load(past + i) * echo;
      kt_store(present + i, left);
      kt_store(present + side + i, right);
    } else {
      left += right * echo;
      right += left * echo;
    }
    kt_store(out_left + i, kt_load(out_left + i) + left);
    kt_store(out_right + i, kt_load(out_right + i) + right);

    // Two waves take turns, so that neither is waited for.
    kt_f32x4 slope = wave.slope - wave.value * curve;
    pan_wave moved = {wave.value + slope, slope};
    wave = other;
    other = moved;
  }

  if (delay && delay < KT_BLOCK)
    echo_within_block(stereo, from, (float *[]){out_left, out_right});
  for (uint32_t start = 0; !stereo->ring_position && start <= side; start += side)
    memcpy(present + start + stereo->ring_frames, present + start, KT_BLOCK * sizeof(float));
  stereo->ring_position = (stereo->ring_position + KT_BLOCK) % stereo->ring_frames;
}
