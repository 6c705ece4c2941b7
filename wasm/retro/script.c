// The script language: its header, literals, variables and groups.

#include "core/maths.h"
#include "core/text.h"
#include "retro/machine.h"

enum { RETRO_MAX_RATE = 1024, RETRO_MAX_NAME = 32, RETRO_MAX_NESTING = 64 };

// A node of a tree that branches on two more bits of a name's hash at each level.
typedef struct retro_variable retro_variable;
struct retro_variable {
  retro_variable *children[4];
  kt_bytes name;
  retro_value value;
  uint32_t line;
  bool is_constant;
};

// A group, or an array: a group that a comma closes and opens again.
typedef struct {
  uint32_t closer;
  uint32_t line;
  uint32_t hidden_before;
  uint32_t commas;
} retro_group;

typedef struct {
  retro_machine machine;
  retro_lexer lexer;
  retro_variable *root, *free_variables;
  retro_group groups[RETRO_MAX_NESTING];
  uint32_t depth;
  uint32_t bottom_line; // where the value at the bottom of the stack was made
} retro_interpreter;

static retro_token read_script_token(retro_interpreter *self) {
  retro_token token = retro_next_token(&self->lexer);
  self->machine.line = token.line;
  return token;
}

static bool is_script_digit(uint8_t byte) { return byte >= '0' && byte <= '9'; }

static bool starts_integer(uint8_t byte) {
  return is_script_digit(byte) || byte == '-' || byte == '+';
}

// The number in a text from `start` on, or 2^31 if it is larger, or -1 if there is none.
static int64_t magnitude_in(kt_bytes text, uint32_t start) {
  int64_t number = 0;
  for (uint32_t i = start; i < text.length; i++) {
    if (!is_script_digit(text.at[i]))
      return -1;
    number = kt_least(10 * number + text.at[i] - '0', (int64_t)INT32_MAX + 1);
  }
  return start < text.length ? number : -1;
}

// Reads "%key value;".
static bool read_metacommand(retro_interpreter *self, const char *key, const char *example,
                             kt_bytes *value) {
  const uint32_t types[] = {'%', RETRO_WORD, RETRO_WORD, ';'};
  for (uint32_t i = 0; i < 4; i++) {
    retro_token token = read_script_token(self);
    if (token.type != types[i] || (i == 1 && !retro_text_is(token.text, key)))
      return RETRO_FAIL(&self->machine, KT_SYNTAX, "expected the header %%%s %s;", key, example);
    if (i == 2)
      *value = token.text;
  }
  return true;
}

static bool read_script_header(retro_interpreter *self) {
  retro_machine *machine = &self->machine;
  kt_bytes text = {0};
  if (!read_metacommand(self, "retro", "1.0", &text))
    return false;
  if (!retro_text_is(text, "1.0"))
    return RETRO_FAIL(machine, KT_UNSUPPORTED, "the version is %.*s, but must be 1.0",
                      RETRO_SHOWN(text));
  if (!read_metacommand(self, "rate", "60", &text))
    return false;
  int64_t rate = magnitude_in(text, 0);
  if (rate < 1 || rate > RETRO_MAX_RATE)
    return RETRO_FAIL(machine, KT_INVALID, "the rate is %.*s, but must be 1 to %d",
                      RETRO_SHOWN(text), RETRO_MAX_RATE);
  machine->score->rate = rate;
  return true;
}

static bool push_integer(retro_machine *machine, kt_bytes text) {
  int64_t magnitude = magnitude_in(text, !is_script_digit(*text.at));
  if (magnitude < 0 || magnitude > INT32_MAX)
    return RETRO_FAIL(machine, KT_SYNTAX, "%.*s is not an integer from %d to %d", RETRO_SHOWN(text),
                      -INT32_MAX, INT32_MAX);
  return retro_push(machine, RETRO_INTEGER, *text.at == '-' ? -magnitude : magnitude);
}

static bool push_parameter_name(retro_machine *machine, kt_bytes text) {
  for (uint32_t slot = 0; slot < RETRO_PARAMETERS; slot++) {
    if (retro_text_is(text, retro_parameter_in(slot)->name))
      return retro_push(machine, RETRO_NAME, slot);
  }
  retro_fail_at(machine, KT_INVALID);
  kt_explain(machine->loader, "there is no parameter \"%.*s\", only", RETRO_SHOWN(text));
  for (uint32_t slot = 0; slot < RETRO_PARAMETERS; slot++)
    kt_explain(machine->loader, " %s", retro_parameter_in(slot)->name);
  return false;
}

static bool is_variable_name(kt_bytes name) {
  for (uint32_t i = 0; i < name.length; i++) {
    uint8_t lower = name.at[i] | ('a' - 'A');
    if (!(lower >= 'a' && lower <= 'z') && name.at[i] != '_' && !(i && is_script_digit(name.at[i])))
      return false;
  }
  return name.length && name.length <= RETRO_MAX_NAME;
}

static bool is_same_name(kt_bytes a, kt_bytes b) {
  uint32_t i = 0;
  while (i < a.length && i < b.length && a.at[i] == b.at[i])
    i++;
  return i == a.length && i == b.length;
}

// The link that leads to a variable, or the empty one where it belongs.
static retro_variable **link_to_variable(retro_variable **link, kt_bytes name) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < name.length; i++)
    hash = (hash ^ hash >> 32 ^ name.at[i]) * 0x9E3779B97F4A7C15;
  for (; *link && !is_same_name((*link)->name, name); hash <<= 2)
    link = &(*link)->children[hash >> 62];
  return link;
}

// A word that starts with ? or @ (declare), = (get) or : (assign).
static bool use_variable(retro_interpreter *self, kt_bytes word) {
  retro_machine *machine = &self->machine;
  uint8_t sigil = *word.at;
  kt_bytes name = {word.at + 1, word.length - 1};
  if (!is_variable_name(name))
    return RETRO_FAIL(machine, KT_SYNTAX,
                      "the name in %.*s must be 1 to %d letters, digits or _, with no digit first",
                      RETRO_SHOWN(word), RETRO_MAX_NAME);
  retro_variable **link = link_to_variable(&self->root, name);
  retro_variable *variable = *link;
  if (sigil == '?' || sigil == '@') {
    if (variable)
      return RETRO_FAIL(machine, KT_INVALID, "%.*s is already declared, on line %u",
                        RETRO_SHOWN(name), variable->line);
    variable = *link = self->free_variables++;
    *variable = (retro_variable){.name = name, .line = machine->line, .is_constant = sigil == '@'};
  } else if (!variable) {
    return RETRO_FAIL(machine, KT_INVALID, "%.*s is not declared", RETRO_SHOWN(name));
  } else if (sigil == '=') {
    return retro_push(machine, variable->value.type, variable->value.number);
  } else if (variable->is_constant) {
    return RETRO_FAIL(machine, KT_INVALID, "%.*s is a constant, declared on line %u",
                      RETRO_SHOWN(name), variable->line);
  }
  if (machine->height == machine->hidden)
    return RETRO_FAIL(machine, KT_INVALID, "the stack has no value for %.*s", RETRO_SHOWN(word));
  variable->value = machine->stack[--machine->height];
  return true;
}

static bool run_script_word(retro_interpreter *self, kt_bytes word) {
  uint8_t first = *word.at;
  if (starts_integer(first))
    return push_integer(&self->machine, word);
  if (first == '=' || first == '?' || first == '@' || first == ':')
    return use_variable(self, word);
  const retro_operation *operation = retro_find_operation(word);
  if (operation)
    return retro_operate(&self->machine, operation);
  return RETRO_FAIL(&self->machine, KT_SYNTAX, "there is no operation %.*s", RETRO_SHOWN(word));
}

static bool open_script_group(retro_interpreter *self, uint32_t closer) {
  retro_machine *machine = &self->machine;
  if (self->depth == RETRO_MAX_NESTING)
    return RETRO_FAIL(machine, KT_LIMIT, "groups are nested deeper than the limit of %d",
                      RETRO_MAX_NESTING);
  self->groups[self->depth++] = (retro_group){closer, machine->line, machine->hidden, 0};
  machine->hidden = machine->height;
  return true;
}

// At a closing bracket, or at the comma that ends an element of an array.
static bool close_script_group(retro_interpreter *self, uint32_t mark, bool is_empty_array) {
  retro_machine *machine = &self->machine;
  uint32_t closer = mark == ',' ? ']' : mark;
  if (!self->depth || self->groups[self->depth - 1].closer != closer)
    return RETRO_FAIL(machine, KT_SYNTAX, "this %c has no %c to go with", mark,
                      closer == ')' ? '(' : '[');
  retro_group *group = &self->groups[self->depth - 1];
  uint32_t left = machine->height - machine->hidden;
  if (left != 1 && !is_empty_array)
    return RETRO_FAIL(machine, KT_INVALID, "a group must leave exactly one value, not %u", left);
  if (mark == ',') {
    group->commas++;
    machine->hidden = machine->height;
    return true;
  }
  self->depth--;
  machine->hidden = group->hidden_before;
  return mark == ')' || retro_push(machine, RETRO_INTEGER, group->commas + left);
}

static bool finish_script(retro_interpreter *self) {
  retro_machine *machine = &self->machine;
  if (self->depth) {
    const retro_group *group = &self->groups[self->depth - 1];
    return RETRO_FAIL(machine, KT_SYNTAX, "the group of line %u has no %c", group->line,
                      group->closer);
  }
  if (machine->building.type)
    return RETRO_FAIL(machine, KT_INVALID, "%s, begun on line %u, has no end",
                      retro_type_name(machine->building.type), machine->building_line);
  if (machine->height)
    return RETRO_FAIL(machine, KT_INVALID,
                      "the stack must be empty at the end, but holds %u, first %s from line %u",
                      machine->height, retro_type_name(machine->stack->type), self->bottom_line);
  return read_script_token(self).type == RETRO_END_OF_TEXT ||
         RETRO_FAIL(machine, KT_SYNTAX, "only comments may follow |;");
}

static bool run_script_token(retro_interpreter *self, retro_token token, uint32_t previous_type) {
  retro_machine *machine = &self->machine;
  switch (token.type) {
  case RETRO_WORD:
    return run_script_word(self, token.text);
  case RETRO_STRING:
    return push_parameter_name(machine, token.text);
  case '(':
  case '[':
    return open_script_group(self, token.type == '(' ? ')' : ']');
  case ')':
  case ']':
  case ',':
    return close_script_group(self, token.type, previous_type == '[' && token.type == ']');
  case RETRO_UNCLOSED_STRING:
    return RETRO_FAIL(machine, KT_SYNTAX, "a name has no closing quote");
  case RETRO_END_OF_TEXT:
    return RETRO_FAIL(machine, KT_TRUNCATED, "the script is cut short: it must end with |;");
  default:
    return RETRO_FAIL(machine, KT_SYNTAX, "%c belongs only in the header", token.type);
  }
}

// Counts what the rest of a script will store, and returns the greatest height of its stack. These
// hold up to the script's first error, which is as far as it runs.
static uint32_t measure_script(retro_lexer lexer, uint32_t *counts) {
  int64_t height = 0;
  int64_t greatest = 0;
  for (retro_token token; (token = retro_next_token(&lexer)).type != RETRO_END_OF_TEXT;) {
    uint8_t first = token.type == RETRO_WORD ? *token.text.at : 0;
    if (starts_integer(first) || first == '=' || token.type == RETRO_STRING || token.type == ']') {
      height++;
    } else if (first == '?' || first == '@' || first == ':') {
      counts[RETRO_STORE_VARIABLE] += first != ':';
      height--;
    } else if (first) {
      const retro_operation *operation = retro_find_operation(token.text);
      if (!operation)
        break;
      counts[operation->store]++;
      height += operation->result_count - operation->argument_count;
    }
    greatest = kt_most(greatest, height);
  }
  return greatest;
}

static bool reserve_for_script(retro_interpreter *self) {
  retro_machine *machine = &self->machine;
  retro_score *score = machine->score;
  kt_loader *loader = machine->loader;
  uint32_t counts[RETRO_STORES] = {0};
  uint32_t height = measure_script(self->lexer, counts);
  counts[RETRO_STORE_NOTE] += counts[RETRO_STORE_NOTE_AND_SETTINGS];
  counts[RETRO_STORE_SETTINGS] += counts[RETRO_STORE_NOTE_AND_SETTINGS];
  uint32_t graphs = counts[RETRO_STORE_GRAPH];
  machine->stack = KT_RESERVE(loader, retro_value, height);
  machine->free_blocks = KT_RESERVE(loader, retro_block, counts[RETRO_STORE_BLOCK] + graphs);
  self->free_variables = KT_RESERVE(loader, retro_variable, counts[RETRO_STORE_VARIABLE]);
  score->graphs = KT_RESERVE(loader, retro_graph, graphs);
  score->notes.at = KT_RESERVE(loader, retro_event, counts[RETRO_STORE_NOTE]);
  score->hits.at = KT_RESERVE(loader, retro_event, counts[RETRO_STORE_HIT]);
  score->settings = KT_RESERVE(loader, retro_settings, counts[RETRO_STORE_SETTINGS] + 1);
  return score->settings;
}

bool retro_read_script(kt_loader *loader, kt_bytes script, retro_score *score) {
  *score = (retro_score){.settings_count = 1};
  retro_interpreter self = {.machine = {.loader = loader, .score = score},
                            .lexer = retro_lex(script)};
  if (!read_script_header(&self) || !reserve_for_script(&self))
    return false;
  // Null's number is 0, so a null instrument stands for the defaults.
  retro_set_defaults(score->settings);
  retro_set_defaults(&score->globals);

  uint32_t previous_type = ';';
  for (retro_token token; (token = read_script_token(&self)).type != RETRO_END_MARK;) {
    if (!self.machine.height)
      self.bottom_line = token.line;
    if (!run_script_token(&self, token, previous_type))
      return false;
    previous_type = token.type;
  }
  return finish_script(&self);
}
