// What an engine has while it loads: the caller's settings, the caller's memory, and a way to say
// what is wrong. A function that fails returns NULL or false, and its callers do the same.

#ifndef KT_CORE_LOADER_H
#define KT_CORE_LOADER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kilotone.h"

enum {
  KT_MAX_MEMORY = 512 << 20,
  KT_MAX_INPUT = 32 << 20,
  KT_MESSAGE_SIZE = 4096,
  KT_ALIGNMENT = 16,
};

// Links come from strangers, so the trials of a whole piece have a budget. Effort is counted, in
// units that take about a nanosecond, so a piece is the same on every machine.
#define KT_OPENING_EFFORT 3e8

// The small core, for kilotone/sonant, plays only plain pl_synth songs that its wrapper has
// checked. Code that it can do without stands behind this.
#ifdef KT_SONANT_ONLY
#define KT_FULL_CORE false
#else
#define KT_FULL_CORE true
#endif

typedef struct {
  const uint8_t *at;
  uint32_t length;
} kt_bytes;

typedef struct kt_memo kt_memo;
typedef struct kt_producer kt_producer;

typedef struct {
  uint8_t *memory;
  uint64_t size;
  uint64_t used; // over `size` once the block has proved too small
  const double *settings;
  uint32_t setting_count;
  const kt_memo *last_memo;
  const kt_producer *last_resampler; // whose kernels the next can share
  double effort;                     // spent on trials: see KT_OPENING_EFFORT
  uint32_t status;
  uint32_t message_length;
  char message[KT_MESSAGE_SIZE];
} kt_loader;

// Aligned memory for the stream's life, or NULL if the block is too small. kt_take clears it;
// kt_reserve does not, so that pages which are never used are never touched.
void *kt_take(kt_loader *loader, uint64_t bytes);
void *kt_reserve(kt_loader *loader, uint64_t bytes);
#define KT_TAKE(loader, type, count) ((type *)kt_take(loader, (uint64_t)(count) * sizeof(type)))
#define KT_RESERVE(loader, type, count)                                                            \
  ((type *)kt_reserve(loader, (uint64_t)(count) * sizeof(type)))

// The value that the caller gave a kt_setting (any double, NaN too), else `fallback`.
double kt_setting(const kt_loader *loader, double key, double fallback);

// The same, as a whole number clamped to 0..`most`.
int64_t kt_whole_setting(const kt_loader *loader, uint32_t key, int64_t fallback, int64_t most);

// Refuses the piece with a fixed message and returns false. The first refusal stands.
// kt_fail (core/text.h) formats its message, and is larger.
bool kt_refuse(kt_loader *loader, uint32_t status, const char *message);

#endif
