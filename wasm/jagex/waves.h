// The four waves, and the oscillator that plays them for harmonics, vibrato and tremolo alike.

#ifndef KT_JAGEX_WAVES_H
#define KT_JAGEX_WAVES_H

#include "jagex/file.h"

enum {
  JAGEX_CYCLE = 1 << 15,
  JAGEX_UNITY = 1 << 15, // an oscillator's gain
};

typedef struct {
  int16_t sine[JAGEX_CYCLE];
  int8_t noise[JAGEX_CYCLE];
} jagex_tables;

typedef struct {
  uint32_t wave;
  uint32_t phase;
  uint32_t base, span; // the phase's step at level 0, and what level 65536 adds to it
  uint32_t gain;
} jagex_oscillator;

// Fills the tables of the waves whose bits are set.
void jagex_fill_tables(jagex_tables *tables, uint32_t waves);

// Adds a block to `sum`, with the level and the amplitude that are given for each frame.
void jagex_oscillate(jagex_oscillator *oscillator, const jagex_tables *tables,
                     const int32_t *levels, const int32_t *amplitudes, int32_t *sum);

#endif
