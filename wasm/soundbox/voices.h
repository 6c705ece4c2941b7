// The notes that sound on a track, and their sum.
//
// Most notes of a song have been heard before, so a note's samples stay in a slot for the next one
// with its recipe. They are computed as they are first played, which spreads the work evenly. A
// note that finds no slot is computed again each time, to the same bits.

#ifndef KT_SOUNDBOX_VOICES_H
#define KT_SOUNDBOX_VOICES_H

#include "song/instrument.h"
#include "soundbox/tone.h"

typedef struct {
  soundbox_tone tone;
  float *samples;
  int64_t busy_until;
} soundbox_slot;

typedef struct {
  kt_note note;
  soundbox_slot *slot;
  soundbox_tone tone; // which only moves if there is no slot
} soundbox_voice;

typedef struct {
  const kt_part *part;
  soundbox_voice *list;
  soundbox_slot *slots;
  uint32_t count, slot_count;
  _Alignas(KT_ALIGNMENT) float sum[KT_BLOCK], silence[KT_BLOCK];
  float scratch[KT_BLOCK + 2 * SOUNDBOX_PIECE_FRAMES];
} soundbox_voices;

// `longest` is the frames of the longest note that commands can bring about.
bool soundbox_voices_open(soundbox_voices *voices, kt_loader *loader, const kt_part *part,
                          int32_t longest);
void soundbox_voices_clear(soundbox_voices *voices);

// Is given every event, once the frames before it have been summed.
void soundbox_voices_follow(soundbox_voices *voices, const kt_event *event,
                            const soundbox_timbre *timbre);

// The next span, of up to a block, in whole strides. It is `silence` if no note sounds.
const float *soundbox_voices_sum(soundbox_voices *voices, int64_t now, uint32_t frames);

#endif
