// kilotone 0.1.0 as a single-header C library, generated from wasm/. See docs/native.md.
//
// Include it anywhere, from C or C++. In one C file, define KILOTONE_IMPLEMENTATION first.
//
// MIT License
//
// Copyright (c) 2026 The kilotone contributors
//
// Permission is hereby granted, free of charge, to any person obtaining a copy
// of this software and associated documentation files (the "Software"), to deal
// in the Software without restriction, including without limitation the rights
// to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
// copies of the Software, and to permit persons to whom the Software is
// furnished to do so, subject to the following conditions:
//
// The above copyright notice and this permission notice shall be included in all
// copies or substantial portions of the Software.
//
// THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
// IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
// FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
// AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
// LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
// OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE
// SOFTWARE.

// ---- wasm/kilotone.h

// kilotone's flat ABI: functions on numbers and pointers, the same in WASM and in native code.
//
// A sample is one float, nominally within -1 to 1. A frame is one sample for each channel. A piece
// is anything playable, and a stream is a piece being played. All of a stream's state lives in one
// block of the caller's memory, so there is nothing to close, and streams share nothing.
//
//   uint32_t size = 0, needed;
//   void *block = NULL;
//   while ((needed = kt_open(block, size, kind, data, length, NULL, 0)) > size)
//     block = realloc(block, size = needed);
//   if (!needed)
//     puts(kt_message(block));
//   else
//     while ((frames = kt_read(block, left, right, 1024)))
//       ...
//
// Numbers in the enums below never change; new ones are added at the end. See docs/abi.md.

#ifndef KILOTONE_H
#define KILOTONE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// What the data given to kt_open or kt_convert is.
enum kt_kind {
  KT_KIND_SONG = 0,     // a song image (docs/abi.md)
  KT_KIND_JAGEX = 1,    // a .synth file
  KT_KIND_OPL2 = 2,     // a hardware script, an unzipped VGM, a DRO or an IMF file
  KT_KIND_RETRO = 3,    // a Retro script
  KT_KIND_SYNTHDEF = 4, // a .scsyndef file
};

// The keys of kt_open's settings. An engine ignores those that are not for it.
enum kt_setting {
  KT_SET_RATE = 0,        // frames a second, 1,000 to 384,000; default: the engine's own
  KT_SET_LOOPS = 1,       // times that the loop is played in all, or INFINITY; default 1
  KT_SET_LOOP_START = 2,  // songs: the loop's first row; default: the song's loop point
  KT_SET_LOOP_END = 3,    // songs: the row after the loop's last; default: the song's end
  KT_SET_EIGHT_BIT = 4,   // Jagex: 1 mixes in 8 bits, as the game does
  KT_SET_TICK_RATE = 5,   // OPL2: the data is an IMF file with this many ticks a second
  KT_SET_DEF = 6,         // SynthDefs: which def of the file, from 0
  KT_SET_VARIANT = 7,     // SynthDefs: which variant of the def, from 0; default: none
  KT_SET_VOICES = 8,      // SynthDefs: room for this many voices, started by KT_DO_START
  KT_SET_CONTROL = 65536, // SynthDefs: add a control's slot to this key
};

// What kt_send can ask of a stream.
enum kt_command {
  KT_DO_TRACK_GAIN = 0,  // songs: fade track `target` to `value` times its own volume
  KT_DO_METER = 1,       // songs: `value` 1 keeps KT_GET_TRACK_PEAK up to date
  KT_DO_RELEASE = 2,     // let go of a song's held note, or of SynthDef voice `target`
  KT_DO_START = 3,       // SynthDefs: start voice `target`
  KT_DO_CONTROL = 65536, // SynthDefs: add a control's slot; sets it for voice `target`
};

// What kt_get can tell. Frames are at the stream's rate.
enum kt_property {
  KT_GET_STATUS = 0,        // a kt_status
  KT_GET_OUTPUT_LENGTH = 1, // bytes at kt_output
  KT_GET_RATE = 2,
  KT_GET_CHANNELS = 3,   // 1 or 2
  KT_GET_FRAMES = 4,     // the whole length; INFINITY if endless or not known in advance
  KT_GET_POSITION = 5,   // the next frame that kt_read gives; it counts on through loops
  KT_GET_LOOP_START = 6, // the loop's first pass, in frames
  KT_GET_LOOP_END = 7,
  KT_GET_TRACK_PEAK = 8, // songs: the peak of track `index` since this was last asked
  KT_GET_SOUNDING = 9,   // SynthDefs: 1 while voice `index` sounds
  KT_GET_MEMO = 10,      // number `index` of settings that let a later kt_open skip work, or 0
};

// What kt_convert can write.
enum kt_format {
  KT_FORMAT_INFO = 0, // JSON: what the piece holds
  KT_FORMAT_OPL2 = 1, // a hardware script
  KT_FORMAT_VGM = 2,
};

enum kt_status {
  KT_OK = 0,
  KT_INVALID = 1,     // a value that has no meaning
  KT_TRUNCATED = 2,   // the data ends too soon
  KT_UNSUPPORTED = 3, // well formed, but for another chip, unit or version
  KT_LIMIT = 4,       // past one of the documented limits
  KT_SYNTAX = 5,      // text that does not parse
};

// Checks a piece and sets up a stream in `block`, which must then stay where it is, as must `data`.
// `settings` holds `setting_count` pairs of a kt_setting and its value. Returns:
//   0            the piece is refused: see KT_GET_STATUS and kt_message
//   over `size`  the block is too small: call again with one of this size (the first may be NULL)
//   otherwise    the stream is open, and this many bytes of the block are in use
uint32_t kt_open(void *block, uint32_t size, uint32_t kind, const void *data, uint32_t length,
                 const double *settings, uint32_t setting_count);

// Writes the next frames and returns how many: fewer than asked only at the end. A mono stream
// leaves `right` alone. How the frames are divided among calls never changes them.
uint32_t kt_read(void *block, float *left, float *right, uint32_t frames);

// Moves to a frame, with the notes and echoes that sound there.
void kt_seek(void *block, double frame);

// Does a short slice of the work that follows kt_open or kt_seek, and returns 1 while more is left.
// Only real-time callers need it: kt_read does whatever remains.
uint32_t kt_prepare(void *block);

// Returns 1 if the stream took the command.
uint32_t kt_send(void *block, uint32_t command, uint32_t target, double value);

// Gives a SynthDef its input buses, at 44,100 Hz, from frame 0. The arrays must stay where they
// are.
void kt_feed(void *block, const float *left, const float *right, uint32_t frames);

double kt_get(void *block, uint32_t property, uint32_t index);

// Checks a piece and writes it in another format, to be found at kt_output. Returns as kt_open
// does.
uint32_t kt_convert(void *block, uint32_t size, uint32_t kind, const void *data, uint32_t length,
                    const double *settings, uint32_t setting_count, uint32_t format);

const uint8_t *kt_output(void *block);

// After a refusal, its place and cause. Otherwise the warnings, a line each. Ends with a zero byte.
const char *kt_message(void *block);

#ifdef __cplusplus
}
#endif

#endif

// ---- wasm/native/pieces.h

// For native programs: opens what `kilotone convert -o song.h` writes. That is one of pl_synth's
// structs for a plain Sonant piece, and a kt_piece for any other. See docs/native.md.

#ifndef KT_NATIVE_PIECES_H
#define KT_NATIVE_PIECES_H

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

#if defined(KILOTONE_IMPLEMENTATION) && !defined(KT_IMPLEMENTED)
#define KT_IMPLEMENTED
#if defined(__cplusplus)
#error "kilotone is written in C: define KILOTONE_IMPLEMENTATION in a .c file, not in C++"
#elif !defined(__GNUC__) && !defined(__clang__)
#error "kilotone's implementation needs the vector extensions of GCC or Clang"
#else

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sanitizer/asan_interface.h>
#include <stdarg.h>
#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

// Without fused multiply-adds, every platform computes the same bits.
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__FP_FAST_FMAF)
#pragma GCC push_options
#pragma GCC optimize("fp-contract=off")
#endif

// Private names get a prefix, so that they do not meet those of the program.
#define jagex_read_file kt__jagex_read_file
#define jagex_frames kt__jagex_frames
#define jagex_envelope_fill kt__jagex_envelope_fill
#define jagex_truncate kt__jagex_truncate
#define jagex_times kt__jagex_times
#define jagex_plus kt__jagex_plus
#define jagex_minus kt__jagex_minus
#define jagex_clamp kt__jagex_clamp
#define jagex_load kt__jagex_load
#define jagex_store kt__jagex_store
#define jagex_shift kt__jagex_shift
#define jagex_filter_open kt__jagex_filter_open
#define jagex_filter_run kt__jagex_filter_run
#define jagex_fill_tables kt__jagex_fill_tables
#define jagex_oscillate kt__jagex_oscillate
#define jagex_tone_open kt__jagex_tone_open
#define jagex_tone_prepare kt__jagex_tone_prepare
#define jagex_tone_play kt__jagex_tone_play
#define jagex_sound_open kt__jagex_sound_open
#define jagex_sound_advance kt__jagex_sound_advance
#define jagex_sampler_open kt__jagex_sampler_open
#define jagex_sampler_prepare kt__jagex_sampler_prepare
#define jagex_sampler_speed kt__jagex_sampler_speed
#define jagex_sampler_read kt__jagex_sampler_read
#define sonant_note_frames kt__sonant_note_frames
#define sonant_has_edge kt__sonant_has_edge
#define sonant_sweep_rate kt__sonant_sweep_rate
#define sonant_phase kt__sonant_phase
#define retro_graph kt__retro_graph
#define retro_append_block kt__retro_append_block
#define retro_finish_shape kt__retro_finish_shape
#define retro_read_graph kt__retro_read_graph
#define retro_lex kt__retro_lex
#define retro_next_token kt__retro_next_token
#define retro_text_is kt__retro_text_is
#define retro_parameter_in kt__retro_parameter_in
#define retro_set_defaults kt__retro_set_defaults
#define retro_override kt__retro_override
#define retro_first_of kt__retro_first_of
#define retro_read_script kt__retro_read_script
#define retro_schedule kt__retro_schedule
#define retro_find_operation kt__retro_find_operation
#define retro_operate kt__retro_operate
#define retro_type_name kt__retro_type_name
#define retro_fail_at kt__retro_fail_at
#define retro_push kt__retro_push
#define retro_perform kt__retro_perform
#define retro_register_address kt__retro_register_address
#define retro_encode_timbre kt__retro_encode_timbre
#define retro_encode_pitch kt__retro_encode_pitch
#define retro_start_voice kt__retro_start_voice
#define retro_update_voice kt__retro_update_voice
#define sonant_batch_open kt__sonant_batch_open
#define sonant_batch_start kt__sonant_batch_start
#define sonant_batch_run kt__sonant_batch_run
#define sonant_fill_with_silence kt__sonant_fill_with_silence
#define sonant_cache_open kt__sonant_cache_open
#define sonant_cache_seek kt__sonant_cache_seek
#define sonant_cache_prepare kt__sonant_cache_prepare
#define sonant_cache_advance kt__sonant_cache_advance
#define sonant_cache_find kt__sonant_cache_find
#define sonant_wave kt__sonant_wave
#define sonant_whole_steps kt__sonant_whole_steps
#define sonant_voices_open kt__sonant_voices_open
#define sonant_voices_seek kt__sonant_voices_seek
#define sonant_voices_sum kt__sonant_voices_sum
#define sonant_stereo_open kt__sonant_stereo_open
#define sonant_stereo_decay kt__sonant_stereo_decay
#define sonant_stereo_clear kt__sonant_stereo_clear
#define sonant_stereo_mix kt__sonant_stereo_mix
#define harmonic_count kt__harmonic_count
#define jagex_curve kt__jagex_curve
#define jagex_harmonic kt__jagex_harmonic
#define jagex_sweep kt__jagex_sweep
#define jagex_pair kt__jagex_pair
#define jagex_filter_patch kt__jagex_filter_patch
#define jagex_patch kt__jagex_patch
#define jagex_file kt__jagex_file
#define jagex_envelope kt__jagex_envelope
#define jagex_filter kt__jagex_filter
#define jagex_tables kt__jagex_tables
#define jagex_oscillator kt__jagex_oscillator
#define jagex_tone kt__jagex_tone
#define jagex_sound kt__jagex_sound
#define jagex_octave kt__jagex_octave
#define jagex_sampler kt__jagex_sampler
#define jagex_speed kt__jagex_speed
#define sonant_oscillator kt__sonant_oscillator
#define sonant_patch kt__sonant_patch
#define retro_block kt__retro_block
#define retro_range kt__retro_range
#define retro_shape kt__retro_shape
#define retro_derivation kt__retro_derivation
#define retro_reading kt__retro_reading
#define retro_token kt__retro_token
#define retro_lexer kt__retro_lexer
#define retro_parameter kt__retro_parameter
#define retro_settings kt__retro_settings
#define retro_event kt__retro_event
#define retro_events kt__retro_events
#define retro_score kt__retro_score
#define retro_value kt__retro_value
#define retro_machine kt__retro_machine
#define retro_operation kt__retro_operation
#define retro_grapher kt__retro_grapher
#define retro_voice kt__retro_voice
#define sonant_note kt__sonant_note
#define sonant_lanes kt__sonant_lanes
#define sonant_batch kt__sonant_batch
#define sonant_slot kt__sonant_slot
#define sonant_cache kt__sonant_cache
#define sonant_voice kt__sonant_voice
#define sonant_voices kt__sonant_voices
#define sonant_mono kt__sonant_mono
#define sonant_stereo kt__sonant_stereo
#define retro_slot kt__retro_slot
#define retro_type kt__retro_type
#define retro_store kt__retro_store
#define JAGEX_RATE kt__JAGEX_RATE
#define JAGEX_TONES kt__JAGEX_TONES
#define JAGEX_HARMONICS kt__JAGEX_HARMONICS
#define JAGEX_PAIRS kt__JAGEX_PAIRS
#define JAGEX_POINT_BYTES kt__JAGEX_POINT_BYTES
#define JAGEX_SQUARE kt__JAGEX_SQUARE
#define JAGEX_SINE kt__JAGEX_SINE
#define JAGEX_SAW kt__JAGEX_SAW
#define JAGEX_NOISE kt__JAGEX_NOISE
#define JAGEX_ZEROS kt__JAGEX_ZEROS
#define JAGEX_POLES kt__JAGEX_POLES
#define JAGEX_SIDES kt__JAGEX_SIDES
#define JAGEX_PITCH kt__JAGEX_PITCH
#define JAGEX_VOLUME kt__JAGEX_VOLUME
#define JAGEX_VIBRATO_RATE kt__JAGEX_VIBRATO_RATE
#define JAGEX_VIBRATO_DEPTH kt__JAGEX_VIBRATO_DEPTH
#define JAGEX_TREMOLO_RATE kt__JAGEX_TREMOLO_RATE
#define JAGEX_TREMOLO_DEPTH kt__JAGEX_TREMOLO_DEPTH
#define JAGEX_GATE_CLOSED kt__JAGEX_GATE_CLOSED
#define JAGEX_GATE_OPEN kt__JAGEX_GATE_OPEN
#define JAGEX_ENVELOPES kt__JAGEX_ENVELOPES
#define JAGEX_BLOCK kt__JAGEX_BLOCK
#define JAGEX_MAX_ORDER kt__JAGEX_MAX_ORDER
#define JAGEX_CYCLE kt__JAGEX_CYCLE
#define JAGEX_UNITY kt__JAGEX_UNITY
#define JAGEX_TAPS kt__JAGEX_TAPS
#define JAGEX_PHASE_BITS kt__JAGEX_PHASE_BITS
#define JAGEX_PHASES kt__JAGEX_PHASES
#define JAGEX_OCTAVES kt__JAGEX_OCTAVES
#define SONANT_SINE kt__SONANT_SINE
#define SONANT_SQUARE kt__SONANT_SQUARE
#define SONANT_SAW kt__SONANT_SAW
#define SONANT_TRIANGLE kt__SONANT_TRIANGLE
#define SONANT_UNFILTERED kt__SONANT_UNFILTERED
#define SONANT_HIGH_PASS kt__SONANT_HIGH_PASS
#define SONANT_LOW_PASS kt__SONANT_LOW_PASS
#define SONANT_BAND_PASS kt__SONANT_BAND_PASS
#define SONANT_NOTCH kt__SONANT_NOTCH
#define SONANT_STEP_BITS kt__SONANT_STEP_BITS
#define SONANT_STEPS kt__SONANT_STEPS
#define RETRO_MAX_GRAPH_VALUE kt__RETRO_MAX_GRAPH_VALUE
#define RETRO_MAX_DERIVATIONS kt__RETRO_MAX_DERIVATIONS
#define RETRO_END_OF_TEXT kt__RETRO_END_OF_TEXT
#define RETRO_END_MARK kt__RETRO_END_MARK
#define RETRO_WORD kt__RETRO_WORD
#define RETRO_STRING kt__RETRO_STRING
#define RETRO_UNCLOSED_STRING kt__RETRO_UNCLOSED_STRING
#define RETRO_F kt__RETRO_F
#define RETRO_FEEDBACK kt__RETRO_FEEDBACK
#define RETRO_NETWORK kt__RETRO_NETWORK
#define RETRO_AVIB kt__RETRO_AVIB
#define RETRO_FVIB kt__RETRO_FVIB
#define RETRO_CSM kt__RETRO_CSM
#define RETRO_KSPL kt__RETRO_KSPL
#define RETRO_AMP kt__RETRO_AMP
#define RETRO_FSCALE kt__RETRO_FSCALE
#define RETRO_AMOD kt__RETRO_AMOD
#define RETRO_FMOD kt__RETRO_FMOD
#define RETRO_RSCALE kt__RETRO_RSCALE
#define RETRO_WAVE kt__RETRO_WAVE
#define RETRO_SUSE kt__RETRO_SUSE
#define RETRO_ESCALE kt__RETRO_ESCALE
#define RETRO_ATTACK kt__RETRO_ATTACK
#define RETRO_DECAY kt__RETRO_DECAY
#define RETRO_SUSTAIN kt__RETRO_SUSTAIN
#define RETRO_RELEASE kt__RETRO_RELEASE
#define RETRO_PARAMETERS kt__RETRO_PARAMETERS
#define RETRO_OPERATOR_SLOTS kt__RETRO_OPERATOR_SLOTS
#define RETRO_SLOTS kt__RETRO_SLOTS
#define RETRO_CHANNEL_PARAMETERS kt__RETRO_CHANNEL_PARAMETERS
#define RETRO_GLOBAL_PARAMETERS kt__RETRO_GLOBAL_PARAMETERS
#define RETRO_OPERATOR_PARAMETERS kt__RETRO_OPERATOR_PARAMETERS
#define RETRO_MAX_F kt__RETRO_MAX_F
#define RETRO_CHANNELS kt__RETRO_CHANNELS
#define RETRO_LOW_CHANNELS kt__RETRO_LOW_CHANNELS
#define RETRO_HIGH_CHANNELS kt__RETRO_HIGH_CHANNELS
#define RETRO_DRUMS kt__RETRO_DRUMS
#define RETRO_INHERITED kt__RETRO_INHERITED
#define RETRO_INTEGER kt__RETRO_INTEGER
#define RETRO_NAME kt__RETRO_NAME
#define RETRO_DICTIONARY kt__RETRO_DICTIONARY
#define RETRO_INSTRUMENT kt__RETRO_INSTRUMENT
#define RETRO_GRAPH kt__RETRO_GRAPH
#define RETRO_NULL kt__RETRO_NULL
#define RETRO_STORE_NOTHING kt__RETRO_STORE_NOTHING
#define RETRO_STORE_SETTINGS kt__RETRO_STORE_SETTINGS
#define RETRO_STORE_GRAPH kt__RETRO_STORE_GRAPH
#define RETRO_STORE_BLOCK kt__RETRO_STORE_BLOCK
#define RETRO_STORE_NOTE kt__RETRO_STORE_NOTE
#define RETRO_STORE_HIT kt__RETRO_STORE_HIT
#define RETRO_STORE_VARIABLE kt__RETRO_STORE_VARIABLE
#define RETRO_STORES kt__RETRO_STORES
#define RETRO_MAX_ARGUMENTS kt__RETRO_MAX_ARGUMENTS
#define RETRO_OPERATOR_REGISTERS kt__RETRO_OPERATOR_REGISTERS
#define RETRO_NETWORK_REGISTER kt__RETRO_NETWORK_REGISTER
#define RETRO_PITCH_REGISTER kt__RETRO_PITCH_REGISTER
#define RETRO_KEY_REGISTER kt__RETRO_KEY_REGISTER
#define RETRO_CHANNEL_REGISTERS kt__RETRO_CHANNEL_REGISTERS
#define RETRO_KEY kt__RETRO_KEY
#define RETRO_MAX_READINGS kt__RETRO_MAX_READINGS
#define SONANT_STEP_SHIFT kt__SONANT_STEP_SHIFT

// ---- wasm/core/loader.h

// What an engine has while it loads: the caller's settings, the caller's memory, and a way to say
// what is wrong. A function that fails returns NULL or false, and its callers do the same.

#ifndef KT_CORE_LOADER_H
#define KT_CORE_LOADER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  KT_MAX_MEMORY = 512 << 20,
  KT_MAX_INPUT = 32 << 20,
  KT_MESSAGE_SIZE = 4096,
  KT_ALIGNMENT = 16,
};

// The small core, for kilotone/sonant, plays only plain pl_synth songs that its wrapper has
// checked. Code that it can do without stands behind this.
#ifdef KT_SONANT_ONLY
#define KT_FULL_CORE false
#else
#define KT_FULL_CORE true
#endif

typedef struct {
  const uint8_t *at;
  uint32_t length;
} kt_bytes;

typedef struct kt_memo kt_memo;

typedef struct {
  uint8_t *memory;
  uint64_t size;
  uint64_t used; // over `size` once the block has proved too small
  const double *settings;
  uint32_t setting_count;
  const kt_memo *last_memo;
  uint32_t status;
  uint32_t message_length;
  char message[KT_MESSAGE_SIZE];
} kt_loader;

// Aligned memory for the stream's life, or NULL if the block is too small. kt_take clears it;
// kt_reserve does not, so that pages which are never used are never touched.
void *kt_take(kt_loader *loader, uint64_t bytes);
void *kt_reserve(kt_loader *loader, uint64_t bytes);
#define KT_TAKE(loader, type, count) ((type *)kt_take(loader, (uint64_t)(count) * sizeof(type)))
#define KT_RESERVE(loader, type, count)                                                            \
  ((type *)kt_reserve(loader, (uint64_t)(count) * sizeof(type)))

// The value that the caller gave a kt_setting (any double, NaN too), else `fallback`.
double kt_setting(const kt_loader *loader, double key, double fallback);

// The same, as a whole number clamped to 0..`most`.
int64_t kt_whole_setting(const kt_loader *loader, uint32_t key, int64_t fallback, int64_t most);

// Refuses the piece with a fixed message and returns false. The first refusal stands.
// kt_fail (core/text.h) formats its message, and is larger.
bool kt_refuse(kt_loader *loader, uint32_t status, const char *message);

#endif

// ---- wasm/core/maths.h

// Small elementary functions, good to about 1e-15. They give the same bits on every platform, which
// libm does not promise, and take a tenth of its room.

#ifndef KT_CORE_MATHS_H
#define KT_CORE_MATHS_H

#include <stdint.h>

#define KT_PI 3.14159265358979323846
#define KT_LN2 0.69314718055994530942

// sin(2 pi turns)
double kt_sin_turns(double turns);
double kt_exp2(double x);
// For a positive, normal x.
double kt_log2(double x);

static inline double kt_sin(double radians) { return kt_sin_turns(radians / (2 * KT_PI)); }
static inline double kt_cos(double radians) { return kt_sin_turns(radians / (2 * KT_PI) + 0.25); }
static inline double kt_pow(double base, double power) { return kt_exp2(kt_log2(base) * power); }
static inline double kt_fraction(double x) { return x - __builtin_floor(x); }

static inline int64_t kt_least(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t kt_most(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t kt_divide_up(int64_t a, int64_t b) { return (a + b - 1) / b; }

#endif

// ---- wasm/core/memo.h

// Memos: results that are slow to find at load. The caller may collect them (KT_GET_MEMO) and hand
// them back as settings, so that a piece that has been opened once opens at once on an audio
// thread.

#ifndef KT_CORE_MEMO_H
#define KT_CORE_MEMO_H

struct kt_memo {
  double pair[2]; // the key and the value
  const kt_memo *previous;
};

// The key of a result that depends on nothing but these two. It is no other setting's key.
double kt_memo_key(kt_bytes data, uint32_t number);

void kt_keep_memo(kt_loader *loader, double key, double value);

// The keys and values in turn, and then 0.
double kt_get_memo(const kt_loader *loader, uint32_t index);

#endif

// ---- wasm/core/reader.h

// A cursor on a binary file. Reading past the end refuses the piece, naming the byte and the field,
// and gives zeros from then on, so a parser need only check kt_reader_ok where it loops or
// allocates.

#ifndef KT_CORE_READER_H
#define KT_CORE_READER_H

typedef struct {
  kt_loader *loader;
  kt_bytes data;
  uint32_t offset;
} kt_reader;

static inline bool kt_reader_ok(const kt_reader *reader) { return reader->loader->status == KT_OK; }

static inline uint32_t kt_reader_left(const kt_reader *reader) {
  return reader->data.length - reader->offset;
}

// The next `length` bytes, or none if the file ends before they do.
kt_bytes kt_read_bytes(kt_reader *reader, uint32_t length, const char *field);

// An unsigned number of 1 to 4 bytes.
uint32_t kt_read_big_endian(kt_reader *reader, uint32_t length, const char *field);
uint32_t kt_read_little_endian(kt_reader *reader, uint32_t length, const char *field);

#endif

// ---- wasm/core/text.h

// Writing text and bytes without libc: messages, and the output of kt_convert.

#ifndef KT_CORE_TEXT_H
#define KT_CORE_TEXT_H

// Writes past the capacity are counted but not stored, so the length tells how much room it takes.
typedef struct {
  uint8_t *at;
  uint64_t capacity;
  uint64_t length;
} kt_writer;

void kt_put(kt_writer *out, uint8_t byte);

// The format knows %d (int), %u (unsigned), %lld (long long), %02x, %c, %s, %.*s and %%.
__attribute__((format(printf, 2, 3))) void kt_print(kt_writer *out, const char *format, ...);

// A JSON string, quotes included. Bytes over 127 pass as they are: readers take them as UTF-8.
void kt_print_json_string(kt_writer *out, kt_bytes text);

// Refuses the piece and returns false. The first refusal stands. A message gives the place and then
// the cause, with no capital and no full stop: "line 4: amp is 70, but must be 0 to 63".
__attribute__((format(printf, 3, 4))) bool kt_fail(kt_loader *loader, uint32_t status,
                                                   const char *format, ...);

// Adds to the message of the refusal, for one that lists things.
__attribute__((format(printf, 2, 3))) void kt_explain(kt_loader *loader, const char *format, ...);

// Puts a place, such as "track 2", before the message of the refusal.
void kt_locate(kt_loader *loader, const char *thing, uint32_t number);

// Adds a line to the warnings.
__attribute__((format(printf, 2, 3))) void kt_warn(kt_loader *loader, const char *format, ...);

#endif

// ---- wasm/core/source.h

// A source is a piece as its engine plays it: frames at the engine's own rate, pulled in order.
// It is the first member of the engine's state, so its functions cast `self` to that.

#ifndef KT_CORE_SOURCE_H
#define KT_CORE_SOURCE_H

// The length of what has no end, and the count of an endless loop. Centuries of frames, yet exact
// as a double, and with room to multiply by a thousand.
#define KT_ENDLESS ((int64_t)1 << 50)

typedef struct kt_source kt_source;
struct kt_source {
  uint32_t rate;
  uint32_t channels;
  int64_t frames;               // with all passes of the loop; KT_ENDLESS if not known
  int64_t loop_start, loop_end; // the loop's first pass; equal if there is no loop

  // Overwrites up to `frames` frames, of any alignment, and returns how many: fewer only at the
  // end. The result must not depend on how frames are divided among calls. A mono source ignores
  // `right`.
  uint32_t (*read)(kt_source *self, float *left, float *right, uint32_t frames);

  // Goes at once to `frame` or to any frame before it, and returns where. The stream reads its way
  // from there, in slices. A stream calls this with 0 before its first read.
  int64_t (*seek)(kt_source *self, int64_t frame);

  // The rest may be NULL.

  // After a seek, does a slice (some 100 microseconds) of the work that must precede the next read,
  // and returns true if it found any. The stream calls it until it returns false.
  bool (*prepare)(kt_source *self);
  bool (*send)(kt_source *self, uint32_t command, uint32_t target, double value);
  double (*get)(kt_source *self, uint32_t property, uint32_t index);
  void (*feed)(kt_source *self, const float *left, const float *right, uint32_t frames);
};

// KT_SET_LOOPS, from 1 to KT_ENDLESS.
static inline int64_t kt_loops(const kt_loader *loader) {
  int64_t loops = kt_whole_setting(loader, KT_SET_LOOPS, 1, KT_ENDLESS);
  return loops ? loops : 1;
}

// The length of something of length `once` when a part of length `loop` is played `loops` times.
static inline int64_t kt_looped_length(int64_t once, int64_t loop, int64_t loops) {
  double length = (double)once + (double)loop * (double)(loops - 1);
  return length < (double)KT_ENDLESS ? (int64_t)length : KT_ENDLESS;
}

#endif

// ---- wasm/core/resampler.h

// Band-limited resampling with a Kaiser-windowed sinc. Aliases are at least 80 dB down, and the
// passband is flat within 0.1 dB up to 90% of the lower Nyquist frequency. It adds no delay: it
// reads its input ahead, by up to KT_RESAMPLER_CHUNK frames and half the filter.

#ifndef KT_CORE_RESAMPLER_H
#define KT_CORE_RESAMPLER_H

enum { KT_MIN_RATE = 1000, KT_MAX_RATE = 384000, KT_RESAMPLER_CHUNK = 128 };

// `input` at another rate, of which only read and seek are set; or `input` itself if it has that
// rate.
kt_source *kt_resample(kt_loader *loader, kt_source *input, uint32_t rate);

#endif

// ---- wasm/core/simd.h

// Four-lane vectors, as GCC and Clang extend C. They become WASM SIMD, SSE or NEON, and plain
// arithmetic where there is none of those. A cast between two of these types keeps the bits.
//
// Clang 14 has a fault in WASM: where a number is loaded and spread over the lanes, and its place
// is then overwritten with no branch or loop in between, the load may be moved after the store.
// Store such state after the loop, or pass the number through kt_loaded_now.

#ifndef KT_CORE_SIMD_H
#define KT_CORE_SIMD_H

#include <stdint.h>
#include <string.h>

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

enum { KT_LANES = 4 };

typedef float kt_f32x4 __attribute__((vector_size(16)));
typedef int32_t kt_i32x4 __attribute__((vector_size(16)));
typedef uint32_t kt_u32x4 __attribute__((vector_size(16)));
typedef double kt_f64x2 __attribute__((vector_size(16)));

// For a function that is to be compiled anew for each constant that it is called with.
#define KT_INLINE static inline __attribute__((always_inline))

// Before a loop that is to be unrolled even in a build for size.
#define KT_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define KT_UNROLL(times) KT_PRAGMA(unroll times)
#else
#define KT_UNROLL(times) KT_PRAGMA(GCC unroll times)
#endif

// Before one that is to be unrolled in other builds only.
#ifdef __OPTIMIZE_SIZE__
#define KT_UNROLL_FOR_SPEED(times)
#else
#define KT_UNROLL_FOR_SPEED(times) KT_UNROLL(times)
#endif

// The same number, which the compiler can no longer trace to memory.
KT_INLINE float kt_loaded_now(float value) {
#ifdef __wasm_simd128__
  __asm__("" : "+r"(value));
#endif
  return value;
}

KT_INLINE kt_f32x4 kt_splat(float value) { return (kt_f32x4){value, value, value, value}; }

KT_INLINE kt_f32x4 kt_load(const float *from) {
  kt_f32x4 vector;
  memcpy(&vector, from, sizeof vector);
  return vector;
}

KT_INLINE void kt_store(float *to, kt_f32x4 vector) { memcpy(to, &vector, sizeof vector); }

KT_INLINE kt_f32x4 kt_to_float(kt_i32x4 vector) {
  return __builtin_convertvector(vector, kt_f32x4);
}

// Lanes of `yes` where the mask, a comparison's result, is set, and of `no` elsewhere.
KT_INLINE kt_f32x4 kt_select(kt_i32x4 mask, kt_f32x4 yes, kt_f32x4 no) {
  return (kt_f32x4)((mask & (kt_i32x4)yes) | (~mask & (kt_i32x4)no));
}

KT_INLINE kt_f32x4 kt_abs(kt_f32x4 vector) { return (kt_f32x4)((kt_i32x4)vector & INT32_MAX); }

// Where `b` is NaN, these two give `a`.
KT_INLINE kt_f32x4 kt_min(kt_f32x4 a, kt_f32x4 b) {
#ifdef __wasm_simd128__
  return (kt_f32x4)wasm_f32x4_pmin((v128_t)a, (v128_t)b);
#else
  return kt_select(b < a, b, a);
#endif
}

KT_INLINE kt_f32x4 kt_max(kt_f32x4 a, kt_f32x4 b) {
#ifdef __wasm_simd128__
  return (kt_f32x4)wasm_f32x4_pmax((v128_t)a, (v128_t)b);
#else
  return kt_select(a < b, b, a);
#endif
}

KT_INLINE kt_f64x2 kt_min_pair(kt_f64x2 a, kt_f64x2 b) {
#ifdef __wasm_simd128__
  return (kt_f64x2)wasm_f64x2_pmin((v128_t)a, (v128_t)b);
#else
  return (kt_f64x2){b[0] < a[0] ? b[0] : a[0], b[1] < a[1] ? b[1] : a[1]};
#endif
}

// Elsewhere than in WASM, floor may be a call for each lane. Adding and taking away a large number
// rounds to a whole one, and a number that is as large is whole already.
KT_INLINE kt_f32x4 kt_floor(kt_f32x4 vector) {
#ifdef __wasm_simd128__
  return (kt_f32x4)wasm_f32x4_floor((v128_t)vector);
#else
  kt_f32x4 large = kt_select(vector < 0, kt_splat(-0x1p23F), kt_splat(0x1p23F));
  kt_f32x4 nearest = (vector + large) - large;
  return kt_select(kt_abs(vector) < 0x1p23F, nearest + kt_to_float(nearest > vector), vector);
#endif
}

// For numbers within 2^51 of 0.
KT_INLINE kt_f64x2 kt_floor_pair(kt_f64x2 pair) {
#ifdef __wasm_simd128__
  return (kt_f64x2)wasm_f64x2_floor((v128_t)pair);
#else
  kt_f64x2 nearest = (pair + 0x1.8p52) - 0x1.8p52;
  kt_i32x4 is_above = (kt_i32x4)(nearest > pair);
  return nearest - (kt_f64x2)(is_above & (kt_i32x4)(kt_f64x2){1, 1});
#endif
}

KT_INLINE float kt_sum(kt_f32x4 vector) {
  return (vector[0] + vector[2]) + (vector[1] + vector[3]);
}

KT_INLINE void kt_transpose(kt_f32x4 rows[KT_LANES]) {
  kt_f32x4 low01 = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
  kt_f32x4 low23 = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
  kt_f32x4 high01 = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
  kt_f32x4 high23 = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
  rows[0] = __builtin_shufflevector(low01, low23, 0, 1, 4, 5);
  rows[1] = __builtin_shufflevector(low01, low23, 2, 3, 6, 7);
  rows[2] = __builtin_shufflevector(high01, high23, 0, 1, 4, 5);
  rows[3] = __builtin_shufflevector(high01, high23, 2, 3, 6, 7);
}

// The sine of phases that have 2^32 to a cycle, within 1e-6.
KT_INLINE kt_f32x4 kt_sine(kt_u32x4 phase) {
  // Fold to the quarter cycles around 0, as -1 to 1, for a minimax fit of sin(x pi / 2).
  kt_f32x4 x = kt_abs(kt_to_float((kt_i32x4)(phase + (1U << 30)))) * 0x1p-30F - 1;
  kt_f32x4 square = x * x;
  return x * (1.5707910F + square * (-0.6458928F + square * (0.0794343F - square * 0.0043331F)));
}

#endif

// ---- wasm/jagex/file.h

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

// ---- wasm/jagex/envelope.h

// Straight lines through a file's points, in the client's fixed point.

#ifndef KT_JAGEX_ENVELOPE_H
#define KT_JAGEX_ENVELOPE_H

// It starts with the first two members set and the rest zero.
typedef struct {
  kt_bytes points; // those not yet reached
  int32_t frames;  // at position 65536
  int32_t frame;
  int32_t until;         // the frame at which the line ends
  uint32_t level, slope; // with 15 bits of fraction
} jagex_envelope;

// Writes the next levels, each 0 to 65535, and spoils up to KT_LANES - 1 entries after them.
void jagex_envelope_fill(jagex_envelope *envelope, int32_t *levels, int32_t count);

#endif

// ---- wasm/jagex/integers.h

// The client's arithmetic, which is Java's: products and sums wrap, and casts saturate.

#ifndef KT_JAGEX_INTEGERS_H
#define KT_JAGEX_INTEGERS_H

// Tones are made in blocks of this many frames.
enum { JAGEX_BLOCK = 256 };

static inline int32_t jagex_truncate(double value) {
  if (value >= INT32_MAX)
    return INT32_MAX;
  return value > INT32_MIN ? (int32_t)value : INT32_MIN;
}

KT_INLINE int32_t jagex_times(int32_t a, int32_t b) { return (int32_t)((uint32_t)a * (uint32_t)b); }
KT_INLINE int32_t jagex_plus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }
KT_INLINE int32_t jagex_minus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a - (uint32_t)b); }

KT_INLINE int32_t jagex_clamp(int32_t value, int32_t most) {
  value = value < most ? value : most;
  return value > -most - 1 ? value : -most - 1;
}

// Vectors are unsigned, so that they wrap, but stand for signed numbers.

KT_INLINE kt_u32x4 jagex_load(const int32_t *from) {
  kt_u32x4 vector;
  memcpy(&vector, from, sizeof vector);
  return vector;
}

KT_INLINE void jagex_store(int32_t *to, kt_u32x4 vector) { memcpy(to, &vector, sizeof vector); }

KT_INLINE kt_u32x4 jagex_shift(kt_u32x4 vector, int bits) {
  return (kt_u32x4)((kt_i32x4)vector >> bits);
}

#endif

// ---- wasm/jagex/filter.h

// A tone's filter: up to four pairs each of zeros and poles, in direct form. Its coefficients are
// worked out in single precision, in the client's order, and applied with 16 bits of fraction.

#ifndef KT_JAGEX_FILTER_H
#define KT_JAGEX_FILTER_H

enum { JAGEX_MAX_ORDER = 2 * JAGEX_PAIRS };

typedef struct {
  const jagex_filter_patch *patch; // NULL if the tone is not filtered
  jagex_envelope envelope;
  int32_t orders[JAGEX_SIDES];
  int32_t level; // of the envelope, when the coefficients were worked out
  int32_t gain;
  int32_t coefficients[JAGEX_SIDES][JAGEX_MAX_ORDER];
  int32_t history[JAGEX_MAX_ORDER]; // the last outputs, oldest first
} jagex_filter;

void jagex_filter_open(jagex_filter *filter, const jagex_filter_patch *patch, int32_t tone_frames);

// Filters the next frames of a tone, at most a block, which start at `frame`. Each depends on the
// input from its own frame to orders[JAGEX_ZEROS] frames ahead.
void jagex_filter_run(jagex_filter *filter, const int32_t *tone, int32_t frame, int32_t count,
                      int32_t *output);

#endif

// ---- wasm/song/part.h

// A part is the notes of one track, in the order in which they are played: with the song's loop
// written out. Rows and frames here are those of that written-out song, so they only ever grow.
// Instruments read their part themselves, as far ahead as they need to.

#ifndef KT_SONG_PART_H
#define KT_SONG_PART_H

enum {
  KT_PATTERN_ROWS = 32,
  KT_NOTE_OFF = 256, // notes are 1 to 255, and 0 is an empty row
};

// Note n is this many hertz times 2^((n - 128) / 12), in every engine.
#define KT_NOTE_128_HZ 172.265625

typedef struct {
  int64_t row_frames;
  int64_t loop_start, loop_end; // in rows
  int64_t repeated_rows;        // what the loop's further passes add
  int64_t closing_row;          // where the track, as written, runs out
  int64_t end;                  // the frame at which the part does, or KT_ENDLESS
  const uint8_t *sequence;
  const uint8_t *patterns; // two bytes for each row, low byte first
  uint32_t step_count, pattern_count;
  uint32_t track, track_count;
} kt_part;

typedef struct {
  int64_t frame;
  uint32_t note; // 1 to 255, or KT_NOTE_OFF
} kt_event;

static inline bool kt_is_pitch(uint32_t note) { return note && note < KT_NOTE_OFF; }

// The note in a row: 0, 1 to 255, or KT_NOTE_OFF.
uint32_t kt_part_note(const kt_part *part, int64_t row);

// How many notes come before a row, modulo 4.
uint32_t kt_part_count_mod4(const kt_part *part, int64_t row);

// For engines with a gate: finds the first event in the frames from `from` up to, but not
// including, `to`. There is at most one for a frame, so the next is found from event->frame + 1.
// Beside the written events there is a note-off where the track runs out. That of a live note is
// set on its release, to KT_BLOCK frames after the last block that was mixed.
bool kt_part_next(const kt_part *part, int64_t from, int64_t to, kt_event *event);

// Finds the last event in the same range.
bool kt_part_previous(const kt_part *part, int64_t from, int64_t to, kt_event *event);

// The most notes that start within any `frames` frames: the voices needed by notes of that length.
uint32_t kt_part_polyphony(const kt_part *part, int64_t frames);

// Sets used[n] for every note n of the part, and returns how many different ones there are.
uint32_t kt_part_pitches(const kt_part *part, bool used[KT_NOTE_OFF]);

#endif

// ---- wasm/song/instrument.h

// What the sequencer asks of the engines: an instrument plays a part, and an effect changes a
// track's sound. Both are stereo at KT_SONG_RATE and work in blocks of KT_BLOCK frames that start
// at multiples of KT_BLOCK. Like a source, each is the first member of its engine's state.
//
// A note starts on its own frame. In an engine with a gate, the track's next note or note-off
// releases it, and it rings out beside what follows. A note of fixed length rings on under later
// notes, and a note-off fades out all that sound.

#ifndef KT_SONG_INSTRUMENT_H
#define KT_SONG_INSTRUMENT_H

enum {
  KT_SONG_RATE = 44100,
  KT_BLOCK = 512,
  KT_MAX_NOTE_FRAMES = 60 * KT_SONG_RATE,
};

typedef struct kt_instrument kt_instrument;
struct kt_instrument {
  int64_t tail; // frames that it sounds on after its part's end

  // Forgets everything, and returns the frame from which it must be mixed to sound right at
  // `frame`: a multiple of KT_BLOCK, from 0 to `frame`. The sequencer calls this before the first
  // mix.
  int64_t (*seek)(kt_instrument *self, int64_t frame);

  // As a source's. It may be NULL.
  bool (*prepare)(kt_instrument *self);

  // Adds the block that starts at frame `now` to the two aligned arrays.
  void (*mix)(kt_instrument *self, int64_t now, float *left, float *right);
};

typedef struct kt_effect kt_effect;
struct kt_effect {
  int64_t tail; // frames that it sounds on after its input stops
  void (*reset)(kt_effect *self);
  void (*process)(kt_effect *self, float *left, float *right); // one block, in place
};

// The start of the block that holds `frame`, or 0 for a frame before the song.
static inline int64_t kt_block_start(int64_t frame) {
  return frame > 0 ? frame / KT_BLOCK * KT_BLOCK : 0;
}

#endif

// ---- wasm/core/engine.h

// What an engine offers, and the registry of engines. Any member may be NULL.

#ifndef KT_CORE_ENGINE_H
#define KT_CORE_ENGINE_H

typedef struct {
  // Checks a whole piece and sets it up to be played.
  kt_source *(*open)(kt_loader *loader, kt_bytes data);

  // Checks a whole piece and writes it in a kt_format. It takes all the memory that it needs before
  // it calls kt_open_output, which hands over the rest of the block.
  bool (*convert)(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);

  // Checks the instrument, or the effect, of a song's track and sets it up.
  kt_instrument *(*open_instrument)(kt_loader *loader, kt_bytes data, const kt_part *part);
  kt_effect *(*open_effect)(kt_loader *loader, kt_bytes data);
} kt_engine;

// The engine for a kt_kind. One that this build lacks has no members.
const kt_engine *kt_find_engine(uint32_t kind);

static inline void kt_open_output(kt_loader *loader, kt_writer *out) {
  *out = (kt_writer){loader->memory + loader->used, loader->size - loader->used, 0};
}

#endif

// ---- wasm/jagex/jagex.h

// Jagex's .synth sound effects, as RuneScape plays them: up to ten tones, mono, at 22,050 Hz.
//
// Format: file.h has the bytes, and docs/jagex.md the meaning of each field.
// Accuracy: with KT_SET_EIGHT_BIT, every sample is the Old School client's. Without it, the same
// 16-bit tones are summed whole. The arithmetic is the client's: 32-bit integers that wrap.
// Omitted: the client's limits of ten seconds and five stored harmonics for a tone, and its
// trimming of the silence before the first tone.

#ifndef KT_JAGEX_JAGEX_H
#define KT_JAGEX_JAGEX_H

kt_source *kt_jagex_open(kt_loader *loader, kt_bytes data);
kt_instrument *kt_jagex_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif

// ---- wasm/jagex/waves.h

// The four waves, and the oscillator that plays them for harmonics, vibrato and tremolo alike.

#ifndef KT_JAGEX_WAVES_H
#define KT_JAGEX_WAVES_H

enum {
  JAGEX_CYCLE = 1 << 15,
  JAGEX_UNITY = 1 << 15, // an oscillator's gain
};

typedef struct {
  int16_t sine[JAGEX_CYCLE];
  int8_t noise[JAGEX_CYCLE];
} jagex_tables;

typedef struct {
  uint32_t wave;
  uint32_t phase;
  uint32_t base, span; // the phase's step at level 0, and what level 65536 adds to it
  uint32_t gain;
} jagex_oscillator;

// Fills the tables of the waves whose bits are set.
void jagex_fill_tables(jagex_tables *tables, uint32_t waves);

// Adds a block to `sum`, with the level and the amplitude that are given for each frame.
void jagex_oscillate(jagex_oscillator *oscillator, const jagex_tables *tables,
                     const int32_t *levels, const int32_t *amplitudes, int32_t *sum);

#endif

// ---- wasm/jagex/tone.h

// One tone: harmonics under vibrato and tremolo, then the gate, the echo and the filter.

#ifndef KT_JAGEX_TONE_H
#define KT_JAGEX_TONE_H

typedef struct {
  const jagex_patch *patch;
  int32_t start, frames; // no frames if it is silent

  // The tone before its filter. Delayed harmonics are added ahead of `made`, up to `cleared`.
  int32_t *samples;
  int32_t made, cleared;
  int32_t longest_delay;

  jagex_envelope envelopes[JAGEX_ENVELOPES];
  jagex_oscillator vibrato, tremolo;
  jagex_oscillator harmonics[JAGEX_HARMONICS];
  int32_t delays[JAGEX_HARMONICS];
  bool gate_open;
  int32_t gate_time; // since it last flipped, in 256ths of a frame
  int32_t echo_frames;
  jagex_filter filter;
} jagex_tone;

// `tone` starts as zeros. Returns the waves that it uses, a bit for each.
uint32_t jagex_tone_open(jagex_tone *tone, kt_loader *loader, const jagex_patch *patch);

// Does a slice of the work that would make the first block slow. Returns true if it found any.
bool jagex_tone_prepare(jagex_tone *tone);

// The next frames, at most a block, which start at `frame`. They are not clamped, and may be in
// `scratch`.
const int32_t *jagex_tone_play(jagex_tone *tone, const jagex_tables *tables, int32_t frame,
                               int32_t count, int32_t *scratch);

#endif

// ---- wasm/jagex/sound.h

// An effect's tones, mixed. It is made in order, as far as it is needed, and kept, so that loops,
// seeks and further notes cost nothing. No file is longer than 132 seconds.

#ifndef KT_JAGEX_SOUND_H
#define KT_JAGEX_SOUND_H

typedef struct {
  jagex_file file;
  jagex_tone tones[JAGEX_TONES];
  jagex_tables *tables;
  uint32_t missing_waves; // a bit for each whose table is yet to be filled
  bool eight_bit;
  int32_t frames, made;
  float *samples; // the owner's to set, with room for `frames`
} jagex_sound;

// `sound` starts as zeros. Returns false only if the file is refused: the owner goes on to reserve
// its own memory, which tells it whether the block is large enough.
bool jagex_sound_open(jagex_sound *sound, kt_loader *loader, kt_bytes data);

// Does a slice of the work of making the frames before `end`. Returns true if it found any.
bool jagex_sound_advance(jagex_sound *sound, int32_t end);

#endif

// ---- wasm/jagex/sampler.h

// An effect as a sample that can be played at any speed. A windowed sinc reads between its frames.
// Fast notes would alias, so they read copies that are filtered and halved, an octave at a time.

#ifndef KT_JAGEX_SAMPLER_H
#define KT_JAGEX_SAMPLER_H

enum {
  JAGEX_TAPS = 64,
  JAGEX_PHASE_BITS = 6,
  JAGEX_PHASES = 1 << JAGEX_PHASE_BITS,
  JAGEX_OCTAVES = 9, // enough for note 255
};

typedef struct {
  float *samples; // with JAGEX_TAPS of silence on either side
  int32_t frames, made;
} jagex_octave;

typedef struct {
  jagex_sound sound;
  jagex_octave octaves[JAGEX_OCTAVES];
  int octave_count;
  bool designed;
  float kernels[JAGEX_PHASES + 1][JAGEX_TAPS];
  float halving_kernel[JAGEX_TAPS];
} jagex_sampler;

// How a note reads the sample.
typedef struct {
  int octave;
  uint64_t step;  // frames of that octave for each of the song, with 32 bits of fraction
  int64_t frames; // of the song, until it runs out
} jagex_speed;

// `sampler` starts as zeros.
bool jagex_sampler_open(jagex_sampler *sampler, kt_loader *loader, kt_bytes data,
                        uint32_t highest_note);

// Does a slice of the work that must precede playing. Returns true if it found any.
bool jagex_sampler_prepare(jagex_sampler *sampler);

jagex_speed jagex_sampler_speed(const jagex_sampler *sampler, uint32_t note);

// Writes a note's samples from a frame after its start. They must lie before speed->frames.
void jagex_sampler_read(const jagex_sampler *sampler, const jagex_speed *speed, int64_t frame,
                        int32_t count, float *output);

#endif

// ---- wasm/sonant/patch.h

// A Sonant instrument, in the order and the units of the song array.

#ifndef KT_SONANT_PATCH_H
#define KT_SONANT_PATCH_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { SONANT_SINE, SONANT_SQUARE, SONANT_SAW, SONANT_TRIANGLE };
enum { SONANT_UNFILTERED, SONANT_HIGH_PASS, SONANT_LOW_PASS, SONANT_BAND_PASS, SONANT_NOTCH };

// Every waveform is a staircase with this many steps to a cycle.
enum { SONANT_STEP_BITS = 12, SONANT_STEPS = 1 << SONANT_STEP_BITS };

typedef struct {
  double octave, semitones, detune, follows_envelope, volume, waveform;
} sonant_oscillator;

typedef struct {
  sonant_oscillator oscillators[2];
  double noise;
  double attack, sustain, release; // in frames
  double master;
  double filter, cutoff_hz, resonance;
  double echo_half_rows, echo_amount;
  double pan_speed, pan_amount;
  double lfo_on_pitch, lfo_on_cutoff, lfo_speed, lfo_amount, lfo_waveform;
} sonant_patch;

static inline int32_t sonant_note_frames(const sonant_patch *patch) {
  return (int32_t)(patch->attack + patch->sustain + patch->release);
}

static inline bool sonant_has_edge(double waveform) {
  return waveform == SONANT_SQUARE || waveform == SONANT_SAW;
}

// Cycles for each frame of the LFO or the auto-pan. At speed 8, a cycle takes one row.
static inline double sonant_sweep_rate(double speed, double row_frames) {
  return kt_exp2(speed - 8) / row_frames;
}

// A count of cycles as a phase with 2^32 to the cycle.
static inline uint32_t sonant_phase(double cycles) {
  // The sum has the fraction in its low 32 bits.
  double biased = kt_fraction(cycles) + 0x1.8p20;
  uint64_t bits;
  memcpy(&bits, &biased, sizeof bits);
  return (uint32_t)bits;
}

#endif

// ---- wasm/song/image.h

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

// ---- wasm/opl2/chip.h

// The YM3812: nine channels of two operators, the last three of which can be five drums instead.
//
// The chip steps every operator at every sample. This runs each operator through a whole span of
// samples, in which nothing but its envelope, its phase and the tremolo changes, and gets the same
// bits. chip.c has the registers and cuts time into spans, envelope.c works out each operator's
// phases and attenuations for a span, and mixer.c turns those into sound.

#ifndef KT_OPL2_CHIP_H
#define KT_OPL2_CHIP_H

#include <stdbool.h>

enum {
  KT_OPL2_CHANNELS = 9,
  KT_OPL2_CYCLES = 72, // of the clock, in a sample
  KT_OPL2_LATENCY = 2, // samples that an operator's output can take to come out
  KT_OPL2_SPAN = 256,  // samples, at most; it divides the 1024 for which the vibrato stands still
};

// Registers, with their fields from the top bit down.
enum {
  KT_OPL2_TEST = 0x01,          // - - waves on (5 more)
  KT_OPL2_TIMER = 0x02,         // the value from which timer 1 counts up
  KT_OPL2_TIMER_CONTROL = 0x04, // clear flags (6 more) run
  KT_OPL2_MODE = 0x08,          // CSM, note select
  // Add kt_opl2_offset to these five.
  KT_OPL2_CHARACTER = 0x20, // tremolo, vibrato, hold, key scaling of rates, multiplier:4
  KT_OPL2_LEVEL = 0x40,     // key scaling of level:2, attenuation:6
  KT_OPL2_ATTACK_DECAY = 0x60,
  KT_OPL2_SUSTAIN_RELEASE = 0x80,
  KT_OPL2_WAVE = 0xe0, // sine, half, absolute or pulse
  // Add the channel to these three.
  KT_OPL2_FREQUENCY = 0xa0,  // the low 8 bits
  KT_OPL2_KEY_BLOCK = 0xb0,  // - - key, block:3, the frequency's top:2
  KT_OPL2_CONNECTION = 0xc0, // - - - - feedback:3, additive
  KT_OPL2_DRUMS = 0xbd, // deep tremolo, deep vibrato, rhythm mode, bass, snare, tom, cymbal, hi-hat
};

enum {
  KT_OPL2_WAVES_ON = 0x20,
  KT_OPL2_KEY = 0x20,
  KT_OPL2_RHYTHM = 0x20,
  KT_OPL2_DEEP_VIBRATO = 0x40,
  KT_OPL2_DEEP_TREMOLO = 0x80,
};

// The channels of the drums. The hi-hat and the tom are modulators, and the others carriers.
enum { KT_OPL2_BASS_DRUM = 6, KT_OPL2_HAT_SNARE = 7, KT_OPL2_TOM_CYMBAL = 8 };

enum { KT_OPL2_MODULATOR, KT_OPL2_CARRIER };
enum kt_opl2_stage { KT_OPL2_ATTACK, KT_OPL2_DECAY, KT_OPL2_SUSTAIN, KT_OPL2_RELEASE };

// Attenuations are in steps of 0.1875 dB.
enum {
  KT_OPL2_SILENT = 384, // from here on, an operator gives only 0 or -1
  KT_OPL2_MUTED = 504,  // an envelope that falls this far drops to KT_OPL2_OFF and leaves the mix
  KT_OPL2_OFF = 511,
};

// A cue is what an operator needs for one sample: its phase in the top 10 bits, and 16 times its
// attenuation in the low 13.
enum { KT_OPL2_PHASE_SHIFT = 22, KT_OPL2_ATTENUATION_SCALE = 16 };
#define KT_OPL2_PHASE_BITS (~0U << KT_OPL2_PHASE_SHIFT)

typedef struct {
  uint32_t phase; // 2^32 to a cycle, of which the chip has the top 19 bits
  uint32_t level; // the envelope, as an attenuation
  uint32_t stage;
  bool key_was_lifted; // since the last sample

  // Worked out from the registers.
  bool key, has_tremolo;
  uint8_t rates[4]; // for each stage: 4 times the register's, plus key scaling; or 0
  uint32_t phase_step, attenuation, sustain_level, wave;
} kt_opl2_operator;

// What the operators take from their channel.
typedef struct {
  uint16_t registers; // KT_OPL2_KEY_BLOCK, then KT_OPL2_FREQUENCY
  uint16_t key_scale; // 0 to 15, by pitch
} kt_opl2_note;

typedef struct {
  kt_opl2_operator operators[2];
  kt_opl2_note note;
  kt_opl2_note late_note; // a sample ago: the first three modulators go by this
  int32_t history[2];     // the modulator's last outputs, the older first
} kt_opl2_channel;

// All that a reset clears.
typedef struct {
  uint8_t registers[256];
  kt_opl2_channel channels[KT_OPL2_CHANNELS];
  uint64_t sample;
  uint32_t stale, retuned; // a bit for each channel, on which a write has yet to act
  bool deep_tremolo;       // a sample late
  bool csm_pulse;
  uint32_t timer;
  uint32_t cymbal_phase; // at the last sample in rhythm mode
  uint64_t noise;        // the generator's next 46 bits at `noise_sample`; or 0
  uint64_t noise_sample;
  int32_t last_mix, late_carriers; // sums that have yet to come out
} kt_opl2_state;

typedef struct {
  kt_opl2_state state;
  // The chip adds logarithms where others multiply. A wave gives twice the attenuation at a phase,
  // in 256ths of an octave, plus 1 if negative. That and a cue's attenuation index `outputs`.
  uint16_t waves[4][1024];
  int16_t outputs[2 * KT_OPL2_SILENT * KT_OPL2_ATTENUATION_SCALE + 2];
} kt_opl2_chip;

// Fills the tables. A reset must follow.
void kt_opl2_init(kt_opl2_chip *chip);
void kt_opl2_reset(kt_opl2_chip *chip);
void kt_opl2_set(kt_opl2_chip *chip, uint8_t address, uint8_t value);

// Makes the next samples. With no `out` it is faster, and only the KT_OPL2_LATENCY samples that
// follow are wrong.
void kt_opl2_run(kt_opl2_chip *chip, float *out, uint32_t count);

static inline uint32_t kt_opl2_offset(uint32_t channel, uint32_t role) {
  return channel / 3 * 8 + channel % 3 + 3 * role;
}

// Whether an operator is out of the mix until a write changes its key.
static inline bool kt_opl2_is_off(const kt_opl2_operator *self) {
  return self->level == KT_OPL2_OFF && self->stage != KT_OPL2_ATTACK &&
         self->key != (self->stage == KT_OPL2_RELEASE);
}

// Between the chip's files.

typedef struct {
  uint32_t count;
  uint32_t envelope_time; // of the first sample: twice the envelopes' counter, plus 1 if odd
  uint32_t tremolo_time;  // of the first sample, within the tremolo's period
  uint32_t tremolo_shift;
} kt_opl2_span;

// Runs the envelope through the span and writes the cues, and up to three more. Returns the number
// of samples before the operator is muted.
uint32_t kt_opl2_cue(kt_opl2_operator *self, const kt_opl2_span *span, uint32_t *cues);

void kt_opl2_mix(kt_opl2_chip *chip, const kt_opl2_span *span, float *out);

// The operator's phases at four samples of a span.
KT_INLINE kt_u32x4 kt_opl2_phases(const kt_opl2_operator *self, uint32_t first) {
  return self->phase + ((kt_u32x4){0, 1, 2, 3} + first) * self->phase_step;
}

KT_INLINE void kt_opl2_fill_cues(const kt_opl2_operator *self, uint32_t *cues, uint32_t from,
                                 uint32_t to, uint32_t attenuation) {
  kt_u32x4 phases = kt_opl2_phases(self, from);
  uint32_t stride = KT_LANES * self->phase_step;
  for (uint32_t i = from; i < to; i += KT_LANES, phases += stride) {
    kt_u32x4 four = (phases & KT_OPL2_PHASE_BITS) | attenuation * KT_OPL2_ATTENUATION_SCALE;
    memcpy(cues + i, &four, sizeof four);
  }
}

#endif

// ---- wasm/opl2/log.h

// A log is OPL2 music as every format has it: register writes, each at a tick. The readers and the
// Retro compiler make one, and the player and the writers take it.

#ifndef KT_OPL2_LOG_H
#define KT_OPL2_LOG_H

enum {
  KT_OPL2_CLOCK_HZ = 3579545, // the usual one
  KT_OPL2_RATE = 49716,       // a sample takes 72 cycles of the clock
};

// The most ticks that a log may last.
#define KT_OPL2_MAX_TICKS ((int64_t)1 << 40)

// The tags of a VGM file, in its order. An "original" is the name in its own script.
enum kt_opl2_tag {
  KT_TAG_TITLE,
  KT_TAG_ORIGINAL_TITLE,
  KT_TAG_GAME,
  KT_TAG_ORIGINAL_GAME,
  KT_TAG_SYSTEM,
  KT_TAG_ORIGINAL_SYSTEM,
  KT_TAG_AUTHOR,
  KT_TAG_ORIGINAL_AUTHOR,
  KT_TAG_DATE,
  KT_TAG_LOGGED_BY,
  KT_TAG_NOTES,
  KT_TAG_COUNT,
};

typedef struct {
  uint64_t tick : 48;
  uint64_t address : 8;
  uint64_t value : 8;
} kt_opl2_write;

typedef struct {
  const char *format; // what it was read from, for KT_FORMAT_INFO: "vgm", "retro"
  uint32_t tick_rate; // ticks a second, 1 to 44,100
  uint32_t clock_hz;
  int64_t ticks; // the length; while the log is being made, the tick of the next write

  kt_opl2_write *writes; // in the order in which they are made
  uint64_t count, capacity;

  // A loop runs from here to the end. A log with no loop point repeats from its start.
  bool has_loop;
  int64_t loop_tick;
  uint64_t loop_write;

  kt_bytes tags[KT_TAG_COUNT]; // UTF-8
} kt_opl2_log;

// Starts an empty log. Its writes go into the loader's free memory, so nothing else may be taken
// from the loader until kt_opl2_end_log.
kt_opl2_log kt_opl2_begin_log(kt_loader *loader, const char *format, uint32_t tick_rate);

// Adds a write at log->ticks. To wait, add to log->ticks. As with a kt_writer, what does not fit is
// counted but not stored.
static inline void kt_opl2_log_write(kt_opl2_log *log, uint8_t address, uint8_t value) {
  if (log->count < log->capacity)
    log->writes[log->count] = (kt_opl2_write){log->ticks, address, value};
  log->count++;
}

// Takes the memory of the writes. Fails if the block is too small or the log too long.
bool kt_opl2_end_log(kt_loader *loader, kt_opl2_log *log);

// A source that plays the log, KT_SET_LOOPS times. It keeps a copy of *log.
kt_source *kt_opl2_play_log(kt_loader *loader, const kt_opl2_log *log);

// Writes the log in a kt_format, as an engine's convert does: it calls kt_open_output.
bool kt_opl2_convert_log(kt_loader *loader, const kt_opl2_log *log, uint32_t format,
                         kt_writer *out);

#endif

// ---- wasm/opl2/formats.h

// The readers and writers of logs, and what they share.

#ifndef KT_OPL2_FORMATS_H
#define KT_OPL2_FORMATS_H

enum { KT_VGM_TICK_RATE = 44100 };

// A reader starts after the file's signature. It begins the log, ends it and fills in its tags.
bool kt_opl2_read_script(kt_reader *reader, kt_opl2_log *log);
bool kt_opl2_read_vgm(kt_reader *reader, kt_opl2_log *log);
bool kt_opl2_read_dro(kt_reader *reader, kt_opl2_log *log);
bool kt_opl2_read_imf(kt_reader *reader, kt_opl2_log *log);

bool kt_opl2_write_script(kt_loader *loader, const kt_opl2_log *log, kt_writer *out);
bool kt_opl2_write_vgm(kt_loader *loader, const kt_opl2_log *log, kt_writer *out);

// Reads past `text` if it comes next.
bool kt_opl2_accept(kt_reader *reader, const char *text);

// Makes this point of a log that is being read its loop point.
static inline void kt_opl2_mark_loop(kt_opl2_log *log) {
  log->has_loop = true;
  log->loop_tick = log->ticks;
  log->loop_write = log->count;
}

// A tick at another rate, to the nearest.
static inline int64_t kt_opl2_retime(const kt_opl2_log *log, int64_t tick, uint32_t tick_rate) {
  return (tick * tick_rate + log->tick_rate / 2) / log->tick_rate;
}

// The name of a kt_opl2_tag in `info` and in scripts.
extern const char *const kt_opl2_tag_names[KT_TAG_COUNT];

// Reads a text up to a zero or the end, and returns it as UTF-8 in the loader's memory. Its units
// are 1 byte wide for Latin-1, and 2 for UTF-16. If the block is too small, kt_opl2_fits tells.
kt_bytes kt_opl2_read_tag(kt_reader *reader, uint32_t unit_bytes);

// Writes UTF-8 as UTF-16, with a zero after it.
void kt_opl2_put_utf16(kt_writer *out, kt_bytes text);

void kt_opl2_put_little_endian(kt_writer *out, uint32_t value, uint32_t length);

static inline bool kt_opl2_fits(const kt_loader *loader) { return loader->used <= loader->size; }

#endif

// ---- wasm/opl2/opl2.h

// The OPL2 engine: the Yamaha YM3812 of the AdLib and Sound Blaster cards.
//
// Formats: hardware scripts, VGM (unzipped), DRO 0.1 and 2.0, and IMF, which has no signature and
// is marked by KT_SET_TICK_RATE. Each becomes a log (log.h). See docs/opl2.md.
//
// Accuracy: bit for bit with Nuked OPL2 Lite, a model drawn from the chip's die, with rhythm mode,
// CSM and the YM3014 converter. One rule is added: a key that goes off and on between two samples
// restarts its note, as it does on hardware, where a sample always passes between two writes.
//
// Left out: the OPL3 and second chips, which are refused; the status byte, timer 2 and the test
// bits; the cards' analogue filters; and the volume field of a VGM file.

#ifndef KT_OPL2_OPL2_H
#define KT_OPL2_OPL2_H

kt_source *kt_opl2_open(kt_loader *loader, kt_bytes data);
bool kt_opl2_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);
kt_instrument *kt_opl2_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif

// ---- wasm/sonant/sonant.h

// Sonant, the synthesizer of pl_synth: two oscillators and noise, an envelope, a state-variable
// filter, an LFO, an auto-pan and a ping-pong echo. Its instrument is 29 doubles (sonant/patch.h).
//
// The goal is pl_synth's plain-JS player, to 60 dB or better. It differs on purpose in three ways:
// the noise is another sequence, the auto-pan is a smooth sine and not a stepped one, and a filter
// that runs away is held to a finite level.
//
//   waves.h    has the stepped waveforms
//   notes.c    computes four notes at once, in mono and backwards
//   cache.c    has each different note computed once, and before it is needed
//   voices.c   sums the notes that sound
//   stereo.c   pans that sum and adds the echo

#ifndef KT_SONANT_SONANT_H
#define KT_SONANT_SONANT_H

kt_instrument *kt_sonant_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif

// ---- wasm/song/song.h

// The sequencer: a song is up to 64 tracks, each an instrument of any engine playing its part,
// through an optional effect and a fader. A lone note is a song too.

#ifndef KT_SONG_SONG_H
#define KT_SONG_SONG_H

kt_source *kt_song_open(kt_loader *loader, kt_bytes image);

#endif

// ---- wasm/retro/retro.h

// Retro, a compiler of scores for the OPL2. A script (docs/retro.md) is a stack program that
// defines instruments, graphs and events, and it becomes a log of register writes (opl2/log.h).
//
// The goal is the exact state of the registers in every cycle, in time that grows with the events
// and the changes of their graphs, and not with the cycles. Of the language's original design, it
// omits an event's own dictionaries: an instrument made in place does the same.
//
//   lexer.c, script.c, operations.c   run the script, which leaves a score
//   schedule.c                        finds each note a group of channels
//   graph.c, voice.c                  give the parameters' values at a cycle
//   registers.c, perform.c            pick the channels and write the registers

#ifndef KT_RETRO_RETRO_H
#define KT_RETRO_RETRO_H

kt_source *kt_retro_open(kt_loader *loader, kt_bytes data);
bool kt_retro_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);

#endif

// ---- wasm/synthdef/synthdef.h

// SuperCollider SynthDefs: graphs of unit generators (UGens), as sclang compiles them.
//
// The file is big-endian. A name is a length byte and its bytes; W is 16 bits in versions 0 and 1,
// and 32 bits after.
//
//   file     "SCgf", int32 version, int16 count, defs
//   def      name; W count, float constants; W count, float control defaults; W count, pairs of a
//            name and its W slot; W count, units; from version 1: int16 count, variants
//   unit     name, int8 rate, W inputs, W outputs, int16 special index, pairs of a W source (a
//   unit,
//            or -1 for a constant) and a W index, an int8 rate for each output
//   variant  name, a float for each control
//
// Version 3 puts an int32 size before each def and 16 bytes of block size and resampling after it.
//
// The goal is the sound of scsynth 3.13 at 44,100 Hz in blocks of 64, with 2 outputs and 2 inputs:
// within 40 dB where a def is deterministic, and alike in spectrum where it is random. There is no
// server: no shared buffers, no groups, and no buses between voices. table.c lists the UGens.
//
// file.c reads a file, graph.c checks a def and lays it out, and voice.c runs it. unit.h tells how
// to add a UGen.

#ifndef KT_SYNTHDEF_SYNTHDEF_H
#define KT_SYNTHDEF_SYNTHDEF_H

kt_source *kt_synthdef_open(kt_loader *loader, kt_bytes data);
bool kt_synthdef_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);
kt_instrument *kt_synthdef_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);
kt_effect *kt_synthdef_open_effect(kt_loader *loader, kt_bytes data);

#endif

// ---- wasm/retro/graph.h

// Graphs: values that change with time. A graph tells how long each value lasts, so that nothing
// has to look at it in every cycle.

#ifndef KT_RETRO_GRAPH_H
#define KT_RETRO_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

enum { RETRO_MAX_GRAPH_VALUE = 131072, RETRO_MAX_DERIVATIONS = 64 };

#define RETRO_NEVER ((int64_t)1 << 62)

// A ramp, or a plane if `rise` is 0. Times are in cycles.
typedef struct {
  int64_t start;
  int32_t length, step;
  int32_t value, rise;
} retro_block;

typedef struct {
  int32_t least, most;
} retro_range;

// A graph that ends by holding a value has that value as one more block, which is its loop.
typedef struct {
  retro_block *blocks;
  uint32_t block_count;
  int64_t length;
  int64_t loop_start, loop_length;
  retro_range loop_values;
} retro_shape;

typedef struct {
  int32_t scale, divisor, offset;
  retro_range clamp;
} retro_derivation;

typedef struct retro_graph retro_graph;
struct retro_graph {
  uint32_t line;
  bool is_local;
  uint8_t derivations; // between this and its base graph
  const retro_graph *source;
  union {
    retro_shape shape; // if there is no source
    retro_derivation derivation;
  };
};

// There must be room for one more block.
void retro_append_block(retro_shape *shape, int32_t length, int32_t value, int32_t goal,
                        int32_t step);

// Completes a shape whose loop lies within its blocks.
void retro_finish_shape(retro_shape *shape);

typedef struct {
  int32_t value;
  int64_t cycles; // for which it holds at the least: 1 to RETRO_NEVER
} retro_reading;

retro_reading retro_read_graph(const retro_graph *graph, int64_t time);

#endif

// ---- wasm/retro/lexer.h

// Splits a script into the tokens of Shastina, the stack language that Retro is written in.

#ifndef KT_RETRO_LEXER_H
#define KT_RETRO_LEXER_H

// Each of ( ) [ ] , % ; is a token whose type is that character. These are the other types.
enum {
  RETRO_END_OF_TEXT,
  RETRO_END_MARK, // |;
  RETRO_WORD,
  RETRO_STRING,
  RETRO_UNCLOSED_STRING,
};

typedef struct {
  uint32_t type;
  kt_bytes text; // a string's is without its quotes
  uint32_t line;
} retro_token;

typedef struct {
  const uint8_t *at, *end;
  uint32_t line;
} retro_lexer;

retro_lexer retro_lex(kt_bytes script);
retro_token retro_next_token(retro_lexer *lexer);

static inline bool retro_text_is(kt_bytes text, const char *word) {
  uint32_t i = 0;
  while (i < text.length && word[i] && text.at[i] == (uint8_t)word[i])
    i++;
  return i == text.length && !word[i];
}

// The arguments of a %.*s that shows a text in a message, or the start of a long one.
#define RETRO_SHOWN(text) ((text).length < 40 ? (int)(text).length : 40), (const char *)(text).at

#endif

// ---- wasm/retro/settings.h

// Parameters, and the values that dictionaries and instruments give them.

#ifndef KT_RETRO_SETTINGS_H
#define KT_RETRO_SETTINGS_H

// A slot for each parameter. Those of operator 1 follow those of operator 0.
enum retro_slot {
  RETRO_F,
  RETRO_FEEDBACK,
  RETRO_NETWORK,

  RETRO_AVIB,
  RETRO_FVIB,
  RETRO_CSM,
  RETRO_KSPL,

  RETRO_AMP,
  RETRO_FSCALE,
  RETRO_AMOD,
  RETRO_FMOD,
  RETRO_RSCALE,
  RETRO_WAVE,
  RETRO_SUSE,
  RETRO_ESCALE,
  RETRO_ATTACK,
  RETRO_DECAY,
  RETRO_SUSTAIN,
  RETRO_RELEASE,

  RETRO_PARAMETERS,
  RETRO_OPERATOR_SLOTS = RETRO_PARAMETERS - RETRO_AMP,
  RETRO_SLOTS = RETRO_PARAMETERS + RETRO_OPERATOR_SLOTS,
};

// Sets of slots, a bit for each.
enum {
  RETRO_CHANNEL_PARAMETERS = (1 << RETRO_AVIB) - 1,
  RETRO_GLOBAL_PARAMETERS = (1 << RETRO_AMP) - (1 << RETRO_AVIB),
  RETRO_OPERATOR_PARAMETERS = (1 << RETRO_PARAMETERS) - (1 << RETRO_AMP),
};

enum { RETRO_MAX_F = 117824 };

typedef struct {
  char name[12];
  int32_t initial, most;
} retro_parameter;

const retro_parameter *retro_parameter_in(uint32_t slot);

// A dictionary gives some parameters. An instrument gives all, its parent's having been copied in,
// so the depth of its inheritance costs nothing.
typedef struct {
  uint32_t given;
  uint32_t graphs; // the slots whose value is the number of a graph
  int32_t values[RETRO_SLOTS];
} retro_settings;

void retro_set_defaults(retro_settings *settings);

// Copies what `from` gives into the slots that lie `shift` further on.
void retro_override(retro_settings *settings, const retro_settings *from, uint32_t shift);

// The lowest member of a set that has some.
static inline uint32_t retro_first_of(uint32_t set) { return __builtin_ctz(set); }

#endif

// ---- wasm/retro/score.h

// A score: what running a script leaves behind. Times are in cycles.

#ifndef KT_RETRO_SCORE_H
#define KT_RETRO_SCORE_H

enum {
  RETRO_CHANNELS = 9,
  RETRO_LOW_CHANNELS = 6, // those that rhythm mode leaves alone
  RETRO_HIGH_CHANNELS = RETRO_CHANNELS - RETRO_LOW_CHANNELS,
  RETRO_DRUMS = 5,
  RETRO_INHERITED = -1,
};

// A note (a melodic event) or a hit (a rhythm event).
typedef struct {
  uint32_t start, release, end; // keyed from `start` to `release`, and reserved until `end`
  uint32_t line;
  uint32_t sound; // a note's instrument, as an index of `settings`, or a hit's drum
  int32_t pitch;  // a note's F, or RETRO_INHERITED
  bool is_high;   // whether a note gets one of channels 6 to 8
} retro_event;

typedef struct {
  retro_event *at;
  uint32_t count;
} retro_events;

typedef struct {
  uint32_t rate;
  uint32_t cycles;
  retro_events notes, hits;
  retro_settings *settings; // every dictionary and instrument, after the defaults
  retro_graph *graphs;
  uint32_t settings_count, instrument_count, graph_count;
  uint32_t section[RETRO_HIGH_CHANNELS], section_line;
  retro_settings globals;
  uint32_t globals_line;
} retro_score;

// Runs a script. The events are left in the script's order.
bool retro_read_script(kt_loader *loader, kt_bytes script, retro_score *score);

// Sorts the events by their start, checks that the chip has room for them, and sets `is_high`.
bool retro_schedule(kt_loader *loader, retro_score *score);

#endif

// ---- wasm/retro/machine.h

// The stack machine that runs a script. script.c has the language, and operations.c its words.

#ifndef KT_RETRO_MACHINE_H
#define KT_RETRO_MACHINE_H

// Bits, so that an argument can allow several.
enum retro_type {
  RETRO_INTEGER = 1,
  RETRO_NAME = 2,
  RETRO_DICTIONARY = 4,
  RETRO_INSTRUMENT = 8,
  RETRO_GRAPH = 16,
  RETRO_NULL = 32,
};

// The number of a name is its slot, and that of an object its index in the score. Null's is 0.
typedef struct {
  uint32_t type;
  int32_t number;
} retro_value;

// What a script needs memory for. A first pass counts these, so nothing has to grow.
enum retro_store {
  RETRO_STORE_NOTHING,
  RETRO_STORE_SETTINGS,
  RETRO_STORE_GRAPH,
  RETRO_STORE_BLOCK,
  RETRO_STORE_NOTE,
  RETRO_STORE_HIT,
  RETRO_STORE_VARIABLE,
  RETRO_STORES,
};

typedef struct {
  kt_loader *loader;
  retro_score *score;
  uint32_t line;

  retro_value *stack;
  uint32_t height;
  uint32_t hidden; // the values at the bottom that a group hides

  retro_value building; // the dictionary or graph under construction; its type is 0 if none is
  uint32_t building_line;
  int32_t held_value; // the value that the graph under construction ends with, or -1 if it repeats
  retro_block *free_blocks;
} retro_machine;

enum { RETRO_MAX_ARGUMENTS = 6 };

typedef struct {
  char name[8];
  uint8_t argument_count, result_count;
  uint8_t store;
  uint8_t needs; // the types of which one must be under construction; RETRO_NULL if none may be
  uint8_t arguments[RETRO_MAX_ARGUMENTS];
  bool (*run)(retro_machine *machine, const retro_value *arguments);
} retro_operation;

// NULL if there is none of that name.
const retro_operation *retro_find_operation(kt_bytes name);

bool retro_operate(retro_machine *machine, const retro_operation *operation);

// "an integer", "a graph"
const char *retro_type_name(uint32_t type);

// Refuses the script at the line that is being run, and returns false.
#define RETRO_FAIL(machine, status, ...)                                                           \
  (retro_fail_at((machine), (status)), kt_explain((machine)->loader, __VA_ARGS__), false)

void retro_fail_at(retro_machine *machine, uint32_t status);

static inline bool retro_push(retro_machine *machine, uint32_t type, int32_t number) {
  machine->stack[machine->height++] = (retro_value){type, number};
  return true;
}

#endif

// ---- wasm/retro/perform.h

// Turns a scheduled score into register writes.

#ifndef KT_RETRO_PERFORM_H
#define KT_RETRO_PERFORM_H

bool retro_perform(kt_loader *loader, const retro_score *score, kt_opl2_log *log);

#endif

// ---- wasm/retro/registers.h

// From a channel's parameters to its registers.

#ifndef KT_RETRO_REGISTERS_H
#define KT_RETRO_REGISTERS_H

// A channel's registers: banks 20, 40, 60, 80 and E0 of each operator in turn, then C0, A0 and B0.
enum {
  RETRO_OPERATOR_REGISTERS = 5,
  RETRO_NETWORK_REGISTER = 2 * RETRO_OPERATOR_REGISTERS,
  RETRO_PITCH_REGISTER,
  RETRO_KEY_REGISTER,
  RETRO_CHANNEL_REGISTERS,

  RETRO_KEY = 0x20,
};

uint8_t retro_register_address(uint32_t channel, uint32_t index);

// Sets all the registers before RETRO_PITCH_REGISTER from values in range, a slot each.
void retro_encode_timbre(uint8_t *registers, const int32_t *values);

// Sets the other two, with the key up.
void retro_encode_pitch(uint8_t *registers, int32_t f);

#endif

// ---- wasm/retro/voice.h

// A voice is a set of parameters as it stands in the current cycle: those of a note, of a channel
// of the rhythm section, or the global ones.

#ifndef KT_RETRO_VOICE_H
#define KT_RETRO_VOICE_H

// A repeating graph can ask for any amount of work in a few words, so the work is counted.
enum { RETRO_MAX_READINGS = 16000000 };

typedef struct {
  kt_loader *loader;
  const retro_graph *graphs;
  uint32_t readings;
} retro_grapher;

typedef struct {
  const retro_settings *settings;
  uint32_t graphs; // the slots that follow one
  uint32_t line;
  int64_t origin; // time 0 of local graphs
  int64_t due;    // the first cycle in which a value may change
  int64_t slots_due[RETRO_SLOTS];
  int32_t values[RETRO_SLOTS];
} retro_voice;

// The values are not valid until the voice is updated. `pitch` may be RETRO_INHERITED.
void retro_start_voice(retro_voice *voice, const retro_settings *settings, int32_t pitch,
                       int64_t origin, uint32_t line);

// Reads the graphs that are due.
bool retro_update_voice(retro_voice *voice, retro_grapher *grapher, int64_t cycle);

#endif

// ---- wasm/sonant/notes.h

// Computes notes in mono, before pan and echo. Sonant runs a note backwards, from its last frame to
// its first, and the filter makes each frame wait for the one before. So the speed comes from
// running four notes of one instrument side by side, a lane each, a chunk of frames at a time.

#ifndef KT_SONANT_NOTES_H
#define KT_SONANT_NOTES_H

typedef struct {
  float *samples; // with KT_BLOCK frames of room on both sides, which are made silent
  uint32_t pitch;
  uint32_t seed;
  double start; // where the LFO stands, as a frame of the song
} sonant_note;

typedef union {
  double lanes[KT_LANES];
  kt_f64x2 pairs[2];
} sonant_lanes;

typedef struct {
  const sonant_patch *patch;
  uint32_t count;
  int32_t frames_left;
  double lfo_rate;
  sonant_note notes[KT_LANES];
  sonant_lanes starts;
  sonant_lanes speeds[2], steps[2]; // of each oscillator, in steps of its waveform
  kt_f32x4 low, band;
  kt_u32x4 noise;
  // For each step of the LFO: the filter's coefficient, and its own exact value if it bends the
  // pitch.
  float cutoffs[SONANT_STEPS], lfo_wave[SONANT_STEPS];
} sonant_batch;

void sonant_batch_open(sonant_batch *batch, const sonant_patch *patch, double row_frames);

// Call this once `count` notes, at least one, are in place.
void sonant_batch_start(sonant_batch *batch);

// Computes at least so many more frames, or all that are left. At the end, `count` becomes 0.
void sonant_batch_run(sonant_batch *batch, int32_t frames);

// Far below hearing, but not 0: an echo fed with this never decays into slow, denormal numbers.
#define SONANT_SILENCE 1e-20F

void sonant_fill_with_silence(float block[KT_BLOCK]);

#endif

// ---- wasm/sonant/cache.h

// Keeps computed notes, and computes them ahead of the music.
//
// A note's mono signal depends only on its pitch, on where the LFO stands at its start and on its
// noise, so most notes of a song have been heard before. A planner reads ahead through the part and
// gathers four that have not into a batch. That batch is computed in even slices until its first
// note is due, so no block of a stream has much more to do than the others.

#ifndef KT_SONANT_CACHE_H
#define KT_SONANT_CACHE_H

typedef struct {
  int64_t key;
  int64_t busy_until; // the end of the last planned note that uses it
} sonant_slot;

typedef struct {
  sonant_batch batch;
  bool batch_started;
  int64_t batch_due;
  const kt_part *part;
  int32_t note_frames;
  int64_t lfo_rows;    // notes so many rows apart meet the same LFO
  uint32_t pitch_mask; // 0 if the pitch makes no difference
  uint32_t take_mask;  // 3 if there is noise: four notes in a row have four different takes of it

  sonant_slot *slots;
  float *samples;
  uint32_t slot_count, slots_used, slot_frames;

  int64_t planned_row;
  uint32_t planned_notes;
} sonant_cache;

bool sonant_cache_open(sonant_cache *cache, kt_loader *loader, const sonant_patch *patch,
                       const kt_part *part, uint32_t polyphony);

// Plans anew from a row, which has `notes_before` notes before it.
void sonant_cache_seek(sonant_cache *cache, int64_t row, uint32_t notes_before);

// Does a slice of what must be done before the block at `now`. Returns false if there was nothing.
bool sonant_cache_prepare(sonant_cache *cache, int64_t now);

// Completes the notes that start by the end of the block at `now`, and does a share of the next.
void sonant_cache_advance(sonant_cache *cache, int64_t now);

// The samples of one of those notes, with a block of silence on each side.
const float *sonant_cache_find(const sonant_cache *cache, int64_t row, uint32_t notes_before);

#endif

// ---- wasm/sonant/waves.h

// Sonant's stepped waveforms, and the counting of their steps, for four notes at once.
//
// A saw's edge in the wrong frame is loud, and nothing short of doubles puts every one where
// pl_synth has it. So steps are counted in two pairs of doubles.

#ifndef KT_SONANT_WAVES_H
#define KT_SONANT_WAVES_H

// From a count of steps to a phase with 2^32 to the cycle.
enum { SONANT_STEP_SHIFT = 32 - SONANT_STEP_BITS };

// A waveform, from -1 to 1, after so many steps.
KT_INLINE kt_f32x4 sonant_wave(int waveform, kt_u32x4 steps) {
  kt_u32x4 phase = steps << SONANT_STEP_SHIFT;
  if (waveform == SONANT_SINE)
    return kt_sine(phase);
  if (waveform == SONANT_TRIANGLE)
    return kt_abs(kt_to_float((kt_i32x4)phase)) * 0x1p-30F - 1;
  kt_i32x4 from_middle = (kt_i32x4)(phase ^ 1U << 31);
  if (waveform == SONANT_SAW)
    return kt_to_float(from_middle) * 0x1p-32F;
  return kt_to_float((from_middle > 0) | 1);
}

// The whole numbers in four counts of steps, as far as 32 bits hold them.
KT_INLINE kt_u32x4 sonant_whole_steps(kt_f64x2 first, kt_f64x2 second) {
  // The sums have them in their low bits.
  kt_u32x4 low = (kt_u32x4)(kt_floor_pair(first) + 0x1.8p52);
  kt_u32x4 high = (kt_u32x4)(kt_floor_pair(second) + 0x1.8p52);
  return __builtin_shufflevector(low, high, 0, 2, 4, 6);
}

#endif

// ---- wasm/sonant/voices.h

// The notes of a track that are sounding. All are of one length, so they end in the order of their
// starts and form a queue.

#ifndef KT_SONANT_VOICES_H
#define KT_SONANT_VOICES_H

typedef struct {
  const float *samples;
  int64_t start;
  int64_t note_off; // KT_ENDLESS if there has been none
} sonant_voice;

typedef struct {
  sonant_cache cache;
  sonant_voice *queue;
  uint32_t count;
  int64_t next_row;
  uint32_t notes_before;
  float fade_rate; // what a note loses in each frame after a note-off
  _Alignas(KT_ALIGNMENT) float sum[KT_BLOCK];
  float silence[KT_BLOCK];
} sonant_voices;

// A block of the track in mono, as up to two signals that are yet to be added. Most of the time
// these are the notes themselves, and nothing has to be copied.
typedef struct {
  const float *first, *second; // NULL if there is none
} sonant_mono;

bool sonant_voices_open(sonant_voices *voices, kt_loader *loader, const sonant_patch *patch,
                        const kt_part *part);
void sonant_voices_seek(sonant_voices *voices, int64_t frame);
sonant_mono sonant_voices_sum(sonant_voices *voices, int64_t now);

#endif

// ---- wasm/sonant/stereo.h

// A track's auto-pan and its ping-pong echo. Every frame of every track passes through here, so the
// two are one loop.

#ifndef KT_SONANT_STEREO_H
#define KT_SONANT_STEREO_H

typedef struct {
  double pan_rate;
  float pan_amount;
  float pan_turn; // twice the cosine of the pan's move in a stride of its loop
  float echo_gain;
  uint32_t echo_frames;
  // The track's past, left and then right: each a ring of ring_frames and a copy of its first
  // block.
  float *ring;
  uint32_t ring_frames, ring_position;
} sonant_stereo;

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        double row_frames);

// The frames that the echo takes to fall to the level 2^octaves.
int64_t sonant_stereo_decay(const sonant_stereo *stereo, const sonant_patch *patch, double octaves);

void sonant_stereo_clear(sonant_stereo *stereo);
void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, double now, float *const out[2]);

#endif

// ---- wasm/song/track.h

// One channel of the mixer: instrument, effect, fader and meter.

#ifndef KT_SONG_TRACK_H
#define KT_SONG_TRACK_H

enum { KT_MAX_GAIN = 16 };

typedef struct {
  kt_part part;
  kt_instrument *instrument; // NULL if the track has no steps
  kt_effect *effect;
  int64_t wakes;   // after a seek, the frame from which it has to be mixed
  float levels[2]; // its volume and pan
  float gain, target_gain;
  float peak;
} kt_track;

int64_t kt_track_tail(const kt_track *track);

// As an instrument's seek.
int64_t kt_track_seek(kt_track *track, int64_t frame);

// Adds the block that starts at `now`. Only a metered track's peak is sure to be kept.
void kt_track_mix(kt_track *track, int64_t now, float *const bus[2], bool metered);

#endif

// ---- wasm/song/sequencer.h

// A loaded song, as a source.

#ifndef KT_SONG_SEQUENCER_H
#define KT_SONG_SEQUENCER_H

typedef struct {
  kt_source source;
  kt_track *tracks;
  uint32_t track_count;
  bool held; // a live note that has not been released
  bool metered;
  bool started; // something has been read
  int64_t position;
  _Alignas(KT_ALIGNMENT) float block[2][KT_BLOCK]; // the one that holds `position`
} kt_sequencer;

// Sets up the source, once the tracks are in place.
void kt_sequencer_start(kt_sequencer *song);

#endif

// ---- wasm/synthdef/file.h

// Reads .scsyndef files in place. synthdef.h has the layout.

#ifndef KT_SYNTHDEF_FILE_H
#define KT_SYNTHDEF_FILE_H

typedef struct {
  kt_reader reader;
  uint32_t version;
  uint32_t def_count;
} kt_def_file;

// One def, all of whose bytes are there. Its lists are readers at their first items.
typedef struct {
  kt_bytes name;
  uint32_t width; // the bytes in a count or an index
  uint32_t constant_count, control_count, name_count, unit_count, variant_count;
  kt_bytes constants, defaults; // floats
  kt_reader names, units, variants;
  bool reblocked; // it asks for a block size or a rate of its own
} kt_def;

typedef struct {
  kt_bytes name;
  uint32_t slot;
} kt_control_name;

typedef struct {
  kt_bytes name;
  uint32_t rate, input_count, output_count;
  int16_t special;
  kt_reader inputs; // pairs of indices
} kt_unit_record;

typedef struct {
  kt_bytes name; // without the def's name and the dot
  kt_bytes values;
} kt_variant;

bool kt_open_def_file(kt_loader *loader, kt_bytes data, kt_def_file *file);
bool kt_next_def(kt_def_file *file, kt_def *def);

// Each of these reads one item of a def's list, from a copy of that list's reader.
kt_control_name kt_next_control_name(const kt_def *def, kt_reader *names);
kt_unit_record kt_next_unit_record(const kt_def *def, kt_reader *units);
kt_variant kt_next_variant(const kt_def *def, kt_reader *variants);
int32_t kt_next_index(const kt_def *def, kt_reader *reader, const char *field);

// A length byte and that many bytes.
kt_bytes kt_read_name(kt_reader *reader, const char *field);
bool kt_same_name(kt_bytes a, kt_bytes b);
float kt_float_at(kt_bytes floats, uint32_t index);

#define KT_TEXT(literal) ((kt_bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

// For "%.*s".
#define KT_NAME(name) (int)(name).length, (const char *)(name).at

#endif

// ---- wasm/synthdef/numbers.h

// Arithmetic for UGens. Every function takes any number, NaN and infinity too.

#ifndef KT_SYNTHDEF_NUMBERS_H
#define KT_SYNTHDEF_NUMBERS_H

#include <stdbool.h>

#define KT_NAN __builtin_nanf("")
#define KT_INFINITY __builtin_inff()
#define KT_LOG_60_DB (-6.907755278982137) // ln 0.001: decay times are to -60 dB

static inline bool kt_is_nan(double x) { return __builtin_isnan(x); }

// Truncates. As on the x86 that scsynth runs on, what does not fit gives INT32_MIN.
static inline int32_t kt_to_int(double x) {
  return __builtin_fabs(x) < 0x1p31 ? (int32_t)x : INT32_MIN;
}

// NaN gives `low`.
static inline double kt_clip(double x, double low, double high) {
  x = x > low ? x : low;
  return x < high ? x : high;
}

// Truncates and clamps. NaN gives `low`.
static inline int32_t kt_int_within(double x, int32_t low, int32_t high) {
  return (int32_t)kt_clip(x, low, high);
}

// For a filter's memory at the end of a block: 0 in place of what is tiny, huge or NaN.
static inline double kt_flush(double x) {
  return __builtin_fabs(x) > 1e-15 && __builtin_fabs(x) < 1e15 ? x : 0;
}

static inline double kt_exp(double x) { return kt_exp2(x / KT_LN2); }
static inline double kt_tan(double radians) { return kt_sin(radians) / kt_cos(radians); }

// These three treat zero and negative numbers as C's log, pow and atan2 do.
double kt_log(double x);
double kt_power(double base, double power);
double kt_atan2(double y, double x);

// Into the range from `low` up to, but not including, `high`.
double kt_wrap(double x, double low, double high);
// Reflects at both ends of the range.
double kt_fold(double x, double low, double high);

#endif

// ---- wasm/synthdef/unit.h

// What a UGen is written against. A UGen is a class, such as SinOsc, and a unit is one use of it in
// one voice. To add a UGen, define it in its family's file in ugens/ and name it in table.c:
//
//   static void run_one_pole(kt_unit *unit, int frames) {
//     double *memory = unit->state;
//     for (int i = 0; i < frames; i++)
//       unit->out[i] = *memory += (kt_at(unit, 0, i) - *memory) * kt_in(unit, 1);
//   }
//
//   const kt_ugen kt_OnePole = {.run = run_one_pole, .state = sizeof(double), .inputs = 2,
//                               .outputs = 1};
//
// One `run` serves every rate, with inputs of every rate: it is given 64 frames at audio rate, and
// 1 at control rate and for the initial sample. Inputs can be any float, NaN too, so turn them into
// integers with kt_to_int and the like (numbers.h).

#ifndef KT_SYNTHDEF_UNIT_H
#define KT_SYNTHDEF_UNIT_H

enum {
  KT_SYNTH_RATE = 44100,
  KT_SYNTH_BLOCK = 64,
};

enum kt_rate { KT_SCALAR_RATE, KT_CONTROL_RATE, KT_AUDIO_RATE, KT_DEMAND_RATE };

typedef struct kt_unit kt_unit;
typedef struct kt_voice kt_voice;

typedef struct {
  // Sets the state up and publishes the initial sample, which is 0 unless it writes the first frame
  // of its outputs or calls kt_advance or kt_peek. If it is NULL, kt_advance is called. Scalar
  // units do only this.
  void (*start)(kt_unit *unit);
  // Must write every frame of its outputs: voices share audio wires. Outputs never alias inputs.
  void (*run)(kt_unit *unit, int frames);

  // At demand rate these take the place of `run`. `pull` gives the next value, or NaN at the end,
  // and hands `frame` on to kt_pull. `rewind` may be NULL; if `start` is NULL, nothing is called.
  float (*pull)(kt_unit *unit, int frame);
  void (*rewind)(kt_unit *unit);

  uint16_t state;          // bytes, cleared before `start`
  uint8_t inputs, outputs; // the fewest that it needs; a unit with fewer is refused at load
  uint8_t variant;         // free, to tell apart UGens that share their functions
} kt_ugen;

typedef struct {
  const float *at;
  kt_unit *source; // NULL for a constant
  float last;      // where kt_glide left off
  uint8_t mask;    // 63 for an audio wire, otherwise 0
  uint8_t rate;    // a kt_rate
} kt_input;

struct kt_unit {
  void (*run)(kt_unit *unit, int frames); // the UGen's; `start` may choose another
  void *state;
  kt_input *in;
  float *out; // the first output
  kt_voice *voice;
  const kt_ugen *ugen;
  uint16_t input_count, output_count;
  int16_t special;
  uint8_t rate; // a kt_rate
  bool done;    // the flag that Done and FreeSelfWhenDone read
  bool settled;
};

// The part of a voice that units may use. voice.h has the rest.
struct kt_voice {
  uint32_t random;
  int32_t pulls_left;
  int64_t block;             // counts from 0; -1 while the units start
  struct kt_buffer *buffers; // the local buffers, NULL at the start
  float *controls;
  uint32_t control_count;
  bool ended;
};

// Rates

KT_INLINE bool kt_is_audio(const kt_unit *unit) { return unit->rate == KT_AUDIO_RATE; }

// The frames in one of the unit's blocks, and in one second.
KT_INLINE int kt_block_frames(const kt_unit *unit) {
  return kt_is_audio(unit) ? KT_SYNTH_BLOCK : 1;
}
KT_INLINE double kt_sample_rate(const kt_unit *unit) {
  return kt_is_audio(unit) ? KT_SYNTH_RATE : (double)KT_SYNTH_RATE / KT_SYNTH_BLOCK;
}
KT_INLINE double kt_sample_seconds(const kt_unit *unit) {
  return kt_is_audio(unit) ? 1.0 / KT_SYNTH_RATE : (double)KT_SYNTH_BLOCK / KT_SYNTH_RATE;
}

// Inputs and outputs

// An input, read once for the block.
KT_INLINE float kt_in(const kt_unit *unit, int input) { return *unit->in[input].at; }

// An input at a frame. One that is not at audio rate holds its value.
KT_INLINE float kt_at(const kt_unit *unit, int input, int frame) {
  return unit->in[input].at[frame & unit->in[input].mask];
}

// Whether an input has a value for each frame of this unit's block.
KT_INLINE bool kt_varies(const kt_unit *unit, int input) {
  return unit->in[input].mask && kt_is_audio(unit);
}

// Frame i of a ramp is from + i * slope.
typedef struct {
  float from, slope;
} kt_ramp;

// The ramp from an input's value in the last block to that in this one; at control rate, just the
// value. Call it once in each block.
KT_INLINE kt_ramp kt_glide(kt_unit *unit, int input) {
  kt_input *in = &unit->in[input];
  float from = kt_loaded_now(kt_is_audio(unit) ? in->last : *in->at);
  in->last = *in->at;
  return (kt_ramp){from, from == in->last ? 0 : (in->last - from) / KT_SYNTH_BLOCK};
}

// An input as an array of the block's frames, made in `scratch` unless it is one already. A slower
// input is held by the first, and ramped with kt_glide by the second.
const float *kt_held(const kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]);
const float *kt_ramped(kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]);

KT_INLINE float *kt_out(const kt_unit *unit, int output) {
  return unit->out + output * kt_block_frames(unit);
}

void kt_fill(float *out, int frames, float value);

// A whole block of `in`, times a ramp.
void kt_write_scaled(float *out, const float *in, kt_ramp gain);

// Much faster than memcpy, which in WASM leaves the module.
KT_INLINE void kt_copy_block(float *to, const float *from) {
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
    kt_store(to + i, kt_load(from + i));
}

// Whether a trigger has just risen above 0. It keeps the value in `last`.
KT_INLINE bool kt_triggered(float *last, float value) {
  bool rose = *last <= 0 && value > 0;
  *last = value;
  return rose;
}

// Starting

// Both run the unit for its initial sample. kt_peek then puts unit->state back as it was.
void kt_advance(kt_unit *unit);
void kt_peek(kt_unit *unit);

// Cleared, aligned memory for the voice's life; only `start` may ask. On NULL, return at once: the
// def is refused with the cause, or, if this voice alone wants too much, the unit stays silent.
void *kt_unit_take(kt_unit *unit, double bytes);

// Running

// Says that with the same inputs, another run would change neither outputs nor state. A unit at
// control rate is then passed over until an input changes. It is safe to call at any rate.
KT_INLINE void kt_sleep(kt_unit *unit) { unit->settled = true; }

// Any done action but 0 ends the voice after this block: nothing could resume a paused one, and a
// voice has no neighbours. It does not set unit->done.
KT_INLINE void kt_done_action(kt_unit *unit, float action) {
  unit->voice->ended |= action >= 1 && action < 16;
}

// Demand streams

// The next value of an input at demand rate, or any other input's value at `frame`.
float kt_pull(kt_unit *unit, int input, int frame);
// Resets an input, if it is at demand rate.
void kt_rewind(kt_unit *unit, int input);
// Each of those calls counts against the voice's allowance for the block, after which every stream
// seems to have ended. A loop that searches for a value must stop then.
KT_INLINE bool kt_may_pull(const kt_unit *unit) { return unit->voice->pulls_left > 0; }

// Random numbers: each voice has its own, and they are the same in every render.

KT_INLINE uint32_t kt_random_bits(kt_unit *unit) {
  uint32_t bits = unit->voice->random += 0x9E3779B9U;
  bits = (bits ^ bits >> 16) * 0x21F0AAADU;
  bits = (bits ^ bits >> 15) * 0x735A2D97U;
  return bits ^ bits >> 15;
}

// From 0, and from -1, up to but not including 1.
KT_INLINE float kt_random(kt_unit *unit) {
  return (float)(int32_t)(kt_random_bits(unit) >> 8) * 0x1p-24F;
}
KT_INLINE float kt_random_signed(kt_unit *unit) { return 2 * kt_random(unit) - 1; }

#endif

// ---- wasm/synthdef/graph.h

// A def, checked and laid out: all that its voices have in common.

#ifndef KT_SYNTHDEF_GRAPH_H
#define KT_SYNTHDEF_GRAPH_H

typedef struct {
  int32_t source; // a unit, or -1 for a constant
  uint32_t index; // of its output, or of the constant
} kt_edge;

typedef struct {
  const kt_ugen *ugen;
  kt_bytes name;
  kt_edge *edges;
  uint16_t *sleepers; // the units that a change in its outputs wakes
  uint32_t sleeper_count;
  uint32_t wire; // its first output, among the graph's audio samples or a voice's values
  uint16_t input_count, output_count;
  int16_t special;
  uint8_t rate;
  uint8_t depth; // of the demand units that end in it
  bool may_sleep;
} kt_node;

typedef struct {
  kt_def def;
  kt_node *nodes;
  float *constants;
  float *controls; // what voices start with
  float *audio;    // the audio wires, which each voice uses in turn
  void *spare_state;
  uint32_t input_count, value_count, state_bytes, bus_count; // in each voice
} kt_graph;

bool kt_build_graph(kt_loader *loader, const kt_def *def, kt_graph *graph);

// Starts voices from a variant's values, or from the defaults.
void kt_set_controls(kt_graph *graph, kt_bytes values);

// The first slot with a name, or -1.
int32_t kt_find_control(const kt_def *def, kt_bytes name);

static inline uint32_t kt_aligned(uint32_t bytes) {
  return (bytes + KT_ALIGNMENT - 1) / KT_ALIGNMENT * KT_ALIGNMENT;
}

#endif

// ---- wasm/synthdef/voice.h

// A synth is one voice of a graph, with all that it keeps. It has buses and a block clock of its
// own, so it can start on any frame, and what it does never depends on other voices.

#ifndef KT_SYNTHDEF_VOICE_H
#define KT_SYNTHDEF_VOICE_H

// The first numbers of each kind of bus.
enum {
  KT_BUS_RANGE = 16384,
  KT_CONTROL_BUSES = KT_BUS_RANGE,
  KT_LOCAL_BUSES = 2 * KT_BUS_RANGE, // audio, and after another range control
  KT_FIRST_INPUT_BUS = 2,
};

typedef struct {
  _Alignas(KT_ALIGNMENT) float samples[KT_SYNTH_BLOCK];
  int64_t written; // in this block
  int32_t number;
} kt_bus;

// The sound on two buses, at the start of each block.
typedef struct {
  const float *channels[2];
  int64_t frames;
  int32_t bus;
  bool is_mono; // only the first is written
} kt_synth_input;

typedef struct {
  kt_voice voice;
  const kt_graph *graph;
  kt_unit *units;
  uint32_t *awake; // a bit for each unit
  kt_bus *buses;   // those in use, in the order in which they were first written
  uint32_t bus_count;

  uint8_t *memory;
  uint32_t used, size;
  kt_loader *measuring; // set while the first start finds out how much memory the units want
  bool starved;         // the unit that is starting got none

  enum { KT_SYNTH_SILENT, KT_SYNTH_DUE, KT_SYNTH_SOUNDING } stage;
  bool centres_mono;   // bus 0 goes to both sides if bus 1 is never written
  int32_t late_gate;   // a slot to be set to 0 after the first block, or -1
  uint32_t played;     // frames of the current block
  int64_t input_frame; // where its next block is in the input
  const kt_synth_input *input;
} kt_synth;

// Starts a synth with the graph's present controls, in memory that is only borrowed: it may be
// played until the loader's next use. Its `size` is what kt_make_synths must then be given, at
// least.
bool kt_try_synth(kt_loader *loader, const kt_graph *graph, kt_synth *synth);

// They have memory to spare for voices that start with other controls.
kt_synth *kt_make_synths(kt_loader *loader, const kt_graph *graph, uint32_t count, uint32_t bytes);

// Makes a synth start with the next frame that is mixed. Controls set until then are its first.
void kt_cue_synth(kt_synth *synth, uint32_t seed);

// It takes effect with the synth's next block. A slot that the def lacks, such as -1, is refused.
bool kt_set_synth_control(kt_synth *synth, uint32_t slot, float value);

// Sets the gate to 0, but not before the first block: an envelope that never opens never ends.
bool kt_release_synth(kt_synth *synth, int32_t gate);

// Adds its output buses, and returns for how many of the frames it sounded.
uint32_t kt_mix_synth(kt_synth *synth, float *left, float *right, uint32_t frames);

// NULL if it has never been written.
kt_bus *kt_find_bus(kt_synth *synth, int32_t number);
// The same, for writing. NULL if too many are in use.
kt_bus *kt_claim_bus(kt_synth *synth, int32_t number);

#endif

// ---- wasm/synthdef/patch.h

// A patch is a def as a song holds it, for an instrument or an effect. Its data is big-endian:
//
//   name of the def, and name of the variant: each empty for the default
//   uint16 count; for each, a control's name, uint16 count and that many floats
//   the whole .scsyndef file

#ifndef KT_SYNTHDEF_PATCH_H
#define KT_SYNTHDEF_PATCH_H

enum {
  KT_TRIAL_FRAMES = 4096, // that a patch is played or fed before its ring is measured
  KT_DRONES = -1,
};

// Builds the graph, with the controls that the patch gives.
bool kt_open_patch(kt_loader *loader, kt_bytes data, kt_graph *graph);

// Plays a trial synth, closes its gate, and returns for how many frames it sounded in all: until it
// ended, fell silent, or had faded for 20 seconds. KT_DRONES if it does not even fade.
// The result is a memo, under the key of the patch and `note`, which is 0 for an effect.
int32_t kt_measure_ring(kt_loader *loader, kt_bytes patch, uint32_t note, kt_synth *synth,
                        int32_t gate);

#endif

// ---- wasm/synthdef/table.h

// The UGens of this engine, by name.

#ifndef KT_SYNTHDEF_TABLE_H
#define KT_SYNTHDEF_TABLE_H

// NULL if there is none of that name.
const kt_ugen *kt_find_ugen(kt_bytes name);

#endif

// ---- wasm/synthdef/ugens/biquad.h

// The second-order section behind every two-pole filter. It is in direct form II and in doubles, as
// scsynth's are: another form would sound different while its coefficients move.
//
//   w[n] = gain x[n] + back1 w[n-1] + back2 w[n-2]
//   y[n] = tap0 w[n] + tap1 w[n-1] + tap2 w[n-2]

#ifndef KT_SYNTHDEF_UGENS_BIQUAD_H
#define KT_SYNTHDEF_UGENS_BIQUAD_H

// Moving coefficients take a step after every three frames.
enum { KT_BIQUAD_STRIDE = 3 };

typedef struct {
  double gain, back1, back2, tap0, tap1, tap2;
} kt_biquad_shape;

typedef struct {
  kt_biquad_shape shape;
  double w1, w2;
} kt_biquad;

KT_INLINE float kt_biquad_step(kt_biquad *filter, float x) {
  const kt_biquad_shape *c = &filter->shape;
  double w = c->gain * x + c->back2 * filter->w2 + c->back1 * filter->w1;
  double y = c->tap0 * w + c->tap1 * filter->w1 + c->tap2 * filter->w2;
  filter->w2 = filter->w1;
  filter->w1 = w;
  return y;
}

KT_INLINE void kt_flush_biquad(kt_biquad *filter) {
  filter->w1 = kt_flush(filter->w1);
  filter->w2 = kt_flush(filter->w2);
}

// Filters 1 or 64 frames. Unless `target` is NULL, the filter moves to that shape meanwhile.
void kt_run_biquad(kt_biquad *filter, const kt_biquad_shape *target, const float *in, float *out,
                   int frames);

#endif

// ---- wasm/synthdef/ugens/interpolation.h

#ifndef KT_SYNTHDEF_UGENS_INTERPOLATION_H
#define KT_SYNTHDEF_UGENS_INTERPOLATION_H

// How many points a value between samples is made from.
enum { KT_UNINTERPOLATED = 1, KT_LINEAR = 2, KT_CUBIC = 4 };

KT_INLINE float kt_linear(float share, float from, float to) { return from + share * (to - from); }

// A Catmull-Rom spline.
KT_INLINE float kt_cubic(float share, float before, float from, float to, float after) {
  float slope = 0.5F * (to - before);
  float bend = before - 2.5F * from + 2 * to - 0.5F * after;
  float twist = 0.5F * (after - before) + 1.5F * (from - to);
  return ((twist * share + bend) * share + slope) * share + from;
}

#endif

// ---- wasm/synthdef/ugens/delay_line.h

// The delay line behind the delays, the pitch shifter and the reverbs.

#ifndef KT_SYNTHDEF_UGENS_DELAY_LINE_H
#define KT_SYNTHDEF_UGENS_DELAY_LINE_H

// Its length is a power of two, so no index can miss it.
typedef struct {
  float *samples;
  uint32_t mask;
  uint32_t now; // where the next frame goes
} kt_delay_line;

// Makes room for at least so many frames. If it fails, `start` must return.
bool kt_open_delay_line(kt_unit *unit, kt_delay_line *line, double frames);

// The frame that was pushed `age` frames ago: 1 is the last.
KT_INLINE float kt_tap(const kt_delay_line *line, uint32_t age) {
  return line->samples[(line->now - age) & line->mask];
}

// The same between frames, for an age from 0 to 2^31.
KT_INLINE float kt_tap_between(const kt_delay_line *line, float age, int points) {
  int32_t whole = (int32_t)age;
  float share = age - (float)whole;
  float from = kt_tap(line, whole);
  if (points == KT_UNINTERPOLATED)
    return from;
  float to = kt_tap(line, whole + 1);
  if (points == KT_LINEAR)
    return kt_linear(share, from, to);
  return kt_cubic(share, kt_tap(line, whole - 1), from, to, kt_tap(line, whole + 2));
}

// WASM cannot turn subnormal numbers off, and a dying echo would circle among them, slowly.
KT_INLINE float kt_audible(float x) { return __builtin_fabsf(x) > 1e-30F ? x : 0; }

KT_INLINE void kt_push(kt_delay_line *line, float x) {
  line->samples[line->now++ & line->mask] = kt_audible(x);
}

#endif

// ---- wasm/synthdef/ugens/settings.h

// Helpers for units whose coefficients are costly to work out from their inputs.

#ifndef KT_SYNTHDEF_UGENS_SETTINGS_H
#define KT_SYNTHDEF_UGENS_SETTINGS_H

// Whether any of `count` inputs differs from the last time that this was asked. It is true for the
// initial sample. It keeps their values where kt_glide would, so use only one of the two on each.
KT_INLINE bool kt_changed(kt_unit *unit, int first, int count) {
  bool changed = unit->voice->block < 0;
  for (kt_input *in = unit->in + first; count--; in++) {
    changed |= in->last != *in->at;
    in->last = *in->at;
  }
  return changed;
}

KT_INLINE double kt_radians(const kt_unit *unit, double hertz) {
  return hertz * (2 * KT_PI * kt_sample_seconds(unit));
}

// The factor for each frame with which something falls by 60 dB in so many seconds.
static inline double kt_decay_factor(const kt_unit *unit, double seconds) {
  return seconds == 0 ? 0 : kt_exp(KT_LOG_60_DB / (seconds * kt_sample_rate(unit)));
}

#endif

// ---- wasm/synthdef/ugens/phase.h

// Whole-number phases, with scsynth's 2^29 to a cycle. Its steps are truncated, and since that
// error gathers, ours must be too.

#ifndef KT_SYNTHDEF_UGENS_PHASE_H
#define KT_SYNTHDEF_UGENS_PHASE_H

enum { KT_CYCLE = 1 << 29 };

KT_INLINE uint32_t kt_phase_step(const kt_unit *unit, double hertz) {
  return kt_to_int(hertz * (KT_CYCLE * kt_sample_seconds(unit)));
}

// kt_to_int(x * scale) in each lane, but for what does not fit.
KT_INLINE kt_u32x4 kt_whole_phases(kt_f32x4 x, double scale) {
  typedef double f64x4 __attribute__((vector_size(32)));
  // Adding this leaves a whole number in the low bits of a double.
  const double shift = 0x1.8p52;
  f64x4 wide = __builtin_convertvector(x, f64x4) * scale;
  kt_f64x2 low = {wide[0], wide[1]};
  kt_f64x2 high = {wide[2], wide[3]};
#ifdef __wasm_simd128__
  low = (kt_f64x2)wasm_f64x2_trunc((v128_t)low);
  high = (kt_f64x2)wasm_f64x2_trunc((v128_t)high);
#else
  low = (kt_f64x2){__builtin_trunc(low[0]), __builtin_trunc(low[1])};
  high = (kt_f64x2){__builtin_trunc(high[0]), __builtin_trunc(high[1])};
#endif
  return __builtin_shufflevector((kt_u32x4)(low + shift), (kt_u32x4)(high + shift), 0, 2, 4, 6);
}

KT_INLINE kt_f32x4 kt_sines(kt_u32x4 phases) { return kt_sine(phases << 3); }

#endif

// ---- wasm/core/loader.c

#include <string.h>

#ifdef KT_FENCE_MEMORY
#include <sanitizer/asan_interface.h>

// For fuzzing: the sanitizer sees the block as one piece, unless it is told of gaps in it.
static void *kt_fence_off(kt_loader *loader, uint8_t *memory, uint64_t bytes) {
  const uint64_t gap = 64;
  ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
  if (bytes && loader->used + gap <= loader->size) {
    ASAN_POISON_MEMORY_REGION(memory + bytes, gap);
    loader->used += gap;
  }
  return memory;
}
#else
#define kt_fence_off(loader, memory, bytes) (memory)
#endif

void *kt_reserve(kt_loader *loader, uint64_t bytes) {
  uint64_t start = (loader->used + KT_ALIGNMENT - 1) / KT_ALIGNMENT * KT_ALIGNMENT;
  loader->used = start + (bytes > KT_MAX_MEMORY ? KT_MAX_MEMORY : bytes);
  return loader->used > loader->size ? NULL : kt_fence_off(loader, loader->memory + start, bytes);
}

void *kt_take(kt_loader *loader, uint64_t bytes) {
  void *memory = kt_reserve(loader, bytes);
  return memory ? memset(memory, 0, bytes) : NULL;
}

double kt_setting(const kt_loader *loader, double key, double fallback) {
  const double *pair = loader->settings;
  for (uint32_t i = 0; i < loader->setting_count; i++, pair += 2) {
    if (pair[0] == key)
      fallback = pair[1];
  }
  return fallback;
}

int64_t kt_whole_setting(const kt_loader *loader, uint32_t key, int64_t fallback, int64_t most) {
  double value = kt_setting(loader, key, (double)fallback);
  if (value >= (double)most)
    return most;
  return value > 0 ? (int64_t)value : 0;
}

bool kt_refuse(kt_loader *loader, uint32_t status, const char *message) {
  if (loader->status == KT_OK) {
    loader->status = status;
    for (char *to = loader->message; (*to = *message); to++)
      message++;
  }
  return false;
}

#undef kt_fence_off

#define power_of_two kt__core_maths__power_of_two
#define DOUBLE_FRACTION_BITS kt__core_maths__DOUBLE_FRACTION_BITS
#define DOUBLE_BIAS kt__core_maths__DOUBLE_BIAS

// ---- wasm/core/maths.c

#include <string.h>

enum { DOUBLE_FRACTION_BITS = 52, DOUBLE_BIAS = 1023 };

double kt_sin_turns(double turns) {
  turns -= __builtin_rint(turns);
  if (__builtin_fabs(turns) > 0.25)
    turns = __builtin_copysign(0.5, turns) - turns;
  double x = turns * (2 * KT_PI);
  double series = 1;
  for (int n = 20; n > 0; n -= 2)
    series = 1 - series * (x * x / (n * (n + 1)));
  return x * series;
}

static double power_of_two(int64_t exponent) {
  uint64_t bits = (uint64_t)(exponent + DOUBLE_BIAS) << DOUBLE_FRACTION_BITS;
  double power;
  memcpy(&power, &bits, sizeof power);
  return power;
}

double kt_exp2(double x) {
  if (!(__builtin_fabs(x) < DOUBLE_BIAS - 1))
    return x < 0 ? 0 : x * __builtin_inf();
  double whole = __builtin_rint(x);
  double rest = (x - whole) * KT_LN2;
  double series = 1;
  for (int n = 14; n > 0; n--)
    series = 1 + series * (rest / n);
  return series * power_of_two((int64_t)whole);
}

double kt_log2(double x) {
  // Split off the power of two that leaves 0.7 to 1.4, where the series of atanh is short.
  double scaled = x * 1.4;
  uint64_t bits;
  memcpy(&bits, &scaled, sizeof bits);
  int64_t exponent = (int64_t)(bits >> DOUBLE_FRACTION_BITS) - DOUBLE_BIAS;
  double rest = x / power_of_two(exponent);
  double z = (rest - 1) / (rest + 1);
  double series = 0;
  for (int n = 23; n > 0; n -= 2)
    series = series * (z * z) + 1.0 / n;
  return (double)exponent + 2 * z * series / KT_LN2;
}

#undef power_of_two
#undef DOUBLE_FRACTION_BITS
#undef DOUBLE_BIAS

// ---- wasm/core/memo.c

double kt_memo_key(kt_bytes data, uint32_t number) {
  const uint64_t fnv_prime = 0x100000001B3;
  uint64_t hash = number + 1;
  for (uint32_t i = 0; i < data.length; i++) {
    hash = (hash * fnv_prime ^ data.at[i]) * fnv_prime;
    hash ^= hash >> 32;
  }
  return (double)(int64_t)(hash >> 12 | 1ULL << 52);
}

void kt_keep_memo(kt_loader *loader, double key, double value) {
  kt_memo *memo = KT_RESERVE(loader, kt_memo, 1);
  if (memo) {
    *memo = (kt_memo){{key, value}, loader->last_memo};
    loader->last_memo = memo;
  }
}

double kt_get_memo(const kt_loader *loader, uint32_t index) {
  const kt_memo *memo = loader->last_memo;
  for (; memo && index >= 2; index -= 2)
    memo = memo->previous;
  return memo ? memo->pair[index] : 0;
}

// ---- wasm/core/reader.c

kt_bytes kt_read_bytes(kt_reader *reader, uint32_t length, const char *field) {
  kt_bytes bytes = {reader->data.at + reader->offset, length};
  if (length > kt_reader_left(reader)) {
    kt_fail(reader->loader, KT_TRUNCATED, "byte %u: the file is cut short in %s", reader->offset,
            field);
    reader->offset = reader->data.length;
    bytes.length = 0;
  }
  reader->offset += bytes.length;
  return bytes;
}

uint32_t kt_read_big_endian(kt_reader *reader, uint32_t length, const char *field) {
  kt_bytes bytes = kt_read_bytes(reader, length, field);
  uint32_t value = 0;
  for (uint32_t i = 0; i < bytes.length; i++)
    value = value << 8 | bytes.at[i];
  return value;
}

uint32_t kt_read_little_endian(kt_reader *reader, uint32_t length, const char *field) {
  kt_bytes bytes = kt_read_bytes(reader, length, field);
  uint32_t value = 0;
  for (uint32_t i = 0; i < bytes.length; i++)
    value |= (uint32_t)bytes.at[i] << 8 * i;
  return value;
}

#define bessel_i0 kt__core_resampler__bessel_i0
#define design_kernel kt__core_resampler__design_kernel
#define rescale_frame kt__core_resampler__rescale_frame
#define pull_input kt__core_resampler__pull_input
#define convolve kt__core_resampler__convolve
#define resampler_read kt__core_resampler__resampler_read
#define resampler_seek kt__core_resampler__resampler_seek
#define resampler kt__core_resampler__resampler
#define RESAMPLER_TAPS kt__core_resampler__RESAMPLER_TAPS
#define RESAMPLER_PHASES kt__core_resampler__RESAMPLER_PHASES

// ---- wasm/core/resampler.c

// Taps and phases for each frame of the lower rate. With this window the transition band is a tenth
// of the Nyquist frequency wide, and interpolating between so many phases errs by -96 dB.
enum { RESAMPLER_TAPS = 128, RESAMPLER_PHASES = 256 };
#define RESAMPLER_CUTOFF 0.95
#define KAISER_BETA 9.5F

typedef struct {
  kt_source source;
  kt_source *input;
  uint32_t taps, phases;
  float *kernels; // phases + 1 rows of taps

  // The input from frame `first` on, `held` frames of it.
  float *history[2];
  int64_t first;
  uint32_t held;
  int64_t input_end;

  // The next frame lies at input frame whole + remainder / source.rate, exactly.
  int64_t whole;
  uint32_t remainder;
} resampler;

// The modified Bessel function I0 of x, given (x / 2)^2.
static kt_f32x4 bessel_i0(kt_f32x4 quarter_square) {
  kt_f32x4 series = kt_splat(1);
  for (int n = 15; n > 0; n--)
    series = 1 + series * (quarter_square * (1 / (float)(n * n)));
  return series;
}

// Fills the taps for a frame that lies `offset` after the tap before the middle. `bandwidth` is in
// cycles for each input frame.
static void design_kernel(float *kernel, uint32_t taps, double offset, double bandwidth) {
  const kt_f32x4 lanes = {0, 1, 2, 3};
  const kt_u32x4 steps = (kt_u32x4){0, 1, 2, 3} * (uint32_t)(bandwidth * 0x1p32);
  kt_f32x4 total = {0};
  for (uint32_t i = 0; i < taps; i += KT_LANES) {
    double distance = i + 1 - taps / 2.0 - offset;
    kt_f32x4 x = (float)distance + lanes;
    kt_f32x4 angle = x * (float)(2 * KT_PI * bandwidth);
    kt_f32x4 sine = kt_sine((uint32_t)(int64_t)(distance * bandwidth * 0x1p32) + steps);
    // Near 0 the quotient would magnify the sine's error.
    kt_f32x4 sinc = kt_select(kt_abs(angle) < 0.15F, 1 - angle * angle / 6, sine / angle);
    kt_f32x4 edge = x * (2 / (float)taps);
    kt_f32x4 tap = sinc * bessel_i0((1 - edge * edge) * (KAISER_BETA * KAISER_BETA / 4));
    kt_store(kernel + i, tap);
    total += tap;
  }
  for (uint32_t i = 0; i < taps; i += KT_LANES)
    kt_store(kernel + i, kt_load(kernel + i) * (1 / kt_sum(total)));
}

// frame * to / from, rounded up, with no overflow.
static int64_t rescale_frame(int64_t frame, uint32_t from, uint32_t to) {
  if (frame >= KT_ENDLESS)
    return KT_ENDLESS;
  return frame / from * to + kt_divide_up(frame % from * to, from);
}

// Keeps the newest taps' worth of input and reads a chunk more, with silence past the input's end.
static void pull_input(resampler *self) {
  uint32_t dropped = self->held - self->taps;
  self->first += dropped;
  self->held = self->taps + KT_RESAMPLER_CHUNK;
  float *fresh[2];
  for (int channel = 0; channel < 2; channel++) {
    float *history = self->history[channel];
    memmove(history, history + dropped, self->taps * sizeof(float));
    fresh[channel] = memset(history + self->taps, 0, KT_RESAMPLER_CHUNK * sizeof(float));
  }
  uint32_t count = self->input->read(self->input, fresh[0], fresh[1], KT_RESAMPLER_CHUNK);
  if (count < KT_RESAMPLER_CHUNK)
    self->input_end = kt_least(self->input_end, self->first + self->taps + count);
}

static float convolve(const float *samples, const float *kernel, uint32_t taps, float blend) {
  kt_f32x4 before = {0};
  kt_f32x4 after = {0};
  for (uint32_t i = 0; i < taps; i += 2 * KT_LANES) {
    kt_f32x4 a = kt_load(samples + i);
    kt_f32x4 b = kt_load(samples + i + KT_LANES);
    before += a * kt_load(kernel + i) + b * kt_load(kernel + i + KT_LANES);
    after += a * kt_load(kernel + taps + i) + b * kt_load(kernel + taps + i + KT_LANES);
  }
  return kt_sum(before + (after - before) * blend);
}

static uint32_t resampler_read(kt_source *source, float *left, float *right, uint32_t frames) {
  resampler *self = (resampler *)source;
  for (uint32_t i = 0; i < frames; i++) {
    int64_t start = self->whole + 1 - self->taps / 2;
    while (start + self->taps > self->first + self->held)
      pull_input(self);
    if (self->whole >= self->input_end)
      return i;

    uint32_t phase = self->remainder * self->phases;
    const float *kernel = self->kernels + (size_t)(phase / source->rate) * self->taps;
    float blend = (float)(phase % source->rate) / (float)source->rate;
    left[i] = convolve(self->history[0] + (start - self->first), kernel, self->taps, blend);
    if (source->channels > 1)
      right[i] = convolve(self->history[1] + (start - self->first), kernel, self->taps, blend);

    self->remainder += self->input->rate;
    self->whole += self->remainder / source->rate;
    self->remainder %= source->rate;
  }
  return frames;
}

static int64_t resampler_seek(kt_source *source, int64_t frame) {
  resampler *self = (resampler *)source;
  uint32_t input_rate = self->input->rate;
  int64_t wanted = rescale_frame(frame, source->rate, input_rate) - self->taps;
  int64_t landed = self->input->seek(self->input, kt_most(wanted, 0));
  self->first = landed - self->taps;
  self->held = self->taps;
  self->input_end = KT_ENDLESS;
  for (int channel = 0; channel < 2; channel++)
    memset(self->history[channel], 0, self->taps * sizeof(float));

  frame = rescale_frame(landed, input_rate, source->rate);
  int64_t within_second = frame % source->rate * input_rate;
  self->whole = frame / source->rate * input_rate + within_second / source->rate;
  self->remainder = within_second % source->rate;
  return frame;
}

kt_source *kt_resample(kt_loader *loader, kt_source *input, uint32_t rate) {
  if (rate == input->rate)
    return input;
  uint32_t lower = kt_least(rate, input->rate);
  uint32_t taps = kt_divide_up((int64_t)RESAMPLER_TAPS / 8 * input->rate, lower) * 8;
  uint32_t phases = kt_divide_up((int64_t)RESAMPLER_PHASES * lower, input->rate);
  resampler *self = KT_TAKE(loader, resampler, 1);
  float *kernels = KT_RESERVE(loader, float, (phases + 1) * taps);
  float *history = KT_RESERVE(loader, float, 2 * (taps + KT_RESAMPLER_CHUNK));
  if (!history)
    return NULL;

  self->source.rate = rate;
  self->source.channels = input->channels;
  self->source.frames = rescale_frame(input->frames, input->rate, rate);
  self->source.read = resampler_read;
  self->source.seek = resampler_seek;
  self->input = input;
  self->taps = taps;
  self->phases = phases;
  self->kernels = kernels;
  self->history[0] = history;
  self->history[1] = history + taps + KT_RESAMPLER_CHUNK;
  for (uint32_t phase = 0; phase <= phases; phase++, kernels += taps)
    design_kernel(kernels, taps, (double)phase / phases,
                  RESAMPLER_CUTOFF / 2 * lower / input->rate);
  return &self->source;
}

#undef bessel_i0
#undef design_kernel
#undef rescale_frame
#undef pull_input
#undef convolve
#undef resampler_read
#undef resampler_seek
#undef resampler
#undef RESAMPLER_TAPS
#undef RESAMPLER_PHASES
#undef RESAMPLER_CUTOFF
#undef KAISER_BETA

#define put_digits kt__core_text__put_digits
#define put_signed kt__core_text__put_signed
#define put_string kt__core_text__put_string
#define put_formatted kt__core_text__put_formatted
#define add_to_message kt__core_text__add_to_message

// ---- wasm/core/text.c

#include <stdarg.h>
#include <string.h>

void kt_put(kt_writer *out, uint8_t byte) {
  if (out->length < out->capacity)
    out->at[out->length] = byte;
  out->length++;
}

static void put_digits(kt_writer *out, uint64_t value, uint32_t base, int least) {
  char digits[20];
  int count = 0;
  for (; value || count < least; value /= base)
    digits[count++] = "0123456789abcdef"[value % base];
  while (count)
    kt_put(out, digits[--count]);
}

static void put_signed(kt_writer *out, int64_t value) {
  if (value < 0)
    kt_put(out, '-');
  put_digits(out, value < 0 ? -(uint64_t)value : (uint64_t)value, 10, 1);
}

static void put_string(kt_writer *out, const char *text, int most) {
  for (int i = 0; i < most && text[i]; i++)
    kt_put(out, text[i]);
}

static void put_formatted(kt_writer *out, const char *format, va_list values) {
  for (; *format; format++) {
    if (*format != '%' || *++format == '%') {
      kt_put(out, *format);
    } else if (*format == 'd') {
      put_signed(out, va_arg(values, int));
    } else if (*format == 'u') {
      put_digits(out, va_arg(values, unsigned), 10, 1);
    } else if (*format == 'c') {
      kt_put(out, va_arg(values, int));
    } else if (*format == 's') {
      put_string(out, va_arg(values, const char *), INT32_MAX);
    } else {
      // The rest are three letters long: lld, 02x and .*s
      if (*format == 'l') {
        put_signed(out, va_arg(values, long long));
      } else if (*format == '0') {
        put_digits(out, va_arg(values, unsigned), 16, 2);
      } else {
        int most = va_arg(values, int);
        put_string(out, va_arg(values, const char *), most);
      }
      format += 2;
    }
  }
}

void kt_print(kt_writer *out, const char *format, ...) {
  va_list values;
  va_start(values, format);
  put_formatted(out, format, values);
  va_end(values);
}

void kt_print_json_string(kt_writer *out, kt_bytes text) {
  kt_put(out, '"');
  for (uint32_t i = 0; i < text.length; i++) {
    uint8_t byte = text.at[i];
    if (byte < ' ' || byte == '"' || byte == '\\')
      kt_print(out, "\\u00%02x", byte);
    else
      kt_put(out, byte);
  }
  kt_put(out, '"');
}

static void add_to_message(kt_loader *loader, const char *format, va_list values) {
  kt_writer out = {(uint8_t *)loader->message, KT_MESSAGE_SIZE - 1, loader->message_length};
  put_formatted(&out, format, values);
  loader->message_length = out.length < out.capacity ? out.length : out.capacity;
  loader->message[loader->message_length] = 0;
}

bool kt_fail(kt_loader *loader, uint32_t status, const char *format, ...) {
  if (loader->status != KT_OK)
    return false;
  loader->status = status;
  loader->message_length = 0;
  va_list values;
  va_start(values, format);
  add_to_message(loader, format, values);
  va_end(values);
  return false;
}

void kt_explain(kt_loader *loader, const char *format, ...) {
  va_list values;
  va_start(values, format);
  add_to_message(loader, format, values);
  va_end(values);
}

void kt_locate(kt_loader *loader, const char *thing, uint32_t number) {
  char cause[KT_MESSAGE_SIZE];
  memcpy(cause, loader->message, sizeof cause);
  loader->message_length = 0;
  kt_explain(loader, "%s %u: %s", thing, number, cause);
}

void kt_warn(kt_loader *loader, const char *format, ...) {
  if (loader->status != KT_OK)
    return;
  va_list values;
  va_start(values, format);
  add_to_message(loader, format, values);
  va_end(values);
  kt_explain(loader, "\n");
}

#undef put_digits
#undef put_signed
#undef put_string
#undef put_formatted
#undef add_to_message

#define jagex_position_at kt__jagex_envelope__jagex_position_at
#define jagex_level_at kt__jagex_envelope__jagex_level_at
#define jagex_next_line kt__jagex_envelope__jagex_next_line
#define JAGEX_FRACTION_BITS kt__jagex_envelope__JAGEX_FRACTION_BITS

// ---- wasm/jagex/envelope.c

enum { JAGEX_FRACTION_BITS = 15 };

static int32_t jagex_position_at(const uint8_t *point) { return point[0] << 8 | point[1]; }

static int32_t jagex_level_at(const uint8_t *point) {
  return (point[2] << 8 | point[3]) << JAGEX_FRACTION_BITS;
}

static void jagex_next_line(jagex_envelope *envelope) {
  kt_bytes *points = &envelope->points;
  int32_t level = jagex_level_at(points->at);
  envelope->level = level;
  envelope->slope = 0;
  envelope->until = INT32_MAX;
  if (points->length == JAGEX_POINT_BYTES)
    return;

  points->at += JAGEX_POINT_BYTES;
  points->length -= JAGEX_POINT_BYTES;
  int32_t until = (int32_t)((int64_t)jagex_position_at(points->at) * envelope->frames >> 16);
  // A point that is already past still takes a frame.
  envelope->until = until > envelope->frame ? until : envelope->frame + 1;
  envelope->slope = (jagex_level_at(points->at) - level) / (envelope->until - envelope->frame);
}

void jagex_envelope_fill(jagex_envelope *envelope, int32_t *levels, int32_t count) {
  while (count) {
    if (envelope->frame == envelope->until)
      jagex_next_line(envelope);
    int32_t left = envelope->until - envelope->frame;
    int32_t run = left < count ? left : count;
    uint32_t slope = envelope->slope;
    kt_u32x4 line = envelope->level + slope * (kt_u32x4){0, 1, 2, 3};
    KT_UNROLL(4)
    for (int32_t i = 0; i < run; i += KT_LANES, line += KT_LANES * slope)
      jagex_store(levels + i, line >> JAGEX_FRACTION_BITS);
    envelope->level += slope * run;
    envelope->frame += run;
    levels += run;
    count -= run;
  }
}

#undef jagex_position_at
#undef jagex_level_at
#undef jagex_next_line
#undef JAGEX_FRACTION_BITS

#define jagex_read_u16 kt__jagex_file__jagex_read_u16
#define jagex_peek kt__jagex_file__jagex_peek
#define jagex_is_present kt__jagex_file__jagex_is_present
#define jagex_read_short kt__jagex_file__jagex_read_short
#define jagex_read_points kt__jagex_file__jagex_read_points
#define jagex_read_curve kt__jagex_file__jagex_read_curve
#define jagex_read_filter kt__jagex_file__jagex_read_filter
#define jagex_read_patch kt__jagex_file__jagex_read_patch
#define jagex_read_layout kt__jagex_file__jagex_read_layout
#define jagex_parser kt__jagex_file__jagex_parser
#define JAGEX_STORED_HARMONICS kt__jagex_file__JAGEX_STORED_HARMONICS
#define JAGEX_USUAL_RANGE kt__jagex_file__JAGEX_USUAL_RANGE

// ---- wasm/jagex/file.c

enum { JAGEX_STORED_HARMONICS = 10, JAGEX_USUAL_RANGE = 1 << 16 };

// Reading a file takes no time, so its helpers are kept small rather than inlined.
#define JAGEX_SMALL static __attribute__((noinline))

typedef struct {
  kt_reader reader;
  bool has_filters;
  uint32_t sensible_curves; // how well the layout has suited the file
} jagex_parser;

static int32_t jagex_read_u16(kt_reader *reader, const char *field) {
  return (int32_t)kt_read_big_endian(reader, 2, field);
}

static uint32_t jagex_peek(const kt_reader *reader) {
  return kt_reader_left(reader) ? reader->data.at[reader->offset] : 0;
}

// A zero byte stands in for what is absent.
JAGEX_SMALL bool jagex_is_present(kt_reader *reader, const char *field) {
  return jagex_peek(reader) || kt_read_big_endian(reader, 1, field);
}

JAGEX_SMALL int32_t jagex_read_short(kt_reader *reader, bool is_signed, const char *field) {
  if (jagex_peek(reader) < 0x80)
    return (int32_t)kt_read_big_endian(reader, 1, field) - (is_signed ? 0x40 : 0);
  return jagex_read_u16(reader, field) - (is_signed ? 0xC000 : 0x8000);
}

JAGEX_SMALL kt_bytes jagex_read_points(kt_reader *reader, const char *field) {
  uint32_t offset = reader->offset;
  uint32_t count = kt_read_big_endian(reader, 1, field);
  if (!count)
    kt_fail(reader->loader, KT_INVALID, "byte %u: there are no points in %s", offset, field);
  return kt_read_bytes(reader, count * JAGEX_POINT_BYTES, field);
}

JAGEX_SMALL void jagex_read_curve(jagex_parser *parser, jagex_curve *curve, const char *field) {
  kt_reader *reader = &parser->reader;
  curve->wave = kt_read_big_endian(reader, 1, field);
  curve->from = (int32_t)kt_read_big_endian(reader, 4, field);
  curve->to = (int32_t)kt_read_big_endian(reader, 4, field);
  parser->sensible_curves += kt_reader_ok(reader) && curve->wave <= JAGEX_NOISE &&
                             (uint32_t)(curve->from | curve->to) < JAGEX_USUAL_RANGE;
  curve->points = jagex_read_points(reader, field);
}

static void jagex_read_filter(kt_reader *reader, jagex_filter_patch *filter) {
  uint32_t offset = reader->offset;
  uint32_t counts = kt_read_big_endian(reader, 1, "the filter");
  if (counts >> 4 > JAGEX_PAIRS || (counts & 15) > JAGEX_PAIRS) {
    kt_fail(reader->loader, KT_INVALID,
            "byte %u: there may be 4 pairs each of zeros and poles, not %u and %u, in the filter",
            offset, counts >> 4, counts & 15);
    return;
  }
  filter->pair_counts[JAGEX_ZEROS] = counts >> 4;
  filter->pair_counts[JAGEX_POLES] = counts & 15;
  filter->gain.from = jagex_read_u16(reader, "the filter's gain");
  filter->gain.to = jagex_read_u16(reader, "the filter's end gain");
  uint32_t flags = kt_read_big_endian(reader, 1, "the filter's flags");

  KT_UNROLL(1)
  for (int is_end = 0; is_end < 2; is_end++) {
    KT_UNROLL(1)
    for (uint32_t i = 0; i < JAGEX_SIDES * JAGEX_PAIRS; i++) {
      uint32_t side = i / JAGEX_PAIRS;
      if (i % JAGEX_PAIRS >= filter->pair_counts[side] || (is_end && !(flags >> i & 1)))
        continue;
      jagex_pair *pair = &filter->pairs[side][i % JAGEX_PAIRS];
      pair->frequency.to = jagex_read_u16(reader, "a filter frequency");
      pair->magnitude.to = jagex_read_u16(reader, "a filter magnitude");
      if (!is_end) {
        pair->frequency.from = pair->frequency.to;
        pair->magnitude.from = pair->magnitude.to;
      }
    }
  }
  if (flags || filter->gain.from != filter->gain.to)
    filter->points = jagex_read_points(reader, "the filter's envelope");
}

static void jagex_read_patch(jagex_parser *parser, jagex_patch *patch) {
  static const char *const names[JAGEX_ENVELOPES] = {
      "the pitch envelope", "the volume envelope", "the vibrato's rate",     "the vibrato's depth",
      "the tremolo's rate", "the tremolo's depth", "the gate's closed time", "the gate's open time",
  };
  kt_reader *reader = &parser->reader;
  for (int first = 0; first < JAGEX_ENVELOPES; first += 2) {
    if (!jagex_is_present(reader, names[first]))
      continue;
    for (int i = first; i < first + 2; i++)
      jagex_read_curve(parser, &patch->curves[i], names[i]);
  }
  for (int i = 0; i < JAGEX_STORED_HARMONICS; i++) {
    jagex_harmonic harmonic = {.volume = jagex_read_short(reader, false, "a harmonic's volume")};
    if (harmonic.volume <= 0)
      break;
    harmonic.offset = jagex_read_short(reader, true, "a harmonic's offset");
    harmonic.delay_ms = jagex_read_short(reader, false, "a harmonic's delay");
    if (i < JAGEX_HARMONICS)
      patch->harmonics[patch->harmonic_count++] = harmonic;
  }
  patch->echo_delay_ms = jagex_read_short(reader, false, "the echo's delay");
  patch->echo_volume = jagex_read_short(reader, false, "the echo's volume");
  patch->duration_ms = jagex_read_u16(reader, "the duration");
  patch->start_ms = jagex_read_u16(reader, "the start");
  if (parser->has_filters && jagex_is_present(reader, "the filter"))
    jagex_read_filter(reader, &patch->filter);
}

static bool jagex_read_layout(jagex_parser *parser, jagex_file *file) {
  kt_reader *reader = &parser->reader;
  *file = (jagex_file){0};
  for (int slot = 0; slot < JAGEX_TONES; slot++) {
    if (jagex_is_present(reader, "the slot"))
      jagex_read_patch(parser, &file->patches[slot]);
    if (!kt_reader_ok(reader)) {
      kt_explain(reader->loader, " of tone %d", slot + 1);
      return false;
    }
  }
  file->loop_begin_ms = jagex_read_u16(reader, "the loop's begin");
  file->loop_end_ms = jagex_read_u16(reader, "the loop's end");
  if (kt_reader_left(reader)) {
    kt_fail(reader->loader, KT_INVALID,
            "byte %u: the file should stop after the loop's end, but has %u bytes in all",
            reader->offset, reader->data.length);
  }
  return kt_reader_ok(reader);
}

bool jagex_read_file(jagex_file *file, kt_loader *loader, kt_bytes data) {
  // Nothing marks the layout: it is the one that uses the file up exactly, the later one first.
  uint32_t sensible_curves[2];
  for (int has_filters = 1; has_filters >= 0; has_filters--) {
    kt_loader trial = {0};
    jagex_parser parser = {{&trial, data, 0}, has_filters, 0};
    if (jagex_read_layout(&parser, file))
      return true;
    sensible_curves[has_filters] = parser.sensible_curves;
  }
  // The wrong layout soon reads nonsense, and would blame a field that is sound.
  jagex_parser likelier = {{loader, data, 0}, sensible_curves[1] >= sensible_curves[0], 0};
  return jagex_read_layout(&likelier, file);
}

#undef jagex_read_u16
#undef jagex_peek
#undef jagex_is_present
#undef jagex_read_short
#undef jagex_read_points
#undef jagex_read_curve
#undef jagex_read_filter
#undef jagex_read_patch
#undef jagex_read_layout
#undef jagex_parser
#undef JAGEX_STORED_HARMONICS
#undef JAGEX_USUAL_RANGE
#undef JAGEX_SMALL

#define jagex_sweep_at kt__jagex_filter__jagex_sweep_at
#define jagex_attenuate kt__jagex_filter__jagex_attenuate
#define jagex_add_pair kt__jagex_filter__jagex_add_pair
#define jagex_retune kt__jagex_filter__jagex_retune
#define jagex_scale kt__jagex_filter__jagex_scale
#define jagex_convolve kt__jagex_filter__jagex_convolve
#define JAGEX_RETUNE_FRAMES kt__jagex_filter__JAGEX_RETUNE_FRAMES
#define JAGEX_FILTER_ONE kt__jagex_filter__JAGEX_FILTER_ONE

// ---- wasm/jagex/filter.c

#define JAGEX_LOG2_OF_10 3.32192809488736234787

enum { JAGEX_RETUNE_FRAMES = 128, JAGEX_FILTER_ONE = 1 << 16 };

void jagex_filter_open(jagex_filter *filter, const jagex_filter_patch *patch, int32_t tone_frames) {
  for (int side = 0; side < JAGEX_SIDES; side++)
    filter->orders[side] = 2 * (int32_t)patch->pair_counts[side];
  // No tone that sounds is shorter than its filter.
  filter->patch = filter->orders[JAGEX_ZEROS] || filter->orders[JAGEX_POLES] ? patch : NULL;
  filter->envelope = (jagex_envelope){.points = patch->points, .frames = tone_frames + 1};
  filter->level = -1;
}

static float jagex_sweep_at(jagex_sweep sweep, float progress) {
  return (float)(sweep.to - sweep.from) * progress + (float)sweep.from;
}

static float jagex_attenuate(float decibels) {
  return (float)kt_exp2(decibels / 20 * -JAGEX_LOG2_OF_10);
}

// Multiplies 1 + c[0] z + c[1] z^2 + ..., of an even order, by a pair's 1 + a z + b z^2.
static void jagex_add_pair(float *c, int order, const jagex_pair *pair, float progress) {
  float radius = 1 - jagex_attenuate(jagex_sweep_at(pair->magnitude, progress) * 0.0015258789F);
  float octaves = jagex_sweep_at(pair->frequency, progress) * 0.00012207031F;
  float angle = (float)kt_exp2(octaves) * 32.703197F * 3.1415927F / 11025;
  float a = radius * -2 * (float)kt_cos(angle);
  float b = radius * radius;
  if (!order) {
    c[0] = a;
    c[1] = b;
    return;
  }
  c[order + 1] = c[order - 1] * b;
  c[order] = c[order - 1] * a + c[order - 2] * b;
  for (int i = order - 1; i >= 2; i--)
    c[i] += c[i - 1] * a + c[i - 2] * b;
  c[1] += c[0] * a + b;
  c[0] += a;
}

static void jagex_retune(jagex_filter *filter) {
  int32_t levels[JAGEX_RETUNE_FRAMES + KT_LANES];
  levels[0] = 0;
  if (filter->envelope.points.length)
    jagex_envelope_fill(&filter->envelope, levels, JAGEX_RETUNE_FRAMES);
  if (levels[0] == filter->level)
    return;
  filter->level = levels[0];

  const jagex_filter_patch *patch = filter->patch;
  float progress = (float)filter->level / JAGEX_FILTER_ONE;
  float gain = jagex_attenuate(jagex_sweep_at(patch->gain, progress) * 0.0030517578F);
  filter->gain = (int32_t)(gain * JAGEX_FILTER_ONE);
  for (int side = 0; side < JAGEX_SIDES; side++) {
    float product[JAGEX_MAX_ORDER] = {0};
    for (int order = 0; order < filter->orders[side]; order += 2)
      jagex_add_pair(product, order, &patch->pairs[side][order / 2], progress);
    float scale = side == JAGEX_ZEROS ? gain : 1;
    for (int i = 0; i < JAGEX_MAX_ORDER; i++)
      filter->coefficients[side][i] = (int32_t)(product[i] * scale * JAGEX_FILTER_ONE);
  }
}

KT_INLINE uint32_t jagex_scale(int32_t sample, int32_t coefficient) {
  return (uint32_t)((int64_t)sample * coefficient >> 16);
}

// `output` is preceded by its history. Every term is rounded alone, so none can be factored out.
static void jagex_convolve(const jagex_filter *filter, const int32_t *input, int32_t *output,
                           int32_t count) {
  const int32_t *zeros = filter->coefficients[JAGEX_ZEROS];
  const int32_t *poles = filter->coefficients[JAGEX_POLES];
  input += filter->orders[JAGEX_ZEROS];
  for (int32_t i = 0; i < count; i++) {
    uint32_t sum = jagex_scale(input[i], filter->gain);
    for (int j = filter->orders[JAGEX_ZEROS]; j > 0; j -= 2)
      sum += jagex_scale(input[i - j], zeros[j - 1]) + jagex_scale(input[i - j + 1], zeros[j - 2]);
    for (int j = filter->orders[JAGEX_POLES]; j > 0; j -= 2)
      sum -=
          jagex_scale(output[i - j], poles[j - 1]) + jagex_scale(output[i - j + 1], poles[j - 2]);
    output[i] = (int32_t)sum;
  }
}

void jagex_filter_run(jagex_filter *filter, const int32_t *tone, int32_t frame, int32_t count,
                      int32_t *output) {
  int32_t outputs[JAGEX_MAX_ORDER + JAGEX_BLOCK];
  int32_t *fresh = outputs + JAGEX_MAX_ORDER;
  int32_t last_retune = filter->envelope.frames - 2 - filter->orders[JAGEX_ZEROS];
  memcpy(outputs, filter->history, sizeof filter->history);
  for (int32_t done = 0, run; done < count; done += run, frame += run) {
    if (frame % JAGEX_RETUNE_FRAMES == 0 && frame <= last_retune)
      jagex_retune(filter);
    run = kt_least(count - done, JAGEX_RETUNE_FRAMES - frame % JAGEX_RETUNE_FRAMES);
    jagex_convolve(filter, tone + frame, fresh + done, run);
  }
  memcpy(filter->history, outputs + count, sizeof filter->history);
  memcpy(output, fresh, count * sizeof *output);
}

#undef jagex_sweep_at
#undef jagex_attenuate
#undef jagex_add_pair
#undef jagex_retune
#undef jagex_scale
#undef jagex_convolve
#undef JAGEX_RETUNE_FRAMES
#undef JAGEX_FILTER_ONE
#undef JAGEX_LOG2_OF_10

#define jagex_fade kt__jagex_instrument__jagex_fade
#define jagex_take_rows kt__jagex_instrument__jagex_take_rows
#define jagex_seek_notes kt__jagex_instrument__jagex_seek_notes
#define jagex_prepare_notes kt__jagex_instrument__jagex_prepare_notes
#define jagex_add_voice kt__jagex_instrument__jagex_add_voice
#define jagex_mix_notes kt__jagex_instrument__jagex_mix_notes
#define jagex_voice kt__jagex_instrument__jagex_voice
#define jagex_instrument kt__jagex_instrument__jagex_instrument
#define JAGEX_FADE_FRAMES kt__jagex_instrument__JAGEX_FADE_FRAMES
#define JAGEX_POLYPHONY kt__jagex_instrument__JAGEX_POLYPHONY
#define JAGEX_VOICES kt__jagex_instrument__JAGEX_VOICES

// ---- wasm/jagex/instrument.c

// Plays an effect as a song's instrument: each note is the whole effect, faster or slower.

// An effect at full scale is then as loud as a Sonant note.
#define JAGEX_NOTE_GAIN 0.5F

enum {
  JAGEX_FADE_FRAMES = 1024,
  // A note fades when this many have started after it, and the spare voices give it time to.
  JAGEX_POLYPHONY = 24,
  JAGEX_VOICES = 32,
};

typedef struct {
  jagex_speed speed;
  int64_t start;
  int64_t silent; // the frame at which its fade ends
} jagex_voice;

typedef struct {
  kt_instrument instrument;
  jagex_sampler sampler;
  const kt_part *part;
  int64_t next_row;
  uint32_t next_voice;
  jagex_voice voices[JAGEX_VOICES];
} jagex_instrument;

static void jagex_fade(jagex_voice *voice, int64_t frame) {
  voice->silent = kt_least(voice->silent, frame + JAGEX_FADE_FRAMES);
}

static void jagex_take_rows(jagex_instrument *self, int64_t end) {
  for (int64_t frame; (frame = self->next_row * self->part->row_frames) < end; self->next_row++) {
    uint32_t note = kt_part_note(self->part, self->next_row);
    KT_UNROLL(1)
    for (int i = 0; note == KT_NOTE_OFF && i < JAGEX_VOICES; i++)
      jagex_fade(&self->voices[i], frame);
    if (kt_is_pitch(note)) {
      jagex_fade(&self->voices[(self->next_voice - JAGEX_POLYPHONY) % JAGEX_VOICES], frame);
      self->voices[self->next_voice++ % JAGEX_VOICES] = (jagex_voice){
          jagex_sampler_speed(&self->sampler, note), frame, frame + KT_MAX_NOTE_FRAMES};
    }
  }
}

// A voice depends on nothing but its own row and later ones, so it is enough to take those again.
static int64_t jagex_seek_notes(kt_instrument *instrument, int64_t frame) {
  jagex_instrument *self = (jagex_instrument *)instrument;
  frame = kt_block_start(frame);
  memset(self->voices, 0, sizeof self->voices);
  self->next_row = kt_divide_up(frame, self->part->row_frames);
  int64_t first_row = kt_most(frame - instrument->tail, 0) / self->part->row_frames;
  for (int notes = 0; notes < JAGEX_VOICES && self->next_row > first_row;)
    notes += kt_is_pitch(kt_part_note(self->part, --self->next_row));
  return frame;
}

static bool jagex_prepare_notes(kt_instrument *instrument) {
  return jagex_sampler_prepare(&((jagex_instrument *)instrument)->sampler);
}

static void jagex_add_voice(const jagex_sampler *sampler, const jagex_voice *voice, int64_t from,
                            int32_t count, float *restrict left, float *restrict right) {
  float samples[KT_BLOCK];
  jagex_sampler_read(sampler, &voice->speed, from - voice->start, count, samples);
  int32_t until_silent = voice->silent - from;
  for (int32_t i = 0; i < count; i++) {
    int32_t fade = until_silent - i < JAGEX_FADE_FRAMES ? until_silent - i : JAGEX_FADE_FRAMES;
    float sample = samples[i] * ((float)fade * (JAGEX_NOTE_GAIN / JAGEX_FADE_FRAMES));
    left[i] += sample;
    right[i] += sample;
  }
}

static void jagex_mix_notes(kt_instrument *instrument, int64_t now, float *left, float *right) {
  jagex_instrument *self = (jagex_instrument *)instrument;
  jagex_take_rows(self, now + KT_BLOCK);
  // Oldest first, so that the sum is rounded alike after a seek.
  for (uint32_t i = 0; i < JAGEX_VOICES; i++) {
    const jagex_voice *voice = &self->voices[(self->next_voice + i) % JAGEX_VOICES];
    int64_t from = kt_most(voice->start, now);
    int64_t end = kt_least(voice->start + voice->speed.frames, voice->silent);
    int32_t count = kt_most(kt_least(end, now + KT_BLOCK) - from, 0);
    if (count)
      jagex_add_voice(&self->sampler, voice, from, count, left + (from - now),
                      right + (from - now));
  }
}

kt_instrument *kt_jagex_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  bool used[KT_NOTE_OFF];
  uint32_t lowest = 0, highest = 0;
  kt_part_pitches(part, used);
  for (uint32_t note = 1; note < KT_NOTE_OFF; note++) {
    lowest = used[note] && !lowest ? note : lowest;
    highest = used[note] ? note : highest;
  }

  jagex_instrument *self = KT_TAKE(loader, jagex_instrument, 1);
  if (!self || !jagex_sampler_open(&self->sampler, loader, data, highest))
    return NULL;
  self->part = part;
  int64_t longest = lowest ? jagex_sampler_speed(&self->sampler, lowest).frames : 0;
  self->instrument.tail = kt_least(longest, KT_MAX_NOTE_FRAMES);
  self->instrument.seek = jagex_seek_notes;
  self->instrument.prepare = jagex_prepare_notes;
  self->instrument.mix = jagex_mix_notes;
  return &self->instrument;
}

#undef jagex_fade
#undef jagex_take_rows
#undef jagex_seek_notes
#undef jagex_prepare_notes
#undef jagex_add_voice
#undef jagex_mix_notes
#undef jagex_voice
#undef jagex_instrument
#undef JAGEX_FADE_FRAMES
#undef JAGEX_POLYPHONY
#undef JAGEX_VOICES
#undef JAGEX_NOTE_GAIN

#define jagex_locate kt__jagex_jagex__jagex_locate
#define jagex_read kt__jagex_jagex__jagex_read
#define jagex_seek kt__jagex_jagex__jagex_seek
#define jagex_prepare kt__jagex_jagex__jagex_prepare
#define jagex_player kt__jagex_jagex__jagex_player

// ---- wasm/jagex/jagex.c

// Plays an effect as a piece, with its loop.

#include <string.h>

typedef struct {
  kt_source source;
  jagex_sound sound;
  int64_t position;
} jagex_player;

// The frame of the sound that is played next, and how many follow it without a jump.
static int32_t jagex_locate(const jagex_player *self, int64_t *run) {
  const kt_source *source = &self->source;
  int64_t repeated = source->frames - self->sound.frames;
  int64_t frame = self->position;
  int64_t end = source->loop_end;
  if (frame >= end + repeated) {
    frame -= repeated;
    end = self->sound.frames;
  } else if (frame >= end) {
    frame = source->loop_start + (frame - end) % (end - source->loop_start);
  }
  *run = end - frame;
  return (int32_t)frame;
}

static uint32_t jagex_read(kt_source *source, float *left, float *right, uint32_t frames) {
  (void)right;
  jagex_player *self = (jagex_player *)source;
  frames = kt_least(frames, source->frames - self->position);
  int64_t run;
  for (uint32_t done = 0; done < frames; done += run, self->position += run) {
    int32_t frame = jagex_locate(self, &run);
    run = kt_least(run, frames - done);
    while (jagex_sound_advance(&self->sound, frame + run))
      continue;
    memcpy(left + done, self->sound.samples + frame, run * sizeof *left);
  }
  return frames;
}

static int64_t jagex_seek(kt_source *source, int64_t frame) {
  return ((jagex_player *)source)->position = kt_least(frame, source->frames);
}

static bool jagex_prepare(kt_source *source) {
  jagex_player *self = (jagex_player *)source;
  int64_t run;
  int32_t frame = jagex_locate(self, &run);
  return run && jagex_sound_advance(&self->sound, frame + 1);
}

kt_source *kt_jagex_open(kt_loader *loader, kt_bytes data) {
  jagex_player *self = KT_TAKE(loader, jagex_player, 1);
  if (!self || !jagex_sound_open(&self->sound, loader, data))
    return NULL;
  jagex_sound *sound = &self->sound;
  sound->eight_bit = kt_whole_setting(loader, KT_SET_EIGHT_BIT, 0, 1);
  sound->samples = KT_RESERVE(loader, float, sound->frames);
  if (!sound->samples)
    return NULL;

  kt_source *source = &self->source;
  int64_t loops = kt_loops(loader);
  int32_t begin = jagex_frames(sound->file.loop_begin_ms);
  int32_t end = jagex_frames(sound->file.loop_end_ms);
  if (begin < end && end <= sound->frames) {
    source->loop_start = begin;
    source->loop_end = end;
  } else if (loops == KT_ENDLESS) {
    source->loop_end = sound->frames;
  }
  source->rate = JAGEX_RATE;
  source->channels = 1;
  source->frames = kt_looped_length(sound->frames, source->loop_end - source->loop_start, loops);
  source->read = jagex_read;
  source->seek = jagex_seek;
  source->prepare = jagex_prepare;
  return source;
}

#undef jagex_locate
#undef jagex_read
#undef jagex_seek
#undef jagex_prepare
#undef jagex_player

#define jagex_sine_of kt__jagex_sampler__jagex_sine_of
#define jagex_design_kernel kt__jagex_sampler__jagex_design_kernel
#define jagex_weigh kt__jagex_sampler__jagex_weigh
#define JAGEX_PLAIN_NOTE kt__jagex_sampler__JAGEX_PLAIN_NOTE
#define JAGEX_HALVING_SLICE kt__jagex_sampler__JAGEX_HALVING_SLICE

// ---- wasm/jagex/sampler.c

// In cycles for each frame. With the Blackman window, what lies over 0.51 is 70 dB down.
#define JAGEX_CUTOFF 0.465F
#define JAGEX_HALVING_CUTOFF 0.22F

// Up to this step, aliases fall above 18 kHz.
#define JAGEX_FASTEST_STEP 1.18

enum { JAGEX_PLAIN_NOTE = 147, JAGEX_HALVING_SLICE = 4096 };

jagex_speed jagex_sampler_speed(const jagex_sampler *sampler, uint32_t note) {
  double step = kt_exp2(((int)note - JAGEX_PLAIN_NOTE) / 12.0) * JAGEX_RATE / KT_SONG_RATE;
  jagex_speed speed = {.frames = (int64_t)__builtin_ceil(sampler->sound.frames / step)};
  for (; step > JAGEX_FASTEST_STEP; speed.octave++)
    step /= 2;
  speed.step = (uint64_t)(step * 0x1p32);
  return speed;
}

bool jagex_sampler_open(jagex_sampler *sampler, kt_loader *loader, kt_bytes data,
                        uint32_t highest_note) {
  if (!jagex_sound_open(&sampler->sound, loader, data))
    return false;
  sampler->octave_count = jagex_sampler_speed(sampler, highest_note).octave + 1;
  int32_t frames = sampler->sound.frames;
  for (int i = 0; i < sampler->octave_count; i++, frames = (frames + 1) / 2) {
    float *padded = KT_RESERVE(loader, float, frames + 2 * JAGEX_TAPS);
    if (!padded)
      return false;
    memset(padded, 0, JAGEX_TAPS * sizeof *padded);
    memset(padded + JAGEX_TAPS + frames, 0, JAGEX_TAPS * sizeof *padded);
    sampler->octaves[i] = (jagex_octave){padded + JAGEX_TAPS, frames, 0};
  }
  sampler->sound.samples = sampler->octaves[0].samples;
  return true;
}

// For angles of a few turns at most.
static kt_f32x4 jagex_sine_of(kt_f32x4 turns) {
  return kt_sine((kt_u32x4) __builtin_convertvector(turns * 0x1p24F, kt_i32x4) << 8);
}

// Fills the taps for a point that lies `offset` after the tap before the middle.
static void jagex_design_kernel(float *kernel, float offset, float cutoff) {
  kt_f32x4 distance = (kt_f32x4){1, 2, 3, 4} - (JAGEX_TAPS * 0.5F + offset);
  for (int i = 0; i < JAGEX_TAPS; i += KT_LANES, distance += (float)KT_LANES) {
    kt_f32x4 cosine = jagex_sine_of(distance * (1.0F / JAGEX_TAPS) + 0.25F);
    kt_f32x4 window = 0.34F + cosine * (0.5F + cosine * 0.16F);
    kt_f32x4 sinc = jagex_sine_of(distance * cutoff) / (distance * (float)KT_PI);
    kt_store(kernel + i, window * kt_select(distance == 0, kt_splat(2 * cutoff), sinc));
  }
}

// Weighs the samples around one. The taps are summed in two halves, which run side by side.
KT_INLINE kt_f32x4 jagex_weigh(const float *middle, const float *kernel) {
  const float *samples = middle + 1 - JAGEX_TAPS / 2;
  kt_f32x4 even = {0}, odd = {0};
  KT_UNROLL(8)
  for (int i = 0; i < JAGEX_TAPS; i += 2 * KT_LANES) {
    even += kt_load(samples + i) * kt_load(kernel + i);
    odd += kt_load(samples + i + KT_LANES) * kt_load(kernel + i + KT_LANES);
  }
  return even + odd;
}

bool jagex_sampler_prepare(jagex_sampler *sampler) {
  if (!sampler->designed) {
    for (int phase = 0; phase <= JAGEX_PHASES; phase++)
      jagex_design_kernel(sampler->kernels[phase], (float)phase / JAGEX_PHASES, JAGEX_CUTOFF);
    jagex_design_kernel(sampler->halving_kernel, 0, JAGEX_HALVING_CUTOFF);
    return sampler->designed = true;
  }
  if (jagex_sound_advance(&sampler->sound, sampler->sound.frames))
    return true;
  for (int i = 1; i < sampler->octave_count; i++) {
    jagex_octave *octave = &sampler->octaves[i];
    const float *wider = sampler->octaves[i - 1].samples;
    int32_t from = octave->made;
    octave->made = kt_least(from + JAGEX_HALVING_SLICE, octave->frames);
    for (int32_t at = from; at < octave->made; at++)
      octave->samples[at] = kt_sum(jagex_weigh(wider + (ptrdiff_t)2 * at, sampler->halving_kernel));
    if (octave->made > from)
      return true;
  }
  return false;
}

void jagex_sampler_read(const jagex_sampler *sampler, const jagex_speed *speed, int64_t frame,
                        int32_t count, float *output) {
  const float *samples = sampler->octaves[speed->octave].samples;
  uint64_t position = frame * speed->step;
  for (int32_t i = 0; i < count; i++, position += speed->step) {
    const float *middle = samples + (position >> 32);
    uint32_t phase = (uint32_t)position >> (32 - JAGEX_PHASE_BITS);
    float between = (float)((uint32_t)position << JAGEX_PHASE_BITS) * 0x1p-32F;
    kt_f32x4 before = jagex_weigh(middle, sampler->kernels[phase]);
    kt_f32x4 after = jagex_weigh(middle, sampler->kernels[phase + 1]);
    output[i] = kt_sum(before + (after - before) * between);
  }
}

#undef jagex_sine_of
#undef jagex_design_kernel
#undef jagex_weigh
#undef JAGEX_PLAIN_NOTE
#undef JAGEX_HALVING_SLICE
#undef JAGEX_CUTOFF
#undef JAGEX_HALVING_CUTOFF
#undef JAGEX_FASTEST_STEP

#define jagex_add_tone kt__jagex_sound__jagex_add_tone
#define jagex_mix_block kt__jagex_sound__jagex_mix_block
#define JAGEX_SLICE_BLOCKS kt__jagex_sound__JAGEX_SLICE_BLOCKS

// ---- wasm/jagex/sound.c

// A slice of work ends after this many blocks of single tones.
enum { JAGEX_SLICE_BLOCKS = 20 };

bool jagex_sound_open(jagex_sound *sound, kt_loader *loader, kt_bytes data) {
  if (!jagex_read_file(&sound->file, loader, data))
    return false;
  KT_UNROLL(1)
  for (int i = 0; i < JAGEX_TONES; i++) {
    const jagex_patch *patch = &sound->file.patches[i];
    sound->missing_waves |= jagex_tone_open(&sound->tones[i], loader, patch);
    sound->frames = kt_most(sound->frames, jagex_frames(patch->start_ms + patch->duration_ms));
  }
  sound->tables = KT_RESERVE(loader, jagex_tables, 1);
  return true;
}

static void jagex_add_tone(int32_t *restrict sum, const int32_t *restrict tone, int32_t count,
                           bool eight_bit) {
  if (eight_bit) {
    for (int32_t i = 0; i < count; i++)
      sum[i] = jagex_clamp(sum[i] + (jagex_clamp(tone[i], INT16_MAX) >> 8), INT8_MAX);
  } else {
    for (int32_t i = 0; i < count; i++)
      sum[i] += jagex_clamp(tone[i], INT16_MAX);
  }
}

// Returns how many tones sound in it.
static int jagex_mix_block(jagex_sound *sound) {
  int32_t sum[JAGEX_BLOCK] = {0}, scratch[JAGEX_BLOCK];
  int32_t now = sound->made;
  int32_t count = kt_least(JAGEX_BLOCK, sound->frames - now);
  int sounding = 0;
  for (jagex_tone *tone = sound->tones; tone < sound->tones + JAGEX_TONES; tone++) {
    int32_t from = kt_most(now, tone->start);
    int32_t frames = kt_least(now + count, tone->start + tone->frames) - from;
    if (frames <= 0)
      continue;
    const int32_t *part = jagex_tone_play(tone, sound->tables, from - tone->start, frames, scratch);
    jagex_add_tone(sum + (from - now), part, frames, sound->eight_bit);
    sounding++;
  }
  float *samples = sound->samples + now;
  float scale = sound->eight_bit ? 0x1p-7F : 0x1p-15F;
  for (int32_t i = 0; i < count; i++)
    samples[i] = (float)sum[i] * scale;
  sound->made += count;
  return sounding;
}

bool jagex_sound_advance(jagex_sound *sound, int32_t end) {
  if (sound->made >= end)
    return false;
  if (sound->missing_waves) {
    jagex_fill_tables(sound->tables, sound->missing_waves);
    sound->missing_waves = 0;
    return true;
  }
  for (int i = 0; !sound->made && i < JAGEX_TONES; i++) {
    if (jagex_tone_prepare(&sound->tones[i]))
      return true;
  }
  for (int blocks = 0; blocks < JAGEX_SLICE_BLOCKS && sound->made < end;)
    blocks += kt_most(jagex_mix_block(sound), 1);
  return true;
}

#undef jagex_add_tone
#undef jagex_mix_block
#undef JAGEX_SLICE_BLOCKS

#define jagex_levels kt__jagex_tone__jagex_levels
#define jagex_tune kt__jagex_tone__jagex_tune
#define jagex_clear_to kt__jagex_tone__jagex_clear_to
#define jagex_modulate kt__jagex_tone__jagex_modulate
#define jagex_add_harmonics kt__jagex_tone__jagex_add_harmonics
#define jagex_gate kt__jagex_tone__jagex_gate
#define jagex_echo kt__jagex_tone__jagex_echo
#define jagex_make_block kt__jagex_tone__jagex_make_block
#define JAGEX_SHORTEST_TONE_MS kt__jagex_tone__JAGEX_SHORTEST_TONE_MS
#define JAGEX_GATE_TICK kt__jagex_tone__JAGEX_GATE_TICK
#define JAGEX_CLEARING_SLICE kt__jagex_tone__JAGEX_CLEARING_SLICE
#define JAGEX_OVERRUN kt__jagex_tone__JAGEX_OVERRUN

// ---- wasm/jagex/tone.c

#define JAGEX_TENTH_OF_A_SEMITONE 1.0057929410678534

enum {
  JAGEX_SHORTEST_TONE_MS = 10,
  JAGEX_GATE_TICK = 256,
  JAGEX_CLEARING_SLICE = 1 << 14,
  JAGEX_OVERRUN = 2 * JAGEX_BLOCK, // room for the blocks that cross a tone's end
};

typedef int32_t jagex_levels[JAGEX_BLOCK + KT_LANES];

static jagex_oscillator jagex_tune(const jagex_curve *curve, double ratio, double frames_a_ms) {
  const double phases_a_ms = JAGEX_CYCLE / 1000.0; // at one hertz
  double range = jagex_minus(curve->to, curve->from);
  return (jagex_oscillator){
      .wave = curve->wave,
      .base = jagex_truncate(curve->from * phases_a_ms / frames_a_ms),
      .span = jagex_truncate(range * phases_a_ms * ratio / frames_a_ms),
      .gain = JAGEX_UNITY,
  };
}

uint32_t jagex_tone_open(jagex_tone *tone, kt_loader *loader, const jagex_patch *patch) {
  if (patch->duration_ms < JAGEX_SHORTEST_TONE_MS)
    return 0;
  tone->patch = patch;
  tone->start = jagex_frames(patch->start_ms);
  tone->frames = jagex_frames(patch->duration_ms);
  tone->samples = KT_RESERVE(loader, int32_t, tone->frames + JAGEX_OVERRUN);

  double frames_a_ms = (double)tone->frames / patch->duration_ms;
  uint32_t waves = 0;
  KT_UNROLL(1)
  for (int i = 0; i < JAGEX_ENVELOPES; i++) {
    const jagex_curve *curve = &patch->curves[i];
    tone->envelopes[i] = (jagex_envelope){.points = curve->points, .frames = tone->frames};
    bool oscillates = i == JAGEX_PITCH || i == JAGEX_VIBRATO_RATE || i == JAGEX_TREMOLO_RATE;
    if (oscillates && curve->wave <= JAGEX_NOISE)
      waves |= 1U << curve->wave;
  }
  tone->vibrato = jagex_tune(&patch->curves[JAGEX_VIBRATO_RATE], 1, frames_a_ms);
  tone->tremolo = jagex_tune(&patch->curves[JAGEX_TREMOLO_RATE], 1, frames_a_ms);
  for (uint32_t i = 0; i < patch->harmonic_count; i++) {
    const jagex_harmonic *harmonic = &patch->harmonics[i];
    double ratio = kt_pow(JAGEX_TENTH_OF_A_SEMITONE, harmonic->offset);
    tone->harmonics[i] = jagex_tune(&patch->curves[JAGEX_PITCH], ratio, frames_a_ms);
    tone->harmonics[i].gain = harmonic->volume * (JAGEX_UNITY / 2) / 100;
    tone->delays[i] = (int32_t)(harmonic->delay_ms * frames_a_ms);
    tone->longest_delay = kt_most(tone->longest_delay, tone->delays[i]);
  }
  tone->echo_frames = patch->echo_volume ? (int32_t)(patch->echo_delay_ms * frames_a_ms) : 0;
  jagex_filter_open(&tone->filter, &patch->filter, tone->frames);
  return waves;
}

// Returns true if any of the frames before `end` were not yet clear.
static bool jagex_clear_to(jagex_tone *tone, int32_t end) {
  int32_t count = kt_least(end, tone->frames + JAGEX_OVERRUN) - tone->cleared;
  if (count <= 0)
    return false;
  memset(tone->samples + tone->cleared, 0, count * sizeof *tone->samples);
  tone->cleared += count;
  return true;
}

bool jagex_tone_prepare(jagex_tone *tone) {
  return jagex_clear_to(tone, kt_least(tone->longest_delay, tone->cleared + JAGEX_CLEARING_SLICE));
}

// Runs the envelope of a rate and that of the depth after it.
static void jagex_modulate(jagex_envelope *rate, jagex_oscillator *oscillator,
                           const jagex_tables *tables, int32_t *swing) {
  jagex_levels rates, depths;
  jagex_envelope_fill(rate, rates, JAGEX_BLOCK);
  jagex_envelope_fill(rate + 1, depths, JAGEX_BLOCK);
  memset(swing, 0, JAGEX_BLOCK * sizeof *swing);
  jagex_oscillate(oscillator, tables, rates, depths, swing);
}

static void jagex_add_harmonics(jagex_tone *tone, const jagex_tables *tables) {
  jagex_levels pitches, volumes, swing;
  jagex_envelope *envelopes = tone->envelopes;
  jagex_envelope_fill(&envelopes[JAGEX_PITCH], pitches, JAGEX_BLOCK);
  jagex_envelope_fill(&envelopes[JAGEX_VOLUME], volumes, JAGEX_BLOCK);
  if (tone->vibrato.wave) {
    jagex_modulate(&envelopes[JAGEX_VIBRATO_RATE], &tone->vibrato, tables, swing);
    for (int i = 0; i < JAGEX_BLOCK; i++)
      pitches[i] += swing[i] >> 1;
  }
  if (tone->tremolo.wave) {
    jagex_modulate(&envelopes[JAGEX_TREMOLO_RATE], &tone->tremolo, tables, swing);
    for (int i = 0; i < JAGEX_BLOCK; i++)
      volumes[i] = jagex_times(volumes[i], (swing[i] >> 1) + JAGEX_UNITY) >> 15;
  }
  for (uint32_t i = 0; i < tone->patch->harmonic_count; i++) {
    int32_t frame = tone->made + tone->delays[i];
    if (frame < tone->frames)
      jagex_oscillate(&tone->harmonics[i], tables, pitches, volumes, tone->samples + frame);
  }
}

static void jagex_gate(jagex_tone *tone, int32_t *block) {
  // How long it stays closed, and open. Both are on the scale of the first envelope.
  jagex_levels stays[2];
  const jagex_curve *scale = &tone->patch->curves[JAGEX_GATE_CLOSED];
  int32_t from = scale->from, range = jagex_minus(scale->to, from);
  for (int open = 0; open < 2; open++) {
    jagex_envelope_fill(&tone->envelopes[JAGEX_GATE_CLOSED + open], stays[open], JAGEX_BLOCK);
    for (int i = 0; i < JAGEX_BLOCK; i++)
      stays[open][i] = jagex_plus(jagex_times(range, stays[open][i]) >> 8, from);
  }

  int32_t time = tone->gate_time;
  bool open = tone->gate_open;
  // A turn for each stretch between flips. The frame of a flip belongs to the stretch after it.
  for (int i = 0, closed_from = 0;; i++, time = 0) {
    const int32_t *stay = stays[open];
    while (i < JAGEX_BLOCK && (time += JAGEX_GATE_TICK) < stay[i])
      i++;
    for (; !open && closed_from < i; closed_from++)
      block[closed_from] = 0;
    if (i == JAGEX_BLOCK)
      break;
    open = !open;
    closed_from = i;
  }
  tone->gate_time = time;
  tone->gate_open = open;
}

// The shortest echo, of a millisecond, is longer than a vector, so lanes do not feed each other.
static void jagex_echo(jagex_tone *tone, int32_t *block) {
  int32_t delay = tone->echo_frames;
  int32_t volume = tone->patch->echo_volume;
  int32_t i = kt_most(delay - tone->made, 0);
  for (; i % KT_LANES && i < JAGEX_BLOCK; i++)
    block[i] = jagex_plus(block[i], jagex_times(block[i - delay], volume) / 100);
  for (; i < JAGEX_BLOCK; i += KT_LANES) {
    kt_i32x4 echo = (kt_i32x4)(jagex_load(block + i - delay) * (uint32_t)volume) / 100;
    jagex_store(block + i, jagex_load(block + i) + (kt_u32x4)echo);
  }
}

static void jagex_make_block(jagex_tone *tone, const jagex_tables *tables) {
  int32_t *block = tone->samples + tone->made;
  jagex_clear_to(tone, tone->made + tone->longest_delay + JAGEX_BLOCK);
  jagex_add_harmonics(tone, tables);
  if (tone->patch->curves[JAGEX_GATE_CLOSED].wave)
    jagex_gate(tone, block);
  if (tone->echo_frames)
    jagex_echo(tone, block);
  tone->made += JAGEX_BLOCK;
  // The filter looks ahead, past the end.
  if (tone->made >= tone->frames)
    memset(tone->samples + tone->frames, 0, JAGEX_MAX_ORDER * sizeof *block);
}

const int32_t *jagex_tone_play(jagex_tone *tone, const jagex_tables *tables, int32_t frame,
                               int32_t count, int32_t *scratch) {
  int32_t needed = kt_least(frame + count + tone->filter.orders[JAGEX_ZEROS], tone->frames);
  while (tone->made < needed)
    jagex_make_block(tone, tables);
  if (!tone->filter.patch)
    return tone->samples + frame;
  jagex_filter_run(&tone->filter, tone->samples, frame, count, scratch);
  return scratch;
}

#undef jagex_levels
#undef jagex_tune
#undef jagex_clear_to
#undef jagex_modulate
#undef jagex_add_harmonics
#undef jagex_gate
#undef jagex_echo
#undef jagex_make_block
#undef JAGEX_SHORTEST_TONE_MS
#undef JAGEX_GATE_TICK
#undef JAGEX_CLEARING_SLICE
#undef JAGEX_OVERRUN
#undef JAGEX_TENTH_OF_A_SEMITONE

#define jagex_angle_of kt__jagex_waves__jagex_angle_of
#define jagex_add_angles kt__jagex_waves__jagex_add_angles
#define jagex_fill_sine kt__jagex_waves__jagex_fill_sine
#define jagex_fill_noise kt__jagex_waves__jagex_fill_noise
#define jagex_noise_index kt__jagex_waves__jagex_noise_index
#define jagex_wave kt__jagex_waves__jagex_wave
#define jagex_oscillate_as kt__jagex_waves__jagex_oscillate_as
#define jagex_angle kt__jagex_waves__jagex_angle
#define JAGEX_RANDOM_INCREMENT kt__jagex_waves__JAGEX_RANDOM_INCREMENT
#define JAGEX_NOISE_BIT kt__jagex_waves__JAGEX_NOISE_BIT
#define JAGEX_PHASES_A_NOISE kt__jagex_waves__JAGEX_PHASES_A_NOISE
#define JAGEX_SINE_BITS kt__jagex_waves__JAGEX_SINE_BITS
#define JAGEX_TABLE_ROW kt__jagex_waves__JAGEX_TABLE_ROW

// ---- wasm/jagex/waves.c

// The client's figure is a little off 32768 / 2 pi, so its table has no symmetry to use.
#define JAGEX_PHASES_A_RADIAN 5215.1903

// Java's Random. The noise is bit 17 of its state, which the higher bits never reach.
#define JAGEX_RANDOM_FACTOR 0xDEECE66DU

enum {
  JAGEX_RANDOM_INCREMENT = 11,
  JAGEX_NOISE_BIT = 17,
  JAGEX_PHASES_A_NOISE = 2607,
  JAGEX_SINE_BITS = 14,
  JAGEX_TABLE_ROW = 128,
};

typedef int16_t jagex_i16x8 __attribute__((vector_size(16)));

typedef struct {
  double cos, sin;
} jagex_angle;

static jagex_angle jagex_angle_of(int phase) {
  return (jagex_angle){kt_cos(phase / JAGEX_PHASES_A_RADIAN),
                       kt_sin(phase / JAGEX_PHASES_A_RADIAN)};
}

static jagex_angle jagex_add_angles(jagex_angle a, jagex_angle b) {
  return (jagex_angle){a.cos * b.cos - a.sin * b.sin, a.sin * b.cos + a.cos * b.sin};
}

// Most effects are shorter than this table, so it has to be quick: each entry is the sine of a
// row's angle plus a column's. Adding 1.5 * 2^20 leaves a double's floor in its upper word.
static void jagex_fill_sine(int16_t *table) {
  kt_f64x2 cosines[JAGEX_TABLE_ROW / 2], sines[JAGEX_TABLE_ROW / 2];
  jagex_angle column = {1 << JAGEX_SINE_BITS, 0};
  jagex_angle step = jagex_angle_of(1);
  for (int i = 0; i < JAGEX_TABLE_ROW; i++, column = jagex_add_angles(column, step)) {
    cosines[i / 2][i % 2] = column.cos;
    sines[i / 2][i % 2] = column.sin;
  }
  jagex_angle row = {1, 0};
  step = jagex_angle_of(JAGEX_TABLE_ROW);
  for (int start = 0; start < JAGEX_CYCLE; start += JAGEX_TABLE_ROW) {
    // The second half is negative, and rounds up.
    double bias = 0x1.8p20 + (start >= JAGEX_CYCLE / 2);
    for (int i = 0; i < JAGEX_TABLE_ROW / 2; i += 2) {
      kt_f64x2 first = row.sin * cosines[i] + row.cos * sines[i] + bias;
      kt_f64x2 second = row.sin * cosines[i + 1] + row.cos * sines[i + 1] + bias;
      jagex_i16x8 floors = __builtin_shufflevector((jagex_i16x8)first, (jagex_i16x8)second, 2, 6,
                                                   10, 14, 2, 6, 10, 14);
      memcpy(table + start + 2 * i, &floors, sizeof floors / 2);
    }
    row = jagex_add_angles(row, step);
  }
  table[JAGEX_CYCLE / 2] = 0; // which is just above zero
}

// Every column has a generator of its own, which leaps a row at a time.
static void jagex_fill_noise(int8_t *table) {
  uint32_t states[JAGEX_TABLE_ROW];
  uint32_t factor = 1, increment = 0;
  for (int i = 0; i < JAGEX_TABLE_ROW; i++) {
    factor *= JAGEX_RANDOM_FACTOR;
    increment = increment * JAGEX_RANDOM_FACTOR + JAGEX_RANDOM_INCREMENT;
    states[i] = JAGEX_RANDOM_FACTOR * factor + increment;
  }
  for (int start = 0; start < JAGEX_CYCLE; start += JAGEX_TABLE_ROW) {
    for (int i = 0; i < JAGEX_TABLE_ROW; i++) {
      table[start + i] = (int8_t)((int)(states[i] >> (JAGEX_NOISE_BIT - 1) & 2) - 1);
      states[i] = states[i] * factor + increment;
    }
  }
}

void jagex_fill_tables(jagex_tables *tables, uint32_t waves) {
  if (waves & 1 << JAGEX_SINE)
    jagex_fill_sine(tables->sine);
  if (waves & 1 << JAGEX_NOISE)
    jagex_fill_noise(tables->noise);
}

// Vectors have no division. An estimate in floats, rounded by adding 2^23, is at most one over.
KT_INLINE kt_u32x4 jagex_noise_index(kt_u32x4 phase) {
  kt_u32x4 sign = jagex_shift(phase, 31);
  kt_f32x4 estimate =
      kt_abs(kt_to_float((kt_i32x4)phase)) * (1.0F / JAGEX_PHASES_A_NOISE) + 0x1p23F;
  kt_u32x4 quotient = (kt_u32x4)estimate - (kt_u32x4)kt_splat(0x1p23F);
  quotient += jagex_shift((phase ^ sign) - sign - quotient * JAGEX_PHASES_A_NOISE, 31);
  return (quotient ^ sign) - sign;
}

KT_INLINE kt_u32x4 jagex_wave(uint32_t wave, const jagex_tables *tables, kt_u32x4 phase,
                              kt_u32x4 amplitude) {
  if (wave == JAGEX_NOISE)
    phase = jagex_noise_index(phase);
  kt_u32x4 at = phase % JAGEX_CYCLE;
  const int16_t *sine = tables->sine;
  const int8_t *noise = tables->noise;
  switch (wave) {
  case JAGEX_SQUARE:
    return (1 - (at >> JAGEX_SINE_BITS << 1)) * amplitude;
  case JAGEX_SINE:
    return jagex_shift((kt_u32x4){sine[at[0]], sine[at[1]], sine[at[2]], sine[at[3]]} * amplitude,
                       JAGEX_SINE_BITS);
  case JAGEX_SAW:
    return jagex_shift(at * amplitude, JAGEX_SINE_BITS) - amplitude;
  default:
    return (kt_u32x4){noise[at[0]], noise[at[1]], noise[at[2]], noise[at[3]]} * amplitude;
  }
}

KT_INLINE void jagex_oscillate_as(uint32_t wave, jagex_oscillator *oscillator,
                                  const jagex_tables *tables, const int32_t *levels,
                                  const int32_t *amplitudes, int32_t *sum) {
  const kt_u32x4 zero = {0};
  const uint32_t base = oscillator->base, span = oscillator->span, gain = oscillator->gain;
  kt_u32x4 phase = zero + oscillator->phase;
  KT_UNROLL(2)
  for (int i = 0; i < JAGEX_BLOCK; i += KT_LANES) {
    kt_u32x4 steps = jagex_shift(jagex_load(levels + i) * span, 16) + base;
    kt_u32x4 totals = steps + __builtin_shufflevector(zero, steps, 3, 4, 5, 6);
    totals += __builtin_shufflevector(zero, totals, 2, 3, 4, 5);
    kt_u32x4 amplitude = jagex_shift(jagex_load(amplitudes + i) * gain, 15);
    kt_u32x4 samples = jagex_wave(wave, tables, phase + totals - steps, amplitude);
    jagex_store(sum + i, jagex_load(sum + i) + samples);
    phase += __builtin_shufflevector(totals, totals, 3, 3, 3, 3);
  }
  oscillator->phase = phase[0];
}

void jagex_oscillate(jagex_oscillator *oscillator, const jagex_tables *tables,
                     const int32_t *levels, const int32_t *amplitudes, int32_t *sum) {
  if (oscillator->wave == JAGEX_SQUARE)
    jagex_oscillate_as(JAGEX_SQUARE, oscillator, tables, levels, amplitudes, sum);
  else if (oscillator->wave == JAGEX_SINE)
    jagex_oscillate_as(JAGEX_SINE, oscillator, tables, levels, amplitudes, sum);
  else if (oscillator->wave == JAGEX_SAW)
    jagex_oscillate_as(JAGEX_SAW, oscillator, tables, levels, amplitudes, sum);
  else if (oscillator->wave == JAGEX_NOISE)
    jagex_oscillate_as(JAGEX_NOISE, oscillator, tables, levels, amplitudes, sum);
}

#undef jagex_angle_of
#undef jagex_add_angles
#undef jagex_fill_sine
#undef jagex_fill_noise
#undef jagex_noise_index
#undef jagex_wave
#undef jagex_oscillate_as
#undef jagex_angle
#undef JAGEX_RANDOM_INCREMENT
#undef JAGEX_NOISE_BIT
#undef JAGEX_PHASES_A_NOISE
#undef JAGEX_SINE_BITS
#undef JAGEX_TABLE_ROW
#undef JAGEX_PHASES_A_RADIAN
#undef JAGEX_RANDOM_FACTOR

#define stream_in kt__kilotone__stream_in
#define begin_loading kt__kilotone__begin_loading
#define finish_loading kt__kilotone__finish_loading
#define CATCH_UP_FRAMES kt__kilotone__CATCH_UP_FRAMES
#define FIRST_BLOCK_SIZE kt__kilotone__FIRST_BLOCK_SIZE

// ---- wasm/kilotone.c

// The ABI: lays a stream out in the caller's block and pulls its engine, through the resampler.

enum { CATCH_UP_FRAMES = 1024, FIRST_BLOCK_SIZE = 1 << 18 };

typedef struct {
  kt_source *engine;
  kt_source *output; // the engine, or its resampler
  int64_t position;
  int64_t behind; // frames that the output has to give before it is at `position`
  bool ready;
  kt_writer converted;
  kt_loader loader;
  float discarded[2][CATCH_UP_FRAMES];
} kt_stream;

static kt_stream *stream_in(void *block) {
  return (kt_stream *)((uint8_t *)block + -(uintptr_t)block % KT_ALIGNMENT);
}

// Returns NULL if the block has no room even for this.
static kt_stream *begin_loading(void *block, uint32_t size, uint32_t length, const double *settings,
                                uint32_t setting_count) {
  if (size < sizeof(kt_stream) + KT_ALIGNMENT)
    return NULL;
  kt_stream *stream = stream_in(block);
  *stream = (kt_stream){0};
  kt_loader *loader = &stream->loader;
  loader->memory = (uint8_t *)stream;
  loader->size = kt_least(size, KT_MAX_MEMORY) - KT_ALIGNMENT;
  loader->used = sizeof(kt_stream);
  loader->settings = settings;
  loader->setting_count = setting_count;
  if (KT_FULL_CORE && length > KT_MAX_INPUT)
    kt_refuse(loader, KT_LIMIT, "it is over the limit of 32 MiB");
  return stream;
}

// What kt_open and kt_convert return.
static uint32_t finish_loading(kt_loader *loader, bool loaded) {
  int64_t needed = (int64_t)loader->used + KT_ALIGNMENT;
  if (needed > KT_MAX_MEMORY)
    kt_refuse(loader, KT_LIMIT, "it needs more than the limit of 512 MiB of engine memory");
  if (KT_FULL_CORE && loader->used <= loader->size && !loaded)
    kt_refuse(loader, KT_UNSUPPORTED, "this build cannot do that with this kind of piece");
  if (loader->status != KT_OK)
    return 0;
  // Loading stops at the first thing that does not fit, so leave room for what may follow.
  return loader->used > loader->size ? kt_least(2 * needed, KT_MAX_MEMORY) : needed;
}

uint32_t kt_open(void *block, uint32_t size, uint32_t kind, const void *data, uint32_t length,
                 const double *settings, uint32_t setting_count) {
  kt_stream *stream = begin_loading(block, size, length, settings, setting_count);
  if (!stream)
    return FIRST_BLOCK_SIZE;
  kt_loader *loader = &stream->loader;
  const kt_engine *engine = kt_find_engine(kind);
  if (engine->open && loader->status == KT_OK)
    stream->engine = engine->open(loader, (kt_bytes){data, length});
  if (stream->engine) {
    double rate = kt_setting(loader, KT_SET_RATE, stream->engine->rate);
    if (!KT_FULL_CORE || (rate >= KT_MIN_RATE && rate <= KT_MAX_RATE))
      stream->output = kt_resample(loader, stream->engine, (uint32_t)rate);
    else
      kt_refuse(loader, KT_INVALID, "the rate must be 1000 to 384000");
  }
  if (stream->output)
    kt_seek(block, 0);
  return finish_loading(loader, stream->output);
}

uint32_t kt_convert(void *block, uint32_t size, uint32_t kind, const void *data, uint32_t length,
                    const double *settings, uint32_t setting_count, uint32_t format) {
  kt_stream *stream = begin_loading(block, size, length, settings, setting_count);
  if (!stream)
    return FIRST_BLOCK_SIZE;
  kt_loader *loader = &stream->loader;
  const kt_engine *engine = kt_find_engine(kind);
  bool loaded = engine->convert && loader->status == KT_OK &&
                engine->convert(loader, (kt_bytes){data, length}, format, &stream->converted);
  loader->used += stream->converted.length;
  return finish_loading(loader, loaded);
}

void kt_seek(void *block, double frame) {
  kt_stream *stream = stream_in(block);
  kt_source *output = stream->output;
  stream->position = frame > 0 ? output->frames : 0;
  if (frame > 0 && frame < (double)output->frames)
    stream->position = (int64_t)frame;
  stream->behind = stream->position - output->seek(output, stream->position);
  stream->ready = false;
}

uint32_t kt_prepare(void *block) {
  kt_stream *stream = stream_in(block);
  if (!stream->ready) {
    stream->ready = !stream->engine->prepare || !stream->engine->prepare(stream->engine);
  } else if (stream->behind) {
    uint32_t count = kt_least(stream->behind, CATCH_UP_FRAMES);
    kt_source *output = stream->output;
    bool ended = output->read(output, stream->discarded[0], stream->discarded[1], count) < count;
    stream->behind = ended ? 0 : stream->behind - count;
  }
  return !stream->ready || stream->behind;
}

uint32_t kt_read(void *block, float *left, float *right, uint32_t frames) {
  kt_stream *stream = stream_in(block);
  while (kt_prepare(block))
    continue;
  frames = stream->output->read(stream->output, left, right, frames);
  stream->position += frames;
  return frames;
}

uint32_t kt_send(void *block, uint32_t command, uint32_t target, double value) {
  kt_source *engine = stream_in(block)->engine;
  return engine->send && engine->send(engine, command, target, value);
}

void kt_feed(void *block, const float *left, const float *right, uint32_t frames) {
  kt_source *engine = stream_in(block)->engine;
  if (engine->feed)
    engine->feed(engine, left, right, frames);
}

double kt_get(void *block, uint32_t property, uint32_t index) {
  kt_stream *stream = stream_in(block);
  kt_source *engine = stream->engine;
  kt_source *output = stream->output;
  if (KT_FULL_CORE && property == KT_GET_MEMO)
    return kt_get_memo(&stream->loader, index);
  switch (property) {
  case KT_GET_STATUS:
    return stream->loader.status;
  case KT_GET_OUTPUT_LENGTH:
    return (double)stream->converted.length;
  case KT_GET_RATE:
    return output->rate;
  case KT_GET_CHANNELS:
    return output->channels;
  case KT_GET_FRAMES:
    return output->frames < KT_ENDLESS ? (double)output->frames : __builtin_inf();
  case KT_GET_POSITION:
    return (double)stream->position;
  case KT_GET_LOOP_START:
    return (double)engine->loop_start * output->rate / engine->rate;
  case KT_GET_LOOP_END:
    return (double)engine->loop_end * output->rate / engine->rate;
  default:
    return engine->get ? engine->get(engine, property, index) : 0;
  }
}

const uint8_t *kt_output(void *block) { return stream_in(block)->converted.at; }

const char *kt_message(void *block) { return stream_in(block)->loader.message; }

#undef stream_in
#undef begin_loading
#undef finish_loading
#undef CATCH_UP_FRAMES
#undef FIRST_BLOCK_SIZE

#define take_block_end kt__native_pieces__take_block_end
#define size_with_block_end kt__native_pieces__size_with_block_end
#define put_image_part kt__native_pieces__put_image_part
#define patch_of_struct kt__native_pieces__patch_of_struct
#define put_image_track kt__native_pieces__put_image_track
#define put_image kt__native_pieces__put_image
#define open_as_image kt__native_pieces__open_as_image

// ---- wasm/native/pieces.c

// What kt_open needs is put together at the end of the caller's block, and the stream gets the
// rest.

#include <string.h>

// Room for `bytes` at the end of a block, aligned for doubles; or NULL. `size` becomes what is
// left.
static void *take_block_end(void *block, uint32_t *size, uint64_t bytes) {
  if (*size < bytes + sizeof(double)) {
    *size = 0;
    return NULL;
  }
  *size -= bytes + ((uintptr_t)block + *size - bytes) % sizeof(double);
  return (uint8_t *)block + *size;
}

// Turns kt_open's answer for the start of a block into one for all of it.
static uint32_t size_with_block_end(uint32_t needed, uint32_t left, uint32_t size, uint64_t bytes) {
  if (needed > left)
    return kt_most(needed + bytes + sizeof(double), size + 1LL);
  return needed ? size : 0;
}

uint32_t kt_open_piece(void *block, uint32_t size, const kt_piece *piece, const double *settings,
                       uint32_t setting_count) {
  size_t own = 2 * kt_least(piece->setting_count, KT_PIECE_SETTINGS);
  size_t count = own + (size_t)2 * setting_count;
  uint32_t left = size;
  double *all = take_block_end(block, &left, count * sizeof(double));
  for (size_t i = 0; all && i < count; i++)
    all[i] = i < own ? piece->settings[i] : settings[i - own];
  uint32_t needed = kt_open(block, left, piece->kind, piece->data, piece->length, all, count / 2);
  return size_with_block_end(needed, left, size, count * sizeof(double));
}

// With nowhere to write, this only counts.
static void put_image_part(kt_writer *out, const void *part, size_t length) {
  if (out->at && length)
    memcpy(out->at + out->length, part, length);
  out->length += length;
}

static sonant_patch patch_of_struct(const pl_synth_t *s) {
  // clang-format off
  return (sonant_patch){
      {{s->osc0_oct, s->osc0_det, s->osc0_detune, s->osc0_xenv, s->osc0_vol, s->osc0_waveform},
       {s->osc1_oct, s->osc1_det, s->osc1_detune, s->osc1_xenv, s->osc1_vol, s->osc1_waveform}},
      s->noise_fader,
      s->env_attack, s->env_sustain, s->env_release, s->env_master,
      s->fx_filter, s->fx_freq, s->fx_resonance,
      s->fx_delay_time, s->fx_delay_amt, s->fx_pan_freq, s->fx_pan_amt,
      s->lfo_osc_freq, s->lfo_fx_freq, s->lfo_freq, s->lfo_amt, s->lfo_waveform};
  // clang-format on
}

static void put_image_track(kt_writer *out, const pl_synth_track_t *track) {
  sonant_patch patch = patch_of_struct(&track->synth);
  kt_track_header header = {KT_KIND_SONG, sizeof patch, 0, track->sequence_len, 0, 1, 0};
  // With more steps, it is the header that the core refuses.
  uint32_t steps = kt_least(track->sequence_len, KT_MAX_STEPS);
  for (uint32_t step = 0; step < steps; step++)
    header.pattern_count = kt_most(header.pattern_count, track->sequence[step]);
  put_image_part(out, &header, sizeof header);
  put_image_part(out, &patch, sizeof patch);
  put_image_part(out, track->sequence, steps);
  for (uint32_t row = 0; row < header.pattern_count * KT_PATTERN_ROWS; row++) {
    uint16_t note = track->patterns[row / KT_PATTERN_ROWS].notes[row % KT_PATTERN_ROWS];
    put_image_part(out, &note, sizeof note);
  }
}

static void put_image(kt_writer *out, const pl_synth_song_t *song, int32_t hold) {
  kt_song_header header = {KT_IMAGE_VERSION, (int32_t)song->row_len, song->num_tracks, 0, hold};
  if (hold != KT_HOLD_NONE && header.row_frames > 0) {
    const pl_synth_t *synth = &song->tracks->synth;
    int64_t frames = (int64_t)synth->env_attack + synth->env_sustain + synth->env_release;
    header.loop_row = kt_most(kt_divide_up(frames, header.row_frames), 1);
  }
  put_image_part(out, &header, sizeof header);
  for (uint32_t i = 0; i < song->num_tracks; i++)
    put_image_track(out, &song->tracks[i]);
}

static uint32_t open_as_image(void *block, uint32_t size, const pl_synth_song_t *song, int32_t hold,
                              const double *settings, uint32_t setting_count) {
  kt_writer counted = {0};
  put_image(&counted, song, hold);
  uint32_t left = size;
  kt_writer image = {take_block_end(block, &left, counted.length), counted.length, 0};
  put_image(&image, song, hold);
  uint32_t needed =
      kt_open(block, left, KT_KIND_SONG, image.at, image.length, settings, setting_count);
  return size_with_block_end(needed, left, size, counted.length);
}

uint32_t kt_open_song(void *block, uint32_t size, const pl_synth_song_t *song,
                      const double *settings, uint32_t setting_count) {
  return open_as_image(block, size, song, KT_HOLD_NONE, settings, setting_count);
}

uint32_t kt_open_sound(void *block, uint32_t size, const pl_synth_sound_t *sound,
                       const double *settings, uint32_t setting_count) {
  uint8_t step = 1;
  pl_synth_pattern_t pattern = {{sound->note}};
  pl_synth_track_t track = {sound->synth, 1, &step, &pattern};
  pl_synth_song_t song = {sound->row_len, 1, &track};
  return open_as_image(block, size, &song, 0, settings, setting_count);
}

#undef take_block_end
#undef size_with_block_end
#undef put_image_part
#undef patch_of_struct
#undef put_image_track
#undef put_image
#undef open_as_image

#define opl2_drum_is_down kt__opl2_chip__opl2_drum_is_down
#define opl2_keys_down kt__opl2_chip__opl2_keys_down
#define set_opl2_keys kt__opl2_chip__set_opl2_keys
#define opl2_vibrato kt__opl2_chip__opl2_vibrato
#define decode_opl2_operator kt__opl2_chip__decode_opl2_operator
#define retrigger_opl2_operator kt__opl2_chip__retrigger_opl2_operator
#define refresh_opl2_channel kt__opl2_chip__refresh_opl2_channel
#define catch_up_opl2_channel kt__opl2_chip__catch_up_opl2_channel
#define read_envelope_clock kt__opl2_chip__read_envelope_clock
#define run_opl2_timer kt__opl2_chip__run_opl2_timer
#define run_opl2_span kt__opl2_chip__run_opl2_span
#define OPL2_ALL_CHANNELS kt__opl2_chip__OPL2_ALL_CHANNELS
#define OPL2_DRUM_CHANNELS kt__opl2_chip__OPL2_DRUM_CHANNELS
#define OPL2_LATE_MODULATORS kt__opl2_chip__OPL2_LATE_MODULATORS
#define OPL2_CSM kt__opl2_chip__OPL2_CSM
#define OPL2_NOTE_SELECT kt__opl2_chip__OPL2_NOTE_SELECT
#define OPL2_CLEAR_FLAGS kt__opl2_chip__OPL2_CLEAR_FLAGS
#define OPL2_TIMER_RUNS kt__opl2_chip__OPL2_TIMER_RUNS
#define OPL2_TIMER_SAMPLES kt__opl2_chip__OPL2_TIMER_SAMPLES
#define OPL2_TREMOLO_SAMPLES kt__opl2_chip__OPL2_TREMOLO_SAMPLES
#define OPL2_VIBRATO_STEP_SAMPLES kt__opl2_chip__OPL2_VIBRATO_STEP_SAMPLES

// ---- wasm/opl2/chip.c

// The chip's registers, its timer and its slow clocks.

enum {
  OPL2_ALL_CHANNELS = (1 << KT_OPL2_CHANNELS) - 1,
  OPL2_DRUM_CHANNELS = 7 << KT_OPL2_BASS_DRUM,
  OPL2_LATE_MODULATORS = 3,
  OPL2_CSM = 0x80,
  OPL2_NOTE_SELECT = 0x40,
  OPL2_CLEAR_FLAGS = 0x80,
  OPL2_TIMER_RUNS = 1,
  OPL2_TIMER_SAMPLES = 4,
  OPL2_TREMOLO_SAMPLES = 210 * 64,
  OPL2_VIBRATO_STEP_SAMPLES = 1024,
};

void kt_opl2_reset(kt_opl2_chip *chip) {
  kt_opl2_state *state = &chip->state;
  *state = (kt_opl2_state){.stale = OPL2_ALL_CHANNELS};
  for (int i = 0; i < 2 * KT_OPL2_CHANNELS; i++) {
    state->channels[i / 2].operators[i % 2].level = KT_OPL2_OFF;
    state->channels[i / 2].operators[i % 2].stage = KT_OPL2_RELEASE;
  }
}

static bool opl2_drum_is_down(const kt_opl2_state *state, uint32_t channel, uint32_t role) {
  static const uint8_t keys[KT_OPL2_CHANNELS][2] = {
      [KT_OPL2_BASS_DRUM] = {16, 16}, [KT_OPL2_HAT_SNARE] = {1, 8}, [KT_OPL2_TOM_CYMBAL] = {4, 2}};
  uint32_t drums = state->registers[KT_OPL2_DRUMS];
  return drums & KT_OPL2_RHYTHM && drums & keys[channel][role];
}

// A bit for each operator.
static uint32_t opl2_keys_down(const kt_opl2_state *state, uint32_t channels) {
  uint32_t keys = 0;
  for (; channels; channels &= channels - 1) {
    uint32_t channel = __builtin_ctz(channels);
    uint32_t down = opl2_drum_is_down(state, channel, KT_OPL2_MODULATOR) |
                    opl2_drum_is_down(state, channel, KT_OPL2_CARRIER) << 1;
    keys |= (state->registers[KT_OPL2_KEY_BLOCK + channel] & KT_OPL2_KEY ? 3 : down) << 2 * channel;
  }
  return keys;
}

static void set_opl2_keys(kt_opl2_state *state, uint32_t channels, uint8_t address, uint8_t value) {
  uint32_t lifted = opl2_keys_down(state, channels);
  state->registers[address] = value;
  for (lifted &= ~opl2_keys_down(state, channels); lifted; lifted &= lifted - 1) {
    uint32_t i = __builtin_ctz(lifted);
    state->channels[i / 2].operators[i % 2].key_was_lifted = true;
  }
  state->stale |= channels;
}

void kt_opl2_set(kt_opl2_chip *chip, uint8_t address, uint8_t value) {
  // Some addresses past the ninth channel reach the first three again.
  static const int8_t channel_at[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 1, 2, -1, -1, 0, 1};
  kt_opl2_state *state = &chip->state;
  uint8_t *registers = state->registers;
  uint32_t row = address & 0xf0;
  if (address == KT_OPL2_DRUMS) {
    if ((registers[address] ^ value) & KT_OPL2_DEEP_VIBRATO)
      state->stale = OPL2_ALL_CHANNELS;
    set_opl2_keys(state, OPL2_DRUM_CHANNELS, address, value);
  } else if (row >= KT_OPL2_FREQUENCY && row <= KT_OPL2_CONNECTION) {
    int channel = (int)channel_at[address & 15];
    if (channel < 0)
      return;
    set_opl2_keys(state, 1 << channel, row + channel, value);
    state->retuned |= (row != KT_OPL2_CONNECTION) << channel;
  } else if (address >= KT_OPL2_CHARACTER) {
    if (address >= KT_OPL2_WAVE && !(registers[KT_OPL2_TEST] & KT_OPL2_WAVES_ON))
      return;
    registers[address] = value;
    state->stale |= (1 << (address % 32 / 8 * 3 + address % 8 % 3)) & OPL2_ALL_CHANNELS;
  } else if (address != KT_OPL2_TIMER_CONTROL) {
    registers[address] = value;
  } else if (!(value & OPL2_CLEAR_FLAGS)) {
    if (value & ~registers[address] & OPL2_TIMER_RUNS)
      state->timer = registers[KT_OPL2_TIMER];
    registers[address] = value;
  }
}

static int32_t opl2_vibrato(const kt_opl2_state *state, uint32_t frequency) {
  uint32_t position = state->sample / OPL2_VIBRATO_STEP_SAMPLES;
  uint32_t depth = frequency >> (state->registers[KT_OPL2_DRUMS] & KT_OPL2_DEEP_VIBRATO ? 7 : 8);
  int32_t swing = position & 3 ? (int32_t)(depth >> (position & 1)) : 0;
  return position & 4 ? -swing : swing;
}

static void decode_opl2_operator(kt_opl2_state *state, uint32_t channel, uint32_t role,
                                 kt_opl2_note note) {
  static const uint8_t half_multipliers[16] = {1,  2,  4,  6,  8,  10, 12, 14,
                                               16, 18, 20, 20, 24, 24, 30, 30};
  static const uint8_t scaling_by_frequency[16] = {0,  32, 40, 45, 48, 51, 53, 55,
                                                   56, 58, 59, 60, 61, 62, 63, 64};
  static const uint8_t scaling_shifts[4] = {31, 1, 2, 0};
  kt_opl2_operator *self = &state->channels[channel].operators[role];
  const uint8_t *registers = state->registers + kt_opl2_offset(channel, role);
  uint32_t character = registers[KT_OPL2_CHARACTER];
  bool has_vibrato = character & 0x40;
  bool holds = character & 0x20;
  bool scales_rates = character & 0x10;
  uint32_t frequency = note.registers & 1023;
  uint32_t block = note.registers >> 10 & 7;

  self->key = note.registers >> 8 & KT_OPL2_KEY || state->csm_pulse ||
              opl2_drum_is_down(state, channel, role);
  self->has_tremolo = character & 0x80;
  self->wave = registers[KT_OPL2_WAVE] & 3;
  uint32_t bent = frequency + (has_vibrato ? opl2_vibrato(state, frequency) : 0);
  self->phase_step = (bent << block >> 1) * half_multipliers[character & 15] >> 1 << 13;

  uint32_t level = registers[KT_OPL2_LEVEL];
  uint32_t scaling = kt_most(4 * scaling_by_frequency[frequency >> 6] - 32 * (8 - (int)block), 0);
  self->attenuation = 4 * (level & 63) + (scaling >> scaling_shifts[level >> 6]);

  uint32_t sustain = registers[KT_OPL2_SUSTAIN_RELEASE] >> 4;
  uint32_t release = registers[KT_OPL2_SUSTAIN_RELEASE] & 15;
  self->sustain_level = 16 * (sustain == 15 ? 31 : sustain);
  uint32_t rates[] = {registers[KT_OPL2_ATTACK_DECAY] >> 4, registers[KT_OPL2_ATTACK_DECAY] & 15,
                      holds ? 0 : release, release};
  uint32_t key_scale = scales_rates ? note.key_scale : note.key_scale >> 2;
  for (int stage = 0; stage < 4; stage++)
    self->rates[stage] = rates[stage] ? 4 * rates[stage] + key_scale : 0;
}

// A key that went off and on again between two samples restarts its note.
static void retrigger_opl2_operator(kt_opl2_operator *self, bool key) {
  if (self->key_was_lifted && key)
    self->stage = KT_OPL2_RELEASE;
  self->key_was_lifted = false;
}

// Lets the writes to a channel act. Returns true if the next sample is unlike those after it.
static bool refresh_opl2_channel(kt_opl2_state *state, uint32_t index) {
  kt_opl2_channel *channel = &state->channels[index];
  if (state->retuned >> index & 1) {
    uint32_t registers = state->registers[KT_OPL2_KEY_BLOCK + index] << 8 |
                         state->registers[KT_OPL2_FREQUENCY + index];
    uint32_t split_bit = state->registers[KT_OPL2_MODE] & OPL2_NOTE_SELECT ? 8 : 9;
    channel->note = (kt_opl2_note){registers, (registers >> 9 & 14) | (registers >> split_bit & 1)};
  }
  bool is_changing = state->csm_pulse;
  for (uint32_t role = 0; role < 2; role++) {
    kt_opl2_operator *self = &channel->operators[role];
    bool is_late = role == KT_OPL2_MODULATOR && index < OPL2_LATE_MODULATORS;
    decode_opl2_operator(state, index, role, is_late ? channel->late_note : channel->note);
    if (is_late)
      is_changing |= self->key_was_lifted ||
                     channel->late_note.registers != channel->note.registers ||
                     channel->late_note.key_scale != channel->note.key_scale;
    else
      retrigger_opl2_operator(self, opl2_keys_down(state, 1 << index) >> (2 * index + role) & 1);
    is_changing |= self->key && self->stage == KT_OPL2_RELEASE;
  }
  return is_changing;
}

// After a sample for which refresh_opl2_channel returned true.
static void catch_up_opl2_channel(kt_opl2_channel *channel) {
  channel->late_note = channel->note;
  retrigger_opl2_operator(channel->operators, channel->note.registers >> 8 & KT_OPL2_KEY);
}

// The envelopes' counter moves every other sample: 0, 0, 1, 2 ... 2^18, which acts as 0, and then
// again and again from 2. Returns the samples for which it runs straight on.
static uint32_t read_envelope_clock(uint64_t sample, uint32_t *time) {
  const uint32_t again = 2 * 2;
  const uint32_t end = 2 * ((1 << 18) + 1);
  if (sample < 2) {
    *time = sample;
    return 2 - sample;
  }
  *time = sample - 2 < end ? sample - 2 : again + (sample - 2 - end) % (end - again);
  return end - *time;
}

// In CSM mode, timer 1 presses every key for the sample after it overflows.
static void run_opl2_timer(kt_opl2_state *state, uint32_t count) {
  uint32_t preset = state->registers[KT_OPL2_TIMER];
  state->timer += (state->sample % OPL2_TIMER_SAMPLES + count) / OPL2_TIMER_SAMPLES;
  if (state->timer > 255) {
    state->timer = preset + (state->timer - 256) % (256 - preset);
    state->csm_pulse = state->registers[KT_OPL2_MODE] & OPL2_CSM;
  }
}

static uint32_t run_opl2_span(kt_opl2_chip *chip, float *out, uint32_t most) {
  kt_opl2_state *state = &chip->state;
  if (state->csm_pulse || state->sample % OPL2_VIBRATO_STEP_SAMPLES == 0)
    state->stale = OPL2_ALL_CHANNELS;
  uint32_t changing = 0;
  for (uint32_t stale = state->stale; stale; stale &= stale - 1)
    changing |= refresh_opl2_channel(state, __builtin_ctz(stale)) << __builtin_ctz(stale);
  state->retuned = 0;
  state->stale = changing;

  bool deep_tremolo = state->registers[KT_OPL2_DRUMS] & KT_OPL2_DEEP_TREMOLO;
  bool timer_runs = state->registers[KT_OPL2_TIMER_CONTROL] & OPL2_TIMER_RUNS;
  kt_opl2_span span = {.tremolo_time = state->sample % OPL2_TREMOLO_SAMPLES,
                       .tremolo_shift = state->deep_tremolo ? 2 : 4};
  most = kt_least(most, read_envelope_clock(state->sample, &span.envelope_time));
  most = kt_least(most, KT_OPL2_SPAN - (int64_t)(state->sample % KT_OPL2_SPAN));
  if (timer_runs && state->registers[KT_OPL2_MODE] & OPL2_CSM)
    most = kt_least(most, (256 - state->timer) * OPL2_TIMER_SAMPLES -
                              (uint32_t)(state->sample % OPL2_TIMER_SAMPLES));
  span.count = changing || deep_tremolo != state->deep_tremolo ? 1 : most;
  kt_opl2_mix(chip, &span, out);

  for (; changing; changing &= changing - 1)
    catch_up_opl2_channel(&state->channels[__builtin_ctz(changing)]);
  state->deep_tremolo = deep_tremolo;
  state->csm_pulse = false;
  if (timer_runs)
    run_opl2_timer(state, span.count);
  state->sample += span.count;
  return span.count;
}

void kt_opl2_run(kt_opl2_chip *chip, float *out, uint32_t count) {
  for (uint32_t done = 0; done < count;)
    done += run_opl2_span(chip, out ? out + done : NULL, count - done);
}

#undef opl2_drum_is_down
#undef opl2_keys_down
#undef set_opl2_keys
#undef opl2_vibrato
#undef decode_opl2_operator
#undef retrigger_opl2_operator
#undef refresh_opl2_channel
#undef catch_up_opl2_channel
#undef read_envelope_clock
#undef run_opl2_timer
#undef run_opl2_span
#undef OPL2_ALL_CHANNELS
#undef OPL2_DRUM_CHANNELS
#undef OPL2_LATE_MODULATORS
#undef OPL2_CSM
#undef OPL2_NOTE_SELECT
#undef OPL2_CLEAR_FLAGS
#undef OPL2_TIMER_RUNS
#undef OPL2_TIMER_SAMPLES
#undef OPL2_TREMOLO_SAMPLES
#undef OPL2_VIBRATO_STEP_SAMPLES

#define read_dro_byte kt__opl2_dos__read_dro_byte
#define add_dro_write kt__opl2_dos__add_dro_write
#define read_dos_data kt__opl2_dos__read_dos_data
#define read_dro_0_1 kt__opl2_dos__read_dro_0_1
#define read_dro_2_0 kt__opl2_dos__read_dro_2_0
#define DRO_TICK_RATE kt__opl2_dos__DRO_TICK_RATE
#define DRO_VERSION_0_1 kt__opl2_dos__DRO_VERSION_0_1
#define DRO_VERSION_2_0 kt__opl2_dos__DRO_VERSION_2_0
#define DRO_SHORT_WAIT kt__opl2_dos__DRO_SHORT_WAIT
#define DRO_LONG_WAIT kt__opl2_dos__DRO_LONG_WAIT
#define DRO_FIRST_BANK kt__opl2_dos__DRO_FIRST_BANK
#define DRO_SECOND_BANK kt__opl2_dos__DRO_SECOND_BANK
#define DRO_ESCAPE kt__opl2_dos__DRO_ESCAPE
#define OPL3_MODE_REGISTER kt__opl2_dos__OPL3_MODE_REGISTER
#define IMF_RECORD_BYTES kt__opl2_dos__IMF_RECORD_BYTES

// ---- wasm/opl2/dos.c

// The logs of DOS: DOSBox's captures (DRO), and the music of id Software's games (IMF).

enum { DRO_TICK_RATE = 1000, DRO_VERSION_0_1 = 0x10000, DRO_VERSION_2_0 = 2 };

// The codes of version 0.1. Any other is a register.
enum { DRO_SHORT_WAIT, DRO_LONG_WAIT, DRO_FIRST_BANK, DRO_SECOND_BANK, DRO_ESCAPE };

enum { OPL3_MODE_REGISTER = 5, IMF_RECORD_BYTES = 4 };

static uint32_t read_dro_byte(kt_reader *reader) {
  return kt_read_little_endian(reader, 1, "the data");
}

// Captures of one OPL2 often clear the second bank, so only a write that would be heard is refused.
static void add_dro_write(kt_reader *reader, kt_opl2_log *log, bool second_bank, uint32_t address,
                          uint32_t value) {
  bool has_key = address - KT_OPL2_KEY_BLOCK < KT_OPL2_CHANNELS || address == KT_OPL2_DRUMS;
  bool starts_opl3 = address == OPL3_MODE_REGISTER && value & 1;
  if (!second_bank)
    kt_opl2_log_write(log, address, value);
  else if (starts_opl3 || (has_key && value & KT_OPL2_KEY))
    kt_fail(reader->loader, KT_UNSUPPORTED,
            "byte %u: it is for %s, and only one OPL2 can be played", reader->offset - 2,
            starts_opl3 ? "an OPL3 (YMF262)" : "two chips (dual OPL2) or an OPL3");
}

// Returns a reader of the next `length` bytes alone, and moves past them.
static kt_reader read_dos_data(kt_reader *reader, uint64_t length) {
  uint32_t start = reader->offset;
  kt_read_bytes(reader, kt_least((int64_t)length, UINT32_MAX), "the data");
  return (kt_reader){reader->loader, {reader->data.at, reader->offset}, start};
}

static void read_dro_0_1(kt_reader *reader, kt_opl2_log *log) {
  kt_read_bytes(reader, 4, "the header"); // the length in time
  uint32_t length = kt_read_little_endian(reader, 4, "the header");
  // The hardware type, which cannot be trusted, is one byte in early files and four in later ones.
  kt_read_bytes(reader, 1, "the header");
  if (kt_reader_left(reader) >= 3 && kt_read_little_endian(reader, 3, "the header"))
    reader->offset -= 3;

  kt_reader data = read_dos_data(reader, length);
  uint32_t start = data.offset;
  bool second_bank = false;
  while (kt_reader_ok(&data) && kt_reader_left(&data)) {
    bool is_first = data.offset == start;
    uint32_t code = read_dro_byte(&data);
    if (code == DRO_FIRST_BANK || code == DRO_SECOND_BANK) {
      second_bank = code == DRO_SECOND_BANK;
      continue;
    }
    // DOSBox forgot the escape in the dump of registers that opens a capture: 01 and 04 can be
    // both.
    uint32_t value = read_dro_byte(&data);
    if (code == DRO_SHORT_WAIT)
      log->ticks += value + 1;
    else if (code == DRO_LONG_WAIT && !(is_first && !(value & ~KT_OPL2_WAVES_ON)))
      log->ticks += (value | read_dro_byte(&data) << 8) + 1;
    else if (code == DRO_ESCAPE && value <= DRO_ESCAPE)
      add_dro_write(&data, log, second_bank, value, read_dro_byte(&data));
    else
      add_dro_write(&data, log, second_bank, code, value);
  }
}

static void read_dro_2_0(kt_reader *reader, kt_opl2_log *log) {
  uint64_t pairs = kt_read_little_endian(reader, 4, "the header");
  kt_read_bytes(reader, 5, "the header"); // the length in time, and the hardware type
  if (kt_read_little_endian(reader, 2, "the header"))
    kt_fail(reader->loader, KT_UNSUPPORTED, "byte 21: the format and the compression must be 0");
  uint32_t short_wait = kt_read_little_endian(reader, 1, "the header");
  uint32_t long_wait = kt_read_little_endian(reader, 1, "the header");
  uint32_t map_length = kt_read_little_endian(reader, 1, "the header");
  kt_bytes map = kt_read_bytes(reader, map_length, "the header");

  kt_reader data = read_dos_data(reader, 2 * pairs);
  while (kt_reader_ok(&data) && kt_reader_left(&data)) {
    uint32_t code = read_dro_byte(&data);
    uint32_t value = read_dro_byte(&data);
    if (code == short_wait || code == long_wait)
      log->ticks += (value + 1) * (code == short_wait ? 1 : 256);
    else if (code % 128 < map.length)
      add_dro_write(&data, log, code >= 128, map.at[code % 128], value);
    else
      kt_fail(reader->loader, KT_INVALID, "byte %u: code %u is not in the map of %u registers",
              data.offset - 2, code % 128, map.length);
  }
}

bool kt_opl2_read_dro(kt_reader *reader, kt_opl2_log *log) {
  *log = kt_opl2_begin_log(reader->loader, "dro", DRO_TICK_RATE);
  uint32_t version = kt_read_little_endian(reader, 4, "the header");
  if (version == DRO_VERSION_0_1)
    read_dro_0_1(reader, log);
  else if (version == DRO_VERSION_2_0)
    read_dro_2_0(reader, log);
  else
    kt_fail(reader->loader, KT_UNSUPPORTED, "byte 8: the DRO version must be 0.1 or 2.0");
  if (!kt_reader_ok(reader) || !kt_opl2_end_log(reader->loader, log))
    return false;
  if (kt_opl2_accept(reader, "\xff\xff\x1a"))
    log->tags[KT_TAG_TITLE] = kt_opl2_read_tag(reader, 1);
  if (kt_opl2_accept(reader, "\x1b"))
    log->tags[KT_TAG_AUTHOR] = kt_opl2_read_tag(reader, 1);
  if (kt_opl2_accept(reader, "\x1c"))
    log->tags[KT_TAG_NOTES] = kt_opl2_read_tag(reader, 1);
  return true;
}

bool kt_opl2_read_imf(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  double tick_rate = kt_setting(loader, KT_SET_TICK_RATE, 0);
  if (!(tick_rate >= 1 && tick_rate <= KT_VGM_TICK_RATE) || kt_fraction(tick_rate) > 0)
    return kt_refuse(loader, KT_INVALID, "the tick rate must be a whole number, 1 to 44100");
  // A file of type 0 has no length: it is all records, and the first starts with two zeros.
  uint32_t length = kt_read_little_endian(reader, 2, "the header");
  if (!length)
    reader->offset = 0;
  kt_reader data = read_dos_data(reader, length ? length : reader->data.length);
  if (!kt_reader_ok(reader))
    return false;

  *log = kt_opl2_begin_log(loader, "imf", (uint32_t)tick_rate);
  kt_opl2_log_write(log, KT_OPL2_TEST, KT_OPL2_WAVES_ON); // as the games did when they started
  while (kt_reader_left(&data) >= IMF_RECORD_BYTES) {
    uint32_t record = kt_read_little_endian(&data, IMF_RECORD_BYTES, "the data");
    kt_opl2_log_write(log, record, record >> 8);
    log->ticks += record >> 16;
  }
  if (!kt_opl2_end_log(loader, log))
    return false;
  if (kt_opl2_accept(reader, "\x1a")) {
    log->tags[KT_TAG_TITLE] = kt_opl2_read_tag(reader, 1);
    log->tags[KT_TAG_AUTHOR] = kt_opl2_read_tag(reader, 1);
    log->tags[KT_TAG_NOTES] = kt_opl2_read_tag(reader, 1);
  }
  return true;
}

#undef read_dro_byte
#undef add_dro_write
#undef read_dos_data
#undef read_dro_0_1
#undef read_dro_2_0
#undef DRO_TICK_RATE
#undef DRO_VERSION_0_1
#undef DRO_VERSION_2_0
#undef DRO_SHORT_WAIT
#undef DRO_LONG_WAIT
#undef DRO_FIRST_BANK
#undef DRO_SECOND_BANK
#undef DRO_ESCAPE
#undef OPL3_MODE_REGISTER
#undef IMF_RECORD_BYTES

#define opl2_strength kt__opl2_envelope__opl2_strength
#define step_opl2_envelope kt__opl2_envelope__step_opl2_envelope
#define opl2_idle_samples kt__opl2_envelope__opl2_idle_samples
#define OPL2_FIRST_FAST_RATE kt__opl2_envelope__OPL2_FIRST_FAST_RATE
#define OPL2_INSTANT_RATE kt__opl2_envelope__OPL2_INSTANT_RATE
#define OPL2_TREMOLO_STEP_SAMPLES kt__opl2_envelope__OPL2_TREMOLO_STEP_SAMPLES
#define OPL2_TREMOLO_STEPS kt__opl2_envelope__OPL2_TREMOLO_STEPS

// ---- wasm/opl2/envelope.c

// An operator's envelope. At most rates it moves on few samples, which are known in advance, so
// only those are stepped through.

enum {
  // A rate's top bits are its octave, and the low two add quarters to its speed.
  OPL2_FIRST_FAST_RATE = 4 * 12, // from here on, the envelope moves on at least every other sample
  OPL2_INSTANT_RATE = 4 * 15,
  OPL2_TREMOLO_STEP_SAMPLES = 64,
  OPL2_TREMOLO_STEPS = 210,
};

// How hard the envelope moves in a sample, from 0 to 3.
KT_INLINE uint32_t opl2_strength(uint32_t rate, uint32_t time) {
  uint32_t octave = rate / 4;
  uint32_t quarters = rate % 4;
  uint32_t counter = time / 2;
  if (rate >= OPL2_FIRST_FAST_RATE) {
    const uint32_t boosted_counts =
        0x7510; // for each of the quarters, a bit for each count of four
    uint32_t strength = octave - 12 + (boosted_counts >> (4 * quarters + counter % 4) & 1);
    return strength ? kt_least(strength, 3) : time % 2;
  }
  // Each further zero at the counter's end is half as common: worth 4 quarters, then 2, then 1.
  uint32_t halvings = octave + __builtin_ctz(counter | 1 << 18) - 11;
  return rate && halvings < 3 ? (4 + quarters) >> (2 - halvings) & time % 2 : 0;
}

// One sample. Returns true if the operator is muted in it.
static bool step_opl2_envelope(kt_opl2_operator *self, uint32_t time) {
  uint32_t rate = self->rates[self->stage];
  uint32_t strength = opl2_strength(rate, time);
  bool is_muted = false;
  if (self->stage == KT_OPL2_RELEASE && self->key) {
    self->stage = KT_OPL2_ATTACK;
    self->phase = 0;
    if (self->rates[KT_OPL2_ATTACK] >= OPL2_INSTANT_RATE)
      self->level = 0;
  } else if (self->stage == KT_OPL2_ATTACK) {
    if (!self->level)
      self->stage = KT_OPL2_DECAY;
    else if (self->key && strength && rate < OPL2_INSTANT_RATE)
      self->level -= (self->level >> (4 - strength)) + 1;
  } else {
    is_muted = self->level >= KT_OPL2_MUTED;
    if (self->stage == KT_OPL2_DECAY && self->level / 16 * 16 == self->sustain_level)
      self->stage = KT_OPL2_SUSTAIN;
    else
      self->level += 1 << strength >> 1;
    if (is_muted)
      self->level = KT_OPL2_OFF;
  }
  if (!self->key)
    self->stage = KT_OPL2_RELEASE;
  return is_muted;
}

// A number of samples from `time` on in which a step would surely do nothing.
static uint32_t opl2_idle_samples(const kt_opl2_operator *self, uint32_t time) {
  uint32_t rate = self->rates[self->stage];
  bool is_turning = self->key == (self->stage == KT_OPL2_RELEASE);
  if (self->stage == KT_OPL2_ATTACK)
    is_turning |= !self->level;
  else
    is_turning |= self->level >= KT_OPL2_MUTED ||
                  (self->stage == KT_OPL2_DECAY && self->level / 16 * 16 == self->sustain_level);
  if (is_turning || rate >= OPL2_FIRST_FAST_RATE)
    return 0;
  return rate ? (1 - time) & ((4096 >> rate / 4) - 1) : KT_OPL2_SPAN;
}

uint32_t kt_opl2_cue(kt_opl2_operator *self, const kt_opl2_span *span, uint32_t *cues) {
  for (uint32_t i = 0; i < span->count;) {
    // The cues are alike up to and including the next sample that takes a step.
    uint32_t last = i + opl2_idle_samples(self, span->envelope_time + i);
    uint32_t attenuation = self->level + self->attenuation;
    if (self->has_tremolo) {
      uint32_t time = span->tremolo_time + i;
      uint32_t step = time / OPL2_TREMOLO_STEP_SAMPLES % OPL2_TREMOLO_STEPS;
      attenuation += kt_least(step, OPL2_TREMOLO_STEPS - step) >> span->tremolo_shift;
      last = kt_least(last, i + ~time % OPL2_TREMOLO_STEP_SAMPLES);
    }
    last = kt_least(last, span->count - 1);
    kt_opl2_fill_cues(self, cues, i, last + 1, kt_least(attenuation, KT_OPL2_SILENT));
    if (step_opl2_envelope(self, span->envelope_time + last)) {
      kt_opl2_fill_cues(self, cues, last, span->count, KT_OPL2_SILENT);
      return last;
    }
    i = last + 1;
  }
  return span->count;
}

#undef opl2_strength
#undef step_opl2_envelope
#undef opl2_idle_samples
#undef OPL2_FIRST_FAST_RATE
#undef OPL2_INSTANT_RATE
#undef OPL2_TREMOLO_STEP_SAMPLES
#undef OPL2_TREMOLO_STEPS

#define opl2_operator_registers kt__opl2_instrument__opl2_operator_registers
#define opl2_sample_at kt__opl2_instrument__opl2_sample_at
#define opl2_pitch_of kt__opl2_instrument__opl2_pitch_of
#define tune_opl2_channel kt__opl2_instrument__tune_opl2_channel
#define play_opl2_event kt__opl2_instrument__play_opl2_event
#define opl2_is_sounding kt__opl2_instrument__opl2_is_sounding
#define perform_opl2_part kt__opl2_instrument__perform_opl2_part
#define move_opl2_performer kt__opl2_instrument__move_opl2_performer
#define opl2_rows_once kt__opl2_instrument__opl2_rows_once
#define opl2_held_since kt__opl2_instrument__opl2_held_since
#define opl2_channel_before kt__opl2_instrument__opl2_channel_before
#define seek_opl2_instrument kt__opl2_instrument__seek_opl2_instrument
#define mix_opl2_instrument kt__opl2_instrument__mix_opl2_instrument
#define opl2_ring_frames kt__opl2_instrument__opl2_ring_frames
#define opl2_patch kt__opl2_instrument__opl2_patch
#define opl2_performer kt__opl2_instrument__opl2_performer
#define opl2_instrument kt__opl2_instrument__opl2_instrument
#define OPL2_DRUM_KEYS kt__opl2_instrument__OPL2_DRUM_KEYS
#define OPL2_SNARE_KEY kt__opl2_instrument__OPL2_SNARE_KEY
#define OPL2_TOM_OR_HAT_KEYS kt__opl2_instrument__OPL2_TOM_OR_HAT_KEYS
#define OPL2_LONGEST_TAIL kt__opl2_instrument__OPL2_LONGEST_TAIL
#define OPL2_FILTER_FRAMES kt__opl2_instrument__OPL2_FILTER_FRAMES

// ---- wasm/opl2/instrument.c

// A song's OPL2 instrument: one voice or one drum, on a chip of its own.

// The instrument's data: values for the chip's registers.
typedef struct {
  uint8_t drums; // the depths, and the key of its drum if it is one
  uint8_t connection;
  uint8_t operators[2][5]; // in the order of opl2_operator_registers
} opl2_patch;

static const uint8_t opl2_operator_registers[] = {
    KT_OPL2_CHARACTER, KT_OPL2_LEVEL, KT_OPL2_ATTACK_DECAY, KT_OPL2_SUSTAIN_RELEASE, KT_OPL2_WAVE};

enum { OPL2_DRUM_KEYS = 0x1f, OPL2_SNARE_KEY = 8, OPL2_TOM_OR_HAT_KEYS = 5 };

enum {
  OPL2_LONGEST_TAIL = 10 * KT_SONG_RATE,
  OPL2_FILTER_FRAMES = 256, // more than the resampler looks ahead or back
};

// Brings one operator's peak, an eighth of the chip's range, to that of a typical Sonant note.
#define OPL2_VOICE_GAIN 3.2F

// The part as the chip plays it, at the chip's rate.
typedef struct {
  kt_source source;
  const kt_part *part;
  opl2_patch patch;
  int64_t unplayed;    // the song's frame from which events are yet to be played
  int64_t quiet_since; // the sample since which the chip has been silent
  uint32_t channel;    // of the latest note
  kt_opl2_chip chip;
} opl2_performer;

typedef struct {
  kt_instrument instrument;
  kt_source *resampled;
  int64_t resampled_frame; // the next that it gives
  int64_t ring_frames;     // the longest that a note sounds after its release
  opl2_performer performer;
} opl2_instrument;

static int64_t opl2_sample_at(int64_t frame) {
  return frame / KT_SONG_RATE * KT_OPL2_RATE + frame % KT_SONG_RATE * KT_OPL2_RATE / KT_SONG_RATE;
}

// The block and the frequency number, as registers B0 and A0 hold them. The lowest block is the
// finest, but block 0 drops the number's last bit. A note above the range comes down by octaves.
static uint32_t opl2_pitch_of(int note) {
  double frequency = KT_NOTE_128_HZ * kt_exp2((note - 128) / 12.0) * 0x1p19 / KT_OPL2_RATE;
  uint32_t block = 1;
  for (; frequency >= 1023.5; block++)
    frequency /= 2;
  return (uint32_t)kt_least(block, 7) << 10 | (uint32_t)(frequency + 0.5);
}

static void tune_opl2_channel(kt_opl2_chip *chip, uint32_t channel, uint32_t registers) {
  kt_opl2_set(chip, KT_OPL2_FREQUENCY + channel, registers);
  kt_opl2_set(chip, KT_OPL2_KEY_BLOCK + channel, registers >> 8);
}

static void play_opl2_event(opl2_performer *self, uint32_t note) {
  kt_opl2_chip *chip = &self->chip;
  uint32_t drum = self->patch.drums & OPL2_DRUM_KEYS;
  if (drum) {
    uint8_t struck = self->patch.drums | KT_OPL2_RHYTHM;
    kt_opl2_set(chip, KT_OPL2_DRUMS, struck & ~drum);
    if (!kt_is_pitch(note))
      return;
    // The snare's tone is an octave above its oscillator.
    uint32_t pitch = opl2_pitch_of((int)note - (drum == OPL2_SNARE_KEY ? 12 : 0));
    for (uint32_t channel = KT_OPL2_BASS_DRUM; channel < KT_OPL2_CHANNELS; channel++)
      tune_opl2_channel(chip, channel, pitch);
    kt_opl2_set(chip, KT_OPL2_DRUMS, struck);
    // Three drums borrow these two oscillators. Left to run free, they would differ after a seek.
    chip->state.channels[KT_OPL2_HAT_SNARE].operators[KT_OPL2_MODULATOR].phase = 0;
    chip->state.channels[KT_OPL2_TOM_CYMBAL].operators[KT_OPL2_CARRIER].phase = 0;
  } else {
    uint8_t address = KT_OPL2_KEY_BLOCK + self->channel;
    kt_opl2_set(chip, address, chip->state.registers[address] & ~KT_OPL2_KEY);
    if (!kt_is_pitch(note))
      return;
    self->channel = (self->channel + 1) % KT_OPL2_CHANNELS;
    tune_opl2_channel(chip, self->channel, opl2_pitch_of((int)note) | KT_OPL2_KEY << 8);
  }
}

static bool opl2_is_sounding(const opl2_performer *self) {
  const kt_opl2_state *state = &self->chip.state;
  bool is_sounding = state->stale;
  for (int i = 0; i < 2 * KT_OPL2_CHANNELS; i++)
    is_sounding |= !kt_opl2_is_off(&state->channels[i / 2].operators[i % 2]);
  return is_sounding;
}

static uint32_t perform_opl2_part(kt_source *source, float *left, float *right, uint32_t count) {
  (void)right;
  opl2_performer *self = (opl2_performer *)source;
  int64_t start = (int64_t)self->chip.state.sample;
  int64_t end = start + count;
  // A key goes down a sample early, since the chip's output is a sample late.
  int64_t horizon = (end + 1) / KT_OPL2_RATE * KT_SONG_RATE +
                    kt_divide_up((end + 1) % KT_OPL2_RATE * KT_SONG_RATE, KT_OPL2_RATE);
  for (int64_t now = start; now < end;) {
    kt_event event;
    bool has_event = kt_part_next(self->part, self->unplayed, horizon, &event);
    int64_t until = has_event ? kt_most(opl2_sample_at(event.frame) - 1, now) : end;
    if (opl2_is_sounding(self))
      self->quiet_since = until;
    kt_opl2_run(&self->chip, left + (now - start), until - now);
    now = until;
    if (has_event)
      play_opl2_event(self, event.note);
    self->unplayed = has_event ? event.frame + 1 : kt_most(self->unplayed, horizon);
  }
  return count;
}

// Only a silent chip is moved, so its clocks are all that changes.
static int64_t move_opl2_performer(kt_source *source, int64_t sample) {
  ((opl2_performer *)source)->chip.state.sample = sample;
  return sample;
}

static int64_t opl2_rows_once(const kt_part *part) {
  return kt_most((int64_t)part->step_count * KT_PATTERN_ROWS, part->loop_end);
}

// The start of the note that is held at a frame, or else that frame. If a whole pass has no event,
// the last one came before the loop.
static int64_t opl2_held_since(const kt_part *part, int64_t frame) {
  int64_t once = opl2_rows_once(part) * part->row_frames;
  kt_event event;
  bool found = kt_part_previous(part, frame - once, frame, &event) ||
               kt_part_previous(part, 0, kt_least(frame, once), &event);
  return found && kt_is_pitch(event.note) ? event.frame : frame;
}

// The channel of the last note before a frame, so that a seek leaves every note on its own.
static uint32_t opl2_channel_before(const kt_part *part, int64_t frame) {
  int64_t rows =
      kt_least(kt_divide_up(frame, part->row_frames), opl2_rows_once(part) + part->repeated_rows);
  // Nine passes of the loop come round to the same channel.
  int64_t round = KT_OPL2_CHANNELS * (part->loop_end - part->loop_start);
  int64_t looped = kt_least(rows - part->loop_end, part->repeated_rows);
  uint32_t notes = 0;
  for (int64_t row = 0; row < rows; row++) {
    notes += kt_is_pitch(kt_part_note(part, row));
    if (row + 1 == part->loop_end && looped > 0)
      row += looped - looped % round;
  }
  return notes % KT_OPL2_CHANNELS;
}

static int64_t seek_opl2_instrument(kt_instrument *instrument, int64_t frame) {
  opl2_instrument *self = (opl2_instrument *)instrument;
  opl2_performer *performer = &self->performer;
  const kt_part *part = performer->part;
  kt_opl2_chip *chip = &performer->chip;
  kt_opl2_reset(chip);
  kt_opl2_set(chip, KT_OPL2_TEST, KT_OPL2_WAVES_ON);
  kt_opl2_set(chip, KT_OPL2_DRUMS, performer->patch.drums & ~(OPL2_DRUM_KEYS | KT_OPL2_RHYTHM));
  for (uint32_t channel = 0; channel < KT_OPL2_CHANNELS; channel++) {
    kt_opl2_set(chip, KT_OPL2_CONNECTION + channel, performer->patch.connection);
    for (uint32_t i = 0; i < 10; i++)
      kt_opl2_set(chip, opl2_operator_registers[i % 5] + kt_opl2_offset(channel, i / 5),
                  performer->patch.operators[i / 5][i % 5]);
  }

  // Go back to the start of the earliest note that can still be heard. One that has been held for
  // longer than any envelope takes is struck late.
  int64_t from = kt_most(frame - self->ring_frames, 0);
  performer->unplayed = opl2_held_since(part, from);
  performer->channel = opl2_channel_before(part, performer->unplayed);
  performer->quiet_since = -KT_ENDLESS;
  self->resampled_frame = -1;
  return kt_block_start(kt_most(performer->unplayed, from - KT_MAX_NOTE_FRAMES) -
                        OPL2_FILTER_FRAMES);
}

static void mix_opl2_instrument(kt_instrument *instrument, int64_t now, float *left, float *right) {
  opl2_instrument *self = (opl2_instrument *)instrument;
  opl2_performer *performer = &self->performer;
  int64_t frames_left = performer->part->end + instrument->tail - now;
  bool is_silent = opl2_sample_at(now - OPL2_FILTER_FRAMES) > performer->quiet_since;
  kt_event event;
  if (frames_left <= 0 ||
      (is_silent && !kt_part_next(performer->part, performer->unplayed,
                                  now + KT_BLOCK + OPL2_FILTER_FRAMES, &event))) {
    performer->unplayed = kt_most(performer->unplayed, now + KT_BLOCK);
    return;
  }

  kt_source *resampled = self->resampled;
  float block[KT_BLOCK];
  if (self->resampled_frame != now)
    resampled->read(resampled, block, NULL, now - resampled->seek(resampled, now));
  resampled->read(resampled, block, NULL, KT_BLOCK);
  self->resampled_frame = now + KT_BLOCK;

  // The chip doubles its drums. A release that outlasts the tail fades out with it.
  float gain = performer->patch.drums & OPL2_DRUM_KEYS ? OPL2_VOICE_GAIN / 2 : OPL2_VOICE_GAIN;
  float fade_frames = instrument->tail < self->ring_frames ? KT_SONG_RATE : 1;
  kt_f32x4 remaining = (float)frames_left - (kt_f32x4){0, 1, 2, 3};
  for (int i = 0; i < KT_BLOCK; i += KT_LANES, remaining -= (float)KT_LANES) {
    kt_f32x4 fade = kt_min(kt_max(remaining / fade_frames, kt_splat(0)), kt_splat(1));
    kt_f32x4 sound = kt_load(block + i) * fade * gain;
    kt_store(left + i, kt_load(left + i) + sound);
    kt_store(right + i, kt_load(right + i) + sound);
  }
}

// How long the slowest operator that is heard takes to fall silent. Key scaling only shortens that.
static int64_t opl2_ring_frames(const opl2_patch *patch) {
  uint32_t drum = patch->drums & OPL2_DRUM_KEYS;
  bool is_modulator_alone = drum & OPL2_TOM_OR_HAT_KEYS;
  uint32_t rate = patch->operators[!is_modulator_alone][3] & 15;
  if (!drum && patch->connection & 1)
    rate = kt_least(rate, patch->operators[KT_OPL2_MODULATOR][3] & 15);
  int64_t samples = (int64_t)KT_OPL2_SILENT << 13 >> rate;
  return rate ? samples * KT_SONG_RATE / KT_OPL2_RATE + OPL2_FILTER_FRAMES : KT_MAX_NOTE_FRAMES;
}

kt_instrument *kt_opl2_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  if (data.length != sizeof(opl2_patch)) {
    kt_refuse(loader, KT_INVALID, "an OPL2 instrument must have 12 bytes");
    return NULL;
  }
  opl2_instrument *self = KT_TAKE(loader, opl2_instrument, 1);
  if (!self)
    return NULL;
  opl2_performer *performer = &self->performer;
  performer->source = (kt_source){.rate = KT_OPL2_RATE,
                                  .channels = 1,
                                  .frames = KT_ENDLESS,
                                  .read = perform_opl2_part,
                                  .seek = move_opl2_performer};
  performer->part = part;
  memcpy(&performer->patch, data.at, sizeof(opl2_patch));
  kt_opl2_init(&performer->chip);
  self->ring_frames = opl2_ring_frames(&performer->patch);
  self->instrument = (kt_instrument){.tail = kt_least(self->ring_frames, OPL2_LONGEST_TAIL),
                                     .seek = seek_opl2_instrument,
                                     .mix = mix_opl2_instrument};
  self->resampled = kt_resample(loader, &performer->source, KT_SONG_RATE);
  return self->resampled ? &self->instrument : NULL;
}

#undef opl2_operator_registers
#undef opl2_sample_at
#undef opl2_pitch_of
#undef tune_opl2_channel
#undef play_opl2_event
#undef opl2_is_sounding
#undef perform_opl2_part
#undef move_opl2_performer
#undef opl2_rows_once
#undef opl2_held_since
#undef opl2_channel_before
#undef seek_opl2_instrument
#undef mix_opl2_instrument
#undef opl2_ring_frames
#undef opl2_patch
#undef opl2_performer
#undef opl2_instrument
#undef OPL2_DRUM_KEYS
#undef OPL2_SNARE_KEY
#undef OPL2_TOM_OR_HAT_KEYS
#undef OPL2_LONGEST_TAIL
#undef OPL2_FILTER_FRAMES
#undef OPL2_VOICE_GAIN

#define describe_opl2_log kt__opl2_log__describe_opl2_log

// ---- wasm/opl2/log.c

kt_opl2_log kt_opl2_begin_log(kt_loader *loader, const char *format, uint32_t tick_rate) {
  kt_opl2_log log = {.format = format, .tick_rate = tick_rate, .clock_hz = KT_OPL2_CLOCK_HZ};
  log.writes = KT_RESERVE(loader, kt_opl2_write, 0);
  if (log.writes)
    log.capacity = (loader->size - loader->used) / sizeof(kt_opl2_write);
  return log;
}

bool kt_opl2_end_log(kt_loader *loader, kt_opl2_log *log) {
  if (log->ticks > KT_OPL2_MAX_TICKS)
    return kt_refuse(loader, KT_LIMIT, "it lasts longer than the limit of 2^40 ticks");
  return KT_RESERVE(loader, kt_opl2_write, log->count);
}

static void describe_opl2_log(const kt_opl2_log *log, kt_writer *out) {
  kt_print(out, "{\"format\":\"%s\"", log->format);
  for (int tag = 0; tag < KT_TAG_COUNT; tag++) {
    if (log->tags[tag].length) {
      kt_print(out, ",\"%s\":", kt_opl2_tag_names[tag]);
      kt_print_json_string(out, log->tags[tag]);
    }
  }
  if (log->has_loop)
    kt_print(out, ",\"loopFromSeconds\":%llde-3",
             (long long)kt_opl2_retime(log, log->loop_tick, 1000));
  bool has_drums = false;
  for (uint64_t i = 0; i < log->count; i++)
    has_drums |= log->writes[i].address == KT_OPL2_DRUMS && log->writes[i].value & KT_OPL2_RHYTHM;
  kt_print(out, ",\"clock\":%u,\"tickRate\":%u,\"writes\":%u,\"rhythm\":%s}", log->clock_hz,
           log->tick_rate, (unsigned)log->count, has_drums ? "true" : "false");
}

bool kt_opl2_convert_log(kt_loader *loader, const kt_opl2_log *log, uint32_t format,
                         kt_writer *out) {
  kt_open_output(loader, out);
  if (format == KT_FORMAT_OPL2)
    return kt_opl2_write_script(loader, log, out);
  if (format == KT_FORMAT_VGM)
    return kt_opl2_write_vgm(loader, log, out);
  if (format == KT_FORMAT_INFO)
    describe_opl2_log(log, out);
  return format == KT_FORMAT_INFO;
}

#undef describe_opl2_log

#define opl2_load kt__opl2_mixer__opl2_load
#define opl2_store kt__opl2_mixer__opl2_store
#define opl2_output kt__opl2_mixer__opl2_output
#define look_up_opl2_outputs kt__opl2_mixer__look_up_opl2_outputs
#define feed_back_opl2_modulators kt__opl2_mixer__feed_back_opl2_modulators
#define opl2_noise_times_x kt__opl2_mixer__opl2_noise_times_x
#define opl2_noise_at kt__opl2_mixer__opl2_noise_at
#define make_opl2_noise kt__opl2_mixer__make_opl2_noise
#define set_opl2_drum_phases kt__opl2_mixer__set_opl2_drum_phases
#define add_to_opl2_bus kt__opl2_mixer__add_to_opl2_bus
#define convert_opl2_bus kt__opl2_mixer__convert_opl2_bus
#define opl2_feedback_is_idle kt__opl2_mixer__opl2_feedback_is_idle
#define is_opl2_drum_pair kt__opl2_mixer__is_opl2_drum_pair
#define is_opl2_additive kt__opl2_mixer__is_opl2_additive
#define start_opl2_modulator kt__opl2_mixer__start_opl2_modulator
#define finish_opl2_channel kt__opl2_mixer__finish_opl2_channel
#define set_up_opl2_drums kt__opl2_mixer__set_up_opl2_drums
#define opl2_samples kt__opl2_mixer__opl2_samples
#define opl2_modulator kt__opl2_mixer__opl2_modulator
#define opl2_drum_kit kt__opl2_mixer__opl2_drum_kit
#define opl2_mixer kt__opl2_mixer__opl2_mixer
#define opl2_drum kt__opl2_mixer__opl2_drum
#define OPL2_NOISE_POLYNOMIAL kt__opl2_mixer__OPL2_NOISE_POLYNOMIAL
#define OPL2_NOISE_STEPS kt__opl2_mixer__OPL2_NOISE_STEPS
#define OPL2_HI_HAT kt__opl2_mixer__OPL2_HI_HAT
#define OPL2_SNARE kt__opl2_mixer__OPL2_SNARE
#define OPL2_CYMBAL kt__opl2_mixer__OPL2_CYMBAL

// ---- wasm/opl2/mixer.c

// From cues to sound: the waves, feedback and modulation, the drums, the mix and the converter.

// An operator's samples in a span: first its cues, and then its outputs in their place. There is
// room around them for a modulator's history, and for whole vectors.
typedef struct {
  uint32_t before[KT_LANES];
  uint32_t at[KT_OPL2_SPAN + 2 * KT_LANES];
} opl2_samples;

typedef struct {
  opl2_samples samples;
  const uint16_t *wave;
  uint32_t feedback; // the factor that takes outputs to phase; 0 for none
  uint32_t audible;  // samples before it is muted
} opl2_modulator;

KT_INLINE kt_u32x4 opl2_load(const uint32_t *from) {
  kt_u32x4 vector;
  memcpy(&vector, from, sizeof vector);
  return vector;
}

KT_INLINE void opl2_store(uint32_t *to, kt_u32x4 vector) { memcpy(to, &vector, sizeof vector); }

void kt_opl2_init(kt_opl2_chip *chip) {
  const uint16_t zero = KT_OPL2_SILENT * KT_OPL2_ATTENUATION_SCALE;
  for (int i = 0; i < 256; i++) {
    int size = 2 * (int)(1024 * kt_exp2((255 - i) / 256.0) + 0.5);
    for (uint32_t at = 2 * i; at < sizeof chip->outputs / sizeof(int16_t); at += 512, size >>= 1) {
      chip->outputs[at] = (int16_t)size;
      chip->outputs[at + 1] = (int16_t)~size;
    }
    uint16_t sine = 2 * (int)(0.5 - 256 * kt_log2(kt_sin_turns((i + 0.5) / 1024)));
    for (int quarter = 0; quarter < 4; quarter++) {
      int phase = 256 * quarter + (quarter % 2 ? 255 - i : i);
      chip->waves[0][phase] = sine + quarter / 2;
      chip->waves[1][phase] = quarter / 2 ? zero : sine;
      chip->waves[2][phase] = sine;
      chip->waves[3][phase] = quarter % 2 ? zero : sine;
    }
  }
}

KT_INLINE uint32_t opl2_output(const kt_opl2_chip *chip, const uint16_t *wave, uint32_t cue,
                               uint32_t modulation) {
  return chip->outputs[wave[(cue + modulation) >> KT_OPL2_PHASE_SHIFT] + (uint16_t)cue];
}

// Turns cues into outputs, in fours.
static void look_up_opl2_outputs(const kt_opl2_chip *chip, const uint16_t *wave, uint32_t *samples,
                                 uint32_t count) {
  for (const uint32_t *end = samples + count; samples < end; samples += KT_LANES) {
    KT_UNROLL(4)
    for (int i = 0; i < KT_LANES; i++)
      samples[i] = opl2_output(chip, wave, samples[i], 0);
  }
}

// Each output of a modulator with feedback has to wait for the one before it. Taking the modulators
// in turns lets the processor work on the others meanwhile.
static void feed_back_opl2_modulators(const kt_opl2_chip *chip, opl2_modulator *const *modulators,
                                      uint32_t modulator_count, uint32_t count) {
  for (uint32_t i = 0; i < count; i += 2) {
    for (uint32_t m = 0; m < modulator_count; m++) {
      opl2_modulator *self = modulators[m];
      uint32_t *at = (uint32_t *)&self->samples + KT_LANES + i;
      uint32_t last = at[-1];
      uint32_t first = opl2_output(chip, self->wave, at[0], (at[-2] + last) * self->feedback);
      at[1] = opl2_output(chip, self->wave, at[1], (last + first) * self->feedback);
      at[0] = first;
    }
  }
}

// The noise is a stream of bits, s[k + 23] = s[k + 14] ^ s[k], that starts 1, 0, 0 ... and moves on
// 18 times in a sample. So s[k] is the last bit of x^k modulo this polynomial.
enum { OPL2_NOISE_POLYNOMIAL = 1 << 23 | 1 << 14 | 1, OPL2_NOISE_STEPS = 18 };

static uint32_t opl2_noise_times_x(uint32_t polynomial) {
  return polynomial << 1 ^ (polynomial >> 22 ? OPL2_NOISE_POLYNOMIAL : 0);
}

static uint64_t opl2_noise_at(uint64_t sample) {
  uint32_t steps = sample * OPL2_NOISE_STEPS % ((1 << 23) - 1);
  uint32_t power = 1;
  for (int bit = 22; bit >= 0; bit--) {
    uint32_t square = 0;
    for (int term = 22; term >= 0; term--)
      square = opl2_noise_times_x(square) ^ (power >> term & 1 ? power : 0);
    power = steps >> bit & 1 ? opl2_noise_times_x(square) : square;
  }
  uint64_t bits = 0;
  for (int bit = 0; bit < 46; bit++, power = opl2_noise_times_x(power))
    bits |= (uint64_t)(power & 1) << bit;
  return bits;
}

// Gives each sample the bits that its 18 operators see. It runs only while it is heard.
static void make_opl2_noise(kt_opl2_state *state, uint32_t *noise, uint32_t count) {
  bool is_current = state->noise && state->noise_sample == state->sample;
  uint64_t bits = is_current ? state->noise : opl2_noise_at(state->sample);
  for (uint32_t i = 0; i < count; i++) {
    noise[i] = bits;
    // The rule applied twice, s[k + 46] = s[k + 28] ^ s[k], gives 18 bits at once.
    bits = bits >> 18 | ((bits ^ bits >> 28) & 0x3ffff) << 28;
  }
  state->noise = bits;
  state->noise_sample = state->sample + count;
}

// The hi-hat, the snare and the cymbal take their phases from the noise and from single bits of two
// oscillators. This has those as they were when the span began.
typedef struct {
  kt_opl2_operator hat, cymbal;
  uint32_t earlier_cymbal_phase;
  uint32_t noise[KT_OPL2_SPAN + KT_LANES];
} opl2_drum_kit;

enum opl2_drum { OPL2_HI_HAT = 13, OPL2_SNARE = 16, OPL2_CYMBAL = 17 }; // the chip's numbers

static void set_opl2_drum_phases(const opl2_drum_kit *kit, enum opl2_drum drum, uint32_t *cues,
                                 uint32_t from, uint32_t to) {
  for (uint32_t i = from; i < to; i += KT_LANES) {
    kt_u32x4 hat = kt_opl2_phases(&kit->hat, i) >> KT_OPL2_PHASE_SHIFT;
    // The hi-hat is made before the cymbal has moved.
    kt_u32x4 cymbal = kt_opl2_phases(&kit->cymbal, i - (drum == OPL2_HI_HAT));
    if (drum == OPL2_HI_HAT && i == 0)
      cymbal[0] = kit->earlier_cymbal_phase;
    cymbal >>= KT_OPL2_PHASE_SHIFT;
    kt_u32x4 ring =
        ((hat >> 2 ^ hat >> 7) | (hat >> 3 ^ cymbal >> 5) | (cymbal >> 3 ^ cymbal >> 5));
    kt_u32x4 noise = opl2_load(kit->noise + i) >> (uint32_t)drum;
    kt_u32x4 phase = ring << 9 | 256;
    if (drum == OPL2_HI_HAT)
      phase = ring << 9 | (52 + (-((ring ^ noise) & 1) & (208 - 52)));
    else if (drum == OPL2_SNARE)
      phase = hat >> 8 << 9 | ((hat >> 8 ^ noise) & 1) << 8;
    opl2_store(cues + i,
               (opl2_load(cues + i) & ~KT_OPL2_PHASE_BITS) | phase << KT_OPL2_PHASE_SHIFT);
  }
}

// Spoils the outputs that follow the audible ones.
static void add_to_opl2_bus(uint32_t *bus, uint32_t *outputs, uint32_t audible, bool twice) {
  opl2_store(outputs + audible, (kt_u32x4){0});
  for (uint32_t i = 0; i < audible; i += KT_LANES)
    opl2_store(bus + i, opl2_load(bus + i) + (opl2_load(outputs + i) << (uint32_t)twice));
}

// The YM3014 takes floating point: ten bits with the sign, and a shift of up to six.
static void convert_opl2_bus(uint32_t *bus, float *out, uint32_t count) {
  for (uint32_t i = 0; i < count; i += KT_LANES) {
    kt_i32x4 sum = (kt_i32x4)opl2_load(bus + i);
    kt_i32x4 sign = sum >> 31;
    kt_i32x4 size = ((sum ^ sign) | ((sum ^ sign) > INT16_MAX)) & INT16_MAX;
    kt_i32x4 lost = size >> 9;
    lost |= lost >> 1;
    lost |= lost >> 2;
    lost |= lost >> 4;
    opl2_store(bus + i, (kt_u32x4)(kt_to_float((size ^ sign) & ~lost) * 0x1p-15F));
  }
  memcpy(out, bus, count * sizeof *out);
}

// A modulator that is off still gives 0 or -1, and feedback can turn one into the other, but only
// at the very start of a half cycle. Returns true if it cannot have changed the span's last two.
static bool opl2_feedback_is_idle(const kt_opl2_channel *channel, uint32_t count) {
  const kt_opl2_operator *self = &channel->operators[KT_OPL2_MODULATOR];
  if (self->wave)
    return true;
  if (count < 2 || channel->history[0] + 1U > 1 || channel->history[1] + 1U > 1)
    return false;
  if (!self->phase_step && !(self->phase >> KT_OPL2_PHASE_SHIFT))
    return !(channel->history[0] | channel->history[1]);
  kt_u32x4 within_half = kt_opl2_phases(self, count - 2) << 1 >> (KT_OPL2_PHASE_SHIFT + 1);
  return within_half[0] && within_half[1];
}

// What the steps of mixing a span share.
typedef struct {
  kt_opl2_chip *chip;
  const kt_opl2_span *span;
  bool is_heard, has_drums;
  opl2_modulator modulators[KT_OPL2_CHANNELS];
  opl2_drum_kit kit;
  // A sample comes out one late, and that of the last three carriers two late.
  uint32_t bus[KT_OPL2_LATENCY + KT_OPL2_SPAN + KT_LANES];
} opl2_mixer;

// Whether a channel's two operators are two drums, with no feedback or modulation.
static bool is_opl2_drum_pair(const opl2_mixer *mixer, uint32_t index) {
  return mixer->has_drums && index > KT_OPL2_BASS_DRUM;
}

static bool is_opl2_additive(const opl2_mixer *mixer, uint32_t index) {
  return mixer->chip->state.registers[KT_OPL2_CONNECTION + index] & 1 ||
         is_opl2_drum_pair(mixer, index);
}

// Makes a modulator's outputs, or returns true if they need feedback. Of outputs that nothing
// hears, only the last two are made, for the history.
static bool start_opl2_modulator(opl2_mixer *mixer, uint32_t index) {
  kt_opl2_chip *chip = mixer->chip;
  kt_opl2_channel *channel = &chip->state.channels[index];
  kt_opl2_operator *source = &channel->operators[KT_OPL2_MODULATOR];
  opl2_modulator *self = &mixer->modulators[index];
  uint32_t *cues = self->samples.at;
  uint32_t count = mixer->span->count;
  uint32_t depth = chip->state.registers[KT_OPL2_CONNECTION + index] >> 1 & 7;
  self->wave = chip->waves[source->wave];
  self->feedback = depth && !is_opl2_drum_pair(mixer, index) ? 1 << (13 + depth) : 0;
  memcpy(self->samples.before + KT_LANES - 2, channel->history, sizeof channel->history);

  bool is_off = kt_opl2_is_off(source);
  bool is_heard =
      mixer->is_heard && !kt_opl2_is_off(&channel->operators[!is_opl2_additive(mixer, index)]);
  if (is_off && self->feedback && (source->wave || !is_heard) &&
      opl2_feedback_is_idle(channel, count))
    self->feedback = 0;
  uint32_t from = is_heard || self->feedback || count < 2 ? 0 : count - 2;
  if (is_off)
    kt_opl2_fill_cues(source, cues, from, count, KT_OPL2_SILENT);
  self->audible = is_off ? 0 : kt_opl2_cue(source, mixer->span, cues);
  opl2_store(cues + count, (kt_u32x4){0});
  if (mixer->has_drums && index == KT_OPL2_HAT_SNARE)
    set_opl2_drum_phases(&mixer->kit, OPL2_HI_HAT, cues, from, count);
  if (!self->feedback)
    look_up_opl2_outputs(chip, self->wave, cues + from, count - from);
  return self->feedback;
}

static void finish_opl2_channel(opl2_mixer *mixer, uint32_t index) {
  kt_opl2_channel *channel = &mixer->chip->state.channels[index];
  kt_opl2_operator *carrier = &channel->operators[KT_OPL2_CARRIER];
  opl2_modulator *modulator = &mixer->modulators[index];
  uint32_t *modulation = modulator->samples.at;
  uint32_t count = mixer->span->count;
  memcpy(channel->history, (uint32_t *)&modulator->samples + KT_LANES + count - 2,
         sizeof channel->history);

  bool is_drum = mixer->has_drums && index >= KT_OPL2_BASS_DRUM;
  bool is_additive = is_opl2_additive(mixer, index);
  if (mixer->is_heard && is_additive && !(is_drum && index == KT_OPL2_BASS_DRUM))
    add_to_opl2_bus(mixer->bus + 1, modulation, modulator->audible, is_drum);
  if (kt_opl2_is_off(carrier))
    return;
  uint32_t cues[KT_OPL2_SPAN + 2 * KT_LANES];
  uint32_t audible = kt_opl2_cue(carrier, mixer->span, cues);
  if (!mixer->is_heard)
    return;
  opl2_store(cues + count, (kt_u32x4){0});
  if (is_opl2_drum_pair(mixer, index))
    set_opl2_drum_phases(&mixer->kit, index == KT_OPL2_HAT_SNARE ? OPL2_SNARE : OPL2_CYMBAL, cues,
                         0, audible);
  for (uint32_t i = 0; i < audible && !is_additive; i += KT_LANES)
    opl2_store(cues + i, opl2_load(cues + i) + (opl2_load(modulation + i) << KT_OPL2_PHASE_SHIFT));
  look_up_opl2_outputs(mixer->chip, mixer->chip->waves[carrier->wave], cues, audible);
  add_to_opl2_bus(mixer->bus + 1 + (index >= KT_OPL2_BASS_DRUM), cues, audible, is_drum);
}

static void set_up_opl2_drums(opl2_mixer *mixer) {
  kt_opl2_state *state = &mixer->chip->state;
  const kt_opl2_operator *hat_snare = state->channels[KT_OPL2_HAT_SNARE].operators;
  opl2_drum_kit *kit = &mixer->kit;
  uint32_t count = mixer->span->count;
  kit->hat = hat_snare[KT_OPL2_MODULATOR];
  kit->cymbal = state->channels[KT_OPL2_TOM_CYMBAL].operators[KT_OPL2_CARRIER];
  kit->earlier_cymbal_phase = state->cymbal_phase;
  state->cymbal_phase = kit->cymbal.phase + (count - 1) * kit->cymbal.phase_step;
  memset(kit->noise, 0, (count + KT_LANES) * sizeof *kit->noise);
  if (!kt_opl2_is_off(hat_snare) || !kt_opl2_is_off(hat_snare + 1))
    make_opl2_noise(state, kit->noise, count);
}

void kt_opl2_mix(kt_opl2_chip *chip, const kt_opl2_span *span, float *out) {
  kt_opl2_state *state = &chip->state;
  uint32_t count = span->count;
  opl2_mixer mixer;
  mixer.chip = chip;
  mixer.span = span;
  mixer.is_heard = out;
  mixer.has_drums = state->registers[KT_OPL2_DRUMS] & KT_OPL2_RHYTHM;
  if (mixer.has_drums)
    set_up_opl2_drums(&mixer);
  // Drums count twice, by the mode of the sample in which they come out.
  int32_t late_weight = 1 + mixer.has_drums;
  memset(mixer.bus, 0, (KT_OPL2_LATENCY + count + KT_LANES) * sizeof *mixer.bus);
  mixer.bus[0] = state->last_mix;
  mixer.bus[1] = state->late_carriers * late_weight;

  opl2_modulator *fed_back[KT_OPL2_CHANNELS];
  uint32_t fed_back_count = 0;
  for (uint32_t i = 0; i < KT_OPL2_CHANNELS; i++) {
    if (start_opl2_modulator(&mixer, i))
      fed_back[fed_back_count++] = &mixer.modulators[i];
  }
  if (fed_back_count)
    feed_back_opl2_modulators(chip, fed_back, fed_back_count, count);
  for (uint32_t i = 0; i < KT_OPL2_CHANNELS; i++) {
    finish_opl2_channel(&mixer, i);
    kt_opl2_operator *operators = state->channels[i].operators;
    operators[0].phase += count * operators[0].phase_step;
    operators[1].phase += count * operators[1].phase_step;
  }

  state->last_mix = (int32_t)mixer.bus[count];
  state->late_carriers = (int32_t)mixer.bus[count + 1] / late_weight;
  if (out)
    convert_opl2_bus(mixer.bus, out, count);
}

#undef opl2_load
#undef opl2_store
#undef opl2_output
#undef look_up_opl2_outputs
#undef feed_back_opl2_modulators
#undef opl2_noise_times_x
#undef opl2_noise_at
#undef make_opl2_noise
#undef set_opl2_drum_phases
#undef add_to_opl2_bus
#undef convert_opl2_bus
#undef opl2_feedback_is_idle
#undef is_opl2_drum_pair
#undef is_opl2_additive
#undef start_opl2_modulator
#undef finish_opl2_channel
#undef set_up_opl2_drums
#undef opl2_samples
#undef opl2_modulator
#undef opl2_drum_kit
#undef opl2_mixer
#undef opl2_drum
#undef OPL2_NOISE_POLYNOMIAL
#undef OPL2_NOISE_STEPS
#undef OPL2_HI_HAT
#undef OPL2_SNARE
#undef OPL2_CYMBAL

#define read_opl2_format kt__opl2_opl2__read_opl2_format
#define read_opl2_log kt__opl2_opl2__read_opl2_log

// ---- wasm/opl2/opl2.c

bool kt_opl2_accept(kt_reader *reader, const char *text) {
  uint32_t offset = reader->offset;
  for (; *text; text++, offset++) {
    if (offset >= reader->data.length || reader->data.at[offset] != (uint8_t)*text)
      return false;
  }
  reader->offset = offset;
  return true;
}

static bool read_opl2_format(kt_reader *reader, kt_opl2_log *log) {
  if (kt_setting(reader->loader, KT_SET_TICK_RATE, 0) != 0)
    return kt_opl2_read_imf(reader, log);
  if (kt_opl2_accept(reader, "Vgm "))
    return kt_opl2_read_vgm(reader, log);
  if (kt_opl2_accept(reader, "DBRAWOPL"))
    return kt_opl2_read_dro(reader, log);
  if (kt_opl2_accept(reader, "OPL2") || kt_opl2_accept(reader, "\xef\xbb\xbfOPL2"))
    return kt_opl2_read_script(reader, log);
  kt_refuse(reader->loader, KT_INVALID, "it must start with \"OPL2\", \"Vgm \" or \"DBRAWOPL\"");
  return false;
}

static bool read_opl2_log(kt_loader *loader, kt_bytes data, kt_opl2_log *log) {
  if (!read_opl2_format(&(kt_reader){loader, data, 0}, log) || !kt_opl2_fits(loader))
    return false;
  if (log->has_loop && log->loop_tick == log->ticks) {
    kt_warn(loader, "the loop point is at the very end, so it is left out");
    log->has_loop = false;
    log->loop_tick = 0;
    log->loop_write = 0;
  }
  return true;
}

kt_source *kt_opl2_open(kt_loader *loader, kt_bytes data) {
  kt_opl2_log log;
  return read_opl2_log(loader, data, &log) ? kt_opl2_play_log(loader, &log) : NULL;
}

bool kt_opl2_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  kt_opl2_log log;
  return read_opl2_log(loader, data, &log) && kt_opl2_convert_log(loader, &log, format, out);
}

#undef read_opl2_format
#undef read_opl2_log

#define log_frame_at kt__opl2_player__log_frame_at
#define make_due_writes kt__opl2_player__make_due_writes
#define log_read kt__opl2_player__log_read
#define log_seek kt__opl2_player__log_seek
#define log_prepare kt__opl2_player__log_prepare
#define log_player kt__opl2_player__log_player
#define LOG_SEEK_SAMPLES kt__opl2_player__LOG_SEEK_SAMPLES
#define LOG_SLICE_SAMPLES kt__opl2_player__LOG_SLICE_SAMPLES
#define LOG_SLICE_STEPS kt__opl2_player__LOG_SLICE_STEPS

// ---- wasm/opl2/player.c

// Plays a log: runs the chip from each write to the next.

enum {
  // A seek runs the chip through this much before its goal, which makes it exact up to there.
  // Earlier writes are made with no time between them: the slowest envelope takes under a minute.
  LOG_SEEK_SAMPLES = 10 * 60 * KT_OPL2_RATE,
  LOG_SLICE_SAMPLES = 4096,
  LOG_SLICE_STEPS = 64,
};

typedef struct {
  kt_source source;
  kt_opl2_log log;
  int64_t position, goal; // they differ after a seek
  uint64_t next_write;
  int64_t repeated_ticks; // what the loop's passes so far add to a write's tick
  int64_t due;            // the frame of the next write, or of the end of this pass
  kt_opl2_chip chip;
} log_player;

static int64_t log_frame_at(const log_player *self, int64_t tick) {
  uint32_t rate = self->source.rate;
  uint32_t tick_rate = self->log.tick_rate;
  if (tick >= KT_ENDLESS || tick / tick_rate >= KT_ENDLESS / rate)
    return KT_ENDLESS;
  return tick / tick_rate * rate + tick % tick_rate * rate / tick_rate;
}

// Makes the writes of the tick that is due, or goes back to the loop point.
static void make_due_writes(log_player *self) {
  const kt_opl2_log *log = &self->log;
  const kt_opl2_write *write = log->writes + self->next_write;
  const kt_opl2_write *end = log->writes + log->count;
  if (write == end) {
    int64_t loop_ticks = log->ticks - log->loop_tick;
    // Of the passes that a seek would take no time over, one does as well as many.
    int64_t spare_seconds = (self->goal - LOG_SEEK_SAMPLES - self->position) / self->source.rate;
    self->repeated_ticks += kt_most(spare_seconds * log->tick_rate / loop_ticks, 1) * loop_ticks;
    write = log->writes + log->loop_write;
  } else {
    for (uint64_t tick = write->tick; write < end && write->tick == tick; write++)
      kt_opl2_set(&self->chip, write->address, write->value);
  }
  self->next_write = write - log->writes;
  int64_t tick = write < end ? (int64_t)write->tick : log->ticks;
  self->due = log_frame_at(self, self->repeated_ticks + tick);
}

static uint32_t log_read(kt_source *source, float *left, float *right, uint32_t frames) {
  (void)right;
  log_player *self = (log_player *)source;
  frames = kt_least(frames, source->frames - self->position);
  for (uint32_t done = 0; done < frames;) {
    while (self->due <= self->position)
      make_due_writes(self);
    uint32_t count = kt_least(frames - done, self->due - self->position);
    kt_opl2_run(&self->chip, left + done, count);
    self->position += count;
    done += count;
  }
  return frames;
}

static int64_t log_seek(kt_source *source, int64_t frame) {
  log_player *self = (log_player *)source;
  const kt_opl2_log *log = &self->log;
  self->goal = kt_least(frame, source->frames);
  if (self->goal < self->position + KT_OPL2_LATENCY) {
    kt_opl2_reset(&self->chip);
    self->position = 0;
    self->next_write = 0;
    self->repeated_ticks = 0;
    self->due = log_frame_at(self, log->count ? (int64_t)log->writes->tick : log->ticks);
  }
  return self->goal;
}

static bool log_prepare(kt_source *source) {
  log_player *self = (log_player *)source;
  int64_t samples_left = LOG_SLICE_SAMPLES;
  for (int step = 0; step < LOG_SLICE_STEPS && samples_left; step++) {
    int64_t until = kt_least(self->due, self->goal);
    if (self->position >= self->goal)
      return step > 0;
    if (self->due <= self->position) {
      make_due_writes(self);
    } else if (self->position < self->goal - LOG_SEEK_SAMPLES) {
      self->position = kt_least(until, self->goal - LOG_SEEK_SAMPLES);
    } else {
      uint32_t count = kt_least(until - self->position, samples_left);
      // The chip's output is two samples behind, so the last ones before the goal must be made.
      if (self->position + count + KT_OPL2_LATENCY > self->goal)
        count = kt_most(self->goal - KT_OPL2_LATENCY - self->position, 1);
      float unheard;
      kt_opl2_run(&self->chip, count == 1 ? &unheard : NULL, count);
      self->position += count;
      samples_left -= count;
    }
  }
  return true;
}

kt_source *kt_opl2_play_log(kt_loader *loader, const kt_opl2_log *log) {
  log_player *self = KT_TAKE(loader, log_player, 1);
  if (!self)
    return NULL;
  self->log = *log;
  kt_opl2_init(&self->chip);
  // At another clock the chip does the same work, at another rate.
  self->source = (kt_source){.rate = (log->clock_hz + KT_OPL2_CYCLES / 2) / KT_OPL2_CYCLES,
                             .channels = 1,
                             .read = log_read,
                             .seek = log_seek,
                             .prepare = log_prepare};
  int64_t ticks = kt_looped_length(log->ticks, log->ticks - log->loop_tick, kt_loops(loader));
  self->source.frames = log_frame_at(self, ticks);
  self->source.loop_start = log_frame_at(self, log->loop_tick);
  self->source.loop_end = log_frame_at(self, log->ticks);
  return &self->source;
}

#undef log_frame_at
#undef make_due_writes
#undef log_read
#undef log_seek
#undef log_prepare
#undef log_player
#undef LOG_SEEK_SAMPLES
#undef LOG_SLICE_SAMPLES
#undef LOG_SLICE_STEPS

#define next_script_line kt__opl2_script__next_script_line
#define accept_blanks kt__opl2_script__accept_blanks
#define hex_digit_value kt__opl2_script__hex_digit_value
#define read_hex_byte kt__opl2_script__read_hex_byte
#define read_last_number kt__opl2_script__read_last_number
#define read_annotation kt__opl2_script__read_annotation
#define read_instruction kt__opl2_script__read_instruction
#define unescape_tag kt__opl2_script__unescape_tag
#define common_tick_divisor kt__opl2_script__common_tick_divisor
#define script_tick_rate kt__opl2_script__script_tick_rate
#define put_script_tag kt__opl2_script__put_script_tag
#define script_wait_until kt__opl2_script__script_wait_until
#define keep_short_note kt__opl2_script__keep_short_note
#define script_writer kt__opl2_script__script_writer
#define SCRIPT_MAX_TICK_RATE kt__opl2_script__SCRIPT_MAX_TICK_RATE
#define SCRIPT_MAX_WAIT kt__opl2_script__SCRIPT_MAX_WAIT

// ---- wasm/opl2/script.c

// Hardware scripts: "OPL2 60", then lines of "r b0 32" (a write), "w 30" (a wait) and "' comments".
// The format has no loop point or tags, so they go into comments: "'@loop" and "'@title Words".

enum { SCRIPT_MAX_TICK_RATE = 1024, SCRIPT_MAX_WAIT = INT32_MAX };

// Takes the next line from the file, without its end and its trailing blanks.
static kt_reader next_script_line(kt_reader *file) {
  const uint8_t *at = file->data.at + file->offset;
  uint32_t length = 0;
  while (length < kt_reader_left(file) && at[length] != '\n')
    length++;
  file->offset += length + (length < kt_reader_left(file));
  while (length && (at[length - 1] == ' ' || at[length - 1] == '\t' || at[length - 1] == '\r'))
    length--;
  return (kt_reader){file->loader, {at, length}, 0};
}

static bool accept_blanks(kt_reader *line) {
  uint32_t start = line->offset;
  while (kt_opl2_accept(line, " ") || kt_opl2_accept(line, "\t"))
    continue;
  return line->offset > start;
}

// 16 for any other character.
static uint32_t hex_digit_value(uint32_t character) {
  if (character - '0' < 10)
    return character - '0';
  uint32_t letter = (character | 0x20) - 'a';
  return letter < 6 ? letter + 10 : 16;
}

// Two hex digits, or -1.
static int read_hex_byte(kt_reader *line) {
  if (kt_reader_left(line) < 2)
    return -1;
  uint32_t high = hex_digit_value(line->data.at[line->offset]);
  uint32_t low = hex_digit_value(line->data.at[line->offset + 1]);
  if (high > 15 || low > 15)
    return -1;
  line->offset += 2;
  return (int)(high << 4 | low);
}

// Blanks and then a decimal number up to `most` that ends the line, or -1.
static int64_t read_last_number(kt_reader *line, int64_t most) {
  int64_t number = accept_blanks(line) ? 0 : -1;
  while (number >= 0 && kt_reader_left(line)) {
    uint32_t digit = line->data.at[line->offset++] - '0';
    number = digit < 10 && number * 10 + digit <= most ? number * 10 + digit : -1;
  }
  return number;
}

// Leaves a tag as it is written, since no memory can be taken while the log is open.
static void read_annotation(kt_reader *line, kt_opl2_log *log) {
  if (kt_opl2_accept(line, "loop") && !kt_reader_left(line))
    kt_opl2_mark_loop(log);
  for (int tag = 0; tag < KT_TAG_COUNT; tag++) {
    line->offset = 2;
    if (kt_opl2_accept(line, kt_opl2_tag_names[tag]) && accept_blanks(line))
      log->tags[tag] = kt_read_bytes(line, kt_reader_left(line), "a tag");
  }
}

// Returns what is wrong with the line, or NULL.
static const char *read_instruction(kt_reader *line, kt_opl2_log *log) {
  if (kt_opl2_accept(line, "r")) {
    int address = accept_blanks(line) ? read_hex_byte(line) : -1;
    int value = accept_blanks(line) ? read_hex_byte(line) : -1;
    if (address < 0 || value < 0 || kt_reader_left(line))
      return "r takes a register and a value, of two hex digits each";
    kt_opl2_log_write(log, address, value);
  } else if (kt_opl2_accept(line, "w")) {
    int64_t wait = read_last_number(line, SCRIPT_MAX_WAIT);
    if (wait < 0)
      return "w takes a number of ticks, 0 to 2147483647";
    log->ticks += wait;
  } else if (kt_opl2_accept(line, "'@")) {
    read_annotation(line, log);
  } else if (kt_reader_left(line) && !kt_opl2_accept(line, "'")) {
    return "a line must start with r, w or ' in its first column";
  }
  return NULL;
}

static kt_bytes unescape_tag(kt_loader *loader, kt_bytes written) {
  kt_reader tag = {loader, written, 0};
  uint8_t *text = kt_reserve(loader, written.length);
  uint32_t length = 0;
  while (text && kt_reader_left(&tag)) {
    uint8_t byte = written.at[tag.offset++];
    int escaped = byte == '%' ? read_hex_byte(&tag) : -1;
    text[length++] = escaped < 0 ? byte : escaped;
  }
  return (kt_bytes){text, length};
}

bool kt_opl2_read_script(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  kt_reader line = next_script_line(reader);
  int64_t tick_rate = read_last_number(&line, SCRIPT_MAX_TICK_RATE);
  if (tick_rate < 1)
    return kt_fail(loader, KT_SYNTAX, "line 1: OPL2 takes the ticks a second, 1 to 1024");
  *log = kt_opl2_begin_log(loader, "script", tick_rate);
  for (uint32_t number = 2; kt_reader_left(reader); number++) {
    line = next_script_line(reader);
    const char *fault = read_instruction(&line, log);
    if (fault)
      return kt_fail(loader, KT_SYNTAX, "line %u: %s", number, fault);
  }
  if (!kt_opl2_end_log(loader, log))
    return false;
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    log->tags[tag] = unescape_tag(loader, log->tags[tag]);
  return true;
}

static uint32_t common_tick_divisor(uint32_t divisor, int64_t tick) {
  for (uint32_t rest = tick % divisor; rest;) {
    uint32_t next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  return divisor;
}

// The log's own rate if a script can have it; else one that keeps all its times; else the highest.
static uint32_t script_tick_rate(kt_loader *loader, const kt_opl2_log *log) {
  if (log->tick_rate <= SCRIPT_MAX_TICK_RATE)
    return log->tick_rate;
  uint32_t divisor = common_tick_divisor(log->tick_rate, log->ticks);
  divisor = common_tick_divisor(divisor, log->loop_tick);
  for (uint64_t i = 0; i < log->count; i++)
    divisor = common_tick_divisor(divisor, log->writes[i].tick);
  if (log->tick_rate / divisor <= SCRIPT_MAX_TICK_RATE)
    return log->tick_rate / divisor;
  kt_warn(loader, "a script has at most 1024 ticks a second, so writes move by up to 1 ms");
  return SCRIPT_MAX_TICK_RATE;
}

// A script is ASCII and a comment is one line, so other bytes are escaped as in a URL.
static void put_script_tag(kt_writer *out, const char *name, kt_bytes text) {
  kt_print(out, "'@%s ", name);
  for (uint32_t i = 0; i < text.length; i++) {
    uint8_t byte = text.at[i];
    bool is_outer_blank = byte == ' ' && (i == 0 || i + 1 == text.length);
    bool is_plain = byte >= ' ' && byte <= '~' && byte != '%' && !is_outer_blank;
    kt_print(out, is_plain ? "%c" : "%%%02x", byte);
  }
  kt_put(out, '\n');
}

typedef struct {
  kt_writer *out;
  int64_t tick;
  // For each of registers B0 to BF: its keys that are down, and the latest of the log's ticks and
  // of the script's at which one went down.
  struct {
    uint32_t down;
    int64_t log_tick, tick;
  } keys[16];
} script_writer;

static void script_wait_until(script_writer *writer, int64_t tick) {
  while (writer->tick < tick) {
    int wait = kt_least(tick - writer->tick, SCRIPT_MAX_WAIT);
    kt_print(writer->out, "w %d\n", wait);
    writer->tick += wait;
  }
}

// A key that goes down and up in one tick sounds nothing, so rounding must not bring that about.
static void keep_short_note(script_writer *writer, kt_opl2_write write) {
  uint32_t down = write.value & (write.address == KT_OPL2_DRUMS ? 0x1f : KT_OPL2_KEY);
  uint32_t i = write.address & 15;
  if (writer->keys[i].down & ~down && writer->keys[i].log_tick != (int64_t)write.tick)
    script_wait_until(writer, writer->keys[i].tick + 1);
  if (down & ~writer->keys[i].down) {
    writer->keys[i].log_tick = write.tick;
    writer->keys[i].tick = writer->tick;
  }
  writer->keys[i].down = down;
}

bool kt_opl2_write_script(kt_loader *loader, const kt_opl2_log *log, kt_writer *out) {
  if (log->clock_hz != KT_OPL2_CLOCK_HZ) {
    double cents = 1200 * kt_log2((double)KT_OPL2_CLOCK_HZ / log->clock_hz);
    kt_warn(loader, "a script cannot set the clock to %u Hz, so the pitch moves by %d cents",
            log->clock_hz, (int)__builtin_floor(cents + 0.5));
  }
  uint32_t tick_rate = script_tick_rate(loader, log);
  kt_print(out, "OPL2 %u\n", tick_rate);
  for (int tag = 0; tag < KT_TAG_COUNT; tag++) {
    if (log->tags[tag].length)
      put_script_tag(out, kt_opl2_tag_names[tag], log->tags[tag]);
  }
  script_writer writer = {.out = out};
  for (uint64_t i = 0; i <= log->count; i++) {
    if (log->has_loop && i == log->loop_write) {
      script_wait_until(&writer, kt_opl2_retime(log, log->loop_tick, tick_rate));
      kt_print(out, "'@loop\n");
    }
    if (i == log->count)
      break;
    kt_opl2_write write = log->writes[i];
    script_wait_until(&writer, kt_opl2_retime(log, write.tick, tick_rate));
    if ((write.address & 0xf0) == KT_OPL2_KEY_BLOCK)
      keep_short_note(&writer, write);
    kt_print(out, "r %02x %02x\n", (unsigned)write.address, (unsigned)write.value);
  }
  script_wait_until(&writer, kt_opl2_retime(log, log->ticks, tick_rate));
  return true;
}

#undef next_script_line
#undef accept_blanks
#undef hex_digit_value
#undef read_hex_byte
#undef read_last_number
#undef read_annotation
#undef read_instruction
#undef unescape_tag
#undef common_tick_divisor
#undef script_tick_rate
#undef put_script_tag
#undef script_wait_until
#undef keep_short_note
#undef script_writer
#undef SCRIPT_MAX_TICK_RATE
#undef SCRIPT_MAX_WAIT

#define put_utf8 kt__opl2_tags__put_utf8
#define HIGH_SURROGATE kt__opl2_tags__HIGH_SURROGATE
#define LOW_SURROGATE kt__opl2_tags__LOW_SURROGATE
#define SURROGATE_BITS kt__opl2_tags__SURROGATE_BITS
#define FIRST_PAIRED_CODE kt__opl2_tags__FIRST_PAIRED_CODE
#define LAST_UNICODE kt__opl2_tags__LAST_UNICODE
#define REPLACEMENT_CHARACTER kt__opl2_tags__REPLACEMENT_CHARACTER

// ---- wasm/opl2/tags.c

// The texts of tags: UTF-8 in a log, but UTF-16 or Latin-1 in files.

const char *const kt_opl2_tag_names[KT_TAG_COUNT] = {
    "title",  "originalTitle",  "game", "originalGame", "system", "originalSystem",
    "author", "originalAuthor", "date", "loggedBy",     "notes",
};

enum {
  HIGH_SURROGATE = 0xd800,
  LOW_SURROGATE = 0xdc00,
  SURROGATE_BITS = 0x3ff,
  FIRST_PAIRED_CODE = 0x10000,
  LAST_UNICODE = 0x10ffff,
  REPLACEMENT_CHARACTER = 0xfffd,
};

static void put_utf8(kt_writer *out, uint32_t code) {
  static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  uint32_t rest = (code >= 0x80) + (code >= 0x800) + (code >= FIRST_PAIRED_CODE);
  kt_put(out, leads[rest] | code >> 6 * rest);
  while (rest--)
    kt_put(out, 0x80 | (code >> 6 * rest & 0x3f));
}

kt_bytes kt_opl2_read_tag(kt_reader *reader, uint32_t unit_bytes) {
  kt_loader *loader = reader->loader;
  kt_writer text = {kt_reserve(loader, 0), 0, 0};
  text.capacity = text.at ? loader->size - loader->used : 0;
  for (uint32_t high = 0; kt_reader_left(reader) >= unit_bytes;) {
    uint32_t code = kt_read_little_endian(reader, unit_bytes, "a tag");
    uint32_t half = code & ~SURROGATE_BITS;
    if (!code)
      break;
    if (half == LOW_SURROGATE && high)
      put_utf8(&text, FIRST_PAIRED_CODE + ((high & SURROGATE_BITS) << 10) + code - LOW_SURROGATE);
    else if (half != HIGH_SURROGATE)
      put_utf8(&text, half == LOW_SURROGATE ? REPLACEMENT_CHARACTER : code);
    high = half == HIGH_SURROGATE ? code : 0;
  }
  return (kt_bytes){kt_reserve(loader, text.length), text.length};
}

void kt_opl2_put_little_endian(kt_writer *out, uint32_t value, uint32_t length) {
  for (; length; length--, value >>= 8)
    kt_put(out, value);
}

void kt_opl2_put_utf16(kt_writer *out, kt_bytes text) {
  for (uint32_t i = 0; i < text.length;) {
    uint32_t code = text.at[i++];
    uint32_t rest = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);
    bool is_stray = code >= 0x80 && !rest;
    code &= 0x7f >> rest;
    for (; rest && i < text.length && text.at[i] >> 6 == 2; rest--)
      code = code << 6 | (text.at[i++] & 0x3f);
    if (is_stray || rest || !code || code > LAST_UNICODE)
      code = REPLACEMENT_CHARACTER;
    if (code >= FIRST_PAIRED_CODE) {
      kt_opl2_put_little_endian(out, HIGH_SURROGATE + ((code - FIRST_PAIRED_CODE) >> 10), 2);
      code = LOW_SURROGATE + (code & SURROGATE_BITS);
    }
    kt_opl2_put_little_endian(out, code, 2);
  }
  kt_opl2_put_little_endian(out, 0, 2);
}

#undef put_utf8
#undef HIGH_SURROGATE
#undef LOW_SURROGATE
#undef SURROGATE_BITS
#undef FIRST_PAIRED_CODE
#undef LAST_UNICODE
#undef REPLACEMENT_CHARACTER

#define vgm_field kt__opl2_vgm__vgm_field
#define vgm_position kt__opl2_vgm__vgm_position
#define refuse_vgm_chip kt__opl2_vgm__refuse_vgm_chip
#define vgm_opl3 kt__opl2_vgm__vgm_opl3
#define vgm_dual_chip kt__opl2_vgm__vgm_dual_chip
#define vgm_other_chip kt__opl2_vgm__vgm_other_chip
#define read_vgm_clock kt__opl2_vgm__read_vgm_clock
#define read_vgm_commands kt__opl2_vgm__read_vgm_commands
#define read_vgm_tags kt__opl2_vgm__read_vgm_tags
#define set_vgm_field kt__opl2_vgm__set_vgm_field
#define point_vgm_field_here kt__opl2_vgm__point_vgm_field_here
#define vgm_wait_until kt__opl2_vgm__vgm_wait_until
#define write_vgm_tags kt__opl2_vgm__write_vgm_tags
#define VGM_END kt__opl2_vgm__VGM_END
#define VGM_VERSION kt__opl2_vgm__VGM_VERSION
#define VGM_TAGS kt__opl2_vgm__VGM_TAGS
#define VGM_TICKS kt__opl2_vgm__VGM_TICKS
#define VGM_LOOP kt__opl2_vgm__VGM_LOOP
#define VGM_LOOP_TICKS kt__opl2_vgm__VGM_LOOP_TICKS
#define VGM_DATA kt__opl2_vgm__VGM_DATA
#define VGM_SHORTEST_HEADER kt__opl2_vgm__VGM_SHORTEST_HEADER
#define VGM_YM3812_CLOCK kt__opl2_vgm__VGM_YM3812_CLOCK
#define VGM_YM3526_CLOCK kt__opl2_vgm__VGM_YM3526_CLOCK
#define VGM_YMF262_CLOCK kt__opl2_vgm__VGM_YMF262_CLOCK
#define VGM_WRITTEN_HEADER kt__opl2_vgm__VGM_WRITTEN_HEADER
#define VGM_WRITE_YM3812 kt__opl2_vgm__VGM_WRITE_YM3812
#define VGM_WRITE_YM3526 kt__opl2_vgm__VGM_WRITE_YM3526
#define VGM_WRITE_YMF262 kt__opl2_vgm__VGM_WRITE_YMF262
#define VGM_WAIT kt__opl2_vgm__VGM_WAIT
#define VGM_WAIT_60TH kt__opl2_vgm__VGM_WAIT_60TH
#define VGM_WAIT_50TH kt__opl2_vgm__VGM_WAIT_50TH
#define VGM_STOP kt__opl2_vgm__VGM_STOP
#define VGM_SHORT_WAIT kt__opl2_vgm__VGM_SHORT_WAIT
#define VGM_WRITE_SECOND kt__opl2_vgm__VGM_WRITE_SECOND
#define VGM_DUAL_CHIP kt__opl2_vgm__VGM_DUAL_CHIP
#define VGM_LONGEST_SHORT_WAIT kt__opl2_vgm__VGM_LONGEST_SHORT_WAIT
#define VGM_LONGEST_WAIT kt__opl2_vgm__VGM_LONGEST_WAIT

// ---- wasm/opl2/vgm.c

// VGM files: a header, commands at 44,100 ticks a second, and tags (GD3).

// The header's fields. One that holds a position counts it from the field itself.
enum {
  VGM_END = 0x04,
  VGM_VERSION = 0x08,
  VGM_TAGS = 0x14,
  VGM_TICKS = 0x18,
  VGM_LOOP = 0x1c,
  VGM_LOOP_TICKS = 0x20,
  VGM_DATA = 0x34,
  VGM_SHORTEST_HEADER = 0x40,
  VGM_YM3812_CLOCK = 0x50,
  VGM_YM3526_CLOCK = 0x54,
  VGM_YMF262_CLOCK = 0x5c,
  VGM_WRITTEN_HEADER = 0x80,
};

enum {
  VGM_WRITE_YM3812 = 0x5a,
  VGM_WRITE_YM3526 = 0x5b,
  VGM_WRITE_YMF262 = 0x5e, // and 5F
  VGM_WAIT = 0x61,
  VGM_WAIT_60TH = 0x62,
  VGM_WAIT_50TH = 0x63,
  VGM_STOP = 0x66,
  VGM_SHORT_WAIT = 0x70,   // to 7F
  VGM_WRITE_SECOND = 0xaa, // and AB
};

enum { VGM_DUAL_CHIP = 1 << 30, VGM_LONGEST_SHORT_WAIT = 16, VGM_LONGEST_WAIT = 0xffff };

// A field past the header's end reads as 0.
static uint32_t vgm_field(kt_reader header, uint32_t field) {
  header.offset = field;
  return field + 4 <= header.data.length ? kt_read_little_endian(&header, 4, "the header") : 0;
}

static uint64_t vgm_position(kt_reader header, uint32_t field) {
  uint64_t distance = vgm_field(header, field);
  return distance ? field + distance : 0;
}

static bool refuse_vgm_chip(kt_loader *loader, uint32_t offset, const char *chip) {
  return kt_fail(loader, KT_UNSUPPORTED, "byte %u: it is for %s, and only one OPL2 can be played",
                 offset, chip);
}

static const char vgm_opl3[] = "an OPL3 (YMF262)";
static const char vgm_dual_chip[] = "two chips (dual OPL2)";
static const char vgm_other_chip[] = "another chip";

static bool read_vgm_clock(kt_reader header, kt_opl2_log *log) {
  uint32_t opl2 = vgm_field(header, VGM_YM3812_CLOCK);
  uint32_t opl = vgm_field(header, VGM_YM3526_CLOCK);
  uint32_t field = opl ? VGM_YM3526_CLOCK : VGM_YM3812_CLOCK;
  if (vgm_field(header, VGM_YMF262_CLOCK))
    return refuse_vgm_chip(header.loader, VGM_YMF262_CLOCK, vgm_opl3);
  if ((opl2 | opl) & VGM_DUAL_CHIP || (opl2 && opl))
    return refuse_vgm_chip(header.loader, field, vgm_dual_chip);
  if (!opl2 && !opl)
    return refuse_vgm_chip(header.loader, field, vgm_other_chip);
  log->clock_hz = (opl2 | opl) % VGM_DUAL_CHIP;
  uint32_t least = KT_MIN_RATE * KT_OPL2_CYCLES;
  uint32_t most = KT_MAX_RATE * KT_OPL2_CYCLES;
  return (log->clock_hz >= least && log->clock_hz <= most) ||
         kt_fail(header.loader, KT_INVALID, "byte %u: the clock is %u Hz, but must be %u to %u",
                 field, log->clock_hz, least, most);
}

static bool read_vgm_commands(kt_reader *reader, uint64_t loop, kt_opl2_log *log) {
  const char *field = "the commands";
  while (kt_reader_ok(reader)) {
    uint32_t offset = reader->offset;
    if (offset == loop)
      kt_opl2_mark_loop(log);
    uint32_t command = kt_read_little_endian(reader, 1, field);
    if (command == VGM_WRITE_YM3812 || command == VGM_WRITE_YM3526) {
      uint32_t write = kt_read_big_endian(reader, 2, field);
      // The YM3526 is a YM3812 that has only the sine.
      if (command == VGM_WRITE_YM3812 || write >> 8 < KT_OPL2_WAVE)
        kt_opl2_log_write(log, write >> 8, write);
    } else if (command == VGM_WAIT) {
      log->ticks += kt_read_little_endian(reader, 2, field);
    } else if (command == VGM_WAIT_60TH || command == VGM_WAIT_50TH) {
      log->ticks += KT_VGM_TICK_RATE / (command == VGM_WAIT_60TH ? 60 : 50);
    } else if ((command & 0xf0) == VGM_SHORT_WAIT) {
      log->ticks += command - VGM_SHORT_WAIT + 1;
    } else if (command == VGM_STOP) {
      return true;
    } else if ((command & ~1U) == VGM_WRITE_YMF262) {
      refuse_vgm_chip(reader->loader, offset, vgm_opl3);
    } else {
      bool is_second = (command & ~1U) == VGM_WRITE_SECOND;
      refuse_vgm_chip(reader->loader, offset, is_second ? vgm_dual_chip : vgm_other_chip);
    }
  }
  return false;
}

static void read_vgm_tags(kt_reader *reader, uint64_t position, kt_opl2_log *log) {
  reader->offset = kt_least((int64_t)position, reader->data.length);
  if (!kt_opl2_accept(reader, "Gd3 ") || kt_reader_left(reader) < 8) {
    kt_warn(reader->loader, "the tags are not where the header says, so they are left out");
    return;
  }
  reader->offset += 8; // their version and length
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    log->tags[tag] = kt_opl2_read_tag(reader, 2);
}

bool kt_opl2_read_vgm(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  uint64_t start = vgm_field(*reader, VGM_VERSION) < 0x150 ? 0 : vgm_position(*reader, VGM_DATA);
  reader->offset = 0;
  uint32_t length = start ? kt_least((int64_t)start, UINT32_MAX) : VGM_SHORTEST_HEADER;
  kt_reader header = {loader, kt_read_bytes(reader, length, "the header"), 0};
  uint64_t loop = vgm_position(header, VGM_LOOP);
  uint64_t tags = vgm_position(header, VGM_TAGS);

  *log = kt_opl2_begin_log(loader, "vgm", KT_VGM_TICK_RATE);
  if (!read_vgm_clock(header, log) || !read_vgm_commands(reader, loop, log) ||
      !kt_opl2_end_log(loader, log))
    return false;
  if (loop && !log->has_loop)
    kt_warn(loader, "the loop point is not at a command, so it is left out");
  if (tags)
    read_vgm_tags(reader, tags, log);
  return true;
}

static void set_vgm_field(const kt_writer *out, uint64_t field, uint32_t value) {
  kt_writer at_field = {out->at, out->capacity, field};
  kt_opl2_put_little_endian(&at_field, value, 4);
}

static void point_vgm_field_here(const kt_writer *out, uint32_t field) {
  set_vgm_field(out, field, out->length - field);
}

static void vgm_wait_until(kt_writer *out, int64_t *now, const kt_opl2_log *log, int64_t log_tick) {
  for (int64_t tick = kt_opl2_retime(log, log_tick, KT_VGM_TICK_RATE); *now < tick;) {
    uint32_t wait = kt_least(tick - *now, VGM_LONGEST_WAIT);
    if (wait <= VGM_LONGEST_SHORT_WAIT)
      kt_put(out, VGM_SHORT_WAIT + wait - 1);
    else if (wait == KT_VGM_TICK_RATE / 60)
      kt_put(out, VGM_WAIT_60TH);
    else
      kt_opl2_put_little_endian(out, VGM_WAIT | wait << 8, 3);
    *now += wait;
  }
}

static void write_vgm_tags(const kt_opl2_log *log, kt_writer *out) {
  uint32_t any = 0;
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    any |= log->tags[tag].length;
  if (!any)
    return;
  point_vgm_field_here(out, VGM_TAGS);
  kt_print(out, "Gd3 ");
  kt_opl2_put_little_endian(out, 0x100, 8); // their version, and room for their length
  uint64_t start = out->length;
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    kt_opl2_put_utf16(out, log->tags[tag]);
  set_vgm_field(out, start - 4, out->length - start);
}

bool kt_opl2_write_vgm(kt_loader *loader, const kt_opl2_log *log, kt_writer *out) {
  int64_t ticks = kt_opl2_retime(log, log->ticks, KT_VGM_TICK_RATE);
  if (ticks > UINT32_MAX)
    return kt_refuse(loader, KT_LIMIT, "it lasts longer than a VGM file's limit of 27 hours");
  kt_print(out, "Vgm ");
  kt_opl2_put_little_endian(out, 0, VGM_WRITTEN_HEADER - 4);
  set_vgm_field(out, VGM_VERSION, 0x151);
  set_vgm_field(out, VGM_TICKS, ticks);
  set_vgm_field(out, VGM_YM3812_CLOCK, log->clock_hz);
  point_vgm_field_here(out, VGM_DATA);

  int64_t now = 0;
  for (uint64_t i = 0; i <= log->count; i++) {
    if (log->has_loop && i == log->loop_write) {
      vgm_wait_until(out, &now, log, log->loop_tick);
      point_vgm_field_here(out, VGM_LOOP);
      set_vgm_field(out, VGM_LOOP_TICKS, ticks - now);
    }
    if (i == log->count)
      break;
    kt_opl2_write write = log->writes[i];
    vgm_wait_until(out, &now, log, write.tick);
    uint32_t operands = (uint32_t)write.address | (uint32_t)write.value << 8;
    kt_opl2_put_little_endian(out, VGM_WRITE_YM3812 | operands << 8, 3);
  }
  vgm_wait_until(out, &now, log, log->ticks);
  kt_put(out, VGM_STOP);
  write_vgm_tags(log, out);
  point_vgm_field_here(out, VGM_END);
  return true;
}

#undef vgm_field
#undef vgm_position
#undef refuse_vgm_chip
#undef vgm_opl3
#undef vgm_dual_chip
#undef vgm_other_chip
#undef read_vgm_clock
#undef read_vgm_commands
#undef read_vgm_tags
#undef set_vgm_field
#undef point_vgm_field_here
#undef vgm_wait_until
#undef write_vgm_tags
#undef VGM_END
#undef VGM_VERSION
#undef VGM_TAGS
#undef VGM_TICKS
#undef VGM_LOOP
#undef VGM_LOOP_TICKS
#undef VGM_DATA
#undef VGM_SHORTEST_HEADER
#undef VGM_YM3812_CLOCK
#undef VGM_YM3526_CLOCK
#undef VGM_YMF262_CLOCK
#undef VGM_WRITTEN_HEADER
#undef VGM_WRITE_YM3812
#undef VGM_WRITE_YM3526
#undef VGM_WRITE_YMF262
#undef VGM_WAIT
#undef VGM_WAIT_60TH
#undef VGM_WAIT_50TH
#undef VGM_STOP
#undef VGM_SHORT_WAIT
#undef VGM_WRITE_SECOND
#undef VGM_DUAL_CHIP
#undef VGM_LONGEST_SHORT_WAIT
#undef VGM_LONGEST_WAIT

#define engines kt__registry__engines

// ---- wasm/registry.c

// The engines of this build. KT_SONANT_ONLY makes the small core, for plain pl_synth songs.

#ifndef KT_SONANT_ONLY
#endif

static const kt_engine engines[] = {
    [KT_KIND_SONG] = {.open = kt_song_open, .open_instrument = kt_sonant_open_instrument},
#ifndef KT_SONANT_ONLY
    [KT_KIND_JAGEX] = {.open = kt_jagex_open, .open_instrument = kt_jagex_open_instrument},
    [KT_KIND_OPL2] = {.open = kt_opl2_open,
                      .convert = kt_opl2_convert,
                      .open_instrument = kt_opl2_open_instrument},
    [KT_KIND_RETRO] = {.open = kt_retro_open, .convert = kt_retro_convert},
    [KT_KIND_SYNTHDEF] = {.open = kt_synthdef_open,
                          .convert = kt_synthdef_convert,
                          .open_instrument = kt_synthdef_open_instrument,
                          .open_effect = kt_synthdef_open_effect},
#endif
};

const kt_engine *kt_find_engine(uint32_t kind) {
  static const kt_engine missing;
  return kind < sizeof engines / sizeof *engines ? &engines[kind] : &missing;
}

#undef engines

#define value_in_block kt__retro_graph__value_in_block
#define time_of_leaving kt__retro_graph__time_of_leaving
#define block_at_time kt__retro_graph__block_at_time
#define derived_value kt__retro_graph__derived_value
#define range_before kt__retro_graph__range_before

// ---- wasm/retro/graph.c

void retro_append_block(retro_shape *shape, int32_t length, int32_t value, int32_t goal,
                        int32_t step) {
  shape->blocks[shape->block_count++] =
      (retro_block){shape->length, length, step, value, goal - value};
  shape->length += length;
}

static int32_t value_in_block(const retro_block *block, int64_t time) {
  int64_t elapsed = time - block->start;
  int64_t risen = block->rise * (elapsed - elapsed % block->step);
  // Division rounds towards zero, and a ramp rounds down.
  return block->value + (risen < 0 ? risen - block->length + 1 : risen) / block->length;
}

// The first time at which a block's value leaves the range that it is in, or else the block's end.
static int64_t time_of_leaving(const retro_block *block, retro_range range) {
  int64_t length = block->length;
  int64_t elapsed = length;
  if (block->rise > 0)
    elapsed = kt_divide_up((range.most + 1 - block->value) * length, block->rise);
  else if (block->rise < 0)
    elapsed = (block->value - range.least) * length / -block->rise + 1;
  return block->start + kt_least(kt_divide_up(elapsed, block->step) * block->step, length);
}

static const retro_block *block_at_time(const retro_shape *shape, int64_t time) {
  const retro_block *block = shape->blocks;
  for (uint32_t count = shape->block_count; count > 1; count -= count / 2) {
    if (block[count / 2].start <= time)
      block += count / 2;
  }
  return block;
}

void retro_finish_shape(retro_shape *shape) {
  retro_range values = {RETRO_MAX_GRAPH_VALUE, 0};
  int64_t end = shape->loop_start + shape->loop_length;
  int64_t time = shape->loop_start;
  for (const retro_block *block = block_at_time(shape, time); time < end; block++) {
    int32_t first = value_in_block(block, time);
    time = kt_least(block->start + block->length, end);
    int32_t last = value_in_block(block, time - 1);
    values.least = kt_least(values.least, kt_least(first, last));
    values.most = kt_most(values.most, kt_most(first, last));
  }
  shape->loop_values = values;
}

static int32_t derived_value(const retro_derivation *how, int64_t value) {
  int64_t scaled = how->scale * value / how->divisor + how->offset;
  return kt_most(kt_least(scaled, how->clamp.most), how->clamp.least);
}

// The values that a derivation turns into values of `range`, of which there must be some.
static retro_range range_before(const retro_derivation *how, retro_range range) {
  retro_range before = {0, RETRO_MAX_GRAPH_VALUE};
  int64_t divisor = how->divisor;
  if (how->scale && range.least > kt_most(how->clamp.least, how->offset))
    before.least = kt_divide_up((range.least - how->offset) * divisor, how->scale);
  if (how->scale && range.most < how->clamp.most)
    before.most =
        kt_least(((range.most + 1 - how->offset) * divisor - 1) / how->scale, before.most);
  return before;
}

retro_reading retro_read_graph(const retro_graph *graph, int64_t time) {
  const retro_derivation *chain[RETRO_MAX_DERIVATIONS];
  uint32_t links = 0;
  for (; graph->source; graph = graph->source)
    chain[links++] = &graph->derivation;

  const retro_shape *shape = &graph->shape;
  bool is_looping = time >= shape->length;
  if (is_looping)
    time = shape->loop_start + (time - shape->length) % shape->loop_length;
  const retro_block *block = block_at_time(shape, time);
  int32_t value = value_in_block(block, time);
  for (uint32_t i = links; i--;)
    value = derived_value(chain[i], value);

  // Derivations keep values in order, so the base values that give this same value are a range.
  retro_range same = {value, value};
  for (uint32_t i = 0; i < links; i++)
    same = range_before(chain[i], same);
  int64_t until = time_of_leaving(block, same);
  if (!is_looping)
    return (retro_reading){value, until - time};
  if (shape->loop_values.least >= same.least && shape->loop_values.most <= same.most)
    return (retro_reading){value, RETRO_NEVER};
  return (retro_reading){value, kt_least(until, shape->loop_start + shape->loop_length) - time};
}

#undef value_in_block
#undef time_of_leaving
#undef block_at_time
#undef derived_value
#undef range_before

#define is_script_space kt__retro_lexer__is_script_space
#define ends_script_word kt__retro_lexer__ends_script_word
#define skip_to_token kt__retro_lexer__skip_to_token

// ---- wasm/retro/lexer.c

retro_lexer retro_lex(kt_bytes script) {
  const uint8_t *at = script.at;
  if (!script.length)
    return (retro_lexer){at, at, 1};
  bool has_byte_order_mark = script.length >= 3 && at[0] == 0xef && at[1] == 0xbb && at[2] == 0xbf;
  return (retro_lexer){has_byte_order_mark ? at + 3 : at, at + script.length, 1};
}

static bool is_script_space(uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

static bool ends_script_word(uint8_t byte) {
  return is_script_space(byte) || byte == '(' || byte == ')' || byte == '[' || byte == ']' ||
         byte == ',' || byte == '%' || byte == ';' || byte == '"' || byte == '#';
}

static void skip_to_token(retro_lexer *lexer) {
  for (bool in_comment = false; lexer->at < lexer->end; lexer->at++) {
    uint8_t byte = *lexer->at;
    if (byte == '\n') {
      lexer->line++;
      in_comment = false;
    } else if (byte == '#') {
      in_comment = true;
    } else if (!in_comment && !is_script_space(byte)) {
      return;
    }
  }
}

retro_token retro_next_token(retro_lexer *lexer) {
  uint32_t last_line = lexer->line;
  skip_to_token(lexer);
  const uint8_t *start = lexer->at;
  const uint8_t *end = lexer->end;
  if (start == end)
    return (retro_token){RETRO_END_OF_TEXT, {start, 0}, last_line};

  const uint8_t *at = start + 1;
  if (*start == '"') {
    while (at < end && *at != '"' && *at != '\n')
      at++;
    bool is_closed = at < end && *at == '"';
    lexer->at = at + is_closed;
    uint32_t type = is_closed ? RETRO_STRING : RETRO_UNCLOSED_STRING;
    return (retro_token){type, {start + 1, at - start - 1}, lexer->line};
  }

  uint32_t type = *start;
  if (*start == '|' && at < end && *at == ';') {
    type = RETRO_END_MARK;
    at++;
  } else if (!ends_script_word(*start)) {
    type = RETRO_WORD;
    while (at < end && !ends_script_word(*at))
      at++;
  }
  lexer->at = at;
  return (retro_token){type, {start, at - start}, lexer->line};
}

#undef is_script_space
#undef ends_script_word
#undef skip_to_token

#define settings_of kt__retro_operations__settings_of
#define graph_of kt__retro_operations__graph_of
#define begin_building kt__retro_operations__begin_building
#define do_null kt__retro_operations__do_null
#define do_dict kt__retro_operations__do_dict
#define check_script_range kt__retro_operations__check_script_range
#define do_set_entry kt__retro_operations__do_set_entry
#define do_copy_entries kt__retro_operations__do_copy_entries
#define begin_graph kt__retro_operations__begin_graph
#define do_graph kt__retro_operations__do_graph
#define do_sustained_graph kt__retro_operations__do_sustained_graph
#define do_plane kt__retro_operations__do_plane
#define do_ramp kt__retro_operations__do_ramp
#define finish_graph kt__retro_operations__finish_graph
#define do_end kt__retro_operations__do_end
#define do_derive_graph kt__retro_operations__do_derive_graph
#define apply_dictionary kt__retro_operations__apply_dictionary
#define do_instrument kt__retro_operations__do_instrument
#define check_graphs_are_global kt__retro_operations__check_graphs_are_global
#define do_rhythm_section kt__retro_operations__do_rhythm_section
#define do_globals kt__retro_operations__do_globals
#define add_event kt__retro_operations__add_event
#define do_note kt__retro_operations__do_note
#define do_hit kt__retro_operations__do_hit
#define retro_arguments kt__retro_operations__retro_arguments
#define retro_operations kt__retro_operations__retro_operations
#define explain_types kt__retro_operations__explain_types
#define check_construction kt__retro_operations__check_construction
#define check_argument kt__retro_operations__check_argument
#define retro_argument kt__retro_operations__retro_argument
#define ARG_NAME kt__retro_operations__ARG_NAME
#define ARG_ENTRY kt__retro_operations__ARG_ENTRY
#define ARG_DICT kt__retro_operations__ARG_DICT
#define ARG_GLOBALS kt__retro_operations__ARG_GLOBALS
#define ARG_LOCAL kt__retro_operations__ARG_LOCAL
#define ARG_FROM kt__retro_operations__ARG_FROM
#define ARG_LENGTH kt__retro_operations__ARG_LENGTH
#define ARG_N kt__retro_operations__ARG_N
#define ARG_VALUE kt__retro_operations__ARG_VALUE
#define ARG_START kt__retro_operations__ARG_START
#define ARG_GOAL kt__retro_operations__ARG_GOAL
#define ARG_STEP kt__retro_operations__ARG_STEP
#define ARG_GRAPH kt__retro_operations__ARG_GRAPH
#define ARG_S kt__retro_operations__ARG_S
#define ARG_D kt__retro_operations__ARG_D
#define ARG_P kt__retro_operations__ARG_P
#define ARG_A kt__retro_operations__ARG_A
#define ARG_B kt__retro_operations__ARG_B
#define ARG_PARENT kt__retro_operations__ARG_PARENT
#define ARG_CHANNEL kt__retro_operations__ARG_CHANNEL
#define ARG_OP0 kt__retro_operations__ARG_OP0
#define ARG_OP1 kt__retro_operations__ARG_OP1
#define ARG_R0 kt__retro_operations__ARG_R0
#define ARG_R1 kt__retro_operations__ARG_R1
#define ARG_R2 kt__retro_operations__ARG_R2
#define ARG_OFFSET kt__retro_operations__ARG_OFFSET
#define ARG_RESERVED kt__retro_operations__ARG_RESERVED
#define ARG_AUDIBLE kt__retro_operations__ARG_AUDIBLE
#define ARG_INSTRUMENT kt__retro_operations__ARG_INSTRUMENT
#define ARG_F kt__retro_operations__ARG_F
#define ARG_DRUM kt__retro_operations__ARG_DRUM

// ---- wasm/retro/operations.c

// The operations of the script language. retro_operate checks the arguments against the tables at
// the end, so an operation has only to check how they go together.

static retro_settings *settings_of(retro_machine *machine, retro_value value) {
  return &machine->score->settings[value.number];
}

static retro_graph *graph_of(retro_machine *machine, retro_value value) {
  return &machine->score->graphs[value.number];
}

static bool begin_building(retro_machine *machine, uint32_t type, uint32_t number) {
  machine->building = (retro_value){type, number};
  machine->building_line = machine->line;
  return true;
}

static bool do_null(retro_machine *machine, const retro_value *arguments) {
  (void)arguments;
  return retro_push(machine, RETRO_NULL, 0);
}

static bool do_dict(retro_machine *machine, const retro_value *arguments) {
  (void)arguments;
  retro_score *score = machine->score;
  score->settings[score->settings_count] = (retro_settings){0};
  return begin_building(machine, RETRO_DICTIONARY, score->settings_count++);
}

static bool check_script_range(retro_machine *machine, const char *name, int32_t value,
                               int32_t least, int32_t most) {
  return (value >= least && value <= most) ||
         RETRO_FAIL(machine, KT_INVALID, "%s is %d, but must be %d to %d", name, value, least,
                    most);
}

static bool do_set_entry(retro_machine *machine, const retro_value *arguments) {
  uint32_t slot = arguments[0].number;
  retro_value value = arguments[1];
  const retro_parameter *parameter = retro_parameter_in(slot);
  if (value.type == RETRO_INTEGER &&
      !check_script_range(machine, parameter->name, value.number, 0, parameter->most))
    return false;
  retro_settings *dictionary = settings_of(machine, machine->building);
  uint32_t others = ~(1U << slot);
  dictionary->given = (dictionary->given & others) | (value.type != RETRO_NULL) << slot;
  dictionary->graphs = (dictionary->graphs & others) | (value.type == RETRO_GRAPH) << slot;
  dictionary->values[slot] = value.number;
  return true;
}

static bool do_copy_entries(retro_machine *machine, const retro_value *arguments) {
  retro_override(settings_of(machine, machine->building), settings_of(machine, arguments[0]), 0);
  return true;
}

static bool begin_graph(retro_machine *machine, bool is_local, int64_t loop_start,
                        int64_t loop_length, int32_t held_value) {
  retro_score *score = machine->score;
  score->graphs[score->graph_count] = (retro_graph){
      .line = machine->line,
      .is_local = is_local,
      .shape = {machine->free_blocks, .loop_start = loop_start, .loop_length = loop_length},
  };
  machine->held_value = held_value;
  return begin_building(machine, RETRO_GRAPH, score->graph_count++);
}

static bool do_graph(retro_machine *machine, const retro_value *arguments) {
  return begin_graph(machine, arguments[0].number, arguments[1].number, arguments[2].number, -1);
}

static bool do_sustained_graph(retro_machine *machine, const retro_value *arguments) {
  return begin_graph(machine, arguments[0].number, 0, 1, arguments[1].number);
}

static bool do_plane(retro_machine *machine, const retro_value *arguments) {
  retro_append_block(&graph_of(machine, machine->building)->shape, arguments[0].number,
                     arguments[1].number, arguments[1].number, 1);
  return true;
}

static bool do_ramp(retro_machine *machine, const retro_value *arguments) {
  retro_append_block(&graph_of(machine, machine->building)->shape, arguments[0].number,
                     arguments[1].number, arguments[2].number, arguments[3].number);
  return true;
}

static bool finish_graph(retro_machine *machine, retro_shape *shape) {
  if (machine->held_value >= 0) {
    shape->loop_start = shape->length;
    retro_append_block(shape, 1, machine->held_value, machine->held_value, 1);
  }
  if (shape->loop_start + shape->loop_length > shape->length)
    return RETRO_FAIL(machine, KT_INVALID,
                      "the graph repeats %lld cycles from cycle %lld, but its blocks last %lld",
                      (long long)shape->loop_length, (long long)shape->loop_start,
                      (long long)shape->length);
  retro_finish_shape(shape);
  machine->free_blocks += shape->block_count;
  return true;
}

static bool do_end(retro_machine *machine, const retro_value *arguments) {
  (void)arguments;
  retro_value built = machine->building;
  machine->building.type = 0;
  retro_push(machine, built.type, built.number);
  return built.type != RETRO_GRAPH || finish_graph(machine, &graph_of(machine, built)->shape);
}

static bool do_derive_graph(retro_machine *machine, const retro_value *arguments) {
  const retro_graph *source = graph_of(machine, arguments[0]);
  if (source->derivations == RETRO_MAX_DERIVATIONS)
    return RETRO_FAIL(machine, KT_LIMIT, "derived graphs are nested deeper than the limit of %d",
                      RETRO_MAX_DERIVATIONS);
  retro_score *score = machine->score;
  score->graphs[score->graph_count] = (retro_graph){
      .line = machine->line,
      .is_local = source->is_local,
      .derivations = source->derivations + 1,
      .source = source,
      .derivation = {.scale = arguments[1].number,
                     .divisor = arguments[2].number,
                     .offset = arguments[3].number,
                     .clamp = {arguments[4].number, arguments[5].number}},
  };
  return retro_push(machine, RETRO_GRAPH, score->graph_count++);
}

// Applies a dictionary or null, which may give only the `allowed` parameters.
static bool apply_dictionary(retro_machine *machine, retro_settings *settings, retro_value value,
                             uint32_t allowed, uint32_t shift, const char *owner) {
  if (value.type == RETRO_NULL)
    return true;
  const retro_settings *dictionary = settings_of(machine, value);
  uint32_t strays = dictionary->given & ~allowed;
  if (strays)
    return RETRO_FAIL(machine, KT_INVALID, "%s is not %s parameter",
                      retro_parameter_in(retro_first_of(strays))->name, owner);
  retro_override(settings, dictionary, shift);
  return true;
}

static bool do_instrument(retro_machine *machine, const retro_value *arguments) {
  retro_score *score = machine->score;
  retro_settings *made = &score->settings[score->settings_count];
  *made = *settings_of(machine, arguments[0]);
  score->instrument_count++;
  return apply_dictionary(machine, made, arguments[1], RETRO_CHANNEL_PARAMETERS, 0, "a channel") &&
         apply_dictionary(machine, made, arguments[2], RETRO_OPERATOR_PARAMETERS, 0,
                          "an operator") &&
         apply_dictionary(machine, made, arguments[3], RETRO_OPERATOR_PARAMETERS,
                          RETRO_OPERATOR_SLOTS, "an operator") &&
         retro_push(machine, RETRO_INSTRUMENT, score->settings_count++);
}

static bool check_graphs_are_global(retro_machine *machine, const retro_settings *settings,
                                    const char *user) {
  for (uint32_t rest = settings->graphs; rest; rest &= rest - 1) {
    uint32_t slot = retro_first_of(rest);
    const retro_graph *graph = &machine->score->graphs[settings->values[slot]];
    if (graph->is_local)
      return RETRO_FAIL(machine, KT_INVALID,
                        "%s has the local graph of line %u, but %s can have only global graphs",
                        retro_parameter_in(slot)->name, graph->line, user);
  }
  return true;
}

static bool do_rhythm_section(retro_machine *machine, const retro_value *arguments) {
  retro_score *score = machine->score;
  if (score->hits.count)
    return RETRO_FAIL(machine, KT_INVALID, "pseudo must come before the first r, on line %u",
                      score->hits.at->line);
  score->section_line = machine->line;
  for (uint32_t i = 0; i < RETRO_HIGH_CHANNELS; i++) {
    score->section[i] = arguments[i].number;
    if (!check_graphs_are_global(machine, settings_of(machine, arguments[i]), "the rhythm section"))
      return false;
  }
  return true;
}

static bool do_globals(retro_machine *machine, const retro_value *arguments) {
  retro_settings *globals = &machine->score->globals;
  machine->score->globals_line = machine->line;
  retro_set_defaults(globals);
  return apply_dictionary(machine, globals, arguments[0], RETRO_GLOBAL_PARAMETERS, 0, "a global") &&
         check_graphs_are_global(machine, globals, "global parameters");
}

static bool add_event(retro_machine *machine, retro_events *events, const retro_value *arguments,
                      int32_t pitch) {
  uint32_t start = arguments[0].number;
  int32_t reserved = arguments[1].number;
  int32_t audible = arguments[2].number;
  if (!check_script_range(machine, "audible", audible, 1, reserved - 1))
    return false;
  events->at[events->count++] = (retro_event){
      .start = start,
      .release = start + audible,
      .end = start + reserved,
      .line = machine->line,
      .sound = arguments[3].number,
      .pitch = pitch,
  };
  machine->score->cycles = kt_most(machine->score->cycles, start + reserved);
  return true;
}

static bool do_note(retro_machine *machine, const retro_value *arguments) {
  int32_t pitch = arguments[4].type == RETRO_NULL ? RETRO_INHERITED : arguments[4].number;
  return add_event(machine, &machine->score->notes, arguments, pitch);
}

static bool do_hit(retro_machine *machine, const retro_value *arguments) {
  return add_event(machine, &machine->score->hits, arguments, RETRO_INHERITED);
}

typedef struct {
  const char *name;
  uint32_t types;
  int32_t least, most; // if it is an integer
} retro_argument;

// clang-format off
enum {
  ARG_NAME, ARG_ENTRY, ARG_DICT, ARG_GLOBALS,
  ARG_LOCAL, ARG_FROM, ARG_LENGTH, ARG_N, ARG_VALUE, ARG_START, ARG_GOAL, ARG_STEP,
  ARG_GRAPH, ARG_S, ARG_D, ARG_P, ARG_A, ARG_B,
  ARG_PARENT, ARG_CHANNEL, ARG_OP0, ARG_OP1, ARG_R0, ARG_R1, ARG_R2,
  ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_INSTRUMENT, ARG_F, ARG_DRUM,
};

static const retro_argument retro_arguments[] = {
    [ARG_NAME]       = {"name",       RETRO_NAME, 0, 0},
    [ARG_ENTRY]      = {"value",      RETRO_INTEGER | RETRO_GRAPH | RETRO_NULL, -INT32_MAX, INT32_MAX},
    [ARG_DICT]       = {"dict",       RETRO_DICTIONARY, 0, 0},
    [ARG_GLOBALS]    = {"dict",       RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_LOCAL]      = {"local",      RETRO_INTEGER, 0, 1},
    [ARG_FROM]       = {"from",       RETRO_INTEGER, 0, INT32_MAX},
    [ARG_LENGTH]     = {"length",     RETRO_INTEGER, 1, INT32_MAX},
    [ARG_N]          = {"n",          RETRO_INTEGER, 1, INT32_MAX},
    [ARG_VALUE]      = {"value",      RETRO_INTEGER, 0, RETRO_MAX_GRAPH_VALUE},
    [ARG_START]      = {"start",      RETRO_INTEGER, 0, RETRO_MAX_GRAPH_VALUE},
    [ARG_GOAL]       = {"goal",       RETRO_INTEGER, 0, RETRO_MAX_GRAPH_VALUE},
    [ARG_STEP]       = {"step",       RETRO_INTEGER, 1, INT32_MAX},
    [ARG_GRAPH]      = {"graph",      RETRO_GRAPH, 0, 0},
    [ARG_S]          = {"s",          RETRO_INTEGER, 0, INT16_MAX},
    [ARG_D]          = {"d",          RETRO_INTEGER, 1, INT16_MAX},
    [ARG_P]          = {"p",          RETRO_INTEGER, -RETRO_MAX_F, RETRO_MAX_F},
    [ARG_A]          = {"a",          RETRO_INTEGER, 0, RETRO_MAX_F},
    [ARG_B]          = {"b",          RETRO_INTEGER, 0, RETRO_MAX_F},
    [ARG_PARENT]     = {"parent",     RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_CHANNEL]    = {"channel",    RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_OP0]        = {"op0",        RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_OP1]        = {"op1",        RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_R0]         = {"r0",         RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_R1]         = {"r1",         RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_R2]         = {"r2",         RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_OFFSET]     = {"offset",     RETRO_INTEGER, 0, INT32_MAX},
    [ARG_RESERVED]   = {"reserved",   RETRO_INTEGER, 2, INT32_MAX},
    [ARG_AUDIBLE]    = {"audible",    RETRO_INTEGER, -INT32_MAX, INT32_MAX}, // see add_event
    [ARG_INSTRUMENT] = {"instrument", RETRO_INSTRUMENT, 0, 0},
    [ARG_F]          = {"F",          RETRO_INTEGER | RETRO_NULL, 0, RETRO_MAX_F},
    [ARG_DRUM]       = {"drum",       RETRO_INTEGER, 0, RETRO_DRUMS - 1},
};

// The commonest come first.
static const retro_operation retro_operations[] = {
    {"n",       5, 0, RETRO_STORE_NOTE,     0,
     {ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_INSTRUMENT, ARG_F}, do_note},
    {"r",       4, 0, RETRO_STORE_HIT,      0,
     {ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_DRUM}, do_hit},
    {"x",       0, 1, RETRO_STORE_NOTHING,  0, {0}, do_null},
    {"m",       2, 0, RETRO_STORE_NOTHING,  RETRO_DICTIONARY, {ARG_NAME, ARG_ENTRY}, do_set_entry},
    {"dict",    0, 0, RETRO_STORE_SETTINGS, RETRO_NULL, {0}, do_dict},
    {"cp",      1, 0, RETRO_STORE_NOTHING,  RETRO_DICTIONARY, {ARG_DICT}, do_copy_entries},
    {"end",     0, 1, RETRO_STORE_NOTHING,  RETRO_DICTIONARY | RETRO_GRAPH, {0}, do_end},
    {"instr",   4, 1, RETRO_STORE_SETTINGS, 0,
     {ARG_PARENT, ARG_CHANNEL, ARG_OP0, ARG_OP1}, do_instrument},
    {"plane",   2, 0, RETRO_STORE_BLOCK,    RETRO_GRAPH, {ARG_N, ARG_VALUE}, do_plane},
    {"ramp",    4, 0, RETRO_STORE_BLOCK,    RETRO_GRAPH,
     {ARG_N, ARG_START, ARG_GOAL, ARG_STEP}, do_ramp},
    {"graph",   3, 0, RETRO_STORE_GRAPH,    RETRO_NULL, {ARG_LOCAL, ARG_FROM, ARG_LENGTH}, do_graph},
    {"sgraph",  2, 0, RETRO_STORE_GRAPH,    RETRO_NULL, {ARG_LOCAL, ARG_VALUE}, do_sustained_graph},
    {"gderive", 6, 1, RETRO_STORE_GRAPH,    0,
     {ARG_GRAPH, ARG_S, ARG_D, ARG_P, ARG_A, ARG_B}, do_derive_graph},
    {"pseudo",  3, 0, RETRO_STORE_NOTHING,  0, {ARG_R0, ARG_R1, ARG_R2}, do_rhythm_section},
    {"global",  1, 0, RETRO_STORE_NOTHING,  0, {ARG_GLOBALS}, do_globals},
};
// clang-format on

const retro_operation *retro_find_operation(kt_bytes name) {
  for (uint32_t i = 0; i < sizeof retro_operations / sizeof *retro_operations; i++) {
    if (retro_text_is(name, retro_operations[i].name))
      return &retro_operations[i];
  }
  return NULL;
}

const char *retro_type_name(uint32_t type) {
  static const char *const names[] = {
      "an integer", "a parameter's name", "a dictionary", "an instrument", "a graph", "null"};
  return names[retro_first_of(type)];
}

static void explain_types(kt_loader *loader, uint32_t types) {
  for (; types; types &= types - 1)
    kt_explain(loader, "%s%s", retro_type_name(types), types & (types - 1) ? " or " : "");
}

static bool check_construction(retro_machine *machine, const retro_operation *operation) {
  uint32_t building = machine->building.type;
  if (!operation->needs || operation->needs & (building ? building : RETRO_NULL))
    return true;
  retro_fail_at(machine, KT_INVALID);
  if (building) {
    kt_explain(machine->loader, "%s cannot be used before the end of %s, begun on line %u",
               operation->name, retro_type_name(building), machine->building_line);
  } else {
    kt_explain(machine->loader, "%s needs ", operation->name);
    explain_types(machine->loader, operation->needs);
    kt_explain(machine->loader, " to be under construction");
  }
  return false;
}

static bool check_argument(retro_machine *machine, const retro_operation *operation,
                           const retro_argument *argument, retro_value value) {
  if (value.type & argument->types)
    return value.type != RETRO_INTEGER || check_script_range(machine, argument->name, value.number,
                                                             argument->least, argument->most);
  retro_fail_at(machine, KT_INVALID);
  kt_explain(machine->loader, "the %s of %s is %s, but must be ", argument->name, operation->name,
             retro_type_name(value.type));
  explain_types(machine->loader, argument->types);
  return false;
}

bool retro_operate(retro_machine *machine, const retro_operation *operation) {
  uint32_t count = operation->argument_count;
  uint32_t visible = machine->height - machine->hidden;
  if (!check_construction(machine, operation))
    return false;
  if (visible < count) {
    retro_fail_at(machine, KT_INVALID);
    kt_explain(machine->loader, "too few values on the stack (%u) for:", visible);
    for (uint32_t i = 0; i < count; i++)
      kt_explain(machine->loader, " %s", retro_arguments[operation->arguments[i]].name);
    kt_explain(machine->loader, " %s", operation->name);
    return false;
  }
  machine->height -= count;
  const retro_value *arguments = machine->stack + machine->height;
  for (uint32_t i = 0; i < count; i++) {
    if (!check_argument(machine, operation, &retro_arguments[operation->arguments[i]],
                        arguments[i]))
      return false;
  }
  return operation->run(machine, arguments);
}

#undef settings_of
#undef graph_of
#undef begin_building
#undef do_null
#undef do_dict
#undef check_script_range
#undef do_set_entry
#undef do_copy_entries
#undef begin_graph
#undef do_graph
#undef do_sustained_graph
#undef do_plane
#undef do_ramp
#undef finish_graph
#undef do_end
#undef do_derive_graph
#undef apply_dictionary
#undef do_instrument
#undef check_graphs_are_global
#undef do_rhythm_section
#undef do_globals
#undef add_event
#undef do_note
#undef do_hit
#undef retro_arguments
#undef retro_operations
#undef explain_types
#undef check_construction
#undef check_argument
#undef retro_argument
#undef ARG_NAME
#undef ARG_ENTRY
#undef ARG_DICT
#undef ARG_GLOBALS
#undef ARG_LOCAL
#undef ARG_FROM
#undef ARG_LENGTH
#undef ARG_N
#undef ARG_VALUE
#undef ARG_START
#undef ARG_GOAL
#undef ARG_STEP
#undef ARG_GRAPH
#undef ARG_S
#undef ARG_D
#undef ARG_P
#undef ARG_A
#undef ARG_B
#undef ARG_PARENT
#undef ARG_CHANNEL
#undef ARG_OP0
#undef ARG_OP1
#undef ARG_R0
#undef ARG_R1
#undef ARG_R2
#undef ARG_OFFSET
#undef ARG_RESERVED
#undef ARG_AUDIBLE
#undef ARG_INSTRUMENT
#undef ARG_F
#undef ARG_DRUM

#define write_to_chip kt__retro_perform__write_to_chip
#define change_register kt__retro_perform__change_register
#define set_every_register kt__retro_perform__set_every_register
#define wake_at_cycle kt__retro_perform__wake_at_cycle
#define take_starting_event kt__retro_perform__take_starting_event
#define start_retro_part kt__retro_perform__start_retro_part
#define update_retro_part kt__retro_perform__update_retro_part
#define best_channel_for kt__retro_perform__best_channel_for
#define start_notes kt__retro_perform__start_notes
#define follow_drums kt__retro_perform__follow_drums
#define follow_part kt__retro_perform__follow_part
#define follow_channel kt__retro_perform__follow_channel
#define take_depth kt__retro_perform__take_depth
#define perform_cycle kt__retro_perform__perform_cycle
#define retro_part kt__retro_perform__retro_part
#define retro_depths kt__retro_perform__retro_depths
#define retro_performer kt__retro_perform__retro_performer
#define RETRO_WRITE_NANOSECONDS kt__retro_perform__RETRO_WRITE_NANOSECONDS
#define RETRO_RHYTHM_MODE kt__retro_perform__RETRO_RHYTHM_MODE
#define RETRO_BASS_DRUM kt__retro_perform__RETRO_BASS_DRUM

// ---- wasm/retro/perform.c

// The performer goes from one cycle in which something happens straight to the next.

enum {
  RETRO_WRITE_NANOSECONDS = 26300, // on a real chip: 3.3 us for the address and 23 for the value
  RETRO_RHYTHM_MODE = 0x20,
  RETRO_BASS_DRUM = 0x10,
};

// What a channel plays: a note, or its share of the rhythm section.
typedef struct {
  retro_voice voice;
  int32_t encoded_pitch;
  uint8_t registers[RETRO_CHANNEL_REGISTERS]; // with the key up
} retro_part;

// For tremolo or vibrato: the line of a part that asks for each depth, or 0.
typedef struct {
  uint32_t lines[3];
} retro_depths;

typedef struct {
  kt_loader *loader;
  const retro_score *score;
  kt_opl2_log *log;
  retro_grapher grapher;
  uint8_t chip[256];
  uint8_t addresses[RETRO_CHANNELS][RETRO_CHANNEL_REGISTERS];

  int64_t cycle, next_cycle;
  uint32_t next_note, next_hit;
  retro_event notes[RETRO_CHANNELS], hits[RETRO_DRUMS]; // the latest of each channel and drum
  retro_part note_parts[RETRO_CHANNELS], section[RETRO_HIGH_CHANNELS];
  retro_voice globals;
  retro_depths depths[2]; // in this cycle
  bool has_warned_of_depth[2];
} retro_performer;

static void write_to_chip(retro_performer *self, uint8_t address, uint8_t value) {
  self->chip[address] = value;
  kt_opl2_log_write(self->log, address, value);
}

static void change_register(retro_performer *self, uint8_t address, uint8_t value) {
  if (self->chip[address] != value)
    write_to_chip(self, address, value);
}

// A real chip may be in any state, so this also cuts short whatever it is playing.
static void set_every_register(retro_performer *self) {
  static const uint8_t silence[RETRO_CHANNEL_REGISTERS] = {0, 63, 0, 15, 0, 0, 63, 0, 15};
  write_to_chip(self, 0x01, 0x20); // waveforms on
  write_to_chip(self, 0x04, 0);    // timers off
  write_to_chip(self, 0x08, 0);
  write_to_chip(self, 0xbd, 0);
  for (uint32_t channel = 0; channel < RETRO_CHANNELS; channel++) {
    for (uint32_t i = 0; i < RETRO_CHANNEL_REGISTERS; i++) {
      self->addresses[channel][i] = retro_register_address(channel, i);
      write_to_chip(self, self->addresses[channel][i], silence[i]);
    }
  }
}

static void wake_at_cycle(retro_performer *self, int64_t cycle) {
  if (cycle > self->cycle)
    self->next_cycle = kt_least(self->next_cycle, cycle);
}

// The next of the events if it starts in this cycle, and otherwise NULL.
static const retro_event *take_starting_event(retro_performer *self, retro_events events,
                                              uint32_t *next) {
  if (*next == events.count)
    return NULL;
  wake_at_cycle(self, events.at[*next].start);
  return events.at[*next].start == self->cycle ? &events.at[(*next)++] : NULL;
}

static void start_retro_part(retro_part *part, const retro_settings *instrument, int32_t pitch,
                             int64_t cycle, uint32_t line) {
  retro_start_voice(&part->voice, instrument, pitch, cycle, line);
  part->encoded_pitch = -1;
}

static bool update_retro_part(retro_performer *self, retro_part *part) {
  if (!retro_update_voice(&part->voice, &self->grapher, self->cycle))
    return false;
  const int32_t *values = part->voice.values;
  retro_encode_timbre(part->registers, values);
  if (part->encoded_pitch != values[RETRO_F])
    retro_encode_pitch(part->registers, part->encoded_pitch = values[RETRO_F]);
  return true;
}

// Of the free channels in the note's group, that with the fewest writes, then the earliest release.
static uint32_t best_channel_for(const retro_performer *self, const retro_event *note,
                                 const uint8_t *registers) {
  uint32_t best = 0;
  uint64_t least_cost = UINT64_MAX;
  uint32_t end = note->is_high ? RETRO_CHANNELS : RETRO_LOW_CHANNELS;
  for (uint32_t channel = note->is_high ? RETRO_LOW_CHANNELS : 0; channel < end; channel++) {
    if (self->notes[channel].end > note->start)
      continue;
    uint64_t writes = 0;
    for (uint32_t i = 0; i < RETRO_KEY_REGISTER; i++) // the key is written in any case
      writes += self->chip[self->addresses[channel][i]] != registers[i];
    uint64_t cost = writes << 32 | self->notes[channel].release;
    if (cost < least_cost) {
      least_cost = cost;
      best = channel;
    }
  }
  return best;
}

static bool start_notes(retro_performer *self) {
  const retro_score *score = self->score;
  for (const retro_event *note;
       (note = take_starting_event(self, score->notes, &self->next_note));) {
    retro_part part;
    start_retro_part(&part, &score->settings[note->sound], note->pitch, note->start, note->line);
    if (!update_retro_part(self, &part))
      return false;
    uint32_t channel = best_channel_for(self, note, part.registers);
    self->notes[channel] = *note;
    self->note_parts[channel] = part;
  }
  return true;
}

// Returns the bits of register BD for rhythm mode and the drums.
static uint8_t follow_drums(retro_performer *self) {
  for (const retro_event *hit;
       (hit = take_starting_event(self, self->score->hits, &self->next_hit));)
    self->hits[hit->sound] = *hit;
  uint8_t bits = 0;
  for (uint32_t drum = 0; drum < RETRO_DRUMS; drum++) {
    const retro_event *hit = &self->hits[drum];
    if (hit->end <= self->cycle)
      continue;
    bool is_keyed = hit->release > self->cycle;
    bits |= RETRO_RHYTHM_MODE | (is_keyed ? RETRO_BASS_DRUM >> drum : 0);
    wake_at_cycle(self, is_keyed ? hit->release : hit->end);
  }
  return bits;
}

// Writes all but a key that goes down. `is_new` says that the channel does not hold this part yet.
static bool follow_part(retro_performer *self, uint32_t channel, retro_part *part, bool is_new,
                        bool is_keyed) {
  const retro_voice *voice = &part->voice;
  bool is_due = voice->due <= self->cycle;
  if (is_due && !update_retro_part(self, part))
    return false;
  wake_at_cycle(self, voice->due);

  const uint8_t *addresses = self->addresses[channel];
  for (uint32_t i = 0; (is_new || is_due) && i < RETRO_KEY_REGISTER; i++)
    change_register(self, addresses[i], part->registers[i]);
  if (!(is_new && is_keyed))
    change_register(self, addresses[RETRO_KEY_REGISTER],
                    part->registers[RETRO_KEY_REGISTER] | (is_keyed ? RETRO_KEY : 0));

  for (uint32_t shift = 0; shift <= RETRO_OPERATOR_SLOTS; shift += RETRO_OPERATOR_SLOTS) {
    self->depths[0].lines[voice->values[RETRO_AMOD + shift]] = voice->line;
    self->depths[1].lines[voice->values[RETRO_FMOD + shift]] = voice->line;
  }
  return true;
}

static bool follow_channel(retro_performer *self, uint32_t channel, bool is_rhythm_mode) {
  if (is_rhythm_mode && channel >= RETRO_LOW_CHANNELS)
    return follow_part(self, channel, &self->section[channel - RETRO_LOW_CHANNELS],
                       !(self->chip[0xbd] & RETRO_RHYTHM_MODE), false);
  const retro_event *note = &self->notes[channel];
  if (note->end <= self->cycle)
    return true;
  bool is_keyed = note->release > self->cycle;
  wake_at_cycle(self, is_keyed ? note->release : note->end);
  return follow_part(self, channel, &self->note_parts[channel], note->start == self->cycle,
                     is_keyed);
}

// For tremolo (0) or vibrato (1), once the channels have been followed.
static bool take_depth(retro_performer *self, uint32_t which) {
  retro_depths asked = self->depths[which];
  self->depths[which] = (retro_depths){0};
  if (asked.lines[1] && asked.lines[2] && !self->has_warned_of_depth[which]) {
    self->has_warned_of_depth[which] = true;
    kt_warn(self->loader,
            "cycle %lld: %s is 1 on line %u and 2 on line %u, but the chip has one depth for all "
            "channels, so both sound deep",
            (long long)self->cycle, retro_parameter_in(RETRO_AMOD + which)->name, asked.lines[1],
            asked.lines[2]);
  }
  return asked.lines[2] || self->globals.values[RETRO_AVIB + which];
}

static bool perform_cycle(retro_performer *self) {
  uint8_t rhythm = follow_drums(self);
  if (!start_notes(self) || !retro_update_voice(&self->globals, &self->grapher, self->cycle))
    return false;
  wake_at_cycle(self, self->globals.due);
  const int32_t *globals = self->globals.values;
  change_register(self, 0x08, globals[RETRO_CSM] << 7 | globals[RETRO_KSPL] << 6);
  for (uint32_t channel = 0; channel < RETRO_CHANNELS; channel++) {
    if (!follow_channel(self, channel, rhythm))
      return false;
  }
  uint8_t depths = take_depth(self, 0) << 7;
  depths |= take_depth(self, 1) << 6;
  change_register(self, 0xbd, depths | rhythm);

  for (uint32_t channel = 0; channel < RETRO_CHANNELS; channel++) {
    const retro_event *note = &self->notes[channel];
    if (note->start == self->cycle && note->end)
      write_to_chip(self, self->addresses[channel][RETRO_KEY_REGISTER],
                    self->note_parts[channel].registers[RETRO_KEY_REGISTER] | RETRO_KEY);
  }
  return true;
}

bool retro_perform(kt_loader *loader, const retro_score *score, kt_opl2_log *log) {
  *log = kt_opl2_begin_log(loader, "retro", score->rate);
  retro_performer self = {loader, score, log, .grapher = {loader, score->graphs, 0}};
  retro_start_voice(&self.globals, &score->globals, RETRO_INHERITED, 0, score->globals_line);
  for (uint32_t i = 0; i < RETRO_HIGH_CHANNELS; i++)
    start_retro_part(&self.section[i], &score->settings[score->section[i]], RETRO_INHERITED, 0,
                     score->section_line);
  // These writes come before the music, so they cannot make it late.
  set_every_register(&self);

  uint32_t most_writes = 1000000000 / RETRO_WRITE_NANOSECONDS / score->rate;
  uint32_t busy_cycles = 0;
  uint32_t first_busy_cycle = 0;
  uint32_t first_busy_writes = 0;
  while (self.cycle < score->cycles) {
    uint64_t count_before = log->count;
    self.next_cycle = score->cycles;
    if (!perform_cycle(&self))
      return false;
    uint32_t writes = log->count - count_before;
    if (writes > most_writes && !busy_cycles++) {
      first_busy_cycle = self.cycle;
      first_busy_writes = writes;
    }
    log->ticks = self.cycle = self.next_cycle;
  }
  if (busy_cycles)
    kt_warn(loader,
            "cycle %u: %u writes are too many for real OPL2 hardware, which takes %u in a cycle at "
            "this rate (cycles with too many: %u)",
            first_busy_cycle, first_busy_writes, most_writes, busy_cycles);
  return kt_opl2_end_log(loader, log);
}

#undef write_to_chip
#undef change_register
#undef set_every_register
#undef wake_at_cycle
#undef take_starting_event
#undef start_retro_part
#undef update_retro_part
#undef best_channel_for
#undef start_notes
#undef follow_drums
#undef follow_part
#undef follow_channel
#undef take_depth
#undef perform_cycle
#undef retro_part
#undef retro_depths
#undef retro_performer
#undef RETRO_WRITE_NANOSECONDS
#undef RETRO_RHYTHM_MODE
#undef RETRO_BASS_DRUM

#define encode_retro_operator kt__retro_registers__encode_retro_operator

// ---- wasm/retro/registers.c

uint8_t retro_register_address(uint32_t channel, uint32_t index) {
  static const uint8_t of_channel_0[RETRO_CHANNEL_REGISTERS] = {
      0x20, 0x40, 0x60, 0x80, 0xe0, 0x23, 0x43, 0x63, 0x83, 0xe3, 0xc0, 0xa0, 0xb0};
  bool is_of_operator = index < RETRO_NETWORK_REGISTER;
  return of_channel_0[index] + (is_of_operator ? channel / 3 * 8 + channel % 3 : channel);
}

static void encode_retro_operator(uint8_t *registers, const int32_t *values) {
  static const uint8_t multiples[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15};
  static const uint8_t level_scales[] = {0, 2, 1, 3}; // the chip's are not in order of size
  registers[0] = (values[RETRO_AMOD] > 0) << 7 | (values[RETRO_FMOD] > 0) << 6 |
                 values[RETRO_SUSE] << 5 | values[RETRO_ESCALE] << 4 |
                 multiples[values[RETRO_FSCALE]];
  registers[1] = level_scales[values[RETRO_RSCALE]] << 6 | (63 - values[RETRO_AMP]);
  registers[2] = (15 - values[RETRO_ATTACK]) << 4 | (15 - values[RETRO_DECAY]);
  registers[3] = (15 - values[RETRO_SUSTAIN]) << 4 | (15 - values[RETRO_RELEASE]);
  registers[4] = values[RETRO_WAVE];
}

void retro_encode_timbre(uint8_t *registers, const int32_t *values) {
  encode_retro_operator(registers, values);
  encode_retro_operator(registers + RETRO_OPERATOR_REGISTERS, values + RETRO_OPERATOR_SLOTS);
  registers[RETRO_NETWORK_REGISTER] = values[RETRO_FEEDBACK] << 1 | (1 - values[RETRO_NETWORK]);
}

void retro_encode_pitch(uint8_t *registers, int32_t f) {
  enum { F_OF_ONE_HERTZ = 30488, MOST_F_NUM = 1023, LAST_BLOCK = 7 };
  double hertz = kt_exp2((f - F_OF_ONE_HERTZ) / (10000 * KT_LN2));
  double exact = hertz * (1 << 20) / KT_OPL2_RATE;
  uint32_t block = 0;
  for (; exact > MOST_F_NUM && block < LAST_BLOCK; block++)
    exact /= 2;
  uint32_t f_num = kt_least((int64_t)exact, MOST_F_NUM);
  registers[RETRO_PITCH_REGISTER] = f_num & 255;
  registers[RETRO_KEY_REGISTER] = block << 2 | f_num >> 8;
}

#undef encode_retro_operator

#define compile_retro kt__retro_retro__compile_retro

// ---- wasm/retro/retro.c

static bool compile_retro(kt_loader *loader, kt_bytes script, retro_score *score,
                          kt_opl2_log *log) {
  return retro_read_script(loader, script, score) && retro_schedule(loader, score) &&
         retro_perform(loader, score, log);
}

kt_source *kt_retro_open(kt_loader *loader, kt_bytes data) {
  retro_score score;
  kt_opl2_log log;
  return compile_retro(loader, data, &score, &log) ? kt_opl2_play_log(loader, &log) : NULL;
}

bool kt_retro_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  retro_score score;
  kt_opl2_log log;
  if (!compile_retro(loader, data, &score, &log))
    return false;
  if (format != KT_FORMAT_INFO)
    return kt_opl2_convert_log(loader, &log, format, out);
  kt_open_output(loader, out);
  kt_print(out,
           "{\"controlRate\":%u,\"cycles\":%u,\"melodicEvents\":%u,\"rhythmEvents\":%u,"
           "\"instruments\":%u,\"graphs\":%u,\"writes\":%lld}",
           score.rate, score.cycles, score.notes.count, score.hits.count, score.instrument_count,
           score.graph_count, (long long)log.count);
  return true;
}

#undef compile_retro

#define sort_events kt__retro_schedule__sort_events
#define is_reserved_at kt__retro_schedule__is_reserved_at
#define explain_events_at kt__retro_schedule__explain_events_at
#define seats_taken_at kt__retro_schedule__seats_taken_at
#define seat_notes kt__retro_schedule__seat_notes
#define refuse_surplus kt__retro_schedule__refuse_surplus
#define fill_choice_tables kt__retro_schedule__fill_choice_tables
#define allow_either_group kt__retro_schedule__allow_either_group
#define keep_only_choices kt__retro_schedule__keep_only_choices
#define refuse_assignment kt__retro_schedule__refuse_assignment
#define find_possible_choices kt__retro_schedule__find_possible_choices
#define pick_groups kt__retro_schedule__pick_groups
#define retro_choices kt__retro_schedule__retro_choices
#define retro_stage kt__retro_schedule__retro_stage
#define retro_choice_tables kt__retro_schedule__retro_choice_tables
#define RETRO_CHOICES kt__retro_schedule__RETRO_CHOICES
#define RETRO_CHOICE_WORDS kt__retro_schedule__RETRO_CHOICE_WORDS

// ---- wasm/retro/schedule.c

// Decides which notes get one of channels 0 to 5 (low) and which one of 6 to 8 (high), which rhythm
// mode takes over. The search is exact, and takes constant time for each note.
//
// A note holds one of nine seats while it is reserved. A choice is the set of seats whose notes are
// high, as a number of nine bits. Going forwards, each note records all the choices that are
// possible once it has started. Going backwards, each picks one that agrees with the pick of the
// next note.

enum { RETRO_CHOICES = 1 << RETRO_CHANNELS, RETRO_CHOICE_WORDS = RETRO_CHOICES / 64 };

// A set of choices, with a bit for each.
typedef struct {
  uint64_t words[RETRO_CHOICE_WORDS];
} retro_choices;

// The state of the search when a note has started.
typedef struct {
  retro_choices possible;
  uint16_t taken; // seats
  uint8_t seat;
} retro_stage;

typedef struct {
  retro_choices low[RETRO_CHANNELS];         // those in which a seat is low
  retro_choices fitting[RETRO_CHANNELS + 1]; // those in which so many notes fit both groups
} retro_choice_tables;

// A radix sort, which keeps the script's order within a cycle. Its four passes end where they
// began.
static void sort_events(retro_events events, retro_event *spare) {
  retro_event *from = events.at;
  uint32_t sorted = 1;
  while (sorted < events.count && from[sorted - 1].start <= from[sorted].start)
    sorted++;
  for (uint32_t shift = 0; shift < 32 && sorted < events.count; shift += 8) {
    uint32_t places[257] = {0};
    for (uint32_t i = 0; i < events.count; i++)
      places[(from[i].start >> shift & 255) + 1]++;
    for (uint32_t digit = 1; digit < 256; digit++)
      places[digit] += places[digit - 1];
    retro_event *to = from == spare ? events.at : spare;
    for (uint32_t i = 0; i < events.count; i++)
      to[places[from[i].start >> shift & 255]++] = from[i];
    from = to;
  }
}

static bool is_reserved_at(const retro_event *event, uint32_t cycle) {
  return event->start <= cycle && cycle < event->end;
}

static void explain_events_at(kt_loader *loader, retro_events events, uint32_t cycle,
                              const char *what) {
  enum { MOST_LISTED = 20 };
  kt_explain(loader, "; %s on lines ", what);
  uint32_t listed = 0;
  for (uint32_t i = 0; i < events.count && listed <= MOST_LISTED; i++) {
    if (!is_reserved_at(&events.at[i], cycle))
      continue;
    if (listed < MOST_LISTED)
      kt_explain(loader, "%s%u", listed ? ", " : "", events.at[i].line);
    else
      kt_explain(loader, " and more");
    listed++;
  }
}

// The seats whose notes have not ended by `cycle`.
static uint32_t seats_taken_at(const uint32_t *ends, uint32_t cycle) {
  uint32_t taken = 0;
  for (uint32_t seat = 0; seat < RETRO_CHANNELS; seat++)
    taken |= (ends[seat] > cycle) << seat;
  return taken;
}

// Seats the notes in order of time, and returns the first event that is one too many, if any is.
// `fitting` is left with the events before that one.
static const retro_event *seat_notes(const retro_score *score, retro_stage *stages,
                                     retro_score *fitting) {
  uint32_t note_ends[RETRO_CHANNELS] = {0};
  uint32_t hit_ends[RETRO_DRUMS] = {0};
  uint32_t rhythm_end = 0;
  *fitting = *score;
  fitting->notes.count = fitting->hits.count = 0;
  for (;;) {
    const retro_event *note = &score->notes.at[fitting->notes.count];
    const retro_event *hit = &score->hits.at[fitting->hits.count];
    bool has_note = fitting->notes.count < score->notes.count;
    if (fitting->hits.count < score->hits.count && (!has_note || hit->start <= note->start)) {
      if (hit_ends[hit->sound] > hit->start ||
          __builtin_popcount(seats_taken_at(note_ends, hit->start)) > RETRO_LOW_CHANNELS)
        return hit;
      hit_ends[hit->sound] = hit->end;
      rhythm_end = kt_most(rhythm_end, hit->end);
      fitting->hits.count++;
    } else if (has_note) {
      uint32_t taken = seats_taken_at(note_ends, note->start);
      if (__builtin_popcount(taken) ==
          (rhythm_end > note->start ? RETRO_LOW_CHANNELS : RETRO_CHANNELS))
        return note;
      retro_stage *stage = &stages[fitting->notes.count++];
      stage->seat = retro_first_of(~taken);
      stage->taken = taken | 1 << stage->seat;
      note_ends[stage->seat] = note->end;
    } else {
      return NULL;
    }
  }
}

// `surplus` is the event that seat_notes returned, and `fitting` the score before it.
static bool refuse_surplus(kt_loader *loader, const retro_score *score, const retro_score *fitting,
                           const retro_event *surplus) {
  static const char *const drum_names[] = {"bass drum", "snare", "tom-tom", "cymbal", "hi-hat"};
  uint32_t cycle = surplus->start;
  bool is_hit =
      fitting->hits.count < score->hits.count && surplus == &score->hits.at[fitting->hits.count];
  bool has_drums = is_hit;
  for (uint32_t i = 0; i < fitting->hits.count; i++) {
    const retro_event *hit = &score->hits.at[i];
    has_drums |= hit->end > cycle;
    if (is_hit && hit->end > cycle && hit->sound == surplus->sound)
      return kt_fail(loader, KT_INVALID,
                     "cycle %u: the %s has two rhythm events at once, on lines %u and %u", cycle,
                     drum_names[hit->sound], hit->line, surplus->line);
  }
  kt_fail(loader, KT_INVALID, "cycle %u: there are more than %s", cycle,
          has_drums ? "6 melodic events at once with a rhythm event" : "9 melodic events at once");
  explain_events_at(loader, score->notes, cycle, "melodic events");
  if (has_drums)
    explain_events_at(loader, score->hits, cycle, "rhythm events");
  return false;
}

static void fill_choice_tables(retro_choice_tables *tables) {
  for (uint32_t choice = 0; choice < RETRO_CHOICES; choice++) {
    uint64_t bit = (uint64_t)1 << choice % 64;
    int high = __builtin_popcount(choice);
    for (int i = 0; i < RETRO_CHANNELS; i++) {
      if (!(choice >> i & 1))
        tables->low[i].words[choice / 64] |= bit;
      if (high <= RETRO_HIGH_CHANNELS && i + 1 - high <= RETRO_LOW_CHANNELS)
        tables->fitting[i + 1].words[choice / 64] |= bit;
    }
  }
}

// Adds each choice with the seat in the other group.
static void allow_either_group(retro_choices *set, const retro_choice_tables *tables,
                               uint32_t seat) {
  uint32_t distance = 1 << seat;
  for (uint32_t i = 0; i < RETRO_CHOICE_WORDS; i++) {
    uint64_t word = set->words[i];
    uint64_t low = tables->low[seat].words[i];
    set->words[i] |= distance < 64 ? (word & low) << distance | (word & ~low) >> distance
                                   : set->words[i ^ distance / 64];
  }
}

// Returns false if none is left.
static bool keep_only_choices(retro_choices *set, const retro_choices *allowed) {
  uint64_t any = 0;
  for (uint32_t i = 0; i < RETRO_CHOICE_WORDS; i++)
    any |= set->words[i] &= allowed->words[i];
  return any;
}

static bool refuse_assignment(kt_loader *loader, const retro_score *score, uint32_t cycle,
                              uint32_t next_hit) {
  kt_fail(loader, KT_INVALID,
          "cycle %u: no assignment of channels exists, since a note keeps its channel, and one "
          "that overlaps a rhythm event needs one of channels 0 to 5",
          cycle);
  explain_events_at(loader, score->notes, cycle, "melodic events");
  if (next_hit < score->hits.count)
    kt_explain(loader, "; the next rhythm event is at cycle %u, on line %u",
               score->hits.at[next_hit].start, score->hits.at[next_hit].line);
  return false;
}

static bool find_possible_choices(kt_loader *loader, const retro_score *score,
                                  retro_stage *stages) {
  retro_choice_tables tables = {0};
  fill_choice_tables(&tables);
  retro_choices possible = {{1}};
  uint32_t taken = 0;
  uint32_t hit = 0; // the first that does not end before the note
  for (uint32_t i = 0; i < score->notes.count; i++) {
    const retro_event *note = &score->notes.at[i];
    retro_stage *stage = &stages[i];
    uint32_t staying = stage->taken & ~(1 << stage->seat);
    // A seat that is left counts as low, whatever it was.
    for (uint32_t left = taken & ~staying; left; left &= left - 1) {
      allow_either_group(&possible, &tables, retro_first_of(left));
      keep_only_choices(&possible, &tables.low[retro_first_of(left)]);
    }
    taken = stage->taken;

    while (hit < score->hits.count && score->hits.at[hit].end <= note->start)
      hit++;
    bool meets_drums = hit < score->hits.count && score->hits.at[hit].start < note->end;
    if (!meets_drums)
      allow_either_group(&possible, &tables, stage->seat);
    if (!keep_only_choices(&possible, &tables.fitting[__builtin_popcount(taken)]))
      return refuse_assignment(loader, score, note->start, hit);
    stage->possible = possible;
  }
  return true;
}

// Low is tried first, which spares the ring of the drums and the writes that reload them.
static void pick_groups(retro_events notes, const retro_stage *stages) {
  uint32_t settled = 0; // the seats whose notes last into the next stage
  uint32_t choice = 0;
  for (uint32_t i = notes.count; i--;) {
    const retro_stage *stage = &stages[i];
    uint32_t open = stage->taken & ~settled;
    uint32_t kept = choice & settled;
    choice = kept;
    while (!(stage->possible.words[choice / 64] >> choice % 64 & 1))
      choice = kept | (((choice & open) - open) & open); // the next subset of the open seats
    notes.at[i].is_high = choice >> stage->seat & 1;
    settled = stage->taken & ~(1 << stage->seat);
  }
}

bool retro_schedule(kt_loader *loader, retro_score *score) {
  retro_stage *stages = KT_RESERVE(loader, retro_stage, score->notes.count);
  retro_event *spare =
      KT_RESERVE(loader, retro_event, kt_most(score->notes.count, score->hits.count));
  if (!spare)
    return false;
  sort_events(score->notes, spare);
  sort_events(score->hits, spare);
  retro_score fitting;
  const retro_event *surplus = seat_notes(score, stages, &fitting);
  // The events before a surplus one may have no assignment either, and the first fault counts.
  if (!find_possible_choices(loader, &fitting, stages))
    return false;
  if (surplus)
    return refuse_surplus(loader, score, &fitting, surplus);
  pick_groups(score->notes, stages);
  return true;
}

#undef sort_events
#undef is_reserved_at
#undef explain_events_at
#undef seats_taken_at
#undef seat_notes
#undef refuse_surplus
#undef fill_choice_tables
#undef allow_either_group
#undef keep_only_choices
#undef refuse_assignment
#undef find_possible_choices
#undef pick_groups
#undef retro_choices
#undef retro_stage
#undef retro_choice_tables
#undef RETRO_CHOICES
#undef RETRO_CHOICE_WORDS

#define retro_variable kt__retro_script__retro_variable
#define read_script_token kt__retro_script__read_script_token
#define is_script_digit kt__retro_script__is_script_digit
#define starts_integer kt__retro_script__starts_integer
#define magnitude_in kt__retro_script__magnitude_in
#define read_metacommand kt__retro_script__read_metacommand
#define read_script_header kt__retro_script__read_script_header
#define push_integer kt__retro_script__push_integer
#define push_parameter_name kt__retro_script__push_parameter_name
#define is_variable_name kt__retro_script__is_variable_name
#define is_same_name kt__retro_script__is_same_name
#define link_to_variable kt__retro_script__link_to_variable
#define use_variable kt__retro_script__use_variable
#define run_script_word kt__retro_script__run_script_word
#define open_script_group kt__retro_script__open_script_group
#define close_script_group kt__retro_script__close_script_group
#define finish_script kt__retro_script__finish_script
#define run_script_token kt__retro_script__run_script_token
#define measure_script kt__retro_script__measure_script
#define reserve_for_script kt__retro_script__reserve_for_script
#define retro_group kt__retro_script__retro_group
#define retro_interpreter kt__retro_script__retro_interpreter
#define RETRO_MAX_RATE kt__retro_script__RETRO_MAX_RATE
#define RETRO_MAX_NAME kt__retro_script__RETRO_MAX_NAME
#define RETRO_MAX_NESTING kt__retro_script__RETRO_MAX_NESTING

// ---- wasm/retro/script.c

// The script language: its header, literals, variables and groups.

enum { RETRO_MAX_RATE = 1024, RETRO_MAX_NAME = 32, RETRO_MAX_NESTING = 64 };

// A node of a tree that branches on two more bits of a name's hash at each level.
typedef struct retro_variable retro_variable;
struct retro_variable {
  retro_variable *children[4];
  kt_bytes name;
  retro_value value;
  uint32_t line;
  bool is_constant;
};

// A group, or an array: a group that a comma closes and opens again.
typedef struct {
  uint32_t closer;
  uint32_t line;
  uint32_t hidden_before;
  uint32_t commas;
} retro_group;

typedef struct {
  retro_machine machine;
  retro_lexer lexer;
  retro_variable *root, *free_variables;
  retro_group groups[RETRO_MAX_NESTING];
  uint32_t depth;
  uint32_t bottom_line; // where the value at the bottom of the stack was made
} retro_interpreter;

void retro_fail_at(retro_machine *machine, uint32_t status) {
  kt_fail(machine->loader, status, "line %u: ", machine->line);
}

static retro_token read_script_token(retro_interpreter *self) {
  retro_token token = retro_next_token(&self->lexer);
  self->machine.line = token.line;
  return token;
}

static bool is_script_digit(uint8_t byte) { return byte >= '0' && byte <= '9'; }

static bool starts_integer(uint8_t byte) {
  return is_script_digit(byte) || byte == '-' || byte == '+';
}

// The number in a text from `start` on, or 2^31 if it is larger, or -1 if there is none.
static int64_t magnitude_in(kt_bytes text, uint32_t start) {
  int64_t number = 0;
  for (uint32_t i = start; i < text.length; i++) {
    if (!is_script_digit(text.at[i]))
      return -1;
    number = kt_least(10 * number + text.at[i] - '0', (int64_t)INT32_MAX + 1);
  }
  return start < text.length ? number : -1;
}

// Reads "%key value;".
static bool read_metacommand(retro_interpreter *self, const char *key, const char *example,
                             kt_bytes *value) {
  const uint32_t types[] = {'%', RETRO_WORD, RETRO_WORD, ';'};
  for (uint32_t i = 0; i < 4; i++) {
    retro_token token = read_script_token(self);
    if (token.type != types[i] || (i == 1 && !retro_text_is(token.text, key)))
      return RETRO_FAIL(&self->machine, KT_SYNTAX, "expected the header %%%s %s;", key, example);
    if (i == 2)
      *value = token.text;
  }
  return true;
}

static bool read_script_header(retro_interpreter *self) {
  retro_machine *machine = &self->machine;
  kt_bytes text = {0};
  if (!read_metacommand(self, "retro", "1.0", &text))
    return false;
  if (!retro_text_is(text, "1.0"))
    return RETRO_FAIL(machine, KT_UNSUPPORTED, "the version is %.*s, but must be 1.0",
                      RETRO_SHOWN(text));
  if (!read_metacommand(self, "rate", "60", &text))
    return false;
  int64_t rate = magnitude_in(text, 0);
  if (rate < 1 || rate > RETRO_MAX_RATE)
    return RETRO_FAIL(machine, KT_INVALID, "the rate is %.*s, but must be 1 to %d",
                      RETRO_SHOWN(text), RETRO_MAX_RATE);
  machine->score->rate = rate;
  return true;
}

static bool push_integer(retro_machine *machine, kt_bytes text) {
  int64_t magnitude = magnitude_in(text, !is_script_digit(*text.at));
  if (magnitude < 0 || magnitude > INT32_MAX)
    return RETRO_FAIL(machine, KT_SYNTAX, "%.*s is not an integer from %d to %d", RETRO_SHOWN(text),
                      -INT32_MAX, INT32_MAX);
  return retro_push(machine, RETRO_INTEGER, *text.at == '-' ? -magnitude : magnitude);
}

static bool push_parameter_name(retro_machine *machine, kt_bytes text) {
  for (uint32_t slot = 0; slot < RETRO_PARAMETERS; slot++) {
    if (retro_text_is(text, retro_parameter_in(slot)->name))
      return retro_push(machine, RETRO_NAME, slot);
  }
  retro_fail_at(machine, KT_INVALID);
  kt_explain(machine->loader, "there is no parameter \"%.*s\", only", RETRO_SHOWN(text));
  for (uint32_t slot = 0; slot < RETRO_PARAMETERS; slot++)
    kt_explain(machine->loader, " %s", retro_parameter_in(slot)->name);
  return false;
}

static bool is_variable_name(kt_bytes name) {
  for (uint32_t i = 0; i < name.length; i++) {
    uint8_t lower = name.at[i] | ('a' - 'A');
    if (!(lower >= 'a' && lower <= 'z') && name.at[i] != '_' && !(i && is_script_digit(name.at[i])))
      return false;
  }
  return name.length && name.length <= RETRO_MAX_NAME;
}

static bool is_same_name(kt_bytes a, kt_bytes b) {
  uint32_t i = 0;
  while (i < a.length && i < b.length && a.at[i] == b.at[i])
    i++;
  return i == a.length && i == b.length;
}

// The link that leads to a variable, or the empty one where it belongs.
static retro_variable **link_to_variable(retro_variable **link, kt_bytes name) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < name.length; i++)
    hash = (hash ^ hash >> 32 ^ name.at[i]) * 0x9E3779B97F4A7C15;
  for (; *link && !is_same_name((*link)->name, name); hash <<= 2)
    link = &(*link)->children[hash >> 62];
  return link;
}

// A word that starts with ? or @ (declare), = (get) or : (assign).
static bool use_variable(retro_interpreter *self, kt_bytes word) {
  retro_machine *machine = &self->machine;
  uint8_t sigil = *word.at;
  kt_bytes name = {word.at + 1, word.length - 1};
  if (!is_variable_name(name))
    return RETRO_FAIL(machine, KT_SYNTAX,
                      "the name in %.*s must be 1 to %d letters, digits or _, with no digit first",
                      RETRO_SHOWN(word), RETRO_MAX_NAME);
  retro_variable **link = link_to_variable(&self->root, name);
  retro_variable *variable = *link;
  if (sigil == '?' || sigil == '@') {
    if (variable)
      return RETRO_FAIL(machine, KT_INVALID, "%.*s is already declared, on line %u",
                        RETRO_SHOWN(name), variable->line);
    variable = *link = self->free_variables++;
    *variable = (retro_variable){.name = name, .line = machine->line, .is_constant = sigil == '@'};
  } else if (!variable) {
    return RETRO_FAIL(machine, KT_INVALID, "%.*s is not declared", RETRO_SHOWN(name));
  } else if (sigil == '=') {
    return retro_push(machine, variable->value.type, variable->value.number);
  } else if (variable->is_constant) {
    return RETRO_FAIL(machine, KT_INVALID, "%.*s is a constant, declared on line %u",
                      RETRO_SHOWN(name), variable->line);
  }
  if (machine->height == machine->hidden)
    return RETRO_FAIL(machine, KT_INVALID, "the stack has no value for %.*s", RETRO_SHOWN(word));
  variable->value = machine->stack[--machine->height];
  return true;
}

static bool run_script_word(retro_interpreter *self, kt_bytes word) {
  uint8_t first = *word.at;
  if (starts_integer(first))
    return push_integer(&self->machine, word);
  if (first == '=' || first == '?' || first == '@' || first == ':')
    return use_variable(self, word);
  const retro_operation *operation = retro_find_operation(word);
  if (operation)
    return retro_operate(&self->machine, operation);
  return RETRO_FAIL(&self->machine, KT_SYNTAX, "there is no operation %.*s", RETRO_SHOWN(word));
}

static bool open_script_group(retro_interpreter *self, uint32_t closer) {
  retro_machine *machine = &self->machine;
  if (self->depth == RETRO_MAX_NESTING)
    return RETRO_FAIL(machine, KT_LIMIT, "groups are nested deeper than the limit of %d",
                      RETRO_MAX_NESTING);
  self->groups[self->depth++] = (retro_group){closer, machine->line, machine->hidden, 0};
  machine->hidden = machine->height;
  return true;
}

// At a closing bracket, or at the comma that ends an element of an array.
static bool close_script_group(retro_interpreter *self, uint32_t mark, bool is_empty_array) {
  retro_machine *machine = &self->machine;
  uint32_t closer = mark == ',' ? ']' : mark;
  if (!self->depth || self->groups[self->depth - 1].closer != closer)
    return RETRO_FAIL(machine, KT_SYNTAX, "this %c has no %c to go with", mark,
                      closer == ')' ? '(' : '[');
  retro_group *group = &self->groups[self->depth - 1];
  uint32_t left = machine->height - machine->hidden;
  if (left != 1 && !is_empty_array)
    return RETRO_FAIL(machine, KT_INVALID, "a group must leave exactly one value, not %u", left);
  if (mark == ',') {
    group->commas++;
    machine->hidden = machine->height;
    return true;
  }
  self->depth--;
  machine->hidden = group->hidden_before;
  return mark == ')' || retro_push(machine, RETRO_INTEGER, group->commas + left);
}

static bool finish_script(retro_interpreter *self) {
  retro_machine *machine = &self->machine;
  if (self->depth) {
    const retro_group *group = &self->groups[self->depth - 1];
    return RETRO_FAIL(machine, KT_SYNTAX, "the group of line %u has no %c", group->line,
                      group->closer);
  }
  if (machine->building.type)
    return RETRO_FAIL(machine, KT_INVALID, "%s, begun on line %u, has no end",
                      retro_type_name(machine->building.type), machine->building_line);
  if (machine->height)
    return RETRO_FAIL(machine, KT_INVALID,
                      "the stack must be empty at the end, but holds %u, first %s from line %u",
                      machine->height, retro_type_name(machine->stack->type), self->bottom_line);
  return read_script_token(self).type == RETRO_END_OF_TEXT ||
         RETRO_FAIL(machine, KT_SYNTAX, "only comments may follow |;");
}

static bool run_script_token(retro_interpreter *self, retro_token token, uint32_t previous_type) {
  retro_machine *machine = &self->machine;
  switch (token.type) {
  case RETRO_WORD:
    return run_script_word(self, token.text);
  case RETRO_STRING:
    return push_parameter_name(machine, token.text);
  case '(':
  case '[':
    return open_script_group(self, token.type == '(' ? ')' : ']');
  case ')':
  case ']':
  case ',':
    return close_script_group(self, token.type, previous_type == '[' && token.type == ']');
  case RETRO_UNCLOSED_STRING:
    return RETRO_FAIL(machine, KT_SYNTAX, "a name has no closing quote");
  case RETRO_END_OF_TEXT:
    return RETRO_FAIL(machine, KT_TRUNCATED, "the script is cut short: it must end with |;");
  default:
    return RETRO_FAIL(machine, KT_SYNTAX, "%c belongs only in the header", token.type);
  }
}

// Counts what the rest of a script will store, and returns the greatest height of its stack. These
// hold up to the script's first error, which is as far as it runs.
static uint32_t measure_script(retro_lexer lexer, uint32_t *counts) {
  int64_t height = 0;
  int64_t greatest = 0;
  for (retro_token token; (token = retro_next_token(&lexer)).type != RETRO_END_OF_TEXT;) {
    uint8_t first = token.type == RETRO_WORD ? *token.text.at : 0;
    if (starts_integer(first) || first == '=' || token.type == RETRO_STRING || token.type == ']') {
      height++;
    } else if (first == '?' || first == '@' || first == ':') {
      counts[RETRO_STORE_VARIABLE] += first != ':';
      height--;
    } else if (first) {
      const retro_operation *operation = retro_find_operation(token.text);
      if (!operation)
        break;
      counts[operation->store]++;
      height += operation->result_count - operation->argument_count;
    }
    greatest = kt_most(greatest, height);
  }
  return greatest;
}

static bool reserve_for_script(retro_interpreter *self) {
  retro_machine *machine = &self->machine;
  retro_score *score = machine->score;
  kt_loader *loader = machine->loader;
  uint32_t counts[RETRO_STORES] = {0};
  uint32_t height = measure_script(self->lexer, counts);
  uint32_t graphs = counts[RETRO_STORE_GRAPH];
  machine->stack = KT_RESERVE(loader, retro_value, height);
  machine->free_blocks = KT_RESERVE(loader, retro_block, counts[RETRO_STORE_BLOCK] + graphs);
  self->free_variables = KT_RESERVE(loader, retro_variable, counts[RETRO_STORE_VARIABLE]);
  score->graphs = KT_RESERVE(loader, retro_graph, graphs);
  score->notes.at = KT_RESERVE(loader, retro_event, counts[RETRO_STORE_NOTE]);
  score->hits.at = KT_RESERVE(loader, retro_event, counts[RETRO_STORE_HIT]);
  score->settings = KT_RESERVE(loader, retro_settings, counts[RETRO_STORE_SETTINGS] + 1);
  return score->settings;
}

bool retro_read_script(kt_loader *loader, kt_bytes script, retro_score *score) {
  *score = (retro_score){.settings_count = 1};
  retro_interpreter self = {.machine = {.loader = loader, .score = score},
                            .lexer = retro_lex(script)};
  if (!read_script_header(&self) || !reserve_for_script(&self))
    return false;
  // Null's number is 0, so a null instrument stands for the defaults.
  retro_set_defaults(score->settings);
  retro_set_defaults(&score->globals);

  uint32_t previous_type = ';';
  for (retro_token token; (token = read_script_token(&self)).type != RETRO_END_MARK;) {
    if (!self.machine.height)
      self.bottom_line = token.line;
    if (!run_script_token(&self, token, previous_type))
      return false;
    previous_type = token.type;
  }
  return finish_script(&self);
}

#undef retro_variable
#undef read_script_token
#undef is_script_digit
#undef starts_integer
#undef magnitude_in
#undef read_metacommand
#undef read_script_header
#undef push_integer
#undef push_parameter_name
#undef is_variable_name
#undef is_same_name
#undef link_to_variable
#undef use_variable
#undef run_script_word
#undef open_script_group
#undef close_script_group
#undef finish_script
#undef run_script_token
#undef measure_script
#undef reserve_for_script
#undef retro_group
#undef retro_interpreter
#undef RETRO_MAX_RATE
#undef RETRO_MAX_NAME
#undef RETRO_MAX_NESTING

#define retro_parameters kt__retro_settings__retro_parameters

// ---- wasm/retro/settings.c

static const retro_parameter retro_parameters[RETRO_PARAMETERS] = {
    [RETRO_F] = {"F", 91355, RETRO_MAX_F}, [RETRO_FEEDBACK] = {"Feedback", 0, 7},
    [RETRO_NETWORK] = {"Network", 1, 1},   [RETRO_AVIB] = {"_avib", 0, 1},
    [RETRO_FVIB] = {"_fvib", 0, 1},        [RETRO_CSM] = {"_csm", 0, 1},
    [RETRO_KSPL] = {"_kspl", 0, 1},        [RETRO_AMP] = {"amp", 63, 63},
    [RETRO_FSCALE] = {"fscale", 1, 12},    [RETRO_AMOD] = {"amod", 0, 2},
    [RETRO_FMOD] = {"fmod", 0, 2},         [RETRO_RSCALE] = {"rscale", 0, 3},
    [RETRO_WAVE] = {"wave", 0, 3},         [RETRO_SUSE] = {"suse", 1, 1},
    [RETRO_ESCALE] = {"escale", 0, 1},     [RETRO_ATTACK] = {"attack", 8, 15},
    [RETRO_DECAY] = {"decay", 8, 15},      [RETRO_SUSTAIN] = {"sustain", 8, 15},
    [RETRO_RELEASE] = {"release", 8, 15},
};

const retro_parameter *retro_parameter_in(uint32_t slot) {
  return &retro_parameters[slot < RETRO_PARAMETERS ? slot : slot - RETRO_OPERATOR_SLOTS];
}

void retro_set_defaults(retro_settings *settings) {
  settings->given = (1U << RETRO_SLOTS) - 1;
  settings->graphs = 0;
  for (uint32_t slot = 0; slot < RETRO_SLOTS; slot++)
    settings->values[slot] = retro_parameter_in(slot)->initial;
}

void retro_override(retro_settings *settings, const retro_settings *from, uint32_t shift) {
  settings->given |= from->given << shift;
  settings->graphs = (settings->graphs & ~(from->given << shift)) | from->graphs << shift;
  for (uint32_t rest = from->given; rest; rest &= rest - 1)
    settings->values[retro_first_of(rest) + shift] = from->values[retro_first_of(rest)];
}

#undef retro_parameters

#define update_slot kt__retro_voice__update_slot

// ---- wasm/retro/voice.c

#include <string.h>

void retro_start_voice(retro_voice *voice, const retro_settings *settings, int32_t pitch,
                       int64_t origin, uint32_t line) {
  voice->settings = settings;
  voice->graphs = settings->graphs;
  voice->line = line;
  voice->origin = origin;
  voice->due = 0;
  memcpy(voice->values, settings->values, sizeof voice->values);
  if (pitch != RETRO_INHERITED) {
    voice->graphs &= ~(1U << RETRO_F);
    voice->values[RETRO_F] = pitch;
  }
  for (uint32_t rest = voice->graphs; rest; rest &= rest - 1)
    voice->slots_due[retro_first_of(rest)] = 0;
}

static bool update_slot(retro_voice *voice, retro_grapher *grapher, uint32_t slot, int64_t cycle) {
  const retro_graph *graph = &grapher->graphs[voice->settings->values[slot]];
  const retro_parameter *parameter = retro_parameter_in(slot);
  grapher->readings += 1 + graph->derivations;
  if (grapher->readings > RETRO_MAX_READINGS)
    return kt_fail(grapher->loader, KT_LIMIT,
                   "line %u: at cycle %lld, the graph of line %u takes the script over the limit "
                   "of %d graph readings",
                   voice->line, (long long)cycle, graph->line, RETRO_MAX_READINGS);
  retro_reading reading = retro_read_graph(graph, graph->is_local ? cycle - voice->origin : cycle);
  if (reading.value > parameter->most)
    return kt_fail(
        grapher->loader, KT_INVALID,
        "line %u: at cycle %lld, the graph of line %u makes %s %d, but it must be 0 to %d",
        voice->line, (long long)cycle, graph->line, parameter->name, reading.value,
        parameter->most);
  voice->values[slot] = reading.value;
  voice->slots_due[slot] = cycle + reading.cycles;
  return true;
}

bool retro_update_voice(retro_voice *voice, retro_grapher *grapher, int64_t cycle) {
  voice->due = RETRO_NEVER;
  for (uint32_t rest = voice->graphs; rest; rest &= rest - 1) {
    uint32_t slot = retro_first_of(rest);
    if (voice->slots_due[slot] <= cycle && !update_slot(voice, grapher, slot, cycle))
      return false;
    voice->due = kt_least(voice->due, voice->slots_due[slot]);
  }
  return true;
}

#undef update_slot

#define rows_of_lfo_cycle kt__sonant_cache__rows_of_lfo_cycle
#define key_of kt__sonant_cache__key_of
#define slot_with kt__sonant_cache__slot_with
#define samples_in kt__sonant_cache__samples_in
#define claim_slot kt__sonant_cache__claim_slot
#define noise_seed kt__sonant_cache__noise_seed
#define plan_batch kt__sonant_cache__plan_batch
#define run_batch kt__sonant_cache__run_batch
#define batch_due_before kt__sonant_cache__batch_due_before
#define PLANNED_ROWS kt__sonant_cache__PLANNED_ROWS
#define PATIENT_ROWS kt__sonant_cache__PATIENT_ROWS
#define LEAST_SLICE_FRAMES kt__sonant_cache__LEAST_SLICE_FRAMES
#define PREPARED_FRAMES kt__sonant_cache__PREPARED_FRAMES
#define TRACK_CACHE_BYTES kt__sonant_cache__TRACK_CACHE_BYTES
#define SONG_CACHE_BYTES kt__sonant_cache__SONG_CACHE_BYTES
#define STALE_FRAMES kt__sonant_cache__STALE_FRAMES

// ---- wasm/sonant/cache.c

enum {
  PLANNED_ROWS = 1024, // more than a block can hold
  PATIENT_ROWS = 64,   // a batch due later than this waits for more notes
  LEAST_SLICE_FRAMES = 1024,
  PREPARED_FRAMES = 16384,
  // What a track and a song may keep beyond the notes that sound.
  TRACK_CACHE_BYTES = 12 << 20,
  SONG_CACHE_BYTES = 80 << 20,
  // A note unheard for so long gives up its room, so that a long song needs no more than a short
  // one.
  STALE_FRAMES = 45 * KT_SONG_RATE,
};

static int64_t rows_of_lfo_cycle(const sonant_patch *patch, double row_frames) {
  if (!patch->lfo_amount || !(patch->lfo_on_pitch || (patch->lfo_on_cutoff && patch->filter)))
    return 1;
  // At one tempo in eight, pl_synth's rounding has the LFO step a frame late in some of its cycles.
  // That matters only if it moves an edge. A row of this number is the likeliest to be late.
  const double row = 0xFFFFF;
  bool is_uneven = row * row_frames * (1 / row_frames) < row;
  bool has_edge = sonant_has_edge(patch->lfo_waveform) ||
                  (patch->lfo_on_pitch && sonant_has_edge(patch->oscillators[0].waveform));
  if ((is_uneven && has_edge) || kt_fraction(patch->lfo_speed))
    return KT_ENDLESS;
  return patch->lfo_speed < 8 ? 256 >> (int)patch->lfo_speed : 1;
}

bool sonant_cache_open(sonant_cache *cache, kt_loader *loader, const sonant_patch *patch,
                       const kt_part *part, uint32_t polyphony) {
  sonant_batch_open(&cache->batch, patch, (double)part->row_frames);
  cache->part = part;
  cache->note_frames = sonant_note_frames(patch);
  cache->lfo_rows = rows_of_lfo_cycle(patch, (double)part->row_frames);
  cache->pitch_mask = patch->oscillators[0].volume || patch->oscillators[1].volume ? 255 : 0;
  cache->take_mask = patch->noise ? 3 : 0;
  cache->slot_frames = cache->note_frames + 2 * KT_BLOCK;

  bool used[KT_NOTE_OFF];
  int64_t different = kt_part_pitches(part, used) * cache->lfo_rows * (cache->take_mask + 1);
  if (!part->repeated_rows)
    different = kt_least(different, kt_part_polyphony(part, KT_ENDLESS));
  uint32_t bytes = kt_least(TRACK_CACHE_BYTES, SONG_CACHE_BYTES / part->track_count);
  int64_t wanted = kt_most(polyphony + 2 * KT_LANES, bytes / sizeof(float) / cache->slot_frames);
  cache->slot_count = kt_least(different, wanted);
  cache->slots = KT_RESERVE(loader, sonant_slot, cache->slot_count);
  cache->samples = KT_RESERVE(loader, float, (uint64_t)cache->slot_count * cache->slot_frames);
  return cache->samples;
}

void sonant_cache_seek(sonant_cache *cache, int64_t row, uint32_t notes_before) {
  cache->planned_row = row;
  cache->planned_notes = notes_before;
  cache->slots_used = 0;
  cache->batch.count = 0;
  cache->batch_started = false;
}

static int64_t key_of(const sonant_cache *cache, int64_t row, uint32_t notes_before) {
  uint32_t pitch = kt_part_note(cache->part, row) & cache->pitch_mask;
  return (row % cache->lfo_rows * 256 + pitch) * 4 + (notes_before & cache->take_mask);
}

// Returns slots_used if no slot has the key.
static uint32_t slot_with(const sonant_cache *cache, int64_t key) {
  uint32_t slot = 0;
  while (slot < cache->slots_used && cache->slots[slot].key != key)
    slot++;
  return slot;
}

static float *samples_in(const sonant_cache *cache, uint32_t slot) {
  return cache->samples + (size_t)slot * cache->slot_frames + KT_BLOCK;
}

// Returns slot_count if all are busy.
static uint32_t claim_slot(sonant_cache *cache, int64_t now) {
  bool has_unused = cache->slots_used < cache->slot_count;
  int64_t oldest = has_unused ? now - STALE_FRAMES : now;
  uint32_t best = cache->slots_used;
  for (uint32_t slot = 0; slot < cache->slots_used; slot++) {
    if (cache->slots[slot].busy_until <= oldest) {
      oldest = cache->slots[slot].busy_until;
      best = slot;
    }
  }
  cache->slots_used += has_unused && best == cache->slots_used;
  return best;
}

static uint32_t noise_seed(int64_t key, uint32_t track) {
  uint64_t mixed = ((uint64_t)key * 64 + track + 1) * 0x9E3779B97F4A7C15;
  return (mixed ^ mixed >> 29) * 0x9E3779B97F4A7C15 >> 32;
}

// Reads on through the part until the batch is full, or there is no slot for its next note.
static void plan_batch(sonant_cache *cache, int64_t now) {
  const kt_part *part = cache->part;
  sonant_batch *batch = &cache->batch;
  int64_t horizon = now + PLANNED_ROWS * part->row_frames;
  for (; !cache->batch_started && batch->count < KT_LANES; cache->planned_row++) {
    int64_t start = cache->planned_row * part->row_frames;
    if (start > horizon)
      return;
    uint32_t pitch = kt_part_note(part, cache->planned_row);
    if (!kt_is_pitch(pitch))
      continue;
    int64_t key = key_of(cache, cache->planned_row, cache->planned_notes);
    uint32_t slot = slot_with(cache, key);
    if (slot == cache->slots_used) {
      slot = claim_slot(cache, now);
      if (slot == cache->slot_count)
        return;
      // The same row of the LFO's first cycle, so that a note does not depend on which came first.
      int64_t lfo_start = cache->planned_row % cache->lfo_rows * part->row_frames;
      batch->notes[batch->count] = (sonant_note){samples_in(cache, slot), pitch,
                                                 noise_seed(key, part->track), (double)lfo_start};
      if (!batch->count++)
        cache->batch_due = start;
    }
    cache->slots[slot] = (sonant_slot){key, start + cache->note_frames};
    cache->planned_notes++;
  }
}

static void run_batch(sonant_cache *cache, int32_t frames) {
  if (!cache->batch_started)
    sonant_batch_start(&cache->batch);
  sonant_batch_run(&cache->batch, frames);
  cache->batch_started = cache->batch.count;
}

// Plans, and tells whether there is then a batch that is due before `frame`.
static bool batch_due_before(sonant_cache *cache, int64_t now, int64_t frame) {
  plan_batch(cache, now);
  return cache->batch.count && cache->batch_due < frame;
}

bool sonant_cache_prepare(sonant_cache *cache, int64_t now) {
  // Later batches have four rows or more to be computed in, so the first must have as long.
  bool due = batch_due_before(cache, now, now + KT_BLOCK + KT_LANES * cache->part->row_frames);
  if (due)
    run_batch(cache, PREPARED_FRAMES);
  return due;
}

void sonant_cache_advance(sonant_cache *cache, int64_t now) {
  while (batch_due_before(cache, now, now + KT_BLOCK))
    run_batch(cache, KT_MAX_NOTE_FRAMES);
  int64_t time_left = cache->batch_due - now;
  if (cache->batch.count && time_left < PATIENT_ROWS * cache->part->row_frames) {
    int64_t frames_left = cache->batch_started ? cache->batch.frames_left : cache->note_frames;
    run_batch(cache, kt_most(frames_left * KT_BLOCK / time_left, LEAST_SLICE_FRAMES));
  }
}

const float *sonant_cache_find(const sonant_cache *cache, int64_t row, uint32_t notes_before) {
  return samples_in(cache, slot_with(cache, key_of(cache, row, notes_before)));
}

#undef rows_of_lfo_cycle
#undef key_of
#undef slot_with
#undef samples_in
#undef claim_slot
#undef noise_seed
#undef plan_batch
#undef run_batch
#undef batch_due_before
#undef PLANNED_ROWS
#undef PATIENT_ROWS
#undef LEAST_SLICE_FRAMES
#undef PREPARED_FRAMES
#undef TRACK_CACHE_BYTES
#undef SONG_CACHE_BYTES
#undef STALE_FRAMES

#define find_cutoffs kt__sonant_notes__find_cutoffs
#define find_envelope kt__sonant_notes__find_envelope
#define find_lfo_steps kt__sonant_notes__find_lfo_steps
#define run_oscillator kt__sonant_notes__run_oscillator
#define add_oscillator kt__sonant_notes__add_oscillator
#define hold_back kt__sonant_notes__hold_back
#define shape_chunk kt__sonant_notes__shape_chunk
#define store_chunk kt__sonant_notes__store_chunk
#define sonant_chunk kt__sonant_notes__sonant_chunk
#define CHUNK_FRAMES kt__sonant_notes__CHUNK_FRAMES

// ---- wasm/sonant/notes.c

// Sonant's own roundings of a semitone and of 2 pi.
#define SONANT_SEMITONE_OCTAVES 0.08333333284407285 // log2(1.059463094)
#define SONANT_CYCLE (6.283184 / (2 * KT_PI))

// No stable filter comes near this level.
#define RUNAWAY_LEVEL 32.0F

enum { CHUNK_FRAMES = 128 };

// Index i is frame frames_left - 1 - i of the notes.
typedef struct {
  kt_f32x4 signal[CHUNK_FRAMES];
  double envelope[CHUNK_FRAMES];
  uint32_t lfo_steps[CHUNK_FRAMES][KT_LANES];
} sonant_chunk;

// The filter's coefficient is 1.5 times the stepped sine, read at the cutoff's share of 88,200 Hz.
static void find_cutoffs(const sonant_patch *patch, float cutoffs[SONANT_STEPS]) {
  float steps = patch->filter ? (float)(patch->cutoff_hz * SONANT_STEPS / (2 * KT_SONG_RATE)) : 0;
  kt_u32x4 lfo_steps = {0, 1, 2, 3};
  for (int i = 0; i < SONANT_STEPS; i += KT_LANES, lfo_steps += KT_LANES) {
    kt_f32x4 lfo =
        sonant_wave((int)patch->lfo_waveform, lfo_steps) * ((float)patch->lfo_amount / 512);
    kt_f32x4 step = kt_floor((patch->lfo_on_cutoff ? lfo + 0.5F : kt_splat(1)) * steps);
    // The sum has the whole number in its low bits.
    kt_store(cutoffs + i, 1.5F * sonant_wave(SONANT_SINE, (kt_u32x4)(step + 0x1.8p23F)));
  }
}

void sonant_batch_open(sonant_batch *batch, const sonant_patch *patch, double row_frames) {
  batch->patch = patch;
  batch->lfo_rate = sonant_sweep_rate(patch->lfo_speed, row_frames);
  find_cutoffs(patch, batch->cutoffs);
  for (uint32_t step = 0; patch->lfo_on_pitch && step < SONANT_STEPS; step++) {
    batch->lfo_wave[step] = patch->lfo_waveform
                                ? sonant_wave((int)patch->lfo_waveform, (kt_u32x4){step})[0]
                                : (float)kt_sin_turns(step * (SONANT_CYCLE / SONANT_STEPS));
  }
}

void sonant_batch_start(sonant_batch *batch) {
  for (uint32_t lane = 0; lane < KT_LANES; lane++) {
    // A spare lane does the first one's work again, which is cheaper than leaving it out.
    sonant_note *note = &batch->notes[lane];
    if (lane >= batch->count)
      *note = batch->notes[0];
    for (int i = 0; i < 2; i++) {
      const sonant_oscillator *oscillator = &batch->patch->oscillators[i];
      double semitones = note->pitch + oscillator->octave * 12 + oscillator->semitones - 224;
      batch->speeds[i].lanes[lane] =
          kt_exp2(semitones * SONANT_SEMITONE_OCTAVES + 4) * (1 + 0.0008 * oscillator->detune);
      batch->steps[i].lanes[lane] = 0;
    }
    batch->noise[lane] = note->seed;
    batch->starts.lanes[lane] = note->start;
  }
  batch->low = batch->band = kt_splat(0);
  batch->frames_left = sonant_note_frames(batch->patch);
}

static void find_envelope(const sonant_batch *batch, double envelope[CHUNK_FRAMES]) {
  const sonant_patch *patch = batch->patch;
  // The least of three lines. A tiny offset gives a stage of no length a steep, finite one.
  const double tiny = 0x1p-60;
  double rise = 1 / (patch->attack + tiny);
  double fall = 1 / (patch->release + tiny);
  double length = sonant_note_frames(patch);
  kt_f64x2 frames = (double)batch->frames_left - (kt_f64x2){1, 2};
  for (int i = 0; i < CHUNK_FRAMES; i += 2, frames -= 2) {
    kt_f64x2 level = kt_min_pair((frames + tiny) * rise, (length - frames) * fall);
    level = kt_min_pair(level, (kt_f64x2){1, 1});
    memcpy(envelope + i, &level, sizeof level);
  }
}

static void find_lfo_steps(const sonant_batch *batch, sonant_chunk *chunk) {
  double rate = batch->lfo_rate * SONANT_STEPS;
  kt_f64x2 first = batch->starts.pairs[0] + (double)batch->frames_left;
  kt_f64x2 second = batch->starts.pairs[1] + (double)batch->frames_left;
  for (int i = 0; i < CHUNK_FRAMES; i++) {
    kt_u32x4 steps = sonant_whole_steps((first -= 1) * rate, (second -= 1) * rate) % SONANT_STEPS;
    memcpy(chunk->lfo_steps[i], &steps, sizeof steps);
  }
}

KT_INLINE void run_oscillator(sonant_batch *batch, int index, sonant_chunk *chunk, int waveform,
                              bool follows_envelope, bool follows_lfo) {
  float volume = (float)batch->patch->oscillators[index].volume;
  double lfo_amount = batch->patch->lfo_amount / 512;
  sonant_lanes speeds = batch->speeds[index];
  sonant_lanes steps = batch->steps[index];
  KT_UNROLL_FOR_SPEED(4)
  for (int i = 0; i < CHUNK_FRAMES; i++) {
    kt_f64x2 first = speeds.pairs[0];
    kt_f64x2 second = speeds.pairs[1];
    if (follows_lfo) {
      const uint32_t *lfo = chunk->lfo_steps[i];
      first *= (kt_f64x2){batch->lfo_wave[lfo[0]], batch->lfo_wave[lfo[1]]} * lfo_amount + 0.5;
      second *= (kt_f64x2){batch->lfo_wave[lfo[2]], batch->lfo_wave[lfo[3]]} * lfo_amount + 0.5;
    }
    if (follows_envelope) {
      double bend = chunk->envelope[i] * chunk->envelope[i];
      first *= bend;
      second *= bend;
    }
    kt_u32x4 whole = sonant_whole_steps(steps.pairs[0] += first, steps.pairs[1] += second);
    chunk->signal[i] += sonant_wave(waveform, whole) * volume;
  }
  batch->steps[index] = steps;
}

static void add_oscillator(sonant_batch *batch, int index, sonant_chunk *chunk) {
  const sonant_oscillator *oscillator = &batch->patch->oscillators[index];
  int waveform = (int)oscillator->waveform;
  bool follows_envelope = oscillator->follows_envelope;
  bool follows_lfo = batch->patch->lfo_on_pitch && !index;
  // Long notes are mostly steady saws and triangles, so each of those has a loop of its own.
  bool is_steady = KT_FULL_CORE && !follows_envelope && !follows_lfo;
  if (is_steady && waveform == SONANT_SAW)
    run_oscillator(batch, index, chunk, SONANT_SAW, false, false);
  else if (is_steady && waveform == SONANT_TRIANGLE)
    run_oscillator(batch, index, chunk, SONANT_TRIANGLE, false, false);
  else if (is_steady)
    run_oscillator(batch, index, chunk, waveform, false, false);
  else
    run_oscillator(batch, index, chunk, waveform, follows_envelope, follows_lfo);
}

static kt_f32x4 hold_back(kt_f32x4 level) {
  return kt_min(kt_splat(RUNAWAY_LEVEL), kt_max(kt_splat(-RUNAWAY_LEVEL), level));
}

// Adds the noise, and applies the envelope, the filter and the master volume.
static void shape_chunk(sonant_batch *batch, sonant_chunk *chunk) {
  const sonant_patch *patch = batch->patch;
  // Each filter is a mix of three signals: the notch, the low and the band.
  static const int8_t mixes[][3] = {{1, 0, 0}, {1, -1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
  const int8_t *mix = mixes[(int)patch->filter];
  float resonance = patch->filter ? (float)patch->resonance / 255 : 1;
  // Half of Sonant's gain, because the pan adds its swing to this and takes it away.
  float gain = (float)patch->master * (0.00238F / 2 / 255);
  float notch_gain = gain * (float)mix[0] * resonance;
  float low_gain = gain * (float)mix[1];
  float band_gain = gain * (float)mix[2];
  float noise_volume = (float)patch->noise * 0x1p-31F;

  kt_f32x4 low = batch->low;
  kt_f32x4 band = batch->band;
  kt_u32x4 noise = batch->noise;
  kt_f32x4 f = kt_splat(batch->cutoffs[0]);
  bool sweeps = patch->lfo_on_cutoff;
  for (int i = 0; i < CHUNK_FRAMES; i++) {
    if (sweeps) {
      const uint32_t *lfo = chunk->lfo_steps[i];
      const float *cutoffs = batch->cutoffs;
      f = (kt_f32x4){cutoffs[lfo[0]], cutoffs[lfo[1]], cutoffs[lfo[2]], cutoffs[lfo[3]]};
    }
    kt_f32x4 level = kt_splat((float)chunk->envelope[i]);
    kt_f32x4 input = chunk->signal[i];
    if (noise_volume) {
      noise = noise * 1664525 + 1013904223;
      input += kt_to_float((kt_i32x4)noise) * (level * noise_volume);
    }
    input *= level;
    // The filter, multiplied out, which halves the time that a frame waits for the one before.
    kt_f32x4 damping = f * resonance;
    kt_f32x4 notch = input - band;
    kt_f32x4 next_band = band * (1 - damping - f * f) + (input * damping - low * f);
    low += band * f;
    band = next_band;
    chunk->signal[i] = notch * notch_gain + low * low_gain + band * band_gain;
  }
  batch->low = hold_back(low * 0x1p-8F) * 0x1p8F;
  batch->band = hold_back(band * 0x1p-8F) * 0x1p8F;
  batch->noise = noise;
}

static void store_chunk(const sonant_batch *batch, const kt_f32x4 *signal) {
  float *ends[KT_LANES];
  KT_UNROLL(4)
  for (int lane = 0; lane < KT_LANES; lane++)
    ends[lane] = batch->notes[lane].samples + batch->frames_left - KT_LANES;
  for (int i = 0; i < CHUNK_FRAMES; i += KT_LANES) {
    kt_f32x4 frames[] = {signal[i + 3], signal[i + 2], signal[i + 1], signal[i]};
    kt_transpose(frames);
    KT_UNROLL(4)
    for (int lane = 0; lane < KT_LANES; lane++)
      kt_store(ends[lane] - i, hold_back(frames[lane]) + SONANT_SILENCE);
  }
}

void sonant_fill_with_silence(float block[KT_BLOCK]) {
  for (int i = 0; i < KT_BLOCK; i++)
    block[i] = SONANT_SILENCE;
}

void sonant_batch_run(sonant_batch *batch, int32_t frames) {
  for (; frames > 0 && batch->frames_left > 0; frames -= CHUNK_FRAMES) {
    sonant_chunk chunk;
    memset(chunk.signal, 0, sizeof chunk.signal);
    find_envelope(batch, chunk.envelope);
    if (batch->patch->lfo_on_pitch || batch->patch->lfo_on_cutoff)
      find_lfo_steps(batch, &chunk);
    for (int index = 0; index < 2; index++) {
      if (batch->patch->oscillators[index].volume)
        add_oscillator(batch, index, &chunk);
    }
    shape_chunk(batch, &chunk);
    store_chunk(batch, chunk.signal);
    batch->frames_left -= CHUNK_FRAMES;
  }

  // The last chunk runs past the notes' start, into the room before them.
  while (batch->frames_left <= 0 && batch->count) {
    float *samples = batch->notes[--batch->count].samples;
    sonant_fill_with_silence(samples - KT_BLOCK);
    sonant_fill_with_silence(samples + sonant_note_frames(batch->patch));
  }
}

#undef find_cutoffs
#undef find_envelope
#undef find_lfo_steps
#undef run_oscillator
#undef add_oscillator
#undef hold_back
#undef shape_chunk
#undef store_chunk
#undef sonant_chunk
#undef CHUNK_FRAMES
#undef SONANT_SEMITONE_OCTAVES
#undef SONANT_CYCLE
#undef RUNAWAY_LEVEL

#define sonant_seek kt__sonant_sonant__sonant_seek
#define sonant_prepare kt__sonant_sonant__sonant_prepare
#define sonant_mix kt__sonant_sonant__sonant_mix
#define patch_is_playable kt__sonant_sonant__patch_is_playable
#define sonant_instrument kt__sonant_sonant__sonant_instrument
#define LONGEST_RUN_UP_FRAMES kt__sonant_sonant__LONGEST_RUN_UP_FRAMES

// ---- wasm/sonant/sonant.c

// A track lasts until its echo is down to a tenth. Below -84 dB, it is not mixed at all.
#define SONANT_END_OCTAVES (-3.321928094887362)
#define SONANT_SLEEP_OCTAVES (-14.0)

enum { LONGEST_RUN_UP_FRAMES = 120 * KT_SONG_RATE };

typedef struct {
  kt_instrument instrument;
  sonant_patch patch;
  sonant_voices voices;
  sonant_stereo stereo;
  int64_t echo_decay; // frames from the last note's end to sleep
  int64_t sleeps;
  int64_t wakes; // the first frame after a seek
} sonant_instrument;

static int64_t sonant_seek(kt_instrument *instrument, int64_t frame) {
  sonant_instrument *self = (sonant_instrument *)instrument;
  self->wakes = kt_block_start(frame - kt_least(self->echo_decay, LONGEST_RUN_UP_FRAMES));
  self->sleeps = 0;
  sonant_voices_seek(&self->voices, self->wakes);
  sonant_stereo_clear(&self->stereo);
  return self->wakes;
}

static bool sonant_prepare(kt_instrument *instrument) {
  sonant_instrument *self = (sonant_instrument *)instrument;
  return sonant_cache_prepare(&self->voices.cache, self->wakes);
}

static void sonant_mix(kt_instrument *instrument, int64_t now, float *left, float *right) {
  sonant_instrument *self = (sonant_instrument *)instrument;
  sonant_mono mono = sonant_voices_sum(&self->voices, now);
  if (self->voices.count)
    self->sleeps = now + KT_BLOCK + self->echo_decay;
  if (now < self->sleeps)
    sonant_stereo_mix(&self->stereo, mono, (double)now, (float *[]){left, right});
}

// Only what the arithmetic needs. The wrapper checks songs first, and says which value is wrong.
static bool patch_is_playable(const sonant_patch *patch) {
  double values[sizeof *patch / sizeof(double)];
  memcpy(values, patch, sizeof values);
  for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
    bool is_tuning = i < 12 && i % 6 < 3;
    if (!(values[i] <= KT_MAX_NOTE_FRAMES && values[i] >= (is_tuning ? -KT_MAX_NOTE_FRAMES : 0)))
      return false;
  }
  return sonant_note_frames(patch) <= KT_MAX_NOTE_FRAMES && patch->filter <= SONANT_NOTCH &&
         !kt_fraction(patch->filter) && patch->echo_amount <= 255;
}

kt_instrument *kt_sonant_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  sonant_instrument *self = KT_TAKE(loader, sonant_instrument, 1);
  if (!self)
    return NULL;
  sonant_patch *patch = &self->patch;
  memcpy(patch, data.at, KT_FULL_CORE && data.length < sizeof *patch ? 0 : sizeof *patch);
  if (KT_FULL_CORE && (data.length != sizeof *patch || !patch_is_playable(patch))) {
    kt_refuse(loader, KT_INVALID, "a Sonant value is out of range");
    return NULL;
  }
  if (!sonant_voices_open(&self->voices, loader, patch, part) ||
      !sonant_stereo_open(&self->stereo, loader, patch, (double)part->row_frames))
    return NULL;

  self->echo_decay = patch->echo_amount < 255
                         ? sonant_stereo_decay(&self->stereo, patch, SONANT_SLEEP_OCTAVES)
                         : KT_ENDLESS;
  self->instrument.tail =
      sonant_note_frames(patch) + sonant_stereo_decay(&self->stereo, patch, SONANT_END_OCTAVES);
  self->instrument.seek = sonant_seek;
  self->instrument.prepare = sonant_prepare;
  self->instrument.mix = sonant_mix;
  return &self->instrument;
}

#undef sonant_seek
#undef sonant_prepare
#undef sonant_mix
#undef patch_is_playable
#undef sonant_instrument
#undef LONGEST_RUN_UP_FRAMES
#undef SONANT_END_OCTAVES
#undef SONANT_SLEEP_OCTAVES

#define start_pan kt__sonant_stereo__start_pan
#define echo_is_short kt__sonant_stereo__echo_is_short
#define echo_within_block kt__sonant_stereo__echo_within_block
#define mix_stereo_block kt__sonant_stereo__mix_stereo_block
#define pan_wave kt__sonant_stereo__pan_wave
#define PAN_STRIDE kt__sonant_stereo__PAN_STRIDE
#define FIRST_SIGNAL kt__sonant_stereo__FIRST_SIGNAL
#define SECOND_SIGNAL kt__sonant_stereo__SECOND_SIGNAL
#define BOTH_SIGNALS kt__sonant_stereo__BOTH_SIGNALS
#define WIDE kt__sonant_stereo__WIDE
#define DELAYED kt__sonant_stereo__DELAYED

// ---- wasm/sonant/stereo.c

enum { PAN_STRIDE = 2 * KT_LANES };

// What there is to do in a block. A track that is not WIDE keeps only its left ring.
enum { FIRST_SIGNAL = 1, SECOND_SIGNAL = 2, BOTH_SIGNALS = 3, WIDE = 4, DELAYED = 8 };

// Four frames of a sine, and the four that are PAN_STRIDE frames earlier.
typedef struct {
  kt_f32x4 value, earlier;
} pan_wave;

bool sonant_stereo_open(sonant_stereo *stereo, kt_loader *loader, const sonant_patch *patch,
                        double row_frames) {
  stereo->pan_rate = sonant_sweep_rate(patch->pan_speed, row_frames);
  stereo->pan_amount = (float)patch->pan_amount / 256;
  // By way of a phase, which is a number even where the rate has overflowed.
  uint32_t stride = sonant_phase(stereo->pan_rate * PAN_STRIDE + 0.25);
  stereo->pan_turn = 2 * (float)kt_sin_turns(stride * 0x1p-32);
  stereo->echo_gain = (float)patch->echo_amount / 255;
  double delay = patch->echo_amount ? patch->echo_half_rows * row_frames / 2 : 0;
  stereo->echo_frames = (uint32_t)(delay < KT_MAX_MEMORY ? delay : KT_MAX_MEMORY);
  stereo->ring_frames = (stereo->echo_frames / KT_BLOCK + 2) * KT_BLOCK;
  stereo->ring = KT_RESERVE(loader, float, 2 * (stereo->ring_frames + KT_BLOCK));
  return stereo->ring;
}

int64_t sonant_stereo_decay(const sonant_stereo *stereo, const sonant_patch *patch,
                            double octaves) {
  // An echo that never falls is given the time of the slowest one that does.
  double gain = (patch->echo_amount > 254 ? 254 : patch->echo_amount + 1e-30) / 255;
  return stereo->echo_frames * (int64_t)__builtin_ceil(octaves / kt_log2(gain));
}

void sonant_stereo_clear(sonant_stereo *stereo) {
  memset(stereo->ring, 0, 2 * (stereo->ring_frames + KT_BLOCK) * sizeof(float));
}

static void start_pan(const sonant_stereo *stereo, double now, pan_wave waves[2]) {
  uint32_t move = sonant_phase(stereo->pan_rate);
  // Sonant's staircase runs half a step behind a smooth sine.
  uint32_t start = sonant_phase(now * stereo->pan_rate - 0.5 / SONANT_STEPS);
  kt_u32x4 phases = start + (kt_u32x4){0, 1, 2, 3} * move;
  for (int i = 0; i < 2; i++, phases += KT_LANES * move) {
    waves[i].value = kt_sine(phases) * stereo->pan_amount;
    waves[i].earlier = kt_sine(phases - PAN_STRIDE * move) * stereo->pan_amount;
  }
}

static bool echo_is_short(const sonant_stereo *stereo) {
  return stereo->echo_frames && stereo->echo_frames < KT_BLOCK;
}

// For an echo so short that a block hears itself: adds it to a block that was mixed without it.
static void echo_within_block(const sonant_stereo *stereo, uint32_t from, float *const out[2]) {
  uint32_t side = stereo->ring_frames + KT_BLOCK;
  for (uint32_t i = 0; i < KT_BLOCK; i++) {
    for (uint32_t channel = 0; channel < 2; channel++) {
      float echo = stereo->ring[!channel * side + (from + i) % stereo->ring_frames];
      stereo->ring[channel * side + stereo->ring_position + i] += echo * stereo->echo_gain;
      out[channel][i] += echo * stereo->echo_gain;
    }
  }
}

KT_INLINE void mix_stereo_block(uint32_t work, const sonant_stereo *stereo, sonant_mono mono,
                                const pan_wave waves[2], uint32_t from, float *const out[2]) {
  uint32_t side = stereo->ring_frames + KT_BLOCK;
  const float *past = stereo->ring + from;
  float *present = stereo->ring + stereo->ring_position;
  float *out_left = out[0];
  float *out_right = out[1];
  float echo = echo_is_short(stereo) ? 0 : stereo->echo_gain;
  float turn = stereo->pan_turn;
  pan_wave wave = waves[0];
  pan_wave other = waves[1];

  KT_UNROLL_FOR_SPEED(8)
  for (int i = 0; i < KT_BLOCK; i += KT_LANES) {
    kt_f32x4 centre = work & FIRST_SIGNAL ? kt_load(mono.first + i) : kt_splat(SONANT_SILENCE);
    if (work & SECOND_SIGNAL)
      centre += kt_load(mono.second + i);
    kt_f32x4 left = centre;
    kt_f32x4 right = centre;
    if (work & WIDE && work & FIRST_SIGNAL) {
      left -= centre * wave.value;
      right += centre * wave.value;
      // sin(x + h) = 2 cos(h) sin(x) - sin(x - h). Two waves take turns, so neither is waited for.
      pan_wave moved = {wave.value * turn - wave.earlier, wave.value};
      wave = other;
      other = moved;
    }
    if (!(work & DELAYED)) {
      left += right * echo;
      right += left * echo;
    } else if (work & WIDE) {
      left += kt_load(past + side + i) * echo;
      right += kt_load(past + i) * echo;
      kt_store(present + i, left);
      kt_store(present + side + i, right);
    } else {
      left = right = centre + kt_load(past + i) * echo;
      kt_store(present + i, left);
    }
    kt_store(out_left + i, kt_load(out_left + i) + left);
    kt_store(out_right + i, kt_load(out_right + i) + right);
  }
}

void sonant_stereo_mix(sonant_stereo *stereo, sonant_mono mono, double now, float *const out[2]) {
  uint32_t ring_frames = stereo->ring_frames;
  uint32_t from = (stereo->ring_position + ring_frames - stereo->echo_frames) % ring_frames;
  uint32_t work = (mono.first ? FIRST_SIGNAL : 0) | (mono.second ? SECOND_SIGNAL : 0) |
                  (stereo->pan_amount || echo_is_short(stereo) ? WIDE : 0) |
                  (stereo->echo_frames ? DELAYED : 0);
  pan_wave waves[2] = {0};
  if (work & WIDE && mono.first)
    start_pan(stereo, now, waves);

    // The usual kinds of block each have a loop of their own.
#define SONANT_LOOP_FOR(known)                                                                     \
  case known:                                                                                      \
    mix_stereo_block(known, stereo, mono, waves, from, out);                                       \
    break
  switch (KT_FULL_CORE ? work : 0) {
    SONANT_LOOP_FOR(FIRST_SIGNAL);
    SONANT_LOOP_FOR(DELAYED);
    SONANT_LOOP_FOR(DELAYED | FIRST_SIGNAL);
    SONANT_LOOP_FOR(DELAYED | BOTH_SIGNALS);
    SONANT_LOOP_FOR(WIDE | DELAYED);
    SONANT_LOOP_FOR(WIDE | DELAYED | FIRST_SIGNAL);
    SONANT_LOOP_FOR(WIDE | DELAYED | BOTH_SIGNALS);
  default:
    mix_stereo_block(work, stereo, mono, waves, from, out);
  }

  if (echo_is_short(stereo))
    echo_within_block(stereo, from, out);
  for (uint32_t channel = 0; !stereo->ring_position && channel < 2; channel++) {
    float *ring = stereo->ring + (size_t)channel * (ring_frames + KT_BLOCK);
    memcpy(ring + ring_frames, ring, KT_BLOCK * sizeof(float));
  }
  stereo->ring_position = (stereo->ring_position + KT_BLOCK) % ring_frames;
}

#undef start_pan
#undef echo_is_short
#undef echo_within_block
#undef mix_stereo_block
#undef pan_wave
#undef PAN_STRIDE
#undef FIRST_SIGNAL
#undef SECOND_SIGNAL
#undef BOTH_SIGNALS
#undef WIDE
#undef DELAYED
#undef SONANT_LOOP_FOR

#define update_queue kt__sonant_voices__update_queue
#define add_four kt__sonant_voices__add_four
#define add_fading kt__sonant_voices__add_fading
#define SHORTEST_FADE_FRAMES kt__sonant_voices__SHORTEST_FADE_FRAMES

// ---- wasm/sonant/voices.c

enum { SHORTEST_FADE_FRAMES = 128 };

bool sonant_voices_open(sonant_voices *voices, kt_loader *loader, const sonant_patch *patch,
                        const kt_part *part) {
  uint32_t polyphony = kt_part_polyphony(part, sonant_note_frames(patch) + KT_BLOCK);
  voices->queue = KT_RESERVE(loader, sonant_voice, polyphony);
  voices->fade_rate = 1 / (float)kt_most((int64_t)patch->release, SHORTEST_FADE_FRAMES);
  sonant_fill_with_silence(voices->silence);
  return sonant_cache_open(&voices->cache, loader, patch, part, polyphony);
}

void sonant_voices_seek(sonant_voices *voices, int64_t frame) {
  const kt_part *part = voices->cache.part;
  int64_t earliest_start = kt_most(frame - voices->cache.note_frames + 1, 0);
  voices->count = 0;
  voices->next_row = kt_divide_up(earliest_start, part->row_frames);
  voices->notes_before = kt_part_count_mod4(part, voices->next_row);
  sonant_cache_seek(&voices->cache, voices->next_row, voices->notes_before);
}

static void update_queue(sonant_voices *voices, int64_t now) {
  sonant_voice *queue = voices->queue;
  uint32_t ended = 0;
  while (ended < voices->count && queue[ended].start + voices->cache.note_frames <= now)
    ended++;
  voices->count -= ended;
  if (ended)
    memmove(queue, queue + ended, voices->count * sizeof *queue);

  const kt_part *part = voices->cache.part;
  for (; voices->next_row * part->row_frames < now + KT_BLOCK; voices->next_row++) {
    int64_t start = voices->next_row * part->row_frames;
    uint32_t note = kt_part_note(part, voices->next_row);
    if (kt_is_pitch(note)) {
      const float *samples =
          sonant_cache_find(&voices->cache, voices->next_row, voices->notes_before++);
      queue[voices->count++] = (sonant_voice){samples, start, KT_ENDLESS};
    }
    for (uint32_t i = 0; KT_FULL_CORE && note == KT_NOTE_OFF && i < voices->count; i++)
      queue[i].note_off = kt_least(queue[i].note_off, start);
  }
}

static void add_four(float *sum, const float *const signals[4]) {
  const float *a = signals[0], *b = signals[1], *c = signals[2], *d = signals[3];
  KT_UNROLL(4)
  for (int i = 0; i < KT_BLOCK; i += KT_LANES)
    kt_store(sum + i, (kt_load(a + i) + kt_load(b + i)) + (kt_load(c + i) + kt_load(d + i)));
}

// `faded` is the gain that the note has lost by the block's start; below 0 before its note-off.
static void add_fading(float *sum, const float *others, const float *note, float faded,
                       float rate) {
  kt_f32x4 frames = {0, 1, 2, 3};
  for (int i = 0; i < KT_BLOCK; i += KT_LANES, frames += (float)KT_LANES) {
    kt_f32x4 gain = kt_min(kt_splat(1), kt_max(kt_splat(0), 1 - faded - frames * rate));
    kt_store(sum + i, kt_load(others + i) + kt_load(note + i) * gain);
  }
}

sonant_mono sonant_voices_sum(sonant_voices *voices, int64_t now) {
  sonant_cache_advance(&voices->cache, now);
  update_queue(voices, now);

  const float *silence = voices->silence;
  const float *signals[4] = {silence};
  uint32_t gathered = 0;
  for (uint32_t i = 0; i < voices->count; i++) {
    const sonant_voice *voice = &voices->queue[i];
    const float *samples = voice->samples + (now - voice->start);
    if (KT_FULL_CORE && voice->note_off < KT_ENDLESS) {
      // These are the oldest, so nothing else has been gathered yet.
      float faded = (float)(now - voice->note_off) * voices->fade_rate;
      add_fading(voices->sum, signals[0], samples, faded, voices->fade_rate);
      signals[0] = voices->sum;
      gathered = 1;
      continue;
    }
    // The last voice can stay apart.
    bool last = i + 1 == voices->count;
    if (gathered == 4 || (last && gathered > 1)) {
      while (gathered < 4)
        signals[gathered++] = silence;
      add_four(voices->sum, signals);
      signals[0] = voices->sum;
      gathered = 1;
    }
    signals[gathered++] = samples;
  }
  return (sonant_mono){gathered ? signals[0] : NULL, gathered > 1 ? signals[1] : NULL};
}

#undef update_queue
#undef add_four
#undef add_fading
#undef SHORTEST_FADE_FRAMES

#define written_row kt__song_part__written_row
#define with_fewer_passes kt__song_part__with_fewer_passes
#define rows_in kt__song_part__rows_in
#define event_in_row kt__song_part__event_in_row
#define closing_event kt__song_part__closing_event

// ---- wasm/song/part.c

#include <string.h>

// The row of the track as written that is played at `row`.
static int64_t written_row(const kt_part *part, int64_t row) {
  if (row < part->loop_end)
    return row;
  if (row - part->loop_end >= part->repeated_rows)
    return row - part->repeated_rows;
  return part->loop_start + (row - part->loop_end) % (part->loop_end - part->loop_start);
}

uint32_t kt_part_note(const kt_part *part, int64_t row) {
  uint64_t written = written_row(part, row);
  if (written / KT_PATTERN_ROWS >= part->step_count)
    return 0;
  uint32_t pattern = part->sequence[written / KT_PATTERN_ROWS] - 1U;
  if (pattern >= part->pattern_count)
    return 0;
  const uint8_t *cell =
      part->patterns + (size_t)2 * (pattern * KT_PATTERN_ROWS + written % KT_PATTERN_ROWS);
  return cell[1] ? KT_NOTE_OFF : cell[0];
}

// The part with its loop played fewer times, by a multiple of `stride`, but still for `least` rows.
static kt_part with_fewer_passes(const kt_part *part, int64_t least, int64_t stride) {
  kt_part shorter = *part;
  if (part->repeated_rows > least) {
    int64_t spare = part->repeated_rows - least;
    shorter.repeated_rows -= spare - spare % (stride * (part->loop_end - part->loop_start));
  }
  return shorter;
}

static int64_t rows_in(const kt_part *part) {
  return (int64_t)part->step_count * KT_PATTERN_ROWS + part->repeated_rows;
}

uint32_t kt_part_count_mod4(const kt_part *part, int64_t row) {
  // Four passes of the loop add nothing to the count.
  kt_part shorter =
      with_fewer_passes(part, kt_most(part->repeated_rows + part->loop_end - row, 0), 4);
  row = kt_least(row, rows_in(part)) - (part->repeated_rows - shorter.repeated_rows);
  uint32_t count = 0;
  while (row > 0)
    count += kt_is_pitch(kt_part_note(&shorter, --row));
  return count % 4;
}

uint32_t kt_part_polyphony(const kt_part *part, int64_t frames) {
  int64_t window = kt_divide_up(frames, part->row_frames);
  kt_part shorter = with_fewer_passes(part, window + part->loop_end, 1);
  uint32_t count = 0;
  uint32_t most = 0;
  for (int64_t row = 0; row < rows_in(&shorter); row++) {
    count += kt_is_pitch(kt_part_note(&shorter, row));
    count -= kt_is_pitch(kt_part_note(&shorter, row - window));
    most = count > most ? count : most;
  }
  return most;
}

uint32_t kt_part_pitches(const kt_part *part, bool used[KT_NOTE_OFF]) {
  memset(used, 0, KT_NOTE_OFF);
  kt_part once = *part;
  once.repeated_rows = 0;
  uint32_t count = 0;
  for (int64_t row = 0; row < rows_in(&once); row++) {
    uint32_t note = kt_part_note(&once, row);
    if (kt_is_pitch(note) && !used[note]) {
      used[note] = true;
      count++;
    }
  }
  return count;
}

static bool event_in_row(const kt_part *part, int64_t row, kt_event *event) {
  event->frame = row * part->row_frames;
  event->note = written_row(part, row) == part->closing_row ? KT_NOTE_OFF : kt_part_note(part, row);
  return event->note;
}

static bool closing_event(const kt_part *part, int64_t from, int64_t to, kt_event *event) {
  *event = (kt_event){part->end, KT_NOTE_OFF};
  return from <= part->end && part->end < to;
}

bool kt_part_next(const kt_part *part, int64_t from, int64_t to, kt_event *event) {
  int64_t last = kt_least(to, part->end);
  int64_t row = kt_divide_up(kt_most(from, 0), part->row_frames);
  for (; row * part->row_frames < last && row <= rows_in(part); row++) {
    if (event_in_row(part, row, event))
      return true;
  }
  return closing_event(part, from, to, event);
}

bool kt_part_previous(const kt_part *part, int64_t from, int64_t to, kt_event *event) {
  if (closing_event(part, from, to, event))
    return true;
  int64_t row = kt_divide_up(kt_most(kt_least(to, part->end), 0), part->row_frames) - 1;
  for (row = kt_least(row, rows_in(part)); row >= 0 && row * part->row_frames >= from; row--) {
    if (event_in_row(part, row, event))
      return true;
  }
  return false;
}

#undef written_row
#undef with_fewer_passes
#undef rows_in
#undef event_in_row
#undef closing_event

#define measure_song kt__song_sequencer__measure_song
#define mix_block kt__song_sequencer__mix_block
#define sequencer_read kt__song_sequencer__sequencer_read
#define sequencer_seek kt__song_sequencer__sequencer_seek
#define sequencer_prepare kt__song_sequencer__sequencer_prepare
#define sequencer_send kt__song_sequencer__sequencer_send
#define sequencer_get kt__song_sequencer__sequencer_get

// ---- wasm/song/sequencer.c

#include <string.h>

static void measure_song(kt_sequencer *song) {
  int64_t frames = 0;
  for (kt_track *track = song->tracks; track < song->tracks + song->track_count; track++) {
    if (track->instrument)
      frames = kt_most(frames, track->part.end + kt_track_tail(track));
  }
  song->source.frames = kt_least(frames, KT_ENDLESS);
}

static void mix_block(kt_sequencer *song) {
  float *const bus[2] = {song->block[0], song->block[1]};
  memset(song->block, 0, sizeof song->block);
  for (kt_track *track = song->tracks; track < song->tracks + song->track_count; track++) {
    if (track->instrument)
      kt_track_mix(track, song->position, bus, song->metered);
  }
  song->started = true;
}

static uint32_t sequencer_read(kt_source *source, float *left, float *right, uint32_t frames) {
  kt_sequencer *song = (kt_sequencer *)source;
  frames = kt_most(kt_least(frames, source->frames - song->position), 0);
  for (uint32_t done = 0, count; done < frames; done += count) {
    uint32_t offset = song->position % KT_BLOCK;
    if (!offset)
      mix_block(song);
    count = kt_least(frames - done, KT_BLOCK - offset);
    memcpy(left + done, song->block[0] + offset, count * sizeof(float));
    memcpy(right + done, song->block[1] + offset, count * sizeof(float));
    song->position += count;
  }
  return frames;
}

static int64_t sequencer_seek(kt_source *source, int64_t frame) {
  kt_sequencer *song = (kt_sequencer *)source;
  song->position = kt_block_start(frame);
  for (kt_track *track = song->tracks; track < song->tracks + song->track_count; track++) {
    if (track->instrument)
      song->position = kt_least(song->position, kt_track_seek(track, frame));
  }
  return song->position;
}

static bool sequencer_prepare(kt_source *source) {
  kt_sequencer *song = (kt_sequencer *)source;
  for (kt_track *track = song->tracks; track < song->tracks + song->track_count; track++) {
    kt_instrument *instrument = track->instrument;
    if (instrument && instrument->prepare && instrument->prepare(instrument))
      return true;
  }
  return false;
}

static bool sequencer_send(kt_source *source, uint32_t command, uint32_t target, double value) {
  kt_sequencer *song = (kt_sequencer *)source;
  if (command == KT_DO_METER) {
    song->metered = value != 0;
  } else if (command == KT_DO_TRACK_GAIN && target < song->track_count && value >= 0 &&
             value <= KT_MAX_GAIN) {
    kt_track *track = &song->tracks[target];
    track->target_gain = (float)value;
    if (!song->started)
      track->gain = track->target_gain;
  } else if (KT_FULL_CORE && command == KT_DO_RELEASE && song->held) {
    song->held = false;
    for (uint32_t i = 0; i < song->track_count; i++)
      song->tracks[i].part.end = kt_block_start(song->position + 2 * KT_BLOCK - 1);
    measure_song(song);
  } else {
    return false;
  }
  return true;
}

static double sequencer_get(kt_source *source, uint32_t property, uint32_t index) {
  kt_sequencer *song = (kt_sequencer *)source;
  if (property != KT_GET_TRACK_PEAK || index >= song->track_count)
    return 0;
  float peak = song->tracks[index].peak;
  song->tracks[index].peak = 0;
  return peak;
}

void kt_sequencer_start(kt_sequencer *song) {
  song->source.rate = KT_SONG_RATE;
  song->source.channels = 2;
  song->source.read = sequencer_read;
  song->source.seek = sequencer_seek;
  song->source.prepare = sequencer_prepare;
  song->source.send = sequencer_send;
  song->source.get = sequencer_get;
  measure_song(song);
}

#undef measure_song
#undef mix_block
#undef sequencer_read
#undef sequencer_seek
#undef sequencer_prepare
#undef sequencer_send
#undef sequencer_get

#define cut_off kt__song_song__cut_off
#define read_header kt__song_song__read_header
#define track_is_in_range kt__song_song__track_is_in_range
#define song_is_in_range kt__song_song__song_is_in_range
#define read_track kt__song_song__read_track
#define end_part kt__song_song__end_part
#define open_sounds kt__song_song__open_sounds
#define track_sounds kt__song_song__track_sounds
#define MAX_SONG_ROWS kt__song_song__MAX_SONG_ROWS
#define PATTERN_BYTES kt__song_song__PATTERN_BYTES

// ---- wasm/song/song.c

// Checks a song image and opens its tracks.

#include <string.h>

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

#undef cut_off
#undef read_header
#undef track_is_in_range
#undef song_is_in_range
#undef read_track
#undef end_part
#undef open_sounds
#undef track_sounds
#undef MAX_SONG_ROWS
#undef PATTERN_BYTES

#define has_effect kt__song_track__has_effect
#define fade_into kt__song_track__fade_into

// ---- wasm/song/track.c

static bool has_effect(const kt_track *track) { return KT_FULL_CORE && track->effect; }

int64_t kt_track_tail(const kt_track *track) {
  return track->instrument->tail + (has_effect(track) ? track->effect->tail : 0);
}

int64_t kt_track_seek(kt_track *track, int64_t frame) {
  if (has_effect(track)) {
    track->effect->reset(track->effect);
    frame = kt_most(frame - track->effect->tail, 0);
  }
  track->wakes = track->instrument->seek(track->instrument, frame);
  return track->wakes;
}

// Adds a block to the bus while the gain moves to its target, so that a mute makes no click.
static void fade_into(kt_track *track, const float *block, float *bus, float level) {
  float slope = (track->target_gain - track->gain) / KT_BLOCK;
  kt_f32x4 frames = {1, 2, 3, 4};
  kt_f32x4 peak = kt_splat(track->peak);
  for (int i = 0; i < KT_BLOCK; i += KT_LANES, frames += (float)KT_LANES) {
    kt_f32x4 faded = kt_load(block + i) * ((track->gain + frames * slope) * level);
    kt_store(bus + i, kt_load(bus + i) + faded);
    peak = kt_max(peak, kt_abs(faded));
  }
  for (int lane = 0; lane < KT_LANES; lane++)
    track->peak = peak[lane] > track->peak ? peak[lane] : track->peak;
}

void kt_track_mix(kt_track *track, int64_t now, float *const bus[2], bool metered) {
  kt_instrument *instrument = track->instrument;
  if (now < track->wakes)
    return;
  bool is_plain =
      !KT_FULL_CORE || (!track->effect && track->levels[0] == 1 && track->levels[1] == 1);
  if (is_plain && !metered && track->gain == 1 && track->target_gain == 1) {
    instrument->mix(instrument, now, bus[0], bus[1]);
    return;
  }

  _Alignas(KT_ALIGNMENT) float block[2][KT_BLOCK] = {0};
  instrument->mix(instrument, now, block[0], block[1]);
  if (has_effect(track))
    track->effect->process(track->effect, block[0], block[1]);
  for (int channel = 0; channel < 2; channel++)
    fade_into(track, block[channel], bus[channel], KT_FULL_CORE ? track->levels[channel] : 1);
  track->gain = track->target_gain;
}

#undef has_effect
#undef fade_into

#define reset_synthdef_effect kt__synthdef_effect__reset_synthdef_effect
#define process_synthdef_effect kt__synthdef_effect__process_synthdef_effect
#define separate_effect_buses kt__synthdef_effect__separate_effect_buses
#define find_effect_input kt__synthdef_effect__find_effect_input
#define measure_effect_ring kt__synthdef_effect__measure_effect_ring
#define synthdef_effect kt__synthdef_effect__synthdef_effect

// ---- wasm/synthdef/effect.c

// A def as a track's effect: one voice, with the track's sound on the buses that it reads.

extern const kt_ugen kt_In, kt_InFeedback, kt_XOut;

typedef struct {
  kt_effect effect;
  kt_graph graph;
  kt_synth *synth;
  kt_synth_input input;
} synthdef_effect;

static void reset_synthdef_effect(kt_effect *effect) {
  kt_cue_synth(((synthdef_effect *)effect)->synth, 0);
}

static void process_synthdef_effect(kt_effect *effect, float *left, float *right) {
  synthdef_effect *self = (synthdef_effect *)effect;
  float dry[2][KT_BLOCK];
  for (int i = 0; i < KT_BLOCK; i++) {
    dry[0][i] = self->input.is_mono ? (left[i] + right[i]) / 2 : left[i];
    dry[1][i] = right[i];
    left[i] = right[i] = 0;
  }
  self->input.channels[0] = dry[0];
  self->input.channels[1] = dry[1];
  self->synth->input_frame = 0;
  // One that has freed itself, say on silence, is there again for the next sound. One that ended
  // at once would only do so again.
  if (self->synth->stage == KT_SYNTH_SILENT &&
      self->synth->voice.block >= KT_TRIAL_FRAMES / KT_SYNTH_BLOCK)
    reset_synthdef_effect(effect);
  kt_mix_synth(self->synth, left, right, KT_BLOCK);
  self->input.channels[0] = self->input.channels[1] = NULL;
}

// A def with a control for its input bus is meant to be put between two buses. Left on bus 0, its
// Out would add to the dry sound. XOut wants just that.
static void separate_effect_buses(kt_graph *graph) {
  for (uint32_t i = 0; i < graph->def.unit_count; i++) {
    if (graph->nodes[i].ugen == &kt_XOut)
      return;
  }
  const kt_bytes names[] = {KT_TEXT("in"), KT_TEXT("in_bus"), KT_TEXT("inBus"), KT_TEXT("inbus")};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    int32_t slot = kt_find_control(&graph->def, names[i]);
    if (slot >= 0 && graph->controls[slot] == 0)
      graph->controls[slot] = KT_FIRST_INPUT_BUS;
  }
}

// The lowest bus that a started synth reads, and the one after it.
static bool find_effect_input(synthdef_effect *self, const kt_synth *trial) {
  int32_t lowest = KT_BUS_RANGE;
  int32_t end = 0;
  for (const kt_unit *unit = trial->units; unit < trial->units + self->graph.def.unit_count;
       unit++) {
    if (kt_is_audio(unit) && (unit->ugen == &kt_In || unit->ugen == &kt_InFeedback)) {
      int32_t first = kt_int_within(kt_in(unit, 0), 0, KT_BUS_RANGE - 2);
      lowest = kt_least(lowest, first);
      end = kt_most(end, first + unit->output_count);
    }
  }
  self->input.bus = lowest;
  self->input.is_mono = end == lowest + 1;
  return end;
}

static int32_t measure_effect_ring(kt_loader *loader, const synthdef_effect *self, kt_bytes patch,
                                   kt_synth *trial) {
  float noise[KT_TRIAL_FRAMES];
  uint32_t random = 1;
  for (int i = 0; i < KT_TRIAL_FRAMES; i++)
    noise[i] = (float)(int32_t)(random = random * 1664525 + 1013904223) * 0x1p-32F;
  kt_synth_input input = {{noise, noise}, KT_TRIAL_FRAMES, self->input.bus, self->input.is_mono};
  trial->input = &input;
  int32_t ring = kt_measure_ring(loader, patch, 0, trial, -1);
  trial->input = NULL;
  return kt_most(ring, 0);
}

kt_effect *kt_synthdef_open_effect(kt_loader *loader, kt_bytes data) {
  synthdef_effect *self = KT_TAKE(loader, synthdef_effect, 1);
  if (!self || !kt_open_patch(loader, data, &self->graph))
    return NULL;
  separate_effect_buses(&self->graph);
  kt_synth trial;
  if (!kt_try_synth(loader, &self->graph, &trial))
    return NULL;
  if (!find_effect_input(self, &trial)) {
    kt_fail(loader, KT_INVALID, "def %.*s reads no bus, so it cannot be an effect",
            KT_NAME(self->graph.def.name));
    return NULL;
  }
  self->effect = (kt_effect){measure_effect_ring(loader, self, data, &trial), reset_synthdef_effect,
                             process_synthdef_effect};
  self->input.frames = KT_BLOCK;
  self->synth = kt_make_synths(loader, &self->graph, 1, trial.size);
  if (!self->synth)
    return NULL;
  self->synth->input = &self->input;
  self->synth->centres_mono = true;
  return &self->effect;
}

#undef reset_synthdef_effect
#undef process_synthdef_effect
#undef separate_effect_buses
#undef find_effect_input
#undef measure_effect_ring
#undef synthdef_effect

#define next_def_count kt__synthdef_file__next_def_count
#define next_def_items kt__synthdef_file__next_def_items
#define finish_sized_def kt__synthdef_file__finish_sized_def
#define SCGF kt__synthdef_file__SCGF
#define NEWEST_DEF_VERSION kt__synthdef_file__NEWEST_DEF_VERSION
#define MOST_CONTROL_SLOTS kt__synthdef_file__MOST_CONTROL_SLOTS

// ---- wasm/synthdef/file.c

#include <string.h>

enum { SCGF = 0x53436766, NEWEST_DEF_VERSION = 3, MOST_CONTROL_SLOTS = 4096 };

kt_bytes kt_read_name(kt_reader *reader, const char *field) {
  return kt_read_bytes(reader, kt_read_big_endian(reader, 1, field), field);
}

bool kt_same_name(kt_bytes a, kt_bytes b) {
  uint32_t same = 0;
  while (same < a.length && same < b.length && a.at[same] == b.at[same])
    same++;
  return same == a.length && same == b.length;
}

float kt_float_at(kt_bytes floats, uint32_t index) {
  const uint8_t *at = floats.at + 4 * index;
  uint32_t bits = (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3];
  float value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

int32_t kt_next_index(const kt_def *def, kt_reader *reader, const char *field) {
  uint32_t bits = kt_read_big_endian(reader, def->width, field);
  return def->width == 2 ? (int16_t)bits : (int32_t)bits;
}

static uint32_t next_def_count(const kt_def *def, kt_reader *reader, const char *field) {
  uint32_t offset = reader->offset;
  int32_t count = kt_next_index(def, reader, field);
  if (count < 0)
    kt_fail(reader->loader, KT_INVALID, "byte %u: the count of %s is %d", offset, field, count);
  return count < 0 ? 0 : count;
}

static kt_bytes next_def_items(kt_reader *reader, int64_t count, int size, const char *field) {
  return kt_read_bytes(reader, kt_least(count * size, UINT32_MAX), field);
}

kt_control_name kt_next_control_name(const kt_def *def, kt_reader *names) {
  kt_bytes name = kt_read_name(names, "the control names");
  uint32_t offset = names->offset;
  int32_t slot = kt_next_index(def, names, "the control names");
  if ((uint32_t)slot >= def->control_count) {
    kt_fail(names->loader, KT_INVALID, "byte %u: control %.*s is in slot %d, but there are %u",
            offset, KT_NAME(name), slot, def->control_count);
  }
  return (kt_control_name){name, slot};
}

kt_unit_record kt_next_unit_record(const kt_def *def, kt_reader *units) {
  kt_unit_record unit;
  unit.name = kt_read_name(units, "the units");
  unit.rate = kt_read_big_endian(units, 1, "the units");
  unit.input_count = next_def_count(def, units, "a unit's inputs");
  unit.output_count = next_def_count(def, units, "a unit's outputs");
  unit.special = (int16_t)kt_read_big_endian(units, 2, "the units");
  unit.inputs = *units;
  next_def_items(units, unit.input_count, 2 * def->width, "a unit's inputs");
  next_def_items(units, unit.output_count, 1, "a unit's outputs");
  return unit;
}

kt_variant kt_next_variant(const kt_def *def, kt_reader *variants) {
  kt_bytes name = kt_read_name(variants, "the variants");
  uint32_t dot = def->name.length;
  if (name.length > dot && name.at[dot] == '.')
    name = (kt_bytes){name.at + dot + 1, name.length - dot - 1};
  return (kt_variant){name, next_def_items(variants, def->control_count, 4, "the variants")};
}

bool kt_open_def_file(kt_loader *loader, kt_bytes data, kt_def_file *file) {
  kt_reader *reader = &file->reader;
  *reader = (kt_reader){loader, data, 0};
  if (kt_read_big_endian(reader, 4, "the header") != SCGF)
    kt_fail(loader, KT_INVALID, "byte 0: a SynthDef file starts with SCgf");
  file->version = kt_read_big_endian(reader, 4, "the header");
  if (file->version > NEWEST_DEF_VERSION) {
    kt_fail(loader, KT_UNSUPPORTED, "byte 4: the file is of version %u; only 0 to 3 are known",
            file->version);
  }
  file->def_count = kt_read_big_endian(reader, 2, "the header");
  if (!file->def_count)
    kt_fail(loader, KT_INVALID, "byte 8: the file holds no defs");
  return kt_reader_ok(reader);
}

// Version 3 ends a def with its block size and its resampling, and says where the next one starts.
static void finish_sized_def(kt_reader *reader, kt_def *def, uint32_t start, uint32_t size) {
  uint32_t block = kt_read_big_endian(reader, 4, "the block size");
  kt_bytes rest = kt_read_bytes(reader, 12, "the resampling");
  float factor = rest.length ? kt_float_at(rest, 1) : 0;
  def->reblocked = (block != 0 && block != 64) || (factor != 0 && factor != 1);
  uint32_t used = reader->offset - start;
  if (size < used)
    kt_fail(reader->loader, KT_INVALID, "byte %u: the def has %u bytes, not %u", start, used, size);
  else
    kt_read_bytes(reader, size - used, "the def");
}

bool kt_next_def(kt_def_file *file, kt_def *def) {
  kt_reader *reader = &file->reader;
  uint32_t start = reader->offset;
  uint32_t size = file->version == 3 ? kt_read_big_endian(reader, 4, "the def's size") : 0;
  *def = (kt_def){.width = file->version < 2 ? 2 : 4};
  def->name = kt_read_name(reader, "the def's name");
  def->constant_count = next_def_count(def, reader, "the constants");
  def->constants = next_def_items(reader, def->constant_count, 4, "the constants");
  def->control_count = next_def_count(def, reader, "the controls");
  def->defaults = next_def_items(reader, def->control_count, 4, "the controls");

  def->name_count = next_def_count(def, reader, "the control names");
  def->names = *reader;
  for (uint32_t i = 0; i < def->name_count && kt_reader_ok(reader); i++)
    kt_next_control_name(def, reader);
  if (kt_most(def->control_count, def->name_count) > MOST_CONTROL_SLOTS)
    kt_fail(reader->loader, KT_LIMIT, "byte %u: the def is over the limit of 4096 controls", start);

  def->unit_count = next_def_count(def, reader, "the units");
  def->units = *reader;
  for (uint32_t i = 0; i < def->unit_count && kt_reader_ok(reader); i++)
    kt_next_unit_record(def, reader);

  def->variant_count = file->version ? kt_read_big_endian(reader, 2, "the variants") : 0;
  def->variants = *reader;
  for (uint32_t i = 0; i < def->variant_count && kt_reader_ok(reader); i++)
    kt_next_variant(def, reader);

  if (file->version == 3)
    finish_sized_def(reader, def, start, size);
  return kt_reader_ok(reader);
}

#undef next_def_count
#undef next_def_items
#undef finish_sized_def
#undef SCGF
#undef NEWEST_DEF_VERSION
#undef MOST_CONTROL_SLOTS

#define find_ugens kt__synthdef_graph__find_ugens
#define refuse_node kt__synthdef_graph__refuse_node
#define check_unit_record kt__synthdef_graph__check_unit_record
#define connect_node kt__synthdef_graph__connect_node
#define list_sleepers kt__synthdef_graph__list_sleepers
#define link_sleepers kt__synthdef_graph__link_sleepers
#define writes_buses kt__synthdef_graph__writes_buses
#define lay_out_nodes kt__synthdef_graph__lay_out_nodes
#define MOST_UNITS kt__synthdef_graph__MOST_UNITS
#define MOST_WIRES kt__synthdef_graph__MOST_WIRES
#define MOST_DEMAND_DEPTH kt__synthdef_graph__MOST_DEMAND_DEPTH
#define MOST_MISSING_UGENS kt__synthdef_graph__MOST_MISSING_UGENS
#define MOST_VOICE_BUSES kt__synthdef_graph__MOST_VOICE_BUSES

// ---- wasm/synthdef/graph.c

enum {
  MOST_UNITS = 16384,
  MOST_WIRES = 65535, // inputs, and outputs, of a whole def
  MOST_DEMAND_DEPTH = 64,
  MOST_MISSING_UGENS = 256,
  MOST_VOICE_BUSES = 256,
};

extern const kt_ugen kt_Out, kt_OffsetOut, kt_ReplaceOut, kt_XOut, kt_LocalOut;

// Refuses the def if it has UGens that the table lacks, and names each of them once.
static bool find_ugens(kt_loader *loader, kt_graph *graph) {
  const kt_def *def = &graph->def;
  kt_bytes missing[MOST_MISSING_UGENS];
  uint32_t missing_count = 0;
  kt_reader units = def->units;
  for (kt_node *node = graph->nodes; node < graph->nodes + def->unit_count; node++) {
    node->name = kt_next_unit_record(def, &units).name;
    node->ugen = kt_find_ugen(node->name);
    bool is_new = !node->ugen && missing_count < MOST_MISSING_UGENS;
    for (uint32_t i = 0; is_new && i < missing_count; i++)
      is_new = !kt_same_name(missing[i], node->name);
    if (is_new)
      missing[missing_count++] = node->name;
  }
  if (!missing_count)
    return true;
  kt_fail(loader, KT_UNSUPPORTED, "def %.*s needs UGens that kilotone lacks: ", KT_NAME(def->name));
  for (uint32_t i = 0; i < missing_count; i++)
    kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(missing[i]));
  return false;
}

// Begins a refusal with its place, for kt_explain to add the cause.
static kt_loader *refuse_node(const kt_graph *graph, const kt_node *node, uint32_t status) {
  kt_loader *loader = graph->def.units.loader;
  kt_fail(loader, status, "def %.*s, unit %d (%.*s): ", KT_NAME(graph->def.name),
          (int)(node - graph->nodes), KT_NAME(node->name));
  return loader;
}

static bool check_unit_record(const kt_graph *graph, const kt_node *node,
                              const kt_unit_record *record) {
  const kt_ugen *ugen = node->ugen;
  if (record->rate > KT_DEMAND_RATE) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "its rate is %u, but must be 0 to 3",
               record->rate);
  } else if (record->rate == KT_DEMAND_RATE ? !ugen->pull : !ugen->run) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "it %s at demand rate",
               ugen->run ? "cannot run" : "runs only");
  } else if (record->input_count < ugen->inputs) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "it has %u inputs, but needs %d",
               record->input_count, ugen->inputs);
  } else if (record->output_count < kt_most(ugen->outputs, record->rate == KT_DEMAND_RATE)) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "it has too few outputs: %u",
               record->output_count);
  } else {
    return true;
  }
  return false;
}

static bool connect_node(kt_graph *graph, kt_node *node, kt_reader *inputs) {
  node->may_sleep = node->rate == KT_CONTROL_RATE;
  for (int i = 0; i < node->input_count; i++) {
    int32_t source = kt_next_index(&graph->def, inputs, "");
    int32_t index = kt_next_index(&graph->def, inputs, "");
    node->edges[i] = (kt_edge){source, index};
    if (source < -1 || source >= node - graph->nodes) {
      kt_explain(refuse_node(graph, node, KT_INVALID),
                 "input %d comes from unit %d, which is not an earlier one", i, source);
      return false;
    }
    const kt_node *from = source < 0 ? NULL : &graph->nodes[source];
    uint32_t count = from ? from->output_count : graph->def.constant_count;
    if ((uint32_t)index >= count) {
      kt_explain(refuse_node(graph, node, KT_INVALID), "input %d is %s %d, but there are %u", i,
                 from ? "its source's output" : "constant", index, count);
      return false;
    }
    if (from && from->rate > KT_CONTROL_RATE)
      node->may_sleep = false;
    if (from && node->rate == KT_DEMAND_RATE)
      node->depth = kt_most(node->depth, from->depth + 1);
  }
  if (node->depth <= MOST_DEMAND_DEPTH)
    return true;
  kt_explain(refuse_node(graph, node, KT_LIMIT), "demand units nest over the limit of 64 deep");
  return false;
}

// Calls for room to be counted first, and then fills it.
static void list_sleepers(kt_graph *graph) {
  for (uint32_t i = 0; i < graph->def.unit_count; i++) {
    const kt_node *node = &graph->nodes[i];
    for (int input = 0; node->may_sleep && input < node->input_count; input++) {
      if (node->edges[input].source < 0)
        continue;
      kt_node *from = &graph->nodes[node->edges[input].source];
      if (from->sleepers)
        from->sleepers[from->sleeper_count] = i;
      from->sleeper_count++;
    }
  }
}

static bool link_sleepers(kt_loader *loader, kt_graph *graph) {
  uint16_t *room = KT_TAKE(loader, uint16_t, graph->input_count);
  if (!room)
    return false;
  list_sleepers(graph);
  for (kt_node *node = graph->nodes; node < graph->nodes + graph->def.unit_count; node++) {
    node->sleepers = room;
    room += node->sleeper_count;
    node->sleeper_count = 0;
  }
  list_sleepers(graph);
  return true;
}

static bool writes_buses(const kt_ugen *ugen) {
  return ugen == &kt_Out || ugen == &kt_OffsetOut || ugen == &kt_ReplaceOut || ugen == &kt_XOut ||
         ugen == &kt_LocalOut;
}

static bool lay_out_nodes(kt_loader *loader, kt_graph *graph) {
  kt_reader units = graph->def.units;
  uint32_t audio_samples = 0;
  uint32_t output_count = 0;
  uint32_t largest_state = 0;
  for (kt_node *node = graph->nodes; node < graph->nodes + graph->def.unit_count; node++) {
    kt_unit_record record = kt_next_unit_record(&graph->def, &units);
    graph->input_count += record.input_count;
    output_count += record.output_count;
    if (kt_most(graph->input_count, output_count) > MOST_WIRES) {
      kt_explain(refuse_node(graph, node, KT_LIMIT), "the def is over the limit of 65535 wires");
      return false;
    }
    node->rate = record.rate;
    node->special = record.special;
    node->input_count = record.input_count;
    node->output_count = record.output_count;
    node->edges = KT_TAKE(loader, kt_edge, record.input_count);
    if (!node->edges || !check_unit_record(graph, node, &record) ||
        !connect_node(graph, node, &record.inputs))
      return false;

    bool is_audio = node->rate == KT_AUDIO_RATE;
    uint32_t *taken = is_audio ? &audio_samples : &graph->value_count;
    node->wire = *taken;
    *taken += node->output_count * (is_audio ? KT_SYNTH_BLOCK : 1);
    graph->state_bytes += kt_aligned(node->ugen->state);
    largest_state = kt_most(largest_state, node->ugen->state);
    // A unit whose bus number moves has those of two blocks in use.
    if (writes_buses(node->ugen))
      graph->bus_count = kt_least(graph->bus_count + 2 * node->input_count, MOST_VOICE_BUSES);
  }
  graph->audio = KT_TAKE(loader, float, audio_samples);
  graph->spare_state = kt_take(loader, largest_state);
  return graph->spare_state;
}

bool kt_build_graph(kt_loader *loader, const kt_def *def, kt_graph *graph) {
  *graph = (kt_graph){.def = *def};
  if (def->unit_count > MOST_UNITS) {
    return kt_fail(loader, KT_LIMIT, "def %.*s has %u units; the limit is %d", KT_NAME(def->name),
                   def->unit_count, MOST_UNITS);
  }
  if (def->reblocked) {
    return kt_fail(
        loader, KT_UNSUPPORTED,
        "def %.*s asks for a block size or a sample rate of its own, which kilotone lacks",
        KT_NAME(def->name));
  }
  graph->nodes = KT_TAKE(loader, kt_node, def->unit_count);
  graph->constants = KT_TAKE(loader, float, def->constant_count);
  graph->controls = KT_TAKE(loader, float, def->control_count);
  if (!graph->controls)
    return false;
  for (uint32_t i = 0; i < def->constant_count; i++)
    graph->constants[i] = kt_float_at(def->constants, i);
  kt_set_controls(graph, def->defaults);
  return find_ugens(loader, graph) && lay_out_nodes(loader, graph) && link_sleepers(loader, graph);
}

void kt_set_controls(kt_graph *graph, kt_bytes values) {
  for (uint32_t i = 0; i < graph->def.control_count; i++)
    graph->controls[i] = kt_float_at(values, i);
}

int32_t kt_find_control(const kt_def *def, kt_bytes name) {
  kt_reader names = def->names;
  for (uint32_t i = 0; i < def->name_count; i++) {
    kt_control_name control = kt_next_control_name(def, &names);
    if (kt_same_name(control.name, name))
      return (int32_t)control.slot;
  }
  return -1;
}

#undef find_ugens
#undef refuse_node
#undef check_unit_record
#undef connect_node
#undef list_sleepers
#undef link_sleepers
#undef writes_buses
#undef lay_out_nodes
#undef MOST_UNITS
#undef MOST_WIRES
#undef MOST_DEMAND_DEPTH
#undef MOST_MISSING_UGENS
#undef MOST_VOICE_BUSES

#define print_json_float kt__synthdef_info__print_json_float
#define print_comma_before kt__synthdef_info__print_comma_before
#define print_def kt__synthdef_info__print_def

// ---- wasm/synthdef/info.c

// What a file holds, as JSON:
//
//   {"version", "defs": [{"name", "defaults": [a value for each slot], "names": [[name, slot]],
//                         "variants": [[name, a value for each slot]], "units": [the UGen of
//                         each]}]}

// With the fewest digits that give the same float back.
static void print_json_float(kt_writer *out, float value) {
  double magnitude = __builtin_fabs(value);
  if (!(magnitude > 0 && magnitude < KT_INFINITY)) {
    kt_print(out, "%s",
             value == 0         ? "0"
             : kt_is_nan(value) ? "null"
             : value < 0        ? "-1e999"
                                : "1e999");
    return;
  }
  for (int exponent = (int)(kt_log2(magnitude) * 0.30103) + 1;; exponent--) {
    double scale = kt_pow(10, exponent);
    double digits = __builtin_rint(value / scale);
    if (__builtin_fabs(digits) >= 1e9 ||
        (__builtin_fabs(digits * scale) < 3.4028235e38 && (float)(digits * scale) == value)) {
      kt_print(out, exponent ? "%llde%d" : "%lld", (long long)digits, exponent);
      return;
    }
  }
}

static void print_comma_before(kt_writer *out, uint32_t index) {
  if (index)
    kt_put(out, ',');
}

static void print_def(kt_writer *out, kt_def def) {
  kt_print(out, "{\"name\":");
  kt_print_json_string(out, def.name);
  kt_print(out, ",\"defaults\":[");
  for (uint32_t i = 0; i < def.control_count; i++) {
    print_comma_before(out, i);
    print_json_float(out, kt_float_at(def.defaults, i));
  }
  kt_print(out, "],\"names\":[");
  for (uint32_t i = 0; i < def.name_count; i++) {
    kt_control_name control = kt_next_control_name(&def, &def.names);
    print_comma_before(out, i);
    kt_put(out, '[');
    kt_print_json_string(out, control.name);
    kt_print(out, ",%u]", control.slot);
  }
  kt_print(out, "],\"variants\":[");
  for (uint32_t i = 0; i < def.variant_count; i++) {
    kt_variant variant = kt_next_variant(&def, &def.variants);
    print_comma_before(out, i);
    kt_put(out, '[');
    kt_print_json_string(out, variant.name);
    for (uint32_t slot = 0; slot < def.control_count; slot++) {
      kt_put(out, ',');
      print_json_float(out, kt_float_at(variant.values, slot));
    }
    kt_put(out, ']');
  }
  kt_print(out, "],\"units\":[");
  for (uint32_t i = 0; i < def.unit_count; i++) {
    print_comma_before(out, i);
    kt_print_json_string(out, kt_next_unit_record(&def, &def.units).name);
  }
  kt_print(out, "]}");
}

bool kt_synthdef_convert(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out) {
  kt_def_file file;
  if (format != KT_FORMAT_INFO || !kt_open_def_file(loader, data, &file))
    return false;
  kt_open_output(loader, out);
  kt_print(out, "{\"version\":%u,\"defs\":[", file.version);
  kt_def def;
  for (uint32_t i = 0; i < file.def_count && kt_next_def(&file, &def); i++) {
    print_comma_before(out, i);
    print_def(out, def);
  }
  kt_print(out, "]}");
  return kt_reader_ok(&file.reader);
}

#undef print_json_float
#undef print_comma_before
#undef print_def

#define tune_instrument kt__synthdef_instrument__tune_instrument
#define play_synth_event kt__synthdef_instrument__play_synth_event
#define mix_fading_synth kt__synthdef_instrument__mix_fading_synth
#define mix_synthdef_instrument kt__synthdef_instrument__mix_synthdef_instrument
#define seek_synthdef_instrument kt__synthdef_instrument__seek_synthdef_instrument
#define try_synth_note kt__synthdef_instrument__try_synth_note
#define synthdef_instrument kt__synthdef_instrument__synthdef_instrument
#define MOST_TRACK_SYNTHS kt__synthdef_instrument__MOST_TRACK_SYNTHS
#define SYNTH_FADE_FRAMES kt__synthdef_instrument__SYNTH_FADE_FRAMES

// ---- wasm/synthdef/instrument.c

// A def as a song's instrument. Each note is a voice, with its pitch in `freq` or else in `note`.
//
// A song needs to know its length and how far back to seek, and a def does not say how long it
// rings. So a trial at load measures that, and no voice is allowed to ring for longer.

enum { MOST_TRACK_SYNTHS = 32, SYNTH_FADE_FRAMES = 256 };

typedef struct {
  kt_instrument instrument;
  const kt_part *part;
  kt_graph graph;
  int32_t freq, note, gate; // slots, or -1
  bool is_held;             // a note lasts until the next event
  int32_t ring;             // from its release if so, and otherwise from its start

  // Notes take these in turn and are mixed oldest first, so the sum is the same after a seek.
  kt_synth *synths;
  int64_t silent_at[MOST_TRACK_SYNTHS]; // KT_ENDLESS while it is held
  uint32_t synth_count, oldest;
} synthdef_instrument;

static void tune_instrument(synthdef_instrument *self, uint32_t note) {
  double octaves = (note - 128.0) / 12;
  if (self->freq >= 0)
    self->graph.controls[self->freq] = KT_NOTE_128_HZ * kt_exp2(octaves);
  else if (self->note >= 0)
    self->graph.controls[self->note] = 69 + 12 * (kt_log2(KT_NOTE_128_HZ / 440) + octaves);
}

static void play_synth_event(synthdef_instrument *self, kt_event event) {
  int64_t end = event.frame + self->ring + SYNTH_FADE_FRAMES;
  for (uint32_t i = 0; i < self->synth_count; i++) {
    if (self->silent_at[i] == KT_ENDLESS) {
      kt_set_synth_control(&self->synths[i], self->gate, 0);
      self->silent_at[i] = end;
    } else if (!self->is_held && event.note == KT_NOTE_OFF) {
      self->silent_at[i] = kt_least(self->silent_at[i], event.frame + SYNTH_FADE_FRAMES);
    }
  }
  if (event.note == KT_NOTE_OFF)
    return;
  tune_instrument(self, event.note);
  kt_cue_synth(&self->synths[self->oldest], (uint32_t)event.frame + self->part->track);
  self->silent_at[self->oldest] = self->is_held ? KT_ENDLESS : end;
  if (++self->oldest == self->synth_count)
    self->oldest = 0;
}

static void mix_fading_synth(kt_synth *synth, int64_t frames_left, float *left, float *right,
                             uint32_t frames) {
  uint32_t whole = kt_least(kt_most(frames_left - SYNTH_FADE_FRAMES, 0), frames);
  kt_mix_synth(synth, left, right, whole);
  int64_t fading = kt_least(frames_left, frames) - whole;
  if (fading <= 0)
    return;
  float sound[2][SYNTH_FADE_FRAMES] = {0};
  kt_mix_synth(synth, sound[0], sound[1], fading);
  for (uint32_t i = 0; i < fading; i++) {
    float gain = (float)(frames_left - whole - i) / SYNTH_FADE_FRAMES;
    left[whole + i] += sound[0][i] * gain;
    right[whole + i] += sound[1][i] * gain;
  }
}

static void mix_synthdef_instrument(kt_instrument *instrument, int64_t now, float *left,
                                    float *right) {
  synthdef_instrument *self = (synthdef_instrument *)instrument;
  for (int64_t at = now, from = now; at < now + KT_BLOCK;) {
    kt_event event;
    bool has_event = kt_part_next(self->part, from, now + KT_BLOCK, &event);
    int64_t until = has_event ? event.frame : now + KT_BLOCK;
    for (uint32_t age = 0; age < self->synth_count; age++) {
      uint32_t i = (self->oldest + age) % self->synth_count;
      if (self->synths[i].stage != KT_SYNTH_SILENT)
        mix_fading_synth(&self->synths[i], self->silent_at[i] - at, left + (at - now),
                         right + (at - now), until - at);
    }
    if (has_event)
      play_synth_event(self, event);
    at = until;
    from = until + 1;
  }
}

static int64_t seek_synthdef_instrument(kt_instrument *instrument, int64_t frame) {
  synthdef_instrument *self = (synthdef_instrument *)instrument;
  memset(self->silent_at, 0, sizeof self->silent_at);
  int64_t from = kt_most(frame - instrument->tail, 0);
  kt_event event;
  if (self->is_held &&
      kt_part_previous(self->part, kt_most(from - KT_MAX_NOTE_FRAMES, 0), from, &event) &&
      event.note != KT_NOTE_OFF)
    return kt_block_start(event.frame);
  return kt_block_start(kt_part_next(self->part, from, frame, &event) ? event.frame : frame);
}

// Returns the memory that the note needs, or 0 on failure.
static uint32_t try_synth_note(kt_loader *loader, synthdef_instrument *self, kt_bytes patch,
                               uint32_t note) {
  kt_synth trial;
  tune_instrument(self, note);
  if (!kt_try_synth(loader, &self->graph, &trial))
    return 0;
  int32_t ring = kt_measure_ring(loader, patch, note, &trial, self->gate);
  self->is_held |= ring == KT_DRONES;
  self->ring = kt_most(self->ring, ring);
  return trial.size;
}

kt_instrument *kt_synthdef_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part) {
  synthdef_instrument *self = KT_TAKE(loader, synthdef_instrument, 1);
  if (!self || !kt_open_patch(loader, data, &self->graph))
    return NULL;
  self->part = part;
  self->freq = kt_find_control(&self->graph.def, KT_TEXT("freq"));
  self->note = kt_find_control(&self->graph.def, KT_TEXT("note"));
  self->gate = kt_find_control(&self->graph.def, KT_TEXT("gate"));
  self->is_held = self->gate >= 0;
  if (self->is_held && !(self->graph.controls[self->gate] > 0))
    self->graph.controls[self->gate] = 1;

  bool used[KT_NOTE_OFF] = {0};
  kt_part_pitches(part, used);
  uint32_t highest = KT_NOTE_OFF - 1;
  while (highest > 1 && !used[highest])
    highest--;
  uint32_t lowest = 1;
  while (lowest < highest && !used[lowest])
    lowest++;
  uint32_t low_bytes = try_synth_note(loader, self, data, used[lowest] ? lowest : 128);
  uint32_t high_bytes =
      low_bytes && highest > lowest ? try_synth_note(loader, self, data, highest) : low_bytes;
  if (!high_bytes)
    return NULL;

  self->instrument = (kt_instrument){
      .tail = self->ring + SYNTH_FADE_FRAMES,
      .seek = seek_synthdef_instrument,
      .mix = mix_synthdef_instrument,
  };
  self->synth_count =
      kt_least(kt_part_polyphony(part, self->instrument.tail) + 1, MOST_TRACK_SYNTHS);
  self->synths =
      kt_make_synths(loader, &self->graph, self->synth_count, kt_most(low_bytes, high_bytes));
  for (uint32_t i = 0; self->synths && i < self->synth_count; i++)
    self->synths[i].centres_mono = true;
  return self->synths ? &self->instrument : NULL;
}

#undef tune_instrument
#undef play_synth_event
#undef mix_fading_synth
#undef mix_synthdef_instrument
#undef seek_synthdef_instrument
#undef try_synth_note
#undef synthdef_instrument
#undef MOST_TRACK_SYNTHS
#undef SYNTH_FADE_FRAMES

#define small_arctangent kt__synthdef_numbers__small_arctangent

// ---- wasm/synthdef/numbers.c

double kt_log(double x) {
  if (x >= 0x1p-1000 && x <= 0x1p1000)
    return kt_log2(x) * KT_LN2;
  if (x >= 0)
    return x < 1 ? -KT_INFINITY : KT_INFINITY;
  return KT_NAN;
}

double kt_power(double base, double power) {
  if (power == 0 || base == 1)
    return 1;
  if (base < 0 && kt_fraction(power) != 0)
    return KT_NAN;
  double magnitude = kt_exp(kt_log(__builtin_fabs(base)) * power);
  return base < 0 && kt_fraction(power / 2) != 0 ? -magnitude : magnitude;
}

// For x from 0 to 1. Halving the angle twice leaves a short series.
static double small_arctangent(double x) {
  for (int i = 0; i < 2; i++)
    x /= 1 + __builtin_sqrt(1 + x * x);
  double series = 0;
  for (int n = 15; n > 0; n -= 2)
    series = 1.0 / n - series * (x * x);
  return 4 * x * series;
}

double kt_atan2(double y, double x) {
  double rise = __builtin_fabs(y);
  double run = __builtin_fabs(x);
  double angle = rise > run ? KT_PI / 2 - small_arctangent(run / rise)
                            : small_arctangent(rise == 0 ? 0 : rise / run);
  return __builtin_copysign(__builtin_signbit(x) ? KT_PI - angle : angle, y);
}

double kt_wrap(double x, double low, double high) {
  if (x >= low && x < high)
    return x;
  double range = high - low;
  return range == 0 ? low : x - range * __builtin_floor((x - low) / range);
}

double kt_fold(double x, double low, double high) {
  if (x >= low && x < high)
    return x;
  double range = high - low;
  double phase = kt_wrap(x - low, 0, 2 * range);
  return low + (phase >= range ? 2 * range - phase : phase);
}

#undef small_arctangent

#define find_named_def kt__synthdef_patch__find_named_def
#define refuse_unknown kt__synthdef_patch__refuse_unknown
#define apply_named_variant kt__synthdef_patch__apply_named_variant
#define control_length kt__synthdef_patch__control_length
#define apply_named_control kt__synthdef_patch__apply_named_control
#define next_patch_values kt__synthdef_patch__next_patch_values
#define peak_of_next_block kt__synthdef_patch__peak_of_next_block
#define play_trial kt__synthdef_patch__play_trial
#define LONGEST_RING kt__synthdef_patch__LONGEST_RING
#define LONGEST_GAP kt__synthdef_patch__LONGEST_GAP

// ---- wasm/synthdef/patch.c

enum {
  LONGEST_RING = 20 * KT_SYNTH_RATE,
  LONGEST_GAP = 3 * KT_SYNTH_RATE / 2, // of silence, as between echoes
};

#define SILENT_SHARE 0.0003F // of the peak: -70 dB

static bool find_named_def(kt_loader *loader, kt_bytes data, kt_bytes name, kt_def *def) {
  kt_def_file file;
  if (!kt_open_def_file(loader, data, &file))
    return false;
  for (uint32_t i = 0; i < file.def_count && kt_next_def(&file, def); i++) {
    if (!name.length || kt_same_name(name, def->name))
      return true;
  }
  return kt_fail(loader, KT_INVALID, "the file has no def \"%.*s\"", KT_NAME(name));
}

// Begins a refusal that goes on to list `count` names.
static void refuse_unknown(kt_loader *loader, const kt_def *def, const char *thing, kt_bytes name,
                           uint32_t count) {
  kt_fail(loader, KT_INVALID, "def %.*s has no %s \"%.*s\"; it has %s", KT_NAME(def->name), thing,
          KT_NAME(name), count ? "" : "none");
}

static bool apply_named_variant(kt_loader *loader, kt_graph *graph, kt_bytes name) {
  const kt_def *def = &graph->def;
  kt_reader variants = def->variants;
  for (uint32_t i = 0; i < def->variant_count; i++) {
    kt_variant variant = kt_next_variant(def, &variants);
    if (kt_same_name(name, variant.name)) {
      kt_set_controls(graph, variant.values);
      return true;
    }
  }
  refuse_unknown(loader, def, "variant", name, def->variant_count);
  variants = def->variants;
  for (uint32_t i = 0; i < def->variant_count; i++) {
    kt_bytes known = kt_next_variant(def, &variants).name;
    kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(known));
  }
  return false;
}

// The slots from a named one up to the next.
static uint32_t control_length(const kt_def *def, uint32_t slot) {
  uint32_t end = def->control_count;
  kt_reader names = def->names;
  for (uint32_t i = 0; i < def->name_count; i++) {
    uint32_t other = kt_next_control_name(def, &names).slot;
    end = other > slot && other < end ? other : end;
  }
  return end - slot;
}

static bool apply_named_control(kt_loader *loader, kt_graph *graph, kt_bytes name,
                                kt_bytes values) {
  const kt_def *def = &graph->def;
  int32_t slot = kt_find_control(def, name);
  if (slot < 0) {
    refuse_unknown(loader, def, "control", name, def->name_count);
    kt_reader names = def->names;
    for (uint32_t i = 0; i < def->name_count; i++) {
      kt_bytes known = kt_next_control_name(def, &names).name;
      kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(known));
    }
    return false;
  }
  uint32_t count = values.length / sizeof(float);
  if (count > 1 && count > control_length(def, slot)) {
    return kt_fail(loader, KT_INVALID, "control %.*s is given %u values, but has room for %u",
                   KT_NAME(name), count, control_length(def, slot));
  }
  for (uint32_t i = 0; i < count; i++)
    graph->controls[slot + i] = kt_float_at(values, i);
  return true;
}

static kt_bytes next_patch_values(kt_reader *reader) {
  return kt_read_bytes(reader, 4 * kt_read_big_endian(reader, 2, "the patch"), "the patch");
}

bool kt_open_patch(kt_loader *loader, kt_bytes data, kt_graph *graph) {
  kt_reader reader = {loader, data, 0};
  kt_bytes def_name = kt_read_name(&reader, "the patch");
  kt_bytes variant = kt_read_name(&reader, "the patch");
  uint32_t count = kt_read_big_endian(&reader, 2, "the patch");
  kt_reader controls = reader;
  for (uint32_t i = 0; i < count; i++) {
    kt_read_name(&reader, "the patch");
    next_patch_values(&reader);
  }
  kt_bytes file = kt_read_bytes(&reader, kt_reader_left(&reader), "the patch");

  kt_def def;
  if (!find_named_def(loader, file, def_name, &def) || !kt_build_graph(loader, &def, graph) ||
      (variant.length && !apply_named_variant(loader, graph, variant)))
    return false;
  for (uint32_t i = 0; i < count; i++) {
    kt_bytes name = kt_read_name(&controls, "the patch");
    if (!apply_named_control(loader, graph, name, next_patch_values(&controls)))
      return false;
  }
  return true;
}

static float peak_of_next_block(kt_synth *synth) {
  float sum[KT_SYNTH_BLOCK * 2] = {0};
  kt_mix_synth(synth, sum, sum + KT_SYNTH_BLOCK, KT_SYNTH_BLOCK);
  kt_f32x4 peaks = {0};
  for (int i = 0; i < KT_SYNTH_BLOCK * 2; i += KT_LANES)
    peaks = kt_max(peaks, kt_abs(kt_load(sum + i)));
  peaks = kt_max(peaks, __builtin_shufflevector(peaks, peaks, 2, 3, 0, 1));
  return peaks[0] > peaks[1] ? peaks[0] : peaks[1];
}

static int32_t play_trial(kt_synth *synth, int32_t gate) {
  float peak = 0;
  int32_t last_heard = 0;
  int32_t last_loud = 0;
  for (int32_t end = KT_SYNTH_BLOCK; end <= LONGEST_RING; end += KT_SYNTH_BLOCK) {
    float level = peak_of_next_block(synth);
    peak = level > peak ? level : peak;
    last_heard = level > peak * SILENT_SHARE ? end : last_heard;
    last_loud = level > peak / 2 ? end : last_loud;
    if (end == KT_TRIAL_FRAMES)
      kt_set_synth_control(synth, gate, 0);
    if (synth->stage == KT_SYNTH_SILENT)
      return end;
    if (peak > 0 && end - last_heard > LONGEST_GAP)
      return last_heard;
  }
  if (!last_heard)
    return 0;
  return LONGEST_RING - last_loud > LONGEST_GAP ? LONGEST_RING : KT_DRONES;
}

int32_t kt_measure_ring(kt_loader *loader, kt_bytes patch, uint32_t note, kt_synth *synth,
                        int32_t gate) {
  double key = kt_memo_key(patch, note);
  double ring = kt_setting(loader, key, KT_NAN);
  if (!(ring >= KT_DRONES && ring <= LONGEST_RING))
    ring = play_trial(synth, gate);
  kt_keep_memo(loader, key, ring);
  return (int32_t)ring;
}

#undef find_named_def
#undef refuse_unknown
#undef apply_named_variant
#undef control_length
#undef apply_named_control
#undef next_patch_values
#undef peak_of_next_block
#undef play_trial
#undef LONGEST_RING
#undef LONGEST_GAP
#undef SILENT_SHARE

#define cue_source_synth kt__synthdef_source__cue_source_synth
#define read_synthdef kt__synthdef_source__read_synthdef
#define seek_synthdef kt__synthdef_source__seek_synthdef
#define control_value kt__synthdef_source__control_value
#define send_to_synthdef kt__synthdef_source__send_to_synthdef
#define get_from_synthdef kt__synthdef_source__get_from_synthdef
#define feed_synthdef kt__synthdef_source__feed_synthdef
#define find_numbered_def kt__synthdef_source__find_numbered_def
#define apply_control_settings kt__synthdef_source__apply_control_settings
#define synthdef_source kt__synthdef_source__synthdef_source
#define MOST_SYNTHS kt__synthdef_source__MOST_SYNTHS
#define SYNTH_SLICE_FRAMES kt__synthdef_source__SYNTH_SLICE_FRAMES

// ---- wasm/synthdef/source.c

// A SynthDef file as a piece: one voice that plays until it frees itself, or many on command.

enum { MOST_SYNTHS = 1024, SYNTH_SLICE_FRAMES = 512 };

typedef struct {
  kt_source source;
  kt_graph graph;
  kt_synth *synths;
  uint32_t synth_count;
  bool on_command;
  uint32_t starts;
  int32_t gate;
  int64_t position;
  kt_synth_input input;
} synthdef_source;

static void cue_source_synth(synthdef_source *self, kt_synth *synth) {
  kt_cue_synth(synth, self->starts++);
  synth->input = &self->input;
  synth->input_frame = self->position;
}

static uint32_t read_synthdef(kt_source *source, float *left, float *right, uint32_t frames) {
  synthdef_source *self = (synthdef_source *)source;
  memset(left, 0, frames * sizeof(float));
  memset(right, 0, frames * sizeof(float));
  if (!self->on_command)
    return kt_mix_synth(self->synths, left, right, frames);
  // In slices, so that the sum stays in the cache.
  for (uint32_t done = 0; done < frames; done += SYNTH_SLICE_FRAMES) {
    uint32_t count = kt_least(frames - done, SYNTH_SLICE_FRAMES);
    for (uint32_t i = 0; i < self->synth_count; i++)
      kt_mix_synth(&self->synths[i], left + done, right + done, count);
  }
  self->position += frames;
  return frames;
}

static int64_t seek_synthdef(kt_source *source, int64_t frame) {
  synthdef_source *self = (synthdef_source *)source;
  self->starts = 0;
  self->position = self->on_command ? frame : 0;
  for (uint32_t i = 0; i < self->synth_count; i++)
    self->synths[i].stage = KT_SYNTH_SILENT;
  if (!self->on_command)
    cue_source_synth(self, self->synths);
  return self->position;
}

static float control_value(double value) { return (float)kt_clip(value, -3.4e38, 3.4e38); }

static bool send_to_synthdef(kt_source *source, uint32_t command, uint32_t target, double value) {
  synthdef_source *self = (synthdef_source *)source;
  if (target >= self->synth_count)
    return false;
  kt_synth *synth = &self->synths[target];
  if (command == KT_DO_START) {
    if (self->on_command)
      cue_source_synth(self, synth);
    return self->on_command;
  }
  if (command == KT_DO_RELEASE)
    return kt_release_synth(synth, self->gate);
  return !kt_is_nan(value) &&
         kt_set_synth_control(synth, command - KT_DO_CONTROL, control_value(value));
}

static double get_from_synthdef(kt_source *source, uint32_t property, uint32_t index) {
  synthdef_source *self = (synthdef_source *)source;
  return property == KT_GET_SOUNDING && index < self->synth_count &&
         self->synths[index].stage != KT_SYNTH_SILENT;
}

static void feed_synthdef(kt_source *source, const float *left, const float *right,
                          uint32_t frames) {
  ((synthdef_source *)source)->input =
      (kt_synth_input){{left, right}, frames, KT_FIRST_INPUT_BUS, false};
}

// Reads the whole file, so that damage anywhere in it is reported.
static bool find_numbered_def(kt_loader *loader, kt_bytes data, kt_def *chosen) {
  kt_def_file file;
  if (!kt_open_def_file(loader, data, &file))
    return false;
  uint32_t wanted = kt_whole_setting(loader, KT_SET_DEF, 0, UINT32_MAX);
  if (wanted >= file.def_count)
    return kt_fail(loader, KT_INVALID, "there is no def %u: the file has %u", wanted,
                   file.def_count);
  kt_def other;
  for (uint32_t i = 0; i < file.def_count; i++) {
    if (!kt_next_def(&file, i == wanted ? chosen : &other))
      return false;
  }
  return true;
}

static bool apply_control_settings(kt_loader *loader, kt_graph *graph) {
  const kt_def *def = &graph->def;
  double wanted = kt_setting(loader, KT_SET_VARIANT, -1);
  if (wanted >= def->variant_count)
    return kt_fail(loader, KT_INVALID, "def %.*s has no such variant", KT_NAME(def->name));
  kt_reader variants = def->variants;
  for (int i = 0; i <= wanted; i++)
    kt_set_controls(graph, kt_next_variant(def, &variants).values);
  for (uint32_t slot = 0; slot < def->control_count; slot++) {
    double value = kt_setting(loader, KT_SET_CONTROL + slot, KT_NAN);
    if (!kt_is_nan(value))
      graph->controls[slot] = control_value(value);
  }
  return true;
}

kt_source *kt_synthdef_open(kt_loader *loader, kt_bytes data) {
  kt_def def;
  synthdef_source *self = KT_TAKE(loader, synthdef_source, 1);
  if (!self || !find_numbered_def(loader, data, &def) ||
      !kt_build_graph(loader, &def, &self->graph) || !apply_control_settings(loader, &self->graph))
    return NULL;
  uint32_t voices = kt_whole_setting(loader, KT_SET_VOICES, 0, UINT32_MAX);
  if (voices > MOST_SYNTHS) {
    kt_fail(loader, KT_LIMIT, "%u voices are over the limit of %d", voices, MOST_SYNTHS);
    return NULL;
  }
  kt_synth trial;
  if (!kt_try_synth(loader, &self->graph, &trial))
    return NULL;
  self->on_command = voices;
  self->synth_count = voices ? voices : 1;
  self->synths = kt_make_synths(loader, &self->graph, self->synth_count, trial.size);
  self->gate = kt_find_control(&def, KT_TEXT("gate"));
  self->source = (kt_source){
      .rate = KT_SYNTH_RATE,
      .channels = 2,
      .frames = KT_ENDLESS,
      .read = read_synthdef,
      .seek = seek_synthdef,
      .send = send_to_synthdef,
      .get = get_from_synthdef,
      .feed = feed_synthdef,
  };
  return self->synths ? &self->source : NULL;
}

#undef cue_source_synth
#undef read_synthdef
#undef seek_synthdef
#undef control_value
#undef send_to_synthdef
#undef get_from_synthdef
#undef feed_synthdef
#undef find_numbered_def
#undef apply_control_settings
#undef synthdef_source
#undef MOST_SYNTHS
#undef SYNTH_SLICE_FRAMES

// ---- wasm/synthdef/table.c

// The one table of UGens: X(Name) stands for kt_Name, which the family's file in ugens/ defines.
// The list in docs/synthdef.md is made from this: run `node scripts/ugens.js` after a change.

// clang-format off
#define KT_UGENS(X) \
  /* Controls */ \
  X(Control) X(AudioControl) X(LagControl) X(TrigControl) \
  /* Buses */ \
  X(In) X(InFeedback) X(LocalIn) X(LocalOut) X(OffsetOut) X(Out) X(ReplaceOut) X(XOut) \
  /* Operators */ \
  X(BinaryOpUGen) X(MulAdd) X(Sum3) X(Sum4) X(UnaryOpUGen) \
  /* Oscillators */ \
  X(Blip) X(Formant) X(FSinOsc) X(Impulse) X(Klang) X(LFCub) X(LFPar) X(LFPulse) X(LFSaw) X(LFTri) \
  X(Phasor) X(Pulse) X(Saw) X(SinOsc) X(SinOscFB) X(SyncSaw) X(VarSaw) X(Vibrato) \
  /* Envelopes */ \
  X(Done) X(EnvGen) X(FreeSelf) X(FreeSelfWhenDone) X(Line) X(Linen) X(PauseSelf) \
  X(PauseSelfWhenDone) X(XLine) \
  /* Panners */ \
  X(Balance2) X(LinPan2) X(LinXFade2) X(Pan2) X(XFade2) \
  /* Ranges and rates */ \
  X(A2K) X(AmpComp) X(Clip) X(DC) X(Fold) X(InRange) X(K2A) X(LinExp) X(Select) X(Wrap) \
  /* Information */ \
  X(BlockSize) X(ControlDur) X(ControlRate) X(NumInputBuses) X(NumOutputBuses) \
  X(RadiansPerSample) X(SampleDur) X(SampleRate) \
  /* Noise */ \
  X(BrownNoise) X(ClipNoise) X(Crackle) X(Dust) X(Dust2) X(GrayNoise) X(LFClipNoise) \
  X(LFDClipNoise) X(LFDNoise0) X(LFDNoise1) X(LFDNoise3) X(LFNoise0) X(LFNoise1) X(LFNoise2) \
  X(PinkNoise) X(WhiteNoise) \
  /* Random numbers */ \
  X(CoinGate) X(ExpRand) X(IRand) X(Rand) X(TExpRand) X(TIRand) X(TRand) \
  /* Filters */ \
  X(BAllPass) X(BBandPass) X(BBandStop) X(BHiPass) X(BHiShelf) X(BLowPass) X(BLowShelf) X(BPeakEQ) \
  X(BPF) X(BPZ2) X(BRF) X(BRZ2) X(Decay) X(Decay2) X(Delay1) X(Delay2) X(Formlet) X(HPF) X(HPZ1) \
  X(HPZ2) X(Integrator) X(Klank) X(Lag) X(Lag2) X(Lag2UD) X(Lag3) X(LagUD) X(LeakDC) X(LPF) \
  X(LPZ1) X(LPZ2) X(MidEQ) X(MoogFF) X(OnePole) X(OneZero) X(Ramp) X(Resonz) X(RHPF) X(Ringz) \
  X(RLPF) X(Slew) X(SOS) X(TwoPole) \
  /* Delays */ \
  X(AllpassC) X(AllpassL) X(AllpassN) X(CombC) X(CombL) X(CombN) X(DelayC) X(DelayL) X(DelayN) \
  X(PitchShift) X(Pluck) \
  /* Reverbs */ \
  X(FreeVerb) X(FreeVerb2) X(GVerb) \
  /* Dynamics */ \
  X(Amplitude) X(Compander) X(DetectSilence) X(Limiter) X(Normalizer) \
  /* Triggers */ \
  X(Gate) X(Latch) X(PulseCount) X(PulseDivider) X(Schmidt) X(SetResetFF) X(Stepper) X(Sweep) \
  X(TDelay) X(ToggleFF) X(Trig) X(Trig1) \
  /* Demand */ \
  X(Demand) X(Dgeom) X(Diwhite) X(Drand) X(Dseq) X(Dser) X(Dseries) X(Dswitch1) X(Duty) X(Dwhite) \
  X(TDuty) \
  /* Buffers */ \
  X(BufFrames) X(BufRd) X(BufWr) X(ClearBuf) X(Index) X(LocalBuf) X(MaxLocalBufs) X(SetBuf) \
  /* end */
// clang-format on

#define KT_UGEN_DECLARATION(name) extern const kt_ugen kt_##name;
#define KT_UGEN_ADDRESS(name) &kt_##name,
#define KT_UGEN_NAME(name) #name "\0"

KT_UGENS(KT_UGEN_DECLARATION)

const kt_ugen *kt_find_ugen(kt_bytes name) {
  static const kt_ugen *const ugens[] = {KT_UGENS(KT_UGEN_ADDRESS)};
  const char *known = KT_UGENS(KT_UGEN_NAME);
  for (int index = 0; *known; index++) {
    uint32_t same = 0;
    while (same < name.length && known[same] && (uint8_t)known[same] == name.at[same])
      same++;
    if (same == name.length && !known[same])
      return ugens[index];
    while (*known++)
      continue;
  }
  return NULL;
}

#undef KT_UGENS
#undef KT_UGEN_DECLARATION
#undef KT_UGEN_ADDRESS
#undef KT_UGEN_NAME

#define common_divisor kt__synthdef_ugens_binary__common_divisor
#define clip_both_ways kt__synthdef_ugens_binary__clip_both_ways
#define only_second_varies kt__synthdef_ugens_binary__only_second_varies
#define apply_binary kt__synthdef_ugens_binary__apply_binary
#define run_binary kt__synthdef_ugens_binary__run_binary
#define run_binary_once kt__synthdef_ugens_binary__run_binary_once
#define apply_to_lanes kt__synthdef_ugens_binary__apply_to_lanes
#define apply_to_block kt__synthdef_ugens_binary__apply_to_block
#define run_vector_binary kt__synthdef_ugens_binary__run_vector_binary
#define run_gain kt__synthdef_ugens_binary__run_gain
#define start_binary kt__synthdef_ugens_binary__start_binary
#define pull_binary kt__synthdef_ugens_binary__pull_binary
#define rewind_operands kt__synthdef_ugens_binary__rewind_operands
#define run_fused kt__synthdef_ugens_binary__run_fused
#define pull_fused kt__synthdef_ugens_binary__pull_fused
#define OP_ADD kt__synthdef_ugens_binary__OP_ADD
#define OP_SUBTRACT kt__synthdef_ugens_binary__OP_SUBTRACT
#define OP_MULTIPLY kt__synthdef_ugens_binary__OP_MULTIPLY
#define OP_DIV kt__synthdef_ugens_binary__OP_DIV
#define OP_DIVIDE kt__synthdef_ugens_binary__OP_DIVIDE
#define OP_MOD kt__synthdef_ugens_binary__OP_MOD
#define OP_EQUAL kt__synthdef_ugens_binary__OP_EQUAL
#define OP_UNEQUAL kt__synthdef_ugens_binary__OP_UNEQUAL
#define OP_LESS kt__synthdef_ugens_binary__OP_LESS
#define OP_GREATER kt__synthdef_ugens_binary__OP_GREATER
#define OP_AT_MOST kt__synthdef_ugens_binary__OP_AT_MOST
#define OP_AT_LEAST kt__synthdef_ugens_binary__OP_AT_LEAST
#define OP_MIN kt__synthdef_ugens_binary__OP_MIN
#define OP_MAX kt__synthdef_ugens_binary__OP_MAX
#define OP_BIT_AND kt__synthdef_ugens_binary__OP_BIT_AND
#define OP_BIT_OR kt__synthdef_ugens_binary__OP_BIT_OR
#define OP_BIT_XOR kt__synthdef_ugens_binary__OP_BIT_XOR
#define OP_LCM kt__synthdef_ugens_binary__OP_LCM
#define OP_GCD kt__synthdef_ugens_binary__OP_GCD
#define OP_ROUND kt__synthdef_ugens_binary__OP_ROUND
#define OP_ROUND_UP kt__synthdef_ugens_binary__OP_ROUND_UP
#define OP_TRUNC kt__synthdef_ugens_binary__OP_TRUNC
#define OP_ATAN2 kt__synthdef_ugens_binary__OP_ATAN2
#define OP_HYPOT kt__synthdef_ugens_binary__OP_HYPOT
#define OP_HYPOT_APX kt__synthdef_ugens_binary__OP_HYPOT_APX
#define OP_POW kt__synthdef_ugens_binary__OP_POW
#define OP_SHIFT_LEFT kt__synthdef_ugens_binary__OP_SHIFT_LEFT
#define OP_SHIFT_RIGHT kt__synthdef_ugens_binary__OP_SHIFT_RIGHT
#define OP_RING1 kt__synthdef_ugens_binary__OP_RING1
#define OP_RING2 kt__synthdef_ugens_binary__OP_RING2
#define OP_RING3 kt__synthdef_ugens_binary__OP_RING3
#define OP_RING4 kt__synthdef_ugens_binary__OP_RING4
#define OP_DIFSQR kt__synthdef_ugens_binary__OP_DIFSQR
#define OP_SUMSQR kt__synthdef_ugens_binary__OP_SUMSQR
#define OP_SQRSUM kt__synthdef_ugens_binary__OP_SQRSUM
#define OP_SQRDIF kt__synthdef_ugens_binary__OP_SQRDIF
#define OP_ABSDIF kt__synthdef_ugens_binary__OP_ABSDIF
#define OP_THRESH kt__synthdef_ugens_binary__OP_THRESH
#define OP_AMCLIP kt__synthdef_ugens_binary__OP_AMCLIP
#define OP_SCALENEG kt__synthdef_ugens_binary__OP_SCALENEG
#define OP_CLIP2 kt__synthdef_ugens_binary__OP_CLIP2
#define OP_EXCESS kt__synthdef_ugens_binary__OP_EXCESS
#define OP_FOLD2 kt__synthdef_ugens_binary__OP_FOLD2
#define OP_WRAP2 kt__synthdef_ugens_binary__OP_WRAP2
#define OP_FIRST_ARG kt__synthdef_ugens_binary__OP_FIRST_ARG
#define OP_RRAND kt__synthdef_ugens_binary__OP_RRAND
#define OP_EXPRAND kt__synthdef_ugens_binary__OP_EXPRAND

// ---- wasm/synthdef/ugens/binary.c

// BinaryOpUGen, whose special index chooses the operator, and the fused MulAdd, Sum3 and Sum4.

// clang-format off
enum {
  OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIV, OP_DIVIDE, OP_MOD, OP_EQUAL, OP_UNEQUAL, OP_LESS,
  OP_GREATER, OP_AT_MOST, OP_AT_LEAST, OP_MIN, OP_MAX, OP_BIT_AND, OP_BIT_OR, OP_BIT_XOR, OP_LCM,
  OP_GCD, OP_ROUND, OP_ROUND_UP, OP_TRUNC, OP_ATAN2, OP_HYPOT, OP_HYPOT_APX, OP_POW, OP_SHIFT_LEFT,
  OP_SHIFT_RIGHT, OP_RING1 = 30, OP_RING2, OP_RING3, OP_RING4, OP_DIFSQR, OP_SUMSQR, OP_SQRSUM,
  OP_SQRDIF, OP_ABSDIF, OP_THRESH, OP_AMCLIP, OP_SCALENEG, OP_CLIP2, OP_EXCESS, OP_FOLD2, OP_WRAP2,
  OP_FIRST_ARG, OP_RRAND, OP_EXPRAND,
};
// clang-format on

// Of the whole parts. It is negative if neither number is positive.
static float common_divisor(float a, float b) {
  int64_t u = kt_to_int(a);
  int64_t v = kt_to_int(b);
  int sign = u <= 0 && v <= 0 ? -1 : 1;
  while (v) {
    int64_t rest = u % v;
    u = v;
    v = rest;
  }
  return (float)(sign * (u < 0 ? -u : u));
}

static float clip_both_ways(float x, float limit) {
  x = x < limit ? x : limit;
  return x > -limit ? x : -limit;
}

// For these rates scsynth lacks firstArg, and clips in the other order for excess.
static bool only_second_varies(const kt_unit *unit) {
  return kt_varies(unit, 1) && !kt_varies(unit, 0);
}

static float apply_binary(kt_unit *unit, float a, float b) {
  switch (unit->special) {
  case OP_SUBTRACT:
    return a - b;
  case OP_MULTIPLY:
    return a * b;
  case OP_DIV:
    return __builtin_floorf(a / b);
  case OP_DIVIDE:
    return a / b;
  case OP_MOD:
    return kt_wrap(a, 0, b);
  case OP_EQUAL:
    return a == b;
  case OP_UNEQUAL:
    return a != b;
  case OP_LESS:
    return a < b;
  case OP_GREATER:
    return a > b;
  case OP_AT_MOST:
    return a <= b;
  case OP_AT_LEAST:
    return a >= b;
  case OP_MIN:
    return a < b ? a : b;
  case OP_MAX:
    return a > b ? a : b;
  case OP_BIT_AND:
    return (float)(kt_to_int(a) & kt_to_int(b));
  case OP_BIT_OR:
    return (float)(kt_to_int(a) | kt_to_int(b));
  case OP_BIT_XOR:
    return (float)(kt_to_int(a) ^ kt_to_int(b));
  case OP_LCM:
    a = __builtin_truncf(a) * __builtin_truncf(b) / common_divisor(a, b);
    return kt_is_nan(a) ? 0 : a;
  case OP_GCD:
    return common_divisor(a, b);
  case OP_ROUND:
    return b == 0 ? a : __builtin_floorf(a / b + 0.5F) * b;
  case OP_ROUND_UP:
    return b == 0 ? a : __builtin_ceilf(a / b) * b;
  case OP_TRUNC:
    return b == 0 ? a : __builtin_floorf(a / b) * b;
  case OP_ATAN2:
    return kt_atan2(a, b);
  case OP_HYPOT:
    return __builtin_sqrt((double)a * a + (double)b * b);
  case OP_HYPOT_APX:
    a = __builtin_fabsf(a);
    b = __builtin_fabsf(b);
    return a + b - 0.41421356F * (a < b ? a : b);
  case OP_POW:
    return a < 0 ? -kt_power(-a, b) : kt_power(a, b);
  case OP_SHIFT_LEFT:
    return (float)(int32_t)((uint32_t)kt_to_int(a) << (kt_to_int(b) & 31));
  case OP_SHIFT_RIGHT:
    return (float)(kt_to_int(a) >> (kt_to_int(b) & 31));
  case OP_RING1:
    return a * b + a;
  case OP_RING2:
    return a * b + a + b;
  case OP_RING3:
    return a * a * b;
  case OP_RING4:
    return a * a * b - a * b * b;
  case OP_DIFSQR:
    return a * a - b * b;
  case OP_SUMSQR:
    return a * a + b * b;
  case OP_SQRSUM:
    return (a + b) * (a + b);
  case OP_SQRDIF:
    return (a - b) * (a - b);
  case OP_ABSDIF:
    return __builtin_fabsf(a - b);
  case OP_THRESH:
    return a < b ? 0 : a;
  case OP_AMCLIP:
    return b > 0 ? a * b : 0;
  case OP_SCALENEG:
    return a < 0 ? a * b : a;
  case OP_CLIP2:
    return clip_both_ways(a, b);
  case OP_EXCESS:
    return a - (only_second_varies(unit) ? (float)kt_clip(a, -b, b) : clip_both_ways(a, b));
  case OP_FOLD2:
    return kt_fold(a, -b, b);
  case OP_WRAP2:
    return kt_wrap(a, -b, b);
  case OP_FIRST_ARG:
    return only_second_varies(unit) ? a + b : a;
  case OP_RRAND:
    // At audio rate, scsynth's reaches as far below the lower end as above it.
    return (a < b ? a : b) +
           __builtin_fabsf(b - a) * (kt_is_audio(unit) ? kt_random_signed(unit) : kt_random(unit));
  case OP_EXPRAND:
    return a * kt_power(b / a, kt_random(unit));
  default:
    return a + b;
  }
}

static void run_binary(kt_unit *unit, int frames) {
  float scratch[2][KT_SYNTH_BLOCK];
  const float *a = kt_ramped(unit, 0, scratch[0]);
  const float *b = kt_ramped(unit, 1, scratch[1]);
  for (int i = 0; i < frames; i++)
    unit->out[i] = apply_binary(unit, a[i], b[i]);
}

static void run_binary_once(kt_unit *unit, int frames) {
  (void)frames;
  *unit->out = apply_binary(unit, kt_in(unit, 0), kt_in(unit, 1));
  if (unit->special < OP_RRAND)
    kt_sleep(unit);
}

// The operators that make up most of a graph run four frames at a time.

KT_INLINE kt_f32x4 apply_to_lanes(int op, kt_f32x4 a, kt_f32x4 b) {
  switch (op) {
  case OP_ADD:
    return a + b;
  case OP_SUBTRACT:
    return a - b;
  case OP_MULTIPLY:
    return a * b;
  case OP_DIVIDE:
    return a / b;
  default:
    return (kt_f32x4)((a < b) & (kt_i32x4)kt_splat(1));
  }
}

KT_INLINE void apply_to_block(int op, float *out, const float *a, const float *b) {
  KT_UNROLL(4)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
    kt_store(out + i, apply_to_lanes(op, kt_load(a + i), kt_load(b + i)));
}

static void run_vector_binary(kt_unit *unit, int frames) {
  (void)frames;
  float scratch[2][KT_SYNTH_BLOCK];
  const float *a = unit->in[0].mask ? unit->in[0].at : kt_ramped(unit, 0, scratch[0]);
  const float *b = unit->in[1].mask ? unit->in[1].at : kt_ramped(unit, 1, scratch[1]);
  switch (unit->special) {
  case OP_ADD:
    apply_to_block(OP_ADD, unit->out, a, b);
    break;
  case OP_SUBTRACT:
    apply_to_block(OP_SUBTRACT, unit->out, a, b);
    break;
  case OP_MULTIPLY:
    apply_to_block(OP_MULTIPLY, unit->out, a, b);
    break;
  case OP_DIVIDE:
    apply_to_block(OP_DIVIDE, unit->out, a, b);
    break;
  case OP_LESS:
    apply_to_block(OP_LESS, unit->out, a, b);
    break;
  default:
    apply_to_block(OP_LESS, unit->out, b, a);
  }
}

// An audio signal times a slower one.
static void run_gain(kt_unit *unit, int frames) {
  (void)frames;
  int slower = !unit->in[1].mask;
  kt_write_scaled(unit->out, unit->in[!slower].at, kt_glide(unit, slower));
}

static void start_binary(kt_unit *unit) {
  if (unit->rate == KT_DEMAND_RATE)
    return;
  run_binary_once(unit, 1);
  int op = unit->special;
  if (!kt_is_audio(unit))
    unit->run = run_binary_once;
  else if (op == OP_MULTIPLY && unit->in[0].mask != unit->in[1].mask)
    unit->run = run_gain;
  else if ((op >= OP_ADD && op <= OP_MULTIPLY) || op == OP_DIVIDE || op == OP_LESS ||
           op == OP_GREATER)
    unit->run = run_vector_binary;
}

static float pull_binary(kt_unit *unit, int frame) {
  float a = kt_pull(unit, 0, frame);
  float b = kt_pull(unit, 1, frame);
  // scsynth's scaleneg has the other sign at this rate.
  if (unit->special == OP_SCALENEG)
    b = -b;
  return kt_is_nan(a) || kt_is_nan(b) ? KT_NAN : apply_binary(unit, a, b);
}

static void rewind_operands(kt_unit *unit) {
  for (int i = 0; i < unit->ugen->inputs; i++)
    kt_rewind(unit, i);
}

// The variant is 1 if the first two inputs are multiplied. The rest are added.
static void run_fused(kt_unit *unit, int frames) {
  float scratch[2][KT_SYNTH_BLOCK];
  const float *sum = kt_ramped(unit, 0, scratch[0]);
  float *out = unit->out;
  for (int input = 1; input < unit->ugen->inputs; input++, sum = out) {
    const float *in = kt_ramped(unit, input, scratch[1]);
    bool multiplies = input == unit->ugen->variant;
    if (frames == 1)
      *out = multiplies ? *sum * *in : *sum + *in;
    else if (multiplies)
      apply_to_block(OP_MULTIPLY, out, sum, in);
    else
      apply_to_block(OP_ADD, out, sum, in);
  }
  kt_sleep(unit);
}

static float pull_fused(kt_unit *unit, int frame) {
  float sum = kt_pull(unit, 0, frame);
  for (int input = 1; input < unit->ugen->inputs; input++) {
    float value = kt_pull(unit, input, frame);
    sum = input == unit->ugen->variant ? sum * value : sum + value;
  }
  return sum;
}

const kt_ugen kt_BinaryOpUGen = {.start = start_binary,
                                 .run = run_binary,
                                 .pull = pull_binary,
                                 .rewind = rewind_operands,
                                 .inputs = 2,
                                 .outputs = 1};

#define KT_FUSED_OPERATOR(count, multiplies)                                                       \
  {                                                                                                \
    .run = run_fused, .pull = pull_fused, .rewind = rewind_operands, .inputs = (count),            \
    .outputs = 1, .variant = (multiplies)                                                          \
  }

const kt_ugen kt_MulAdd = KT_FUSED_OPERATOR(3, 1);
const kt_ugen kt_Sum3 = KT_FUSED_OPERATOR(3, 0);
const kt_ugen kt_Sum4 = KT_FUSED_OPERATOR(4, 0);

#undef common_divisor
#undef clip_both_ways
#undef only_second_varies
#undef apply_binary
#undef run_binary
#undef run_binary_once
#undef apply_to_lanes
#undef apply_to_block
#undef run_vector_binary
#undef run_gain
#undef start_binary
#undef pull_binary
#undef rewind_operands
#undef run_fused
#undef pull_fused
#undef OP_ADD
#undef OP_SUBTRACT
#undef OP_MULTIPLY
#undef OP_DIV
#undef OP_DIVIDE
#undef OP_MOD
#undef OP_EQUAL
#undef OP_UNEQUAL
#undef OP_LESS
#undef OP_GREATER
#undef OP_AT_MOST
#undef OP_AT_LEAST
#undef OP_MIN
#undef OP_MAX
#undef OP_BIT_AND
#undef OP_BIT_OR
#undef OP_BIT_XOR
#undef OP_LCM
#undef OP_GCD
#undef OP_ROUND
#undef OP_ROUND_UP
#undef OP_TRUNC
#undef OP_ATAN2
#undef OP_HYPOT
#undef OP_HYPOT_APX
#undef OP_POW
#undef OP_SHIFT_LEFT
#undef OP_SHIFT_RIGHT
#undef OP_RING1
#undef OP_RING2
#undef OP_RING3
#undef OP_RING4
#undef OP_DIFSQR
#undef OP_SUMSQR
#undef OP_SQRSUM
#undef OP_SQRDIF
#undef OP_ABSDIF
#undef OP_THRESH
#undef OP_AMCLIP
#undef OP_SCALENEG
#undef OP_CLIP2
#undef OP_EXCESS
#undef OP_FOLD2
#undef OP_WRAP2
#undef OP_FIRST_ARG
#undef OP_RRAND
#undef OP_EXPRAND
#undef KT_FUSED_OPERATOR

#define load_biquad_pair kt__synthdef_ugens_biquad__load_biquad_pair
#define store_biquad_pair kt__synthdef_ugens_biquad__store_biquad_pair
#define biquad_pair_between kt__synthdef_ugens_biquad__biquad_pair_between
#define run_still_biquad kt__synthdef_ugens_biquad__run_still_biquad
#define add_biquad_shapes kt__synthdef_ugens_biquad__add_biquad_shapes
#define run_moving_biquad kt__synthdef_ugens_biquad__run_moving_biquad
#define BIQUAD_STRIDES kt__synthdef_ugens_biquad__BIQUAD_STRIDES

// ---- wasm/synthdef/ugens/biquad.c

enum { BIQUAD_STRIDES = KT_SYNTH_BLOCK / KT_BIQUAD_STRIDE };

KT_INLINE kt_f64x2 load_biquad_pair(const float *from) {
#ifdef __wasm_simd128__
  return (kt_f64x2)wasm_f64x2_promote_low_f32x4(wasm_v128_load64_zero(from));
#else
  return (kt_f64x2){from[0], from[1]};
#endif
}

KT_INLINE void store_biquad_pair(float *to, kt_f64x2 pair) {
#ifdef __wasm_simd128__
  wasm_v128_store64_lane(to, wasm_f32x4_demote_f64x2_zero((v128_t)pair), 0);
#else
  to[0] = pair[0];
  to[1] = pair[1];
#endif
}

KT_INLINE kt_f64x2 biquad_pair_between(kt_f64x2 earlier, kt_f64x2 later) {
  return __builtin_shufflevector(earlier, later, 1, 2);
}

// Two frames at a time. With both sides of the recurrence multiplied by 1 + back1/z - back2/z^2,
// w[n] depends only on w[n-2] and w[n-4], so the lanes do not wait for each other.
static void run_still_biquad(kt_biquad *filter, const float *in, float *out) {
  // A copy, because Clang 14 moves a lane's load past a store to the same place.
  kt_biquad now = *filter;
  kt_biquad_shape c = now.shape;
  double feed1 = c.gain * c.back1;
  double feed2 = c.gain * -c.back2;
  double back2 = c.back1 * c.back1 + 2 * c.back2;
  double back4 = -c.back2 * c.back2;

  kt_f64x2 older = {now.w2, now.w1};
  out[0] = kt_biquad_step(&now, in[0]);
  out[1] = kt_biquad_step(&now, in[1]);
  kt_f64x2 old = {now.w2, now.w1};
  kt_f64x2 old_x = load_biquad_pair(in);
  KT_UNROLL(2)
  for (int i = 2; i < KT_SYNTH_BLOCK; i += 2) {
    kt_f64x2 x = load_biquad_pair(in + i);
    kt_f64x2 fed = c.gain * x + feed1 * biquad_pair_between(old_x, x) + feed2 * old_x;
    kt_f64x2 w = fed + back4 * older + back2 * old;
    kt_f64x2 y = c.tap0 * w + c.tap1 * biquad_pair_between(old, w) + c.tap2 * old;
    store_biquad_pair(out + i, y);
    older = old;
    old = w;
    old_x = x;
  }
  filter->w2 = old[0];
  filter->w1 = old[1];
}

KT_INLINE kt_biquad_shape add_biquad_shapes(kt_biquad_shape a, kt_biquad_shape b, double share) {
  return (kt_biquad_shape){a.gain + share * b.gain,   a.back1 + share * b.back1,
                           a.back2 + share * b.back2, a.tap0 + share * b.tap0,
                           a.tap1 + share * b.tap1,   a.tap2 + share * b.tap2};
}

static void run_moving_biquad(kt_biquad *filter, const kt_biquad_shape *target, const float *in,
                              float *out) {
  kt_biquad now = *filter;
  kt_biquad_shape way = add_biquad_shapes(*target, now.shape, -1);
  for (int stride = 0; stride < BIQUAD_STRIDES; stride++) {
    for (int i = 0; i < KT_BIQUAD_STRIDE; i++)
      *out++ = kt_biquad_step(&now, *in++);
    now.shape = add_biquad_shapes(now.shape, way, 1.0 / BIQUAD_STRIDES);
  }
  *out = kt_biquad_step(&now, *in);
  *filter = now;
}

void kt_run_biquad(kt_biquad *filter, const kt_biquad_shape *target, const float *in, float *out,
                   int frames) {
  if (frames == 1)
    *out = kt_biquad_step(filter, *in);
  else if (target)
    run_moving_biquad(filter, target, in, out);
  else
    run_still_biquad(filter, in, out);
  if (target)
    filter->shape = *target;
  kt_flush_biquad(filter);
}

#undef load_biquad_pair
#undef store_biquad_pair
#undef biquad_pair_between
#undef run_still_biquad
#undef add_biquad_shapes
#undef run_moving_biquad
#undef BIQUAD_STRIDES

#define find_buffer kt__synthdef_ugens_buffers__find_buffer
#define keep_first_frame kt__synthdef_ugens_buffers__keep_first_frame
#define start_local_buffer kt__synthdef_ugens_buffers__start_local_buffer
#define set_buffer kt__synthdef_ugens_buffers__set_buffer
#define clear_buffer kt__synthdef_ugens_buffers__clear_buffer
#define run_buffer_frames kt__synthdef_ugens_buffers__run_buffer_frames
#define run_index kt__synthdef_ugens_buffers__run_index
#define buffer_loops kt__synthdef_ugens_buffers__buffer_loops
#define buffer_phase kt__synthdef_ugens_buffers__buffer_phase
#define buffer_frame kt__synthdef_ugens_buffers__buffer_frame
#define run_buffer_reader kt__synthdef_ugens_buffers__run_buffer_reader
#define run_buffer_writer kt__synthdef_ugens_buffers__run_buffer_writer
#define buffer_choice kt__synthdef_ugens_buffers__buffer_choice
#define FIRST_LOCAL_BUFFER kt__synthdef_ugens_buffers__FIRST_LOCAL_BUFFER
#define SET_BUFFER_OFFSET kt__synthdef_ugens_buffers__SET_BUFFER_OFFSET
#define SET_BUFFER_COUNT kt__synthdef_ugens_buffers__SET_BUFFER_COUNT
#define SET_BUFFER_VALUES kt__synthdef_ugens_buffers__SET_BUFFER_VALUES
#define BUFFER_PHASE kt__synthdef_ugens_buffers__BUFFER_PHASE
#define BUFFER_LOOPS kt__synthdef_ugens_buffers__BUFFER_LOOPS
#define BUFFER_POINTS kt__synthdef_ugens_buffers__BUFFER_POINTS
#define BUFFER_SIGNALS kt__synthdef_ugens_buffers__BUFFER_SIGNALS

// ---- wasm/synthdef/ugens/buffers.c

// Buffers that belong to a voice. The server's shared buffers, which have the numbers below theirs,
// are all empty: reading one gives zeros.

enum { FIRST_LOCAL_BUFFER = 1024 };

typedef struct kt_buffer {
  struct kt_buffer *earlier;
  float *samples; // interleaved
  int32_t number, channels, frames;
  bool is_set;
} kt_buffer;

// Every unit that uses a buffer names it in its first input, and remembers it as its state.
typedef struct {
  kt_buffer *buffer;
  float number;
} buffer_choice;

static kt_buffer *find_buffer(const kt_unit *unit) {
  buffer_choice *choice = unit->state;
  if (choice->number != kt_in(unit, 0) || unit->voice->block <= 0) {
    choice->number = kt_in(unit, 0);
    choice->buffer = unit->voice->buffers;
    int32_t number = kt_to_int(choice->number);
    while (choice->buffer && choice->buffer->number != number)
      choice->buffer = choice->buffer->earlier;
  }
  return choice->buffer && choice->buffer->frames ? choice->buffer : NULL;
}

#define KT_BUFFER_USER(starter, runner, input_count, output_count)                                 \
  {                                                                                                \
    .start = (starter), .run = (runner), .state = sizeof(buffer_choice), .inputs = (input_count),  \
    .outputs = (output_count)                                                                      \
  }

// For the units that do all their work at the start.
static void keep_first_frame(kt_unit *unit, int frames) {
  if (unit->output_count)
    kt_fill(unit->out, frames, *unit->out);
  kt_sleep(unit);
}

static void start_local_buffer(kt_unit *unit) {
  kt_buffer *buffer = unit->state;
  kt_buffer *earlier = unit->voice->buffers;
  buffer->earlier = earlier;
  buffer->number = earlier ? earlier->number + 1 : FIRST_LOCAL_BUFFER;
  buffer->channels = kt_int_within(kt_in(unit, 0), 0, INT32_MAX);
  int32_t frames = buffer->channels ? kt_int_within(kt_in(unit, 1), 0, INT32_MAX) : 0;
  buffer->samples = kt_unit_take(unit, (double)frames * buffer->channels * sizeof(float));
  buffer->frames = buffer->samples ? frames : 0;
  unit->voice->buffers = buffer;
  *unit->out = (float)buffer->number;
}

const kt_ugen kt_LocalBuf = {.start = start_local_buffer,
                             .run = keep_first_frame,
                             .state = sizeof(kt_buffer),
                             .inputs = 2,
                             .outputs = 1};

// scsynth needs to be told how many there will be, and we do not.
const kt_ugen kt_MaxLocalBufs = {.run = keep_first_frame};

enum { SET_BUFFER_OFFSET = 1, SET_BUFFER_COUNT, SET_BUFFER_VALUES };

static void set_buffer(kt_unit *unit) {
  kt_buffer *buffer = find_buffer(unit);
  if (!buffer)
    return;
  int64_t at = kt_to_int(kt_in(unit, SET_BUFFER_OFFSET));
  int count =
      kt_int_within(kt_in(unit, SET_BUFFER_COUNT), 0, unit->input_count - SET_BUFFER_VALUES);
  for (int i = 0; i < count; i++, at++) {
    if (at >= 0 && at < buffer->frames * buffer->channels)
      buffer->samples[at] = kt_in(unit, SET_BUFFER_VALUES + i);
  }
  buffer->is_set = true;
}

static void clear_buffer(kt_unit *unit) {
  kt_buffer *buffer = find_buffer(unit);
  if (!buffer || !buffer->is_set)
    return;
  memset(buffer->samples, 0, sizeof(float) * buffer->frames * buffer->channels);
  buffer->is_set = false;
}

const kt_ugen kt_SetBuf = KT_BUFFER_USER(set_buffer, keep_first_frame, SET_BUFFER_VALUES, 0);
const kt_ugen kt_ClearBuf = KT_BUFFER_USER(clear_buffer, keep_first_frame, 1, 0);

static void run_buffer_frames(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  kt_fill(unit->out, frames, buffer ? (float)buffer->frames : 0);
  kt_sleep(unit);
}

const kt_ugen kt_BufFrames = KT_BUFFER_USER(NULL, run_buffer_frames, 1, 1);

static void run_index(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  int32_t last = buffer ? buffer->frames * buffer->channels - 1 : 0;
  for (int i = 0; i < frames; i++)
    unit->out[i] = buffer ? buffer->samples[kt_int_within(kt_at(unit, 1, i), 0, last)] : 0;
}

const kt_ugen kt_Index = KT_BUFFER_USER(NULL, run_index, 2, 1);

enum { BUFFER_PHASE = 1, BUFFER_LOOPS, BUFFER_POINTS, BUFFER_SIGNALS = BUFFER_POINTS };

static bool buffer_loops(const kt_unit *unit) { return kt_to_int(kt_in(unit, BUFFER_LOOPS)); }

// From 0 to the buffer's length. Without a loop, a phase that reaches an end makes the unit done.
static double buffer_phase(kt_unit *unit, const kt_buffer *buffer, int frame) {
  double phase = kt_at(unit, BUFFER_PHASE, frame);
  if (buffer_loops(unit))
    return kt_clip(kt_wrap(phase, 0, buffer->frames), 0, buffer->frames);
  unit->done |= phase < 0 || phase >= buffer->frames - 1;
  return kt_clip(phase, 0, buffer->frames - 1);
}

static float *buffer_frame(const kt_buffer *buffer, int32_t frame, bool loops) {
  if (frame < 0 || frame >= buffer->frames) {
    frame = loops ? (frame + buffer->frames) % buffer->frames
                  : kt_int_within(frame, 0, buffer->frames - 1);
  }
  return buffer->samples + frame * buffer->channels;
}

static void run_buffer_reader(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  int channels = buffer ? kt_least(buffer->channels, unit->output_count) : 0;
  for (int channel = channels; channel < unit->output_count; channel++)
    kt_fill(kt_out(unit, channel), frames, 0);
  int32_t points =
      unit->voice->block < 0 ? KT_UNINTERPOLATED : kt_to_int(kt_in(unit, BUFFER_POINTS));
  for (int i = 0; buffer && i < frames; i++) {
    double phase = buffer_phase(unit, buffer, i);
    float share = kt_fraction(phase);
    const float *near[KT_CUBIC];
    for (int point = 0; point < KT_CUBIC; point++)
      near[point] = buffer_frame(buffer, (int32_t)phase + point - 1, buffer_loops(unit));
    for (int channel = 0; channel < channels; channel++) {
      float x = near[1][channel];
      if (points == KT_LINEAR)
        x = kt_linear(share, x, near[2][channel]);
      else if (points != KT_UNINTERPOLATED)
        x = kt_cubic(share, near[0][channel], x, near[2][channel], near[3][channel]);
      kt_out(unit, channel)[i] = x;
    }
  }
}

static void run_buffer_writer(kt_unit *unit, int frames) {
  const kt_buffer *buffer = find_buffer(unit);
  int channels = unit->input_count - BUFFER_SIGNALS;
  if (unit->output_count)
    kt_fill(unit->out, frames, 0);
  if (!buffer || buffer->channels < channels || unit->voice->block < 0)
    return;
  for (int i = 0; i < frames; i++) {
    float *frame = buffer_frame(buffer, (int32_t)buffer_phase(unit, buffer, i), true);
    for (int channel = 0; channel < channels; channel++)
      frame[channel] = kt_at(unit, BUFFER_SIGNALS + channel, i);
  }
}

const kt_ugen kt_BufRd = KT_BUFFER_USER(NULL, run_buffer_reader, BUFFER_POINTS + 1, 0);
const kt_ugen kt_BufWr = KT_BUFFER_USER(NULL, run_buffer_writer, BUFFER_SIGNALS, 0);

#undef find_buffer
#undef keep_first_frame
#undef start_local_buffer
#undef set_buffer
#undef clear_buffer
#undef run_buffer_frames
#undef run_index
#undef buffer_loops
#undef buffer_phase
#undef buffer_frame
#undef run_buffer_reader
#undef run_buffer_writer
#undef buffer_choice
#undef FIRST_LOCAL_BUFFER
#undef SET_BUFFER_OFFSET
#undef SET_BUFFER_COUNT
#undef SET_BUFFER_VALUES
#undef BUFFER_PHASE
#undef BUFFER_LOOPS
#undef BUFFER_POINTS
#undef BUFFER_SIGNALS
#undef KT_BUFFER_USER

#define bus_number kt__synthdef_ugens_buses__bus_number
#define run_bus_in kt__synthdef_ugens_buses__run_bus_in
#define start_bus_out kt__synthdef_ugens_buses__start_bus_out
#define run_bus_out kt__synthdef_ugens_buses__run_bus_out
#define BUS_ADDS kt__synthdef_ugens_buses__BUS_ADDS
#define BUS_REPLACES kt__synthdef_ugens_buses__BUS_REPLACES
#define BUS_FADES kt__synthdef_ugens_buses__BUS_FADES
#define BUS_IS_LOCAL kt__synthdef_ugens_buses__BUS_IS_LOCAL
#define BUS_READS_NOW kt__synthdef_ugens_buses__BUS_READS_NOW
#define BUS_READS_BACK kt__synthdef_ugens_buses__BUS_READS_BACK

// ---- wasm/synthdef/ugens/buses.c

// The units that read and write a voice's buses.

enum { BUS_ADDS, BUS_REPLACES, BUS_FADES, BUS_IS_LOCAL, BUS_READS_NOW, BUS_READS_BACK };

// Of a unit's channel, or -1 if there is no such bus.
static int32_t bus_number(const kt_unit *unit, int channel) {
  bool is_local = unit->ugen->variant == BUS_IS_LOCAL;
  int32_t first = is_local ? 0 : kt_to_int(kt_in(unit, 0));
  if (first < 0 || first >= KT_BUS_RANGE - channel)
    return -1;
  return first + channel + (is_local ? KT_LOCAL_BUSES : 0) +
         (kt_is_audio(unit) ? 0 : KT_CONTROL_BUSES);
}

static void run_bus_in(kt_unit *unit, int frames) {
  int variant = unit->ugen->variant;
  int64_t now = unit->voice->block;
  for (int channel = 0; channel < unit->output_count; channel++) {
    const kt_bus *bus = kt_find_bus((kt_synth *)unit->voice, bus_number(unit, channel));
    bool keeps_value = !kt_is_audio(unit) && variant != BUS_IS_LOCAL;
    // scsynth counts the buses of a synth at time 0 as written just before it, with zeros.
    bool has_default = variant == BUS_IS_LOCAL && channel < unit->input_count && now > 0;
    float *out = kt_out(unit, channel);
    if (!bus || (!keeps_value && bus->written < now - (variant != BUS_READS_NOW)))
      kt_fill(out, frames, has_default ? kt_in(unit, channel) : 0);
    else if (frames == 1)
      *out = *bus->samples;
    else
      kt_copy_block(out, bus->samples);
  }
}

static void start_bus_out(kt_unit *unit) {
  if (unit->rate == KT_SCALAR_RATE)
    kt_advance(unit);
}

static void run_bus_out(kt_unit *unit, int frames) {
  int variant = unit->ugen->variant;
  int first = unit->ugen->inputs;
  float scratch[2][KT_SYNTH_BLOCK];
  const float *fade = variant == BUS_FADES ? kt_ramped(unit, 1, scratch[1]) : NULL;
  for (int input = first; input < unit->input_count; input++) {
    int32_t number = bus_number(unit, input - first);
    kt_bus *bus = number < 0 ? NULL : kt_claim_bus((kt_synth *)unit->voice, number);
    if (!bus)
      continue;
    const float *in = kt_held(unit, input, scratch[0]);
    float *out = bus->samples;
    bool is_fresh = bus->written != unit->voice->block || variant == BUS_REPLACES;
    bus->written = unit->voice->block;
    if (fade) {
      for (int i = 0; i < frames; i++)
        out[i] = is_fresh ? fade[i] * in[i] : out[i] + fade[i] * (in[i] - out[i]);
    } else if (is_fresh && frames == KT_SYNTH_BLOCK) {
      kt_copy_block(out, in);
    } else {
      for (int i = 0; i < frames; i++)
        out[i] = is_fresh ? in[i] : out[i] + in[i];
    }
  }
}

const kt_ugen kt_In = {.run = run_bus_in, .inputs = 1, .variant = BUS_READS_NOW};
const kt_ugen kt_InFeedback = {.run = run_bus_in, .inputs = 1, .variant = BUS_READS_BACK};
const kt_ugen kt_LocalIn = {.run = run_bus_in, .variant = BUS_IS_LOCAL};

#define KT_BUS_WRITER(kind, settings)                                                              \
  { .start = start_bus_out, .run = run_bus_out, .inputs = (settings), .variant = (kind) }

const kt_ugen kt_Out = KT_BUS_WRITER(BUS_ADDS, 1);
// Every voice starts on its exact frame as it is.
const kt_ugen kt_OffsetOut = KT_BUS_WRITER(BUS_ADDS, 1);
const kt_ugen kt_ReplaceOut = KT_BUS_WRITER(BUS_REPLACES, 1);
const kt_ugen kt_XOut = KT_BUS_WRITER(BUS_FADES, 2);
const kt_ugen kt_LocalOut = KT_BUS_WRITER(BUS_IS_LOCAL, 0);

#undef bus_number
#undef run_bus_in
#undef start_bus_out
#undef run_bus_out
#undef BUS_ADDS
#undef BUS_REPLACES
#undef BUS_FADES
#undef BUS_IS_LOCAL
#undef BUS_READS_NOW
#undef BUS_READS_BACK
#undef KT_BUS_WRITER

#define control_slot kt__synthdef_ugens_controls__control_slot
#define control_at kt__synthdef_ugens_controls__control_at
#define run_control kt__synthdef_ugens_controls__run_control
#define run_trig_control kt__synthdef_ugens_controls__run_trig_control
#define start_control_followers kt__synthdef_ugens_controls__start_control_followers
#define run_lag_control kt__synthdef_ugens_controls__run_lag_control
#define control_follower kt__synthdef_ugens_controls__control_follower

// ---- wasm/synthdef/ugens/controls.c

// The units through which a def reads its controls: output n is slot `special` + n.

// NULL for a slot that the def lacks.
static float *control_slot(const kt_unit *unit, int output) {
  uint32_t slot = unit->special + output;
  return slot < unit->voice->control_count ? &unit->voice->controls[slot] : NULL;
}

static float control_at(const kt_unit *unit, int output) {
  const float *slot = control_slot(unit, output);
  return slot ? *slot : 0;
}

// Setting a control wakes every unit.
static void run_control(kt_unit *unit, int frames) {
  for (int i = 0; i < unit->output_count; i++)
    kt_fill(kt_out(unit, i), frames, control_at(unit, i));
  kt_sleep(unit);
}

static void run_trig_control(kt_unit *unit, int frames) {
  bool fired = false;
  for (int i = 0; i < unit->output_count && unit->voice->block >= 0; i++) {
    float *slot = control_slot(unit, i);
    kt_fill(kt_out(unit, i), frames, control_at(unit, i));
    fired |= *kt_out(unit, i) != 0;
    if (slot)
      *slot = 0;
  }
  if (!fired)
    kt_sleep(unit);
}

typedef struct {
  float level, keep;
} control_follower;

static void start_control_followers(kt_unit *unit) {
  control_follower **followers = unit->state;
  *followers = kt_unit_take(unit, (double)unit->output_count * sizeof(control_follower));
  for (int i = 0; *followers && i < unit->output_count; i++) {
    float lag = i < unit->input_count ? kt_in(unit, i) : 0;
    float keep = lag == 0 ? 0 : kt_exp(KT_LOG_60_DB / (lag * kt_sample_rate(unit)));
    (*followers)[i] = (control_follower){*kt_out(unit, i) = control_at(unit, i), keep};
  }
}

static void run_lag_control(kt_unit *unit, int frames) {
  control_follower *follower = *(control_follower **)unit->state;
  bool moved = false;
  for (int i = 0; i < unit->output_count; i++, follower++) {
    float target = control_at(unit, i);
    float level = kt_flush(target + follower->keep * (follower->level - target));
    moved |= level != follower->level;
    kt_fill(kt_out(unit, i), frames, follower->level = level);
  }
  if (!moved)
    kt_sleep(unit);
}

const kt_ugen kt_Control = {.run = run_control};
const kt_ugen kt_AudioControl = {.run = run_control};
const kt_ugen kt_TrigControl = {.run = run_trig_control};
const kt_ugen kt_LagControl = {
    .start = start_control_followers, .run = run_lag_control, .state = sizeof(void *)};

#undef control_slot
#undef control_at
#undef run_control
#undef run_trig_control
#undef start_control_followers
#undef run_lag_control
#undef control_follower

#define age_within kt__synthdef_ugens_delays__age_within
#define delay_age kt__synthdef_ugens_delays__delay_age
#define delay_feedback kt__synthdef_ugens_delays__delay_feedback
#define open_delay kt__synthdef_ugens_delays__open_delay
#define aim_delay kt__synthdef_ugens_delays__aim_delay
#define slide_delay kt__synthdef_ugens_delays__slide_delay
#define step_delay kt__synthdef_ugens_delays__step_delay
#define run_delay kt__synthdef_ugens_delays__run_delay
#define run_undelayed kt__synthdef_ugens_delays__run_undelayed
#define start_delay kt__synthdef_ugens_delays__start_delay
#define start_pluck kt__synthdef_ugens_delays__start_pluck
#define run_pluck kt__synthdef_ugens_delays__run_pluck
#define delay_state kt__synthdef_ugens_delays__delay_state
#define delay_slopes kt__synthdef_ugens_delays__delay_slopes
#define pluck_state kt__synthdef_ugens_delays__pluck_state
#define DELAY_PLAIN kt__synthdef_ugens_delays__DELAY_PLAIN
#define DELAY_COMB kt__synthdef_ugens_delays__DELAY_COMB
#define DELAY_ALLPASS kt__synthdef_ugens_delays__DELAY_ALLPASS
#define DELAY_POINTS kt__synthdef_ugens_delays__DELAY_POINTS
#define DELAY_IN kt__synthdef_ugens_delays__DELAY_IN
#define DELAY_LONGEST kt__synthdef_ugens_delays__DELAY_LONGEST
#define DELAY_SECONDS kt__synthdef_ugens_delays__DELAY_SECONDS
#define DELAY_DECAY kt__synthdef_ugens_delays__DELAY_DECAY
#define PLUCK_IN kt__synthdef_ugens_delays__PLUCK_IN
#define PLUCK_TRIGGER kt__synthdef_ugens_delays__PLUCK_TRIGGER
#define PLUCK_SECONDS kt__synthdef_ugens_delays__PLUCK_SECONDS
#define PLUCK_POLE kt__synthdef_ugens_delays__PLUCK_POLE
#define PLUCK_INPUTS kt__synthdef_ugens_delays__PLUCK_INPUTS

// ---- wasm/synthdef/ugens/delays.c

// Delays, combs and allpasses, with each of the three interpolations, and Pluck.

bool kt_open_delay_line(kt_unit *unit, kt_delay_line *line, double frames) {
  uint32_t length = 1;
  while (length < frames && length < 1U << 30)
    length *= 2;
  *line = (kt_delay_line){kt_unit_take(unit, (double)length * sizeof(float)), length - 1, 0};
  return line->samples;
}

// A variant is one of these plus a number of points.
enum { DELAY_PLAIN = 8, DELAY_COMB = 16, DELAY_ALLPASS = 32, DELAY_POINTS = 7 };

enum { DELAY_IN, DELAY_LONGEST, DELAY_SECONDS, DELAY_DECAY };

typedef struct {
  kt_delay_line line;
  int first; // what to add to the inputs' numbers above
  float least_age, age, feedback;
  bool has_filled;
} delay_state;

static float age_within(const delay_state *delay, float age) {
  float most = (float)(delay->line.mask + 1);
  age = age < most ? age : most;
  return age > delay->least_age ? age : delay->least_age;
}

static float delay_age(const kt_unit *unit, const delay_state *delay, int frame) {
  float seconds = kt_at(unit, delay->first + DELAY_SECONDS, frame);
  return age_within(delay, seconds * (float)kt_sample_rate(unit));
}

static float delay_feedback(const kt_unit *unit, const delay_state *delay, int frame) {
  if (unit->ugen->variant & DELAY_PLAIN)
    return 0;
  double seconds = kt_at(unit, delay->first + DELAY_SECONDS, frame);
  double decay = kt_at(unit, delay->first + DELAY_DECAY, 0);
  if (seconds == 0 || decay == 0)
    return 0;
  return __builtin_copysign(kt_exp(KT_LOG_60_DB * seconds / __builtin_fabs(decay)), decay);
}

static void open_delay(kt_unit *unit, delay_state *delay, int first) {
  float longest = kt_in(unit, first + DELAY_LONGEST);
  double frames = __builtin_ceil(longest * kt_sample_rate(unit) + 1) + kt_block_frames(unit);
  if (!kt_open_delay_line(unit, &delay->line, frames))
    return;
  // A cubic looks a frame ahead, and a loop cannot read the frame that it is about to write.
  int variant = unit->ugen->variant;
  delay->least_age = variant & KT_CUBIC && !(variant & DELAY_PLAIN) ? 2 : 1;
  delay->first = first;
  delay->age = delay_age(unit, delay, 0);
  delay->feedback = delay_feedback(unit, delay, 0);
}

typedef struct {
  float age, feedback;
} delay_slopes;

static delay_slopes aim_delay(kt_unit *unit, const delay_state *delay, int frames) {
  if (!kt_changed(unit, delay->first + DELAY_SECONDS, unit->ugen->variant & DELAY_PLAIN ? 1 : 2))
    return (delay_slopes){0};
  return (delay_slopes){(delay_age(unit, delay, 0) - delay->age) / (float)frames,
                        (delay_feedback(unit, delay, 0) - delay->feedback) / (float)frames};
}

KT_INLINE void slide_delay(delay_state *delay, delay_slopes slopes) {
  if (slopes.age != 0)
    delay->age = age_within(delay, delay->age + slopes.age);
  delay->feedback += slopes.feedback;
}

KT_INLINE float step_delay(delay_state *delay, int variant, float x) {
  int points = variant & DELAY_POINTS;
  if (variant & DELAY_PLAIN) {
    kt_push(&delay->line, x);
    kt_delay_line before = {delay->line.samples, delay->line.mask, delay->line.now - 1};
    return kt_tap_between(&before, delay->age, points);
  }
  float echo = kt_tap_between(&delay->line, delay->age, points);
  float fed = x + delay->feedback * echo;
  kt_push(&delay->line, fed);
  // In scsynth, AllpassC alone holds its direct sound back until the first echo.
  if (variant == DELAY_ALLPASS + KT_CUBIC && !delay->has_filled &&
      delay->line.now < (uint32_t)delay->age)
    return 0;
  return variant & DELAY_COMB ? echo : echo - delay->feedback * fed;
}

static void run_delay(kt_unit *unit, int frames) {
  delay_state *state = unit->state;
  int variant = unit->ugen->variant;
  // The uninterpolated loops move their feedback a frame later, unless their time moves too.
  bool lags =
      variant & KT_UNINTERPOLATED && unit->in[DELAY_SECONDS].last == kt_in(unit, DELAY_SECONDS);
  bool follows = kt_varies(unit, DELAY_SECONDS);
  delay_slopes slopes = follows ? (delay_slopes){0} : aim_delay(unit, state, frames);
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, DELAY_IN, scratch);
  delay_state delay = *state;
  delay.feedback -= lags ? slopes.feedback : 0;
  for (int i = 0; i < frames; i++) {
    if (follows) {
      delay.age = delay_age(unit, state, i);
      delay.feedback = delay_feedback(unit, state, i);
    }
    slide_delay(&delay, slopes);
    unit->out[i] = step_delay(&delay, variant, in[i]);
  }
  delay.feedback += lags ? slopes.feedback : 0;
  delay.has_filled |= delay.line.now > delay.line.mask;
  *state = delay;
}

static void run_undelayed(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, DELAY_IN, i);
}

static void start_delay(kt_unit *unit) {
  open_delay(unit, unit->state, 0);
  bool is_fixed = unit->in[DELAY_SECONDS].rate == KT_SCALAR_RATE;
  if (unit->ugen->variant & DELAY_PLAIN && is_fixed && kt_in(unit, DELAY_SECONDS) == 0) {
    unit->run = run_undelayed;
    kt_advance(unit);
  }
}

#define KT_DELAY(kind, points)                                                                     \
  {                                                                                                \
    .start = start_delay, .run = run_delay, .state = sizeof(delay_state),                          \
    .inputs = (kind) == DELAY_PLAIN ? 3 : 4, .outputs = 1, .variant = (kind) + (points)            \
  }

const kt_ugen kt_DelayN = KT_DELAY(DELAY_PLAIN, KT_UNINTERPOLATED);
const kt_ugen kt_DelayL = KT_DELAY(DELAY_PLAIN, KT_LINEAR);
const kt_ugen kt_DelayC = KT_DELAY(DELAY_PLAIN, KT_CUBIC);
const kt_ugen kt_CombN = KT_DELAY(DELAY_COMB, KT_UNINTERPOLATED);
const kt_ugen kt_CombL = KT_DELAY(DELAY_COMB, KT_LINEAR);
const kt_ugen kt_CombC = KT_DELAY(DELAY_COMB, KT_CUBIC);
const kt_ugen kt_AllpassN = KT_DELAY(DELAY_ALLPASS, KT_UNINTERPOLATED);
const kt_ugen kt_AllpassL = KT_DELAY(DELAY_ALLPASS, KT_LINEAR);
const kt_ugen kt_AllpassC = KT_DELAY(DELAY_ALLPASS, KT_CUBIC);

// Pluck is Karplus and Strong's string: a comb with a one-pole filter in its loop, which a trigger
// opens to the input for one period.

enum { PLUCK_IN, PLUCK_TRIGGER, PLUCK_SECONDS = 3, PLUCK_POLE = 5, PLUCK_INPUTS };

typedef struct {
  delay_state delay;
  float trigger, level;
  int32_t open_frames;
} pluck_state;

static void start_pluck(kt_unit *unit) { open_delay(unit, unit->state, 1); }

static void run_pluck(kt_unit *unit, int frames) {
  pluck_state *pluck = unit->state;
  delay_state *delay = &pluck->delay;
  delay_slopes slopes = aim_delay(unit, delay, frames);
  float scratch[KT_SYNTH_BLOCK];
  const float *poles = kt_ramped(unit, PLUCK_POLE, scratch);
  for (int i = 0; i < frames; i++) {
    if (kt_triggered(&pluck->trigger, kt_at(unit, PLUCK_TRIGGER, i)))
      pluck->open_frames = kt_to_int(kt_in(unit, PLUCK_SECONDS) * kt_sample_rate(unit) + 0.5);
    bool is_open = pluck->open_frames > 0;
    pluck->open_frames -= is_open;
    slide_delay(delay, slopes);
    float echo = kt_tap_between(&delay->line, delay->age, KT_CUBIC);
    float level = (1 - __builtin_fabsf(poles[i])) * echo + poles[i] * pluck->level;
    kt_push(&delay->line, (is_open ? kt_at(unit, PLUCK_IN, i) : 0) + delay->feedback * level);
    unit->out[i] = pluck->level = level;
  }
  pluck->level = kt_flush(pluck->level);
}

const kt_ugen kt_Pluck = {.start = start_pluck,
                          .run = run_pluck,
                          .state = sizeof(pluck_state),
                          .inputs = PLUCK_INPUTS,
                          .outputs = 1,
                          .variant = DELAY_COMB + KT_CUBIC};

#undef age_within
#undef delay_age
#undef delay_feedback
#undef open_delay
#undef aim_delay
#undef slide_delay
#undef step_delay
#undef run_delay
#undef run_undelayed
#undef start_delay
#undef start_pluck
#undef run_pluck
#undef delay_state
#undef delay_slopes
#undef pluck_state
#undef DELAY_PLAIN
#undef DELAY_COMB
#undef DELAY_ALLPASS
#undef DELAY_POINTS
#undef DELAY_IN
#undef DELAY_LONGEST
#undef DELAY_SECONDS
#undef DELAY_DECAY
#undef PLUCK_IN
#undef PLUCK_TRIGGER
#undef PLUCK_SECONDS
#undef PLUCK_POLE
#undef PLUCK_INPUTS
#undef KT_DELAY

#define start_demand kt__synthdef_ugens_demand__start_demand
#define run_demand kt__synthdef_ugens_demand__run_demand
#define pull_frames kt__synthdef_ugens_demand__pull_frames
#define duty_resets kt__synthdef_ugens_demand__duty_resets
#define begin_duty_step kt__synthdef_ugens_demand__begin_duty_step
#define run_duty kt__synthdef_ugens_demand__run_duty
#define start_duty kt__synthdef_ugens_demand__start_duty
#define demand_state kt__synthdef_ugens_demand__demand_state
#define duty_state kt__synthdef_ugens_demand__duty_state
#define DEMAND_TRIGGER kt__synthdef_ugens_demand__DEMAND_TRIGGER
#define DEMAND_RESET kt__synthdef_ugens_demand__DEMAND_RESET
#define DEMAND_STREAMS kt__synthdef_ugens_demand__DEMAND_STREAMS
#define DUTY_SECONDS kt__synthdef_ugens_demand__DUTY_SECONDS
#define DUTY_RESET kt__synthdef_ugens_demand__DUTY_RESET
#define DUTY_DONE_ACTION kt__synthdef_ugens_demand__DUTY_DONE_ACTION
#define DUTY_LEVEL kt__synthdef_ugens_demand__DUTY_LEVEL
#define DUTY_GAP_FIRST kt__synthdef_ugens_demand__DUTY_GAP_FIRST
#define DUTY_HOLDS kt__synthdef_ugens_demand__DUTY_HOLDS
#define DUTY_TRIGGERS kt__synthdef_ugens_demand__DUTY_TRIGGERS

// ---- wasm/synthdef/ugens/demand.c

// The units that pull values from demand streams: Demand when triggered, Duty and TDuty by a clock.

enum { DEMAND_TRIGGER, DEMAND_RESET, DEMAND_STREAMS };

typedef struct {
  float trigger, reset;
  float *values;
} demand_state;

static void start_demand(kt_unit *unit) {
  ((demand_state *)unit->state)->values = kt_unit_take(unit, unit->output_count * sizeof(float));
}

static void run_demand(kt_unit *unit, int frames) {
  demand_state *demand = unit->state;
  int streams = kt_least(unit->input_count - DEMAND_STREAMS, unit->output_count);
  for (int i = 0; i < frames; i++) {
    bool resets = kt_triggered(&demand->reset, kt_at(unit, DEMAND_RESET, i));
    bool pulls = kt_triggered(&demand->trigger, kt_at(unit, DEMAND_TRIGGER, i));
    for (int stream = 0; resets && stream < streams; stream++)
      kt_rewind(unit, DEMAND_STREAMS + stream);
    for (int stream = 0; pulls && stream < streams; stream++) {
      float value = kt_pull(unit, DEMAND_STREAMS + stream, i);
      if (kt_is_nan(value))
        unit->done = true;
      else
        demand->values[stream] = value;
    }
    for (int output = 0; output < unit->output_count; output++)
      kt_out(unit, output)[i] = demand->values[output];
  }
}

const kt_ugen kt_Demand = {.start = start_demand,
                           .run = run_demand,
                           .state = sizeof(demand_state),
                           .inputs = DEMAND_STREAMS};

enum { DUTY_SECONDS, DUTY_RESET, DUTY_DONE_ACTION, DUTY_LEVEL, DUTY_GAP_FIRST };
enum { DUTY_HOLDS, DUTY_TRIGGERS };

// The counts keep their fractions, so that time does not drift. NaN, a stream's end, stops them.
typedef struct {
  float frames_left, level;
  float reset; // the trigger's last value, or, if it is a stream of times, the frames left
} duty_state;

static float pull_frames(kt_unit *unit, int input, int frame) {
  return kt_pull(unit, input, frame) * (float)kt_sample_rate(unit);
}

static bool duty_resets(kt_unit *unit, duty_state *duty, int frame) {
  if (unit->in[DUTY_RESET].rate != KT_DEMAND_RATE)
    return kt_triggered(&duty->reset, kt_at(unit, DUTY_RESET, frame));
  bool is_due = duty->reset <= 0;
  duty->reset += is_due ? pull_frames(unit, DUTY_RESET, frame) : -1;
  return is_due;
}

static void begin_duty_step(kt_unit *unit, duty_state *duty, int frame) {
  duty->frames_left += pull_frames(unit, DUTY_SECONDS, frame);
  float level = kt_pull(unit, DUTY_LEVEL, frame);
  if (!kt_is_nan(level))
    duty->level = level;
  if (kt_is_nan(duty->frames_left) || (kt_is_nan(level) && unit->ugen->variant == DUTY_HOLDS))
    kt_done_action(unit, kt_in(unit, DUTY_DONE_ACTION));
}

static void run_duty(kt_unit *unit, int frames) {
  duty_state *duty = unit->state;
  for (int i = 0; i < frames; i++, duty->frames_left--) {
    if (duty_resets(unit, duty, i)) {
      kt_rewind(unit, DUTY_LEVEL);
      kt_rewind(unit, DUTY_SECONDS);
      duty->frames_left = 0;
    }
    if (unit->ugen->variant == DUTY_TRIGGERS)
      duty->level = 0;
    if (duty->frames_left <= 0)
      begin_duty_step(unit, duty, i);
    unit->out[i] = duty->level;
  }
}

static void start_duty(kt_unit *unit) {
  duty_state *duty = unit->state;
  bool holds = unit->ugen->variant == DUTY_HOLDS;
  if (unit->in[DUTY_RESET].rate == KT_DEMAND_RATE)
    duty->reset = pull_frames(unit, DUTY_RESET, 0);
  if (holds || (unit->input_count > DUTY_GAP_FIRST && kt_in(unit, DUTY_GAP_FIRST) != 0))
    duty->frames_left = pull_frames(unit, DUTY_SECONDS, 0);
  if (holds)
    *unit->out = duty->level = kt_pull(unit, DUTY_LEVEL, 0);
}

#define KT_DUTY(kind)                                                                              \
  {                                                                                                \
    .start = start_duty, .run = run_duty, .state = sizeof(duty_state), .inputs = DUTY_GAP_FIRST,   \
    .outputs = 1, .variant = (kind)                                                                \
  }

const kt_ugen kt_Duty = KT_DUTY(DUTY_HOLDS);
const kt_ugen kt_TDuty = KT_DUTY(DUTY_TRIGGERS);

#undef start_demand
#undef run_demand
#undef pull_frames
#undef duty_resets
#undef begin_duty_step
#undef run_duty
#undef start_duty
#undef demand_state
#undef duty_state
#undef DEMAND_TRIGGER
#undef DEMAND_RESET
#undef DEMAND_STREAMS
#undef DUTY_SECONDS
#undef DUTY_RESET
#undef DUTY_DONE_ACTION
#undef DUTY_LEVEL
#undef DUTY_GAP_FIRST
#undef DUTY_HOLDS
#undef DUTY_TRIGGERS
#undef KT_DUTY

#define tune_follower kt__synthdef_ugens_dynamics__tune_follower
#define follow_envelope kt__synthdef_ugens_dynamics__follow_envelope
#define run_amplitude kt__synthdef_ugens_dynamics__run_amplitude
#define run_compander kt__synthdef_ugens_dynamics__run_compander
#define aim_leveller kt__synthdef_ugens_dynamics__aim_leveller
#define level_frames kt__synthdef_ugens_dynamics__level_frames
#define run_leveller kt__synthdef_ugens_dynamics__run_leveller
#define start_leveller kt__synthdef_ugens_dynamics__start_leveller
#define start_detect_silence kt__synthdef_ugens_dynamics__start_detect_silence
#define run_detect_silence kt__synthdef_ugens_dynamics__run_detect_silence
#define envelope_follower kt__synthdef_ugens_dynamics__envelope_follower
#define leveller_state kt__synthdef_ugens_dynamics__leveller_state
#define COMPANDER_IN kt__synthdef_ugens_dynamics__COMPANDER_IN
#define COMPANDER_CONTROL kt__synthdef_ugens_dynamics__COMPANDER_CONTROL
#define COMPANDER_THRESHOLD kt__synthdef_ugens_dynamics__COMPANDER_THRESHOLD
#define COMPANDER_SLOPE_BELOW kt__synthdef_ugens_dynamics__COMPANDER_SLOPE_BELOW
#define COMPANDER_SLOPE_ABOVE kt__synthdef_ugens_dynamics__COMPANDER_SLOPE_ABOVE
#define COMPANDER_ATTACK kt__synthdef_ugens_dynamics__COMPANDER_ATTACK
#define COMPANDER_RELEASE kt__synthdef_ugens_dynamics__COMPANDER_RELEASE
#define COMPANDER_INPUTS kt__synthdef_ugens_dynamics__COMPANDER_INPUTS
#define LEVELLER_IN kt__synthdef_ugens_dynamics__LEVELLER_IN
#define LEVELLER_CEILING kt__synthdef_ugens_dynamics__LEVELLER_CEILING
#define LEVELLER_SECONDS kt__synthdef_ugens_dynamics__LEVELLER_SECONDS
#define LEVELLER_INPUTS kt__synthdef_ugens_dynamics__LEVELLER_INPUTS
#define LEVELLER_LIMITS kt__synthdef_ugens_dynamics__LEVELLER_LIMITS
#define LEVELLER_NORMALIZES kt__synthdef_ugens_dynamics__LEVELLER_NORMALIZES
#define SILENCE_IN kt__synthdef_ugens_dynamics__SILENCE_IN
#define SILENCE_THRESHOLD kt__synthdef_ugens_dynamics__SILENCE_THRESHOLD
#define SILENCE_SECONDS kt__synthdef_ugens_dynamics__SILENCE_SECONDS
#define SILENCE_DONE_ACTION kt__synthdef_ugens_dynamics__SILENCE_DONE_ACTION
#define SILENCE_INPUTS kt__synthdef_ugens_dynamics__SILENCE_INPUTS

// ---- wasm/synthdef/ugens/dynamics.c

// Units that measure a signal's level, and those that change it by what they measure.

// Amplitude and Compander share an envelope follower, whose times are to -20 dB.

typedef struct {
  float attack, release, level;
  float gain; // Compander's
} envelope_follower;

static void tune_follower(kt_unit *unit, envelope_follower *follower, int first) {
  if (!kt_changed(unit, first, 2))
    return;
  follower->attack = kt_decay_factor(unit, 3.0 * kt_in(unit, first));
  follower->release = kt_decay_factor(unit, 3.0 * kt_in(unit, first + 1));
}

KT_INLINE float follow_envelope(envelope_follower *follower, float x) {
  x = __builtin_fabsf(x);
  float left = x < follower->level ? follower->release : follower->attack;
  return follower->level = x + (follower->level - x) * left;
}

static void run_amplitude(kt_unit *unit, int frames) {
  envelope_follower *follower = unit->state;
  // At control rate it follows every frame of an audio wire, which makes its times 64 times
  // shorter.
  int steps = unit->in[0].mask && !kt_is_audio(unit) ? KT_SYNTH_BLOCK : 1;
  tune_follower(unit, follower, 1);
  if (unit->voice->block < 0) {
    follower->level = __builtin_fabsf(kt_in(unit, 0));
    steps = 1;
  }
  for (int i = 0; i < frames * steps; i++)
    unit->out[i & (frames - 1)] = follow_envelope(follower, kt_at(unit, 0, i));
  follower->level = kt_flush(follower->level);
}

const kt_ugen kt_Amplitude = {
    .run = run_amplitude, .state = sizeof(envelope_follower), .inputs = 3, .outputs = 1};

enum {
  COMPANDER_IN,
  COMPANDER_CONTROL,
  COMPANDER_THRESHOLD,
  COMPANDER_SLOPE_BELOW,
  COMPANDER_SLOPE_ABOVE,
  COMPANDER_ATTACK,
  COMPANDER_RELEASE,
  COMPANDER_INPUTS
};

static void run_compander(kt_unit *unit, int frames) {
  envelope_follower *follower = unit->state;
  tune_follower(unit, follower, COMPANDER_ATTACK);
  for (int i = 0; i < frames; i++)
    follow_envelope(follower, kt_at(unit, COMPANDER_CONTROL, i));

  float threshold = kt_in(unit, COMPANDER_THRESHOLD);
  bool is_below = follower->level < threshold;
  float curve = kt_in(unit, is_below ? COMPANDER_SLOPE_BELOW : COMPANDER_SLOPE_ABOVE);
  float target = kt_power(follower->level / threshold, curve - 1);
  if (is_below && target > 1e15F)
    target = 1;
  float slope = (target - follower->gain) / kt_block_frames(unit);
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, COMPANDER_IN, i) * (follower->gain + (float)i * slope);
  follower->gain += (float)frames * slope;
}

const kt_ugen kt_Compander = {.run = run_compander,
                              .state = sizeof(envelope_follower),
                              .inputs = COMPANDER_INPUTS,
                              .outputs = 1};

// Limiter and Normalizer delay their input by two periods. During each period, the gain moves to
// what suits the peak of that period and the next.

enum { LEVELLER_IN, LEVELLER_CEILING, LEVELLER_SECONDS, LEVELLER_INPUTS };
enum { LEVELLER_LIMITS, LEVELLER_NORMALIZES };

typedef struct {
  float *line; // two periods
  int32_t period, position;
  float gain, slope;
  float peak, last_peak;
  bool is_huge;
} leveller_state;

static void aim_leveller(const kt_unit *unit, leveller_state *leveller) {
  float peak = leveller->peak > leveller->last_peak ? leveller->peak : leveller->last_peak;
  float ceiling = kt_in(unit, LEVELLER_CEILING);
  float target = peak > ceiling ? ceiling / peak : 1;
  if (unit->ugen->variant == LEVELLER_NORMALIZES)
    target = peak > 1e-5F ? ceiling / peak : ceiling * 1e5F;
  leveller->slope = (target - leveller->gain) * (1.0F / (float)leveller->period);
  leveller->is_huge = target + leveller->gain > 100;
  leveller->last_peak = leveller->peak;
  leveller->peak = 0;
}

// Within one period.
static void level_frames(leveller_state *leveller, const float *in, float *out, int count) {
  float *line = leveller->line + leveller->position;
  float gain = leveller->gain;
  float slope = leveller->slope;
  kt_f32x4 peaks = kt_splat(leveller->peak);
  int i = 0;
  // Where the huge gain of a silence comes down depends on the rounding of each of scsynth's steps.
  if (!leveller->is_huge) {
    kt_f32x4 gains = gain + (kt_f32x4){0, 1, 2, 3} * slope;
    for (; i + KT_LANES <= count; i += KT_LANES, gains += KT_LANES * slope) {
      kt_f32x4 x = kt_load(in + i);
      kt_store(out + i, kt_load(line + i) * gains);
      kt_store(line + i, x);
      peaks = kt_max(peaks, kt_abs(x));
    }
    gain = gains[0];
  }
  float peak = 0;
  for (int lane = 0; lane < KT_LANES; lane++)
    peak = peaks[lane] > peak ? peaks[lane] : peak;
  for (; i < count; i++, gain += slope) {
    out[i] = line[i] * gain;
    line[i] = in[i];
    peak = __builtin_fabsf(in[i]) > peak ? __builtin_fabsf(in[i]) : peak;
  }
  leveller->gain = gain;
  leveller->peak = peak;
}

static void run_leveller(kt_unit *unit, int frames) {
  leveller_state *leveller = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, LEVELLER_IN, scratch);
  for (int done = 0, count; done < frames; done += count) {
    int32_t end = leveller->position < leveller->period ? leveller->period : 2 * leveller->period;
    count = kt_least(frames - done, end - leveller->position);
    level_frames(leveller, in + done, unit->out + done, count);
    leveller->position += count;
    if (leveller->position < end)
      return;
    aim_leveller(unit, leveller);
    leveller->position = end == leveller->period ? end : 0;
  }
}

static void start_leveller(kt_unit *unit) {
  leveller_state *leveller = unit->state;
  double period = __builtin_ceil(kt_in(unit, LEVELLER_SECONDS) * kt_sample_rate(unit));
  leveller->period = kt_int_within(period, 1, INT32_MAX);
  leveller->gain = 1;
  leveller->line = kt_unit_take(unit, 2.0 * leveller->period * sizeof(float));
  if (leveller->line)
    kt_advance(unit);
}

#define KT_LEVELLER(kind)                                                                          \
  {                                                                                                \
    .start = start_leveller, .run = run_leveller, .state = sizeof(leveller_state),                 \
    .inputs = LEVELLER_INPUTS, .outputs = 1, .variant = (kind)                                     \
  }

const kt_ugen kt_Limiter = KT_LEVELLER(LEVELLER_LIMITS);
const kt_ugen kt_Normalizer = KT_LEVELLER(LEVELLER_NORMALIZES);

enum { SILENCE_IN, SILENCE_THRESHOLD, SILENCE_SECONDS, SILENCE_DONE_ACTION, SILENCE_INPUTS };

static void start_detect_silence(kt_unit *unit) { *(int64_t *)unit->state = -1; }

static void run_detect_silence(kt_unit *unit, int frames) {
  int64_t *quiet_frames = unit->state; // -1 until there has been a sound
  int32_t enough = kt_to_int(kt_in(unit, SILENCE_SECONDS) * kt_sample_rate(unit));
  for (int i = 0; i < frames; i++) {
    bool is_silent = false;
    if (__builtin_fabsf(kt_at(unit, SILENCE_IN, i)) > kt_in(unit, SILENCE_THRESHOLD))
      *quiet_frames = 0;
    else if (*quiet_frames >= 0)
      is_silent = ++*quiet_frames >= enough;
    if (is_silent)
      kt_done_action(unit, kt_in(unit, SILENCE_DONE_ACTION));
    if (unit->output_count)
      unit->out[i] = is_silent;
  }
}

const kt_ugen kt_DetectSilence = {.start = start_detect_silence,
                                  .run = run_detect_silence,
                                  .state = sizeof(int64_t),
                                  .inputs = SILENCE_INPUTS};

#undef tune_follower
#undef follow_envelope
#undef run_amplitude
#undef run_compander
#undef aim_leveller
#undef level_frames
#undef run_leveller
#undef start_leveller
#undef start_detect_silence
#undef run_detect_silence
#undef envelope_follower
#undef leveller_state
#undef COMPANDER_IN
#undef COMPANDER_CONTROL
#undef COMPANDER_THRESHOLD
#undef COMPANDER_SLOPE_BELOW
#undef COMPANDER_SLOPE_ABOVE
#undef COMPANDER_ATTACK
#undef COMPANDER_RELEASE
#undef COMPANDER_INPUTS
#undef LEVELLER_IN
#undef LEVELLER_CEILING
#undef LEVELLER_SECONDS
#undef LEVELLER_INPUTS
#undef LEVELLER_LIMITS
#undef LEVELLER_NORMALIZES
#undef SILENCE_IN
#undef SILENCE_THRESHOLD
#undef SILENCE_SECONDS
#undef SILENCE_DONE_ACTION
#undef SILENCE_INPUTS
#undef KT_LEVELLER

#define curve_level kt__synthdef_ugens_envelope__curve_level
#define straight_curve kt__synthdef_ugens_envelope__straight_curve
#define flat_curve kt__synthdef_ugens_envelope__flat_curve
#define sine_curve kt__synthdef_ugens_envelope__sine_curve
#define shaped_curve kt__synthdef_ugens_envelope__shaped_curve
#define stage_count kt__synthdef_ugens_envelope__stage_count
#define scaled_level kt__synthdef_ugens_envelope__scaled_level
#define begin_stage kt__synthdef_ugens_envelope__begin_stage
#define wait_at_target kt__synthdef_ugens_envelope__wait_at_target
#define go_to_stage kt__synthdef_ugens_envelope__go_to_stage
#define follow_gate kt__synthdef_ugens_envelope__follow_gate
#define write_curve kt__synthdef_ugens_envelope__write_curve
#define frames_of_steady_gate kt__synthdef_ugens_envelope__frames_of_steady_gate
#define run_envelope kt__synthdef_ugens_envelope__run_envelope
#define start_envelope kt__synthdef_ugens_envelope__start_envelope
#define envelope_curve kt__synthdef_ugens_envelope__envelope_curve
#define envelope_state kt__synthdef_ugens_envelope__envelope_state
#define ENV_GATE kt__synthdef_ugens_envelope__ENV_GATE
#define ENV_SCALE kt__synthdef_ugens_envelope__ENV_SCALE
#define ENV_BIAS kt__synthdef_ugens_envelope__ENV_BIAS
#define ENV_TIME_SCALE kt__synthdef_ugens_envelope__ENV_TIME_SCALE
#define ENV_DONE_ACTION kt__synthdef_ugens_envelope__ENV_DONE_ACTION
#define ENV_FIRST_LEVEL kt__synthdef_ugens_envelope__ENV_FIRST_LEVEL
#define ENV_STAGE_COUNT kt__synthdef_ugens_envelope__ENV_STAGE_COUNT
#define ENV_RELEASE_STAGE kt__synthdef_ugens_envelope__ENV_RELEASE_STAGE
#define ENV_LOOP_STAGE kt__synthdef_ugens_envelope__ENV_LOOP_STAGE
#define ENV_STAGES kt__synthdef_ugens_envelope__ENV_STAGES
#define STAGE_LEVEL kt__synthdef_ugens_envelope__STAGE_LEVEL
#define STAGE_SECONDS kt__synthdef_ugens_envelope__STAGE_SECONDS
#define STAGE_SHAPE kt__synthdef_ugens_envelope__STAGE_SHAPE
#define STAGE_CURVE kt__synthdef_ugens_envelope__STAGE_CURVE
#define STAGE_INPUTS kt__synthdef_ugens_envelope__STAGE_INPUTS
#define SHAPE_STEP kt__synthdef_ugens_envelope__SHAPE_STEP
#define SHAPE_LINEAR kt__synthdef_ugens_envelope__SHAPE_LINEAR
#define SHAPE_EXPONENTIAL kt__synthdef_ugens_envelope__SHAPE_EXPONENTIAL
#define SHAPE_SINE kt__synthdef_ugens_envelope__SHAPE_SINE
#define SHAPE_WELCH kt__synthdef_ugens_envelope__SHAPE_WELCH
#define SHAPE_CURVE kt__synthdef_ugens_envelope__SHAPE_CURVE
#define SHAPE_SQUARED kt__synthdef_ugens_envelope__SHAPE_SQUARED
#define SHAPE_CUBED kt__synthdef_ugens_envelope__SHAPE_CUBED
#define SHAPE_HOLD kt__synthdef_ugens_envelope__SHAPE_HOLD

// ---- wasm/synthdef/ugens/envelope.c

// EnvGen. Every shape is `offset` plus a term that follows one recurrence, raised to a power.

// clang-format off
enum {
  ENV_GATE, ENV_SCALE, ENV_BIAS, ENV_TIME_SCALE, ENV_DONE_ACTION, ENV_FIRST_LEVEL, ENV_STAGE_COUNT,
  ENV_RELEASE_STAGE, ENV_LOOP_STAGE, ENV_STAGES,
};
enum { STAGE_LEVEL, STAGE_SECONDS, STAGE_SHAPE, STAGE_CURVE, STAGE_INPUTS };
enum {
  SHAPE_STEP, SHAPE_LINEAR, SHAPE_EXPONENTIAL, SHAPE_SINE, SHAPE_WELCH, SHAPE_CURVE, SHAPE_SQUARED,
  SHAPE_CUBED, SHAPE_HOLD,
};
// clang-format on

// The next term is gain * term + (before_gain * before + step).
typedef struct {
  double offset, term, before;
  double gain, before_gain, step;
  int power;
} envelope_curve;

typedef struct {
  envelope_curve curve;
  double target;
  int32_t stage;
  int32_t frames_left; // in this stage
  float gate;
  bool waits; // for the gate: before the start, at the release node, and after the end
  bool released;
  bool jumps; // to the target, when the stage ends
} envelope_state;

static double curve_level(const envelope_curve *curve) {
  double root = curve->offset + curve->term;
  return curve->power == 1 ? root : curve->power == 2 ? root * root : root * root * root;
}

static envelope_curve straight_curve(double from, double to, int32_t frames, int power) {
  return (envelope_curve){.term = from, .gain = 1, .step = (to - from) / frames, .power = power};
}

static envelope_curve flat_curve(double level) { return straight_curve(level, level, 1, 1); }

// offset + height * sin(2 pi (turns + step * frame))
static envelope_curve sine_curve(double offset, double height, double turns, double step) {
  return (envelope_curve){offset,
                          height * kt_sin_turns(turns),
                          height * kt_sin_turns(turns - step),
                          2 * kt_sin_turns(step + 0.25),
                          -1,
                          0,
                          1};
}

static envelope_curve shaped_curve(int shape, double bend, double from, double to, int32_t frames) {
  switch (shape) {
  case SHAPE_LINEAR:
    return straight_curve(from, to, frames, 1);
  case SHAPE_EXPONENTIAL:
    return (envelope_curve){.term = from, .gain = kt_power(to / from, 1.0 / frames), .power = 1};
  case SHAPE_SINE:
    return sine_curve((from + to) / 2, (from - to) / 2, 0.25, 0.5 / frames);
  case SHAPE_WELCH:
    return to >= from ? sine_curve(from, to - from, 0, 0.25 / frames)
                      : sine_curve(to, from - to, 0.25, 0.25 / frames);
  case SHAPE_CURVE: {
    if (__builtin_fabs(bend) < 0.001)
      return straight_curve(from, to, frames, 1);
    double height = (to - from) / (1 - kt_exp(bend));
    return (envelope_curve){from + height, -height, .gain = kt_exp(bend / frames), .power = 1};
  }
  case SHAPE_SQUARED:
    return straight_curve(__builtin_sqrt(from), __builtin_sqrt(to), frames, 2);
  case SHAPE_CUBED:
    return straight_curve(kt_power(from, 1.0 / 3), kt_power(to, 1.0 / 3), frames, 3);
  default:
    return flat_curve(shape == SHAPE_STEP ? to : from);
  }
}

static int32_t stage_count(const kt_unit *unit) {
  return kt_int_within(kt_in(unit, ENV_STAGE_COUNT), 0,
                       (unit->input_count - ENV_STAGES) / STAGE_INPUTS);
}

static double scaled_level(const kt_unit *unit, int input) {
  return kt_in(unit, input) * kt_in(unit, ENV_SCALE) + kt_in(unit, ENV_BIAS);
}

// With `seconds` negative, it takes the stage's own time.
static void begin_stage(kt_unit *unit, envelope_state *env, int32_t stage, double seconds) {
  int first = ENV_STAGES + stage * STAGE_INPUTS;
  bool is_forced = seconds >= 0;
  if (!is_forced)
    seconds = kt_in(unit, first + STAGE_SECONDS) * kt_in(unit, ENV_TIME_SCALE);
  int32_t frames = kt_most(kt_to_int(seconds * kt_sample_rate(unit)), 1);
  int shape = frames == 1 ? SHAPE_LINEAR : kt_to_int(kt_in(unit, first + STAGE_SHAPE));
  double from = env->jumps || shape == SHAPE_HOLD ? env->target : curve_level(&env->curve);
  env->target = scaled_level(unit, first + STAGE_LEVEL);
  env->curve = shaped_curve(shape, kt_in(unit, first + STAGE_CURVE), from, env->target, frames);
  if (is_forced && shape == SHAPE_STEP)
    env->curve = flat_curve(from);
  env->stage = stage;
  env->frames_left = frames;
  env->jumps = shape == SHAPE_HOLD;
  env->waits = false;
}

static void wait_at_target(envelope_state *env) {
  env->curve = flat_curve(env->target);
  env->waits = true;
}

static void go_to_stage(kt_unit *unit, envelope_state *env, int32_t stage) {
  int32_t loop = kt_to_int(kt_in(unit, ENV_LOOP_STAGE));
  if (stage >= stage_count(unit)) {
    wait_at_target(env);
    unit->done = true;
    kt_done_action(unit, kt_in(unit, ENV_DONE_ACTION));
  } else if (env->released || stage != kt_to_int(kt_in(unit, ENV_RELEASE_STAGE))) {
    begin_stage(unit, env, stage, -1);
  } else if (loop >= 0 && loop < stage_count(unit)) {
    begin_stage(unit, env, loop, -1);
  } else {
    wait_at_target(env);
  }
}

static void follow_gate(kt_unit *unit, envelope_state *env, float gate) {
  int32_t release = kt_to_int(kt_in(unit, ENV_RELEASE_STAGE));
  if (env->gate <= 0 && gate > 0) {
    env->released = unit->done = false;
    go_to_stage(unit, env, 0);
  } else if (env->gate > -1 && gate <= -1 && stage_count(unit)) {
    env->released = true;
    begin_stage(unit, env, stage_count(unit) - 1, -gate - 1);
  } else if (env->gate > 0 && gate <= 0 && release >= 0 && !env->released) {
    env->released = true;
    go_to_stage(unit, env, release);
  }
  env->gate = gate;
}

static void write_curve(envelope_curve *state, float *out, int frames) {
  envelope_curve curve = *state;
  for (int i = 0; i < frames; i++) {
    out[i] = curve_level(&curve);
    double next = curve.gain * curve.term + (curve.before_gain * curve.before + curve.step);
    curve.before = curve.term;
    curve.term = next;
  }
  state->term = curve.term;
  state->before = curve.before;
}

// How many frames from `frame` have the gate on the same side of 0 and of -1.
static int frames_of_steady_gate(const kt_unit *unit, int frame, int frames) {
  if (!kt_varies(unit, ENV_GATE))
    return frames - frame;
  const float *gates = unit->in[ENV_GATE].at + frame;
  int count = 1;
  while (frame + count < frames && (gates[count] > 0) == (*gates > 0) &&
         (gates[count] > -1) == (*gates > -1))
    count++;
  return count;
}

static void run_envelope(kt_unit *unit, int frames) {
  envelope_state *env = unit->state;
  for (int frame = 0, count; frame < frames; frame += count) {
    if (kt_at(unit, ENV_GATE, frame) != env->gate)
      follow_gate(unit, env, kt_at(unit, ENV_GATE, frame));
    if (!env->waits && !env->frames_left)
      go_to_stage(unit, env, env->stage + 1);
    count = frames_of_steady_gate(unit, frame, frames);
    if (env->waits) {
      kt_fill(unit->out + frame, count, env->curve.term);
      kt_sleep(unit);
    } else {
      count = kt_least(count, env->frames_left);
      env->frames_left -= count;
      write_curve(&env->curve, unit->out + frame, count);
    }
  }
}

static void start_envelope(kt_unit *unit) {
  envelope_state *env = unit->state;
  env->target = scaled_level(unit, ENV_FIRST_LEVEL);
  wait_at_target(env);
  kt_advance(unit);
}

const kt_ugen kt_EnvGen = {.start = start_envelope,
                           .run = run_envelope,
                           .state = sizeof(envelope_state),
                           .inputs = ENV_STAGES,
                           .outputs = 1};

#undef curve_level
#undef straight_curve
#undef flat_curve
#undef sine_curve
#undef shaped_curve
#undef stage_count
#undef scaled_level
#undef begin_stage
#undef wait_at_target
#undef go_to_stage
#undef follow_gate
#undef write_curve
#undef frames_of_steady_gate
#undef run_envelope
#undef start_envelope
#undef envelope_curve
#undef envelope_state
#undef ENV_GATE
#undef ENV_SCALE
#undef ENV_BIAS
#undef ENV_TIME_SCALE
#undef ENV_DONE_ACTION
#undef ENV_FIRST_LEVEL
#undef ENV_STAGE_COUNT
#undef ENV_RELEASE_STAGE
#undef ENV_LOOP_STAGE
#undef ENV_STAGES
#undef STAGE_LEVEL
#undef STAGE_SECONDS
#undef STAGE_SHAPE
#undef STAGE_CURVE
#undef STAGE_INPUTS
#undef SHAPE_STEP
#undef SHAPE_LINEAR
#undef SHAPE_EXPONENTIAL
#undef SHAPE_SINE
#undef SHAPE_WELCH
#undef SHAPE_CURVE
#undef SHAPE_SQUARED
#undef SHAPE_CUBED
#undef SHAPE_HOLD

#define filter_gain kt__synthdef_ugens_filters__filter_gain
#define butterworth_shape kt__synthdef_ugens_filters__butterworth_shape
#define resonant_shape kt__synthdef_ugens_filters__resonant_shape
#define band_shape kt__synthdef_ugens_filters__band_shape
#define ringing_shape kt__synthdef_ugens_filters__ringing_shape
#define ratio_shape kt__synthdef_ugens_filters__ratio_shape
#define shelf_shape kt__synthdef_ugens_filters__shelf_shape
#define cookbook_shape kt__synthdef_ugens_filters__cookbook_shape
#define design_filter kt__synthdef_ugens_filters__design_filter
#define run_filter kt__synthdef_ugens_filters__run_filter
#define run_modulated_filter kt__synthdef_ugens_filters__run_modulated_filter
#define start_filter kt__synthdef_ugens_filters__start_filter
#define run_formlet kt__synthdef_ugens_filters__run_formlet
#define start_klank kt__synthdef_ugens_filters__start_klank
#define run_klank kt__synthdef_ugens_filters__run_klank
#define filter_design kt__synthdef_ugens_filters__filter_design
#define klank_state kt__synthdef_ugens_filters__klank_state
#define FILTER_LPF kt__synthdef_ugens_filters__FILTER_LPF
#define FILTER_HPF kt__synthdef_ugens_filters__FILTER_HPF
#define FILTER_RLPF kt__synthdef_ugens_filters__FILTER_RLPF
#define FILTER_RHPF kt__synthdef_ugens_filters__FILTER_RHPF
#define FILTER_BPF kt__synthdef_ugens_filters__FILTER_BPF
#define FILTER_BRF kt__synthdef_ugens_filters__FILTER_BRF
#define FILTER_MID_EQ kt__synthdef_ugens_filters__FILTER_MID_EQ
#define FILTER_RESONZ kt__synthdef_ugens_filters__FILTER_RESONZ
#define FILTER_RINGZ kt__synthdef_ugens_filters__FILTER_RINGZ
#define FILTER_TWO_POLE kt__synthdef_ugens_filters__FILTER_TWO_POLE
#define FILTER_SOS kt__synthdef_ugens_filters__FILTER_SOS
#define FILTER_LOW_PASS kt__synthdef_ugens_filters__FILTER_LOW_PASS
#define FILTER_HIGH_PASS kt__synthdef_ugens_filters__FILTER_HIGH_PASS
#define FILTER_ALL_PASS kt__synthdef_ugens_filters__FILTER_ALL_PASS
#define FILTER_BAND_PASS kt__synthdef_ugens_filters__FILTER_BAND_PASS
#define FILTER_BAND_STOP kt__synthdef_ugens_filters__FILTER_BAND_STOP
#define FILTER_PEAK kt__synthdef_ugens_filters__FILTER_PEAK
#define FILTER_LOW_SHELF kt__synthdef_ugens_filters__FILTER_LOW_SHELF
#define FILTER_HIGH_SHELF kt__synthdef_ugens_filters__FILTER_HIGH_SHELF
#define FILTER_IN kt__synthdef_ugens_filters__FILTER_IN
#define FILTER_HERTZ kt__synthdef_ugens_filters__FILTER_HERTZ
#define FILTER_WIDTH kt__synthdef_ugens_filters__FILTER_WIDTH
#define FILTER_DECIBELS kt__synthdef_ugens_filters__FILTER_DECIBELS
#define FORMLET_ATTACK kt__synthdef_ugens_filters__FORMLET_ATTACK
#define FORMLET_DECAY kt__synthdef_ugens_filters__FORMLET_DECAY
#define KLANK_SCALE kt__synthdef_ugens_filters__KLANK_SCALE
#define KLANK_OFFSET kt__synthdef_ugens_filters__KLANK_OFFSET
#define KLANK_DECAY_SCALE kt__synthdef_ugens_filters__KLANK_DECAY_SCALE
#define KLANK_MODES kt__synthdef_ugens_filters__KLANK_MODES
#define KLANK_HERTZ kt__synthdef_ugens_filters__KLANK_HERTZ
#define KLANK_LEVEL kt__synthdef_ugens_filters__KLANK_LEVEL
#define KLANK_SECONDS kt__synthdef_ugens_filters__KLANK_SECONDS
#define KLANK_MODE_INPUTS kt__synthdef_ugens_filters__KLANK_MODE_INPUTS

// ---- wasm/synthdef/ugens/filters.c

// Two-pole filters. Each is a design, which turns its settings into the shape of a biquad. Those
// whose names start with B are from Robert Bristow-Johnson's Audio EQ Cookbook.

typedef enum {
  FILTER_LPF,
  FILTER_HPF,
  FILTER_RLPF,
  FILTER_RHPF,
  FILTER_BPF,
  FILTER_BRF,
  // At control rate, these take up new settings a block late.
  FILTER_MID_EQ,
  FILTER_RESONZ,
  FILTER_RINGZ,
  FILTER_TWO_POLE,
  // These follow their settings within a block, if all of them are at audio rate.
  FILTER_SOS,
  FILTER_LOW_PASS,
  FILTER_HIGH_PASS,
  FILTER_ALL_PASS,
  FILTER_BAND_PASS,
  FILTER_BAND_STOP,
  FILTER_PEAK,
  FILTER_LOW_SHELF,
  FILTER_HIGH_SHELF,
} filter_design;

enum { FILTER_IN, FILTER_HERTZ, FILTER_WIDTH, FILTER_DECIBELS };

static double filter_gain(double decibels) { return kt_pow(10, decibels / 20); }

// `side` is 1 for a low-pass and -1 for a high-pass.
static kt_biquad_shape butterworth_shape(double angle, double side) {
  double c = side > 0 ? 1 / kt_tan(angle / 2) : kt_tan(angle / 2);
  double damping = c * __builtin_sqrt(2);
  double scale = 1 / (1 + damping + c * c);
  return (kt_biquad_shape){
      1,    2 * side * (c * c - 1) * scale, (damping - 1 - c * c) * scale, scale, 2 * side * scale,
      scale};
}

static kt_biquad_shape resonant_shape(double angle, float width, double side) {
  double d = kt_tan(angle * (width > 0.001F ? width : 0.001F) / 2);
  double c = (1 - d) / (1 + d);
  double back1 = (1 + c) * kt_cos(angle);
  return (kt_biquad_shape){(1 + c - side * back1) / 4, back1, -c, 1, 2 * side, 1};
}

// `dry` times the input plus `band` times its band.
static kt_biquad_shape band_shape(double angle, double width, double dry, double band) {
  double c = kt_tan(angle * width / 2);
  double back1 = 2 * kt_cos(angle) / (1 + c);
  double back2 = (c - 1) / (1 + c);
  band *= c / (1 + c);
  return (kt_biquad_shape){1, back1, back2, dry + band, -dry * back1, -dry * back2 - band};
}

static kt_biquad_shape ringing_shape(double angle, double radius, double level) {
  double squared = radius * radius;
  return (kt_biquad_shape){1,     4 * squared * kt_cos(angle) / (1 + squared), -squared, level, 0,
                           -level};
}

// From a transfer function's numerator and denominator.
static kt_biquad_shape ratio_shape(double b0, double b1, double b2, double a0, double a1,
                                   double a2) {
  return (kt_biquad_shape){1, -a1 / a0, -a2 / a0, b0 / a0, b1 / a0, b2 / a0};
}

// A high shelf is a low one mirrored about a quarter of the sample rate: `side` is then -1.
static kt_biquad_shape shelf_shape(double angle, double slope, double a, double side) {
  double cosine = side * kt_cos(angle);
  double edge = kt_sin(angle) * __builtin_sqrt(a * ((a + 1 / a) * (slope - 1) + 2));
  double zeros = a + 1 - (a - 1) * cosine;
  double poles = a + 1 + (a - 1) * cosine;
  return ratio_shape(a * (zeros + edge), 2 * side * a * (a - 1 - (a + 1) * cosine),
                     a * (zeros - edge), poles + edge, -2 * side * (a - 1 + (a + 1) * cosine),
                     poles - edge);
}

static kt_biquad_shape cookbook_shape(filter_design design, double angle, double width,
                                      double decibels) {
  double a = design >= FILTER_PEAK ? filter_gain(decibels / 2) : 1;
  if (design >= FILTER_LOW_SHELF)
    return shelf_shape(angle, width, a, design == FILTER_LOW_SHELF ? 1 : -1);
  double sine = kt_sin(angle);
  double middle = -2 * kt_cos(angle);
  if (design == FILTER_BAND_PASS || design == FILTER_BAND_STOP) {
    double growth = kt_exp2(width / 2 * angle / sine); // their width is in octaves
    width = growth - 1 / growth;
  }
  double alpha = sine * width / 2;
  double outer = 1;
  double tilt = 0;
  double inner = middle;
  if (design == FILTER_LOW_PASS || design == FILTER_HIGH_PASS) {
    inner = middle / 2 + (design == FILTER_LOW_PASS ? 1 : -1);
    outer = __builtin_fabs(inner) / 2;
  } else if (design == FILTER_BAND_PASS) {
    outer = inner = 0;
    tilt = alpha;
  } else if (design != FILTER_BAND_STOP) {
    tilt = design == FILTER_PEAK ? alpha * a : -alpha;
  }
  return ratio_shape(outer + tilt, inner, outer - tilt, 1 + alpha / a, middle, 1 - alpha / a);
}

static kt_biquad_shape design_filter(const kt_unit *unit, int frame) {
  float in[6] = {0};
  for (int i = 1; i < unit->ugen->inputs; i++)
    in[i] = kt_at(unit, i, frame);
  double angle = kt_radians(unit, in[FILTER_HERTZ]);
  double width = in[FILTER_WIDTH];
  filter_design design = unit->ugen->variant;
  switch (design) {
  case FILTER_LPF:
  case FILTER_HPF:
    return butterworth_shape(angle, design == FILTER_LPF ? 1 : -1);
  case FILTER_RLPF:
  case FILTER_RHPF:
    return resonant_shape(angle, width, design == FILTER_RLPF ? 1 : -1);
  case FILTER_BPF:
    return band_shape(angle, width, 0, 1);
  case FILTER_BRF:
    return band_shape(angle, width, 1, -1);
  case FILTER_MID_EQ:
    return band_shape(angle, width, 1, filter_gain(in[FILTER_DECIBELS]) - 1);
  case FILTER_RESONZ: {
    double radius = 1 - angle * width / 2;
    return ringing_shape(angle, radius, (1 - radius * radius) / 2);
  }
  case FILTER_RINGZ:
    return ringing_shape(angle, kt_decay_factor(unit, width), 0.5);
  case FILTER_TWO_POLE:
    return (kt_biquad_shape){1, 2 * width * kt_cos(angle), -width * width, 1, 0, 0};
  case FILTER_SOS:
    return (kt_biquad_shape){1, in[4], in[5], in[1], in[2], in[3]};
  default:
    return cookbook_shape(design, angle, width, in[FILTER_DECIBELS]);
  }
}

static void run_filter(kt_unit *unit, int frames) {
  kt_biquad *filter = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, FILTER_IN, scratch);
  if (kt_changed(unit, 1, unit->ugen->inputs - 1)) {
    kt_biquad_shape target = design_filter(unit, 0);
    bool is_late = unit->ugen->variant >= FILTER_MID_EQ && unit->ugen->variant < FILTER_SOS;
    if (frames == 1 && (!is_late || unit->voice->block < 0))
      filter->shape = target;
    kt_run_biquad(filter, &target, in, unit->out, frames);
    return;
  }
  double w1 = filter->w1;
  double w2 = filter->w2;
  kt_run_biquad(filter, NULL, in, unit->out, frames);
  if (filter->w1 == w1 && filter->w2 == w2)
    kt_sleep(unit);
}

// As in scsynth, the cookbook filters move on by one frame of their settings in each stride (some
// of them skip another), and so never get to the end of the block.
static void run_modulated_filter(kt_unit *unit, int frames) {
  kt_biquad *filter = unit->state;
  filter_design design = unit->ugen->variant;
  int stride = design == FILTER_SOS ? 1 : KT_BIQUAD_STRIDE;
  bool skips =
      design == FILTER_BAND_PASS || design == FILTER_BAND_STOP || design == FILTER_HIGH_SHELF;
  for (int i = 0; i < frames; i++) {
    if (i % stride == 0 && i + stride <= frames)
      filter->shape = design_filter(unit, i / stride * (skips ? 2 : 1));
    unit->out[i] = kt_biquad_step(filter, kt_at(unit, FILTER_IN, i));
  }
  kt_flush_biquad(filter);
}

static void start_filter(kt_unit *unit) {
  kt_advance(unit);
  // These two have no coefficients yet for their initial sample.
  if (unit->ugen->variant == FILTER_RESONZ || unit->ugen->variant == FILTER_MID_EQ)
    *unit->out = unit->ugen->variant == FILTER_RESONZ ? 0 : kt_in(unit, FILTER_IN);
  bool is_modulated = unit->ugen->variant >= FILTER_SOS;
  for (int i = 1; i < unit->ugen->inputs; i++)
    is_modulated &= kt_varies(unit, i);
  if (is_modulated)
    unit->run = run_modulated_filter;
}

#define KT_FILTER(design, settings)                                                                \
  {                                                                                                \
    .start = start_filter, .run = run_filter, .state = sizeof(kt_biquad),                          \
    .inputs = 1 + (settings), .outputs = 1, .variant = (design)                                    \
  }

const kt_ugen kt_LPF = KT_FILTER(FILTER_LPF, 1);
const kt_ugen kt_HPF = KT_FILTER(FILTER_HPF, 1);
const kt_ugen kt_RLPF = KT_FILTER(FILTER_RLPF, 2);
const kt_ugen kt_RHPF = KT_FILTER(FILTER_RHPF, 2);
const kt_ugen kt_BPF = KT_FILTER(FILTER_BPF, 2);
const kt_ugen kt_BRF = KT_FILTER(FILTER_BRF, 2);
const kt_ugen kt_MidEQ = KT_FILTER(FILTER_MID_EQ, 3);
const kt_ugen kt_Resonz = KT_FILTER(FILTER_RESONZ, 2);
const kt_ugen kt_Ringz = KT_FILTER(FILTER_RINGZ, 2);
const kt_ugen kt_TwoPole = KT_FILTER(FILTER_TWO_POLE, 2);
const kt_ugen kt_SOS = KT_FILTER(FILTER_SOS, 5);
const kt_ugen kt_BLowPass = KT_FILTER(FILTER_LOW_PASS, 2);
const kt_ugen kt_BHiPass = KT_FILTER(FILTER_HIGH_PASS, 2);
const kt_ugen kt_BAllPass = KT_FILTER(FILTER_ALL_PASS, 2);
const kt_ugen kt_BBandPass = KT_FILTER(FILTER_BAND_PASS, 2);
const kt_ugen kt_BBandStop = KT_FILTER(FILTER_BAND_STOP, 2);
const kt_ugen kt_BPeakEQ = KT_FILTER(FILTER_PEAK, 3);
const kt_ugen kt_BLowShelf = KT_FILTER(FILTER_LOW_SHELF, 3);
const kt_ugen kt_BHiShelf = KT_FILTER(FILTER_HIGH_SHELF, 3);

// Formlet is one ringing filter less another that dies sooner.

enum { FORMLET_ATTACK = 2, FORMLET_DECAY };

static void run_formlet(kt_unit *unit, int frames) {
  kt_biquad *filters = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  float attack[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, FILTER_IN, scratch);
  bool changed = kt_changed(unit, 1, 3);
  for (int i = 0; i < 2; i++) {
    kt_biquad_shape target;
    if (changed) {
      target = ringing_shape(kt_radians(unit, kt_in(unit, FILTER_HERTZ)),
                             kt_decay_factor(unit, kt_in(unit, FORMLET_DECAY - i)), 0.25);
      if (frames == 1)
        filters[i].shape = target;
    }
    kt_run_biquad(&filters[i], changed ? &target : NULL, in, i ? attack : unit->out, frames);
  }
  for (int i = 0; i < frames; i++)
    unit->out[i] -= attack[i];
}

const kt_ugen kt_Formlet = {
    .run = run_formlet, .state = 2 * sizeof(kt_biquad), .inputs = 4, .outputs = 1};

// Klank is a fixed bank of ringing filters.

enum { KLANK_SCALE = 1, KLANK_OFFSET, KLANK_DECAY_SCALE, KLANK_MODES };
enum { KLANK_HERTZ, KLANK_LEVEL, KLANK_SECONDS, KLANK_MODE_INPUTS };

typedef struct {
  kt_biquad *modes;
  int count;
} klank_state;

static void start_klank(kt_unit *unit) {
  klank_state *klank = unit->state;
  klank->count = (unit->input_count - KLANK_MODES) / KLANK_MODE_INPUTS;
  klank->modes = kt_unit_take(unit, klank->count * sizeof(kt_biquad));
  for (int i = 0; klank->modes && i < klank->count; i++) {
    int mode = KLANK_MODES + i * KLANK_MODE_INPUTS;
    // scsynth works in floats here, and their rounding detunes the low modes audibly.
    float scale = kt_radians(unit, kt_in(unit, KLANK_SCALE));
    float offset = kt_radians(unit, kt_in(unit, KLANK_OFFSET));
    float angle = kt_in(unit, mode + KLANK_HERTZ) * scale + offset;
    float seconds = kt_in(unit, mode + KLANK_SECONDS) * kt_in(unit, KLANK_DECAY_SCALE);
    float radius = kt_decay_factor(unit, seconds);
    float squared = radius * radius;
    float cosine = 2 * radius * (float)kt_cos(angle) / (1 + squared);
    float level = kt_in(unit, mode + KLANK_LEVEL) / 4;
    klank->modes[i].shape = (kt_biquad_shape){1, 2 * radius * cosine, -squared, level, 0, -level};
    *unit->out += level * kt_in(unit, FILTER_IN);
  }
}

static void run_klank(kt_unit *unit, int frames) {
  klank_state *klank = unit->state;
  float scratch[KT_SYNTH_BLOCK];
  float ringing[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, FILTER_IN, scratch);
  kt_fill(unit->out, frames, 0);
  for (int mode = 0; mode < klank->count; mode++) {
    kt_run_biquad(&klank->modes[mode], NULL, in, ringing, frames);
    for (int i = 0; i < frames; i++)
      unit->out[i] += ringing[i];
  }
}

const kt_ugen kt_Klank = {.start = start_klank,
                          .run = run_klank,
                          .state = sizeof(klank_state),
                          .inputs = KLANK_MODES,
                          .outputs = 1};

#undef filter_gain
#undef butterworth_shape
#undef resonant_shape
#undef band_shape
#undef ringing_shape
#undef ratio_shape
#undef shelf_shape
#undef cookbook_shape
#undef design_filter
#undef run_filter
#undef run_modulated_filter
#undef start_filter
#undef run_formlet
#undef start_klank
#undef run_klank
#undef filter_design
#undef klank_state
#undef FILTER_LPF
#undef FILTER_HPF
#undef FILTER_RLPF
#undef FILTER_RHPF
#undef FILTER_BPF
#undef FILTER_BRF
#undef FILTER_MID_EQ
#undef FILTER_RESONZ
#undef FILTER_RINGZ
#undef FILTER_TWO_POLE
#undef FILTER_SOS
#undef FILTER_LOW_PASS
#undef FILTER_HIGH_PASS
#undef FILTER_ALL_PASS
#undef FILTER_BAND_PASS
#undef FILTER_BAND_STOP
#undef FILTER_PEAK
#undef FILTER_LOW_SHELF
#undef FILTER_HIGH_SHELF
#undef FILTER_IN
#undef FILTER_HERTZ
#undef FILTER_WIDTH
#undef FILTER_DECIBELS
#undef FORMLET_ATTACK
#undef FORMLET_DECAY
#undef KLANK_SCALE
#undef KLANK_OFFSET
#undef KLANK_DECAY_SCALE
#undef KLANK_MODES
#undef KLANK_HERTZ
#undef KLANK_LEVEL
#undef KLANK_SECONDS
#undef KLANK_MODE_INPUTS
#undef KT_FILTER

#define FREEVERB_LENGTHS kt__synthdef_ugens_freeverb__FREEVERB_LENGTHS
#define step_freeverb kt__synthdef_ugens_freeverb__step_freeverb
#define run_freeverb kt__synthdef_ugens_freeverb__run_freeverb
#define start_freeverb kt__synthdef_ugens_freeverb__start_freeverb
#define freeverb_channel kt__synthdef_ugens_freeverb__freeverb_channel
#define FREEVERB_COMBS kt__synthdef_ugens_freeverb__FREEVERB_COMBS
#define FREEVERB_LINES kt__synthdef_ugens_freeverb__FREEVERB_LINES
#define FREEVERB_STEREO_SPREAD kt__synthdef_ugens_freeverb__FREEVERB_STEREO_SPREAD
#define FREEVERB_MIX kt__synthdef_ugens_freeverb__FREEVERB_MIX
#define FREEVERB_ROOM kt__synthdef_ugens_freeverb__FREEVERB_ROOM
#define FREEVERB_DAMPING kt__synthdef_ugens_freeverb__FREEVERB_DAMPING
#define FREEVERB_SETTINGS kt__synthdef_ugens_freeverb__FREEVERB_SETTINGS

// ---- wasm/synthdef/ugens/freeverb.c

// FreeVerb and FreeVerb2: Jezar's Freeverb, with his tunings. Each channel has eight damped combs
// side by side, then four allpasses in a row. In scsynth every loop takes a frame more than its
// line's length.

enum { FREEVERB_COMBS = 8, FREEVERB_LINES = 12, FREEVERB_STEREO_SPREAD = 23 };

// These follow an input for each channel.
enum { FREEVERB_MIX, FREEVERB_ROOM, FREEVERB_DAMPING, FREEVERB_SETTINGS };

static const uint16_t FREEVERB_LENGTHS[FREEVERB_LINES] = {1116, 1188, 1277, 1356, 1422, 1491,
                                                          1557, 1617, 556,  441,  341,  225};

typedef struct {
  kt_delay_line lines[FREEVERB_LINES];
  float damped[FREEVERB_COMBS];
} freeverb_channel;

KT_INLINE float step_freeverb(freeverb_channel *channel, int spread, float feedback, float damping,
                              float x) {
  float wet = 0;
  for (int i = 0; i < FREEVERB_COMBS; i++) {
    kt_delay_line *line = &channel->lines[i];
    int length = FREEVERB_LENGTHS[i] + spread;
    wet += kt_tap(line, length);
    channel->damped[i] =
        kt_audible(kt_linear(damping, kt_tap(line, length + 1), channel->damped[i]));
    kt_push(line, x + feedback * channel->damped[i]);
  }
  for (int i = FREEVERB_COMBS; i < FREEVERB_LINES; i++) {
    kt_delay_line *line = &channel->lines[i];
    int length = FREEVERB_LENGTHS[i] + spread;
    float echo = kt_tap(line, length);
    kt_push(line, wet + 0.5F * kt_tap(line, length + 1));
    wet = echo - wet;
  }
  return wet;
}

static void run_freeverb(kt_unit *unit, int frames) {
  freeverb_channel *channels = unit->state;
  int count = unit->ugen->outputs;
  float mix = kt_clip(kt_in(unit, count + FREEVERB_MIX), 0, 1);
  float feedback = 0.7 + 0.28 * kt_clip(kt_in(unit, count + FREEVERB_ROOM), 0, 1);
  float damping = 0.4 * kt_clip(kt_in(unit, count + FREEVERB_DAMPING), 0, 1);
  for (int side = 0; side < count; side++) {
    float *out = kt_out(unit, side);
    for (int i = 0; i < frames; i++) {
      float x = 0.015F * (kt_at(unit, 0, i) + (count > 1 ? kt_at(unit, 1, i) : 0));
      float wet =
          step_freeverb(&channels[side], side * FREEVERB_STEREO_SPREAD, feedback, damping, x);
      out[i] = (1 - mix) * kt_at(unit, side, i) + mix * wet;
    }
  }
}

static void start_freeverb(kt_unit *unit) {
  freeverb_channel *channels = unit->state;
  for (int side = 0; side < unit->ugen->outputs; side++) {
    for (int i = 0; i < FREEVERB_LINES; i++) {
      int frames = FREEVERB_LENGTHS[i] + FREEVERB_STEREO_SPREAD + 1;
      if (!kt_open_delay_line(unit, &channels[side].lines[i], frames))
        return;
    }
  }
  kt_advance(unit);
}

#define KT_FREEVERB(channels)                                                                      \
  {                                                                                                \
    .start = start_freeverb, .run = run_freeverb, .state = (channels) * sizeof(freeverb_channel),  \
    .inputs = (channels) + FREEVERB_SETTINGS, .outputs = (channels)                                \
  }

const kt_ugen kt_FreeVerb = KT_FREEVERB(1);
const kt_ugen kt_FreeVerb2 = KT_FREEVERB(2);

#undef FREEVERB_LENGTHS
#undef step_freeverb
#undef run_freeverb
#undef start_freeverb
#undef freeverb_channel
#undef FREEVERB_COMBS
#undef FREEVERB_LINES
#undef FREEVERB_STEREO_SPREAD
#undef FREEVERB_MIX
#undef FREEVERB_ROOM
#undef FREEVERB_DAMPING
#undef FREEVERB_SETTINGS
#undef KT_FREEVERB

#define GVERB_LOOP_SHARES kt__synthdef_ugens_gverb__GVERB_LOOP_SHARES
#define GVERB_TAP_SHARES kt__synthdef_ugens_gverb__GVERB_TAP_SHARES
#define is_prime kt__synthdef_ugens_gverb__is_prime
#define nearest_prime kt__synthdef_ugens_gverb__nearest_prime
#define room_frames kt__synthdef_ugens_gverb__room_frames
#define open_gverb_line kt__synthdef_ugens_gverb__open_gverb_line
#define open_diffusers kt__synthdef_ugens_gverb__open_diffusers
#define gains_after kt__synthdef_ugens_gverb__gains_after
#define size_room kt__synthdef_ugens_gverb__size_room
#define start_gverb kt__synthdef_ugens_gverb__start_gverb
#define retune_gverb kt__synthdef_ugens_gverb__retune_gverb
#define diffuse kt__synthdef_ugens_gverb__diffuse
#define step_gverb_room kt__synthdef_ugens_gverb__step_gverb_room
#define run_gverb kt__synthdef_ugens_gverb__run_gverb
#define gverb_line kt__synthdef_ugens_gverb__gverb_line
#define gverb_state kt__synthdef_ugens_gverb__gverb_state
#define gverb_slopes kt__synthdef_ugens_gverb__gverb_slopes
#define GVERB_IN kt__synthdef_ugens_gverb__GVERB_IN
#define GVERB_METRES kt__synthdef_ugens_gverb__GVERB_METRES
#define GVERB_SECONDS kt__synthdef_ugens_gverb__GVERB_SECONDS
#define GVERB_DAMPING kt__synthdef_ugens_gverb__GVERB_DAMPING
#define GVERB_BANDWIDTH kt__synthdef_ugens_gverb__GVERB_BANDWIDTH
#define GVERB_SPREAD kt__synthdef_ugens_gverb__GVERB_SPREAD
#define GVERB_DRY kt__synthdef_ugens_gverb__GVERB_DRY
#define GVERB_EARLY kt__synthdef_ugens_gverb__GVERB_EARLY
#define GVERB_TAIL kt__synthdef_ugens_gverb__GVERB_TAIL
#define GVERB_MOST_METRES kt__synthdef_ugens_gverb__GVERB_MOST_METRES
#define GVERB_INPUTS kt__synthdef_ugens_gverb__GVERB_INPUTS
#define GVERB_SIDE_DIFFUSERS kt__synthdef_ugens_gverb__GVERB_SIDE_DIFFUSERS
#define GVERB_LONGEST_TAP kt__synthdef_ugens_gverb__GVERB_LONGEST_TAP
#define GVERB_METRES_A_SECOND kt__synthdef_ugens_gverb__GVERB_METRES_A_SECOND

// ---- wasm/synthdef/ugens/gverb.c

// GVerb: Juhana Sadeharju's design, with his tunings. The input is damped and diffused into a line
// whose four taps are the early reflections. They feed a network of four loops, which is the tail,
// and three more diffusers for each side make the sum stereo. A vector has a lane for each tap or
// loop.

enum {
  GVERB_IN,
  GVERB_METRES,
  GVERB_SECONDS,
  GVERB_DAMPING,
  GVERB_BANDWIDTH,
  GVERB_SPREAD,
  GVERB_DRY,
  GVERB_EARLY,
  GVERB_TAIL,
  GVERB_MOST_METRES,
  GVERB_INPUTS
};

enum { GVERB_SIDE_DIFFUSERS = 3, GVERB_LONGEST_TAP = 44000, GVERB_METRES_A_SECOND = 340 };

static const double GVERB_LOOP_SHARES[KT_LANES] = {1, 0.81649, 0.7071, 0.63245};
static const double GVERB_TAP_SHARES[KT_LANES] = {0.41, 0.3, 0.155, 0};

typedef struct {
  kt_delay_line line;
  int32_t length;
} gverb_line;

typedef struct {
  gverb_line entry, diffusers[2][GVERB_SIDE_DIFFUSERS], loops[KT_LANES];
  kt_delay_line early;
  kt_i32x4 tap_ages, loop_ages;
  kt_f32x4 tap_gains, loop_gains, damped;
  kt_f32x4 levels; // dry, early and tail
  float decay;     // for each frame
  float input;
} gverb_state;

static bool is_prime(int32_t number) {
  for (int32_t factor = 2; factor * factor <= number; factor++) {
    if (number % factor == 0)
      return false;
  }
  return number > 1;
}

static int32_t nearest_prime(int32_t number) {
  for (int32_t distance = 0;; distance++) {
    if (is_prime(number + distance))
      return number + distance;
    if (is_prime(number - distance))
      return number - distance;
  }
}

static float room_frames(const kt_unit *unit, float metres) {
  return kt_clip(kt_sample_rate(unit) * metres / GVERB_METRES_A_SECOND, 0, 1 << 30);
}

static bool open_gverb_line(kt_unit *unit, gverb_line *line, float frames) {
  line->length = kt_int_within(__builtin_rintf(frames), 1, INT32_MAX);
  return kt_open_delay_line(unit, &line->line, line->length);
}

// The four diffusers on the way to a side divide the shortest loop's length among them, at places
// that the spread shifts.
static bool open_diffusers(kt_unit *unit, gverb_state *gverb) {
  static const float shifts[2][2] = {{0.125541F, 0.854046F}, {-0.568366F, -0.126815F}};
  float spread = kt_clip(kt_in(unit, GVERB_SPREAD), -1000, 1000);
  float scale = (float)gverb->loops[KT_LANES - 1].length / 1341;
  bool ok = open_gverb_line(unit, &gverb->entry, 210 * scale);
  for (int side = 0; side < 2; side++) {
    float places[] = {210, 369 + __builtin_truncf(spread * shifts[side][0]),
                      931 + __builtin_truncf(3 * spread * shifts[side][1]), 1341};
    for (int i = 0; ok && i < GVERB_SIDE_DIFFUSERS; i++)
      ok = open_gverb_line(unit, &gverb->diffusers[side][i], (places[i + 1] - places[i]) * scale);
  }
  return ok;
}

static kt_f32x4 gains_after(float decay, kt_i32x4 ages) {
  kt_f32x4 gains = {0};
  for (int i = 0; i < KT_LANES; i++)
    gains[i] = kt_power(decay, ages[i]);
  return gains;
}

// The loops keep the room that they started with, and the first one its length too.
static void size_room(const kt_unit *unit, gverb_state *gverb, float metres) {
  float frames = room_frames(unit, metres);
  for (int i = 0; i < KT_LANES; i++) {
    int32_t length = gverb->loops[i].length;
    gverb->loop_ages[i] = i ? kt_int_within(GVERB_LOOP_SHARES[i] * frames, 1, length) : length;
    gverb->tap_ages[i] = 5 + kt_int_within(GVERB_TAP_SHARES[i] * frames, 0, GVERB_LONGEST_TAP);
  }
  gverb->tap_gains = gains_after(gverb->decay, gverb->tap_ages);
}

static void start_gverb(kt_unit *unit) {
  gverb_state *gverb = unit->state;
  float frames = room_frames(unit, kt_in(unit, GVERB_METRES));
  for (int i = 0; i < KT_LANES; i++) {
    float length = i ? (float)GVERB_LOOP_SHARES[i] * frames : (float)nearest_prime((int32_t)frames);
    if (!open_gverb_line(unit, &gverb->loops[i], length))
      return;
  }
  if (!open_diffusers(unit, gverb) || !kt_open_delay_line(unit, &gverb->early, GVERB_LONGEST_TAP))
    return;
  gverb->decay = kt_decay_factor(unit, kt_in(unit, GVERB_SECONDS));
  size_room(unit, gverb, kt_in(unit, GVERB_METRES));
}

typedef struct {
  kt_f32x4 taps, loops, levels;
} gverb_slopes;

// As in scsynth, the gains jump to their new values and then move as far again, and the taps learn
// of a new decay only at the next change.
static gverb_slopes retune_gverb(kt_unit *unit, gverb_state *gverb, int frames) {
  float metres = kt_in(unit, GVERB_METRES);
  float most = kt_in(unit, GVERB_MOST_METRES);
  bool changed = kt_changed(unit, GVERB_METRES, GVERB_TAIL);
  if (!changed && unit->voice->block > 0 && metres >= 1 && metres < most)
    return (gverb_slopes){0};
  kt_f32x4 old_taps = gverb->tap_gains;
  size_room(unit, gverb, metres > 1 ? (metres < most ? metres : most - 1) : 1);
  kt_f32x4 old_loops = -gains_after(gverb->decay, gverb->loop_ages);
  gverb->decay = kt_decay_factor(unit, kt_in(unit, GVERB_SECONDS));
  gverb->loop_gains = -gains_after(gverb->decay, gverb->loop_ages);
  kt_f32x4 levels = {kt_in(unit, GVERB_DRY), kt_in(unit, GVERB_EARLY), kt_in(unit, GVERB_TAIL)};
  return (gverb_slopes){(gverb->tap_gains - old_taps) / (float)frames,
                        (gverb->loop_gains - old_loops) / (float)frames,
                        (levels - gverb->levels) / (float)frames};
}

KT_INLINE float diffuse(gverb_line *diffuser, float gain, float x) {
  float echo = kt_tap(&diffuser->line, diffuser->length);
  float fed = x - gain * echo;
  kt_push(&diffuser->line, fed);
  return echo + gain * fed;
}

// Returns the early reflections and the tail, at their levels.
KT_INLINE float step_gverb_room(gverb_state *gverb, float damping, float x) {
  kt_f32x4 early = {0};
  kt_f32x4 tail = {0};
  for (int i = 0; i < KT_LANES; i++) {
    early[i] = kt_tap(&gverb->early, gverb->tap_ages[i]);
    tail[i] = kt_tap(&gverb->loops[i].line, gverb->loop_ages[i]);
  }
  kt_push(&gverb->early, x);
  early *= gverb->tap_gains;
  tail = gverb->damped = tail * gverb->loop_gains * (1 - damping) + gverb->damped * damping;

  static const kt_f32x4 mixing[KT_LANES] = {
      {1, 1, -1, -1}, {1, -1, -1, 1}, {-1, 1, -1, 1}, {1, 1, 1, 1}};
  for (int i = 0; i < KT_LANES; i++)
    kt_push(&gverb->loops[i].line, early[i] + kt_sum(mixing[i] * tail) / 2);
  return kt_sum((kt_f32x4){1, -1, 1, -1} * (early * gverb->levels[1] + tail * gverb->levels[2]));
}

static void run_gverb(kt_unit *unit, int frames) {
  gverb_state *gverb = unit->state;
  gverb_slopes slopes = retune_gverb(unit, gverb, frames);
  float damping = kt_in(unit, GVERB_DAMPING);
  float bandwidth = kt_in(unit, GVERB_BANDWIDTH);
  for (int i = 0; i < frames; i++) {
    float x = kt_audible(kt_at(unit, GVERB_IN, i));
    gverb->input = kt_linear(bandwidth, gverb->input, x);
    float room = step_gverb_room(gverb, damping, diffuse(&gverb->entry, 0.75F, gverb->input));
    for (int side = 0; side < 2; side++) {
      float wet = room + x * gverb->levels[1];
      for (int stage = 0; stage < GVERB_SIDE_DIFFUSERS; stage++)
        wet = diffuse(&gverb->diffusers[side][stage], stage ? 0.625F : 0.75F, wet);
      kt_out(unit, side)[i] = wet + x * gverb->levels[0];
    }
    gverb->tap_gains += slopes.taps;
    gverb->loop_gains += slopes.loops;
    gverb->levels += slopes.levels;
  }
  gverb->input = kt_flush(gverb->input);
  for (int i = 0; i < KT_LANES; i++)
    gverb->damped[i] = kt_flush(gverb->damped[i]);
}

const kt_ugen kt_GVerb = {.start = start_gverb,
                          .run = run_gverb,
                          .state = sizeof(gverb_state),
                          .inputs = GVERB_INPUTS,
                          .outputs = 2};

#undef GVERB_LOOP_SHARES
#undef GVERB_TAP_SHARES
#undef is_prime
#undef nearest_prime
#undef room_frames
#undef open_gverb_line
#undef open_diffusers
#undef gains_after
#undef size_room
#undef start_gverb
#undef retune_gverb
#undef diffuse
#undef step_gverb_room
#undef run_gverb
#undef gverb_line
#undef gverb_state
#undef gverb_slopes
#undef GVERB_IN
#undef GVERB_METRES
#undef GVERB_SECONDS
#undef GVERB_DAMPING
#undef GVERB_BANDWIDTH
#undef GVERB_SPREAD
#undef GVERB_DRY
#undef GVERB_EARLY
#undef GVERB_TAIL
#undef GVERB_MOST_METRES
#undef GVERB_INPUTS
#undef GVERB_SIDE_DIFFUSERS
#undef GVERB_LONGEST_TAP
#undef GVERB_METRES_A_SECOND

#define harmonics_that_fit kt__synthdef_ugens_harmonics__harmonics_that_fit
#define table_cosecants kt__synthdef_ugens_harmonics__table_cosecants
#define any_lane kt__synthdef_ugens_harmonics__any_lane
#define write_blips kt__synthdef_ugens_harmonics__write_blips
#define write_fading_blips kt__synthdef_ugens_harmonics__write_fading_blips
#define integrate_blips kt__synthdef_ugens_harmonics__integrate_blips
#define run_harmonic_osc kt__synthdef_ugens_harmonics__run_harmonic_osc
#define start_harmonic_osc kt__synthdef_ugens_harmonics__start_harmonic_osc
#define harmonic_osc kt__synthdef_ugens_harmonics__harmonic_osc
#define HARMONIC_BLIP kt__synthdef_ugens_harmonics__HARMONIC_BLIP
#define HARMONIC_SAW kt__synthdef_ugens_harmonics__HARMONIC_SAW
#define HARMONIC_PULSE kt__synthdef_ugens_harmonics__HARMONIC_PULSE

// ---- wasm/synthdef/ugens/harmonics.c

// The band-limited oscillators. Blip is the mean of N harmonic cosines, which comes to
// (sin((2N + 1) x) / sin x - 1) / 2N, where x is half the phase. Saw is its leaky integral, and
// Pulse that of the difference of two. When N changes, the old and the new fade across one block.

enum { HARMONIC_BLIP, HARMONIC_SAW, HARMONIC_PULSE };

#define HARMONIC_LEAK 0.999F

typedef struct {
  uint32_t phase, step;
  uint32_t width; // Pulse: the phase between its two edges
  int32_t count;
  float hertz;
  float level;
} harmonic_osc;

static int32_t harmonics_that_fit(const kt_unit *unit) {
  return kt_to_int(kt_sample_rate(unit) / 2 / kt_in(unit, 0));
}

static int32_t harmonic_count(const kt_unit *unit) {
  int32_t most = harmonics_that_fit(unit);
  if (unit->ugen->variant != HARMONIC_BLIP)
    return most;
  int32_t wanted = kt_to_int(kt_in(unit, 1));
  return wanted > most ? most : kt_most(wanted, 1);
}

// scsynth interpolates 1 / sin x in a table of 8192 steps, except within 9 of a pole. The chords
// lie above the curve, and the integrals turn that into an offset. Far from a pole it is nothing.
KT_INLINE kt_f32x4 table_cosecants(kt_u32x4 phases, kt_f32x4 sines) {
  const float step = 2 * KT_PI / 8192;
  kt_f32x4 exact = 1 / sines;
  kt_f32x4 past = kt_to_float((kt_i32x4)(phases & 0xFFFF)) * (step / 0x10000);
  kt_f32x4 excess = past * (step - past) * exact * (exact * exact);
  return exact + (kt_f32x4)((kt_i32x4)excess & (kt_abs(sines) > 9 * step));
}

KT_INLINE bool any_lane(kt_i32x4 mask) {
#ifdef __wasm_simd128__
  return wasm_v128_any_true((v128_t)mask);
#else
  return mask[0] | mask[1] | mask[2] | mask[3];
#endif
}

static void write_blips(float *out, int frames, uint32_t phase, uint32_t step, int32_t count) {
  kt_u32x4 phases = phase + step * (kt_u32x4){0, 1, 2, 3};
  uint32_t multiple = 2 * (uint32_t)count + 1;
  kt_u32x4 multiples = phases * multiple;
  float scale = 0.5F / (float)count;
  for (int i = 0; i < frames; i += KT_LANES) {
    kt_f32x4 below = kt_sines(phases);
    kt_f32x4 above = kt_sines(multiples);
    kt_f32x4 blips;
    if (any_lane(kt_abs(below) < 0.06F)) {
      blips = (above * table_cosecants(phases, below) - 1) * scale;
      blips = kt_select(kt_abs(below) < 0.0005F, kt_splat(1), blips);
    } else {
      blips = (above / below - 1) * scale;
    }
    kt_store(out + i, blips);
    phases += step * KT_LANES;
    multiples += step * KT_LANES * multiple;
  }
}

static void write_fading_blips(float *out, int frames, uint32_t phase, uint32_t step,
                               int32_t old_count, int32_t count) {
  write_blips(out, frames, phase, step, count);
  if (count == old_count)
    return;
  float old[KT_SYNTH_BLOCK];
  write_blips(old, frames, phase, step, old_count);
  for (int i = 0; i < frames; i++)
    out[i] = old[i] + (out[i] - old[i]) * ((float)i / KT_SYNTH_BLOCK);
}

// Of `rises` less `falls`, four frames at a time: each lane first gathers those before it.
static float integrate_blips(float *out, const float *rises, const float *falls, int frames,
                             float level) {
  const float leak = HARMONIC_LEAK;
  if (frames == 1)
    return *out = *rises - *falls + leak * level;
  const kt_f32x4 leaks = {leak, leak * leak, leak * leak * leak, leak * leak * leak * leak};
  const kt_f32x4 none = {0};
  kt_f32x4 last = kt_splat(level);
  KT_UNROLL(2)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES) {
    kt_f32x4 sums = kt_load(rises + i) - kt_load(falls + i);
    sums += __builtin_shufflevector(none, sums, 3, 4, 5, 6) * leaks[0];
    sums += __builtin_shufflevector(none, sums, 2, 3, 4, 5) * leaks[1];
    sums += last * leaks;
    kt_store(out + i, sums);
    last = __builtin_shufflevector(sums, sums, 3, 3, 3, 3);
  }
  return last[0];
}

static void run_harmonic_osc(kt_unit *unit, int frames) {
  static const float no_falls[KT_SYNTH_BLOCK];
  harmonic_osc *osc = unit->state;
  int variant = unit->ugen->variant;
  float hertz = kt_in(unit, 0);
  int32_t count = osc->count;
  uint32_t step = osc->step;
  if (hertz != osc->hertz || variant == HARMONIC_BLIP) {
    count = harmonic_count(unit);
    step = osc->step = kt_phase_step(unit, hertz / 2);
    bool lags = variant == HARMONIC_BLIP ? kt_to_int(kt_in(unit, 1)) > count : count != osc->count;
    if (lags && osc->hertz > hertz)
      step = kt_phase_step(unit, osc->hertz / 2);
  }

  float rises[KT_SYNTH_BLOCK];
  float falls[KT_SYNTH_BLOCK];
  write_fading_blips(rises, frames, osc->phase, step, osc->count, count);
  if (variant == HARMONIC_PULSE) {
    uint32_t width = kt_to_int(kt_in(unit, 1) * (KT_CYCLE / 2.0));
    uint32_t widening = (int32_t)(width - osc->width) / KT_SYNTH_BLOCK;
    write_fading_blips(falls, frames, osc->phase + osc->width, step + widening, osc->count, count);
    osc->width = width;
  }
  if (variant == HARMONIC_BLIP)
    memcpy(unit->out, rises, frames * sizeof(float));
  else
    osc->level = integrate_blips(unit->out, rises, variant == HARMONIC_PULSE ? falls : no_falls,
                                 frames, osc->level);
  osc->phase += step * frames;
  osc->count = count;
  osc->hertz = hertz;
}

static void start_harmonic_osc(kt_unit *unit) {
  int variant = unit->ugen->variant;
  *(harmonic_osc *)unit->state = (harmonic_osc){
      .step = kt_phase_step(unit, kt_in(unit, 0) / 2),
      .count = variant == HARMONIC_BLIP ? kt_most(harmonic_count(unit), 1) : harmonic_count(unit),
      .hertz = kt_in(unit, 0),
      .level = variant == HARMONIC_SAW ? -0.46F : 0,
  };
  if (variant != HARMONIC_PULSE)
    kt_peek(unit);
}

#define KT_HARMONIC_OSC(kind, input_count)                                                         \
  {                                                                                                \
    .start = start_harmonic_osc, .run = run_harmonic_osc, .state = sizeof(harmonic_osc),           \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

const kt_ugen kt_Blip = KT_HARMONIC_OSC(HARMONIC_BLIP, 2);
const kt_ugen kt_Saw = KT_HARMONIC_OSC(HARMONIC_SAW, 1);
const kt_ugen kt_Pulse = KT_HARMONIC_OSC(HARMONIC_PULSE, 2);

#undef harmonics_that_fit
#undef table_cosecants
#undef any_lane
#undef write_blips
#undef write_fading_blips
#undef integrate_blips
#undef run_harmonic_osc
#undef start_harmonic_osc
#undef harmonic_osc
#undef HARMONIC_BLIP
#undef HARMONIC_SAW
#undef HARMONIC_PULSE
#undef HARMONIC_LEAK
#undef KT_HARMONIC_OSC

#define run_ladder kt__synthdef_ugens_ladder__run_ladder
#define ladder_state kt__synthdef_ugens_ladder__ladder_state
#define LADDER_IN kt__synthdef_ugens_ladder__LADDER_IN
#define LADDER_HERTZ kt__synthdef_ugens_ladder__LADDER_HERTZ
#define LADDER_FEEDBACK kt__synthdef_ugens_ladder__LADDER_FEEDBACK
#define LADDER_RESET kt__synthdef_ugens_ladder__LADDER_RESET
#define LADDER_INPUTS kt__synthdef_ugens_ladder__LADDER_INPUTS
#define LADDER_STAGES kt__synthdef_ugens_ladder__LADDER_STAGES
#define MOST_LADDER_FEEDBACK kt__synthdef_ugens_ladder__MOST_LADDER_FEEDBACK

// ---- wasm/synthdef/ugens/ladder.c

// MoogFF: four one-pole low-passes in a feedback loop that is solved without a delay, after
// Federico Fontana, "Preserving the structure of the Moog VCF in the digital domain" (2007).

enum { LADDER_IN, LADDER_HERTZ, LADDER_FEEDBACK, LADDER_RESET, LADDER_INPUTS };
enum { LADDER_STAGES = 4, MOST_LADDER_FEEDBACK = 4 };

typedef struct {
  double gain; // of each stage, for what enters it in this same frame
  double memories[LADDER_STAGES];
  float feedback;
} ladder_state;

static void run_ladder(kt_unit *unit, int frames) {
  ladder_state *ladder = unit->state;
  if (kt_changed(unit, LADDER_HERTZ, 1)) {
    double warped = kt_tan(kt_radians(unit, kt_in(unit, LADDER_HERTZ)) / 2);
    ladder->gain = warped > 0 ? warped / (warped + 1) : 0;
  }
  double memories[LADDER_STAGES];
  for (int stage = 0; stage < LADDER_STAGES; stage++)
    memories[stage] = kt_in(unit, LADDER_RESET) > 0 ? 0 : kt_flush(ladder->memories[stage]);
  float target = kt_clip(kt_in(unit, LADDER_FEEDBACK), 0, MOST_LADDER_FEEDBACK);
  double feedback = unit->voice->block < 0 ? target : ladder->feedback;
  double slope = (target - feedback) / frames;
  double gain = ladder->gain;
  double through = gain * gain * gain * gain;

  for (int i = 0; i < frames; i++, feedback += slope) {
    double stored = 0;
    for (int stage = 0; stage < LADDER_STAGES; stage++)
      stored = stored * gain + memories[stage];
    double x = kt_at(unit, LADDER_IN, i);
    double y = (through * x + stored) / (1 + through * feedback);
    unit->out[i] = y;
    x -= feedback * y;
    for (int stage = 0; stage < LADDER_STAGES; stage++) {
      double passed = gain * x + memories[stage];
      memories[stage] = gain * x + (1 - 2 * gain) * passed;
      x = passed;
    }
  }
  memcpy(ladder->memories, memories, sizeof memories);
  ladder->feedback = target;
}

const kt_ugen kt_MoogFF = {
    .run = run_ladder, .state = sizeof(ladder_state), .inputs = LADDER_INPUTS, .outputs = 1};

#undef run_ladder
#undef ladder_state
#undef LADDER_IN
#undef LADDER_HERTZ
#undef LADDER_FEEDBACK
#undef LADDER_RESET
#undef LADDER_INPUTS
#undef LADDER_STAGES
#undef MOST_LADDER_FEEDBACK

#define start_line kt__synthdef_ugens_lines__start_line
#define run_line kt__synthdef_ugens_lines__run_line
#define aim_linen kt__synthdef_ugens_lines__aim_linen
#define step_linen kt__synthdef_ugens_lines__step_linen
#define run_linen kt__synthdef_ugens_lines__run_linen
#define start_linen kt__synthdef_ugens_lines__start_linen
#define source_is_done kt__synthdef_ugens_lines__source_is_done
#define run_done kt__synthdef_ugens_lines__run_done
#define run_free_self kt__synthdef_ugens_lines__run_free_self
#define line_state kt__synthdef_ugens_lines__line_state
#define linen_state kt__synthdef_ugens_lines__linen_state
#define LINE_FROM kt__synthdef_ugens_lines__LINE_FROM
#define LINE_TO kt__synthdef_ugens_lines__LINE_TO
#define LINE_SECONDS kt__synthdef_ugens_lines__LINE_SECONDS
#define LINE_DONE_ACTION kt__synthdef_ugens_lines__LINE_DONE_ACTION
#define LINE_ADDS kt__synthdef_ugens_lines__LINE_ADDS
#define LINE_MULTIPLIES kt__synthdef_ugens_lines__LINE_MULTIPLIES
#define LINEN_GATE kt__synthdef_ugens_lines__LINEN_GATE
#define LINEN_ATTACK kt__synthdef_ugens_lines__LINEN_ATTACK
#define LINEN_LEVEL kt__synthdef_ugens_lines__LINEN_LEVEL
#define LINEN_RELEASE kt__synthdef_ugens_lines__LINEN_RELEASE
#define LINEN_DONE_ACTION kt__synthdef_ugens_lines__LINEN_DONE_ACTION

// ---- wasm/synthdef/ugens/lines.c

// Line, XLine and Linen, and the units that end a voice.

enum { LINE_FROM, LINE_TO, LINE_SECONDS, LINE_DONE_ACTION };
enum { LINE_ADDS, LINE_MULTIPLIES };

typedef struct {
  double level, gain, step;
  float target;
  int32_t frames_left;
} line_state;

static void start_line(kt_unit *unit) {
  double from = kt_in(unit, LINE_FROM);
  double to = kt_in(unit, LINE_TO);
  int32_t frames = kt_most(kt_to_int(kt_in(unit, LINE_SECONDS) * kt_sample_rate(unit) + 0.5), 0);
  bool multiplies = unit->ugen->variant == LINE_MULTIPLIES;
  line_state *line = unit->state;
  // In scsynth, an XLine of no length is never done.
  *line = (line_state){.level = to, .gain = 1, .target = to, .frames_left = !multiplies};
  *unit->out = to;
  if (!frames)
    return;
  line->gain = multiplies ? kt_power(to / from, 1.0 / frames) : 1;
  line->step = multiplies ? 0 : (to - from) / frames;
  line->level = from * line->gain + line->step;
  line->frames_left = frames;
  *unit->out = multiplies ? from : line->level;
}

static void run_line(kt_unit *unit, int frames) {
  line_state *line = unit->state;
  int count = kt_least(frames, line->frames_left);
  double level = line->level;
  for (int i = 0; i < count; i++) {
    unit->out[i] = level;
    level = level * line->gain + line->step;
  }
  line->level = level;
  line->frames_left -= count;
  kt_fill(unit->out + count, frames - count, line->target);
  if (!count) {
    kt_sleep(unit);
  } else if (!line->frames_left) {
    unit->done = true;
    kt_done_action(unit, kt_in(unit, LINE_DONE_ACTION));
  }
}

#define KT_LINE(kind)                                                                              \
  {                                                                                                \
    .start = start_line, .run = run_line, .state = sizeof(line_state), .inputs = 4, .outputs = 1,  \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_Line = KT_LINE(LINE_ADDS);
const kt_ugen kt_XLine = KT_LINE(LINE_MULTIPLIES);

enum { LINEN_GATE, LINEN_ATTACK, LINEN_LEVEL, LINEN_RELEASE, LINEN_DONE_ACTION };

typedef struct {
  enum { LINEN_IDLE, LINEN_RISING, LINEN_HELD, LINEN_FALLING, LINEN_ENDING } stage;
  double level, step;
  int32_t frames_left;
  float gate;
} linen_state;

static void aim_linen(const kt_unit *unit, linen_state *linen, float target, float seconds) {
  linen->frames_left = kt_most(kt_to_int(seconds * kt_sample_rate(unit)), 1);
  linen->step = (target - linen->level) / linen->frames_left;
}

static float step_linen(kt_unit *unit, linen_state *linen, float gate) {
  if (kt_triggered(&linen->gate, gate)) {
    unit->done = false;
    linen->stage = LINEN_RISING;
    aim_linen(unit, linen, kt_in(unit, LINEN_LEVEL), kt_in(unit, LINEN_ATTACK));
  }
  float level = linen->stage == LINEN_IDLE || linen->stage == LINEN_ENDING ? 0 : linen->level;
  if (linen->stage == LINEN_RISING || linen->stage == LINEN_FALLING) {
    linen->level += linen->step;
    if (!--linen->frames_left)
      linen->stage++;
  } else if (linen->stage == LINEN_HELD && gate <= 0) {
    linen->stage = LINEN_FALLING;
    aim_linen(unit, linen, 0, gate <= -1 ? -gate - 1 : kt_in(unit, LINEN_RELEASE));
  } else if (linen->stage == LINEN_ENDING) {
    linen->stage = LINEN_IDLE;
    unit->done = true;
    kt_done_action(unit, kt_in(unit, LINEN_DONE_ACTION));
  } else {
    kt_sleep(unit);
  }
  return level;
}

static void run_linen(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = step_linen(unit, unit->state, kt_at(unit, LINEN_GATE, i));
}

static void start_linen(kt_unit *unit) {
  if (kt_in(unit, LINEN_GATE) <= -1)
    ((linen_state *)unit->state)->stage = LINEN_HELD;
  kt_advance(unit);
}

const kt_ugen kt_Linen = {.start = start_linen,
                          .run = run_linen,
                          .state = sizeof(linen_state),
                          .inputs = 5,
                          .outputs = 1};

static bool source_is_done(const kt_unit *unit) {
  return unit->in[0].source && unit->in[0].source->done;
}

static void run_done(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, source_is_done(unit));
}

// The variant is 1 for those that watch a done flag instead of a trigger.
static void run_free_self(kt_unit *unit, int frames) {
  bool watches = unit->ugen->variant;
  unit->voice->ended |= watches ? source_is_done(unit) : kt_in(unit, 0) > 0;
  if (unit->output_count)
    kt_fill(unit->out, frames, watches ? kt_in(unit, 0) : 0);
}

const kt_ugen kt_Done = {.run = run_done, .inputs = 1, .outputs = 1};
const kt_ugen kt_FreeSelf = {.run = run_free_self, .inputs = 1};
const kt_ugen kt_PauseSelf = {.run = run_free_self, .inputs = 1};
const kt_ugen kt_FreeSelfWhenDone = {.run = run_free_self, .inputs = 1, .variant = 1};
const kt_ugen kt_PauseSelfWhenDone = {.run = run_free_self, .inputs = 1, .variant = 1};

#undef start_line
#undef run_line
#undef aim_linen
#undef step_linen
#undef run_linen
#undef start_linen
#undef source_is_done
#undef run_done
#undef run_free_self
#undef line_state
#undef linen_state
#undef LINE_FROM
#undef LINE_TO
#undef LINE_SECONDS
#undef LINE_DONE_ACTION
#undef LINE_ADDS
#undef LINE_MULTIPLIES
#undef LINEN_GATE
#undef LINEN_ATTACK
#undef LINEN_LEVEL
#undef LINEN_RELEASE
#undef LINEN_DONE_ACTION
#undef KT_LINE

#define random_sign kt__synthdef_ugens_noise__random_sign
#define run_white_noise kt__synthdef_ugens_noise__run_white_noise
#define run_clip_noise kt__synthdef_ugens_noise__run_clip_noise
#define run_gray_noise kt__synthdef_ugens_noise__run_gray_noise
#define throw_pink_die kt__synthdef_ugens_noise__throw_pink_die
#define run_pink_noise kt__synthdef_ugens_noise__run_pink_noise
#define start_pink_noise kt__synthdef_ugens_noise__start_pink_noise
#define start_brown_noise kt__synthdef_ugens_noise__start_brown_noise
#define run_brown_noise kt__synthdef_ugens_noise__run_brown_noise
#define run_dust kt__synthdef_ugens_noise__run_dust
#define run_crackle kt__synthdef_ugens_noise__run_crackle
#define start_crackle kt__synthdef_ugens_noise__start_crackle
#define begin_noise_segment kt__synthdef_ugens_noise__begin_noise_segment
#define run_segment_noise kt__synthdef_ugens_noise__run_segment_noise
#define start_segment_noise kt__synthdef_ugens_noise__start_segment_noise
#define add_noise_point kt__synthdef_ugens_noise__add_noise_point
#define run_phased_noise kt__synthdef_ugens_noise__run_phased_noise
#define start_phased_noise kt__synthdef_ugens_noise__start_phased_noise
#define pink_state kt__synthdef_ugens_noise__pink_state
#define crackle_state kt__synthdef_ugens_noise__crackle_state
#define segment_noise kt__synthdef_ugens_noise__segment_noise
#define phased_noise kt__synthdef_ugens_noise__phased_noise
#define PINK_DICE kt__synthdef_ugens_noise__PINK_DICE
#define PINK_DIE_SHIFT kt__synthdef_ugens_noise__PINK_DIE_SHIFT
#define NOISE_SIGNS kt__synthdef_ugens_noise__NOISE_SIGNS
#define NOISE_STEPS kt__synthdef_ugens_noise__NOISE_STEPS
#define NOISE_LINES kt__synthdef_ugens_noise__NOISE_LINES
#define NOISE_CURVES kt__synthdef_ugens_noise__NOISE_CURVES

// ---- wasm/synthdef/ugens/noise.c

// Noise. It has the spectrum and the distribution of scsynth's, but other numbers.

#define KT_NOISE(starter, runner, type, input_count, kind)                                         \
  {                                                                                                \
    .start = (starter), .run = (runner), .state = sizeof(type), .inputs = (input_count),           \
    .outputs = 1, .variant = (kind)                                                                \
  }

KT_INLINE float random_sign(kt_unit *unit) { return kt_random_bits(unit) >> 31 ? 1 : -1; }

static void run_white_noise(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_random_signed(unit);
}

static void run_clip_noise(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = random_sign(unit);
}

const kt_ugen kt_WhiteNoise = {.run = run_white_noise, .outputs = 1};
const kt_ugen kt_ClipNoise = {.run = run_clip_noise, .outputs = 1};

// Flips one bit of a word in each frame.
static void run_gray_noise(kt_unit *unit, int frames) {
  uint32_t *word = unit->state;
  for (int i = 0; i < frames; i++) {
    *word ^= 1U << kt_random_bits(unit) % 32;
    unit->out[i] = (float)(int32_t)*word * 0x1p-31F;
  }
}

const kt_ugen kt_GrayNoise = KT_NOISE(NULL, run_gray_noise, uint32_t, 0, 0);

// The Voss-McCartney method: a sum of dice, each thrown half as often as the one before.

enum { PINK_DICE = 16, PINK_DIE_SHIFT = 13 };

typedef struct {
  int32_t dice[PINK_DICE], sum;
} pink_state;

static void throw_pink_die(pink_state *pink, int die, uint32_t bits) {
  pink->sum -= pink->dice[die];
  pink->sum += pink->dice[die] = (int32_t)(bits >> PINK_DIE_SHIFT);
}

static void run_pink_noise(kt_unit *unit, int frames) {
  pink_state *pink = unit->state;
  for (int i = 0; i < frames; i++) {
    uint32_t bits = kt_random_bits(unit);
    throw_pink_die(pink, __builtin_ctz(bits | 1U << 31) % PINK_DICE, bits);
    int32_t white = (int32_t)(kt_random_bits(unit) >> PINK_DIE_SHIFT);
    unit->out[i] = (float)(pink->sum + white) * 0x1p-22F - 1;
  }
}

static void start_pink_noise(kt_unit *unit) {
  for (int die = 0; die < PINK_DICE; die++)
    throw_pink_die(unit->state, die, kt_random_bits(unit));
  kt_advance(unit);
}

const kt_ugen kt_PinkNoise = KT_NOISE(start_pink_noise, run_pink_noise, pink_state, 0, 0);

static void start_brown_noise(kt_unit *unit) {
  *unit->out = *(float *)unit->state = kt_random_signed(unit);
}

static void run_brown_noise(kt_unit *unit, int frames) {
  float level = *(float *)unit->state;
  for (int i = 0; i < frames; i++) {
    level += kt_random_signed(unit) / 8;
    if (__builtin_fabsf(level) > 1)
      level = __builtin_copysignf(2, level) - level;
    unit->out[i] = level;
  }
  *(float *)unit->state = level;
}

const kt_ugen kt_BrownNoise = KT_NOISE(start_brown_noise, run_brown_noise, float, 0, 0);

// The variant is 1 for impulses of both signs.
static void run_dust(kt_unit *unit, int frames) {
  float chance = kt_in(unit, 0) * kt_sample_seconds(unit);
  float is_signed = unit->ugen->variant;
  for (int i = 0; i < frames; i++) {
    float draw = kt_random(unit);
    unit->out[i] = draw < chance ? draw / chance * (1 + is_signed) - is_signed : 0;
  }
}

const kt_ugen kt_Dust = {.run = run_dust, .inputs = 1, .outputs = 1};
const kt_ugen kt_Dust2 = {.run = run_dust, .inputs = 1, .outputs = 1, .variant = 1};

typedef struct {
  float last, before;
} crackle_state;

static void run_crackle(kt_unit *unit, int frames) {
  crackle_state *crackle = unit->state;
  for (int i = 0; i < frames; i++) {
    unit->out[i] = __builtin_fabsf(crackle->last * kt_in(unit, 0) - crackle->before - 0.05F);
    *crackle = (crackle_state){unit->out[i], crackle->last};
  }
}

static void start_crackle(kt_unit *unit) {
  ((crackle_state *)unit->state)->last = kt_random(unit);
  kt_advance(unit);
}

const kt_ugen kt_Crackle = KT_NOISE(start_crackle, run_crackle, crackle_state, 1, 0);

// Low-frequency noise joins random points in one of these ways.
enum { NOISE_SIGNS, NOISE_STEPS, NOISE_LINES, NOISE_CURVES };

// The LFNoise units read their frequency at each point, and put the next a whole number of frames
// later.

typedef struct {
  float level, slope, bend;
  float point, midpoint; // a curve runs from one midpoint of its points to the next
  int32_t frames_left;
} segment_noise;

static void begin_noise_segment(kt_unit *unit, segment_noise *noise) {
  int kind = unit->ugen->variant;
  double length = kt_sample_rate(unit) / kt_clip(kt_in(unit, 0), 0.001F, KT_INFINITY);
  noise->frames_left = kt_int_within(length, kind == NOISE_CURVES ? 2 : 1, INT32_MAX);
  float frames = (float)noise->frames_left;
  float point = kind == NOISE_SIGNS ? random_sign(unit) : kt_random_signed(unit);
  if (kind == NOISE_CURVES) {
    noise->level = noise->midpoint;
    noise->midpoint = (noise->point + point) / 2;
    noise->point = point;
    float shortfall = noise->midpoint - noise->level - frames * noise->slope;
    noise->bend = 2 * shortfall / (frames * frames + frames);
  } else if (kind == NOISE_LINES) {
    noise->slope = (point - noise->level) / frames;
  } else {
    noise->level = point;
  }
}

static void run_segment_noise(kt_unit *unit, int frames) {
  segment_noise *noise = unit->state;
  for (int i = 0; i < frames; i++, noise->frames_left--) {
    if (!noise->frames_left)
      begin_noise_segment(unit, noise);
    unit->out[i] = noise->level;
    noise->slope += noise->bend;
    noise->level += noise->slope;
  }
}

static void start_segment_noise(kt_unit *unit) {
  segment_noise *noise = unit->state;
  noise->level = noise->point = kt_random_signed(unit);
  noise->midpoint = noise->point / 2;
  kt_advance(unit);
}

#define KT_SEGMENT_NOISE(kind)                                                                     \
  KT_NOISE(start_segment_noise, run_segment_noise, segment_noise, 1, kind)

const kt_ugen kt_LFClipNoise = KT_SEGMENT_NOISE(NOISE_SIGNS);
const kt_ugen kt_LFNoise0 = KT_SEGMENT_NOISE(NOISE_STEPS);
const kt_ugen kt_LFNoise1 = KT_SEGMENT_NOISE(NOISE_LINES);
const kt_ugen kt_LFNoise2 = KT_SEGMENT_NOISE(NOISE_CURVES);

// The LFD units follow their frequency all the time, with a phase that falls from 1 to 0.

typedef struct {
  float phase;
  float points[4]; // the newest last
} phased_noise;

static void add_noise_point(kt_unit *unit, float points[4]) {
  int kind = unit->ugen->variant;
  float reach = kind == NOISE_CURVES ? 0.8F : 1; // a curve overshoots its points
  for (int i = 0; i < 3; i++)
    points[i] = points[i + 1];
  points[3] = kind == NOISE_SIGNS ? random_sign(unit) : reach * kt_random_signed(unit);
}

static void run_phased_noise(kt_unit *unit, int frames) {
  phased_noise *noise = unit->state;
  float *points = noise->points;
  int kind = unit->ugen->variant;
  float seconds = kt_sample_seconds(unit);
  for (int i = 0; i < frames; i++) {
    noise->phase -= kt_at(unit, 0, i) * seconds;
    if (noise->phase < 0) {
      noise->phase = kt_fraction(noise->phase);
      add_noise_point(unit, points);
    }
    if (kind == NOISE_CURVES)
      unit->out[i] = kt_cubic(1 - noise->phase, points[0], points[1], points[2], points[3]);
    else
      unit->out[i] = kt_linear(kind == NOISE_LINES ? noise->phase : 0, points[3], points[2]);
  }
}

static void start_phased_noise(kt_unit *unit) {
  phased_noise *noise = unit->state;
  for (int i = 0; unit->ugen->variant >= NOISE_LINES && i < 4; i++)
    add_noise_point(unit, noise->points);
  kt_advance(unit);
}

#define KT_PHASED_NOISE(kind) KT_NOISE(start_phased_noise, run_phased_noise, phased_noise, 1, kind)

const kt_ugen kt_LFDClipNoise = KT_PHASED_NOISE(NOISE_SIGNS);
const kt_ugen kt_LFDNoise0 = KT_PHASED_NOISE(NOISE_STEPS);
const kt_ugen kt_LFDNoise1 = KT_PHASED_NOISE(NOISE_LINES);
const kt_ugen kt_LFDNoise3 = KT_PHASED_NOISE(NOISE_CURVES);

#undef random_sign
#undef run_white_noise
#undef run_clip_noise
#undef run_gray_noise
#undef throw_pink_die
#undef run_pink_noise
#undef start_pink_noise
#undef start_brown_noise
#undef run_brown_noise
#undef run_dust
#undef run_crackle
#undef start_crackle
#undef begin_noise_segment
#undef run_segment_noise
#undef start_segment_noise
#undef add_noise_point
#undef run_phased_noise
#undef start_phased_noise
#undef pink_state
#undef crackle_state
#undef segment_noise
#undef phased_noise
#undef PINK_DICE
#undef PINK_DIE_SHIFT
#undef NOISE_SIGNS
#undef NOISE_STEPS
#undef NOISE_LINES
#undef NOISE_CURVES
#undef KT_NOISE
#undef KT_SEGMENT_NOISE
#undef KT_PHASED_NOISE

#define position_input kt__synthdef_ugens_panners__position_input
#define panner_level kt__synthdef_ugens_panners__panner_level
#define find_pan_gains kt__synthdef_ugens_panners__find_pan_gains
#define write_weighed kt__synthdef_ugens_panners__write_weighed
#define run_panner kt__synthdef_ugens_panners__run_panner
#define start_panner kt__synthdef_ugens_panners__start_panner
#define panner_state kt__synthdef_ugens_panners__panner_state
#define PAN_TWO_SIGNALS kt__synthdef_ugens_panners__PAN_TWO_SIGNALS
#define PAN_SUMS kt__synthdef_ugens_panners__PAN_SUMS
#define PAN_LINEAR kt__synthdef_ugens_panners__PAN_LINEAR

// ---- wasm/synthdef/ugens/panners.c

// Panners and crossfades. Each weighs one or two signals by a pair of gains, which follow from a
// position and a level, and then keeps the two apart or adds them.

enum { PAN_TWO_SIGNALS = 1, PAN_SUMS = 2, PAN_LINEAR = 4 };

typedef struct {
  float gains[2];
  float position, level;
} panner_state;

static int position_input(const kt_unit *unit) {
  return unit->ugen->variant & PAN_TWO_SIGNALS ? 2 : 1;
}

// LinXFade2 has no level.
static float panner_level(const kt_unit *unit) {
  int input = position_input(unit) + 1;
  return input < unit->ugen->inputs ? kt_in(unit, input) : 1;
}

static void find_pan_gains(const kt_unit *unit, float position, float level, float gains[2]) {
  if (unit->ugen->variant & PAN_LINEAR) {
    gains[1] = level * ((float)kt_clip(position, -1, 1) * 0.5F + 0.5F);
    gains[0] = level - gains[1];
  } else {
    // A quarter of a sine, in 2048 steps.
    uint32_t step = kt_int_within(1024 * position + 1024 + 0.5F, 0, 2048);
    kt_f32x4 sines = kt_sines((kt_u32x4){2048 - step, step} * (KT_CYCLE / 8192)) * level;
    gains[0] = sines[0];
    gains[1] = sines[1];
  }
}

static void write_weighed(float *out, const float *in, int frames, float from, float to) {
  if (frames == 1)
    *out = *in * from;
  else
    kt_write_scaled(out, in, (kt_ramp){from, (to - from) / KT_SYNTH_BLOCK});
}

static void run_panner(kt_unit *unit, int frames) {
  panner_state *pan = unit->state;
  int input = position_input(unit);
  bool sums = unit->ugen->variant & PAN_SUMS;
  float scratch[3][KT_SYNTH_BLOCK];
  const float *in[2] = {kt_held(unit, 0, scratch[0]), kt_held(unit, input - 1, scratch[1])};
  float *out[2] = {unit->out, sums ? scratch[2] : kt_out(unit, 1)};
  panner_state old = *pan;
  pan->position = kt_in(unit, input);
  pan->level = panner_level(unit);

  if (unit->in[input].mask) {
    float slope = (pan->level - old.level) / KT_SYNTH_BLOCK;
    for (int i = 0; i < frames; i++) {
      find_pan_gains(unit, kt_at(unit, input, i), old.level + slope * (float)i, pan->gains);
      for (int side = 0; side < 2; side++)
        out[side][i] = in[side][i] * pan->gains[side];
    }
  } else {
    if (pan->position != old.position || pan->level != old.level)
      find_pan_gains(unit, pan->position, pan->level, pan->gains);
    for (int side = 0; side < 2; side++)
      write_weighed(out[side], in[side], frames, old.gains[side], pan->gains[side]);
  }
  for (int i = 0; sums && i < frames; i++)
    out[0][i] += out[1][i];
}

static void start_panner(kt_unit *unit) {
  panner_state *pan = unit->state;
  pan->position = kt_in(unit, position_input(unit));
  pan->level = panner_level(unit);
  find_pan_gains(unit, pan->position, pan->level, pan->gains);
  kt_advance(unit);
}

#define KT_PANNER(kind, input_count)                                                               \
  {                                                                                                \
    .start = start_panner, .run = run_panner, .state = sizeof(panner_state),                       \
    .inputs = (input_count), .outputs = (kind)&PAN_SUMS ? 1 : 2, .variant = (kind)                 \
  }

const kt_ugen kt_Pan2 = KT_PANNER(0, 3);
const kt_ugen kt_LinPan2 = KT_PANNER(PAN_LINEAR, 3);
const kt_ugen kt_Balance2 = KT_PANNER(PAN_TWO_SIGNALS, 4);
const kt_ugen kt_XFade2 = KT_PANNER(PAN_TWO_SIGNALS | PAN_SUMS, 4);
const kt_ugen kt_LinXFade2 = KT_PANNER(PAN_TWO_SIGNALS | PAN_SUMS | PAN_LINEAR, 3);

#undef position_input
#undef panner_level
#undef find_pan_gains
#undef write_weighed
#undef run_panner
#undef start_panner
#undef panner_state
#undef PAN_TWO_SIGNALS
#undef PAN_SUMS
#undef PAN_LINEAR
#undef KT_PANNER

#define start_pitch_shift kt__synthdef_ugens_pitch_shift__start_pitch_shift
#define begin_grain kt__synthdef_ugens_pitch_shift__begin_grain
#define run_pitch_shift kt__synthdef_ugens_pitch_shift__run_pitch_shift
#define shifter_state kt__synthdef_ugens_pitch_shift__shifter_state
#define SHIFT_IN kt__synthdef_ugens_pitch_shift__SHIFT_IN
#define SHIFT_SECONDS kt__synthdef_ugens_pitch_shift__SHIFT_SECONDS
#define SHIFT_RATIO kt__synthdef_ugens_pitch_shift__SHIFT_RATIO
#define SHIFT_RATIO_SPREAD kt__synthdef_ugens_pitch_shift__SHIFT_RATIO_SPREAD
#define SHIFT_TIME_SPREAD kt__synthdef_ugens_pitch_shift__SHIFT_TIME_SPREAD
#define SHIFT_INPUTS kt__synthdef_ugens_pitch_shift__SHIFT_INPUTS
#define SHIFT_GRAINS kt__synthdef_ugens_pitch_shift__SHIFT_GRAINS
#define LEAST_GRAIN_AGE kt__synthdef_ugens_pitch_shift__LEAST_GRAIN_AGE
#define MOST_SHIFT_RATIO kt__synthdef_ugens_pitch_shift__MOST_SHIFT_RATIO
#define LEAST_GRAIN_FRAMES kt__synthdef_ugens_pitch_shift__LEAST_GRAIN_FRAMES

// ---- wasm/synthdef/ugens/pitch_shift.c

// PitchShift: four overlapping grains, each read from a delay line at its own speed through a
// triangular window.

enum { SHIFT_IN, SHIFT_SECONDS, SHIFT_RATIO, SHIFT_RATIO_SPREAD, SHIFT_TIME_SPREAD, SHIFT_INPUTS };
enum { SHIFT_GRAINS = 4, LEAST_GRAIN_AGE = 2, MOST_SHIFT_RATIO = 4, LEAST_GRAIN_FRAMES = 3 };

typedef struct {
  kt_delay_line line;
  kt_f32x4 ages, age_slopes, levels, level_slopes; // a lane for each grain
  float seconds;
  int32_t grain_frames, frames_left;
  int next;
} shifter_state;

static void start_pitch_shift(kt_unit *unit) {
  shifter_state *shifter = unit->state;
  double rate = kt_sample_rate(unit);
  shifter->seconds = kt_clip(kt_in(unit, SHIFT_SECONDS), LEAST_GRAIN_FRAMES / rate, KT_INFINITY);
  double frames = shifter->seconds * rate;
  if (!kt_open_delay_line(unit, &shifter->line, 3 * frames + 3 + kt_block_frames(unit)))
    return;
  shifter->grain_frames = ((int32_t)frames + 2) & -SHIFT_GRAINS;
  shifter->frames_left = shifter->grain_frames / SHIFT_GRAINS;
  shifter->ages = kt_splat(LEAST_GRAIN_AGE);
  shifter->age_slopes = kt_splat(1);
  shifter->levels = (kt_f32x4){0.5F, 1, 0.5F, 0};
  shifter->level_slopes = (kt_f32x4){-2, -2, 2, 2} / (float)shifter->grain_frames;
}

static void begin_grain(kt_unit *unit, shifter_state *shifter) {
  float ratio = kt_in(unit, SHIFT_RATIO) + kt_in(unit, SHIFT_RATIO_SPREAD) * kt_random_signed(unit);
  float gain = (float)kt_clip(ratio, 0, MOST_SHIFT_RATIO) - 1; // on the input, in each frame
  float spread = kt_clip(kt_in(unit, SHIFT_TIME_SPREAD), 0, shifter->seconds);
  float frames = (float)shifter->grain_frames;
  int grain = shifter->next;
  shifter->ages[grain] = LEAST_GRAIN_AGE + (gain > 0 ? gain * frames : 0) +
                         spread * (float)kt_sample_rate(unit) * kt_random(unit);
  shifter->age_slopes[grain] = -gain;
  shifter->levels[grain] = 0;
  shifter->level_slopes[grain] = 2 / frames;
  shifter->level_slopes[(grain + SHIFT_GRAINS / 2) % SHIFT_GRAINS] = -2 / frames;
  shifter->next = (grain + 1) % SHIFT_GRAINS;
  shifter->frames_left = shifter->grain_frames / SHIFT_GRAINS;
}

static void run_pitch_shift(kt_unit *unit, int frames) {
  shifter_state *shifter = unit->state;
  for (int i = 0; i < frames; i++, shifter->frames_left--) {
    if (shifter->frames_left <= 0)
      begin_grain(unit, shifter);
    shifter->ages += shifter->age_slopes;
    kt_f32x4 grains = {0};
    for (int grain = 0; grain < SHIFT_GRAINS; grain++)
      grains[grain] = kt_tap_between(&shifter->line, shifter->ages[grain], KT_LINEAR);
    unit->out[i] = kt_sum(grains * shifter->levels) / 2;
    shifter->levels += shifter->level_slopes;
    kt_push(&shifter->line, kt_at(unit, SHIFT_IN, i));
  }
}

const kt_ugen kt_PitchShift = {.start = start_pitch_shift,
                               .run = run_pitch_shift,
                               .state = sizeof(shifter_state),
                               .inputs = SHIFT_INPUTS,
                               .outputs = 1};

#undef start_pitch_shift
#undef begin_grain
#undef run_pitch_shift
#undef shifter_state
#undef SHIFT_IN
#undef SHIFT_SECONDS
#undef SHIFT_RATIO
#undef SHIFT_RATIO_SPREAD
#undef SHIFT_TIME_SPREAD
#undef SHIFT_INPUTS
#undef SHIFT_GRAINS
#undef LEAST_GRAIN_AGE
#undef MOST_SHIFT_RATIO
#undef LEAST_GRAIN_FRAMES

#define draw_number kt__synthdef_ugens_random__draw_number
#define draws_again kt__synthdef_ugens_random__draws_again
#define start_draw kt__synthdef_ugens_random__start_draw
#define run_draw kt__synthdef_ugens_random__run_draw
#define start_coin_gate kt__synthdef_ugens_random__start_coin_gate
#define run_coin_gate kt__synthdef_ugens_random__run_coin_gate
#define draw_state kt__synthdef_ugens_random__draw_state
#define DRAW_LOW kt__synthdef_ugens_random__DRAW_LOW
#define DRAW_HIGH kt__synthdef_ugens_random__DRAW_HIGH
#define DRAW_TRIGGER kt__synthdef_ugens_random__DRAW_TRIGGER
#define DRAWS_EVENLY kt__synthdef_ugens_random__DRAWS_EVENLY
#define DRAWS_INTEGERS kt__synthdef_ugens_random__DRAWS_INTEGERS
#define DRAWS_EXPONENTIALLY kt__synthdef_ugens_random__DRAWS_EXPONENTIALLY
#define COIN_CHANCE kt__synthdef_ugens_random__COIN_CHANCE
#define COIN_TRIGGER kt__synthdef_ugens_random__COIN_TRIGGER

// ---- wasm/synthdef/ugens/random.c

// Random numbers, drawn at the start and again at each trigger.

enum { DRAW_LOW, DRAW_HIGH, DRAW_TRIGGER };
enum { DRAWS_EVENLY, DRAWS_INTEGERS, DRAWS_EXPONENTIALLY };

typedef struct {
  float value, trigger;
} draw_state;

static float draw_number(kt_unit *unit, int frame) {
  double low = kt_at(unit, DRAW_LOW, frame);
  double high = kt_at(unit, DRAW_HIGH, frame);
  double share = kt_random(unit);
  if (unit->ugen->variant == DRAWS_EXPONENTIALLY)
    return low * kt_power(high / low, share);
  if (unit->ugen->variant == DRAWS_EVENLY)
    return low + share * (high - low);
  low = __builtin_trunc(low);
  return low + __builtin_floor(share * (__builtin_trunc(high) - low + 1));
}

static bool draws_again(const kt_unit *unit) { return unit->ugen->inputs > DRAW_TRIGGER; }

static void start_draw(kt_unit *unit) {
  *unit->out = draw_number(unit, 0);
  *(draw_state *)unit->state =
      (draw_state){*unit->out, draws_again(unit) ? kt_in(unit, DRAW_TRIGGER) : 0};
}

static void run_draw(kt_unit *unit, int frames) {
  draw_state *draw = unit->state;
  for (int i = 0; i < frames; i++) {
    if (draws_again(unit) && kt_triggered(&draw->trigger, kt_at(unit, DRAW_TRIGGER, i)))
      draw->value = draw_number(unit, i);
    unit->out[i] = draw->value;
  }
  kt_sleep(unit);
}

#define KT_DRAW(kind, input_count)                                                                 \
  {                                                                                                \
    .start = start_draw, .run = run_draw, .state = sizeof(draw_state), .inputs = (input_count),    \
    .outputs = 1, .variant = (kind)                                                                \
  }

const kt_ugen kt_Rand = KT_DRAW(DRAWS_EVENLY, 2);
const kt_ugen kt_IRand = KT_DRAW(DRAWS_INTEGERS, 2);
const kt_ugen kt_ExpRand = KT_DRAW(DRAWS_EXPONENTIALLY, 2);
const kt_ugen kt_TRand = KT_DRAW(DRAWS_EVENLY, 3);
const kt_ugen kt_TIRand = KT_DRAW(DRAWS_INTEGERS, 3);
const kt_ugen kt_TExpRand = KT_DRAW(DRAWS_EXPONENTIALLY, 3);

enum { COIN_CHANCE, COIN_TRIGGER };

static void start_coin_gate(kt_unit *unit) { *(float *)unit->state = kt_in(unit, COIN_TRIGGER); }

static void run_coin_gate(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    float trigger = kt_at(unit, COIN_TRIGGER, i);
    bool passes = kt_triggered(unit->state, trigger) && kt_random(unit) < kt_in(unit, COIN_CHANCE);
    unit->out[i] = passes ? trigger : 0;
  }
}

const kt_ugen kt_CoinGate = {.start = start_coin_gate,
                             .run = run_coin_gate,
                             .state = sizeof(float),
                             .inputs = 2,
                             .outputs = 1};

#undef draw_number
#undef draws_again
#undef start_draw
#undef run_draw
#undef start_coin_gate
#undef run_coin_gate
#undef draw_state
#undef DRAW_LOW
#undef DRAW_HIGH
#undef DRAW_TRIGGER
#undef DRAWS_EVENLY
#undef DRAWS_INTEGERS
#undef DRAWS_EXPONENTIALLY
#undef COIN_CHANCE
#undef COIN_TRIGGER
#undef KT_DRAW

#define selected_input kt__synthdef_ugens_ranges__selected_input
#define run_select kt__synthdef_ugens_ranges__run_select
#define run_confiner kt__synthdef_ugens_ranges__run_confiner
#define run_in_range kt__synthdef_ugens_ranges__run_in_range
#define run_lin_exp kt__synthdef_ugens_ranges__run_lin_exp
#define run_amp_comp kt__synthdef_ugens_ranges__run_amp_comp
#define run_k2a kt__synthdef_ugens_ranges__run_k2a
#define run_first_frame kt__synthdef_ugens_ranges__run_first_frame
#define RANGE_CLIPS kt__synthdef_ugens_ranges__RANGE_CLIPS
#define RANGE_WRAPS kt__synthdef_ugens_ranges__RANGE_WRAPS
#define RANGE_FOLDS kt__synthdef_ugens_ranges__RANGE_FOLDS

// ---- wasm/synthdef/ugens/ranges.c

// Units that choose, confine, map or convert a signal.

static int selected_input(const kt_unit *unit, int frame) {
  return 1 + kt_least(kt_most(kt_to_int(kt_at(unit, 0, frame)), 0), unit->input_count - 2);
}

static void run_select(kt_unit *unit, int frames) {
  int input = selected_input(unit, 0);
  if (frames > 1 && !kt_varies(unit, 0) && kt_varies(unit, input)) {
    kt_copy_block(unit->out, unit->in[input].at);
    return;
  }
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, selected_input(unit, i), i);
  kt_sleep(unit);
}

const kt_ugen kt_Select = {.run = run_select, .inputs = 2, .outputs = 1};

enum { RANGE_CLIPS, RANGE_WRAPS, RANGE_FOLDS };

static void run_confiner(kt_unit *unit, int frames) {
  float scratch[3][KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, 0, scratch[0]);
  const float *low = kt_ramped(unit, 1, scratch[1]);
  const float *high = kt_ramped(unit, 2, scratch[2]);
  int variant = unit->ugen->variant;
  for (int i = 0; i < frames; i++) {
    if (variant == RANGE_CLIPS) {
      float x = high[i] < in[i] ? high[i] : in[i];
      unit->out[i] = x < low[i] ? low[i] : x;
    } else {
      unit->out[i] = (variant == RANGE_WRAPS ? kt_wrap : kt_fold)(in[i], low[i], high[i]);
    }
  }
  kt_sleep(unit);
}

const kt_ugen kt_Clip = {.run = run_confiner, .inputs = 3, .outputs = 1, .variant = RANGE_CLIPS};
const kt_ugen kt_Wrap = {.run = run_confiner, .inputs = 3, .outputs = 1, .variant = RANGE_WRAPS};
const kt_ugen kt_Fold = {.run = run_confiner, .inputs = 3, .outputs = 1, .variant = RANGE_FOLDS};

static void run_in_range(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = kt_at(unit, 0, i) >= kt_in(unit, 1) && kt_at(unit, 0, i) <= kt_in(unit, 2);
  kt_sleep(unit);
}

const kt_ugen kt_InRange = {.run = run_in_range, .inputs = 3, .outputs = 1};

static void run_lin_exp(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    float scale = 1 / (kt_at(unit, 2, i) - kt_at(unit, 1, i));
    float share = kt_at(unit, 0, i) * scale - kt_at(unit, 1, i) * scale;
    float low = kt_at(unit, 3, i);
    unit->out[i] = low * (float)kt_power(kt_at(unit, 4, i) / low, share);
  }
  kt_sleep(unit);
}

const kt_ugen kt_LinExp = {.run = run_lin_exp, .inputs = 5, .outputs = 1};

static void run_amp_comp(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++) {
    float ratio = kt_in(unit, 1) / kt_at(unit, 0, i);
    unit->out[i] = __builtin_copysign(kt_power(__builtin_fabsf(ratio), kt_in(unit, 2)), ratio);
  }
  kt_sleep(unit);
}

const kt_ugen kt_AmpComp = {.run = run_amp_comp, .inputs = 3, .outputs = 1};

static void run_k2a(kt_unit *unit, int frames) {
  kt_ramp ramp = kt_glide(unit, 0);
  for (int i = 0; i < frames; i++)
    unit->out[i] = ramp.from + (float)i * ramp.slope;
}

static void run_first_frame(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, kt_in(unit, 0));
  kt_sleep(unit);
}

const kt_ugen kt_K2A = {.run = run_k2a, .inputs = 1, .outputs = 1};
const kt_ugen kt_A2K = {.run = run_first_frame, .inputs = 1, .outputs = 1};
const kt_ugen kt_DC = {.run = run_first_frame, .inputs = 1, .outputs = 1};

#undef selected_input
#undef run_select
#undef run_confiner
#undef run_in_range
#undef run_lin_exp
#undef run_amp_comp
#undef run_k2a
#undef run_first_frame
#undef RANGE_CLIPS
#undef RANGE_WRAPS
#undef RANGE_FOLDS

#define run_server_fact kt__synthdef_ugens_server__run_server_fact

// ---- wasm/synthdef/ugens/server.c

// Units that tell of the server: here, of one that never changes.

static void run_server_fact(kt_unit *unit, int frames) {
  // By variant.
  static const float facts[] = {
      KT_SYNTH_RATE,
      1.0 / KT_SYNTH_RATE,
      2 * KT_PI / KT_SYNTH_RATE,
      (double)KT_SYNTH_RATE / KT_SYNTH_BLOCK,
      (double)KT_SYNTH_BLOCK / KT_SYNTH_RATE,
      KT_SYNTH_BLOCK,
      2,
  };
  kt_fill(unit->out, frames, facts[unit->ugen->variant]);
  kt_sleep(unit);
}

const kt_ugen kt_SampleRate = {.run = run_server_fact, .outputs = 1, .variant = 0};
const kt_ugen kt_SampleDur = {.run = run_server_fact, .outputs = 1, .variant = 1};
const kt_ugen kt_RadiansPerSample = {.run = run_server_fact, .outputs = 1, .variant = 2};
const kt_ugen kt_ControlRate = {.run = run_server_fact, .outputs = 1, .variant = 3};
const kt_ugen kt_ControlDur = {.run = run_server_fact, .outputs = 1, .variant = 4};
const kt_ugen kt_BlockSize = {.run = run_server_fact, .outputs = 1, .variant = 5};
const kt_ugen kt_NumOutputBuses = {.run = run_server_fact, .outputs = 1, .variant = 6};
const kt_ugen kt_NumInputBuses = {.run = run_server_fact, .outputs = 1, .variant = 6};

#undef run_server_fact

#define sine_at kt__synthdef_ugens_sines__sine_at
#define phase_of_radians kt__synthdef_ugens_sines__phase_of_radians
#define run_steady_sin_osc kt__synthdef_ugens_sines__run_steady_sin_osc
#define run_modulated_sin_osc kt__synthdef_ugens_sines__run_modulated_sin_osc
#define start_sin_osc kt__synthdef_ugens_sines__start_sin_osc
#define start_feedback_osc kt__synthdef_ugens_sines__start_feedback_osc
#define run_feedback_osc kt__synthdef_ugens_sines__run_feedback_osc
#define turns_per_frame kt__synthdef_ugens_sines__turns_per_frame
#define ringing_gain kt__synthdef_ugens_sines__ringing_gain
#define ringing_sine_at kt__synthdef_ugens_sines__ringing_sine_at
#define add_ringing_sine kt__synthdef_ugens_sines__add_ringing_sine
#define start_fast_sin_osc kt__synthdef_ugens_sines__start_fast_sin_osc
#define run_fast_sin_osc kt__synthdef_ugens_sines__run_fast_sin_osc
#define klang_partials kt__synthdef_ugens_sines__klang_partials
#define start_klang kt__synthdef_ugens_sines__start_klang
#define run_klang kt__synthdef_ugens_sines__run_klang
#define rescaled_phase kt__synthdef_ugens_sines__rescaled_phase
#define run_formant kt__synthdef_ugens_sines__run_formant
#define sin_osc kt__synthdef_ugens_sines__sin_osc
#define feedback_osc kt__synthdef_ugens_sines__feedback_osc
#define ringing_sine kt__synthdef_ugens_sines__ringing_sine
#define formant_osc kt__synthdef_ugens_sines__formant_osc

// ---- wasm/synthdef/ugens/sines.c

// Oscillators made of sines.

static double sine_at(uint32_t phase) { return kt_sin_turns(phase / (double)KT_CYCLE); }

static uint32_t phase_of_radians(double radians) {
  return kt_to_int(radians * (KT_CYCLE / (2 * KT_PI)));
}

typedef struct {
  uint32_t phase;
  float offset; // the phase input in the last block
} sin_osc;

// With neither input at audio rate, a change of phase is a change of frequency for one block.
static void run_steady_sin_osc(kt_unit *unit, int frames) {
  sin_osc *osc = unit->state;
  uint32_t step = kt_phase_step(unit, kt_in(unit, 0));
  if (kt_in(unit, 1) != osc->offset)
    step += phase_of_radians((kt_in(unit, 1) - osc->offset) / (float)kt_block_frames(unit));
  osc->offset = kt_in(unit, 1);
  kt_u32x4 phases = osc->phase + step * (kt_u32x4){0, 1, 2, 3};
  if (frames == 1) {
    *unit->out = kt_sines(phases)[0];
    osc->phase = phases[1];
    return;
  }
  float *out = unit->out;
  KT_UNROLL(4)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, phases += step * KT_LANES)
    kt_store(out + i, kt_sines(phases));
  osc->phase = phases[0];
}

static void run_modulated_sin_osc(kt_unit *unit, int frames) {
  sin_osc *osc = unit->state;
  if (frames == 1) {
    float radians = unit->in[1].mask ? kt_in(unit, 1) : osc->offset;
    *unit->out = sine_at(osc->phase + phase_of_radians(radians));
    osc->offset = kt_in(unit, 1);
    osc->phase += kt_phase_step(unit, kt_in(unit, 0));
    return;
  }
  float scratch[2][KT_SYNTH_BLOCK];
  const float *hertz = kt_held(unit, 0, scratch[0]);
  const float *radians = kt_ramped(unit, 1, scratch[1]);
  float *out = unit->out;
  const kt_u32x4 none = {0};
  kt_u32x4 phase = none + osc->phase;
  KT_UNROLL(2)
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES) {
    kt_u32x4 steps = kt_whole_phases(kt_load(hertz + i), KT_CYCLE / (double)KT_SYNTH_RATE);
    kt_u32x4 sums = steps + __builtin_shufflevector(none, steps, 3, 4, 5, 6);
    sums += __builtin_shufflevector(none, sums, 2, 3, 4, 5) + phase;
    kt_u32x4 offsets = kt_whole_phases(kt_load(radians + i), KT_CYCLE / (2 * KT_PI));
    kt_store(out + i, kt_sines(sums - steps + offsets));
    phase = __builtin_shufflevector(sums, sums, 3, 3, 3, 3);
  }
  osc->phase = phase[0];
}

static void start_sin_osc(kt_unit *unit) {
  sin_osc *osc = unit->state;
  osc->offset = kt_in(unit, 1);
  if (unit->in[0].mask || unit->in[1].mask)
    unit->run = run_modulated_sin_osc;
  else
    osc->phase = phase_of_radians(osc->offset);
  kt_peek(unit);
}

const kt_ugen kt_SinOsc = {.start = start_sin_osc,
                           .run = run_steady_sin_osc,
                           .state = sizeof(sin_osc),
                           .inputs = 2,
                           .outputs = 1};

typedef struct {
  uint32_t phase;
  float last, feedback;
} feedback_osc;

static void start_feedback_osc(kt_unit *unit) {
  ((feedback_osc *)unit->state)->feedback = kt_in(unit, 1);
  kt_peek(unit);
}

static void run_feedback_osc(kt_unit *unit, int frames) {
  feedback_osc osc = *(feedback_osc *)unit->state;
  float slope = (kt_in(unit, 1) - osc.feedback) / (float)frames;
  for (int i = 0; i < frames; i++) {
    float feedback = osc.feedback + slope * (float)i;
    uint32_t phase = osc.phase + phase_of_radians(feedback * osc.last);
    unit->out[i] = osc.last = kt_sines((kt_u32x4){phase})[0];
    osc.phase += kt_phase_step(unit, kt_in(unit, 0));
  }
  osc.feedback = kt_in(unit, 1);
  *(feedback_osc *)unit->state = osc;
}

const kt_ugen kt_SinOscFB = {.start = start_feedback_osc,
                             .run = run_feedback_osc,
                             .state = sizeof(feedback_osc),
                             .inputs = 2,
                             .outputs = 1};

// A filter that rings for ever: each sample is `gain` times the last, less the one before.
typedef struct {
  double gain, last, before;
  float hertz;
} ringing_sine;

static double turns_per_frame(const kt_unit *unit, double hertz) {
  return hertz * kt_sample_seconds(unit);
}

// scsynth rounds this to a float, which detunes low sines.
static double ringing_gain(double step) { return (float)(2 * kt_sin_turns(step + 0.25)); }

// Its next sample is at `radians`.
static ringing_sine ringing_sine_at(const kt_unit *unit, float hertz, double level,
                                    double radians) {
  double step = turns_per_frame(unit, hertz);
  double turns = radians / (2 * KT_PI) - step;
  return (ringing_sine){ringing_gain(step), level * kt_sin_turns(turns),
                        level * kt_sin_turns(turns - step), hertz};
}

static void add_ringing_sine(ringing_sine *sine, float *out, int frames) {
  ringing_sine now = *sine;
  for (int i = 0; i < frames; i++) {
    double next = now.gain * now.last - now.before;
    now.before = now.last;
    out[i] += (float)(now.last = next);
  }
  *sine = now;
}

static void start_fast_sin_osc(kt_unit *unit) {
  ringing_sine *sine = unit->state;
  *sine = ringing_sine_at(unit, kt_in(unit, 0), 1, kt_in(unit, 1));
  *unit->out = kt_sin(kt_in(unit, 1));
}

static void run_fast_sin_osc(kt_unit *unit, int frames) {
  ringing_sine *sine = unit->state;
  if (sine->hertz != kt_in(unit, 0)) {
    sine->hertz = kt_in(unit, 0);
    sine->gain = ringing_gain(turns_per_frame(unit, sine->hertz));
  }
  kt_fill(unit->out, frames, 0);
  add_ringing_sine(sine, unit->out, frames);
}

const kt_ugen kt_FSinOsc = {.start = start_fast_sin_osc,
                            .run = run_fast_sin_osc,
                            .state = sizeof(ringing_sine),
                            .inputs = 2,
                            .outputs = 1};

static int klang_partials(const kt_unit *unit) { return (unit->input_count - 2) / 3; }

static void start_klang(kt_unit *unit) {
  ringing_sine *sines = kt_unit_take(unit, (double)klang_partials(unit) * sizeof(ringing_sine));
  *(ringing_sine **)unit->state = sines;
  for (int i = 0, input = 2; sines && i < klang_partials(unit); i++, input += 3) {
    float hertz = kt_in(unit, input) * kt_in(unit, 0) + kt_in(unit, 1);
    sines[i] = ringing_sine_at(unit, hertz, kt_in(unit, input + 1), kt_in(unit, input + 2));
    *unit->out += (float)(sines[i].gain * sines[i].last - sines[i].before);
  }
}

static void run_klang(kt_unit *unit, int frames) {
  kt_fill(unit->out, frames, 0);
  for (int i = 0; i < klang_partials(unit); i++)
    add_ringing_sine(*(ringing_sine **)unit->state + i, unit->out, frames);
}

const kt_ugen kt_Klang = {
    .start = start_klang, .run = run_klang, .state = sizeof(void *), .inputs = 2, .outputs = 1};

// In each cycle of the fundamental, one raised cosine of a sine at the formant's frequency.
typedef struct {
  uint32_t fundamental, formant, window;
} formant_osc;

// scsynth lets this product overflow, and the sound depends on it.
static uint32_t rescaled_phase(uint32_t phase, uint32_t step, uint32_t old_step) {
  return old_step ? (int64_t)(int32_t)(phase * step) / (int32_t)old_step : 0;
}

static void run_formant(kt_unit *unit, int frames) {
  formant_osc osc = *(formant_osc *)unit->state;
  uint32_t steps[3];
  for (int i = 0; i < 3; i++)
    steps[i] = kt_phase_step(unit, kt_in(unit, i));
  for (int i = 0; i < frames; i++) {
    unit->out[i] = 0;
    if ((int32_t)osc.window < KT_CYCLE) {
      kt_f32x4 sines = kt_sines((kt_u32x4){osc.window - KT_CYCLE / 4, osc.formant});
      unit->out[i] = (1 + sines[0]) * sines[1];
      osc.window += kt_most((int32_t)steps[0], (int32_t)steps[2]);
    }
    osc.fundamental += steps[0];
    osc.formant += steps[1];
    if ((int32_t)osc.fundamental > KT_CYCLE) {
      osc.fundamental -= KT_CYCLE;
      osc.formant = rescaled_phase(osc.fundamental, steps[1], steps[0]);
      osc.window = rescaled_phase(osc.fundamental, steps[2], steps[0]);
    }
  }
  *(formant_osc *)unit->state = osc;
}

const kt_ugen kt_Formant = {
    .start = kt_peek, .run = run_formant, .state = sizeof(formant_osc), .inputs = 3, .outputs = 1};

#undef sine_at
#undef phase_of_radians
#undef run_steady_sin_osc
#undef run_modulated_sin_osc
#undef start_sin_osc
#undef start_feedback_osc
#undef run_feedback_osc
#undef turns_per_frame
#undef ringing_gain
#undef ringing_sine_at
#undef add_ringing_sine
#undef start_fast_sin_osc
#undef run_fast_sin_osc
#undef klang_partials
#undef start_klang
#undef run_klang
#undef rescaled_phase
#undef run_formant
#undef sin_osc
#undef feedback_osc
#undef ringing_sine
#undef formant_osc

#define run_lag kt__synthdef_ugens_smoothers__run_lag
#define start_lag kt__synthdef_ugens_smoothers__start_lag
#define step_pole kt__synthdef_ugens_smoothers__step_pole
#define filter_with_pole kt__synthdef_ugens_smoothers__filter_with_pole
#define run_pole kt__synthdef_ugens_smoothers__run_pole
#define run_leak_dc kt__synthdef_ugens_smoothers__run_leak_dc
#define start_pole kt__synthdef_ugens_smoothers__start_pole
#define run_decay2 kt__synthdef_ugens_smoothers__run_decay2
#define FIXED_TAPS kt__synthdef_ugens_smoothers__FIXED_TAPS
#define run_taps kt__synthdef_ugens_smoothers__run_taps
#define start_taps kt__synthdef_ugens_smoothers__start_taps
#define start_follower kt__synthdef_ugens_smoothers__start_follower
#define run_slew kt__synthdef_ugens_smoothers__run_slew
#define run_ramp kt__synthdef_ugens_smoothers__run_ramp
#define lag_state kt__synthdef_ugens_smoothers__lag_state
#define pole_kind kt__synthdef_ugens_smoothers__pole_kind
#define pole_state kt__synthdef_ugens_smoothers__pole_state
#define follower_state kt__synthdef_ugens_smoothers__follower_state
#define MOST_LAG_STAGES kt__synthdef_ugens_smoothers__MOST_LAG_STAGES
#define POLE_ONE_POLE kt__synthdef_ugens_smoothers__POLE_ONE_POLE
#define POLE_ONE_ZERO kt__synthdef_ugens_smoothers__POLE_ONE_ZERO
#define POLE_LEAK_DC kt__synthdef_ugens_smoothers__POLE_LEAK_DC
#define POLE_INTEGRATOR kt__synthdef_ugens_smoothers__POLE_INTEGRATOR
#define POLE_DECAY kt__synthdef_ugens_smoothers__POLE_DECAY
#define TAPS_HPZ1 kt__synthdef_ugens_smoothers__TAPS_HPZ1
#define TAPS_LPZ1 kt__synthdef_ugens_smoothers__TAPS_LPZ1
#define TAPS_DELAY1 kt__synthdef_ugens_smoothers__TAPS_DELAY1
#define TAPS_DELAY2 kt__synthdef_ugens_smoothers__TAPS_DELAY2
#define TAPS_HPZ2 kt__synthdef_ugens_smoothers__TAPS_HPZ2
#define TAPS_LPZ2 kt__synthdef_ugens_smoothers__TAPS_LPZ2
#define TAPS_BPZ2 kt__synthdef_ugens_smoothers__TAPS_BPZ2
#define TAPS_BRZ2 kt__synthdef_ugens_smoothers__TAPS_BRZ2

// ---- wasm/synthdef/ugens/smoothers.c

// First-order filters, and the other units that smooth a signal.

// Lags: one to three stages, with one time or with one for rising and one for falling.

enum { MOST_LAG_STAGES = 3 };

typedef struct {
  double rising, falling; // the share of the distance that is left after a frame
  double levels[MOST_LAG_STAGES];
} lag_state;

static void run_lag(kt_unit *unit, int frames) {
  lag_state *lag = unit->state;
  double rising = lag->rising;
  double falling = lag->falling;
  int times = unit->ugen->inputs - 1;
  if (kt_changed(unit, 1, times)) {
    lag->rising = kt_decay_factor(unit, kt_in(unit, 1));
    lag->falling = times == 1 ? lag->rising : kt_decay_factor(unit, kt_in(unit, 2));
  }
  double rising_slope = (lag->rising - rising) / frames;
  double falling_slope = (lag->falling - falling) / frames;

  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, 0, scratch);
  bool moved = false;
  for (int stage = 0; stage < unit->ugen->variant; stage++, in = unit->out) {
    double level = lag->levels[stage];
    for (int i = 0; i < frames; i++) {
      double x = in[i];
      double left = x > level ? rising + (i + 1) * rising_slope : falling + (i + 1) * falling_slope;
      unit->out[i] = level = x + left * (level - x);
    }
    moved |= level != lag->levels[stage];
    lag->levels[stage] = kt_flush(level);
  }
  if (!moved)
    kt_sleep(unit);
}

static void start_lag(kt_unit *unit) {
  lag_state *lag = unit->state;
  for (int stage = 0; stage < MOST_LAG_STAGES; stage++)
    lag->levels[stage] = kt_in(unit, 0);
  kt_advance(unit);
}

#define KT_LAG(stages, times)                                                                      \
  {                                                                                                \
    .start = start_lag, .run = run_lag, .state = sizeof(lag_state), .inputs = 1 + (times),         \
    .outputs = 1, .variant = (stages)                                                              \
  }

const kt_ugen kt_Lag = KT_LAG(1, 1);
const kt_ugen kt_Lag2 = KT_LAG(2, 1);
const kt_ugen kt_Lag3 = KT_LAG(3, 1);
const kt_ugen kt_LagUD = KT_LAG(1, 2);
const kt_ugen kt_Lag2UD = KT_LAG(2, 2);

// Filters with one coefficient, which ramps.

typedef enum { POLE_ONE_POLE, POLE_ONE_ZERO, POLE_LEAK_DC, POLE_INTEGRATOR, POLE_DECAY } pole_kind;

typedef struct {
  double coefficient, x, y;
} pole_state;

KT_INLINE double step_pole(pole_kind kind, pole_state *pole, double x) {
  double c = pole->coefficient;
  double fed = x;
  if (kind == POLE_LEAK_DC)
    fed = x - pole->x;
  else if (kind <= POLE_ONE_ZERO)
    fed = (1 - __builtin_fabs(c)) * x;
  pole->y = fed + c * (kind == POLE_ONE_ZERO ? pole->x : pole->y);
  pole->x = x;
  return pole->y;
}

// Filters input 0 with a coefficient from input `setting`, and tells whether the state moved.
static bool filter_with_pole(kt_unit *unit, pole_kind kind, pole_state *state, int setting,
                             float *out, int frames) {
  double target = state->coefficient;
  if (kt_changed(unit, setting, 1)) {
    target = kt_in(unit, setting);
    target = kind == POLE_DECAY ? kt_decay_factor(unit, target) : target;
  }
  pole_state pole = *state;
  if (unit->voice->block < 0 || (kind == POLE_LEAK_DC && frames == 1))
    pole.coefficient = target;
  double slope = (target - pole.coefficient) / frames;
  // Given an audio wire, and for its initial sample, OnePole forgets that its pole has a sign.
  bool follows = kind == POLE_ONE_POLE && (unit->in[setting].mask || unit->voice->block < 0);
  float scratch[KT_SYNTH_BLOCK];
  const float *in = kt_held(unit, 0, scratch);
  for (int i = 0; i < frames; i++, pole.coefficient += slope) {
    if (follows)
      out[i] = pole.y = in[i] + kt_at(unit, setting, i) * (pole.y - in[i]);
    else
      out[i] = step_pole(kind, &pole, in[i]);
  }
  bool moved = pole.y != state->y || pole.x != state->x || slope != 0;
  *state = (pole_state){target, pole.x, kt_flush(pole.y)};
  return moved;
}

static void run_pole(kt_unit *unit, int frames) {
  if (!filter_with_pole(unit, unit->ugen->variant, unit->state, 1, unit->out, frames))
    kt_sleep(unit);
}

// Many voices end in one, so it has a faster way, in which only every second frame waits for the
// one before.
static void run_leak_dc(kt_unit *unit, int frames) {
  pole_state pole = *(pole_state *)unit->state;
  double c = pole.coefficient;
  if (frames == 1 || !kt_varies(unit, 0) || kt_in(unit, 1) != c) {
    run_pole(unit, frames);
    return;
  }
  const float *in = unit->in[0].at;
  float *out = unit->out;
  for (int i = 0; i < KT_SYNTH_BLOCK; i += 2) {
    double between = in[i];
    double rise = between - pole.x;
    pole.x = in[i + 1];
    out[i] = rise + c * pole.y;
    out[i + 1] = pole.y = pole.x - between + c * rise + c * c * pole.y;
  }
  pole.y = kt_flush(pole.y);
  *(pole_state *)unit->state = pole;
}

static void start_pole(kt_unit *unit) {
  pole_state *pole = unit->state;
  pole->x = kt_in(unit, 0);
  kt_advance(unit);
  if (unit->ugen->variant == POLE_INTEGRATOR)
    pole->y = 0;
}

#define KT_POLE(runner, kind)                                                                      \
  {                                                                                                \
    .start = start_pole, .run = (runner), .state = sizeof(pole_state), .inputs = 2, .outputs = 1,  \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_OnePole = KT_POLE(run_pole, POLE_ONE_POLE);
const kt_ugen kt_OneZero = KT_POLE(run_pole, POLE_ONE_ZERO);
const kt_ugen kt_LeakDC = KT_POLE(run_leak_dc, POLE_LEAK_DC);
const kt_ugen kt_Integrator = KT_POLE(run_pole, POLE_INTEGRATOR);
const kt_ugen kt_Decay = KT_POLE(run_pole, POLE_DECAY);

// Decay2 is a decay less a faster one, for the attack.
static void run_decay2(kt_unit *unit, int frames) {
  pole_state *poles = unit->state;
  float decays[2][KT_SYNTH_BLOCK];
  bool moved = false;
  for (int i = 0; i < 2; i++)
    moved |= filter_with_pole(unit, POLE_DECAY, &poles[i], 1 + i, decays[i], frames);
  for (int i = 0; i < frames; i++)
    unit->out[i] = decays[1][i] - decays[0][i];
  if (!moved)
    kt_sleep(unit);
}

const kt_ugen kt_Decay2 = {
    .run = run_decay2, .state = 2 * sizeof(pole_state), .inputs = 3, .outputs = 1};

// Fixed sums of the last three frames.

enum { TAPS_HPZ1, TAPS_LPZ1, TAPS_DELAY1, TAPS_DELAY2, TAPS_HPZ2, TAPS_LPZ2, TAPS_BPZ2, TAPS_BRZ2 };

static const float FIXED_TAPS[][3] = {
    [TAPS_HPZ1] = {0.5F, -0.5F, 0},      [TAPS_LPZ1] = {0.5F, 0.5F, 0},
    [TAPS_DELAY1] = {0, 1, 0},           [TAPS_DELAY2] = {0, 0, 1},
    [TAPS_HPZ2] = {0.25F, -0.5F, 0.25F}, [TAPS_LPZ2] = {0.25F, 0.5F, 0.25F},
    [TAPS_BPZ2] = {0.5F, 0, -0.5F},      [TAPS_BRZ2] = {0.5F, 0, 0.5F},
};

static void run_taps(kt_unit *unit, int frames) {
  const float *taps = FIXED_TAPS[unit->ugen->variant];
  float *past = unit->state;
  if (past[0] == kt_in(unit, 0) && past[1] == past[0])
    kt_sleep(unit);
  for (int i = 0; i < frames; i++) {
    float x = kt_at(unit, 0, i);
    unit->out[i] = taps[0] * x + taps[1] * past[0] + taps[2] * past[1];
    past[1] = past[0];
    past[0] = x;
  }
}

static void start_taps(kt_unit *unit) {
  float *past = unit->state;
  past[0] = past[1] = unit->ugen->variant == TAPS_DELAY2 ? 0 : kt_in(unit, 0);
  kt_advance(unit);
}

#define KT_TAPS(kind)                                                                              \
  {                                                                                                \
    .start = start_taps, .run = run_taps, .state = 2 * sizeof(float), .inputs = 1, .outputs = 1,   \
    .variant = (kind)                                                                              \
  }

const kt_ugen kt_HPZ1 = KT_TAPS(TAPS_HPZ1);
const kt_ugen kt_LPZ1 = KT_TAPS(TAPS_LPZ1);
const kt_ugen kt_Delay1 = KT_TAPS(TAPS_DELAY1);
const kt_ugen kt_Delay2 = KT_TAPS(TAPS_DELAY2);
const kt_ugen kt_HPZ2 = KT_TAPS(TAPS_HPZ2);
const kt_ugen kt_LPZ2 = KT_TAPS(TAPS_LPZ2);
const kt_ugen kt_BPZ2 = KT_TAPS(TAPS_BPZ2);
const kt_ugen kt_BRZ2 = KT_TAPS(TAPS_BRZ2);

// Slew and Ramp follow their input in straight lines.

typedef struct {
  double level, slope;
  int32_t frames_left;
} follower_state;

static void start_follower(kt_unit *unit) {
  *unit->out = kt_in(unit, 0);
  *(follower_state *)unit->state = (follower_state){.level = *unit->out, .frames_left = 1};
}

static void run_slew(kt_unit *unit, int frames) {
  follower_state *slew = unit->state;
  double most = kt_in(unit, 1) * kt_sample_seconds(unit);
  double least = -kt_in(unit, 2) * kt_sample_seconds(unit);
  if (slew->level == kt_in(unit, 0) && least <= 0 && most >= 0)
    kt_sleep(unit);
  for (int i = 0; i < frames; i++) {
    double step = kt_at(unit, 0, i) - slew->level;
    step = step < most ? step : most;
    unit->out[i] = slew->level += step > least ? step : least;
  }
}

static void run_ramp(kt_unit *unit, int frames) {
  follower_state *ramp = unit->state;
  for (int i = 0; i < frames; i++) {
    unit->out[i] = ramp->level;
    ramp->level += ramp->slope;
    if (--ramp->frames_left)
      continue;
    // It aims at the next frame. At the end of a block, scsynth reads past its wire for that.
    float target = kt_at(unit, 0, kt_least(i + 1, frames - 1));
    ramp->frames_left = kt_most(kt_to_int(kt_in(unit, 1) * kt_sample_rate(unit)), 1);
    ramp->slope = (target - ramp->level) / ramp->frames_left;
  }
}

#define KT_FOLLOWER(runner, input_count)                                                           \
  {                                                                                                \
    .start = start_follower, .run = (runner), .state = sizeof(follower_state),                     \
    .inputs = (input_count), .outputs = 1                                                          \
  }

const kt_ugen kt_Slew = KT_FOLLOWER(run_slew, 3);
const kt_ugen kt_Ramp = KT_FOLLOWER(run_ramp, 2);

#undef run_lag
#undef start_lag
#undef step_pole
#undef filter_with_pole
#undef run_pole
#undef run_leak_dc
#undef start_pole
#undef run_decay2
#undef FIXED_TAPS
#undef run_taps
#undef start_taps
#undef start_follower
#undef run_slew
#undef run_ramp
#undef lag_state
#undef pole_kind
#undef pole_state
#undef follower_state
#undef MOST_LAG_STAGES
#undef POLE_ONE_POLE
#undef POLE_ONE_ZERO
#undef POLE_LEAK_DC
#undef POLE_INTEGRATOR
#undef POLE_DECAY
#undef TAPS_HPZ1
#undef TAPS_LPZ1
#undef TAPS_DELAY1
#undef TAPS_DELAY2
#undef TAPS_HPZ2
#undef TAPS_LPZ2
#undef TAPS_BPZ2
#undef TAPS_BRZ2
#undef KT_LAG
#undef KT_POLE
#undef KT_TAPS
#undef KT_FOLLOWER

#define rewind_stream kt__synthdef_ugens_streams__rewind_stream
#define stream_goes_on kt__synthdef_ugens_streams__stream_goes_on
#define refresh_from_stream kt__synthdef_ugens_streams__refresh_from_stream
#define pull_list kt__synthdef_ugens_streams__pull_list
#define pull_series kt__synthdef_ugens_streams__pull_series
#define pull_white kt__synthdef_ugens_streams__pull_white
#define pull_switch kt__synthdef_ugens_streams__pull_switch
#define rewind_switch kt__synthdef_ugens_streams__rewind_switch
#define stream_state kt__synthdef_ugens_streams__stream_state
#define STREAM_LENGTH kt__synthdef_ugens_streams__STREAM_LENGTH
#define STREAM_FIRST kt__synthdef_ugens_streams__STREAM_FIRST
#define STREAM_SECOND kt__synthdef_ugens_streams__STREAM_SECOND
#define LIST_COUNTS_PASSES kt__synthdef_ugens_streams__LIST_COUNTS_PASSES
#define LIST_COUNTS_ITEMS kt__synthdef_ugens_streams__LIST_COUNTS_ITEMS
#define LIST_IS_RANDOM kt__synthdef_ugens_streams__LIST_IS_RANDOM
#define SERIES_ADDS kt__synthdef_ugens_streams__SERIES_ADDS
#define SERIES_MULTIPLIES kt__synthdef_ugens_streams__SERIES_MULTIPLIES

// ---- wasm/synthdef/ugens/streams.c

// Demand streams: units that give a value each time that one is pulled, and NaN once they end.

enum { STREAM_LENGTH, STREAM_FIRST, STREAM_SECOND };

typedef struct {
  double length, count; // in values, items or passes
  double first, second; // the last values that those inputs gave
  int item;
  bool has_begun, is_in_item;
} stream_state;

static void rewind_stream(kt_unit *unit) {
  stream_state *stream = unit->state;
  *stream = (stream_state){.first = stream->first, .second = stream->second};
}

// The length is read at the first pull after a reset.
static bool stream_goes_on(kt_unit *unit, stream_state *stream, int frame) {
  if (!stream->has_begun)
    stream->length = __builtin_floorf(kt_pull(unit, STREAM_LENGTH, frame) + 0.5F);
  stream->has_begun = true;
  return stream->count < stream->length;
}

// An input that has ended keeps its last value.
static void refresh_from_stream(kt_unit *unit, int input, int frame, double *value) {
  float next = kt_pull(unit, input, frame);
  *value = kt_is_nan(next) ? *value : next;
}

#define KT_STREAM(puller, input_count, kind)                                                       \
  {                                                                                                \
    .pull = (puller), .rewind = rewind_stream, .state = sizeof(stream_state),                      \
    .inputs = (input_count), .outputs = 1, .variant = (kind)                                       \
  }

// Lists. An item that is a stream is played from its start to its end.

enum { LIST_COUNTS_PASSES, LIST_COUNTS_ITEMS, LIST_IS_RANDOM };

static float pull_list(kt_unit *unit, int frame) {
  stream_state *list = unit->state;
  int items = unit->input_count - STREAM_FIRST;
  int kind = unit->ugen->variant;
  while (stream_goes_on(unit, list, frame) && kt_may_pull(unit)) {
    if (!list->is_in_item) {
      if (kind == LIST_IS_RANDOM)
        list->item = (int)(kt_random_bits(unit) % items);
      kt_rewind(unit, STREAM_FIRST + list->item);
    }
    bool is_stream = unit->in[STREAM_FIRST + list->item].rate == KT_DEMAND_RATE;
    float value = kt_pull(unit, STREAM_FIRST + list->item, frame);
    list->is_in_item = is_stream && !kt_is_nan(value);
    if (list->is_in_item)
      return value;
    list->item = (list->item + 1) % items;
    list->count += kind != LIST_COUNTS_PASSES || !list->item;
    if (!is_stream)
      return value;
  }
  return KT_NAN;
}

const kt_ugen kt_Dseq = KT_STREAM(pull_list, 2, LIST_COUNTS_PASSES);
const kt_ugen kt_Dser = KT_STREAM(pull_list, 2, LIST_COUNTS_ITEMS);
const kt_ugen kt_Drand = KT_STREAM(pull_list, 2, LIST_IS_RANDOM);

// Series: `first` is the next value, and `second` the step.

enum { SERIES_ADDS, SERIES_MULTIPLIES };

static float pull_series(kt_unit *unit, int frame) {
  stream_state *series = unit->state;
  refresh_from_stream(unit, STREAM_SECOND, frame, &series->second);
  if (!series->has_begun)
    series->first = kt_pull(unit, STREAM_FIRST, frame);
  if (!stream_goes_on(unit, series, frame))
    return KT_NAN;
  series->count++;
  double value = series->first;
  bool adds = unit->ugen->variant == SERIES_ADDS;
  series->first = adds ? value + series->second : value * series->second;
  return value;
}

const kt_ugen kt_Dseries = KT_STREAM(pull_series, 3, SERIES_ADDS);
const kt_ugen kt_Dgeom = KT_STREAM(pull_series, 3, SERIES_MULTIPLIES);

// Random values from `first` to `second`. The variant is 1 for whole ones.
static float pull_white(kt_unit *unit, int frame) {
  stream_state *white = unit->state;
  if (!stream_goes_on(unit, white, frame))
    return KT_NAN;
  white->count++;
  refresh_from_stream(unit, STREAM_FIRST, frame, &white->first);
  refresh_from_stream(unit, STREAM_SECOND, frame, &white->second);
  if (!unit->ugen->variant)
    return white->first + kt_random(unit) * (white->second - white->first);
  double low = __builtin_floor(white->first + 0.5);
  return low + __builtin_floor(kt_random(unit) * (__builtin_floor(white->second + 0.5) - low + 1));
}

const kt_ugen kt_Dwhite = KT_STREAM(pull_white, 3, 0);
const kt_ugen kt_Diwhite = KT_STREAM(pull_white, 3, 1);

// One value of the item that the first input names.
static float pull_switch(kt_unit *unit, int frame) {
  float index = kt_pull(unit, 0, frame);
  if (kt_is_nan(index))
    return index;
  int items = unit->input_count - 1;
  int item = kt_to_int(__builtin_floorf(index + 0.5F)) % items;
  return kt_pull(unit, 1 + (item + items) % items, frame);
}

static void rewind_switch(kt_unit *unit) {
  for (int i = 0; i < unit->input_count && kt_may_pull(unit); i++)
    kt_rewind(unit, i);
}

const kt_ugen kt_Dswitch1 = {
    .pull = pull_switch, .rewind = rewind_switch, .inputs = 2, .outputs = 1};

#undef rewind_stream
#undef stream_goes_on
#undef refresh_from_stream
#undef pull_list
#undef pull_series
#undef pull_white
#undef pull_switch
#undef rewind_switch
#undef stream_state
#undef STREAM_LENGTH
#undef STREAM_FIRST
#undef STREAM_SECOND
#undef LIST_COUNTS_PASSES
#undef LIST_COUNTS_ITEMS
#undef LIST_IS_RANDOM
#undef SERIES_ADDS
#undef SERIES_MULTIPLIES
#undef KT_STREAM

#define rises kt__synthdef_ugens_triggers__rises
#define trigger_frames kt__synthdef_ugens_triggers__trigger_frames
#define hold_trigger kt__synthdef_ugens_triggers__hold_trigger
#define step_Trig kt__synthdef_ugens_triggers__step_Trig
#define step_Trig1 kt__synthdef_ugens_triggers__step_Trig1
#define step_TDelay kt__synthdef_ugens_triggers__step_TDelay
#define step_Latch kt__synthdef_ugens_triggers__step_Latch
#define step_Gate kt__synthdef_ugens_triggers__step_Gate
#define step_Schmidt kt__synthdef_ugens_triggers__step_Schmidt
#define step_ToggleFF kt__synthdef_ugens_triggers__step_ToggleFF
#define count_or_reset kt__synthdef_ugens_triggers__count_or_reset
#define step_SetResetFF kt__synthdef_ugens_triggers__step_SetResetFF
#define step_PulseCount kt__synthdef_ugens_triggers__step_PulseCount
#define whole_input kt__synthdef_ugens_triggers__whole_input
#define step_Stepper kt__synthdef_ugens_triggers__step_Stepper
#define start_stepper kt__synthdef_ugens_triggers__start_stepper
#define step_PulseDivider kt__synthdef_ugens_triggers__step_PulseDivider
#define start_pulse_divider kt__synthdef_ugens_triggers__start_pulse_divider
#define step_Sweep kt__synthdef_ugens_triggers__step_Sweep
#define start_sweep kt__synthdef_ugens_triggers__start_sweep
#define start_at_rest kt__synthdef_ugens_triggers__start_at_rest
#define run_trigger_steps kt__synthdef_ugens_triggers__run_trigger_steps
#define trigger_state kt__synthdef_ugens_triggers__trigger_state
#define STEPPER_LEAST kt__synthdef_ugens_triggers__STEPPER_LEAST
#define STEPPER_MOST kt__synthdef_ugens_triggers__STEPPER_MOST
#define STEPPER_STEP kt__synthdef_ugens_triggers__STEPPER_STEP
#define STEPPER_FIRST kt__synthdef_ugens_triggers__STEPPER_FIRST
#define STEPPER_INPUTS kt__synthdef_ugens_triggers__STEPPER_INPUTS

// ---- wasm/synthdef/ugens/triggers.c

// Units that hold, count or time triggers. Each is a step, which gives one frame.

typedef struct {
  float before[2]; // the first two inputs, a frame ago
  double level;
  int32_t count;
} trigger_state;

// Whether one of the first two inputs is triggered. Ask once for each frame.
KT_INLINE bool rises(const kt_unit *unit, trigger_state *state, int input, int frame) {
  return kt_triggered(&state->before[input], kt_at(unit, input, frame));
}

static int32_t trigger_frames(const kt_unit *unit) {
  return kt_int_within(kt_in(unit, 1) * (float)kt_sample_rate(unit) + 0.5F, 1, INT32_MAX);
}

// Trig holds the trigger's height, and Trig1 holds 1. Neither can be triggered meanwhile.
static float hold_trigger(const kt_unit *unit, trigger_state *state, int frame, float height) {
  bool rose = rises(unit, state, 0, frame);
  if (state->count)
    return --state->count ? state->level : 0;
  if (!rose)
    return 0;
  state->count = trigger_frames(unit);
  return state->level = height;
}

static float step_Trig(const kt_unit *unit, trigger_state *state, int frame) {
  return hold_trigger(unit, state, frame, kt_at(unit, 0, frame));
}

static float step_Trig1(const kt_unit *unit, trigger_state *state, int frame) {
  return hold_trigger(unit, state, frame, 1);
}

static float step_TDelay(const kt_unit *unit, trigger_state *state, int frame) {
  bool rose = rises(unit, state, 0, frame);
  if (state->count)
    return !--state->count;
  if (rose)
    state->count = trigger_frames(unit);
  return 0;
}

static float step_Latch(const kt_unit *unit, trigger_state *state, int frame) {
  return state->level = rises(unit, state, 1, frame) ? kt_at(unit, 0, frame) : state->level;
}

static float step_Gate(const kt_unit *unit, trigger_state *state, int frame) {
  return state->level = kt_at(unit, 1, frame) > 0 ? kt_at(unit, 0, frame) : state->level;
}

static float step_Schmidt(const kt_unit *unit, trigger_state *state, int frame) {
  float x = kt_at(unit, 0, frame);
  return state->level = state->level != 0 ? !(x < kt_in(unit, 1)) : x > kt_in(unit, 2);
}

static float step_ToggleFF(const kt_unit *unit, trigger_state *state, int frame) {
  return state->level = rises(unit, state, 0, frame) ? 1 - state->level : state->level;
}

// For the units whose first input is a trigger and whose second is a reset, which wins.
static float count_or_reset(const kt_unit *unit, trigger_state *state, int frame, double next,
                            double first) {
  if (rises(unit, state, 0, frame))
    state->level = next;
  return state->level = rises(unit, state, 1, frame) ? first : state->level;
}

static float step_SetResetFF(const kt_unit *unit, trigger_state *state, int frame) {
  return count_or_reset(unit, state, frame, 1, 0);
}

static float step_PulseCount(const kt_unit *unit, trigger_state *state, int frame) {
  return count_or_reset(unit, state, frame, state->level + 1, 0);
}

enum { STEPPER_LEAST = 2, STEPPER_MOST, STEPPER_STEP, STEPPER_FIRST, STEPPER_INPUTS };

static double whole_input(const kt_unit *unit, int input) { return kt_to_int(kt_in(unit, input)); }

static float step_Stepper(const kt_unit *unit, trigger_state *state, int frame) {
  double least = whole_input(unit, STEPPER_LEAST);
  double end = whole_input(unit, STEPPER_MOST) + 1;
  double next = kt_wrap(state->level + whole_input(unit, STEPPER_STEP), least, end);
  double first = kt_wrap(whole_input(unit, STEPPER_FIRST), least, end);
  return count_or_reset(unit, state, frame, next, first);
}

static void start_stepper(kt_unit *unit) {
  ((trigger_state *)unit->state)->level = whole_input(unit, STEPPER_FIRST);
  kt_advance(unit);
}

static float step_PulseDivider(const kt_unit *unit, trigger_state *state, int frame) {
  if (!rises(unit, state, 0, frame) || ++state->level < whole_input(unit, 1))
    return 0;
  state->level = 0;
  return 1;
}

static void start_pulse_divider(kt_unit *unit) {
  ((trigger_state *)unit->state)->level = __builtin_floor(kt_in(unit, 2) + 0.5);
  kt_advance(unit);
}

// It restarts from where between two frames the trigger crossed zero.
static float step_Sweep(const kt_unit *unit, trigger_state *state, int frame) {
  double step = kt_at(unit, 1, frame) * kt_sample_seconds(unit);
  float before = state->before[0];
  if (!rises(unit, state, 0, frame))
    return state->level += step;
  return state->level = step * (before / (before - state->before[0]) + !unit->in[0].mask);
}

static void start_sweep(kt_unit *unit) {
  ((trigger_state *)unit->state)->before[0] = *unit->in->at;
}

static void start_at_rest(kt_unit *unit) { (void)unit; }

KT_INLINE void run_trigger_steps(kt_unit *unit, int frames,
                                 float step(const kt_unit *, trigger_state *, int)) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = step(unit, unit->state, i);
}

#define KT_TRIGGER_UGEN(name, starter, input_count)                                                \
  static void run_##name(kt_unit *unit, int frames) {                                              \
    run_trigger_steps(unit, frames, step_##name);                                                  \
  }                                                                                                \
  const kt_ugen kt_##name = {.start = (starter),                                                   \
                             .run = run_##name,                                                    \
                             .state = sizeof(trigger_state),                                       \
                             .inputs = (input_count),                                              \
                             .outputs = 1}

KT_TRIGGER_UGEN(Trig, NULL, 2);
KT_TRIGGER_UGEN(Trig1, NULL, 2);
KT_TRIGGER_UGEN(TDelay, NULL, 2);
KT_TRIGGER_UGEN(Latch, kt_peek, 2);
KT_TRIGGER_UGEN(Gate, NULL, 2);
KT_TRIGGER_UGEN(Schmidt, NULL, 3);
KT_TRIGGER_UGEN(ToggleFF, start_at_rest, 1);
KT_TRIGGER_UGEN(SetResetFF, NULL, 2);
KT_TRIGGER_UGEN(PulseCount, NULL, 2);
KT_TRIGGER_UGEN(Stepper, start_stepper, STEPPER_INPUTS);
KT_TRIGGER_UGEN(PulseDivider, start_pulse_divider, 3);
KT_TRIGGER_UGEN(Sweep, start_sweep, 2);

#undef rises
#undef trigger_frames
#undef hold_trigger
#undef step_Trig
#undef step_Trig1
#undef step_TDelay
#undef step_Latch
#undef step_Gate
#undef step_Schmidt
#undef step_ToggleFF
#undef count_or_reset
#undef step_SetResetFF
#undef step_PulseCount
#undef whole_input
#undef step_Stepper
#undef start_stepper
#undef step_PulseDivider
#undef start_pulse_divider
#undef step_Sweep
#undef start_sweep
#undef start_at_rest
#undef run_trigger_steps
#undef trigger_state
#undef STEPPER_LEAST
#undef STEPPER_MOST
#undef STEPPER_STEP
#undef STEPPER_FIRST
#undef STEPPER_INPUTS
#undef KT_TRIGGER_UGEN

#define random_operator kt__synthdef_ugens_unary__random_operator
#define window_operator kt__synthdef_ugens_unary__window_operator
#define hyperbolic_tangent kt__synthdef_ugens_unary__hyperbolic_tangent
#define is_random_unary kt__synthdef_ugens_unary__is_random_unary
#define apply_unary kt__synthdef_ugens_unary__apply_unary
#define run_unary kt__synthdef_ugens_unary__run_unary
#define pull_unary kt__synthdef_ugens_unary__pull_unary
#define rewind_unary kt__synthdef_ugens_unary__rewind_unary
#define start_unary kt__synthdef_ugens_unary__start_unary
#define OP_NEG kt__synthdef_ugens_unary__OP_NEG
#define OP_NOT kt__synthdef_ugens_unary__OP_NOT
#define OP_BIT_NOT kt__synthdef_ugens_unary__OP_BIT_NOT
#define OP_ABS kt__synthdef_ugens_unary__OP_ABS
#define OP_CEIL kt__synthdef_ugens_unary__OP_CEIL
#define OP_FLOOR kt__synthdef_ugens_unary__OP_FLOOR
#define OP_FRAC kt__synthdef_ugens_unary__OP_FRAC
#define OP_SIGN kt__synthdef_ugens_unary__OP_SIGN
#define OP_SQUARED kt__synthdef_ugens_unary__OP_SQUARED
#define OP_CUBED kt__synthdef_ugens_unary__OP_CUBED
#define OP_SQRT kt__synthdef_ugens_unary__OP_SQRT
#define OP_EXP kt__synthdef_ugens_unary__OP_EXP
#define OP_RECIPROCAL kt__synthdef_ugens_unary__OP_RECIPROCAL
#define OP_MIDICPS kt__synthdef_ugens_unary__OP_MIDICPS
#define OP_CPSMIDI kt__synthdef_ugens_unary__OP_CPSMIDI
#define OP_MIDIRATIO kt__synthdef_ugens_unary__OP_MIDIRATIO
#define OP_RATIOMIDI kt__synthdef_ugens_unary__OP_RATIOMIDI
#define OP_DBAMP kt__synthdef_ugens_unary__OP_DBAMP
#define OP_AMPDB kt__synthdef_ugens_unary__OP_AMPDB
#define OP_OCTCPS kt__synthdef_ugens_unary__OP_OCTCPS
#define OP_CPSOCT kt__synthdef_ugens_unary__OP_CPSOCT
#define OP_LOG kt__synthdef_ugens_unary__OP_LOG
#define OP_LOG2 kt__synthdef_ugens_unary__OP_LOG2
#define OP_LOG10 kt__synthdef_ugens_unary__OP_LOG10
#define OP_SIN kt__synthdef_ugens_unary__OP_SIN
#define OP_COS kt__synthdef_ugens_unary__OP_COS
#define OP_TAN kt__synthdef_ugens_unary__OP_TAN
#define OP_ASIN kt__synthdef_ugens_unary__OP_ASIN
#define OP_ACOS kt__synthdef_ugens_unary__OP_ACOS
#define OP_ATAN kt__synthdef_ugens_unary__OP_ATAN
#define OP_SINH kt__synthdef_ugens_unary__OP_SINH
#define OP_COSH kt__synthdef_ugens_unary__OP_COSH
#define OP_TANH kt__synthdef_ugens_unary__OP_TANH
#define OP_RAND kt__synthdef_ugens_unary__OP_RAND
#define OP_RAND2 kt__synthdef_ugens_unary__OP_RAND2
#define OP_LINRAND kt__synthdef_ugens_unary__OP_LINRAND
#define OP_BILINRAND kt__synthdef_ugens_unary__OP_BILINRAND
#define OP_SUM3RAND kt__synthdef_ugens_unary__OP_SUM3RAND
#define OP_DISTORT kt__synthdef_ugens_unary__OP_DISTORT
#define OP_SOFTCLIP kt__synthdef_ugens_unary__OP_SOFTCLIP
#define OP_COIN kt__synthdef_ugens_unary__OP_COIN
#define OP_SILENCE kt__synthdef_ugens_unary__OP_SILENCE
#define OP_RECT_WINDOW kt__synthdef_ugens_unary__OP_RECT_WINDOW
#define OP_HAN_WINDOW kt__synthdef_ugens_unary__OP_HAN_WINDOW
#define OP_WEL_WINDOW kt__synthdef_ugens_unary__OP_WEL_WINDOW
#define OP_TRI_WINDOW kt__synthdef_ugens_unary__OP_TRI_WINDOW
#define OP_RAMP kt__synthdef_ugens_unary__OP_RAMP
#define OP_SCURVE kt__synthdef_ugens_unary__OP_SCURVE

// ---- wasm/synthdef/ugens/unary.c

// UnaryOpUGen: its special index chooses the operator.

// clang-format off
enum {
  OP_NEG, OP_NOT, OP_BIT_NOT = 4, OP_ABS, OP_CEIL = 8, OP_FLOOR, OP_FRAC, OP_SIGN, OP_SQUARED,
  OP_CUBED, OP_SQRT, OP_EXP, OP_RECIPROCAL, OP_MIDICPS, OP_CPSMIDI, OP_MIDIRATIO, OP_RATIOMIDI,
  OP_DBAMP, OP_AMPDB, OP_OCTCPS, OP_CPSOCT, OP_LOG, OP_LOG2, OP_LOG10, OP_SIN, OP_COS, OP_TAN,
  OP_ASIN, OP_ACOS, OP_ATAN, OP_SINH, OP_COSH, OP_TANH, OP_RAND, OP_RAND2, OP_LINRAND, OP_BILINRAND,
  OP_SUM3RAND, OP_DISTORT, OP_SOFTCLIP, OP_COIN, OP_SILENCE = 46, OP_RECT_WINDOW = 48,
  OP_HAN_WINDOW, OP_WEL_WINDOW, OP_TRI_WINDOW, OP_RAMP, OP_SCURVE,
};
// clang-format on

#define KT_LN10 2.302585092994046

static float random_operator(kt_unit *unit, float x) {
  float first = kt_random(unit);
  float second = kt_random(unit);
  switch (unit->special) {
  case OP_RAND:
    return first * x;
  case OP_RAND2:
    return (2 * first - 1) * x;
  case OP_LINRAND:
    return (first < second ? first : second) * x;
  case OP_BILINRAND:
    return (first - second) * x;
  case OP_SUM3RAND:
    return (first + second + kt_random(unit) - 1.5F) / 1.5F * x;
  default:
    return first < x;
  }
}

static float window_operator(int op, float x) {
  if (x < 0 || x > 1)
    return 0;
  if (op == OP_HAN_WINDOW)
    return 0.5 - 0.5 * kt_sin_turns(x + 0.25);
  if (op == OP_WEL_WINDOW)
    return kt_sin_turns(x / 2);
  return op == OP_RECT_WINDOW ? 1 : 1 - __builtin_fabsf(2 * x - 1);
}

static double hyperbolic_tangent(double x) {
  return __builtin_fabs(x) < 1e-5 ? x : 1 - 2 / (kt_exp(2 * x) + 1);
}

static bool is_random_unary(int op) {
  return (op >= OP_RAND && op <= OP_SUM3RAND) || op == OP_COIN;
}

static float apply_unary(kt_unit *unit, float x) {
  float magnitude = __builtin_fabsf(x);
  switch (unit->special) {
  case OP_NEG:
    return -x;
  case OP_NOT:
    return !(x > 0);
  case OP_BIT_NOT:
    return (float)~kt_to_int(x);
  case OP_ABS:
    return magnitude;
  case OP_CEIL:
    return __builtin_ceilf(x);
  case OP_FLOOR:
    return __builtin_floorf(x);
  case OP_FRAC:
    return x - __builtin_floorf(x);
  case OP_SIGN:
    return (float)((x > 0) - (x < 0));
  case OP_SQUARED:
    return x * x;
  case OP_CUBED:
    return x * x * x;
  case OP_SQRT:
    return __builtin_copysignf(__builtin_sqrtf(magnitude), x);
  case OP_EXP:
    return kt_exp(x);
  case OP_RECIPROCAL:
    return 1 / x;
  // These two round as scsynth does: an oscillator's phase gathers the last bit of its frequency.
  case OP_MIDICPS:
    return 440 * (float)kt_exp2((x - 69) * (1.0F / 12));
  case OP_MIDIRATIO:
    return kt_exp2(x * (1.0F / 12));
  case OP_CPSMIDI:
    return kt_log(magnitude / 440.0) * (12 / KT_LN2) + 69;
  case OP_RATIOMIDI:
    return kt_log(magnitude) * (12 / KT_LN2);
  case OP_DBAMP:
    return kt_exp(x * 0.05F * KT_LN10);
  case OP_AMPDB:
    return kt_log(magnitude) * (20 / KT_LN10);
  case OP_OCTCPS:
    return 440 * (float)kt_exp2(x - 4.75F);
  case OP_CPSOCT:
    return kt_log(magnitude / 440.0) / KT_LN2 + 4.75;
  case OP_LOG:
    return kt_log(x);
  case OP_LOG2:
    return kt_log(magnitude) / KT_LN2;
  case OP_LOG10:
    return kt_log(magnitude) / KT_LN10;
  case OP_SIN:
    return kt_sin(x);
  case OP_COS:
    return kt_cos(x);
  case OP_TAN:
    return kt_tan(x);
  case OP_ASIN:
    return kt_atan2(x, __builtin_sqrt(1 - (double)x * x));
  case OP_ACOS:
    return kt_atan2(__builtin_sqrt(1 - (double)x * x), x);
  case OP_ATAN:
    return kt_atan2(x, 1);
  case OP_SINH:
    return (kt_exp(x) - kt_exp(-x)) / 2;
  case OP_COSH:
    return (kt_exp(x) + kt_exp(-x)) / 2;
  case OP_TANH:
    return hyperbolic_tangent(x);
  case OP_DISTORT:
    return x / (1 + magnitude);
  case OP_SOFTCLIP:
    return magnitude <= 0.5F ? x : (magnitude - 0.25F) / x;
  case OP_SILENCE:
    return 0;
  case OP_RECT_WINDOW:
  case OP_HAN_WINDOW:
  case OP_WEL_WINDOW:
  case OP_TRI_WINDOW:
    return window_operator(unit->special, x);
  case OP_RAMP:
    return kt_clip(x, 0, 1);
  case OP_SCURVE:
    x = kt_clip(x, 0, 1);
    return x * x * (3 - 2 * x);
  default:
    return is_random_unary(unit->special) ? random_operator(unit, x) : x;
  }
}

static void run_unary(kt_unit *unit, int frames) {
  for (int i = 0; i < frames; i++)
    unit->out[i] = apply_unary(unit, kt_at(unit, 0, i));
  if (!is_random_unary(unit->special))
    kt_sleep(unit);
}

static float pull_unary(kt_unit *unit, int frame) {
  float x = kt_pull(unit, 0, frame);
  return kt_is_nan(x) ? x : apply_unary(unit, x);
}

static void rewind_unary(kt_unit *unit) { kt_rewind(unit, 0); }

// Unlike a binary one, at demand rate it uses up a value as its initial sample.
static void start_unary(kt_unit *unit) {
  if (unit->rate == KT_DEMAND_RATE)
    *unit->out = pull_unary(unit, 0);
  else
    kt_advance(unit);
}

const kt_ugen kt_UnaryOpUGen = {.start = start_unary,
                                .run = run_unary,
                                .pull = pull_unary,
                                .rewind = rewind_unary,
                                .inputs = 1,
                                .outputs = 1};

#undef random_operator
#undef window_operator
#undef hyperbolic_tangent
#undef is_random_unary
#undef apply_unary
#undef run_unary
#undef pull_unary
#undef rewind_unary
#undef start_unary
#undef OP_NEG
#undef OP_NOT
#undef OP_BIT_NOT
#undef OP_ABS
#undef OP_CEIL
#undef OP_FLOOR
#undef OP_FRAC
#undef OP_SIGN
#undef OP_SQUARED
#undef OP_CUBED
#undef OP_SQRT
#undef OP_EXP
#undef OP_RECIPROCAL
#undef OP_MIDICPS
#undef OP_CPSMIDI
#undef OP_MIDIRATIO
#undef OP_RATIOMIDI
#undef OP_DBAMP
#undef OP_AMPDB
#undef OP_OCTCPS
#undef OP_CPSOCT
#undef OP_LOG
#undef OP_LOG2
#undef OP_LOG10
#undef OP_SIN
#undef OP_COS
#undef OP_TAN
#undef OP_ASIN
#undef OP_ACOS
#undef OP_ATAN
#undef OP_SINH
#undef OP_COSH
#undef OP_TANH
#undef OP_RAND
#undef OP_RAND2
#undef OP_LINRAND
#undef OP_BILINRAND
#undef OP_SUM3RAND
#undef OP_DISTORT
#undef OP_SOFTCLIP
#undef OP_COIN
#undef OP_SILENCE
#undef OP_RECT_WINDOW
#undef OP_HAN_WINDOW
#undef OP_WEL_WINDOW
#undef OP_TRI_WINDOW
#undef OP_RAMP
#undef OP_SCURVE
#undef KT_LN10

#define wave_scale kt__synthdef_ugens_waves__wave_scale
#define start_wave kt__synthdef_ugens_waves__start_wave
#define write_slow_saw kt__synthdef_ugens_waves__write_slow_saw
#define run_lf_saw kt__synthdef_ugens_waves__run_lf_saw
#define start_lf_tri kt__synthdef_ugens_waves__start_lf_tri
#define run_lf_tri kt__synthdef_ugens_waves__run_lf_tri
#define parabolas kt__synthdef_ugens_waves__parabolas
#define run_lf_par kt__synthdef_ugens_waves__run_lf_par
#define start_lf_cub kt__synthdef_ugens_waves__start_lf_cub
#define run_lf_cub kt__synthdef_ugens_waves__run_lf_cub
#define start_lf_pulse kt__synthdef_ugens_waves__start_lf_pulse
#define run_lf_pulse kt__synthdef_ugens_waves__run_lf_pulse
#define var_saw_width kt__synthdef_ugens_waves__var_saw_width
#define start_var_saw kt__synthdef_ugens_waves__start_var_saw
#define run_var_saw kt__synthdef_ugens_waves__run_var_saw
#define run_sync_saw kt__synthdef_ugens_waves__run_sync_saw
#define wrap_impulse kt__synthdef_ugens_waves__wrap_impulse
#define impulse_step kt__synthdef_ugens_waves__impulse_step
#define start_impulse kt__synthdef_ugens_waves__start_impulse
#define run_impulse kt__synthdef_ugens_waves__run_impulse
#define start_phasor kt__synthdef_ugens_waves__start_phasor
#define run_phasor kt__synthdef_ugens_waves__run_phasor
#define varied_input kt__synthdef_ugens_waves__varied_input
#define begin_vibrato_cycle kt__synthdef_ugens_waves__begin_vibrato_cycle
#define restart_vibrato kt__synthdef_ugens_waves__restart_vibrato
#define start_vibrato kt__synthdef_ugens_waves__start_vibrato
#define run_vibrato kt__synthdef_ugens_waves__run_vibrato
#define wave_osc kt__synthdef_ugens_waves__wave_osc
#define impulse_osc kt__synthdef_ugens_waves__impulse_osc
#define phasor_osc kt__synthdef_ugens_waves__phasor_osc
#define vibrato_osc kt__synthdef_ugens_waves__vibrato_osc
#define PHASOR_TRIGGER kt__synthdef_ugens_waves__PHASOR_TRIGGER
#define PHASOR_STEP kt__synthdef_ugens_waves__PHASOR_STEP
#define PHASOR_START kt__synthdef_ugens_waves__PHASOR_START
#define PHASOR_END kt__synthdef_ugens_waves__PHASOR_END
#define PHASOR_RESET kt__synthdef_ugens_waves__PHASOR_RESET
#define VIBRATO_HERTZ kt__synthdef_ugens_waves__VIBRATO_HERTZ
#define VIBRATO_RATE kt__synthdef_ugens_waves__VIBRATO_RATE
#define VIBRATO_DEPTH kt__synthdef_ugens_waves__VIBRATO_DEPTH
#define VIBRATO_DELAY kt__synthdef_ugens_waves__VIBRATO_DELAY
#define VIBRATO_ONSET kt__synthdef_ugens_waves__VIBRATO_ONSET
#define VIBRATO_RATE_SPREAD kt__synthdef_ugens_waves__VIBRATO_RATE_SPREAD
#define VIBRATO_DEPTH_SPREAD kt__synthdef_ugens_waves__VIBRATO_DEPTH_SPREAD
#define VIBRATO_PHASE kt__synthdef_ugens_waves__VIBRATO_PHASE
#define VIBRATO_TRIGGER kt__synthdef_ugens_waves__VIBRATO_TRIGGER

// ---- wasm/synthdef/ugens/waves.c

// Oscillators that are a plain shape of their phase, and so are not band-limited. Their steps are
// floats and their phases doubles, as in scsynth: that decides the frame on which an edge falls.

typedef struct {
  double phase;
  double second; // SyncSaw: the slave's phase. LFPulse and VarSaw: the width of this cycle
} wave_osc;

// What turns hertz into the step of a phase that covers `span` in a cycle.
static float wave_scale(const kt_unit *unit, int span) { return span * kt_sample_seconds(unit); }

static void start_wave(kt_unit *unit) {
  ((wave_osc *)unit->state)->phase = kt_in(unit, 1);
  kt_advance(unit);
}

// Writes a block of a rising saw that is slow enough to be a straight line up to its one fall.
static double write_slow_saw(float *out, double phase, float step) {
  double end = phase + KT_SYNTH_BLOCK * (double)step;
  int32_t fall = end < 1 ? KT_SYNTH_BLOCK : (int32_t)__builtin_ceil((1 - phase) / step);
  kt_i32x4 frames = {0, 1, 2, 3};
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, frames += (int32_t)KT_LANES) {
    kt_f32x4 from = kt_select(frames < fall, kt_splat(phase), kt_splat(phase - 2));
    kt_store(out + i, from + kt_to_float(frames) * step);
  }
  return end < 1 ? end : end - 2;
}

static void run_lf_saw(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  const kt_input hertz = unit->in[0];
  float scale = wave_scale(unit, 2);
  float *out = unit->out;
  double phase = osc->phase;
  float first_step = *hertz.at * scale;
  if (frames > 1 && !hertz.mask && first_step >= 0 && first_step < 2.0F / KT_SYNTH_BLOCK &&
      phase >= -1 && phase < 1) {
    osc->phase = write_slow_saw(out, phase, first_step);
    return;
  }
  for (int i = 0; i < frames; i++) {
    out[i] = phase;
    float step = hertz.at[i & hertz.mask] * scale;
    phase += step;
    if (phase >= 1 && (step >= 0 || hertz.mask))
      phase -= 2;
    else if (phase <= -1 && (step < 0 || hertz.mask))
      phase += 2;
  }
  osc->phase = phase;
}

static void start_lf_tri(kt_unit *unit) {
  ((wave_osc *)unit->state)->phase = kt_wrap(kt_in(unit, 1), 0, 4);
  kt_advance(unit);
}

static void run_lf_tri(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  const kt_input hertz = unit->in[0];
  float scale = wave_scale(unit, 4);
  float *out = unit->out;
  double phase = osc->phase;
  for (int i = 0; i < frames; i++) {
    out[i] = phase > 1 ? 2 - phase : phase;
    phase += hertz.at[i & hertz.mask] * scale;
    if (phase >= 3)
      phase -= 4;
  }
  osc->phase = phase;
}

// For a phase from -1 to 3.
static float parabolas(double phase) {
  float x = phase < 1 ? phase : phase - 2;
  return phase < 1 ? 1 - x * x : x * x - 1;
}

static void run_lf_par(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  double phase = osc->phase;
  for (int i = 0; i < frames; i++) {
    if (phase >= 3)
      phase -= 4;
    unit->out[i] = parabolas(phase);
    phase += kt_at(unit, 0, i) * wave_scale(unit, 4);
  }
  osc->phase = phase;
}

static void start_lf_cub(kt_unit *unit) {
  ((wave_osc *)unit->state)->phase = kt_in(unit, 1) + 0.5;
  kt_advance(unit);
}

static void run_lf_cub(kt_unit *unit, int frames) {
  wave_osc *osc = unit->state;
  double phase = osc->phase;
  for (int i = 0; i < frames; i++) {
    float x = phase < 1 ? phase : phase < 2 ? 2 - phase : (phase -= 2);
    unit->out[i] = x * x * (6 - 4 * x) - 1;
    phase += kt_at(unit, 0, i) * wave_scale(unit, 2);
  }
  osc->phase = phase;
}

static void start_lf_pulse(kt_unit *unit) {
  *(wave_osc *)unit->state = (wave_osc){kt_in(unit, 1), kt_in(unit, 2)};
  kt_advance(unit);
}

static void run_lf_pulse(kt_unit *unit, int frames) {
  wave_osc osc = *(wave_osc *)unit->state;
  for (int i = 0; i < frames; i++) {
    if (osc.phase >= 1) {
      osc = (wave_osc){osc.phase - 1, kt_in(unit, 2)};
      // Even the narrowest and the widest pulse show their other side for a frame.
      unit->out[i] = osc.second <= 0.5;
    } else {
      unit->out[i] = osc.phase < osc.second;
    }
    osc.phase += kt_at(unit, 0, i) * wave_scale(unit, 1);
  }
  *(wave_osc *)unit->state = osc;
}

static double var_saw_width(const kt_unit *unit) { return kt_clip(kt_in(unit, 2), 0.001F, 0.999F); }

static void start_var_saw(kt_unit *unit) {
  *(wave_osc *)unit->state = (wave_osc){kt_in(unit, 1), var_saw_width(unit)};
}

static void run_var_saw(kt_unit *unit, int frames) {
  wave_osc osc = *(wave_osc *)unit->state;
  for (int i = 0; i < frames; i++) {
    if (osc.phase >= 1)
      osc = (wave_osc){osc.phase - 1, var_saw_width(unit)};
    double width = osc.second;
    unit->out[i] = 2 * (osc.phase < width ? osc.phase / width : (1 - osc.phase) / (1 - width)) - 1;
    osc.phase += kt_at(unit, 0, i) * wave_scale(unit, 1);
  }
  *(wave_osc *)unit->state = osc;
}

static void run_sync_saw(kt_unit *unit, int frames) {
  wave_osc osc = *(wave_osc *)unit->state;
  for (int i = 0; i < frames; i++) {
    float master = kt_at(unit, 0, i) * wave_scale(unit, 2);
    float slave = kt_at(unit, 1, i) * wave_scale(unit, 2);
    unit->out[i] = osc.second;
    if ((osc.second += slave) >= 1)
      osc.second -= 2;
    if ((osc.phase += master) >= 1) {
      osc.phase -= 2;
      osc.second = (osc.phase + 1) * slave / master - 1;
    }
  }
  *(wave_osc *)unit->state = osc;
}

#define KT_WAVE_OSC(starter, runner, input_count)                                                  \
  {                                                                                                \
    .start = (starter), .run = (runner), .state = sizeof(wave_osc), .inputs = (input_count),       \
    .outputs = 1                                                                                   \
  }

const kt_ugen kt_LFSaw = KT_WAVE_OSC(start_wave, run_lf_saw, 2);
const kt_ugen kt_LFTri = KT_WAVE_OSC(start_lf_tri, run_lf_tri, 2);
const kt_ugen kt_LFPar = KT_WAVE_OSC(start_wave, run_lf_par, 2);
const kt_ugen kt_LFCub = KT_WAVE_OSC(start_lf_cub, run_lf_cub, 2);
const kt_ugen kt_LFPulse = KT_WAVE_OSC(start_lf_pulse, run_lf_pulse, 3);
const kt_ugen kt_VarSaw = KT_WAVE_OSC(start_var_saw, run_var_saw, 3);
const kt_ugen kt_SyncSaw = KT_WAVE_OSC(NULL, run_sync_saw, 2);

typedef struct {
  double phase, step, offset;
} impulse_osc;

// Whether the phase has passed the end of the cycle towards which it runs.
static bool wrap_impulse(impulse_osc *osc) {
  bool is_backward = osc->step < 0;
  if (!(is_backward ? osc->phase <= 0 : osc->phase >= 1))
    return false;
  osc->phase = is_backward ? 1 - kt_fraction(-osc->phase) : kt_fraction(osc->phase);
  return true;
}

static double impulse_step(const kt_unit *unit, int frame) {
  return kt_at(unit, 0, frame) * wave_scale(unit, 1);
}

static void start_impulse(kt_unit *unit) {
  impulse_osc *osc = unit->state;
  *osc = (impulse_osc){kt_fraction(kt_in(unit, 1)), impulse_step(unit, 0), kt_in(unit, 1)};
  if (osc->phase == 0 && osc->step >= 0)
    osc->phase = 1;
  kt_peek(unit);
}

static void run_impulse(kt_unit *unit, int frames) {
  impulse_osc osc = *(impulse_osc *)unit->state;
  double step_slope = (impulse_step(unit, 0) - osc.step) / frames;
  bool follows_offset = unit->in[0].mask && unit->in[1].mask;
  double offset_slope = (kt_in(unit, 1) - osc.offset) / frames;
  for (int i = 0; i < frames; i++) {
    unit->out[i] = wrap_impulse(&osc);
    double shift = follows_offset ? kt_at(unit, 1, i) - osc.offset : offset_slope;
    if (shift != 0) {
      osc.offset += shift;
      osc.phase += shift;
      wrap_impulse(&osc);
    }
    osc.step = unit->in[0].mask ? impulse_step(unit, i) : osc.step + step_slope;
    osc.phase += osc.step;
  }
  osc.step = impulse_step(unit, frames - 1);
  osc.offset = kt_at(unit, 1, follows_offset ? frames - 1 : 0);
  *(impulse_osc *)unit->state = osc;
  if (osc.step == 0 && osc.phase < 1 && *unit->out == 0)
    kt_sleep(unit);
}

const kt_ugen kt_Impulse = {.start = start_impulse,
                            .run = run_impulse,
                            .state = sizeof(impulse_osc),
                            .inputs = 2,
                            .outputs = 1};

enum { PHASOR_TRIGGER, PHASOR_STEP, PHASOR_START, PHASOR_END, PHASOR_RESET };

typedef struct {
  double level;
  float trigger;
} phasor_osc;

static void start_phasor(kt_unit *unit) {
  *unit->out = kt_in(unit, PHASOR_START);
  *(phasor_osc *)unit->state = (phasor_osc){*unit->out, kt_in(unit, PHASOR_TRIGGER)};
}

static void run_phasor(kt_unit *unit, int frames) {
  phasor_osc osc = *(phasor_osc *)unit->state;
  // Only with a trigger of its own rate does it place resets between frames, and follow the step.
  bool is_exact = kt_varies(unit, PHASOR_TRIGGER) || !kt_is_audio(unit);
  double start = kt_in(unit, PHASOR_START);
  double end = kt_in(unit, PHASOR_END);
  for (int i = 0; i < frames; i++) {
    double step = kt_at(unit, PHASOR_STEP, is_exact ? i : 0);
    float before = osc.trigger;
    if (kt_triggered(&osc.trigger, kt_at(unit, PHASOR_TRIGGER, i))) {
      float late = is_exact ? 1 - before / (osc.trigger - before) : 0;
      osc.level = kt_in(unit, PHASOR_RESET) + late * step;
    }
    if (!is_exact)
      osc.level = kt_wrap(osc.level, start, end);
    unit->out[i] = osc.level;
    osc.level = is_exact ? kt_wrap(osc.level + step, start, end) : osc.level + step;
  }
  *(phasor_osc *)unit->state = osc;
}

const kt_ugen kt_Phasor = {.start = start_phasor,
                           .run = run_phasor,
                           .state = sizeof(phasor_osc),
                           .inputs = 5,
                           .outputs = 1};

// clang-format off
enum {
  VIBRATO_HERTZ, VIBRATO_RATE, VIBRATO_DEPTH, VIBRATO_DELAY, VIBRATO_ONSET, VIBRATO_RATE_SPREAD,
  VIBRATO_DEPTH_SPREAD, VIBRATO_PHASE, VIBRATO_TRIGGER,
};
// clang-format on

typedef struct {
  double phase, onset, onset_step;
  float step, depths[2], trigger;
  int32_t delay;
} vibrato_osc;

static float varied_input(kt_unit *unit, int input, int spread) {
  return kt_in(unit, input) * (1 + kt_in(unit, spread) * kt_random_signed(unit));
}

static void begin_vibrato_cycle(kt_unit *unit, vibrato_osc *osc) {
  osc->step = varied_input(unit, VIBRATO_RATE, VIBRATO_RATE_SPREAD) * wave_scale(unit, 4);
  for (int half = 0; half < 2; half++)
    osc->depths[half] = varied_input(unit, VIBRATO_DEPTH, VIBRATO_DEPTH_SPREAD);
}

static void restart_vibrato(kt_unit *unit, vibrato_osc *osc) {
  double rate = kt_sample_rate(unit);
  osc->phase = 4 * kt_fraction(kt_in(unit, VIBRATO_PHASE)) - 1;
  osc->delay = kt_to_int(kt_in(unit, VIBRATO_DELAY) * rate);
  osc->onset = osc->onset_step =
      1 / (1.0 + kt_int_within(kt_in(unit, VIBRATO_ONSET) * rate, 0, INT32_MAX));
  begin_vibrato_cycle(unit, osc);
}

static void start_vibrato(kt_unit *unit) {
  restart_vibrato(unit, unit->state);
  kt_advance(unit);
}

static void run_vibrato(kt_unit *unit, int frames) {
  vibrato_osc *osc = unit->state;
  // Older defs have no trigger.
  if (unit->input_count > VIBRATO_TRIGGER &&
      kt_triggered(&osc->trigger, kt_in(unit, VIBRATO_TRIGGER)))
    restart_vibrato(unit, osc);
  for (int i = 0; i < frames; i++) {
    unit->out[i] = kt_at(unit, VIBRATO_HERTZ, i);
    if (osc->delay > 0) {
      osc->delay--;
      continue;
    }
    if (osc->phase >= 3) {
      osc->phase -= 4;
      begin_vibrato_cycle(unit, osc);
    }
    unit->out[i] *= 1 + (float)osc->onset * osc->depths[osc->phase >= 1] * parabolas(osc->phase);
    osc->phase += osc->step;
    osc->onset = kt_clip(osc->onset + osc->onset_step, 0, 1);
  }
}

const kt_ugen kt_Vibrato = {.start = start_vibrato,
                            .run = run_vibrato,
                            .state = sizeof(vibrato_osc),
                            .inputs = VIBRATO_TRIGGER,
                            .outputs = 1};

#undef wave_scale
#undef start_wave
#undef write_slow_saw
#undef run_lf_saw
#undef start_lf_tri
#undef run_lf_tri
#undef parabolas
#undef run_lf_par
#undef start_lf_cub
#undef run_lf_cub
#undef start_lf_pulse
#undef run_lf_pulse
#undef var_saw_width
#undef start_var_saw
#undef run_var_saw
#undef run_sync_saw
#undef wrap_impulse
#undef impulse_step
#undef start_impulse
#undef run_impulse
#undef start_phasor
#undef run_phasor
#undef varied_input
#undef begin_vibrato_cycle
#undef restart_vibrato
#undef start_vibrato
#undef run_vibrato
#undef wave_osc
#undef impulse_osc
#undef phasor_osc
#undef vibrato_osc
#undef PHASOR_TRIGGER
#undef PHASOR_STEP
#undef PHASOR_START
#undef PHASOR_END
#undef PHASOR_RESET
#undef VIBRATO_HERTZ
#undef VIBRATO_RATE
#undef VIBRATO_DEPTH
#undef VIBRATO_DELAY
#undef VIBRATO_ONSET
#undef VIBRATO_RATE_SPREAD
#undef VIBRATO_DEPTH_SPREAD
#undef VIBRATO_PHASE
#undef VIBRATO_TRIGGER
#undef KT_WAVE_OSC

// ---- wasm/synthdef/unit.c

void kt_fill(float *out, int frames, float value) {
  if (frames == 1) {
    *out = value;
    return;
  }
  for (int i = 0; i < frames; i++)
    out[i] = value;
}

const float *kt_held(const kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]) {
  if (unit->in[input].mask || !kt_is_audio(unit))
    return unit->in[input].at;
  kt_fill(scratch, KT_SYNTH_BLOCK, kt_in(unit, input));
  return scratch;
}

const float *kt_ramped(kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]) {
  if (unit->in[input].mask || !kt_is_audio(unit))
    return unit->in[input].at;
  kt_ramp ramp = kt_glide(unit, input);
  kt_f32x4 frames = {0, 1, 2, 3};
  for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES, frames += (float)KT_LANES)
    kt_store(scratch + i, ramp.from + frames * ramp.slope);
  return scratch;
}

void kt_write_scaled(float *out, const float *in, kt_ramp gain) {
  kt_f32x4 gains = gain.from + gain.slope * (kt_f32x4){0, 1, 2, 3};
  kt_f32x4 next = gains + gain.slope * KT_LANES;
  for (int i = 0; i < KT_SYNTH_BLOCK; i += 2 * KT_LANES) {
    kt_store(out + i, kt_load(in + i) * gains);
    kt_store(out + i + KT_LANES, kt_load(in + i + KT_LANES) * next);
    gains += gain.slope * (2 * KT_LANES);
    next += gain.slope * (2 * KT_LANES);
  }
}

void kt_advance(kt_unit *unit) { unit->run(unit, 1); }

float kt_pull(kt_unit *unit, int input, int frame) {
  const kt_input *in = &unit->in[input];
  if (in->rate != KT_DEMAND_RATE)
    return kt_at(unit, input, frame);
  if (!kt_may_pull(unit))
    return KT_NAN;
  unit->voice->pulls_left--;
  // A unit that got no memory has become a scalar.
  kt_unit *source = in->source;
  return *source->out = source->rate == KT_DEMAND_RATE ? source->ugen->pull(source, frame) : KT_NAN;
}

void kt_rewind(kt_unit *unit, int input) {
  kt_unit *source = unit->in[input].source;
  if (!source || source->rate != KT_DEMAND_RATE || !kt_may_pull(unit))
    return;
  unit->voice->pulls_left--;
  if (source->ugen->rewind)
    source->ugen->rewind(source);
}

#define awake_words kt__synthdef_voice__awake_words
#define fixed_synth_bytes kt__synthdef_voice__fixed_synth_bytes
#define synth_take kt__synthdef_voice__synth_take
#define run_silence kt__synthdef_voice__run_silence
#define connect_unit kt__synthdef_voice__connect_unit
#define start_unit kt__synthdef_voice__start_unit
#define wake_unit kt__synthdef_voice__wake_unit
#define start_synth kt__synthdef_voice__start_synth
#define run_control_unit kt__synthdef_voice__run_control_unit
#define write_input_buses kt__synthdef_voice__write_input_buses
#define run_synth_block kt__synthdef_voice__run_synth_block
#define add_output_bus kt__synthdef_voice__add_output_bus
#define PULLS_PER_BLOCK kt__synthdef_voice__PULLS_PER_BLOCK
#define SYNTH_INPUT_BUSES kt__synthdef_voice__SYNTH_INPUT_BUSES
#define MOST_UNIT_BYTES kt__synthdef_voice__MOST_UNIT_BYTES
#define SPARE_SYNTH_BYTES kt__synthdef_voice__SPARE_SYNTH_BYTES

// ---- wasm/synthdef/voice.c

enum {
  PULLS_PER_BLOCK = 8192,
  SYNTH_INPUT_BUSES = 2,
  MOST_UNIT_BYTES = 128 << 20,
  SPARE_SYNTH_BYTES = 256 << 10,
};

// Anything past this is as broken as infinity, and sums of it could become that.
#define LOUDEST_SYNTH_SAMPLE 1e12F

static uint32_t awake_words(const kt_graph *graph) { return (graph->def.unit_count + 31) / 32; }

// The memory that does not depend on the controls.
static uint32_t fixed_synth_bytes(const kt_graph *graph) {
  return kt_aligned(graph->def.control_count * sizeof(float)) +
         kt_aligned(graph->def.unit_count * sizeof(kt_unit)) +
         kt_aligned(awake_words(graph) * sizeof(uint32_t)) +
         kt_aligned(graph->input_count * sizeof(kt_input)) +
         kt_aligned(graph->value_count * sizeof(float)) + graph->state_bytes +
         (graph->bus_count + SYNTH_INPUT_BUSES) * sizeof(kt_bus);
}

static void *synth_take(kt_synth *synth, uint32_t bytes) {
  void *memory = synth->memory + synth->used;
  synth->used += kt_aligned(bytes);
  return memset(memory, 0, bytes);
}

void *kt_unit_take(kt_unit *unit, double bytes) {
  kt_synth *synth = (kt_synth *)unit->voice;
  bool is_sane = bytes >= 0 && bytes <= MOST_UNIT_BYTES;
  void *memory = NULL;
  if (!synth->measuring) {
    if (is_sane && bytes <= synth->size - synth->used)
      memory = synth_take(synth, (uint32_t)bytes);
  } else if (is_sane) {
    memory = kt_take(synth->measuring, kt_aligned((uint32_t)bytes));
  } else {
    int index = (int)(unit - synth->units);
    kt_fail(synth->measuring, KT_LIMIT,
            "def %.*s, unit %d (%.*s): its delay line or buffer is over the limit of 128 MiB",
            KT_NAME(synth->graph->def.name), index, KT_NAME(synth->graph->nodes[index].name));
  }
  synth->starved |= !memory;
  return memory;
}

void kt_peek(kt_unit *unit) {
  void *spare = ((kt_synth *)unit->voice)->graph->spare_state;
  memcpy(spare, unit->state, unit->ugen->state);
  kt_advance(unit);
  memcpy(unit->state, spare, unit->ugen->state);
}

static void run_silence(kt_unit *unit, int frames) {
  for (int i = 0; i < unit->output_count; i++)
    kt_fill(kt_out(unit, i), frames, 0);
}

static void connect_unit(kt_synth *synth, kt_unit *unit, const kt_node *node) {
  for (int i = 0; i < node->input_count; i++) {
    kt_edge edge = node->edges[i];
    kt_input *in = &unit->in[i];
    if (edge.source < 0) {
      in->at = &synth->graph->constants[edge.index];
    } else {
      in->source = &synth->units[edge.source];
      in->at = kt_out(in->source, (int)edge.index);
      in->rate = in->source->rate;
      in->mask = in->rate == KT_AUDIO_RATE ? KT_SYNTH_BLOCK - 1 : 0;
    }
    in->last = *in->at;
  }
}

static void start_unit(kt_synth *synth, kt_unit *unit) {
  run_silence(unit, 1);
  synth->starved = false;
  if (unit->ugen->start)
    unit->ugen->start(unit);
  else if (unit->rate != KT_DEMAND_RATE)
    kt_advance(unit);
  if (synth->starved) {
    unit->run = run_silence;
    unit->done = true;
    if (unit->rate == KT_DEMAND_RATE)
      unit->rate = KT_SCALAR_RATE;
  }
}

static void wake_unit(kt_synth *synth, uint32_t index) {
  synth->awake[index / 32] |= 1U << index % 32;
}

static void start_synth(kt_synth *synth) {
  const kt_graph *graph = synth->graph;
  synth->units = synth_take(synth, graph->def.unit_count * sizeof(kt_unit));
  synth->awake = synth_take(synth, awake_words(graph) * sizeof(uint32_t));
  synth->buses = synth_take(synth, (graph->bus_count + SYNTH_INPUT_BUSES) * sizeof(kt_bus));
  kt_input *inputs = synth_take(synth, graph->input_count * sizeof(kt_input));
  float *values = synth_take(synth, graph->value_count * sizeof(float));
  uint8_t *state = synth_take(synth, graph->state_bytes);

  for (uint32_t i = 0; i < graph->def.unit_count; i++) {
    const kt_node *node = &graph->nodes[i];
    kt_unit *unit = &synth->units[i];
    *unit = (kt_unit){
        .run = node->ugen->run,
        .state = state,
        .in = inputs,
        .out = (node->rate == KT_AUDIO_RATE ? graph->audio : values) + node->wire,
        .voice = &synth->voice,
        .ugen = node->ugen,
        .input_count = node->input_count,
        .output_count = node->output_count,
        .special = node->special,
        .rate = node->rate,
    };
    state += kt_aligned(node->ugen->state);
    inputs += node->input_count;
    connect_unit(synth, unit, node);
    start_unit(synth, unit);
    if (node->rate == KT_CONTROL_RATE || node->rate == KT_AUDIO_RATE)
      wake_unit(synth, i);
  }
  synth->stage = KT_SYNTH_SOUNDING;
}

static void run_control_unit(kt_synth *synth, uint32_t index) {
  kt_unit *unit = &synth->units[index];
  const kt_node *node = &synth->graph->nodes[index];
  float before = unit->output_count == 1 ? *unit->out : KT_NAN;
  unit->settled = false;
  unit->run(unit, 1);
  if (unit->settled && node->may_sleep)
    synth->awake[index / 32] &= ~(1U << index % 32);
  if (node->sleeper_count && *unit->out != before) {
    for (uint32_t i = 0; i < node->sleeper_count; i++)
      wake_unit(synth, node->sleepers[i]);
  }
}

static void write_input_buses(kt_synth *synth) {
  const kt_synth_input *input = synth->input;
  int64_t count = kt_least(input->frames - synth->input_frame, KT_SYNTH_BLOCK);
  for (int channel = 0; channel < SYNTH_INPUT_BUSES - input->is_mono && count > 0; channel++) {
    kt_bus *bus = kt_claim_bus(synth, input->bus + channel);
    if (!bus)
      return;
    const float *samples = input->channels[channel] + synth->input_frame;
    for (int i = 0; i < KT_SYNTH_BLOCK; i++)
      bus->samples[i] = i < count ? samples[i] : 0;
    bus->written = synth->voice.block;
  }
  synth->input_frame += KT_SYNTH_BLOCK;
}

static void run_synth_block(kt_synth *synth) {
  synth->voice.block++;
  synth->voice.pulls_left = PULLS_PER_BLOCK;
  if (synth->input)
    write_input_buses(synth);
  for (uint32_t word = 0, words = awake_words(synth->graph); word < words; word++) {
    // A unit wakes only later ones, which may be in this same word.
    for (uint32_t left = synth->awake[word], bit; left; left = synth->awake[word] & ~1U << bit) {
      bit = __builtin_ctz(left);
      kt_unit *unit = &synth->units[word * 32 + bit];
      if (kt_is_audio(unit))
        unit->run(unit, KT_SYNTH_BLOCK);
      else
        run_control_unit(synth, word * 32 + bit);
    }
  }
  synth->played = 0;
}

static void add_output_bus(kt_synth *synth, int32_t number, float *out, uint32_t frames) {
  const kt_bus *bus = kt_find_bus(synth, number);
  if (!bus || bus->written != synth->voice.block)
    return;
  const float *samples = bus->samples + synth->played;
  uint32_t i = 0;
  for (; i + KT_LANES <= frames; i += KT_LANES) {
    kt_f32x4 x = kt_load(samples + i);
    kt_store(out + i,
             kt_load(out + i) + (kt_f32x4)((kt_i32x4)x & (kt_abs(x) < LOUDEST_SYNTH_SAMPLE)));
  }
  for (; i < frames; i++)
    out[i] += __builtin_fabsf(samples[i]) < LOUDEST_SYNTH_SAMPLE ? samples[i] : 0;
}

uint32_t kt_mix_synth(kt_synth *synth, float *left, float *right, uint32_t frames) {
  uint32_t done = 0;
  while (done < frames && synth->stage != KT_SYNTH_SILENT) {
    if (synth->stage == KT_SYNTH_DUE)
      start_synth(synth);
    if (synth->played == KT_SYNTH_BLOCK)
      run_synth_block(synth);
    if (synth->late_gate >= 0)
      kt_release_synth(synth, synth->late_gate);
    uint32_t count = kt_least(frames - done, KT_SYNTH_BLOCK - synth->played);
    add_output_bus(synth, 0, left + done, count);
    add_output_bus(synth, !synth->centres_mono || kt_find_bus(synth, 1), right + done, count);
    done += count;
    synth->played += count;
    if (synth->played == KT_SYNTH_BLOCK && synth->voice.ended)
      synth->stage = KT_SYNTH_SILENT;
  }
  return done;
}

void kt_cue_synth(kt_synth *synth, uint32_t seed) {
  const kt_graph *graph = synth->graph;
  uint32_t control_bytes = graph->def.control_count * sizeof(float);
  synth->used = 0;
  synth->voice = (kt_voice){
      // Far apart on the generator's one cycle.
      .random = seed * 0x2C9277B5U + (seed >> 7) * 0x5F356495U,
      .pulls_left = PULLS_PER_BLOCK,
      .block = -1,
      .controls = memcpy(synth_take(synth, control_bytes), graph->controls, control_bytes),
      .control_count = graph->def.control_count,
  };
  synth->bus_count = 0;
  synth->late_gate = -1;
  synth->played = KT_SYNTH_BLOCK;
  synth->stage = KT_SYNTH_DUE;
}

bool kt_set_synth_control(kt_synth *synth, uint32_t slot, float value) {
  if (synth->stage == KT_SYNTH_SILENT || slot >= synth->voice.control_count)
    return false;
  synth->voice.controls[slot] = value;
  for (uint32_t i = 0; synth->stage == KT_SYNTH_SOUNDING && i < synth->graph->def.unit_count; i++) {
    if (synth->units[i].rate == KT_CONTROL_RATE)
      wake_unit(synth, i);
  }
  return true;
}

bool kt_release_synth(kt_synth *synth, int32_t gate) {
  bool is_due = synth->stage == KT_SYNTH_DUE;
  synth->late_gate = is_due ? gate : -1;
  return is_due ? gate >= 0 : kt_set_synth_control(synth, gate, 0);
}

bool kt_try_synth(kt_loader *loader, const kt_graph *graph, kt_synth *synth) {
  *synth = (kt_synth){.graph = graph, .measuring = loader};
  synth->memory = kt_reserve(loader, fixed_synth_bytes(graph));
  if (!synth->memory)
    return false;
  kt_cue_synth(synth, 0);
  start_synth(synth);
  if (loader->status != KT_OK || loader->used > loader->size)
    return false;
  synth->size = loader->memory + loader->used - synth->memory;
  loader->used -= synth->size;
  return true;
}

kt_synth *kt_make_synths(kt_loader *loader, const kt_graph *graph, uint32_t count, uint32_t bytes) {
  uint32_t lines = bytes - fixed_synth_bytes(graph);
  if (lines)
    bytes += kt_least(lines, 4 * SPARE_SYNTH_BYTES) + SPARE_SYNTH_BYTES;
  kt_synth *synths = KT_TAKE(loader, kt_synth, count);
  uint8_t *memory = kt_reserve(loader, (uint64_t)count * bytes);
  for (uint32_t i = 0; memory && i < count; i++)
    synths[i] = (kt_synth){.graph = graph, .memory = memory + i * bytes, .size = bytes};
  return memory ? synths : NULL;
}

kt_bus *kt_find_bus(kt_synth *synth, int32_t number) {
  for (uint32_t i = 0; i < synth->bus_count; i++) {
    if (synth->buses[i].number == number)
      return &synth->buses[i];
  }
  return NULL;
}

kt_bus *kt_claim_bus(kt_synth *synth, int32_t number) {
  kt_bus *bus = kt_find_bus(synth, number);
  if (bus)
    return bus;
  uint32_t index = synth->bus_count;
  if (index < synth->graph->bus_count + SYNTH_INPUT_BUSES) {
    synth->bus_count++;
  } else {
    // Take one that has not been written for so long that it is silent.
    while (index-- && synth->buses[index].written >= synth->voice.block - 1)
      continue;
    if (index > synth->bus_count)
      return NULL;
  }
  synth->buses[index] = (kt_bus){.written = INT64_MIN, .number = number};
  return &synth->buses[index];
}

#undef awake_words
#undef fixed_synth_bytes
#undef synth_take
#undef run_silence
#undef connect_unit
#undef start_unit
#undef wake_unit
#undef start_synth
#undef run_control_unit
#undef write_input_buses
#undef run_synth_block
#undef add_output_bus
#undef PULLS_PER_BLOCK
#undef SYNTH_INPUT_BUSES
#undef MOST_UNIT_BYTES
#undef SPARE_SYNTH_BYTES
#undef LOUDEST_SYNTH_SAMPLE

#undef jagex_read_file
#undef jagex_frames
#undef jagex_envelope_fill
#undef jagex_truncate
#undef jagex_times
#undef jagex_plus
#undef jagex_minus
#undef jagex_clamp
#undef jagex_load
#undef jagex_store
#undef jagex_shift
#undef jagex_filter_open
#undef jagex_filter_run
#undef jagex_fill_tables
#undef jagex_oscillate
#undef jagex_tone_open
#undef jagex_tone_prepare
#undef jagex_tone_play
#undef jagex_sound_open
#undef jagex_sound_advance
#undef jagex_sampler_open
#undef jagex_sampler_prepare
#undef jagex_sampler_speed
#undef jagex_sampler_read
#undef sonant_note_frames
#undef sonant_has_edge
#undef sonant_sweep_rate
#undef sonant_phase
#undef retro_graph
#undef retro_append_block
#undef retro_finish_shape
#undef retro_read_graph
#undef retro_lex
#undef retro_next_token
#undef retro_text_is
#undef retro_parameter_in
#undef retro_set_defaults
#undef retro_override
#undef retro_first_of
#undef retro_read_script
#undef retro_schedule
#undef retro_find_operation
#undef retro_operate
#undef retro_type_name
#undef retro_fail_at
#undef retro_push
#undef retro_perform
#undef retro_register_address
#undef retro_encode_timbre
#undef retro_encode_pitch
#undef retro_start_voice
#undef retro_update_voice
#undef sonant_batch_open
#undef sonant_batch_start
#undef sonant_batch_run
#undef sonant_fill_with_silence
#undef sonant_cache_open
#undef sonant_cache_seek
#undef sonant_cache_prepare
#undef sonant_cache_advance
#undef sonant_cache_find
#undef sonant_wave
#undef sonant_whole_steps
#undef sonant_voices_open
#undef sonant_voices_seek
#undef sonant_voices_sum
#undef sonant_stereo_open
#undef sonant_stereo_decay
#undef sonant_stereo_clear
#undef sonant_stereo_mix
#undef harmonic_count
#undef jagex_curve
#undef jagex_harmonic
#undef jagex_sweep
#undef jagex_pair
#undef jagex_filter_patch
#undef jagex_patch
#undef jagex_file
#undef jagex_envelope
#undef jagex_filter
#undef jagex_tables
#undef jagex_oscillator
#undef jagex_tone
#undef jagex_sound
#undef jagex_octave
#undef jagex_sampler
#undef jagex_speed
#undef sonant_oscillator
#undef sonant_patch
#undef retro_block
#undef retro_range
#undef retro_shape
#undef retro_derivation
#undef retro_reading
#undef retro_token
#undef retro_lexer
#undef retro_parameter
#undef retro_settings
#undef retro_event
#undef retro_events
#undef retro_score
#undef retro_value
#undef retro_machine
#undef retro_operation
#undef retro_grapher
#undef retro_voice
#undef sonant_note
#undef sonant_lanes
#undef sonant_batch
#undef sonant_slot
#undef sonant_cache
#undef sonant_voice
#undef sonant_voices
#undef sonant_mono
#undef sonant_stereo
#undef retro_slot
#undef retro_type
#undef retro_store
#undef JAGEX_RATE
#undef JAGEX_TONES
#undef JAGEX_HARMONICS
#undef JAGEX_PAIRS
#undef JAGEX_POINT_BYTES
#undef JAGEX_SQUARE
#undef JAGEX_SINE
#undef JAGEX_SAW
#undef JAGEX_NOISE
#undef JAGEX_ZEROS
#undef JAGEX_POLES
#undef JAGEX_SIDES
#undef JAGEX_PITCH
#undef JAGEX_VOLUME
#undef JAGEX_VIBRATO_RATE
#undef JAGEX_VIBRATO_DEPTH
#undef JAGEX_TREMOLO_RATE
#undef JAGEX_TREMOLO_DEPTH
#undef JAGEX_GATE_CLOSED
#undef JAGEX_GATE_OPEN
#undef JAGEX_ENVELOPES
#undef JAGEX_BLOCK
#undef JAGEX_MAX_ORDER
#undef JAGEX_CYCLE
#undef JAGEX_UNITY
#undef JAGEX_TAPS
#undef JAGEX_PHASE_BITS
#undef JAGEX_PHASES
#undef JAGEX_OCTAVES
#undef SONANT_SINE
#undef SONANT_SQUARE
#undef SONANT_SAW
#undef SONANT_TRIANGLE
#undef SONANT_UNFILTERED
#undef SONANT_HIGH_PASS
#undef SONANT_LOW_PASS
#undef SONANT_BAND_PASS
#undef SONANT_NOTCH
#undef SONANT_STEP_BITS
#undef SONANT_STEPS
#undef RETRO_MAX_GRAPH_VALUE
#undef RETRO_MAX_DERIVATIONS
#undef RETRO_END_OF_TEXT
#undef RETRO_END_MARK
#undef RETRO_WORD
#undef RETRO_STRING
#undef RETRO_UNCLOSED_STRING
#undef RETRO_F
#undef RETRO_FEEDBACK
#undef RETRO_NETWORK
#undef RETRO_AVIB
#undef RETRO_FVIB
#undef RETRO_CSM
#undef RETRO_KSPL
#undef RETRO_AMP
#undef RETRO_FSCALE
#undef RETRO_AMOD
#undef RETRO_FMOD
#undef RETRO_RSCALE
#undef RETRO_WAVE
#undef RETRO_SUSE
#undef RETRO_ESCALE
#undef RETRO_ATTACK
#undef RETRO_DECAY
#undef RETRO_SUSTAIN
#undef RETRO_RELEASE
#undef RETRO_PARAMETERS
#undef RETRO_OPERATOR_SLOTS
#undef RETRO_SLOTS
#undef RETRO_CHANNEL_PARAMETERS
#undef RETRO_GLOBAL_PARAMETERS
#undef RETRO_OPERATOR_PARAMETERS
#undef RETRO_MAX_F
#undef RETRO_CHANNELS
#undef RETRO_LOW_CHANNELS
#undef RETRO_HIGH_CHANNELS
#undef RETRO_DRUMS
#undef RETRO_INHERITED
#undef RETRO_INTEGER
#undef RETRO_NAME
#undef RETRO_DICTIONARY
#undef RETRO_INSTRUMENT
#undef RETRO_GRAPH
#undef RETRO_NULL
#undef RETRO_STORE_NOTHING
#undef RETRO_STORE_SETTINGS
#undef RETRO_STORE_GRAPH
#undef RETRO_STORE_BLOCK
#undef RETRO_STORE_NOTE
#undef RETRO_STORE_HIT
#undef RETRO_STORE_VARIABLE
#undef RETRO_STORES
#undef RETRO_MAX_ARGUMENTS
#undef RETRO_OPERATOR_REGISTERS
#undef RETRO_NETWORK_REGISTER
#undef RETRO_PITCH_REGISTER
#undef RETRO_KEY_REGISTER
#undef RETRO_CHANNEL_REGISTERS
#undef RETRO_KEY
#undef RETRO_MAX_READINGS
#undef SONANT_STEP_SHIFT
#undef KT_CORE_LOADER_H
#undef KT_FULL_CORE
#undef KT_TAKE
#undef KT_RESERVE
#undef KT_CORE_MATHS_H
#undef KT_PI
#undef KT_LN2
#undef KT_CORE_MEMO_H
#undef KT_CORE_READER_H
#undef KT_CORE_TEXT_H
#undef KT_CORE_SOURCE_H
#undef KT_ENDLESS
#undef KT_CORE_RESAMPLER_H
#undef KT_CORE_SIMD_H
#undef KT_INLINE
#undef KT_PRAGMA
#undef KT_UNROLL
#undef KT_UNROLL_FOR_SPEED
#undef KT_JAGEX_FILE_H
#undef KT_JAGEX_ENVELOPE_H
#undef KT_JAGEX_INTEGERS_H
#undef KT_JAGEX_FILTER_H
#undef KT_SONG_PART_H
#undef KT_NOTE_128_HZ
#undef KT_SONG_INSTRUMENT_H
#undef KT_CORE_ENGINE_H
#undef KT_JAGEX_JAGEX_H
#undef KT_JAGEX_WAVES_H
#undef KT_JAGEX_TONE_H
#undef KT_JAGEX_SOUND_H
#undef KT_JAGEX_SAMPLER_H
#undef KT_SONANT_PATCH_H
#undef KT_SONG_IMAGE_H
#undef KT_OPL2_CHIP_H
#undef KT_OPL2_PHASE_BITS
#undef KT_OPL2_LOG_H
#undef KT_OPL2_MAX_TICKS
#undef KT_OPL2_FORMATS_H
#undef KT_OPL2_OPL2_H
#undef KT_SONANT_SONANT_H
#undef KT_SONG_SONG_H
#undef KT_RETRO_RETRO_H
#undef KT_SYNTHDEF_SYNTHDEF_H
#undef KT_RETRO_GRAPH_H
#undef RETRO_NEVER
#undef KT_RETRO_LEXER_H
#undef RETRO_SHOWN
#undef KT_RETRO_SETTINGS_H
#undef KT_RETRO_SCORE_H
#undef KT_RETRO_MACHINE_H
#undef RETRO_FAIL
#undef KT_RETRO_PERFORM_H
#undef KT_RETRO_REGISTERS_H
#undef KT_RETRO_VOICE_H
#undef KT_SONANT_NOTES_H
#undef SONANT_SILENCE
#undef KT_SONANT_CACHE_H
#undef KT_SONANT_WAVES_H
#undef KT_SONANT_VOICES_H
#undef KT_SONANT_STEREO_H
#undef KT_SONG_TRACK_H
#undef KT_SONG_SEQUENCER_H
#undef KT_SYNTHDEF_FILE_H
#undef KT_TEXT
#undef KT_NAME
#undef KT_SYNTHDEF_NUMBERS_H
#undef KT_NAN
#undef KT_INFINITY
#undef KT_LOG_60_DB
#undef KT_SYNTHDEF_UNIT_H
#undef KT_SYNTHDEF_GRAPH_H
#undef KT_SYNTHDEF_VOICE_H
#undef KT_SYNTHDEF_PATCH_H
#undef KT_SYNTHDEF_TABLE_H
#undef KT_SYNTHDEF_UGENS_BIQUAD_H
#undef KT_SYNTHDEF_UGENS_INTERPOLATION_H
#undef KT_SYNTHDEF_UGENS_DELAY_LINE_H
#undef KT_SYNTHDEF_UGENS_SETTINGS_H
#undef KT_SYNTHDEF_UGENS_PHASE_H
#undef kt_fence_off
#undef RESAMPLER_CUTOFF
#undef KAISER_BETA
#undef JAGEX_SMALL
#undef JAGEX_LOG2_OF_10
#undef JAGEX_NOTE_GAIN
#undef JAGEX_CUTOFF
#undef JAGEX_HALVING_CUTOFF
#undef JAGEX_FASTEST_STEP
#undef JAGEX_TENTH_OF_A_SEMITONE
#undef JAGEX_PHASES_A_RADIAN
#undef JAGEX_RANDOM_FACTOR
#undef OPL2_VOICE_GAIN
#undef SONANT_SEMITONE_OCTAVES
#undef SONANT_CYCLE
#undef RUNAWAY_LEVEL
#undef SONANT_END_OCTAVES
#undef SONANT_SLEEP_OCTAVES
#undef SONANT_LOOP_FOR
#undef SILENT_SHARE
#undef KT_UGENS
#undef KT_UGEN_DECLARATION
#undef KT_UGEN_ADDRESS
#undef KT_UGEN_NAME
#undef KT_FUSED_OPERATOR
#undef KT_BUFFER_USER
#undef KT_BUS_WRITER
#undef KT_DELAY
#undef KT_DUTY
#undef KT_LEVELLER
#undef KT_FILTER
#undef KT_FREEVERB
#undef HARMONIC_LEAK
#undef KT_HARMONIC_OSC
#undef KT_LINE
#undef KT_NOISE
#undef KT_SEGMENT_NOISE
#undef KT_PHASED_NOISE
#undef KT_PANNER
#undef KT_DRAW
#undef KT_LAG
#undef KT_POLE
#undef KT_TAPS
#undef KT_FOLLOWER
#undef KT_STREAM
#undef KT_TRIGGER_UGEN
#undef KT_LN10
#undef KT_WAVE_OSC
#undef LOUDEST_SYNTH_SAMPLE

#if defined(__clang__)
#pragma STDC FP_CONTRACT DEFAULT
#elif defined(__FP_FAST_FMAF)
#pragma GCC pop_options
#endif

#endif
#endif
