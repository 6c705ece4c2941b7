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

#include "core/simd.h"
#include "synthdef/numbers.h"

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
  kt_unit *origin; // NULL for a constant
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
  double effort; // so far. A unit whose work goes with more than its inputs adds that to it
  int64_t block; // counts from 0; -1 while the units start
  const struct kt_given_buffers *given;
  struct kt_buffer *local_buffers;
  uint32_t local_count;
  int32_t missing_buffer; // the first that was asked for in vain, or -1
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

// Like kt_ramped, but a unit at control rate gets the value of the last block, as some do in
// scsynth.
const float *kt_lagging(kt_unit *unit, int input, float scratch[KT_SYNTH_BLOCK]);

KT_INLINE float *kt_out(const kt_unit *unit, int output) {
  return unit->out + output * kt_block_frames(unit);
}

void kt_fill(float *out, int frames, float value);

// A whole block of `in`, times a ramp.
void kt_write_scaled(float *out, const float *in, float from, float slope);

void kt_add_block(float *out, const float *a, const float *b);

// Much faster than memcpy, which in WASM leaves the module.
void kt_copy_block(float *to, const float *from);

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
// Pulls into `value`, which stays as it is if the input has ended.
void kt_refresh(kt_unit *unit, int input, int frame, double *value);
// Resets an input, if it is at demand rate.
void kt_rewind(kt_unit *unit, int input);
// Each of those calls counts against the voice's allowance for the block, after which every stream
// seems to have ended. A loop that searches for a value must stop then.
KT_INLINE bool kt_may_pull(const kt_unit *unit) { return unit->voice->pulls_left > 0; }

// Random numbers: each voice has its own, and they are the same in every render.

#define KT_RANDOM_STEP 0x9E3779B9U

// Makes a counter random, or a vector of them.
#define KT_SCRAMBLE(bits)                                                                          \
  ((bits) = ((bits) ^ (bits) >> 16) * 0x21F0AAADU, (bits) = ((bits) ^ (bits) >> 15) * 0x735A2D97U, \
   (bits) ^= (bits) >> 15)

KT_INLINE uint32_t kt_random_bits(kt_unit *unit) {
  uint32_t bits = unit->voice->random += KT_RANDOM_STEP;
  return KT_SCRAMBLE(bits);
}

// From 0, and from -1, up to but not including 1.
KT_INLINE float kt_random_share(uint32_t bits) { return (float)(int32_t)(bits >> 8) * 0x1p-24F; }
KT_INLINE float kt_random(kt_unit *unit) { return kt_random_share(kt_random_bits(unit)); }
KT_INLINE float kt_random_signed(kt_unit *unit) { return 2 * kt_random(unit) - 1; }

// One of `count` choices, whose chances are the inputs from `first`. For what they leave of
// `total`, it gives `count`.
int kt_random_choice(kt_unit *unit, int first, int count, float total);

#endif
