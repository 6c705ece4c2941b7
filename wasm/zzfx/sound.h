// A sound is one effect at one pitch. It is computed only as far as it is heard, so that a long one
// never holds up a block. A short one stays whole, to be heard again; a long one goes round a ring.

#ifndef KT_ZZFX_SOUND_H
#define KT_ZZFX_SOUND_H

#include "zzfx/oscillator.h"

typedef struct {
  float *samples;
  int32_t room; // for so many frames
  int32_t most; // frames that a sound here may last

  zzfx_patch patch;
  int32_t frames, made;
  zzfx_oscillator oscillator;

  // What follows the envelope: a hold, an echo and a biquad.
  int32_t since_taken;
  float held;
  double gain, zero, poles[2], memory[2];
} zzfx_sound;

// The room that sounds need if their length and their delay are at most those of these values.
int32_t zzfx_room(const zzfx_values *longest);

// Takes that room. Fails if the block is too small.
bool zzfx_open_sound(zzfx_sound *sound, kt_loader *loader, const zzfx_values *longest);

// Goes back to the first frame of `patch`.
void zzfx_restart(zzfx_sound *sound);

// Computes the frames before `end`, or all that there are.
void zzfx_reach(zzfx_sound *sound, int32_t end);

// Returns the samples from a frame, and lowers `count` to those that lie in a row. If the sound is
// longer than its room, the frames must not go back, nor be more than a few thousand at once.
const float *zzfx_read(zzfx_sound *sound, int32_t frame, int32_t *count);

// Whether the ring has gone round.
static inline bool zzfx_has_forgotten(const zzfx_sound *sound) { return sound->made > sound->room; }

#endif
