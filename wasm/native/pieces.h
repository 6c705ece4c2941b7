// For native programs: opens what `kilotone convert -o song.h` writes. That is one of pl_synth's
// structs for a plain Sonant piece, and a kt_piece for any other. See docs/native.md.

#ifndef KT_NATIVE_PIECES_H
#define KT_NATIVE_PIECES_H

#include "kilotone.h"

// The layout and the names are those of pl_synth.h. To use both libraries, include that one first.
#ifndef PL_SYNTH_H
typedef struct {
  uint8_t osc0_oct, osc0_det, osc0_detune, osc0_xenv, osc0_vol, osc0_waveform;
  uint8_t osc1_oct, osc1_det, osc1_detune, osc1_xenv, osc1_vol, osc1_waveform;
  uint8_t noise_fader;
  uint32_t env_attack, env_sustain, env_release, env_master;
  uint8_t fx_filter;
  uint32_t fx_freq;
  uint8_t fx_resonance, fx_delay_time, fx_delay_amt, fx_pan_freq, fx_pan_amt;
  uint8_t lfo_osc_freq, lfo_fx_freq, lfo_freq, lfo_amt, lfo_waveform;
} pl_synth_t;

typedef struct {
  pl_synth_t synth;
  uint32_t row_len;
  uint8_t note;
} pl_synth_sound_t;

typedef struct {
  uint8_t notes[32];
} pl_synth_pattern_t;

typedef struct {
  pl_synth_t synth;
  uint32_t sequence_len;
  uint8_t *sequence; // each step is 0, or the number of a pattern that exists, from 1
  pl_synth_pattern_t *patterns;
} pl_synth_track_t;

typedef struct {
  uint32_t row_len;
  uint8_t num_tracks;
  pl_synth_track_t *tracks;
} pl_synth_song_t;
#endif

enum { KT_PIECE_SETTINGS = 4 };

// The arguments of kt_open.
typedef struct {
  uint32_t kind;
  uint32_t setting_count;
  double settings[2 * KT_PIECE_SETTINGS];
  uint32_t length;
  const void *data;
} kt_piece;

#ifdef __cplusplus
extern "C" {
#endif

// These are as kt_open, but an open stream uses the whole block. `settings` go over a piece's own.
uint32_t kt_open_piece(void *block, uint32_t size, const kt_piece *piece, const double *settings,
                       uint32_t setting_count);
uint32_t kt_open_song(void *block, uint32_t size, const pl_synth_song_t *song,
                      const double *settings, uint32_t setting_count);
uint32_t kt_open_sound(void *block, uint32_t size, const pl_synth_sound_t *sound,
                       const double *settings, uint32_t setting_count);

// kt_open_any is whichever of the three fits its third argument.
#ifdef __cplusplus
}
#define KT_OVERLOAD(type, open)                                                                    \
  inline uint32_t kt_open_any(void *block, uint32_t size, const type *piece,                       \
                              const double *settings, uint32_t setting_count) {                    \
    return open(block, size, piece, settings, setting_count);                                      \
  }
KT_OVERLOAD(kt_piece, kt_open_piece)
KT_OVERLOAD(pl_synth_song_t, kt_open_song)
KT_OVERLOAD(pl_synth_sound_t, kt_open_sound)
#undef KT_OVERLOAD
#else
// clang-format off
#define kt_open_any(block, size, piece, settings, setting_count) \
  _Generic(*(piece),                                             \
           kt_piece: kt_open_piece,                              \
           pl_synth_song_t: kt_open_song,                        \
           pl_synth_sound_t: kt_open_sound)(block, size, piece, settings, setting_count)
// clang-format on
#endif

#endif
