// Graphs: values that change with time. A graph tells how long each value lasts, so that nothing
// has to look at it in every cycle.

#ifndef KT_RETRO_GRAPH_H
#define KT_RETRO_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

enum { RETRO_MAX_GRAPH_VALUE = 131072, RETRO_MAX_DERIVATIONS = 64 };

#define RETRO_NEVER ((int64_t)1 << 62)

// A ramp, or a plane if `rise` is 0. Times are in cycles.
typedef struct {
  int64_t start;
  int32_t length, step;
  int32_t value, rise;
} retro_block;

typedef struct {
  int32_t least, most;
} retro_range;

// A graph that ends by holding a value has that value as one more block, which is its loop.
typedef struct {
  retro_block *blocks;
  uint32_t block_count;
  int64_t length;
  int64_t loop_start, loop_length;
  retro_range loop_values;
} retro_shape;

typedef struct {
  int32_t scale, divisor, offset;
  retro_range clamp;
} retro_derivation;

typedef struct retro_graph retro_graph;
struct retro_graph {
  uint32_t line;
  bool is_local;
  uint8_t derivations; // between this and its base graph
  const retro_graph *origin;
  union {
    retro_shape shape; // if there is no origin
    retro_derivation derivation;
  };
};

// There must be room for one more block.
void retro_append_block(retro_shape *shape, int32_t length, int32_t value, int32_t goal,
                        int32_t step);

// Completes a shape whose loop lies within its blocks.
void retro_finish_shape(retro_shape *shape);

typedef struct {
  int32_t value;
  int64_t cycles; // for which it holds at the least: 1 to RETRO_NEVER
} retro_reading;

retro_reading retro_read_graph(const retro_graph *graph, int64_t time);

#endif
