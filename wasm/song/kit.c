#include "song/kit.h"

#include <string.h>

#include "core/maths.h"
#include "song/reading.h"

typedef struct {
  kt_part part;
  kt_instrument *instrument;
  int64_t wakes; // after a seek, the frame from which it has to be mixed
} kit_member;

typedef struct {
  kt_instrument instrument;
  kit_member *members;
  uint32_t count;
  const kt_part *part;
  kt_bytes unopened;
  uint32_t entry_count;
} kit_instrument;

static int64_t seek_kit(kt_instrument *instrument, int64_t frame) {
  kit_instrument *self = (kit_instrument *)instrument;
  int64_t wakes = kt_block_start(frame);
  for (kit_member *member = self->members; member < self->members + self->count; member++) {
    member->wakes = member->instrument->seek(member->instrument, frame);
    wakes = kt_least(wakes, member->wakes);
  }
  return wakes;
}

static bool prepare_kit(kt_instrument *instrument) {
  kit_instrument *self = (kit_instrument *)instrument;
  for (kit_member *member = self->members; member < self->members + self->count; member++) {
    if (member->instrument->prepare && member->instrument->prepare(member->instrument))
      return true;
  }
  return false;
}

static void mix_kit(kt_instrument *instrument, int64_t now, float *left, float *right) {
  kit_instrument *self = (kit_instrument *)instrument;
  for (kit_member *member = self->members; member < self->members + self->count; member++) {
    if (now >= member->wakes)
      member->instrument->mix(member->instrument, now, left, right);
  }
}

static bool read_kit_entry(kt_bytes *rest, kt_kit_entry *entry, kt_bytes *instrument) {
  const uint8_t *start = kt_cut_off(rest, sizeof *entry);
  if (!start)
    return false;
  memcpy(entry, start, sizeof *entry);
  *instrument = (kt_bytes){kt_cut_off(rest, entry->instrument_length), entry->instrument_length};
  return instrument->at && entry->written && entry->written < KT_NOTES && entry->played &&
         entry->played < KT_NOTES && entry->volume >= 0 && entry->volume <= 1;
}

uint32_t kt_count_kit(kt_bytes data) {
  kt_kit_entry entry;
  kt_bytes sound;
  uint32_t count = 0;
  while (read_kit_entry(&data, &entry, &sound))
    count++;
  return count;
}

static bool open_kit_member(kt_instrument *instrument, kt_loader *loader) {
  kit_instrument *self = (kit_instrument *)instrument;
  if (!self->unopened.length) {
    instrument->open_more = NULL;
    return true;
  }
  kt_kit_entry entry;
  kt_bytes sound;
  if (!read_kit_entry(&self->unopened, &entry, &sound) || self->entry_count >= KT_NOTES)
    return kt_refuse_image(loader);

  const kt_part *whole = self->part;
  kit_member *member = &self->members[self->count];
  member->part = (kt_part){.row_frames = whole->row_frames,
                           .tuning = whole->tuning,
                           .is_even = whole->is_even,
                           .track = whole->track + entry.written * KT_MAX_TRACKS,
                           .track_count = whole->track_count * self->entry_count,
                           .staff = whole->staff,
                           .kit = entry};
  for (uint32_t i = 1; i <= whole->staff->pattern_count; i++)
    kt_gather_notes(&member->part, &whole->staff->patterns[i]);
  member->instrument = kt_open_instrument(loader, entry.kind, sound, &member->part);
  if (!member->instrument) {
    if (loader->status != KT_OK)
      kt_locate(loader, "note", entry.written);
    return false;
  }
  // One that is never played has been checked, and that is all.
  if (member->part.columns) {
    instrument->tail = kt_most(instrument->tail, member->instrument->tail);
    instrument->effort = kt_most(instrument->effort, member->instrument->effort);
    self->count++;
  }
  return true;
}

kt_instrument *kt_open_kit(kt_loader *loader, kt_bytes data, const kt_part *part) {
  // No command can set a value of a kit.
  if (part->knob_count) {
    kt_refuse_image(loader);
    return NULL;
  }
  uint32_t count = kt_count_kit(data);
  kit_instrument *self = KT_TAKE(loader, kit_instrument, 1);
  kit_member *members = KT_RESERVE(loader, kit_member, count);
  if (!members)
    return NULL;
  *self = (kit_instrument){.instrument = {.open_more = open_kit_member,
                                          .seek = seek_kit,
                                          .prepare = prepare_kit,
                                          .mix = mix_kit},
                           .members = members,
                           .part = part,
                           .unopened = data,
                           .entry_count = count};
  return &self->instrument;
}
