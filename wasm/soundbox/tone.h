// Computes one note, before the track's filter, in pieces.
//
// The envelope bends the pitch by a power of itself, and the phase sums that up, so closely that a
// saw's edges fall on SoundBox's frames. Within a short piece all of this is a polynomial: doubles
// and powers are needed only once for each.

#ifndef KT_SOUNDBOX_TONE_H
#define KT_SOUNDBOX_TONE_H

#include "soundbox/patch.h"

enum { SOUNDBOX_PIECE_FRAMES = 256 }; // at most

// Notes of a track that have the same recipe have the same samples, noise included.
typedef struct {
  soundbox_timbre timbre;
  uint32_t note;
} soundbox_recipe;

typedef struct {
  soundbox_recipe recipe;
  int32_t position;
  uint32_t seed;
  double steps[2], phases[2]; // of each oscillator, in cycles
  double chord_frames;        // that each note of the arpeggio lasts
} soundbox_tone;

struct kt_part;
void soundbox_tone_start(soundbox_tone *tone, const soundbox_recipe *recipe,
                         const struct kt_part *part);

// Writes the piece at `position` and moves on. After the note's end, pieces are silent. `out` has
// room for the longest.
void soundbox_tone_run(soundbox_tone *tone, float *out);

#endif
