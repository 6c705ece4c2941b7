// A synth is one voice of a graph, with all that it keeps. It has buses and a block clock of its
// own, so it can start on any frame, and what it does never depends on other voices.

#ifndef KT_SYNTHDEF_VOICE_H
#define KT_SYNTHDEF_VOICE_H

#include "synthdef/graph.h"

// The first numbers of each kind of bus.
enum {
  KT_BUS_RANGE = 16384,
  KT_CONTROL_BUSES = KT_BUS_RANGE,
  KT_LOCAL_BUSES = 2 * KT_BUS_RANGE, // audio, and after another range control
  KT_FIRST_INPUT_BUS = 2,
};

typedef struct {
  _Alignas(KT_ALIGNMENT) float samples[KT_SYNTH_BLOCK];
  int64_t written; // in this block
  int32_t number;
} kt_bus;

// The sound on two buses, at the start of each block.
typedef struct {
  const float *channels[2];
  int64_t frames;
  int32_t bus;
  bool is_mono; // only the first is written
} kt_synth_input;

typedef struct {
  kt_voice voice;
  const kt_graph *graph;
  kt_unit *units;
  uint32_t *awake; // a bit for each unit
  kt_bus *buses;   // those in use, in the order in which they were first written
  uint32_t bus_count;

  uint8_t *memory;
  uint32_t used, size;
  kt_loader *measuring; // set while the first start finds out how much memory the units want
  bool starved;         // the unit that is starting got none

  enum { KT_SYNTH_SILENT, KT_SYNTH_DUE, KT_SYNTH_SOUNDING } stage;
  bool centres_mono;   // bus 0 goes to both sides if bus 1 is never written
  float loudest;       // if not 0, a block with a sample past this ends the voice, unheard
  bool has_exploded;   // that has happened
  int32_t late_gate;   // a slot to be set to 0 after the first block, or -1
  uint32_t played;     // frames of the current block
  int64_t input_frame; // where its next block is in the input
  const kt_synth_input *input;
} kt_synth;

// Starts a synth with the graph's present controls, in memory that is only borrowed: it may be
// played until the loader's next use. Its `size` is what kt_make_synths must then be given, at
// least.
bool kt_try_synth(kt_loader *loader, const kt_graph *graph, kt_synth *synth);

// They have memory to spare for voices that start with other controls.
kt_synth *kt_make_synths(kt_loader *loader, const kt_graph *graph, uint32_t count, uint32_t bytes);

// Makes a synth start with the next frame that is mixed. Controls set until then are its first.
void kt_arm_synth(kt_synth *synth, uint32_t seed);

// It takes effect with the synth's next block. A slot that the def lacks, such as -1, is refused.
bool kt_set_synth_control(kt_synth *synth, uint32_t slot, float value);

// Sets the gate to 0, but not before the first block: an envelope that never opens never ends.
bool kt_release_synth(kt_synth *synth, int32_t gate);

// Adds its output buses, and returns for how many of the frames it sounded.
uint32_t kt_mix_synth(kt_synth *synth, float *left, float *right, uint32_t frames);

// NULL if it has never been written.
static inline kt_bus *kt_find_bus(kt_synth *synth, int32_t number) {
  KT_PLAIN_LOOP
  for (uint32_t i = 0; i < synth->bus_count; i++) {
    if (synth->buses[i].number == number)
      return &synth->buses[i];
  }
  return NULL;
}

// The same, for writing. NULL if too many are in use.
kt_bus *kt_claim_bus(kt_synth *synth, int32_t number);

#endif
