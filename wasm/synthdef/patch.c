#include "synthdef/patch.h"

#include "core/memo.h"
#include "core/text.h"

enum {
  LONGEST_RING = 20 * KT_SYNTH_RATE,
  LONGEST_GAP = 3 * KT_SYNTH_RATE / 2, // of silence, as between echoes
};

#define SILENT_SHARE 0.0003F // of the peak: -70 dB

// Published defs peak at up to 12. One that is known to explode is stopped much sooner.
#define EXPLODED_LEVEL 64.0F
#define EXPLODING_LEVEL 2.0F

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

// Refuses a name that the def lacks, and returns -1.
static int32_t named_slot(kt_loader *loader, const kt_def *def, kt_bytes name) {
  int32_t slot = kt_find_control(def, name);
  if (slot < 0 && loader->status == KT_OK) {
    refuse_unknown(loader, def, "control", name, def->name_count + def->mouse);
    kt_control_name known = {0};
    for (uint32_t i = 0; kt_next_control_name(def, &known); i++)
      kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(known.name));
  }
  return slot;
}

static bool apply_named_control(kt_loader *loader, kt_graph *graph, kt_bytes name,
                                kt_bytes values) {
  const kt_def *def = &graph->def;
  int32_t slot = named_slot(loader, def, name);
  if (slot < 0)
    return false;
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

enum { PATCH_NAMES_NOTE_CONTROLS = 0x8000 };

typedef struct {
  kt_bytes def, variant, pitch, volume;
  uint32_t pitch_unit, control_count;
} patch_head;

static patch_head read_patch_head(kt_reader *reader) {
  patch_head head = {0};
  head.def = kt_read_name(reader, "the patch");
  head.variant = kt_read_name(reader, "the patch");
  head.control_count = kt_read_big_endian(reader, 2, "the patch");
  if (head.control_count & PATCH_NAMES_NOTE_CONTROLS) {
    head.control_count -= PATCH_NAMES_NOTE_CONTROLS;
    head.pitch = kt_read_name(reader, "the patch");
    head.volume = kt_read_name(reader, "the patch");
    head.pitch_unit = kt_read_big_endian(reader, 1, "the patch");
  }
  return head;
}

// `hz` is also a usual name for a fixed frequency, so it is left alone if the patch sets it.
static kt_note_controls find_note_controls(kt_loader *loader, const kt_def *def,
                                           const patch_head *head, bool sets_hz) {
  kt_note_controls noted = {-1, -1, head->pitch_unit};
  if (head->pitch.length)
    noted.pitch = named_slot(loader, def, head->pitch);
  if (head->volume.length)
    noted.volume = named_slot(loader, def, head->volume);
  const kt_bytes usual[] = {KT_TEXT("freq"), KT_TEXT("note"), KT_TEXT("hz")};
  for (int i = 0; noted.pitch < 0 && i < (sets_hz ? 2 : 3); i++) {
    noted.pitch = kt_find_control(def, usual[i]);
    noted.pitch_unit = i == 1 ? KT_PITCH_MIDI : KT_PITCH_HERTZ;
  }
  return noted;
}

bool kt_open_patch(kt_loader *loader, kt_bytes data, kt_graph *graph, kt_note_controls *noted) {
  kt_reader reader = {loader, data, 0};
  patch_head head = read_patch_head(&reader);
  kt_reader controls = reader;
  bool sets_hz = false;
  for (uint32_t i = 0; i < head.control_count; i++) {
    sets_hz |= kt_same_name(kt_read_name(&reader, "the patch"), KT_TEXT("hz"));
    next_patch_values(&reader);
  }
  kt_bytes file = kt_read_bytes(&reader, kt_reader_left(&reader), "the patch");

  kt_def def;
  if (!find_named_def(loader, file, head.def, &def) || !kt_build_graph(loader, &def, graph) ||
      (head.variant.length && !apply_named_variant(loader, graph, head.variant)))
    return false;
  for (uint32_t i = 0; i < head.control_count; i++) {
    kt_bytes name = kt_read_name(&controls, "the patch");
    if (!apply_named_control(loader, graph, name, next_patch_values(&controls)))
      return false;
  }
  *noted = find_note_controls(loader, &def, &head, sets_hz);
  return loader->status == KT_OK;
}

int32_t kt_patch_slot(kt_loader *loader, kt_bytes data, const kt_graph *graph, uint32_t index) {
  kt_reader reader = {loader, data, 0};
  if (index >= read_patch_head(&reader).control_count)
    return -1;
  for (; index; index--) {
    kt_read_name(&reader, "the patch");
    next_patch_values(&reader);
  }
  return kt_find_control(&graph->def, kt_read_name(&reader, "the patch"));
}

// Returns its peak.
static float hear_next_block(kt_synth *synth, kt_trial *trial) {
  float sum[KT_SYNTH_BLOCK * 2] = {0};
  kt_mix_synth(synth, sum, sum + KT_SYNTH_BLOCK, KT_SYNTH_BLOCK);
  kt_f32x4 peaks = {0};
  kt_u32x4 hashes = {trial->hash};
  for (int i = 0; i < KT_SYNTH_BLOCK * 2; i += KT_LANES) {
    peaks = kt_max(peaks, kt_abs(kt_load(sum + i)));
    hashes = (hashes ^ hashes >> 15) * 0x735A2D97U + (kt_u32x4)kt_load(sum + i);
  }
  trial->hash = hashes[0] + 3 * hashes[1] + 5 * hashes[2] + 7 * hashes[3];
  peaks = kt_max(peaks, __builtin_shufflevector(peaks, peaks, 2, 3, 0, 1));
  return peaks[0] > peaks[1] ? peaks[0] : peaks[1];
}

static int32_t measure_ring(kt_synth *synth, int32_t gate, double budget, kt_trial *trial) {
  float peak = 0;
  int32_t last_heard = 0;
  int32_t last_loud = 0;
  for (int32_t end = KT_SYNTH_BLOCK; end <= LONGEST_RING && synth->voice.effort <= budget;
       end += KT_SYNTH_BLOCK) {
    float level = hear_next_block(synth, trial);
    trial->was_heard |= level > 0;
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

// A memo's whole part is the ring, and its fraction has the rest as bits.
enum { TRIAL_HEARD = 1, TRIAL_EXPLODED = 2, TRIAL_HASH_SHIFT = 2, TRIAL_BITS = 1 << 30 };

kt_trial kt_play_trial(kt_loader *loader, kt_bytes patch, uint32_t note, kt_synth *synth,
                       int32_t gate) {
  double key = kt_memo_key(patch, note);
  double memo = kt_setting(loader, key, KT_NAN);
  // A second memo has its effort. Without the first, it had not ended after that much.
  double effort = kt_setting(loader, key + 1, 0);
  double budget = KT_OPENING_EFFORT - loader->effort;
  bool is_known = memo >= KT_DRONES && memo < LONGEST_RING + 1 && effort > 0;
  if (!is_known && budget > 0 && !(effort > budget)) {
    kt_trial trial = {0};
    synth->loudest = EXPLODED_LEVEL;
    memo = measure_ring(synth, gate, budget, &trial);
    uint32_t bits = trial.hash << TRIAL_HASH_SHIFT | trial.was_heard * TRIAL_HEARD |
                    synth->has_exploded * TRIAL_EXPLODED;
    memo += (double)(bits % TRIAL_BITS) / TRIAL_BITS;
    effort = synth->voice.effort;
  }
  kt_restore_buffers(&synth->graph->buffers);
  if (budget <= 0 || effort > budget) {
    if (budget > 0) {
      kt_keep_memo(loader, key + 1, effort);
      kt_warn(loader,
              "its SynthDefs take too long to try, so some are assumed to ring for 20 seconds");
    }
    loader->effort = KT_OPENING_EFFORT;
    // It is not known to be light, silent or the same at every pitch.
    return (kt_trial){
        .ring = LONGEST_RING, .hash = note, .effort = 1 << 20, .was_heard = true, .is_guess = true};
  }
  kt_keep_memo(loader, key, memo);
  kt_keep_memo(loader, key + 1, effort);
  loader->effort += effort;
  uint32_t bits = (uint32_t)(kt_fraction(memo) * TRIAL_BITS);
  int32_t ring = (int32_t)__builtin_floor(memo);
  return (kt_trial){.ring = ring,
                    .hash = bits >> TRIAL_HASH_SHIFT,
                    .effort = (uint32_t)(effort / (ring > 0 ? ring : LONGEST_RING)),
                    .was_heard = bits & TRIAL_HEARD,
                    .has_exploded = bits & TRIAL_EXPLODED};
}

static void begin_def_warning(kt_loader *loader, const kt_graph *graph, uint32_t track) {
  if (track)
    kt_explain(loader, "track %u: ", track);
  kt_explain(loader, "def %.*s ", KT_NAME(graph->def.name));
}

void kt_warn_of_def(kt_loader *loader, const kt_graph *graph, uint32_t track, const char *fault) {
  begin_def_warning(loader, graph, track);
  kt_warn(loader, "%s", fault);
}

float kt_judge_trials(kt_loader *loader, const kt_graph *graph, uint32_t track, kt_trial found,
                      int32_t missing_buffer) {
  if (missing_buffer >= 0) {
    begin_def_warning(loader, graph, track);
    kt_warn(loader, "uses buffer %d, which is empty; convert the def with --buffer %d=FILE.wav",
            missing_buffer, missing_buffer);
  }
  if (found.has_exploded)
    kt_warn_of_def(loader, graph, track, "explodes, so a voice that gets too loud is silenced");
  else if (!found.was_heard)
    kt_warn_of_def(loader, graph, track, "is silent when it is tried");
  return found.has_exploded ? EXPLODING_LEVEL : EXPLODED_LEVEL;
}
