// Questions about a whole part, whose answers do not take longer for an endless loop.

#ifndef KT_SONG_SURVEY_H
#define KT_SONG_SURVEY_H

#include "song/part.h"

// How many notes of some columns, a bit for each, start before a frame. For a very
// large part it is more, so what goes by this may differ after a seek.
int64_t kt_count_notes(const kt_part *part, uint32_t columns, int64_t before);

// The most notes that start within any `frames` frames: the voices needed by notes of that length.
// For a very long or dense part, it is somewhat more.
uint32_t kt_polyphony(const kt_part *part, int64_t frames);

#endif
