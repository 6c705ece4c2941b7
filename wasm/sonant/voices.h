// The notes of a track that are sounding, in the order of their starts.

#ifndef KT_SONANT_VOICES_H
#define KT_SONANT_VOICES_H

#include "sonant/cache.h"

typedef struct {
  kt_note note;
  const float *samples;
  int64_t end;
  float fade_rate; // what it loses in each frame after a note-off
} sonant_voice;

typedef struct {
  sonant_cache cache;
  sonant_reader reader;
  sonant_voice *queue;
  uint32_t count;
  _Alignas(KT_ALIGNMENT) float sum[KT_BLOCK];
  float silence[KT_BLOCK];
} sonant_voices;

// A block of the track in mono, as up to two signals that are yet to be added. Most of the time
// these are the notes themselves, and nothing has to be copied.
typedef struct {
  const float *first, *second; // NULL if there is none
} sonant_mono;

// No note of the part lasts longer than `note_frames`.
bool sonant_voices_open(sonant_voices *voices, kt_loader *loader, const sonant_patch *patch,
                        const kt_part *part, int32_t note_frames);
void sonant_voices_seek(sonant_voices *voices, const sonant_patch *patch, int64_t frame);
sonant_mono sonant_voices_sum(sonant_voices *voices, int64_t now);

#endif
