// The units that read and write a voice's buses.

#include "synthdef/ugens/settings.h"
#include "synthdef/voice.h"

enum {
  BUS_ADDS,
  BUS_REPLACES,
  BUS_FADES,
  BUS_IS_LOCAL,
  BUS_READS_NOW,
  BUS_READS_BACK,
  BUS_READS_TRIGGERS
};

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
    bool keeps_value =
        !kt_is_audio(unit) && variant != BUS_IS_LOCAL && variant != BUS_READS_TRIGGERS;
    bool looks_back = variant == BUS_READS_BACK || variant == BUS_IS_LOCAL;
    // scsynth counts the buses of a synth at time 0 as written just before it, with zeros.
    bool has_default = variant == BUS_IS_LOCAL && channel < unit->input_count && now > 0;
    float *out = kt_out(unit, channel);
    if (!bus || (!keeps_value && bus->written < now - looks_back))
      kt_fill(out, frames, has_default ? kt_in(unit, channel) : 0);
    else if (frames == 1)
      *out = *bus->samples;
    else
      kt_copy_block(out, bus->samples);
  }
}

// Its outputs are its memory, so it is for control rate only, as in scsynth.
static void run_lagged_bus_in(kt_unit *unit, int frames) {
  double left =
      unit->voice->block < 0 || kt_is_audio(unit) ? 0 : kt_decay_factor(unit, kt_in(unit, 1));
  for (int channel = 0; channel < unit->output_count; channel++) {
    const kt_bus *bus = kt_find_bus((kt_synth *)unit->voice, bus_number(unit, channel));
    float x = bus ? *bus->samples : 0;
    kt_fill(kt_out(unit, channel), frames, x + kt_flush(left * (*kt_out(unit, channel) - x)));
  }
}

// The usual end of a def: audio wires, added to buses.
static void run_audio_out(kt_unit *unit, int frames) {
  (void)frames;
  kt_synth *synth = (kt_synth *)unit->voice;
  int32_t first = bus_number(unit, 0);
  for (int input = 1; first >= 0 && input < unit->input_count; input++) {
    int32_t number = first + input - 1;
    kt_bus *bus = kt_find_bus(synth, number);
    if (!bus && number < KT_BUS_RANGE)
      bus = kt_claim_bus(synth, number);
    if (!bus)
      continue;
    if (bus->written == synth->voice.block)
      kt_add_block(bus->samples, bus->samples, unit->in[input].at);
    else
      kt_copy_block(bus->samples, unit->in[input].at);
    bus->written = synth->voice.block;
  }
}

static void start_bus_out(kt_unit *unit) {
  if (unit->rate == KT_SCALAR_RATE)
    kt_advance(unit);
  bool is_usual = unit->ugen->variant == BUS_ADDS && kt_is_audio(unit);
  for (int input = 1; input < unit->input_count; input++)
    is_usual &= kt_varies(unit, input);
  if (is_usual)
    unit->run = run_audio_out;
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
const kt_ugen kt_InTrig = {.run = run_bus_in, .inputs = 1, .variant = BUS_READS_TRIGGERS};
const kt_ugen kt_LagIn = {.run = run_lagged_bus_in, .inputs = 2, .variant = BUS_READS_NOW};
const kt_ugen kt_LocalIn = {.run = run_bus_in, .variant = BUS_IS_LOCAL};

#define KT_BUS_WRITER(kind, settings)                                                              \
  { .start = start_bus_out, .run = run_bus_out, .inputs = (settings), .variant = (kind) }

const kt_ugen kt_Out = KT_BUS_WRITER(BUS_ADDS, 1);
// Every voice starts on its exact frame as it is.
const kt_ugen kt_OffsetOut = KT_BUS_WRITER(BUS_ADDS, 1);
const kt_ugen kt_ReplaceOut = KT_BUS_WRITER(BUS_REPLACES, 1);
const kt_ugen kt_XOut = KT_BUS_WRITER(BUS_FADES, 2);
const kt_ugen kt_LocalOut = KT_BUS_WRITER(BUS_IS_LOCAL, 0);
