// A def, checked and laid out: all that its voices have in common.

#ifndef KT_SYNTHDEF_GRAPH_H
#define KT_SYNTHDEF_GRAPH_H

#include "synthdef/buffer.h"
#include "synthdef/file.h"

typedef struct {
  int32_t origin; // a unit, or -1 for a constant
  uint32_t index; // of its output, or of the constant
} kt_edge;

typedef struct {
  const kt_ugen *ugen;
  kt_bytes name;
  kt_edge *edges;
  uint16_t *sleepers; // the units that a change in its outputs wakes
  uint32_t sleeper_count;
  uint32_t wire; // its first output, among the graph's audio samples or a voice's values
  uint16_t input_count, output_count;
  int16_t special;
  uint8_t rate;
  uint8_t depth; // of the demand units that end in it
  bool may_sleep;
} kt_node;

typedef struct {
  kt_def def;
  kt_node *nodes;
  float *constants;
  float *controls; // what voices start with
  float *audio;    // the audio wires, which each voice uses in turn
  void *spare_state;
  kt_given_buffers buffers;
  uint32_t effort; // of a block, as far as the graph tells
  uint32_t input_count, value_count, state_bytes, bus_count, buffer_count; // in each voice
} kt_graph;

bool kt_build_graph(kt_loader *loader, const kt_def *def, kt_graph *graph);

// Starts voices from a variant's values, or from the defaults.
void kt_set_controls(kt_graph *graph, kt_bytes values);

// The first slot with a name, or -1.
int32_t kt_find_control(const kt_def *def, kt_bytes name);

static inline uint32_t kt_aligned(uint32_t bytes) {
  return (bytes + KT_ALIGNMENT - 1) / KT_ALIGNMENT * KT_ALIGNMENT;
}

#endif
