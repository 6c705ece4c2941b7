// A SynthDef file as a piece: one voice that plays until it frees itself, or many on command.

#include "synthdef/synthdef.h"
#include "synthdef/voice.h"

enum { MOST_SYNTHS = 1024, SYNTH_SLICE_FRAMES = 2048 };

typedef struct {
  kt_producer producer;
  kt_graph graph;
  kt_synth *synths;
  uint32_t synth_count;
  bool on_command;
  uint32_t starts;
  int32_t gate, missing_buffer;
  int64_t position;
  kt_synth_input input;
} synthdef_player;

static void cue_source_synth(synthdef_player *self, kt_synth *synth) {
  kt_arm_synth(synth, self->starts++);
  synth->input = &self->input;
  synth->input_frame = self->position;
}

static uint32_t read_synthdef(kt_producer *producer, float *left, float *right, uint32_t frames) {
  synthdef_player *self = (synthdef_player *)producer;
  memset(left, 0, frames * sizeof(float));
  memset(right, 0, frames * sizeof(float));
  if (!self->on_command)
    return kt_mix_synth(self->synths, left, right, frames);
  // In slices, so that the sum stays in the cache, as does a voice while it plays.
  for (uint32_t done = 0; done < frames; done += SYNTH_SLICE_FRAMES) {
    uint32_t count = kt_least(frames - done, SYNTH_SLICE_FRAMES);
    for (uint32_t i = 0; i < self->synth_count; i++)
      kt_mix_synth(&self->synths[i], left + done, right + done, count);
  }
  self->position += frames;
  return frames;
}

static int64_t seek_synthdef(kt_producer *producer, int64_t frame) {
  synthdef_player *self = (synthdef_player *)producer;
  self->starts = 0;
  kt_restore_buffers(&self->graph.buffers);
  self->position = self->on_command ? frame : 0;
  for (uint32_t i = 0; i < self->synth_count; i++)
    self->synths[i].stage = KT_SYNTH_SILENT;
  if (!self->on_command)
    cue_source_synth(self, self->synths);
  return self->position;
}

static float control_value(double value) { return (float)kt_clip(value, -3.4e38, 3.4e38); }

static bool send_to_synthdef(kt_producer *producer, uint32_t command, uint32_t target,
                             double value) {
  synthdef_player *self = (synthdef_player *)producer;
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

static double get_from_synthdef(kt_producer *producer, uint32_t property, uint32_t index) {
  synthdef_player *self = (synthdef_player *)producer;
  const kt_voice *voice = &self->synths->voice;
  if (property == KT_GET_EFFORT)
    return (voice->block > 0 ? voice->effort / (double)voice->block : self->graph.effort) /
           KT_SYNTH_BLOCK;
  if (property == KT_GET_MISSING_BUFFER)
    return self->missing_buffer;
  return property == KT_GET_SOUNDING && index < self->synth_count &&
         self->synths[index].stage != KT_SYNTH_SILENT;
}

static void feed_synthdef(kt_producer *producer, const float *left, const float *right,
                          uint32_t frames) {
  ((synthdef_player *)producer)->input =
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

kt_producer *kt_synthdef_open(kt_loader *loader, kt_bytes data) {
  kt_def def;
  synthdef_player *self = KT_TAKE(loader, synthdef_player, 1);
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
  self->missing_buffer = trial.voice.missing_buffer;
  self->on_command = voices;
  self->synth_count = voices ? voices : 1;
  self->synths = kt_make_synths(loader, &self->graph, self->synth_count, trial.size);
  self->gate = kt_find_control(&def, KT_TEXT("gate"));
  self->producer = (kt_producer){
      .rate = KT_SYNTH_RATE,
      .channels = 2,
      .frames = KT_ENDLESS,
      .read = read_synthdef,
      .seek = seek_synthdef,
      .send = send_to_synthdef,
      .get = get_from_synthdef,
      .feed = feed_synthdef,
  };
  return self->synths ? &self->producer : NULL;
}
