#include "retro/graph.h"

#include "core/maths.h"

void retro_append_block(retro_shape *shape, int32_t length, int32_t value, int32_t goal,
                        int32_t step) {
  shape->blocks[shape->block_count++] =
      (retro_block){shape->length, length, step, value, goal - value};
  shape->length += length;
}

static int32_t value_in_block(const retro_block *block, int64_t time) {
  int64_t elapsed = time - block->start;
  int64_t risen = block->rise * (elapsed - elapsed % block->step);
  // Division rounds towards zero, and a ramp rounds down.
  return block->value + (risen < 0 ? risen - block->length + 1 : risen) / block->length;
}

// The first time at which a block's value leaves the range that it is in, or else the block's end.
static int64_t time_of_leaving(const retro_block *block, retro_range range) {
  int64_t length = block->length;
  int64_t elapsed = length;
  if (block->rise > 0)
    elapsed = kt_divide_up((range.most + 1 - block->value) * length, block->rise);
  else if (block->rise < 0)
    elapsed = (block->value - range.least) * length / -block->rise + 1;
  return block->start + kt_least(kt_divide_up(elapsed, block->step) * block->step, length);
}

static const retro_block *block_at_time(const retro_shape *shape, int64_t time) {
  const retro_block *block = shape->blocks;
  for (uint32_t count = shape->block_count; count > 1; count -= count / 2) {
    if (block[count / 2].start <= time)
      block += count / 2;
  }
  return block;
}

void retro_finish_shape(retro_shape *shape) {
  retro_range values = {RETRO_MAX_GRAPH_VALUE, 0};
  int64_t end = shape->loop_start + shape->loop_length;
  int64_t time = shape->loop_start;
  for (const retro_block *block = block_at_time(shape, time); time < end; block++) {
    int32_t first = value_in_block(block, time);
    time = kt_least(block->start + block->length, end);
    int32_t last = value_in_block(block, time - 1);
    values.least = kt_least(values.least, kt_least(first, last));
    values.most = kt_most(values.most, kt_most(first, last));
  }
  shape->loop_values = values;
}

static int32_t derived_value(const retro_derivation *how, int64_t value) {
  int64_t scaled = how->scale * value / how->divisor + how->offset;
  return kt_most(kt_least(scaled, how->clamp.most), how->clamp.least);
}

// The values that a derivation turns into values of `range`, of which there must be some.
static retro_range range_before(const retro_derivation *how, retro_range range) {
  retro_range before = {0, RETRO_MAX_GRAPH_VALUE};
  int64_t divisor = how->divisor;
  if (how->scale && range.least > kt_most(how->clamp.least, how->offset))
    before.least = kt_divide_up((range.least - how->offset) * divisor, how->scale);
  if (how->scale && range.most < how->clamp.most)
    before.most =
        kt_least(((range.most + 1 - how->offset) * divisor - 1) / how->scale, before.most);
  return before;
}

retro_reading retro_read_graph(const retro_graph *graph, int64_t time) {
  const retro_derivation *chain[RETRO_MAX_DERIVATIONS];
  uint32_t links = 0;
  for (; graph->origin; graph = graph->origin)
    chain[links++] = &graph->derivation;

  const retro_shape *shape = &graph->shape;
  bool is_looping = time >= shape->length;
  if (is_looping)
    time = shape->loop_start + (time - shape->length) % shape->loop_length;
  const retro_block *block = block_at_time(shape, time);
  int32_t value = value_in_block(block, time);
  for (uint32_t i = links; i--;)
    value = derived_value(chain[i], value);

  // Derivations keep values in order, so the base values that give this same value are a range.
  retro_range same = {value, value};
  for (uint32_t i = 0; i < links; i++)
    same = range_before(chain[i], same);
  int64_t until = time_of_leaving(block, same);
  if (!is_looping)
    return (retro_reading){value, until - time};
  if (shape->loop_values.least >= same.least && shape->loop_values.most <= same.most)
    return (retro_reading){value, RETRO_NEVER};
  return (retro_reading){value, kt_least(until, shape->loop_start + shape->loop_length) - time};
}
