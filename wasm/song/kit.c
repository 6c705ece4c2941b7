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

kt_instrument *kt_open_kit(kt_loader *loader, kt_bytes data, const kt_part *part) {
  kt_kit_entry entry;
  kt_bytes sound;
  uint32_t count = 0;
  for (kt_bytes rest = data; rest.length; count++) {
    if (!read_kit_entry(&rest, &entry, &sound) || count == KT_NOTES) {
      kt_refuse_image(loader);
      return NULL;
    }
  }
  kit_instrument *self = KT_TAKE(loader, kit_instrument, 1);
  kit_member *members = KT_RESERVE(loader, kit_member, count);
  if (!members)
    return NULL;
  *self = (kit_instrument){{0, seek_kit, prepare_kit, mix_kit, NULL}, members, 0};

  while (read_kit_entry(&data, &entry, &sound)) {
    kit_member *member = &members[self->count];
    member->part = *part;
    member->part.kit = entry;
    member->part.track += entry.written * KT_MAX_TRACKS;
    member->part.track_count *= count;
    kt_gather_notes(&member->part);
    member->instrument = kt_open_instrument(loader, entry.kind, sound, &member->part);
    if (!member->instrument) {
      if (loader->status != KT_OK)
        kt_locate(loader, "note", entry.written);
      return NULL;
    }
    // One that is never played has been checked, and that is all.
    if (member->part.columns) {
      self->instrument.tail = kt_most(self->instrument.tail, member->instrument->tail);
      self->count++;
    }
  }
  return &self->instrument;
}
