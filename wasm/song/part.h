// A part is what one instrument has to play: the events of a track in the order of their frames,
// with the song's loop written out. Instruments read it with a cursor (cursor.h), as far ahead as
// they need to, and can ask about the whole of it (survey.h).

#ifndef KT_SONG_PART_H
#define KT_SONG_PART_H

#include "song/timeline.h"

// Note n is this many hertz times 2^((n + tuning - 128) / 12), in every engine.
#define KT_NOTE_128_HZ 172.265625

// A set of keys says which events are looked for, and which a pattern has. There is one for the
// notes of each column, for its note-offs, for the track's volume, for its pan and for each knob.
#define KT_NOTE_KEYS(columns) ((uint64_t)(columns))
#define KT_OFF_KEYS(columns) ((uint64_t)(columns) << KT_MAX_COLUMNS)
#define KT_FADER_KEY(type) ((uint64_t)1 << (2 * KT_MAX_COLUMNS + (type)-KT_TRACK_VOLUME))
#define KT_KNOB_KEY(index) ((uint64_t)4 << (2 * KT_MAX_COLUMNS + (index)))
enum { KT_ALL_COLUMNS = (1 << KT_MAX_COLUMNS) - 1 };

// A value of the instrument that commands change, with the range of what they set it to.
typedef struct {
  uint32_t number;
  float least, most;
} kt_knob;

typedef struct {
  const kt_mark *marks;
  uint32_t count;
  uint64_t keys;
} kt_pattern;

// A track as it is written, and how often its loop is played.
typedef struct {
  const kt_timeline *timeline;
  const uint8_t *sequence;
  kt_pattern *patterns; // by the sequence's numbers, so the first is silence
  uint32_t step_count, pattern_count;
  kt_pattern closing; // what follows the last step
  uint64_t keys;
  uint32_t marks;  // in its patterns
  uint64_t events; // in one pass, at most
  int64_t passes;
  int64_t end; // the frame at which its last pass runs out, or KT_ENDLESS
} kt_staff;

typedef struct kt_part {
  double row_frames; // at the song's first tempo: the unit of an LFO or an echo
  double tuning;     // semitones to add to every note
  bool is_even;      // every note starts at a multiple of row_frames
  uint32_t track;    // differs between parts, for seeds
  uint32_t track_count;

  uint32_t columns;                // a bit for each that has a note
  uint32_t lowest, highest;        // of its notes; 0 if it has none
  uint32_t pitch_count;            // how many different ones there are
  uint32_t pitches[KT_NOTES / 32]; // a bit for each, as written
  kt_knob knobs[KT_MAX_KNOBS];
  uint32_t knob_count;

  const kt_staff *staff;
  // In a kit: the one note that is this instrument's, and the note and volume that it plays for it.
  kt_kit_entry kit;
} kt_part;

static inline const kt_pattern *kt_pattern_at(const kt_staff *staff, uint32_t step) {
  if (step >= staff->step_count)
    return &staff->closing;
  uint32_t number = staff->sequence[step];
  return &staff->patterns[number <= staff->pattern_count ? number : 0];
}

// Whether a note's mark is one that this part plays.
static inline bool kt_plays(const kt_part *part, const kt_mark *mark) {
  return mark->type == KT_NOTE_ON && (!part->kit.written || mark->number == part->kit.written);
}

// The keys that a mark answers to.
uint64_t kt_mark_keys(const kt_part *part, const kt_mark *mark);

// Adds the notes of a pattern to what the part tells of its own.
void kt_gather_notes(kt_part *part, const kt_pattern *pattern);

#endif
