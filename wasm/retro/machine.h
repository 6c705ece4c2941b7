// The stack machine that runs a script. script.c has the language, and operations.c its words.

#ifndef KT_RETRO_MACHINE_H
#define KT_RETRO_MACHINE_H

#include "core/text.h"
#include "retro/lexer.h"
#include "retro/score.h"

// Bits, so that an argument can allow several.
enum retro_type {
  RETRO_INTEGER = 1,
  RETRO_NAME = 2,
  RETRO_DICTIONARY = 4,
  RETRO_INSTRUMENT = 8,
  RETRO_GRAPH = 16,
  RETRO_NULL = 32,
};

// The number of a name is its slot, and that of an object its index in the score. Null's is 0.
typedef struct {
  uint32_t type;
  int32_t number;
} retro_value;

// What a script needs memory for. A first pass counts these, so nothing has to grow.
enum retro_store {
  RETRO_STORE_NOTHING,
  RETRO_STORE_SETTINGS,
  RETRO_STORE_GRAPH,
  RETRO_STORE_BLOCK,
  RETRO_STORE_NOTE,
  RETRO_STORE_NOTE_AND_SETTINGS,
  RETRO_STORE_HIT,
  RETRO_STORE_VARIABLE,
  RETRO_STORES,
};

typedef struct {
  kt_loader *loader;
  retro_score *score;
  uint32_t line;

  retro_value *stack;
  uint32_t height;
  uint32_t hidden; // the values at the bottom that a group hides

  retro_value building; // the dictionary or graph under construction; its type is 0 if none is
  uint32_t building_line;
  int32_t held_value; // the value that the graph under construction ends with, or -1 if it repeats
  retro_block *free_blocks;
} retro_machine;

enum { RETRO_MAX_ARGUMENTS = 8 };

typedef struct {
  char name[8];
  uint8_t argument_count, result_count;
  uint8_t store;
  uint8_t needs; // the types of which one must be under construction; RETRO_NULL if none may be
  uint8_t arguments[RETRO_MAX_ARGUMENTS];
  bool (*run)(retro_machine *machine, const retro_value *arguments);
} retro_operation;

// NULL if there is none of that name.
const retro_operation *retro_find_operation(kt_bytes name);

bool retro_operate(retro_machine *machine, const retro_operation *operation);

// "an integer", "a graph"
const char *retro_type_name(uint32_t type);

// Refuses the script at the line that is being run, and returns false.
#define RETRO_FAIL(machine, status, ...)                                                           \
  (retro_fail_at((machine), (status)), kt_explain((machine)->loader, __VA_ARGS__), false)

static inline void retro_fail_at(retro_machine *machine, uint32_t status) {
  kt_fail(machine->loader, status, "line %u: ", machine->line);
}

static inline bool retro_push(retro_machine *machine, uint32_t type, int32_t number) {
  machine->stack[machine->height++] = (retro_value){type, number};
  return true;
}

#endif
