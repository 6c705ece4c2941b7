// An operator's envelope. At most rates it moves on few samples, which are known in advance, so
// only those are stepped through.

#include "core/maths.h"
#include "opl2/chip.h"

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

uint32_t kt_opl2_operand(kt_opl2_operator *self, const kt_opl2_span *span, uint32_t *operands) {
  for (uint32_t i = 0; i < span->count;) {
    // The operands are alike up to and including the next sample that takes a step.
    uint32_t last = i + opl2_idle_samples(self, span->envelope_time + i);
    uint32_t attenuation = self->level + self->attenuation;
    if (self->has_tremolo) {
      uint32_t time = span->tremolo_time + i;
      uint32_t step = time / OPL2_TREMOLO_STEP_SAMPLES % OPL2_TREMOLO_STEPS;
      attenuation += kt_least(step, OPL2_TREMOLO_STEPS - step) >> span->tremolo_shift;
      last = kt_least(last, i + ~time % OPL2_TREMOLO_STEP_SAMPLES);
    }
    last = kt_least(last, span->count - 1);
    kt_opl2_fill_operands(self, operands, i, last + 1, kt_least(attenuation, KT_OPL2_SILENT));
    if (step_opl2_envelope(self, span->envelope_time + last)) {
      kt_opl2_fill_operands(self, operands, last, span->count, KT_OPL2_SILENT);
      return last;
    }
    i = last + 1;
  }
  return span->count;
}
