// The operations of the script language. retro_operate checks the arguments against the tables at
// the end, so an operation has only to check how they go together.

#include "core/maths.h"
#include "core/text.h"
#include "retro/machine.h"

static retro_settings *settings_of(retro_machine *machine, retro_value value) {
  return &machine->score->settings[value.number];
}

static retro_graph *graph_of(retro_machine *machine, retro_value value) {
  return &machine->score->graphs[value.number];
}

static bool begin_building(retro_machine *machine, uint32_t type, uint32_t number) {
  machine->building = (retro_value){type, number};
  machine->building_line = machine->line;
  return true;
}

static bool do_null(retro_machine *machine, const retro_value *arguments) {
  (void)arguments;
  return retro_push(machine, RETRO_NULL, 0);
}

static bool do_dict(retro_machine *machine, const retro_value *arguments) {
  (void)arguments;
  retro_score *score = machine->score;
  score->settings[score->settings_count] = (retro_settings){0};
  return begin_building(machine, RETRO_DICTIONARY, score->settings_count++);
}

static bool check_script_range(retro_machine *machine, const char *name, int32_t value,
                               int32_t least, int32_t most) {
  return (value >= least && value <= most) ||
         RETRO_FAIL(machine, KT_INVALID, "%s is %d, but must be %d to %d", name, value, least,
                    most);
}

static bool do_set_entry(retro_machine *machine, const retro_value *arguments) {
  uint32_t slot = arguments[0].number;
  retro_value value = arguments[1];
  const retro_parameter *parameter = retro_parameter_in(slot);
  if (value.type == RETRO_INTEGER &&
      !check_script_range(machine, parameter->name, value.number, 0, parameter->most))
    return false;
  retro_settings *dictionary = settings_of(machine, machine->building);
  uint32_t others = ~(1U << slot);
  dictionary->given = (dictionary->given & others) | (value.type != RETRO_NULL) << slot;
  dictionary->graphs = (dictionary->graphs & others) | (value.type == RETRO_GRAPH) << slot;
  dictionary->values[slot] = value.number;
  return true;
}

static bool do_copy_entries(retro_machine *machine, const retro_value *arguments) {
  retro_override(settings_of(machine, machine->building), settings_of(machine, arguments[0]), 0);
  return true;
}

static bool begin_graph(retro_machine *machine, bool is_local, int64_t loop_start,
                        int64_t loop_length, int32_t held_value) {
  retro_score *score = machine->score;
  score->graphs[score->graph_count] = (retro_graph){
      .line = machine->line,
      .is_local = is_local,
      .shape = {machine->free_blocks, .loop_start = loop_start, .loop_length = loop_length},
  };
  machine->held_value = held_value;
  return begin_building(machine, RETRO_GRAPH, score->graph_count++);
}

static bool do_graph(retro_machine *machine, const retro_value *arguments) {
  return begin_graph(machine, arguments[0].number, arguments[1].number, arguments[2].number, -1);
}

static bool do_sustained_graph(retro_machine *machine, const retro_value *arguments) {
  return begin_graph(machine, arguments[0].number, 0, 1, arguments[1].number);
}

static bool do_plane(retro_machine *machine, const retro_value *arguments) {
  retro_append_block(&graph_of(machine, machine->building)->shape, arguments[0].number,
                     arguments[1].number, arguments[1].number, 1);
  return true;
}

static bool do_ramp(retro_machine *machine, const retro_value *arguments) {
  retro_append_block(&graph_of(machine, machine->building)->shape, arguments[0].number,
                     arguments[1].number, arguments[2].number, arguments[3].number);
  return true;
}

static bool finish_graph(retro_machine *machine, retro_shape *shape) {
  if (machine->held_value >= 0) {
    shape->loop_start = shape->length;
    retro_append_block(shape, 1, machine->held_value, machine->held_value, 1);
  }
  if (shape->loop_start + shape->loop_length > shape->length)
    return RETRO_FAIL(machine, KT_INVALID,
                      "the graph repeats %lld cycles from cycle %lld, but its blocks last %lld",
                      (long long)shape->loop_length, (long long)shape->loop_start,
                      (long long)shape->length);
  retro_finish_shape(shape);
  machine->free_blocks += shape->block_count;
  return true;
}

static bool do_end(retro_machine *machine, const retro_value *arguments) {
  (void)arguments;
  retro_value built = machine->building;
  machine->building.type = 0;
  retro_push(machine, built.type, built.number);
  return built.type != RETRO_GRAPH || finish_graph(machine, &graph_of(machine, built)->shape);
}

static bool do_derive_graph(retro_machine *machine, const retro_value *arguments) {
  const retro_graph *origin = graph_of(machine, arguments[0]);
  if (origin->derivations == RETRO_MAX_DERIVATIONS)
    return RETRO_FAIL(machine, KT_LIMIT, "derived graphs are nested deeper than the limit of %d",
                      RETRO_MAX_DERIVATIONS);
  retro_score *score = machine->score;
  score->graphs[score->graph_count] = (retro_graph){
      .line = machine->line,
      .is_local = origin->is_local,
      .derivations = origin->derivations + 1,
      .origin = origin,
      .derivation = {.scale = arguments[1].number,
                     .divisor = arguments[2].number,
                     .offset = arguments[3].number,
                     .clamp = {arguments[4].number, arguments[5].number}},
  };
  return retro_push(machine, RETRO_GRAPH, score->graph_count++);
}

// Applies a dictionary or null, which may give only the `allowed` parameters.
static bool apply_dictionary(retro_machine *machine, retro_settings *settings, retro_value value,
                             uint32_t allowed, uint32_t shift, const char *owner) {
  if (value.type == RETRO_NULL)
    return true;
  const retro_settings *dictionary = settings_of(machine, value);
  uint32_t strays = dictionary->given & ~allowed;
  if (strays)
    return RETRO_FAIL(machine, KT_INVALID, "%s is not %s parameter",
                      retro_parameter_in(retro_first_of(strays))->name, owner);
  retro_override(settings, dictionary, shift);
  return true;
}

// Adds to the score's settings those of an instrument, overridden by three dictionaries or nulls.
static bool inherit_settings(retro_machine *machine, retro_value parent,
                             const retro_value *dictionaries) {
  retro_settings *made = &machine->score->settings[machine->score->settings_count++];
  *made = *settings_of(machine, parent);
  return apply_dictionary(machine, made, dictionaries[0], RETRO_CHANNEL_PARAMETERS, 0,
                          "a channel") &&
         apply_dictionary(machine, made, dictionaries[1], RETRO_OPERATOR_PARAMETERS, 0,
                          "an operator") &&
         apply_dictionary(machine, made, dictionaries[2], RETRO_OPERATOR_PARAMETERS,
                          RETRO_OPERATOR_SLOTS, "an operator");
}

static bool do_instrument(retro_machine *machine, const retro_value *arguments) {
  uint32_t number = machine->score->settings_count;
  machine->score->instrument_count++;
  return inherit_settings(machine, arguments[0], arguments + 1) &&
         retro_push(machine, RETRO_INSTRUMENT, number);
}

static bool check_graphs_are_global(retro_machine *machine, const retro_settings *settings,
                                    const char *user) {
  for (uint32_t rest = settings->graphs; rest; rest &= rest - 1) {
    uint32_t slot = retro_first_of(rest);
    const retro_graph *graph = &machine->score->graphs[settings->values[slot]];
    if (graph->is_local)
      return RETRO_FAIL(machine, KT_INVALID,
                        "%s has the local graph of line %u, but %s can have only global graphs",
                        retro_parameter_in(slot)->name, graph->line, user);
  }
  return true;
}

static bool do_rhythm_section(retro_machine *machine, const retro_value *arguments) {
  retro_score *score = machine->score;
  if (score->hits.count)
    return RETRO_FAIL(machine, KT_INVALID, "pseudo must come before the first r, on line %u",
                      score->hits.at->line);
  score->section_line = machine->line;
  for (uint32_t i = 0; i < RETRO_HIGH_CHANNELS; i++) {
    score->section[i] = arguments[i].number;
    if (!check_graphs_are_global(machine, settings_of(machine, arguments[i]), "the rhythm section"))
      return false;
  }
  return true;
}

static bool do_globals(retro_machine *machine, const retro_value *arguments) {
  retro_settings *globals = &machine->score->globals;
  machine->score->globals_line = machine->line;
  retro_set_defaults(globals);
  return apply_dictionary(machine, globals, arguments[0], RETRO_GLOBAL_PARAMETERS, 0, "a global") &&
         check_graphs_are_global(machine, globals, "global parameters");
}

static bool add_event(retro_machine *machine, retro_events *events, const retro_value *arguments,
                      int32_t pitch) {
  uint32_t start = arguments[0].number;
  int32_t reserved = arguments[1].number;
  int32_t audible = arguments[2].number;
  if (!check_script_range(machine, "audible", audible, 1, reserved - 1))
    return false;
  events->at[events->count++] = (retro_event){
      .start = start,
      .release = start + audible,
      .end = start + reserved,
      .line = machine->line,
      .sound = arguments[3].number,
      .pitch = pitch,
  };
  machine->score->cycles = kt_most(machine->score->cycles, start + reserved);
  return true;
}

static bool do_note(retro_machine *machine, const retro_value *arguments) {
  int32_t pitch = arguments[4].type == RETRO_NULL ? RETRO_INHERITED : arguments[4].number;
  return add_event(machine, &machine->score->notes, arguments, pitch);
}

static bool do_note_with_dictionaries(retro_machine *machine, const retro_value *arguments) {
  retro_value own = {RETRO_INSTRUMENT, machine->score->settings_count};
  retro_value plain[] = {arguments[0], arguments[1], arguments[2], own, arguments[4]};
  return inherit_settings(machine, arguments[3], arguments + 5) && do_note(machine, plain);
}

static bool do_hit(retro_machine *machine, const retro_value *arguments) {
  return add_event(machine, &machine->score->hits, arguments, RETRO_INHERITED);
}

typedef struct {
  const char *name;
  uint32_t types;
  int32_t least, most; // if it is an integer
} retro_argument;

// clang-format off
enum {
  ARG_NAME, ARG_ENTRY, ARG_DICT, ARG_GLOBALS,
  ARG_LOCAL, ARG_FROM, ARG_LENGTH, ARG_N, ARG_VALUE, ARG_START, ARG_GOAL, ARG_STEP,
  ARG_GRAPH, ARG_S, ARG_D, ARG_P, ARG_A, ARG_B,
  ARG_PARENT, ARG_CHANNEL, ARG_OP0, ARG_OP1, ARG_R0, ARG_R1, ARG_R2,
  ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_INSTRUMENT, ARG_F, ARG_DRUM,
};

static const retro_argument retro_arguments[] = {
    [ARG_NAME]       = {"name",       RETRO_NAME, 0, 0},
    [ARG_ENTRY]      = {"value",      RETRO_INTEGER | RETRO_GRAPH | RETRO_NULL, -INT32_MAX, INT32_MAX},
    [ARG_DICT]       = {"dict",       RETRO_DICTIONARY, 0, 0},
    [ARG_GLOBALS]    = {"dict",       RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_LOCAL]      = {"local",      RETRO_INTEGER, 0, 1},
    [ARG_FROM]       = {"from",       RETRO_INTEGER, 0, INT32_MAX},
    [ARG_LENGTH]     = {"length",     RETRO_INTEGER, 1, INT32_MAX},
    [ARG_N]          = {"n",          RETRO_INTEGER, 1, INT32_MAX},
    [ARG_VALUE]      = {"value",      RETRO_INTEGER, 0, RETRO_MAX_GRAPH_VALUE},
    [ARG_START]      = {"start",      RETRO_INTEGER, 0, RETRO_MAX_GRAPH_VALUE},
    [ARG_GOAL]       = {"goal",       RETRO_INTEGER, 0, RETRO_MAX_GRAPH_VALUE},
    [ARG_STEP]       = {"step",       RETRO_INTEGER, 1, INT32_MAX},
    [ARG_GRAPH]      = {"graph",      RETRO_GRAPH, 0, 0},
    [ARG_S]          = {"s",          RETRO_INTEGER, 0, INT16_MAX},
    [ARG_D]          = {"d",          RETRO_INTEGER, 1, INT16_MAX},
    [ARG_P]          = {"p",          RETRO_INTEGER, -RETRO_MAX_F, RETRO_MAX_F},
    [ARG_A]          = {"a",          RETRO_INTEGER, 0, RETRO_MAX_F},
    [ARG_B]          = {"b",          RETRO_INTEGER, 0, RETRO_MAX_F},
    [ARG_PARENT]     = {"parent",     RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_CHANNEL]    = {"channel",    RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_OP0]        = {"op0",        RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_OP1]        = {"op1",        RETRO_DICTIONARY | RETRO_NULL, 0, 0},
    [ARG_R0]         = {"r0",         RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_R1]         = {"r1",         RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_R2]         = {"r2",         RETRO_INSTRUMENT | RETRO_NULL, 0, 0},
    [ARG_OFFSET]     = {"offset",     RETRO_INTEGER, 0, INT32_MAX},
    [ARG_RESERVED]   = {"reserved",   RETRO_INTEGER, 2, INT32_MAX},
    [ARG_AUDIBLE]    = {"audible",    RETRO_INTEGER, -INT32_MAX, INT32_MAX}, // see add_event
    [ARG_INSTRUMENT] = {"instrument", RETRO_INSTRUMENT, 0, 0},
    [ARG_F]          = {"F",          RETRO_INTEGER | RETRO_NULL, 0, RETRO_MAX_F},
    [ARG_DRUM]       = {"drum",       RETRO_INTEGER, 0, RETRO_DRUMS - 1},
};

// The commonest come first.
static const retro_operation retro_operations[] = {
    {"n",       5, 0, RETRO_STORE_NOTE,     0,
     {ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_INSTRUMENT, ARG_F}, do_note},
    {"r",       4, 0, RETRO_STORE_HIT,      0,
     {ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_DRUM}, do_hit},
    {"x",       0, 1, RETRO_STORE_NOTHING,  0, {0}, do_null},
    {"m",       2, 0, RETRO_STORE_NOTHING,  RETRO_DICTIONARY, {ARG_NAME, ARG_ENTRY}, do_set_entry},
    {"dict",    0, 0, RETRO_STORE_SETTINGS, RETRO_NULL, {0}, do_dict},
    {"cp",      1, 0, RETRO_STORE_NOTHING,  RETRO_DICTIONARY, {ARG_DICT}, do_copy_entries},
    {"end",     0, 1, RETRO_STORE_NOTHING,  RETRO_DICTIONARY | RETRO_GRAPH, {0}, do_end},
    {"instr",   4, 1, RETRO_STORE_SETTINGS, 0,
     {ARG_PARENT, ARG_CHANNEL, ARG_OP0, ARG_OP1}, do_instrument},
    {"nd",      8, 0, RETRO_STORE_NOTE_AND_SETTINGS, 0,
     {ARG_OFFSET, ARG_RESERVED, ARG_AUDIBLE, ARG_INSTRUMENT, ARG_F, ARG_CHANNEL, ARG_OP0, ARG_OP1},
     do_note_with_dictionaries},
    {"plane",   2, 0, RETRO_STORE_BLOCK,    RETRO_GRAPH, {ARG_N, ARG_VALUE}, do_plane},
    {"ramp",    4, 0, RETRO_STORE_BLOCK,    RETRO_GRAPH,
     {ARG_N, ARG_START, ARG_GOAL, ARG_STEP}, do_ramp},
    {"graph",   3, 0, RETRO_STORE_GRAPH,    RETRO_NULL, {ARG_LOCAL, ARG_FROM, ARG_LENGTH}, do_graph},
    {"sgraph",  2, 0, RETRO_STORE_GRAPH,    RETRO_NULL, {ARG_LOCAL, ARG_VALUE}, do_sustained_graph},
    {"gderive", 6, 1, RETRO_STORE_GRAPH,    0,
     {ARG_GRAPH, ARG_S, ARG_D, ARG_P, ARG_A, ARG_B}, do_derive_graph},
    {"pseudo",  3, 0, RETRO_STORE_NOTHING,  0, {ARG_R0, ARG_R1, ARG_R2}, do_rhythm_section},
    {"global",  1, 0, RETRO_STORE_NOTHING,  0, {ARG_GLOBALS}, do_globals},
};
// clang-format on

const retro_operation *retro_find_operation(kt_bytes name) {
  for (uint32_t i = 0; i < sizeof retro_operations / sizeof *retro_operations; i++) {
    if (retro_text_is(name, retro_operations[i].name))
      return &retro_operations[i];
  }
  return NULL;
}

const char *retro_type_name(uint32_t type) {
  static const char *const names[] = {
      "an integer", "a parameter's name", "a dictionary", "an instrument", "a graph", "null"};
  return names[retro_first_of(type)];
}

static void explain_types(kt_loader *loader, uint32_t types) {
  for (; types; types &= types - 1)
    kt_explain(loader, "%s%s", retro_type_name(types), types & (types - 1) ? " or " : "");
}

static bool check_construction(retro_machine *machine, const retro_operation *operation) {
  uint32_t building = machine->building.type;
  if (!operation->needs || operation->needs & (building ? building : RETRO_NULL))
    return true;
  retro_fail_at(machine, KT_INVALID);
  if (building) {
    kt_explain(machine->loader, "%s cannot be used before the end of %s, begun on line %u",
               operation->name, retro_type_name(building), machine->building_line);
  } else {
    kt_explain(machine->loader, "%s needs ", operation->name);
    explain_types(machine->loader, operation->needs);
    kt_explain(machine->loader, " to be under construction");
  }
  return false;
}

static bool check_argument(retro_machine *machine, const retro_operation *operation,
                           const retro_argument *argument, retro_value value) {
  if (value.type & argument->types)
    return value.type != RETRO_INTEGER || check_script_range(machine, argument->name, value.number,
                                                             argument->least, argument->most);
  retro_fail_at(machine, KT_INVALID);
  kt_explain(machine->loader, "the %s of %s is %s, but must be ", argument->name, operation->name,
             retro_type_name(value.type));
  explain_types(machine->loader, argument->types);
  return false;
}

bool retro_operate(retro_machine *machine, const retro_operation *operation) {
  uint32_t count = operation->argument_count;
  uint32_t visible = machine->height - machine->hidden;
  if (!check_construction(machine, operation))
    return false;
  if (visible < count) {
    retro_fail_at(machine, KT_INVALID);
    kt_explain(machine->loader, "too few values on the stack (%u) for:", visible);
    for (uint32_t i = 0; i < count; i++)
      kt_explain(machine->loader, " %s", retro_arguments[operation->arguments[i]].name);
    kt_explain(machine->loader, " %s", operation->name);
    return false;
  }
  machine->height -= count;
  const retro_value *arguments = machine->stack + machine->height;
  for (uint32_t i = 0; i < count; i++) {
    if (!check_argument(machine, operation, &retro_arguments[operation->arguments[i]],
                        arguments[i]))
      return false;
  }
  return operation->run(machine, arguments);
}
