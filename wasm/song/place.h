// Finding the way about a staff whose loop is played many times, without going through all of them.

#ifndef KT_SONG_PLACE_H
#define KT_SONG_PLACE_H

#include "song/part.h"

typedef struct {
  int64_t pass;
  uint32_t step;  // up to step_count, where the staff's closing pattern is
  uint32_t index; // of a mark of that step's pattern, or of the end of those that are played
} kt_place;

// All marks before this place come before the frame, and no others.
kt_place kt_place_at(const kt_staff *staff, int64_t frame);

// How many marks of a step are played before a row of the song.
uint32_t kt_marks_before(const kt_staff *staff, uint32_t step, uint32_t row);

// Moves on, if need be, to a mark that is played, and returns its frame: KT_ENDLESS if none is
// left.
int64_t kt_settle(const kt_staff *staff, kt_place *place);

// Moves back to the latest earlier mark that has one of the keys. Returns false if there is none.
bool kt_go_back(const kt_part *part, kt_place *place, uint64_t keys);

static inline const kt_mark *kt_mark_at(const kt_staff *staff, const kt_place *place) {
  return &kt_pattern_at(staff, place->step)->marks[place->index];
}

// The frame of the mark at a place, or of so many rows after it.
int64_t kt_place_frame(const kt_staff *staff, const kt_place *place, double later);

#endif
