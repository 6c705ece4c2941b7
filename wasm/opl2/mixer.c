// From operands to sound: the waves, feedback and modulation, the drums, the mix and the converter.

#include "core/maths.h"
#include "opl2/chip.h"

// An operator's samples in a span: first its operands, and then its outputs in their place. There
// is room around them for a modulator's history, and for whole vectors.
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
  KT_PLAIN_LOOP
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

KT_INLINE uint32_t opl2_output(const kt_opl2_chip *chip, const uint16_t *wave, uint32_t operand,
                               uint32_t modulation) {
  return chip->outputs[wave[(operand + modulation) >> KT_OPL2_PHASE_SHIFT] + (uint16_t)operand];
}

// Turns operands into outputs, in fours.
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
    KT_PLAIN_LOOP
    for (int term = 22; term >= 0; term--)
      square = opl2_noise_times_x(square) ^ (power >> term & 1 ? power : 0);
    power = steps >> bit & 1 ? opl2_noise_times_x(square) : square;
  }
  uint64_t bits = 0;
  KT_PLAIN_LOOP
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

static void set_opl2_drum_phases(const opl2_drum_kit *kit, enum opl2_drum drum, uint32_t *operands,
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
    opl2_store(operands + i,
               (opl2_load(operands + i) & ~KT_OPL2_PHASE_BITS) | phase << KT_OPL2_PHASE_SHIFT);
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

// Of a channel that is off, only the history changes. Returns false if it has more to do.
static bool pass_over_opl2_channel(const opl2_mixer *mixer, uint32_t index) {
  kt_opl2_channel *channel = &mixer->chip->state.channels[index];
  const kt_opl2_operator *origin = &channel->operators[KT_OPL2_MODULATOR];
  uint32_t count = mixer->span->count;
  if (!kt_opl2_is_off(&channel->operators[KT_OPL2_CARRIER]) || !kt_opl2_is_off(origin) ||
      count < 2 || is_opl2_drum_pair(mixer, index) || !opl2_feedback_is_idle(channel, count))
    return false;
  // All that is left of an output is its sign, and only the sine has one.
  for (uint32_t i = 0; i < 2; i++) {
    uint32_t phase = origin->phase + (count - 2 + i) * origin->phase_step;
    channel->history[i] = origin->wave ? 0 : -(int32_t)(phase >> 31);
  }
  return true;
}

// Makes a modulator's outputs, or returns true if they need feedback. Of outputs that nothing
// hears, only the last two are made, for the history.
static bool start_opl2_modulator(opl2_mixer *mixer, uint32_t index) {
  kt_opl2_chip *chip = mixer->chip;
  kt_opl2_channel *channel = &chip->state.channels[index];
  kt_opl2_operator *origin = &channel->operators[KT_OPL2_MODULATOR];
  opl2_modulator *self = &mixer->modulators[index];
  uint32_t *operands = self->samples.at;
  uint32_t count = mixer->span->count;
  uint32_t depth = chip->state.registers[KT_OPL2_CONNECTION + index] >> 1 & 7;
  self->wave = chip->waves[origin->wave];
  self->feedback = depth && !is_opl2_drum_pair(mixer, index) ? 1 << (13 + depth) : 0;
  memcpy(self->samples.before + KT_LANES - 2, channel->history, sizeof channel->history);

  bool is_off = kt_opl2_is_off(origin);
  bool is_heard =
      mixer->is_heard && !kt_opl2_is_off(&channel->operators[!is_opl2_additive(mixer, index)]);
  if (is_off && self->feedback && (origin->wave || !is_heard) &&
      opl2_feedback_is_idle(channel, count))
    self->feedback = 0;
  uint32_t from = is_heard || self->feedback || count < 2 ? 0 : count - 2;
  if (is_off)
    kt_opl2_fill_operands(origin, operands, from, count, KT_OPL2_SILENT);
  self->audible = is_off ? 0 : kt_opl2_operand(origin, mixer->span, operands);
  opl2_store(operands + count, (kt_u32x4){0});
  if (mixer->has_drums && index == KT_OPL2_HAT_SNARE)
    set_opl2_drum_phases(&mixer->kit, OPL2_HI_HAT, operands, from, count);
  if (!self->feedback)
    look_up_opl2_outputs(chip, self->wave, operands + from, count - from);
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
  uint32_t operands[KT_OPL2_SPAN + 2 * KT_LANES];
  uint32_t audible = kt_opl2_operand(carrier, mixer->span, operands);
  if (!mixer->is_heard)
    return;
  opl2_store(operands + count, (kt_u32x4){0});
  if (is_opl2_drum_pair(mixer, index))
    set_opl2_drum_phases(&mixer->kit, index == KT_OPL2_HAT_SNARE ? OPL2_SNARE : OPL2_CYMBAL,
                         operands, 0, audible);
  for (uint32_t i = 0; i < audible && !is_additive; i += KT_LANES)
    opl2_store(operands + i,
               opl2_load(operands + i) + (opl2_load(modulation + i) << KT_OPL2_PHASE_SHIFT));
  look_up_opl2_outputs(mixer->chip, mixer->chip->waves[carrier->wave], operands, audible);
  add_to_opl2_bus(mixer->bus + 1 + (index >= KT_OPL2_BASS_DRUM), operands, audible, is_drum);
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
  uint32_t passed = 0;
  for (uint32_t i = 0; i < KT_OPL2_CHANNELS; i++) {
    if (pass_over_opl2_channel(&mixer, i))
      passed |= 1U << i;
    else if (start_opl2_modulator(&mixer, i))
      fed_back[fed_back_count++] = &mixer.modulators[i];
  }
  if (fed_back_count)
    feed_back_opl2_modulators(chip, fed_back, fed_back_count, count);
  for (uint32_t i = 0; i < KT_OPL2_CHANNELS; i++) {
    if (!(passed >> i & 1))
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
