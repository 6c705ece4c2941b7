// A .synth file. Numbers are big-endian. A short number is one byte under 128, or else two with the
// top bit set; a signed one is stored plus 64 or plus 16,384.
//
//   file       ten slots, each a zero byte or a tone; u16 loop begin, u16 loop end
//   tone       pitch and volume envelopes; vibrato, tremolo and gate, each a zero byte or two
//              envelopes; harmonics; short echo delay, short echo volume; u16 duration, u16 start;
//              and, except in files of 2004, a zero byte or a filter
//   envelope   u8 wave, s32 from, s32 to, points
//   points     u8 count; for each, u16 position and u16 level
//   harmonics  up to ten of short volume, signed short offset, short delay; a volume of 0 ends them
//   filter     a nibble each for the pairs of zeros and of poles; u16 gain, u16 end gain; a flag
//              for each pair that moves (zeros from bit 0, poles from bit 4); u16 frequency and u16
//              magnitude for each pair, then again for each that moves; points, if anything moves

#ifndef KT_JAGEX_FILE_H
#define KT_JAGEX_FILE_H

#include "core/loader.h"

enum {
  JAGEX_RATE = 22050,
  JAGEX_TONES = 10,
  JAGEX_HARMONICS = 5, // that sound
  JAGEX_PAIRS = 4,
  JAGEX_POINT_BYTES = 4,
};

enum { JAGEX_SQUARE = 1, JAGEX_SINE, JAGEX_SAW, JAGEX_NOISE };
enum { JAGEX_ZEROS, JAGEX_POLES, JAGEX_SIDES };

// The envelopes of a tone, in the file's order.
enum {
  JAGEX_PITCH,
  JAGEX_VOLUME,
  JAGEX_VIBRATO_RATE,
  JAGEX_VIBRATO_DEPTH,
  JAGEX_TREMOLO_RATE,
  JAGEX_TREMOLO_DEPTH,
  JAGEX_GATE_CLOSED,
  JAGEX_GATE_OPEN,
  JAGEX_ENVELOPES,
};

typedef struct {
  uint32_t wave;
  int32_t from, to;
  kt_bytes points; // none if the tone lacks this envelope
} jagex_curve;

typedef struct {
  int32_t volume; // percent
  int32_t offset; // tenths of a semitone
  int32_t delay_ms;
} jagex_harmonic;

typedef struct {
  int32_t from, to;
} jagex_sweep;

typedef struct {
  jagex_sweep frequency, magnitude;
} jagex_pair;

typedef struct {
  uint32_t pair_counts[JAGEX_SIDES];
  jagex_pair pairs[JAGEX_SIDES][JAGEX_PAIRS];
  jagex_sweep gain;
  kt_bytes points; // none if nothing moves
} jagex_filter_patch;

// An empty slot is all zeros.
typedef struct {
  jagex_curve curves[JAGEX_ENVELOPES];
  jagex_harmonic harmonics[JAGEX_HARMONICS];
  uint32_t harmonic_count;
  int32_t echo_delay_ms, echo_volume;
  int32_t duration_ms, start_ms;
  jagex_filter_patch filter;
} jagex_patch;

typedef struct {
  jagex_patch patches[JAGEX_TONES];
  int32_t loop_begin_ms, loop_end_ms;
} jagex_file;

// Reads either layout. The points stay in `data`.
bool jagex_read_file(jagex_file *file, kt_loader *loader, kt_bytes data);

static inline int32_t jagex_frames(int32_t ms) {
  return (int32_t)((int64_t)ms * JAGEX_RATE / 1000);
}

#endif
