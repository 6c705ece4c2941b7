// Checks a song image and opens its tracks.

#include "song/song.h"

#include <string.h>

#include "core/engine.h"
#include "core/maths.h"
#include "song/image.h"
#include "song/sequencer.h"

enum { MAX_SONG_ROWS = KT_MAX_STEPS * KT_PATTERN_ROWS, PATTERN_BYTES = 2 * KT_PATTERN_ROWS };

// The data that a track points to.
typedef struct {
  uint32_t kind;
  kt_bytes instrument, effect;
} track_sounds;

// Takes the next bytes off `rest`. If there are too few, this and all later calls give NULL.
static const uint8_t *cut_off(kt_bytes *rest, uint32_t length) {
  const uint8_t *start = rest->at;
  if (KT_FULL_CORE && (!start || length > rest->length))
    return rest->at = NULL;
  rest->at += length;
  rest->length -= length;
  return start;
}

static bool read_header(kt_bytes *rest, void *header, uint32_t length) {
  const uint8_t *start = cut_off(rest, length);
  return (!KT_FULL_CORE || start) && memcpy(header, start, length);
}

static bool track_is_in_range(const kt_track_header *header) {
  return header->step_count <= KT_MAX_STEPS && header->pattern_count <= KT_MAX_PATTERNS &&
         header->volume >= 0 && header->volume <= KT_MAX_GAIN && __builtin_fabsf(header->pan) <= 1;
}

static bool song_is_in_range(const kt_song_header *header) {
  return header->version == KT_IMAGE_VERSION && header->row_frames > 0 &&
         header->track_count <= KT_MAX_TRACKS;
}

static bool read_track(kt_bytes *rest, kt_track *track, track_sounds *sounds) {
  kt_track_header header;
  if (!read_header(rest, &header, sizeof header) || (KT_FULL_CORE && !track_is_in_range(&header)))
    return false;
  sounds->kind = header.kind;
  sounds->instrument =
      (kt_bytes){cut_off(rest, header.instrument_length), header.instrument_length};
  sounds->effect = (kt_bytes){cut_off(rest, header.effect_length), header.effect_length};
  track->part.sequence = cut_off(rest, header.step_count);
  track->part.patterns = cut_off(rest, header.pattern_count * PATTERN_BYTES);
  track->part.step_count = header.step_count;
  track->part.pattern_count = header.pattern_count;
  // A balance control, since tracks are stereo already: it only ever turns one side down.
  if (KT_FULL_CORE) {
    track->levels[0] = header.volume * (header.pan > 0 ? 1 - header.pan : 1);
    track->levels[1] = header.volume * (header.pan < 0 ? 1 + header.pan : 1);
  }
  track->gain = track->target_gain = 1;
  return !KT_FULL_CORE || rest->at;
}

// Completes a part that has its row length and its loop.
static void end_part(kt_part *part, int64_t loops, int32_t hold) {
  int64_t rows = (int64_t)part->step_count * KT_PATTERN_ROWS;
  int64_t loop_rows = rows > part->loop_start ? part->loop_end - part->loop_start : 0;
  part->repeated_rows = kt_looped_length(0, loop_rows, loops);
  part->closing_row = rows;
  part->end = kt_looped_length(rows * part->row_frames, loop_rows * part->row_frames, loops);
  if (hold != KT_HOLD_NONE) {
    part->closing_row = KT_ENDLESS;
    part->end = hold < 0 ? KT_ENDLESS : kt_looped_length(hold, loop_rows * part->row_frames, loops);
  }
}

static bool open_sounds(kt_loader *loader, kt_track *track, const track_sounds *sounds) {
  const kt_engine *engine = kt_find_engine(sounds->kind);
  if (!engine->open_instrument)
    return false;
  track->instrument = engine->open_instrument(loader, sounds->instrument, &track->part);
  if (!track->instrument || !KT_FULL_CORE || !sounds->effect.length)
    return track->instrument;
  engine = kt_find_engine(KT_KIND_SYNTHDEF);
  track->effect = engine->open_effect ? engine->open_effect(loader, sounds->effect) : NULL;
  return track->effect;
}

kt_source *kt_song_open(kt_loader *loader, kt_bytes image) {
  kt_song_header header = {0};
  bool sound =
      read_header(&image, &header, sizeof header) && (!KT_FULL_CORE || song_is_in_range(&header));
  kt_sequencer *song = KT_TAKE(loader, kt_sequencer, 1);
  kt_track *tracks = KT_TAKE(loader, kt_track, sound ? header.track_count : 0);
  if (!tracks)
    return NULL;

  track_sounds sounds[KT_MAX_TRACKS];
  int64_t rows = 0;
  for (uint32_t i = 0; sound && i < header.track_count; i++) {
    sound = read_track(&image, &tracks[i], &sounds[i]);
    rows = kt_most(rows, (int64_t)tracks[i].part.step_count * KT_PATTERN_ROWS);
  }
  if (!sound) {
    kt_refuse(loader, KT_INVALID, "the song image is damaged");
    return NULL;
  }

  bool is_song = header.hold == KT_HOLD_NONE;
  int64_t loops = is_song || header.hold >= 0 ? kt_loops(loader) : 1;
  int64_t loop_end =
      kt_whole_setting(loader, KT_SET_LOOP_END, is_song ? rows : header.loop_row, MAX_SONG_ROWS);
  int64_t loop_start =
      kt_whole_setting(loader, KT_SET_LOOP_START, is_song ? header.loop_row : 0, loop_end);
  for (uint32_t i = 0; i < header.track_count; i++) {
    kt_part *part = &tracks[i].part;
    part->track = i;
    part->track_count = header.track_count;
    part->row_frames = header.row_frames;
    part->loop_start = loop_start;
    part->loop_end = loop_end;
    end_part(part, loops, header.hold);
    if (part->step_count && !open_sounds(loader, &tracks[i], &sounds[i])) {
      if (KT_FULL_CORE && loader->status != KT_OK && is_song)
        kt_locate(loader, "track", i + 1);
      return NULL;
    }
  }

  song->tracks = tracks;
  song->track_count = header.track_count;
  song->held = header.hold == KT_HOLD_UNTIL_RELEASE;
  song->source.loop_start = loop_start * header.row_frames;
  song->source.loop_end = loop_end * header.row_frames;
  kt_sequencer_start(song);
  return &song->source;
}
