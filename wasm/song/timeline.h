// When each row of a song comes, as it is written: before any loop is repeated.

#ifndef KT_SONG_TIMELINE_H
#define KT_SONG_TIMELINE_H

#include "core/producer.h"
#include "song/image.h"

// A stretch of rows at one tempo.
typedef struct {
  double row, frame, row_frames;
} kt_tempo;

typedef struct {
  kt_tempo first;
  const kt_tempo *changes;
  uint32_t change_count;
  double swing;
  uint32_t pattern_rows;
  uint32_t listed_steps;
  const uint32_t *step_ends;     // the row after each listed step
  uint32_t loop_start, loop_end; // rows
  uint32_t loop_step;            // the one that holds loop_start
  int64_t loop_frame, loop_frames;
} kt_timeline;

uint32_t kt_step_start(const kt_timeline *timeline, uint32_t step);
uint32_t kt_step_at(const kt_timeline *timeline, uint32_t row);

// A row's fraction is a delay within it.
int64_t kt_row_frame(const kt_timeline *timeline, double row);

void kt_set_loop(kt_timeline *timeline, uint32_t start_row, uint32_t end_row);

#endif
