#include "jagex/waves.h"

#include "core/maths.h"
#include "jagex/integers.h"

// The client's figure is a little off 32768 / 2 pi, so its table has no symmetry to use.
#define JAGEX_PHASES_A_RADIAN 5215.1903

// Java's Random. The noise is bit 17 of its state, which the higher bits never reach.
#define JAGEX_RANDOM_FACTOR 0xDEECE66DU

enum {
  JAGEX_RANDOM_INCREMENT = 11,
  JAGEX_NOISE_BIT = 17,
  JAGEX_PHASES_A_NOISE = 2607,
  JAGEX_SINE_BITS = 14,
  JAGEX_TABLE_ROW = 128,
};

typedef int16_t jagex_i16x8 __attribute__((vector_size(16)));

typedef struct {
  double cos, sin;
} jagex_angle;

static jagex_angle jagex_angle_of(int phase) {
  return (jagex_angle){kt_cos(phase / JAGEX_PHASES_A_RADIAN),
                       kt_sin(phase / JAGEX_PHASES_A_RADIAN)};
}

static jagex_angle jagex_add_angles(jagex_angle a, jagex_angle b) {
  return (jagex_angle){a.cos * b.cos - a.sin * b.sin, a.sin * b.cos + a.cos * b.sin};
}

// Most effects are shorter than this table, so it has to be quick: each entry is the sine of a
// row's angle plus a column's. Adding 1.5 * 2^20 leaves a double's floor in its upper word.
static void jagex_fill_sine(int16_t *table) {
  kt_f64x2 cosines[JAGEX_TABLE_ROW / 2], sines[JAGEX_TABLE_ROW / 2];
  jagex_angle column = {1 << JAGEX_SINE_BITS, 0};
  jagex_angle step = jagex_angle_of(1);
  for (int i = 0; i < JAGEX_TABLE_ROW; i++, column = jagex_add_angles(column, step)) {
    cosines[i / 2][i % 2] = column.cos;
    sines[i / 2][i % 2] = column.sin;
  }
  jagex_angle row = {1, 0};
  step = jagex_angle_of(JAGEX_TABLE_ROW);
  for (int start = 0; start < JAGEX_CYCLE; start += JAGEX_TABLE_ROW) {
    // The second half is negative, and rounds up.
    double bias = 0x1.8p20 + (start >= JAGEX_CYCLE / 2);
    for (int i = 0; i < JAGEX_TABLE_ROW / 2; i += 2) {
      kt_f64x2 first = row.sin * cosines[i] + row.cos * sines[i] + bias;
      kt_f64x2 second = row.sin * cosines[i + 1] + row.cos * sines[i + 1] + bias;
      jagex_i16x8 floors = __builtin_shufflevector((jagex_i16x8)first, (jagex_i16x8)second, 2, 6,
                                                   10, 14, 2, 6, 10, 14);
      memcpy(table + start + 2 * i, &floors, sizeof floors / 2);
    }
    row = jagex_add_angles(row, step);
  }
  table[JAGEX_CYCLE / 2] = 0; // which is just above zero
}

// Every column has a generator of its own, which leaps a row at a time.
static void jagex_fill_noise(int8_t *table) {
  uint32_t states[JAGEX_TABLE_ROW];
  uint32_t factor = 1, increment = 0;
  for (int i = 0; i < JAGEX_TABLE_ROW; i++) {
    factor *= JAGEX_RANDOM_FACTOR;
    increment = increment * JAGEX_RANDOM_FACTOR + JAGEX_RANDOM_INCREMENT;
    states[i] = JAGEX_RANDOM_FACTOR * factor + increment;
  }
  for (int start = 0; start < JAGEX_CYCLE; start += JAGEX_TABLE_ROW) {
    for (int i = 0; i < JAGEX_TABLE_ROW; i++) {
      table[start + i] = (int8_t)((int)(states[i] >> (JAGEX_NOISE_BIT - 1) & 2) - 1);
      states[i] = states[i] * factor + increment;
    }
  }
}

void jagex_fill_tables(jagex_tables *tables, uint32_t waves) {
  if (waves & 1 << JAGEX_SINE)
    jagex_fill_sine(tables->sine);
  if (waves & 1 << JAGEX_NOISE)
    jagex_fill_noise(tables->noise);
}

// Vectors have no division. An estimate in floats, rounded by adding 2^23, is at most one over.
KT_INLINE kt_u32x4 jagex_noise_index(kt_u32x4 phase) {
  kt_u32x4 sign = jagex_shift(phase, 31);
  kt_f32x4 estimate =
      kt_abs(kt_to_float((kt_i32x4)phase)) * (1.0F / JAGEX_PHASES_A_NOISE) + 0x1p23F;
  kt_u32x4 quotient = (kt_u32x4)estimate - (kt_u32x4)kt_splat(0x1p23F);
  quotient += jagex_shift((phase ^ sign) - sign - quotient * JAGEX_PHASES_A_NOISE, 31);
  return (quotient ^ sign) - sign;
}

KT_INLINE kt_u32x4 jagex_wave(uint32_t wave, const jagex_tables *tables, kt_u32x4 phase,
                              kt_u32x4 amplitude) {
  if (wave == JAGEX_NOISE)
    phase = jagex_noise_index(phase);
  kt_u32x4 at = phase % JAGEX_CYCLE;
  const int16_t *sine = tables->sine;
  const int8_t *noise = tables->noise;
  switch (wave) {
  case JAGEX_SQUARE:
    return (1 - (at >> JAGEX_SINE_BITS << 1)) * amplitude;
  case JAGEX_SINE:
    return jagex_shift((kt_u32x4){sine[at[0]], sine[at[1]], sine[at[2]], sine[at[3]]} * amplitude,
                       JAGEX_SINE_BITS);
  case JAGEX_SAW:
    return jagex_shift(at * amplitude, JAGEX_SINE_BITS) - amplitude;
  default:
    return (kt_u32x4){noise[at[0]], noise[at[1]], noise[at[2]], noise[at[3]]} * amplitude;
  }
}

KT_INLINE void jagex_oscillate_as(uint32_t wave, jagex_oscillator *oscillator,
                                  const jagex_tables *tables, const int32_t *levels,
                                  const int32_t *amplitudes, int32_t *sum) {
  const kt_u32x4 zero = {0};
  const uint32_t base = oscillator->base, span = oscillator->span, gain = oscillator->gain;
  kt_u32x4 phase = zero + oscillator->phase;
  KT_UNROLL(2)
  for (int i = 0; i < JAGEX_BLOCK; i += KT_LANES) {
    kt_u32x4 steps = jagex_shift(jagex_load(levels + i) * span, 16) + base;
    kt_u32x4 totals = steps + __builtin_shufflevector(zero, steps, 3, 4, 5, 6);
    totals += __builtin_shufflevector(zero, totals, 2, 3, 4, 5);
    kt_u32x4 amplitude = jagex_shift(jagex_load(amplitudes + i) * gain, 15);
    kt_u32x4 samples = jagex_wave(wave, tables, phase + totals - steps, amplitude);
    jagex_store(sum + i, jagex_load(sum + i) + samples);
    phase += __builtin_shufflevector(totals, totals, 3, 3, 3, 3);
  }
  oscillator->phase = phase[0];
}

void jagex_oscillate(jagex_oscillator *oscillator, const jagex_tables *tables,
                     const int32_t *levels, const int32_t *amplitudes, int32_t *sum) {
  if (oscillator->wave == JAGEX_SQUARE)
    jagex_oscillate_as(JAGEX_SQUARE, oscillator, tables, levels, amplitudes, sum);
  else if (oscillator->wave == JAGEX_SINE)
    jagex_oscillate_as(JAGEX_SINE, oscillator, tables, levels, amplitudes, sum);
  else if (oscillator->wave == JAGEX_SAW)
    jagex_oscillate_as(JAGEX_SAW, oscillator, tables, levels, amplitudes, sum);
  else if (oscillator->wave == JAGEX_NOISE)
    jagex_oscillate_as(JAGEX_NOISE, oscillator, tables, levels, amplitudes, sum);
}
