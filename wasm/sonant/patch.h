// A Sonant instrument, in the order and the units of the song array.

#ifndef KT_SONANT_PATCH_H
#define KT_SONANT_PATCH_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "core/maths.h"

enum { SONANT_SINE, SONANT_SQUARE, SONANT_SAW, SONANT_TRIANGLE };
enum { SONANT_UNFILTERED, SONANT_HIGH_PASS, SONANT_LOW_PASS, SONANT_BAND_PASS, SONANT_NOTCH };

// Every waveform is a staircase with this many steps to a cycle.
enum { SONANT_STEP_BITS = 12, SONANT_STEPS = 1 << SONANT_STEP_BITS };

typedef struct {
  double octave, semitones, detune, follows_envelope, volume, waveform;
} sonant_oscillator;

typedef struct {
  sonant_oscillator oscillators[2];
  double noise;
  double attack, sustain, release; // in frames
  double master;
  double filter, cutoff_hz, resonance;
  double echo_half_rows, echo_amount;
  double pan_speed, pan_amount;
  double lfo_on_pitch, lfo_on_cutoff, lfo_speed, lfo_amount, lfo_waveform;
} sonant_patch;

static inline int32_t sonant_note_frames(const sonant_patch *patch) {
  return (int32_t)(patch->attack + patch->sustain + patch->release);
}

// Players before pl_synth add the LFO, as cycles a frame, where it multiplies. That is written -1.
static inline bool sonant_adds_lfo(const sonant_patch *patch) { return patch->lfo_on_pitch < 0; }

static inline bool sonant_has_edge(double waveform) {
  return waveform == SONANT_SQUARE || waveform == SONANT_SAW;
}

// Cycles for each frame of the LFO or the auto-pan. At speed 8, a cycle takes one row.
static inline double sonant_sweep_rate(double speed, double row_frames) {
  return kt_exp2(speed - 8) / row_frames;
}

// A count of cycles as a phase with 2^32 to the cycle.
static inline uint32_t sonant_phase(double cycles) {
  // The sum has the fraction in its low 32 bits.
  double biased = kt_fraction(cycles) + 0x1.8p20;
  uint64_t bits;
  memcpy(&bits, &biased, sizeof bits);
  return (uint32_t)bits;
}

#endif
