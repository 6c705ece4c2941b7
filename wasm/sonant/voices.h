// The notes of a track that are sounding. All are of one length, so they end in the order of their
// starts and form a queue.

#ifndef KT_SONANT_VOICES_H
#define KT_SONANT_VOICES_H

#include "sonant/cache.h"

typedef struct {
  const float *samples;
  int64_t start;
  int64_t note_off; // KT_ENDLESS if there has been none
} sonant_voice;

typedef struct {
  sonant_cache cache;
  sonant_voice *queue;
  uint32_t count;
  int64_t next_row;
  uint32_t notes_before;
  float fade_rate; // what a note loses in each frame after a note-off
  _Alignas(KT_ALIGNMENT) float sum[KT_BLOCK];
  float silence[KT_BLOCK];
} sonant_voices;

// A block of the track in mono, as up to two signals that are yet to be added. Most of the time
// these are the notes themselves, and nothing has to be copied.
typedef struct {
  const float *first, *second; // NULL if there is none
} sonant_mono;

bool sonant_voices_open(sonant_voices *voices, kt_loader *loader, const sonant_patch *patch,
                        const kt_part *part);
void sonant_voices_seek(sonant_voices *voices, int64_t frame);
sonant_mono sonant_voices_sum(sonant_voices *voices, int64_t now);

#endif
