#include "song/timeline.h"

#include "core/maths.h"

uint32_t kt_step_start(const kt_timeline *timeline, uint32_t step) {
  uint32_t listed = kt_least(step, timeline->listed_steps);
  return (listed ? timeline->step_ends[listed - 1] : 0) + (step - listed) * timeline->pattern_rows;
}

uint32_t kt_step_at(const kt_timeline *timeline, uint32_t row) {
  uint32_t step = 0;
  for (uint32_t stride = KT_MAX_STEPS; stride; stride /= 2) {
    if (step + stride <= timeline->listed_steps && timeline->step_ends[step + stride - 1] <= row)
      step += stride;
  }
  if (step < timeline->listed_steps)
    return step;
  return step + (row - kt_step_start(timeline, step)) / timeline->pattern_rows;
}

// The rows of a step go in pairs, and a last one without a partner stays as it is.
static double swung_row(const kt_timeline *timeline, double row) {
  uint32_t step = kt_step_at(timeline, (uint32_t)row);
  uint32_t start = kt_step_start(timeline, step);
  uint32_t pair = start + (((uint32_t)row - start) & ~1U);
  if (pair + 2 > kt_step_start(timeline, step + 1))
    return row;
  return row + timeline->swing * (1 - __builtin_fabs(row - (pair + 1)));
}

int64_t kt_row_frame(const kt_timeline *timeline, double row) {
  const kt_tempo *tempo = &timeline->first;
  if (timeline->swing)
    row = swung_row(timeline, row);
  for (uint32_t low = 0, high = timeline->change_count; low < high;) {
    uint32_t middle = (low + high) / 2;
    if (timeline->changes[middle].row <= row) {
      tempo = &timeline->changes[middle];
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return (int64_t)(tempo->frame + (row - tempo->row) * tempo->row_frames + 0.5);
}

void kt_set_loop(kt_timeline *timeline, uint32_t start_row, uint32_t end_row) {
  timeline->loop_start = start_row;
  timeline->loop_end = end_row;
  timeline->loop_step = kt_step_at(timeline, start_row);
  timeline->loop_frame = kt_row_frame(timeline, start_row);
  timeline->loop_frames = kt_row_frame(timeline, end_row) - timeline->loop_frame;
}
