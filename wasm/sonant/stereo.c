#include "sonant/stereo.h"

enum { PAN_STRIDE = 2 * KT_LANES };

// Four frames of a sine that moves on by PAN_STRIDE frames with two additions and a product.
typedef struct {
  kt_f32x4 value, slope;
} pan_wave;

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        int64_t row_frames) {
  stereo->pan_rate = sonant_sweep_rate(patch->pan_speed, row_frames);
  stereo->pan_amount = (float)(patch->pan_amount / 256);
  stereo->echo_gain = (float)(patch->echo_amount / 255);
  int64_t delay =
      patch->echo_amount ? (int64_t)(patch->echo_half_rows * (double)row_frames / 2) : 0;
  stereo->echo_frames = kt_least(delay, KT_MAX_MEMORY);
  if (!delay)
    return true;
  stereo->ring_frames = kt_block_start(stereo->echo_frames) + 2 * KT_BLOCK;
  for (int channel = 0; channel < 2; channel++)
    stereo->rings[channel] = KT_RESERVE(loader, float, stereo->ring_frames + KT_BLOCK);
  return stereo->rings[1];
}

int64_t sonant_stereo_decay(const sonant_stereo *stereo, const sonant_patch *patch, double level) {
  if (!stereo->echo_frames)
    return 0;
  // An echo that never falls is given the time of the slowest one that does.
  double gain = (patch->echo_amount > 254 ? 254 : patch->echo_amount) / 255;
  return stereo->echo_frames * (int64_t)__builtin_ceil(kt_log2(level) / kt_log2(gain + 1e-30));
}

void sonant_stereo_clear(sonant_stereo *stereo) {
  for (int channel = 0; stereo->echo_frames && channel < 2; channel++)
    memset(stereo->rings[channel], 0, (stereo->ring_frames + KT_BLOCK) * sizeof(float));
}

// Starts the pan at `now`, and returns the factor by which it curves.
static float start_pan(const sonant_stereo *stereo, int64_t now, pan_wave waves[2]) {
  uint32_t move = sonant_phase(stereo->pan_rate);
  // Sonant's staircase runs half a step behind a smooth sine.
  uint32_t start = sonant_phase((double)now * stereo->pan_rate - 0.5 / SONANT_STEPS);
  // sin(x) - sin(x - 2h) = 2 sin(h) cos(x - h), which keeps its precision when h is small.
  double chord = 2 * kt_sin_turns(kt_fraction(stereo->pan_rate * PAN_STRIDE / 2));
  kt_u32x4 phases = start + (kt_u32x4){0, 1, 2, 3} * move;
  for (int i = 0; i < 2; i++, phases += KT_LANES * move) {
    waves[i].value = kt_sine(phases) * stereo->pan_amount;
    waves[i].slope = kt_sine(phases + ((1U << 30) - PAN_STRIDE / 2 * move)) *
                     ((float)chord * stereo->pan_amount);
  }
  return (float)(chord * chord);
}

KT_INLINE kt_f32x4 next_pan(pan_wave *wave, float curve) {
  kt_f32x4 value = wave->value;
  wave->slope -= value * curve;
  wave->value += wave->slope;
  return value;
}

// Adds a panned block to `out`. With `past`, each side gets the other's echo from there, and the
// result is kept in `present`. Without it, the sides feed each other at once.
KT_INLINE void pan_block(const sonant_stereo *stereo, sonant_mono mono, int64_t now, float gain,
                         float *const out[2], float *const past[2], float *const present[2]) {
  pan_wave waves[2];
  float curve = start_pan(stereo, now, waves);
  for (int stride = 0; stride < KT_BLOCK; stride += PAN_STRIDE) {
    KT_UNROLL(2)
    for (int half = 0; half < 2; half++) {
      int i = stride + half * KT_LANES;
      kt_f32x4 centre = kt_load(mono.first + i) + kt_load(mono.second + i);
      kt_f32x4 swing = centre * next_pan(&waves[half], curve);
      kt_f32x4 left = centre - swing;
      kt_f32x4 right = centre + swing;
      left += gain * (past ? kt_load(past[1] + i) : right);
      right += gain * (past ? kt_load(past[0] + i) : left);
      if (past) {
        kt_store(present[0] + i, left);
        kt_store(present[1] + i, right);
      }
      kt_store(out[0] + i, kt_load(out[0] + i) + left);
      kt_store(out[1] + i, kt_load(out[1] + i) + right);
    }
  }
}

// For an echo so short that a block hears itself. `present` holds the panned block.
static void echo_within_block(const sonant_stereo *stereo, uint32_t from, float *const present[2],
                              float *const out[2]) {
  for (uint32_t i = 0; i < KT_BLOCK; i++) {
    for (int channel = 0; channel < 2; channel++) {
      float echo = stereo->rings[!channel][(from + i) % stereo->ring_frames];
      out[channel][i] += present[channel][i] += stereo->echo_gain * echo;
    }
  }
}

void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, int64_t now, float *left,
                       float *right) {
  float *const out[] = {left, right};
  uint32_t delay = stereo->echo_frames;
  float *const *rings = stereo->rings;
  uint32_t at = stereo->ring_position;
  uint32_t from = at >= delay ? at - delay : at + stereo->ring_frames - delay;
  if (delay < KT_BLOCK) {
    float *const present[] = {delay ? rings[0] + at : left, delay ? rings[1] + at : right};
    for (int channel = 0; delay && channel < 2; channel++)
      memset(present[channel], 0, KT_BLOCK * sizeof(float));
    pan_block(stereo, mono, now, delay ? 0 : stereo->echo_gain, present, NULL, NULL);
    if (!delay)
      return;
    echo_within_block(stereo, from, present, out);
  } else {
    float *const past[] = {rings[0] + from, rings[1] + from};
    float *const present[] = {rings[0] + at, rings[1] + at};
    pan_block(stereo, mono, now, stereo->echo_gain, out, past, present);
    for (int channel = 0; !at && channel < 2; channel++)
      memcpy(rings[channel] + stereo->ring_frames, rings[channel], KT_BLOCK * sizeof(float));
  }
  stereo->ring_position = (at + KT_BLOCK) % stereo->ring_frames;
}
