// The YM3812: nine channels of two operators, the last three of which can be five drums instead.
//
// The chip steps every operator at every sample. This runs each operator through a whole span of
// samples, in which nothing but its envelope, its phase and the tremolo changes, and gets the same
// bits. chip.c has the registers and cuts time into spans, envelope.c works out each operator's
// phases and attenuations for a span, and mixer.c turns those into sound.

#ifndef KT_OPL2_CHIP_H
#define KT_OPL2_CHIP_H

#include <stdbool.h>

#include "core/simd.h"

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
  KT_OPL2_CSM = 0x80,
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

// An operand is what an operator needs for one sample: its phase in the top 10 bits, and 16 times
// its attenuation in the low 13.
enum { KT_OPL2_PHASE_SHIFT = 22, KT_OPL2_ATTENUATION_SCALE = 16 };
#define KT_OPL2_PHASE_BITS (~0U << KT_OPL2_PHASE_SHIFT)

typedef struct {
  uint32_t phase; // 2^32 to a cycle, of which the chip has the top 19 bits
  uint32_t level; // the envelope, as an attenuation
  uint32_t stage;
  bool key_was_lifted; // since the last sample
  uint32_t dimming;    // not on the chip: an attenuation for the volume of a song's note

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
  // in 256ths of an octave, plus 1 if negative. That and an operand's attenuation index `outputs`.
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

// Whether any operator is on, or a write has yet to act.
bool kt_opl2_is_sounding(const kt_opl2_chip *chip);

// Between the chip's files.

typedef struct {
  uint32_t count;
  uint32_t envelope_time; // of the first sample: twice the envelopes' counter, plus 1 if odd
  uint32_t tremolo_time;  // of the first sample, within the tremolo's period
  uint32_t tremolo_shift;
} kt_opl2_span;

// Runs the envelope through the span and writes the operands, and up to three more. Returns the
// number of samples before the operator is muted.
uint32_t kt_opl2_operand(kt_opl2_operator *self, const kt_opl2_span *span, uint32_t *operands);

void kt_opl2_mix(kt_opl2_chip *chip, const kt_opl2_span *span, float *out);

// The operator's phases at four samples of a span.
KT_INLINE kt_u32x4 kt_opl2_phases(const kt_opl2_operator *self, uint32_t first) {
  return self->phase + ((kt_u32x4){0, 1, 2, 3} + first) * self->phase_step;
}

KT_INLINE void kt_opl2_fill_operands(const kt_opl2_operator *self, uint32_t *operands,
                                     uint32_t from, uint32_t to, uint32_t attenuation) {
  kt_u32x4 phases = kt_opl2_phases(self, from);
  uint32_t stride = KT_LANES * self->phase_step;
  for (uint32_t i = from; i < to; i += KT_LANES, phases += stride) {
    kt_u32x4 four = (phases & KT_OPL2_PHASE_BITS) | attenuation * KT_OPL2_ATTENUATION_SCALE;
    memcpy(operands + i, &four, sizeof four);
  }
}

#endif
