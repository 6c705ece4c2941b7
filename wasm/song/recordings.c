#include "song/recordings.h"

#include "core/maths.h"

enum {
  RECORDED_SONG_BYTES = 64 << 20,
  RECORDED_TRACK_BYTES = 12 << 20,
  // These keep the search for repeats within a slice of opening.
  MOST_RECORDINGS = 64,
  MOST_SEARCHED_EVENTS = 512,
  MOST_RECORDED_TRACK_EVENTS = 1 << 14,
};

static kt_recording *find_recording(const kt_recordings *self, kt_note_key key) {
  for (uint32_t i = 0; i < self->count; i++) {
    kt_recording *known = &self->list[i];
    if (known->key.note == key.note && known->key.frames == key.frames &&
        known->key.volume == key.volume)
      return known;
  }
  return NULL;
}

bool kt_plan_recordings(kt_loader *loader, kt_recordings *self, const kt_part *part,
                        uint32_t channels) {
  if (part->staff->events > MOST_RECORDED_TRACK_EVENTS)
    return true;
  self->list = KT_RESERVE(loader, kt_recording, MOST_RECORDINGS);
  if (!self->list)
    return false;
  uint64_t room = kt_least(RECORDED_TRACK_BYTES, RECORDED_SONG_BYTES / part->track_count);
  const kt_timeline *timeline = part->staff->timeline;
  kt_cursor cursor;
  kt_event event;
  kt_seek_cursor(&cursor, part, 0);
  for (int i = 0; i < MOST_SEARCHED_EVENTS &&
                  kt_next_event(&cursor, timeline->loop_frame + timeline->loop_frames, &event);
       i++) {
    if (event.type != KT_NOTE_ON)
      continue;
    kt_note_key key = self->key_of(self->instrument, &cursor, &event);
    kt_recording *known = find_recording(self, key);
    uint64_t bytes = (uint64_t)key.frames * channels * sizeof(float);
    if (!known && bytes && self->count < MOST_RECORDINGS) {
      self->list[self->count++] = (kt_recording){.key = key};
    } else if (known && !known->samples && bytes <= room) {
      room -= bytes;
      known->samples = kt_reserve(loader, bytes);
    }
  }
  return loader->used <= loader->size;
}

kt_recording *kt_recording_of(const kt_recordings *self, const kt_cursor *cursor,
                              const kt_event *note) {
  kt_recording *known =
      self->count ? find_recording(self, self->key_of(self->instrument, cursor, note)) : NULL;
  return known && known->samples ? known : NULL;
}
