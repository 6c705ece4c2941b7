// A song image: the little-endian form in which songs reach the core (see docs/abi.md). It is a
// kt_song_header and then, for each track, a kt_track_header, the instrument, the effect, a byte
// for each step and 64 bytes for each pattern.

#ifndef KT_SONG_IMAGE_H
#define KT_SONG_IMAGE_H

#include <stdint.h>

enum {
  KT_IMAGE_VERSION = 1,
  KT_MAX_TRACKS = 64,
  KT_MAX_STEPS = 4096,
  KT_MAX_PATTERNS = 255,
  KT_HOLD_NONE = -1,          // an ordinary song
  KT_HOLD_UNTIL_RELEASE = -2, // a live note
};

typedef struct {
  uint32_t version;
  int32_t row_frames;
  uint32_t track_count;
  uint32_t loop_row; // for a lone note: the rows after which it comes again
  int32_t hold;      // for a lone note: the frames until its note-off, and until its tail begins
} kt_song_header;

typedef struct {
  uint32_t kind; // of the instrument; KT_KIND_SONG stands for Sonant
  uint32_t instrument_length;
  uint32_t effect_length; // 0 for none
  uint32_t step_count;
  uint32_t pattern_count;
  float volume;
  float pan; // -1 to 1
} kt_track_header;

#endif
