#include "synthdef/graph.h"

#include "core/text.h"
#include "synthdef/table.h"

enum {
  MOST_UNITS = 16384,
  LAST_PLAIN_OPERATOR = 4, // the later ones are mostly functions
  MOST_WIRES = 65535,      // inputs, and outputs, of a whole def
  MOST_DEMAND_DEPTH = 64,
  MOST_MISSING_UGENS = 256,
  MOST_VOICE_BUSES = 256,
};

extern const kt_ugen kt_Out, kt_OffsetOut, kt_ReplaceOut, kt_XOut, kt_LocalOut, kt_LocalBuf;

// Refuses the def if it has UGens that the table lacks, and names each of them once.
static bool find_ugens(kt_loader *loader, kt_graph *graph) {
  const kt_def *def = &graph->def;
  kt_bytes missing[MOST_MISSING_UGENS];
  uint32_t missing_count = 0;
  kt_reader units = def->units;
  for (kt_node *node = graph->nodes; node < graph->nodes + def->unit_count; node++) {
    node->name = kt_next_unit_record(def, &units).name;
    node->ugen = kt_find_ugen(node->name);
    bool is_new = !node->ugen && missing_count < MOST_MISSING_UGENS;
    for (uint32_t i = 0; is_new && i < missing_count; i++)
      is_new = !kt_same_name(missing[i], node->name);
    if (is_new)
      missing[missing_count++] = node->name;
  }
  if (!missing_count)
    return true;
  kt_fail(loader, KT_UNSUPPORTED, "def %.*s needs UGens that kilotone lacks: ", KT_NAME(def->name));
  for (uint32_t i = 0; i < missing_count; i++)
    kt_explain(loader, "%s%.*s", i ? ", " : "", KT_NAME(missing[i]));
  return false;
}

// Begins a refusal with its place, for kt_explain to add the cause.
static kt_loader *refuse_node(const kt_graph *graph, const kt_node *node, uint32_t status) {
  kt_loader *loader = graph->def.units.loader;
  kt_fail(loader, status, "def %.*s, unit %d (%.*s): ", KT_NAME(graph->def.name),
          (int)(node - graph->nodes), KT_NAME(node->name));
  return loader;
}

static bool check_unit_record(const kt_graph *graph, const kt_node *node,
                              const kt_unit_record *record) {
  const kt_ugen *ugen = node->ugen;
  if (record->rate > KT_DEMAND_RATE) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "its rate is %u, but must be 0 to 3",
               record->rate);
  } else if (record->rate == KT_DEMAND_RATE ? !ugen->pull : !ugen->run) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "it %s at demand rate",
               ugen->run ? "cannot run" : "runs only");
  } else if (record->input_count < ugen->inputs) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "it has %u inputs, but needs %d",
               record->input_count, ugen->inputs);
  } else if (record->output_count < kt_most(ugen->outputs, record->rate == KT_DEMAND_RATE)) {
    kt_explain(refuse_node(graph, node, KT_INVALID), "it has too few outputs: %u",
               record->output_count);
  } else {
    return true;
  }
  return false;
}

static bool connect_node(kt_graph *graph, kt_node *node, kt_reader *inputs) {
  node->may_sleep = node->rate == KT_CONTROL_RATE;
  for (int i = 0; i < node->input_count; i++) {
    int32_t origin = kt_next_index(&graph->def, inputs, "");
    int32_t index = kt_next_index(&graph->def, inputs, "");
    node->edges[i] = (kt_edge){origin, index};
    if (origin < -1 || origin >= node - graph->nodes) {
      kt_explain(refuse_node(graph, node, KT_INVALID),
                 "input %d comes from unit %d, which is not an earlier one", i, origin);
      return false;
    }
    const kt_node *from = origin < 0 ? NULL : &graph->nodes[origin];
    uint32_t count = from ? from->output_count : graph->def.constant_count;
    if ((uint32_t)index >= count) {
      kt_explain(refuse_node(graph, node, KT_INVALID), "input %d is %s %d, but there are %u", i,
                 from ? "its origin's output" : "constant", index, count);
      return false;
    }
    if (from && from->rate > KT_CONTROL_RATE)
      node->may_sleep = false;
    if (from && node->rate == KT_DEMAND_RATE)
      node->depth = kt_most(node->depth, from->depth + 1);
  }
  if (node->depth <= MOST_DEMAND_DEPTH)
    return true;
  kt_explain(refuse_node(graph, node, KT_LIMIT), "demand units nest over the limit of 64 deep");
  return false;
}

// Calls for room to be counted first, and then fills it.
static void list_sleepers(kt_graph *graph) {
  for (uint32_t i = 0; i < graph->def.unit_count; i++) {
    const kt_node *node = &graph->nodes[i];
    for (int input = 0; node->may_sleep && input < node->input_count; input++) {
      if (node->edges[input].origin < 0)
        continue;
      kt_node *from = &graph->nodes[node->edges[input].origin];
      if (from->sleepers)
        from->sleepers[from->sleeper_count] = i;
      from->sleeper_count++;
    }
  }
}

static bool link_sleepers(kt_loader *loader, kt_graph *graph) {
  uint16_t *room = KT_TAKE(loader, uint16_t, graph->input_count);
  if (!room)
    return false;
  list_sleepers(graph);
  for (kt_node *node = graph->nodes; node < graph->nodes + graph->def.unit_count; node++) {
    node->sleepers = room;
    room += node->sleeper_count;
    node->sleeper_count = 0;
  }
  list_sleepers(graph);
  return true;
}

static bool writes_buses(const kt_ugen *ugen) {
  return ugen == &kt_Out || ugen == &kt_OffsetOut || ugen == &kt_ReplaceOut || ugen == &kt_XOut ||
         ugen == &kt_LocalOut;
}

static bool lay_out_nodes(kt_loader *loader, kt_graph *graph) {
  kt_reader units = graph->def.units;
  uint32_t audio_samples = 0;
  uint32_t output_count = 0;
  uint32_t largest_state = 0;
  for (kt_node *node = graph->nodes; node < graph->nodes + graph->def.unit_count; node++) {
    kt_unit_record record = kt_next_unit_record(&graph->def, &units);
    graph->input_count += record.input_count;
    output_count += record.output_count;
    if (kt_most(graph->input_count, output_count) > MOST_WIRES) {
      kt_explain(refuse_node(graph, node, KT_LIMIT), "the def is over the limit of 65535 wires");
      return false;
    }
    node->rate = record.rate;
    int32_t mouse = kt_mouse_slot(&graph->def, record.name);
    node->special = (int16_t)(mouse < 0 ? record.special : mouse);
    node->input_count = record.input_count;
    node->output_count = record.output_count;
    node->edges = KT_TAKE(loader, kt_edge, record.input_count);
    if (!node->edges || !check_unit_record(graph, node, &record) ||
        !connect_node(graph, node, &record.inputs))
      return false;

    bool is_audio = node->rate == KT_AUDIO_RATE;
    uint32_t *taken = is_audio ? &audio_samples : &graph->value_count;
    node->wire = *taken;
    *taken += node->output_count * (is_audio ? KT_SYNTH_BLOCK : 1);
    graph->state_bytes += kt_aligned(node->ugen->state);
    largest_state = kt_most(largest_state, node->ugen->state);
    graph->buffer_count += node->ugen == &kt_LocalBuf;
    // A unit whose bus number moves has those of two blocks in use.
    if (writes_buses(node->ugen))
      graph->bus_count = kt_least(graph->bus_count + 2 * node->input_count, MOST_VOICE_BUSES);
  }
  graph->audio = KT_TAKE(loader, float, audio_samples);
  graph->spare_state = kt_take(loader, largest_state);
  return graph->spare_state;
}

// A unit is slow at audio rate if it has a state or is a function, and slower for each input that
// makes it work out its settings anew in every frame.
static uint32_t node_effort(const kt_graph *graph, const kt_node *node) {
  uint32_t wires = node->input_count + node->output_count;
  if (node->rate != KT_AUDIO_RATE)
    return node->rate == KT_CONTROL_RATE ? 10 + 2 * wires : 0;
  if (!node->ugen->state && node->special <= LAST_PLAIN_OPERATOR)
    return 20 + 10 * wires;
  uint32_t effort = 300 + 30 * wires + node->ugen->state / 2;
  for (uint32_t i = 1; i < node->input_count; i++) {
    int32_t origin = node->edges[i].origin;
    effort += origin >= 0 && graph->nodes[origin].rate == KT_AUDIO_RATE ? 800 : 0;
  }
  return effort + (node->ugen->state ? 0 : 600);
}

bool kt_build_graph(kt_loader *loader, const kt_def *def, kt_graph *graph) {
  *graph = (kt_graph){.def = *def};
  if (def->unit_count > MOST_UNITS) {
    return kt_fail(loader, KT_LIMIT, "def %.*s has %u units; the limit is %d", KT_NAME(def->name),
                   def->unit_count, MOST_UNITS);
  }
  if (def->reblocked) {
    return kt_fail(
        loader, KT_UNSUPPORTED,
        "def %.*s asks for a block size or a sample rate of its own, which kilotone lacks",
        KT_NAME(def->name));
  }
  graph->nodes = KT_TAKE(loader, kt_node, def->unit_count);
  graph->constants = KT_TAKE(loader, float, def->constant_count);
  graph->controls = KT_TAKE(loader, float, def->control_count);
  if (!graph->controls)
    return false;
  for (uint32_t i = 0; i < def->constant_count; i++)
    graph->constants[i] = kt_float_at(def->constants, i);
  kt_set_controls(graph, def->defaults);
  if (!kt_read_buffers(loader, def->units.data, &graph->buffers) || !find_ugens(loader, graph) ||
      !lay_out_nodes(loader, graph))
    return false;
  int64_t effort = 200;
  for (uint32_t i = 0; i < def->unit_count; i++)
    effort += node_effort(graph, &graph->nodes[i]);
  graph->effort = kt_least(effort, INT32_MAX);
  return link_sleepers(loader, graph);
}

void kt_set_controls(kt_graph *graph, kt_bytes values) {
  for (uint32_t i = 0; i < graph->def.control_count; i++)
    graph->controls[i] = kt_control_value(&graph->def, values, i);
}

int32_t kt_find_control(const kt_def *def, kt_bytes name) {
  for (kt_control_name control = {0}; kt_next_control_name(def, &control);) {
    if (kt_same_name(control.name, name))
      return (int32_t)control.slot;
  }
  return -1;
}
