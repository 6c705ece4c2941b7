// A song image: the little-endian form in which songs reach the core (see docs/abi.md).
//
//   kt_song_header
//   version 2: kt_score_header, a u16 for each listed step, a kt_tempo_change for each change
//   for each track: kt_track_header, the instrument, the effect, a byte for each step, and patterns
//     version 1: 32 u16 for each
//     version 2: a u32 count and that many kt_mark for each

#ifndef KT_SONG_IMAGE_H
#define KT_SONG_IMAGE_H

#include <stdint.h>

enum {
  KT_PLAIN_IMAGE = 1, // the version whose patterns are KT_PATTERN_ROWS notes
  KT_IMAGE_VERSION = 2,
  KT_PATTERN_ROWS = 32,
  KT_MAX_PATTERN_ROWS = 256,
  KT_MAX_TRACKS = 64,
  KT_MAX_STEPS = 4096,
  KT_MAX_ROWS = KT_MAX_STEPS * KT_MAX_PATTERN_ROWS,
  KT_MAX_PATTERNS = 255,
  KT_MAX_COLUMNS = 16,
  KT_MAX_KNOBS = 30,       // values of its instrument that a track can change
  KT_MAX_EVENTS = 1 << 23, // in one pass of a song: as many as version 1 can have
  KT_MAX_GAIN = 16,
  KT_MAX_SLIDE = 96, // semitones
  KT_NOTES = 256,    // they are numbered from 1

  KT_HOLD_NONE = -1,          // an ordinary song
  KT_HOLD_UNTIL_RELEASE = -2, // a live note
  KT_KIT = 255,               // in place of an instrument's kt_kind
};

typedef struct {
  uint32_t version;
  int32_t row_frames; // in version 2, rounded up
  uint32_t track_count;
  uint32_t loop_row; // for a lone note: the rows after which it comes again
  int32_t hold;      // for a lone note: the frames until its note-off, and until its tail begins
} kt_song_header;

typedef struct {
  double row_frames;
  double swing;
  double tuning; // semitones to add to every note
  double volume;
  double frames; // the length of one pass, or -1 to let the tracks decide
  uint32_t pattern_rows;
  uint16_t listed_steps; // those after them have pattern_rows
  uint16_t tempo_count;
} kt_score_header;

typedef struct {
  double row, row_frames;
} kt_tempo_change;

typedef struct {
  uint32_t kind; // of the instrument; KT_KIND_SONG stands for Sonant
  uint32_t instrument_length;
  uint32_t effect_length; // 0 for none
  uint32_t step_count;
  uint32_t pattern_count;
  float volume;
  float pan; // -1 to 1
} kt_track_header;

// The types of marks and of events, with what `number` and `value` then are.
enum kt_event_type {
  KT_NOTE_ON,      // the note and its volume, 0 to 1
  KT_NOTE_OFF,     //
  KT_NOTE_VOLUME,  // the volume of the column's latest note
  KT_NOTE_SLIDE,   // its distance from its written pitch, in semitones
  KT_CHANGE,       // a value of the instrument, as its engine numbers them
  KT_TRACK_VOLUME, //
  KT_TRACK_PAN,    //

  // No image has these.
  KT_NOTE_YIELD, // a note of another instrument of the kit takes the column
  KT_CLOSE,      // the track runs out: a note-off in every column
};

// An event as a pattern holds it. A pattern's marks are in the order of their rows.
typedef struct {
  float row; // from the pattern's start, with the delay as its fraction
  uint8_t type, column;
  uint16_t number;
  float value;
  float over; // the rows that it takes to reach the value
} kt_mark;

// A kit's data is a list of these, each followed by its instrument.
typedef struct {
  uint32_t kind, instrument_length;
  uint16_t written, played; // notes
  float volume;
} kt_kit_entry;

#endif
