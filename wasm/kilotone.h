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
  KT_KIND_ZZFX = 5,     // the arguments of zzfx(), as doubles (docs/zzfx.md)
  KT_KIND_SOUNDBOX = 6, // only as an instrument in a song image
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
  KT_SET_SEAMLESS = 9,    // 1 gives one pass of the loop, with the tails of those before it
  KT_SET_TRACK = 10,      // songs: play this track alone, from 0, for the whole song's length
  KT_SET_GRADUAL = 11,    // 1 leaves most of the opening to kt_prepare: see kt_open
  KT_SET_LAST_TRACK = 12, // songs: play the tracks from KT_SET_TRACK to this one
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
  KT_GET_TRACK_PEAK = 8,      // songs: the peak of track `index` since this was last asked
  KT_GET_SOUNDING = 9,        // SynthDefs: 1 while voice `index` sounds
  KT_GET_MEMO = 10,           // number `index` of settings that let a later kt_open skip work, or 0
  KT_GET_MISSING_BUFFER = 11, // SynthDefs: a buffer that it starts with and was not given, or -1
  KT_GET_EFFORT = 12,         // about the most nanoseconds that a frame takes, or 0. For a
  // song, `index` from 1 asks about one track
};

// What kt_convert can write.
enum kt_format {
  KT_FORMAT_INFO = 0, // JSON: what the piece holds
  KT_FORMAT_OPL2 = 1, // a hardware script
  KT_FORMAT_VGM = 2,
  KT_FORMAT_READY = 3, // logs and Retro: a KT_KIND_OPL2 that opens at once, if aligned to 8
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
// With KT_SET_GRADUAL, the piece must have opened before with these settings, and `size` be what it
// needed. Then `settings` must stay too, and lengths are not known until kt_prepare returns 0.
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
// are. A song adds its tracks to them, and reads them as a ring: `frames` is a multiple of 512.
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
