// The score for the small core, in place of six files of song/. It has only pl_synth's songs to
// play, which its wrapper has checked: even rows, each with one note or none. So it reads them
// where the image has them.

#include <string.h>

#include "core/maths.h"
#include "song/cursor.h"
#include "song/reading.h"
#include "song/survey.h"

enum { PLAIN_PATTERN_BYTES = 2 * KT_PATTERN_ROWS };

uint32_t kt_step_start(const kt_timeline *timeline, uint32_t step) {
  (void)timeline;
  return step * KT_PATTERN_ROWS;
}

int64_t kt_row_frame(const kt_timeline *timeline, double row) {
  return (int64_t)(row * timeline->first.row_frames);
}

void kt_set_loop(kt_timeline *timeline, uint32_t start_row, uint32_t end_row) {
  timeline->loop_start = start_row;
  timeline->loop_end = end_row;
  timeline->loop_frame = kt_row_frame(timeline, start_row);
  timeline->loop_frames = kt_row_frame(timeline, end_row - start_row);
}

static uint32_t written_note(const kt_staff *staff, uint64_t row) {
  uint64_t step = row / KT_PATTERN_ROWS;
  uint32_t pattern = step < staff->step_count ? staff->sequence[step] : 0;
  const uint8_t *patterns = staff->sequence + staff->step_count;
  return pattern ? patterns[(pattern - 1) * PLAIN_PATTERN_BYTES + row % KT_PATTERN_ROWS * 2] : 0;
}

static int64_t loop_rows(const kt_staff *staff) {
  return staff->timeline->loop_end - staff->timeline->loop_start;
}

// The pass of the loop that a row is played in, from 0.
static int64_t pass_of(const kt_staff *staff, int64_t row) {
  if (row < staff->timeline->loop_end || staff->passes == 1)
    return 0;
  return kt_least((row - staff->timeline->loop_start) / loop_rows(staff), staff->passes - 1);
}

static uint32_t played_note(const kt_staff *staff, int64_t row) {
  return written_note(staff, row - pass_of(staff, row) * loop_rows(staff));
}

static int64_t rows_before(const kt_part *part, int64_t frame) {
  return kt_divide_up(frame, (int64_t)part->row_frames);
}

bool kt_read_timeline(kt_image *image, kt_timeline *timeline) {
  memcpy(&image->song, image->rest.at, sizeof image->song);
  image->rest.at += sizeof image->song;
  timeline->first.row_frames = image->song.row_frames;
  return true;
}

bool kt_read_track(kt_image *image, kt_track_reading *reading, kt_staff *staff, kt_part *part) {
  kt_track_header *header = memcpy(&reading->header, image->rest.at, sizeof *header);
  reading->instrument.at = image->rest.at + sizeof *header;
  staff->sequence = reading->instrument.at + header->instrument_length;
  staff->step_count = header->step_count;
  image->rest.at =
      staff->sequence + header->step_count + header->pattern_count * PLAIN_PATTERN_BYTES;
  part->staff = staff;
  part->row_frames = image->song.row_frames;
  bool is_used[KT_NOTES] = {true};
  for (uint32_t row = 0; row < staff->step_count * KT_PATTERN_ROWS; row++) {
    bool *used = &is_used[written_note(staff, row)];
    part->pitch_count += !*used;
    *used = true;
  }
  return reading->is_done = true;
}

// Here a cursor's `frame` is that of the next row to look at.
void kt_seek_cursor(kt_cursor *cursor, const kt_part *part, int64_t frame) {
  cursor->part = part;
  cursor->frame = rows_before(part, frame) * (int64_t)part->row_frames;
}

bool kt_next_event(kt_cursor *cursor, int64_t before, kt_event *event) {
  const kt_part *part = cursor->part;
  while (cursor->frame < before) {
    event->frame = cursor->frame;
    event->number = played_note(part->staff, rows_before(part, event->frame));
    cursor->frame += (int64_t)part->row_frames;
    if (event->number)
      return true;
  }
  return false;
}

int64_t kt_count_notes(const kt_part *part, uint32_t columns, int64_t before) {
  (void)columns;
  const kt_staff *staff = part->staff;
  int64_t passes = pass_of(staff, rows_before(part, before));
  int64_t end = rows_before(part, before) - passes * loop_rows(staff);
  int64_t count = 0;
  for (uint32_t row = 0; row < staff->step_count * KT_PATTERN_ROWS; row++) {
    bool is_looped = row >= staff->timeline->loop_start && row < staff->timeline->loop_end;
    count += written_note(staff, row) ? (row < end) + is_looped * passes : 0;
  }
  return count;
}

uint32_t kt_polyphony(const kt_part *part, int64_t frames) {
  // Further passes of the loop have no stretch of that length that these have not.
  kt_staff staff = *part->staff;
  int64_t window = rows_before(part, frames);
  staff.passes = pass_of(&staff, staff.timeline->loop_end + window) + 1;
  int64_t rows = staff.step_count * KT_PATTERN_ROWS + (staff.passes - 1) * loop_rows(&staff);
  int64_t most = 0;
  for (int64_t row = 0, count = 0; row < rows; row++) {
    count += (played_note(&staff, row) > 0) - (played_note(&staff, row - window) > 0);
    most = kt_most(most, count);
  }
  return most;
}
