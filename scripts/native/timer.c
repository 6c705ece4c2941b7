// Prints the best CPU time, in milliseconds, of pl_synth.h and of kilotone for the song in song.h.
// Both end with interleaved 16-bit samples, in memory that they have just been given.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define PL_SYNTH_IMPLEMENTATION
#include "pl_synth.h"

#include "kilotone.h"
#include "song.h"

enum { PASSES = 3, READ_FRAMES = 1024 };

static int16_t *with_pl_synth(void) {
  size_t bytes = (size_t)pl_synth_song_len(&song) * 2 * sizeof(int16_t);
  int16_t *samples = calloc(bytes, 1), *spare = malloc(bytes);
  pl_synth_song(&song, samples, spare);
  free(spare);
  return samples;
}

static int16_t to_16_bits(float sample) {
  int32_t level = (int32_t)(sample * 32768);
  return level > INT16_MAX ? INT16_MAX : level < INT16_MIN ? INT16_MIN : level;
}

static int16_t *with_kilotone(void) {
  void *block = NULL;
  for (uint32_t size = 0, needed; (needed = kt_open_song(block, size, &song, NULL, 0)) > size;) {
    free(block);
    block = malloc(size = needed);
  }
  int16_t *samples = malloc((size_t)kt_get(block, KT_GET_FRAMES, 0) * 2 * sizeof(int16_t));
  float left[READ_FRAMES], right[READ_FRAMES];
  int16_t *to = samples;
  for (uint32_t count; (count = kt_read(block, left, right, READ_FRAMES));) {
    for (uint32_t i = 0; i < count; i++) {
      *to++ = to_16_bits(left[i]);
      *to++ = to_16_bits(right[i]);
    }
  }
  free(block);
  return samples;
}

int main(void) {
  static float table[4 * PL_SYNTH_TAB_LEN];
  pl_synth_init(table);
  // Volatile, so that the compiler cannot see that the samples go unused.
  int16_t *(*volatile const contenders[])(void) = {with_pl_synth, with_kilotone};
  double best[] = {1e9, 1e9};
  for (int turn = 0; turn < 2 * PASSES; turn++) {
    clock_t start = clock();
    free(contenders[turn % 2]());
    double taken = (double)(clock() - start) * 1000 / CLOCKS_PER_SEC;
    best[turn % 2] = taken < best[turn % 2] ? taken : best[turn % 2];
  }
  printf("%f %f\n", best[0], best[1]);
  return 0;
}
