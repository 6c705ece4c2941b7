// A def as a track's effect: one voice, with the track's sound on the buses that it reads.

#include "core/text.h"
#include "synthdef/patch.h"
#include "synthdef/synthdef.h"

extern const kt_ugen kt_In, kt_InFeedback, kt_XOut;

typedef struct {
  kt_effect effect;
  kt_graph graph;
  kt_synth *synth;
  kt_synth_input input;
} synthdef_effect;

static void reset_synthdef_effect(kt_effect *effect) {
  synthdef_effect *self = (synthdef_effect *)effect;
  kt_restore_buffers(&self->graph.buffers);
  kt_arm_synth(self->synth, 0);
}

static void process_synthdef_effect(kt_effect *effect, float *left, float *right) {
  synthdef_effect *self = (synthdef_effect *)effect;
  float dry[2][KT_BLOCK];
  memcpy(dry[0], left, sizeof *dry);
  memcpy(dry[1], right, sizeof *dry);
  for (int i = 0; self->input.is_mono && i < KT_BLOCK; i += KT_LANES)
    kt_store(dry[0] + i, (kt_load(left + i) + kt_load(right + i)) / 2);
  memset(left, 0, sizeof *dry);
  memset(right, 0, sizeof *dry);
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

static kt_trial try_effect(kt_loader *loader, const synthdef_effect *self, kt_bytes patch,
                           kt_synth *trial) {
  float noise[KT_TRIAL_FRAMES];
  uint32_t random = 1;
  for (int i = 0; i < KT_TRIAL_FRAMES; i++)
    noise[i] = (float)(int32_t)(random = random * 1664525 + 1013904223) * 0x1p-32F;
  kt_synth_input input = {{noise, noise}, KT_TRIAL_FRAMES, self->input.bus, self->input.is_mono};
  trial->input = &input;
  kt_trial found = kt_play_trial(loader, patch, 0, trial, -1);
  trial->input = NULL;
  return found;
}

kt_effect *kt_synthdef_open_effect(kt_loader *loader, kt_bytes data) {
  synthdef_effect *self = KT_TAKE(loader, synthdef_effect, 1);
  kt_note_controls unused;
  if (!self || !kt_open_patch(loader, data, &self->graph, &unused))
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
  int32_t missing_buffer = trial.voice.missing_buffer;
  kt_trial found = try_effect(loader, self, data, &trial);
  self->effect = (kt_effect){kt_most(found.ring, 0), reset_synthdef_effect, process_synthdef_effect,
                             found.effort};
  self->input.frames = KT_BLOCK;
  self->synth = kt_make_synths(loader, &self->graph, 1, trial.size);
  if (!self->synth)
    return NULL;
  self->synth->input = &self->input;
  self->synth->centres_mono = true;
  self->synth->loudest = kt_judge_trials(loader, &self->graph, 0, found, missing_buffer);
  return &self->effect;
}
