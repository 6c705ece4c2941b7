// Opens a song: its timeline, and each track's part, instrument and effect.

#include "song/song.h"

#include "core/engine.h"
#include "core/maths.h"
#include "core/text.h"
#include "song/kit.h"
#include "song/reading.h"
#include "song/sequencer.h"

// Days of the shortest loop, and few enough to be multiplied by a count of events.
#define MOST_PASSES ((int64_t)1 << 39)

// A song opens in slices: each track's patterns, a few at a time, and then each track's sounds.
typedef struct {
  kt_sequencer song;
  kt_image image;
  uint32_t read, opened; // tracks
  uint32_t rows;
  bool has_loop;
  uint64_t memory_before_sounds;
  kt_track_reading readings[KT_MAX_TRACKS];
} opening_song;

static void end_staff(kt_staff *staff, int64_t loops, int32_t hold) {
  static const kt_mark closing = {.type = KT_CLOSE};
  const kt_timeline *timeline = staff->timeline;
  uint32_t rows = kt_step_start(timeline, staff->step_count);
  int64_t loop_frames = rows > timeline->loop_start ? timeline->loop_frames : 0;
  staff->passes =
      loop_frames ? kt_least(kt_least(loops, MOST_PASSES), KT_ENDLESS / loop_frames + 1) : 1;
  int64_t once = hold == KT_HOLD_NONE ? kt_row_frame(timeline, rows) : hold;
  staff->end = once < 0 ? KT_ENDLESS : kt_looped_length(once, loop_frames, loops);
  if (KT_FULL_CORE && hold == KT_HOLD_NONE)
    staff->closing = (kt_pattern){&closing, 1, KT_OFF_KEYS(KT_ALL_COLUMNS)};
  staff->keys |= staff->closing.keys;
}

static bool open_sounds(kt_loader *loader, kt_track *track, const kt_track_reading *reading) {
  uint32_t kind = reading->header.kind;
  track->instrument = KT_FULL_CORE && kind == KT_KIT
                          ? kt_open_kit(loader, reading->instrument, &track->part)
                          : kt_open_instrument(loader, kind, reading->instrument, &track->part);
  if (!track->instrument || !KT_FULL_CORE || !reading->effect.length)
    return track->instrument;
  const kt_engine *engine = kt_find_engine(KT_KIND_SYNTHDEF);
  track->effect = engine->open_effect ? engine->open_effect(loader, reading->effect) : NULL;
  return track->effect;
}

static bool has_lone_note(const opening_song *self) {
  return self->image.song.hold != KT_HOLD_NONE;
}

// Once all tracks have been read.
static void lay_out_loop(opening_song *self, kt_loader *loader) {
  const kt_song_header *header = &self->image.song;
  kt_sequencer *song = &self->song;
  bool is_song = !has_lone_note(self);
  int64_t loops = is_song || header->hold >= 0 ? kt_loops(loader) : 1;
  int64_t end = kt_whole_setting(loader, KT_SET_LOOP_END, is_song ? self->rows : header->loop_row,
                                 KT_MAX_ROWS);
  kt_set_loop(&song->timeline,
              kt_whole_setting(loader, KT_SET_LOOP_START, is_song ? header->loop_row : 0, end),
              end);
  for (uint32_t i = 0; i < song->track_count; i++)
    end_staff(&song->tracks[i].staff, loops, header->hold);
  if (KT_FULL_CORE) {
    double frames = self->image.score.frames;
    song->stated_frames =
        frames < 0 ? -1 : kt_looped_length((int64_t)frames, song->timeline.loop_frames, loops);
    self->memory_before_sounds = loader->used;
  }
}

static bool is_opening(const kt_track *track) {
  return KT_FULL_CORE && track->instrument && track->instrument->open_more;
}

// A slice of it, if it takes several.
static bool open_track(opening_song *self, kt_loader *loader, uint32_t index) {
  kt_track *track = &self->song.tracks[index];
  const kt_track_reading *reading = &self->readings[index];
  if (is_opening(track))
    return track->instrument->open_more(track->instrument, loader);
  if (KT_FULL_CORE)
    kt_fader_open(&track->fader, &track->part, reading->header.volume, reading->header.pan);
  return !track->staff.step_count || open_sounds(loader, track, reading);
}

// Loading stops at the first thing that does not fit, so each track is measured by itself, in the
// largest block that there can be.
static void blame_largest_track(opening_song *self, kt_loader *loader) {
  const uint64_t largest_block = KT_MAX_MEMORY - KT_ALIGNMENT;
  if (loader->size < largest_block) {
    loader->used = kt_least((int64_t)loader->used, (int64_t)largest_block);
    return;
  }
  uint64_t most = 0;
  uint32_t largest = 0;
  for (uint32_t i = 0; i < self->song.track_count && loader->status == KT_OK; i++) {
    loader->used = self->memory_before_sounds;
    loader->last_memo = NULL;
    loader->last_resampler = NULL;
    self->song.tracks[i].instrument = NULL;
    while (open_track(self, loader, i) && is_opening(&self->song.tracks[i]))
      continue;
    largest = loader->used > most ? i : largest;
    most = loader->used > most ? loader->used : most;
  }
  kt_fail(
      loader, KT_LIMIT,
      "it needs more than the limit of 512 MiB of engine memory; track %u needs the most, %s%u MiB",
      largest + 1, most > largest_block ? "at least " : "",
      (uint32_t)((most - self->memory_before_sounds) >> 20));
}

static bool open_more_of_song(kt_producer *producer, kt_loader *loader) {
  opening_song *self = (opening_song *)producer;
  kt_sequencer *song = &self->song;
  if (self->read < song->track_count) {
    kt_track *track = &song->tracks[self->read];
    kt_track_reading *reading = &self->readings[self->read];
    if (!kt_read_track(&self->image, reading, &track->staff, &track->part))
      return false;
    self->read += reading->is_done;
    self->rows = kt_most(self->rows, kt_step_start(&song->timeline, track->staff.step_count));
    return true;
  }

  if (!self->has_loop) {
    lay_out_loop(self, loader);
    return self->has_loop = true;
  }
  if (self->opened < song->track_count) {
    if (open_track(self, loader, self->opened)) {
      self->opened += !is_opening(&song->tracks[self->opened]);
      return true;
    }
    if (KT_FULL_CORE && !has_lone_note(self) && loader->status != KT_OK)
      kt_locate(loader, "track", self->opened + 1);
    else if (KT_FULL_CORE && !has_lone_note(self) && loader->used > loader->size)
      blame_largest_track(self, loader);
    return false;
  }

  kt_measure_song(song);
  // A stem is as long as the whole song, so the other tracks are dropped only now.
  double stem = KT_FULL_CORE ? kt_setting(loader, KT_SET_TRACK, -1) : -1;
  double last = KT_FULL_CORE ? kt_setting(loader, KT_SET_LAST_TRACK, stem) : -1;
  for (uint32_t i = 0; stem >= 0 && i < song->track_count; i++)
    song->tracks[i].instrument = i >= stem && i <= last ? song->tracks[i].instrument : NULL;
  producer->open_more = NULL;
  return true;
}

kt_producer *kt_song_open(kt_loader *loader, kt_bytes data) {
  opening_song *self = KT_TAKE(loader, opening_song, 1);
  if (!self)
    return NULL;
  kt_sequencer *song = &self->song;
  self->image.loader = loader;
  self->image.rest = data;
  if (!kt_read_timeline(&self->image, &song->timeline))
    return NULL;
  song->track_count = self->image.song.track_count;
  song->tracks = KT_TAKE(loader, kt_track, song->track_count);
  if (!song->tracks)
    return NULL;
  for (uint32_t i = 0; i < song->track_count; i++) {
    kt_track *track = &song->tracks[i];
    track->staff.timeline = &song->timeline;
    track->part.track = i;
    track->part.track_count = song->track_count;
    track->gain = track->target_gain = 1;
  }
  kt_sequencer_start(song);
  song->producer.open_more = open_more_of_song;
  if (KT_FULL_CORE) {
    song->volume = (float)self->image.score.volume;
    song->held = self->image.song.hold == KT_HOLD_UNTIL_RELEASE;
  }
  // A live note may be released at any moment.
  while (KT_FULL_CORE && song->held && song->producer.open_more) {
    if (!open_more_of_song(&song->producer, loader))
      return NULL;
  }
  return &song->producer;
}
