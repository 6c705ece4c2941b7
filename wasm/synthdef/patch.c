#include "synthdef/patch.h"

#include "core/memo.h"
#include "core/text.h"

enum {
  LONGEST_RING = 20 * KT_SYNTH_RATE,
  LONGEST_GAP = 3 * KT_SYNTH_RATE / 2, // of silence, as between echoes
};

#define SILENT_SHARE 0.0003F // of the peak: -70 dB

static bool find_named_def(kt_loader *loader, kt_bytes data, kt_bytes name, kt_def *def) {
  kt_def_file file;
  if (!kt_open_def_file(loader, data, &file))
    return false;
  for (uint32_t i = 0; i < file.def_count && kt_next_def(&file, def); i++) {
    if (!name.length || kt_same_name(name, def->name))
      return true;
  }
  return kt_fail(loader, KT_INVALID, "the file has no def \"%.*s\"", KT_NAME(name));
}

// Begins a refusal that goes on to list `count` names.
static void refuse_unknown(kt_loader *loader, const kt_def *def, const char *thing, kt_bytes name,
                           uint32_t count) {
  kt_fail(loader, KT_INVALID, "def %.*s has no %s \"%.*s\"; it has %s", KT_NAME(def->name), thing,
          KT_NAME(name), count ? "" : "none");
}

static bool apply_named_variant(kt_loader *loader, kt_graph *graph, kt_bytes name) {
  const kt_def *def = &graph->def;
  kt_reader variants = def->variants;
  for (uint32_t i = 0; i < def->variant_count; i++) {
    kt_variant variant = kt_next_variant(def, &variants);
    if (kt_same_name(name, variant.name)) {
      kt_set_controls(graph, variant.values);
      return true;
    }
  }
  refuse_unknown(loader, def, "variant", name, def->variant_count);
  variants = def->variants;
  for (uint32_t i = 0; i < def->variant_count; i++) {
    kt_bytes known = kt_next_variant(def, &variants).name;
    kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(known));
  }
  return false;
}

// The slots from a named one up to the next.
static uint32_t control_length(const kt_def *def, uint32_t slot) {
  uint32_t end = def->control_count;
  for (kt_control_name other = {0}; kt_next_control_name(def, &other);)
    end = other.slot > slot && other.slot < end ? other.slot : end;
  return end - slot;
}

static bool apply_named_control(kt_loader *loader, kt_graph *graph, kt_bytes name,
                                kt_bytes values) {
  const kt_def *def = &graph->def;
  int32_t slot = kt_find_control(def, name);
  if (slot < 0) {
    refuse_unknown(loader, def, "control", name, def->name_count + def->mouse);
    kt_control_name known = {0};
    for (uint32_t i = 0; kt_next_control_name(def, &known); i++)
      kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(known.name));
    return false;
  }
  uint32_t count = values.length / sizeof(float);
  if (count > 1 && count > control_length(def, slot)) {
    return kt_fail(loader, KT_INVALID, "control %.*s is given %u values, but has room for %u",
                   KT_NAME(name), count, control_length(def, slot));
  }
  for (uint32_t i = 0; i < count; i++)
    graph->controls[slot + i] = kt_float_at(values, i);
  return true;
}

static kt_bytes next_patch_values(kt_reader *reader) {
  return kt_read_bytes(reader, 4 * kt_read_big_endian(reader, 2, "the patch"), "the patch");
}

bool kt_open_patch(kt_loader *loader, kt_bytes data, kt_graph *graph) {
  kt_reader reader = {loader, data, 0};
  kt_bytes def_name = kt_read_name(&reader, "the patch");
  kt_bytes variant = kt_read_name(&reader, "the patch");
  uint32_t count = kt_read_big_endian(&reader, 2, "the patch");
  kt_reader controls = reader;
  for (uint32_t i = 0; i < count; i++) {
    kt_read_name(&reader, "the patch");
    next_patch_values(&reader);
  }
  kt_bytes file = kt_read_bytes(&reader, kt_reader_left(&reader), "the patch");

  kt_def def;
  if (!find_named_def(loader, file, def_name, &def) || !kt_build_graph(loader, &def, graph) ||
      (variant.length && !apply_named_variant(loader, graph, variant)))
    return false;
  for (uint32_t i = 0; i < count; i++) {
    kt_bytes name = kt_read_name(&controls, "the patch");
    if (!apply_named_control(loader, graph, name, next_patch_values(&controls)))
      return false;
  }
  return true;
}

int32_t kt_patch_slot(kt_loader *loader, kt_bytes data, const kt_graph *graph, uint32_t index) {
  kt_reader reader = {loader, data, 0};
  kt_read_name(&reader, "the patch");
  kt_read_name(&reader, "the patch");
  if (index >= kt_read_big_endian(&reader, 2, "the patch"))
    return -1;
  for (; index; index--) {
    kt_read_name(&reader, "the patch");
    next_patch_values(&reader);
  }
  return kt_find_control(&graph->def, kt_read_name(&reader, "the patch"));
}

static float peak_of_next_block(kt_synth *synth) {
  float sum[KT_SYNTH_BLOCK * 2] = {0};
  kt_mix_synth(synth, sum, sum + KT_SYNTH_BLOCK, KT_SYNTH_BLOCK);
  kt_f32x4 peaks = {0};
  for (int i = 0; i < KT_SYNTH_BLOCK * 2; i += KT_LANES)
    peaks = kt_max(peaks, kt_abs(kt_load(sum + i)));
  peaks = kt_max(peaks, __builtin_shufflevector(peaks, peaks, 2, 3, 0, 1));
  return peaks[0] > peaks[1] ? peaks[0] : peaks[1];
}

static int32_t play_trial(kt_synth *synth, int32_t gate) {
  float peak = 0;
  int32_t last_heard = 0;
  int32_t last_loud = 0;
  for (int32_t end = KT_SYNTH_BLOCK; end <= LONGEST_RING; end += KT_SYNTH_BLOCK) {
    float level = peak_of_next_block(synth);
    peak = level > peak ? level : peak;
    last_heard = level > peak * SILENT_SHARE ? end : last_heard;
    last_loud = level > peak / 2 ? end : last_loud;
    if (end == KT_TRIAL_FRAMES)
      kt_set_synth_control(synth, gate, 0);
    if (synth->stage == KT_SYNTH_SILENT)
      return end;
    if (peak > 0 && end - last_heard > LONGEST_GAP)
      return last_heard;
  }
  if (!last_heard)
    return 0;
  return LONGEST_RING - last_loud > LONGEST_GAP ? LONGEST_RING : KT_DRONES;
}

int32_t kt_measure_ring(kt_loader *loader, kt_bytes patch, uint32_t note, kt_synth *synth,
                        int32_t gate) {
  double key = kt_memo_key(patch, note);
  double ring = kt_setting(loader, key, KT_NAN);
  if (!(ring >= KT_DRONES && ring <= LONGEST_RING))
    ring = play_trial(synth, gate);
  kt_keep_memo(loader, key, ring);
  return (int32_t)ring;
}
