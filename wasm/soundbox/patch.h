// An instrument's values, in SoundBox's order and units.

#ifndef KT_SOUNDBOX_PATCH_H
#define KT_SOUNDBOX_PATCH_H

#include "core/maths.h"

enum { SOUNDBOX_SINE, SOUNDBOX_SQUARE, SOUNDBOX_SAW, SOUNDBOX_TRIANGLE };
enum { SOUNDBOX_HIGH_PASS = 1, SOUNDBOX_BAND_PASS = 3 }; // any other is a low-pass

// The values that a note takes as it starts.
typedef struct {
  uint8_t osc1_waveform, osc1_volume, osc1_semitone, osc1_sweep;
  uint8_t osc2_waveform, osc2_volume, osc2_semitone, osc2_detune, osc2_sweep;
  uint8_t noise, attack, sustain, release, decay, chord, chord_speed;
} soundbox_timbre;

typedef struct {
  soundbox_timbre timbre;
  uint8_t lfo_waveform, lfo_amount, lfo_speed, lfo_on;
  uint8_t filter, cutoff, resonance, distortion, drive;
  uint8_t pan_amount, pan_speed, echo_amount, echo_half_rows;
} soundbox_patch;

// SoundBox's 2 pi is 6.283184, which a long, high note shows in its phase.
#define SOUNDBOX_SINE_RATE (6.283184 / (2 * KT_PI))

// Far below hearing, but not 0: what is fed with this never decays into slow, denormal numbers.
#define SOUNDBOX_SILENCE 1e-12F

// Loops work in strides of up to so many frames, and may run over a span's end to finish one.
enum { SOUNDBOX_STRIDE = 16 };

static inline uint32_t soundbox_whole_strides(uint32_t frames) {
  return (frames + SOUNDBOX_STRIDE - 1) / SOUNDBOX_STRIDE * SOUNDBOX_STRIDE;
}

static inline int32_t soundbox_stage_frames(int32_t value) { return 4 * value * value; }

static inline int32_t soundbox_note_frames(const soundbox_timbre *timbre) {
  return soundbox_stage_frames(timbre->attack) + soundbox_stage_frames(timbre->sustain) +
         soundbox_stage_frames(timbre->release);
}

// A phase with 2^32 to the cycle.
static inline uint32_t soundbox_whole_phase(double cycles) {
  return (int64_t)(kt_fraction(cycles) * 0x1p32);
}

// The cycles a frame of the LFO or the pan.
static inline double soundbox_sweep_rate(int speed, double row_frames) {
  return kt_exp2(speed - 8) / row_frames;
}

#endif
