// Opens a song: its timeline, and each track's part, instrument and effect.

#include "song/song.h"

#include "core/engine.h"
#include "core/maths.h"
#include "song/kit.h"
#include "song/reading.h"
#include "song/sequencer.h"

// Days of the shortest loop, and few enough to be multiplied by a count of events.
#define MOST_PASSES ((int64_t)1 << 39)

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

static bool open_sounds(kt_loader *loader, kt_track *track, const kt_track_sounds *sounds) {
  uint32_t kind = sounds->header.kind;
  track->instrument = KT_FULL_CORE && kind == KT_KIT
                          ? kt_open_kit(loader, sounds->instrument, &track->part)
                          : kt_open_instrument(loader, kind, sounds->instrument, &track->part);
  if (!track->instrument || !KT_FULL_CORE || !sounds->effect.length)
    return track->instrument;
  const kt_engine *engine = kt_find_engine(KT_KIND_SYNTHDEF);
  track->effect = engine->open_effect ? engine->open_effect(loader, sounds->effect) : NULL;
  return track->effect;
}

kt_source *kt_song_open(kt_loader *loader, kt_bytes data) {
  kt_image image = {.loader = loader, .rest = data};
  const kt_song_header *header = &image.song;
  kt_sequencer *song = KT_TAKE(loader, kt_sequencer, 1);
  if (!song || !kt_read_timeline(&image, &song->timeline))
    return NULL;
  kt_timeline *timeline = &song->timeline;
  kt_track *tracks = KT_TAKE(loader, kt_track, header->track_count);
  if (!tracks)
    return NULL;

  kt_track_sounds sounds[KT_MAX_TRACKS];
  uint32_t rows = 0;
  for (uint32_t i = 0; i < header->track_count; i++) {
    tracks[i].staff.timeline = timeline;
    if (!kt_read_track(&image, &sounds[i], &tracks[i].staff, &tracks[i].part))
      return NULL;
    rows = kt_most(rows, kt_step_start(timeline, tracks[i].staff.step_count));
  }

  bool is_song = header->hold == KT_HOLD_NONE;
  int64_t loops = is_song || header->hold >= 0 ? kt_loops(loader) : 1;
  int64_t loop_end =
      kt_whole_setting(loader, KT_SET_LOOP_END, is_song ? rows : header->loop_row, KT_MAX_ROWS);
  kt_set_loop(timeline,
              kt_whole_setting(loader, KT_SET_LOOP_START, is_song ? header->loop_row : 0, loop_end),
              loop_end);
  for (uint32_t i = 0; i < header->track_count; i++) {
    kt_track *track = &tracks[i];
    track->part.track = i;
    track->part.track_count = header->track_count;
    track->gain = track->target_gain = 1;
    end_staff(&track->staff, loops, header->hold);
    if (KT_FULL_CORE)
      kt_fader_open(&track->fader, &track->part, sounds[i].header.volume, sounds[i].header.pan);
    if (track->staff.step_count && !open_sounds(loader, track, &sounds[i])) {
      if (KT_FULL_CORE && loader->status != KT_OK && is_song)
        kt_locate(loader, "track", i + 1);
      return NULL;
    }
  }

  song->tracks = tracks;
  song->track_count = header->track_count;
  if (KT_FULL_CORE) {
    song->held = header->hold == KT_HOLD_UNTIL_RELEASE;
    song->volume = (float)image.score.volume;
    song->stated_frames = image.score.frames < 0 ? -1
                                                 : kt_looped_length((int64_t)image.score.frames,
                                                                    timeline->loop_frames, loops);
  }
  kt_sequencer_start(song);

  // A stem is as long as the whole song, so the other tracks are dropped only now.
  double stem = KT_FULL_CORE ? kt_setting(loader, KT_SET_TRACK, -1) : -1;
  for (uint32_t i = 0; stem >= 0 && i < header->track_count; i++)
    tracks[i].instrument = i == stem ? tracks[i].instrument : NULL;
  return &song->source;
}
