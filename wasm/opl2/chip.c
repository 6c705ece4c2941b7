// The chip's registers, its timer and its slow clocks.

#include "opl2/chip.h"

#include "core/maths.h"

enum {
  OPL2_ALL_CHANNELS = (1 << KT_OPL2_CHANNELS) - 1,
  OPL2_DRUM_CHANNELS = 7 << KT_OPL2_BASS_DRUM,
  OPL2_LATE_MODULATORS = 3,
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
  self->attenuation = 4 * (level & 63) + (scaling >> scaling_shifts[level >> 6]) + self->dimming;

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
    state->csm_pulse = state->registers[KT_OPL2_MODE] & KT_OPL2_CSM;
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
  if (timer_runs && state->registers[KT_OPL2_MODE] & KT_OPL2_CSM)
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

bool kt_opl2_is_sounding(const kt_opl2_chip *chip) {
  KT_PLAIN_LOOP
  for (int i = 0; i < KT_OPL2_CHANNELS; i++) {
    const kt_opl2_operator *operators = chip->state.channels[i].operators;
    if (!kt_opl2_is_off(operators) || !kt_opl2_is_off(operators + 1))
      return true;
  }
  return chip->state.stale;
}

void kt_opl2_run(kt_opl2_chip *chip, float *out, uint32_t count) {
  for (uint32_t done = 0; done < count;)
    done += run_opl2_span(chip, out ? out + done : NULL, count - done);
}
