#include "sonant/stereo.h"

enum { PAN_STRIDE = 2 * KT_LANES, CLEARED_A_SLICE = 16384 };

// What there is to do in a block. A track that is not WIDE keeps only its left ring.
enum { FIRST_SIGNAL = 1, SECOND_SIGNAL = 2, BOTH_SIGNALS = 3, WIDE = 4, DELAYED = 8 };

// Four frames of a sine, and the four that are PAN_STRIDE frames earlier.
typedef struct {
  kt_f32x4 value, earlier;
} pan_wave;

void sonant_stereo_set(sonant_stereo *stereo, const sonant_patch *patch, double row_frames) {
  stereo->pan_rate = sonant_sweep_rate(patch->pan_speed, row_frames);
  stereo->pan_amount = (float)patch->pan_amount / 256;
  // By way of a phase, which is a number even where the rate has overflowed.
  uint32_t stride = sonant_phase(stereo->pan_rate * PAN_STRIDE + 0.25);
  stereo->pan_turn = 2 * (float)kt_sin_turns(stride * 0x1p-32);
  stereo->echo_gain = (float)patch->echo_amount / 255;
  double delay = patch->echo_amount ? patch->echo_half_rows * row_frames / 2 : 0;
  // Without an echo the ring is not written, so what it holds is old.
  if (KT_FULL_CORE && stereo->ring && !stereo->echo_frames && delay >= 1) {
    stereo->cleared = 0;
    while (sonant_stereo_clear(stereo))
      continue;
  }
  stereo->echo_frames = (uint32_t)(delay < KT_MAX_MEMORY ? delay : KT_MAX_MEMORY);
}

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        double row_frames) {
  sonant_stereo_set(stereo, patch, row_frames);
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

bool sonant_stereo_clear(sonant_stereo *stereo) {
  uint32_t count =
      kt_least(2 * (stereo->ring_frames + KT_BLOCK) - stereo->cleared, CLEARED_A_SLICE);
  memset(stereo->ring + stereo->cleared, 0, count * sizeof(float));
  stereo->cleared += count;
  return count;
}

static void start_pan(const sonant_stereo *stereo, double now, pan_wave waves[2]) {
  uint32_t move = sonant_phase(stereo->pan_rate);
  // Sonant's staircase runs half a step behind a smooth sine.
  uint32_t start = sonant_phase(now * stereo->pan_rate - 0.5 / SONANT_STEPS);
  kt_u32x4 phases = start + (kt_u32x4){0, 1, 2, 3} * move;
  for (int i = 0; i < 2; i++, phases += KT_LANES * move) {
    waves[i].value = kt_sine(phases) * stereo->pan_amount;
    waves[i].earlier = kt_sine(phases - PAN_STRIDE * move) * stereo->pan_amount;
  }
}

static bool echo_is_short(const sonant_stereo *stereo) {
  return stereo->echo_frames && stereo->echo_frames < KT_BLOCK;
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

KT_INLINE void mix_stereo_block(uint32_t work, const sonant_stereo *stereo, sonant_mono mono,
                                const pan_wave waves[2], uint32_t from, float *const out[2]) {
  uint32_t side = stereo->ring_frames + KT_BLOCK;
  const float *past = stereo->ring + from;
  float *present = stereo->ring + stereo->ring_position;
  float *out_left = out[0];
  float *out_right = out[1];
  float echo = echo_is_short(stereo) ? 0 : stereo->echo_gain;
  float turn = stereo->pan_turn;
  pan_wave wave = waves[0];
  pan_wave other = waves[1];

  KT_UNROLL_FOR_SPEED(8)
  for (int i = 0; i < KT_BLOCK; i += KT_LANES) {
    kt_f32x4 centre = work & FIRST_SIGNAL ? kt_load(mono.first + i) : kt_splat(SONANT_SILENCE);
    if (work & SECOND_SIGNAL)
      centre += kt_load(mono.second + i);
    kt_f32x4 left = centre;
    kt_f32x4 right = centre;
    if (work & WIDE && work & FIRST_SIGNAL) {
      left -= centre * wave.value;
      right += centre * wave.value;
      // sin(x + h) = 2 cos(h) sin(x) - sin(x - h). Two waves take turns, so neither is waited for.
      pan_wave moved = {wave.value * turn - wave.earlier, wave.value};
      wave = other;
      other = moved;
    }
    if (!(work & DELAYED)) {
      left += right * echo;
      right += left * echo;
    } else if (work & WIDE) {
      left += kt_load(past + side + i) * echo;
      right += kt_load(past + i) * echo;
      kt_store(present + i, left);
      kt_store(present + side + i, right);
    } else {
      left = right = centre + kt_load(past + i) * echo;
      kt_store(present + i, left);
    }
    kt_store(out_left + i, kt_load(out_left + i) + left);
    kt_store(out_right + i, kt_load(out_right + i) + right);
  }
}

void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, double now, float *const out[2]) {
  uint32_t ring_frames = stereo->ring_frames;
  uint32_t from = (stereo->ring_position + ring_frames - stereo->echo_frames) % ring_frames;
  bool is_wide = stereo->pan_amount || echo_is_short(stereo) || (KT_FULL_CORE && stereo->may_widen);
  uint32_t work = (mono.first ? FIRST_SIGNAL : 0) | (mono.second ? SECOND_SIGNAL : 0) |
                  (is_wide ? WIDE : 0) | (stereo->echo_frames ? DELAYED : 0);
  pan_wave waves[2] = {0};
  if (work & WIDE && mono.first)
    start_pan(stereo, now, waves);

    // The usual kinds of block each have a loop of their own.
#define SONANT_LOOP_FOR(known)                                                                     \
  case known:                                                                                      \
    mix_stereo_block(known, stereo, mono, waves, from, out);                                       \
    break
  switch (KT_FULL_CORE ? work : 0) {
    SONANT_LOOP_FOR(FIRST_SIGNAL);
    SONANT_LOOP_FOR(DELAYED);
    SONANT_LOOP_FOR(DELAYED | FIRST_SIGNAL);
    SONANT_LOOP_FOR(DELAYED | BOTH_SIGNALS);
    SONANT_LOOP_FOR(WIDE | DELAYED);
    SONANT_LOOP_FOR(WIDE | DELAYED | FIRST_SIGNAL);
    SONANT_LOOP_FOR(WIDE | DELAYED | BOTH_SIGNALS);
  default:
    mix_stereo_block(work, stereo, mono, waves, from, out);
  }

  if (echo_is_short(stereo))
    echo_within_block(stereo, from, out);
  for (uint32_t channel = 0; !stereo->ring_position && channel < 2; channel++) {
    float *ring = stereo->ring + (size_t)channel * (ring_frames + KT_BLOCK);
    memcpy(ring + ring_frames, ring, KT_BLOCK * sizeof(float));
  }
  stereo->ring_position = (stereo->ring_position + KT_BLOCK) % ring_frames;
}
