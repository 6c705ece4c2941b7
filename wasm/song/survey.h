// Questions about a whole part, whose answers do not take longer for an endless loop.

#ifndef KT_SONG_SURVEY_H
#define KT_SONG_SURVEY_H

#include "song/part.h"

// How many notes of some columns, a bit for each, start before a frame.
int64_t kt_count_notes(const kt_part *part, uint32_t columns, int64_t before);

// The most notes that start within any `frames` frames: the voices needed by notes of that length.
uint32_t kt_polyphony(const kt_part *part, int64_t frames);

#endif
