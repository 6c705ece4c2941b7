// The values of an effect, and the lengths that follow from them.

#ifndef KT_ZZFX_PATCH_H
#define KT_ZZFX_PATCH_H

#include "core/loader.h"

enum { ZZFX_RATE = 44100, ZZFX_MAX_FRAMES = 60 * ZZFX_RATE, ZZFX_ARGUMENTS = 21 };

// The arguments of zzfx(), in their order and their units, and two values of an instrument.
typedef struct {
  double volume, randomness, frequency;
  double attack, sustain, release;
  double shape, shape_curve;
  double slide, delta_slide;
  double pitch_jump, pitch_jump_time, repeat_time;
  double noise, modulation, bit_crush;
  double delay, sustain_volume, decay;
  double tremolo, filter;

  double root;  // the note that has `frequency`
  double zzfxm; // not 0 for ZzFXM's generator and voices
} zzfx_values;

typedef union {
  zzfx_values named;
  double numbered[sizeof(zzfx_values) / sizeof(double)];
} zzfx_patch;

bool zzfx_read_patch(zzfx_patch *patch, kt_loader *loader, kt_bytes data);

// The attack's frames, which are never none, lest the sound click.
double zzfx_attack(const zzfx_values *values);

// The whole sound's frames. It is not rounded, and may lie outside any limit.
double zzfx_length(const zzfx_values *values);

// The whole part of a number of frames, from 0 to just over the longest sound.
int32_t zzfx_whole(double frames);

#endif
