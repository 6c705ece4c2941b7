#include "synthdef/voice.h"

#include "core/text.h"

enum {
  PULLS_PER_BLOCK = 8192,
  PULL_EFFORT = 20,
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
         kt_aligned(graph->buffer_count * sizeof(kt_buffer)) +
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
    if (edge.origin < 0) {
      in->at = &synth->graph->constants[edge.index];
    } else {
      in->origin = &synth->units[edge.origin];
      in->at = kt_out(in->origin, (int)edge.index);
      in->rate = in->origin->rate;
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
  synth->voice.local_buffers = synth_take(synth, graph->buffer_count * sizeof(kt_buffer));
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
    if (count == KT_SYNTH_BLOCK)
      kt_copy_block(bus->samples, samples);
    else
      memcpy(memset(bus->samples, 0, sizeof bus->samples), samples, count * sizeof(float));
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
  synth->voice.effort +=
      synth->graph->effort + PULL_EFFORT * (double)(PULLS_PER_BLOCK - synth->voice.pulls_left);
  synth->played = 0;
}

static bool is_too_loud(kt_synth *synth) {
  kt_f32x4 peaks = {0};
  KT_PLAIN_LOOP
  for (int32_t number = 0; number < 2; number++) {
    const kt_bus *bus = kt_find_bus(synth, number);
    if (!bus)
      continue;
    KT_UNROLL_FOR_SPEED(16)
    for (int i = 0; i < KT_SYNTH_BLOCK; i += KT_LANES)
      peaks = kt_max(peaks, kt_abs(kt_load(bus->samples + i)));
  }
  return kt_any(peaks > synth->loudest);
}

static void add_output_bus(const kt_synth *synth, const kt_bus *bus, float *out, uint32_t frames) {
  enum { STRIDE = 4 * KT_LANES };
  if (!bus || bus->written != synth->voice.block)
    return;
  const float *samples = bus->samples + synth->played;
  for (; frames >= STRIDE; frames -= STRIDE, samples += STRIDE, out += STRIDE) {
    KT_UNROLL(4)
    for (int i = 0; i < STRIDE; i += KT_LANES) {
      kt_f32x4 x = kt_load(samples + i);
      kt_store(out + i,
               kt_load(out + i) + (kt_f32x4)((kt_i32x4)x & (kt_abs(x) < LOUDEST_SYNTH_SAMPLE)));
    }
  }
  KT_PLAIN_LOOP
  for (uint32_t i = 0; i < frames; i++)
    out[i] += __builtin_fabsf(samples[i]) < LOUDEST_SYNTH_SAMPLE ? samples[i] : 0;
}

uint32_t kt_mix_synth(kt_synth *synth, float *left, float *right, uint32_t frames) {
  uint32_t done = 0;
  while (done < frames && synth->stage != KT_SYNTH_SILENT) {
    if (synth->stage == KT_SYNTH_DUE)
      start_synth(synth);
    if (synth->played == KT_SYNTH_BLOCK) {
      run_synth_block(synth);
      if (synth->loudest && is_too_loud(synth)) {
        synth->has_exploded = true;
        synth->stage = KT_SYNTH_SILENT;
        break;
      }
    }
    if (synth->late_gate >= 0)
      kt_release_synth(synth, synth->late_gate);
    uint32_t count = kt_least(frames - done, KT_SYNTH_BLOCK - synth->played);
    const kt_bus *first = kt_find_bus(synth, 0);
    const kt_bus *second = kt_find_bus(synth, 1);
    add_output_bus(synth, first, left + done, count);
    add_output_bus(synth, second || !synth->centres_mono ? second : first, right + done, count);
    done += count;
    synth->played += count;
    if (synth->played == KT_SYNTH_BLOCK && synth->voice.ended)
      synth->stage = KT_SYNTH_SILENT;
  }
  return done;
}

void kt_arm_synth(kt_synth *synth, uint32_t seed) {
  const kt_graph *graph = synth->graph;
  uint32_t control_bytes = graph->def.control_count * sizeof(float);
  synth->used = 0;
  synth->voice = (kt_voice){
      // Far apart on the generator's one cycle.
      .random = seed * 0x2C9277B5U + (seed >> 7) * 0x5F356495U,
      .pulls_left = PULLS_PER_BLOCK,
      .block = -1,
      .given = &graph->buffers,
      .missing_buffer = -1,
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
  kt_arm_synth(synth, 0);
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
