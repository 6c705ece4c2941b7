// An effect's tones, mixed. It is made in order, as far as it is needed, and kept, so that loops,
// seeks and further notes cost nothing. No file is longer than 132 seconds.

#ifndef KT_JAGEX_SOUND_H
#define KT_JAGEX_SOUND_H

#include "jagex/tone.h"

typedef struct {
  jagex_file file;
  jagex_tone tones[JAGEX_TONES];
  jagex_tables *tables;
  uint32_t missing_waves; // a bit for each whose table is yet to be filled
  bool eight_bit;
  int32_t frames, made;
  float *samples; // the owner's to set, with room for `frames`
} jagex_sound;

// `sound` starts as zeros. Returns false only if the file is refused: the owner goes on to reserve
// its own memory, which tells it whether the block is large enough.
bool jagex_sound_open(jagex_sound *sound, kt_loader *loader, kt_bytes data);

// Does a slice of the work of making the frames before `end`. Returns true if it found any.
bool jagex_sound_advance(jagex_sound *sound, int32_t end);

#endif
