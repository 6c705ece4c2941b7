// A libFuzzer target: opens its input as the kt_kind in FUZZ_KIND, plays a little of whatever is
// accepted, and converts it.

#include <math.h>
#include <stdlib.h>

#include "kilotone.h"

enum { BLOCK_SIZE = 8 << 20, READ_FRAMES = 700, MOST_SLICES = 40 };

void __asan_unpoison_memory_region(const volatile void *, size_t); // NOLINT: the sanitizer's name

static uint8_t block[BLOCK_SIZE];

// The settings come from the input itself, so that a file alone shows a fault again.
static uint32_t hash_of(const uint8_t *data, size_t length) {
  uint32_t hash = 2166136261;
  for (size_t i = 0; i < length; i++)
    hash = (hash ^ data[i]) * 16777619;
  return hash >> 8;
}

// Reads, unless getting there is a long job.
static void read_some(void) {
  for (int slices = 0; kt_prepare(block); slices++) {
    if (slices == MOST_SLICES)
      return;
  }
  float left[READ_FRAMES];
  float right[READ_FRAMES] = {0};
  uint32_t count = kt_read(block, left, right, READ_FRAMES);
  for (uint32_t i = 0; i < count; i++) {
    if (!isfinite(left[i]) || !isfinite(right[i]))
      abort();
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length) {
  const char *variable = getenv("FUZZ_KIND");
  uint32_t kind = variable ? strtol(variable, NULL, 10) : KT_KIND_SONG;
  uint32_t hash = hash_of(data, length);
  const double loops[] = {1, 1, 3, INFINITY};
  double settings[6][2] = {{KT_SET_LOOPS, loops[hash % 4]}, {KT_SET_EIGHT_BIT, hash / 4 % 2}};
  const double rare[][2] = {
      {KT_SET_RATE, 48000},   {KT_SET_TICK_RATE, 560},  {KT_SET_VOICES, 3},
      {KT_SET_DEF, 1},        {KT_SET_VARIANT, 0},      {KT_SET_LOOP_END, 5},
      {KT_SET_CONTROL, 1e30}, {KT_SET_CONTROL + 1, -1}, {KT_SET_SEAMLESS, 1},
      {KT_SET_TRACK, 1},      {KT_SET_GRADUAL, 1},
  };
  uint32_t count = 2;
  uint32_t pick = hash / 8 % 24;
  if (pick < sizeof rare / sizeof *rare) {
    settings[count][0] = rare[pick][0];
    settings[count++][1] = rare[pick][1];
  }

  __asan_unpoison_memory_region(block, sizeof block);
  uint32_t used = kt_open(block, sizeof block, kind, data, length, *settings, count);
  if (!used || used > sizeof block)
    return 0;
  kt_send(block, KT_DO_START, hash % 3, 0);
  read_some();
  kt_send(block, KT_DO_CONTROL + hash % 5, 0, hash % 2 ? -1e9 : 0.5);
  kt_send(block, KT_DO_RELEASE, 0, 0);
  read_some();
  kt_seek(block, hash % 20000);
  read_some();

  __asan_unpoison_memory_region(block, sizeof block);
  kt_convert(block, sizeof block, kind, data, length, *settings, count, hash / 256 % 4);
  return 0;
}
