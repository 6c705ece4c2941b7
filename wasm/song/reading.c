#include "song/reading.h"

#include <string.h>

#include "core/maths.h"
#include "song/kit.h"

enum { MARKS_A_SLICE = 4096 };

#define MOST_SWING 0.9
#define MOST_TUNING 13.0 // semitones
#define LARGEST_VALUE 3.4e38

static bool is_within(double value, double least, double most) {
  return value >= least && value <= most;
}

bool kt_refuse_image(kt_loader *loader) {
  return kt_refuse(loader, KT_INVALID, "the song image is damaged");
}

const uint8_t *kt_cut_off(kt_bytes *rest, uint64_t length) {
  const uint8_t *start = rest->at;
  if (!start || length > rest->length)
    return rest->at = NULL;
  rest->at += length;
  rest->length -= length;
  return start;
}

// An image has no padding, so its fields are copied out.
static bool read_fields(kt_image *image, void *fields, uint32_t length) {
  const uint8_t *start = kt_cut_off(&image->rest, length);
  return start && memcpy(fields, start, length);
}

static bool is_plain_image(const kt_image *image) { return image->song.version == KT_PLAIN_IMAGE; }

static bool read_step_rows(kt_image *image, kt_timeline *timeline) {
  uint32_t *ends = KT_RESERVE(image->loader, uint32_t, image->score.listed_steps);
  for (uint32_t i = 0, row = 0; ends && i < image->score.listed_steps; i++) {
    uint16_t rows;
    if (!read_fields(image, &rows, sizeof rows) || !rows || rows > timeline->pattern_rows)
      return kt_refuse_image(image->loader);
    ends[i] = row += rows;
  }
  timeline->step_ends = ends;
  timeline->listed_steps = image->score.listed_steps;
  return ends;
}

static bool read_tempos(kt_image *image, kt_timeline *timeline) {
  kt_tempo *tempos = KT_RESERVE(image->loader, kt_tempo, image->score.tempo_count);
  kt_tempo last = timeline->first;
  for (uint32_t i = 0; tempos && i < image->score.tempo_count; i++) {
    kt_tempo_change change;
    if (!read_fields(image, &change, sizeof change) ||
        !is_within(change.row, last.row, KT_MAX_ROWS) ||
        !is_within(change.row_frames, 1, INT32_MAX))
      return kt_refuse_image(image->loader);
    double frame = last.frame + (change.row - last.row) * last.row_frames;
    tempos[i] = last = (kt_tempo){change.row, frame, change.row_frames};
  }
  timeline->changes = tempos;
  timeline->change_count = image->score.tempo_count;
  return tempos;
}

static bool score_is_in_range(const kt_score_header *score) {
  return is_within(score->row_frames, 1, INT32_MAX) && is_within(score->swing, 0, MOST_SWING) &&
         is_within(score->tuning, -MOST_TUNING, MOST_TUNING) &&
         is_within(score->volume, 0, KT_MAX_GAIN) &&
         is_within(score->frames, -1, (double)KT_ENDLESS) &&
         is_within(score->pattern_rows, 1, KT_MAX_PATTERN_ROWS) &&
         score->listed_steps <= KT_MAX_STEPS;
}

bool kt_read_timeline(kt_image *image, kt_timeline *timeline) {
  const kt_song_header *song = &image->song;
  kt_score_header *score = &image->score;
  bool is_whole = read_fields(image, &image->song, sizeof *song);
  if (is_whole && song->version > KT_IMAGE_VERSION)
    return kt_refuse(image->loader, KT_UNSUPPORTED, "the song image is from a newer kilotone");
  *score = (kt_score_header){song->row_frames, 0, 0, 1, -1, KT_PATTERN_ROWS, 0, 0};
  if (!is_whole || !song->version || song->track_count > KT_MAX_TRACKS ||
      !(is_plain_image(image) || read_fields(image, score, sizeof *score)) ||
      !score_is_in_range(score))
    return kt_refuse_image(image->loader);
  timeline->first.row_frames = score->row_frames;
  timeline->swing = score->swing;
  timeline->pattern_rows = score->pattern_rows;
  return read_step_rows(image, timeline) && read_tempos(image, timeline);
}

// `rows` is the most that are played of it, here and below.
static bool read_plain_pattern(kt_image *image, kt_pattern *pattern, uint32_t rows) {
  uint16_t notes[KT_PATTERN_ROWS];
  if (!read_fields(image, notes, sizeof notes))
    return kt_refuse_image(image->loader);
  kt_mark *marks = KT_RESERVE(image->loader, kt_mark, rows);
  for (uint32_t row = 0; marks && row < rows; row++) {
    bool is_off = notes[row] >= KT_NOTES;
    marks[pattern->count] = (kt_mark){(float)row, is_off, 0, is_off ? 0 : notes[row], 1, 0};
    pattern->count += notes[row] != 0;
  }
  return (pattern->marks = marks);
}

static bool mark_is_in_range(const kt_mark *mark) {
  static const float ranges[][2] = {
      [KT_NOTE_ON] = {0, 1},
      [KT_NOTE_OFF] = {0, 1},
      [KT_NOTE_VOLUME] = {0, 1},
      [KT_NOTE_SLIDE] = {-KT_MAX_SLIDE, KT_MAX_SLIDE},
      [KT_CHANGE] = {-LARGEST_VALUE, LARGEST_VALUE},
      [KT_TRACK_VOLUME] = {0, KT_MAX_GAIN},
      [KT_TRACK_PAN] = {-1, 1},
  };
  return mark->type <= KT_TRACK_PAN && mark->column < KT_MAX_COLUMNS &&
         is_within(mark->value, ranges[mark->type][0], ranges[mark->type][1]) &&
         is_within(mark->over, 0, KT_MAX_ROWS) &&
         (mark->type != KT_NOTE_ON || (mark->number && mark->number < KT_NOTES));
}

static bool read_marks(kt_image *image, kt_pattern *pattern, uint32_t rows) {
  uint32_t count = 0;
  read_fields(image, &count, sizeof count);
  const uint8_t *start = kt_cut_off(&image->rest, (uint64_t)count * sizeof(kt_mark));
  if (!start)
    return kt_refuse_image(image->loader);
  kt_mark *marks = KT_RESERVE(image->loader, kt_mark, count);
  if (!marks)
    return false;
  pattern->marks = memcpy(marks, start, count * sizeof *marks);
  for (uint32_t i = 0; i < count; i++) {
    if (!(marks[i].row >= (i ? marks[i - 1].row : 0)) || !mark_is_in_range(&marks[i]))
      return kt_refuse_image(image->loader);
    pattern->count += marks[i].row < (float)rows;
  }
  return true;
}

static bool turn_knob(kt_part *part, const kt_mark *mark) {
  kt_knob *knob = part->knobs;
  while (knob < part->knobs + part->knob_count && knob->number != mark->number)
    knob++;
  if (knob == part->knobs + KT_MAX_KNOBS)
    return false;
  if (knob == part->knobs + part->knob_count)
    part->knobs[part->knob_count++] = (kt_knob){mark->number, mark->value, mark->value};
  knob->least = mark->value < knob->least ? mark->value : knob->least;
  knob->most = mark->value > knob->most ? mark->value : knob->most;
  return true;
}

static bool index_pattern(kt_image *image, kt_pattern *pattern, kt_part *part) {
  for (uint32_t i = 0; i < pattern->count; i++) {
    const kt_mark *mark = &pattern->marks[i];
    if (mark->type == KT_CHANGE && !turn_knob(part, mark))
      return kt_refuse_image(image->loader);
    pattern->keys |= kt_mark_keys(part, mark);
    part->is_even &= mark->type != KT_NOTE_ON || !kt_fraction(mark->row);
  }
  return true;
}

static bool track_is_in_range(const kt_track_header *header) {
  return header->step_count <= KT_MAX_STEPS && header->pattern_count <= KT_MAX_PATTERNS &&
         is_within(header->volume, 0, KT_MAX_GAIN) && is_within(header->pan, -1, 1);
}

// If it fails, the staff has no patterns.
static bool read_track_head(kt_image *image, kt_track_reading *reading, kt_staff *staff,
                            kt_part *part) {
  kt_track_header *header = &reading->header;
  kt_bytes *rest = &image->rest;
  if (!read_fields(image, header, sizeof *header) || !track_is_in_range(header))
    return kt_refuse_image(image->loader);
  reading->instrument =
      (kt_bytes){kt_cut_off(rest, header->instrument_length), header->instrument_length};
  reading->effect = (kt_bytes){kt_cut_off(rest, header->effect_length), header->effect_length};
  staff->sequence = kt_cut_off(rest, header->step_count);
  if (!staff->sequence)
    return kt_refuse_image(image->loader);
  staff->step_count = header->step_count;
  staff->pattern_count = header->pattern_count;

  const kt_score_header *score = &image->score;
  part->staff = staff;
  part->row_frames = staff->timeline->first.row_frames;
  part->tuning = score->tuning;
  part->is_even = !score->swing && !score->tempo_count && !kt_fraction(score->row_frames);
  const kt_timeline *timeline = staff->timeline;
  memset(image->rows, 0, sizeof image->rows);
  for (uint32_t step = 0; step < staff->step_count; step++) {
    uint16_t *most = &image->rows[staff->sequence[step]];
    *most = kt_most(*most, kt_step_start(timeline, step + 1) - kt_step_start(timeline, step));
  }
  staff->patterns = KT_TAKE(image->loader, kt_pattern, staff->pattern_count + 1);
  return staff->patterns;
}

// Each instrument of a kit goes through all of its track's events.
static bool count_events(kt_image *image, const kt_track_reading *reading, kt_staff *staff) {
  for (uint32_t step = 0; step < staff->step_count; step++)
    staff->events += kt_pattern_at(staff, step)->count;
  uint64_t readers = reading->header.kind == KT_KIT ? kt_count_kit(reading->instrument) : 1;
  image->events += staff->events * readers;
  return image->events <= KT_MAX_EVENTS ||
         kt_refuse(image->loader, KT_LIMIT,
                   "it plays more than the limit of 8,388,608 notes and commands");
}

bool kt_read_track(kt_image *image, kt_track_reading *reading, kt_staff *staff, kt_part *part) {
  if (!staff->patterns)
    read_track_head(image, reading, staff, part);
  if (!staff->patterns)
    return false;
  for (uint32_t marks = 0; reading->patterns_read < staff->pattern_count;) {
    if (marks > MARKS_A_SLICE)
      return true;
    uint32_t number = ++reading->patterns_read;
    kt_pattern *pattern = &staff->patterns[number];
    if (!(is_plain_image(image) ? read_plain_pattern : read_marks)(image, pattern,
                                                                   image->rows[number]) ||
        !index_pattern(image, pattern, part))
      return false;
    kt_gather_notes(part, pattern);
    staff->keys |= pattern->keys;
    staff->marks += pattern->count;
    marks += pattern->count;
  }
  reading->is_done = true;
  return count_events(image, reading, staff);
}
