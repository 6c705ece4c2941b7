#include "core/loader.h"

#include <string.h>

#ifdef KT_FENCE_MEMORY
#include <sanitizer/asan_interface.h>

// For fuzzing: the sanitizer sees the block as one piece, unless it is told of gaps in it.
static void *kt_fence_off(kt_loader *loader, uint8_t *memory, uint64_t bytes) {
  const uint64_t gap = 64;
  ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
  if (bytes && loader->used + gap <= loader->size) {
    ASAN_POISON_MEMORY_REGION(memory + bytes, gap);
    loader->used += gap;
  }
  return memory;
}
#else
#define kt_fence_off(loader, memory, bytes) (memory)
#endif

void *kt_reserve(kt_loader *loader, uint64_t bytes) {
  uint64_t start = (loader->used + KT_ALIGNMENT - 1) / KT_ALIGNMENT * KT_ALIGNMENT;
  loader->used = start + (bytes > KT_MAX_MEMORY ? KT_MAX_MEMORY : bytes);
  return loader->used > loader->size ? NULL : kt_fence_off(loader, loader->memory + start, bytes);
}

void *kt_take(kt_loader *loader, uint64_t bytes) {
  void *memory = kt_reserve(loader, bytes);
  return memory ? memset(memory, 0, bytes) : NULL;
}

double kt_setting(const kt_loader *loader, double key, double fallback) {
  const double *pair = loader->settings;
  for (uint32_t i = 0; i < loader->setting_count; i++, pair += 2) {
    if (pair[0] == key)
      fallback = pair[1];
  }
  return fallback;
}

int64_t kt_whole_setting(const kt_loader *loader, uint32_t key, int64_t fallback, int64_t most) {
  double value = kt_setting(loader, key, (double)fallback);
  if (value >= (double)most)
    return most;
  return value > 0 ? (int64_t)value : 0;
}

bool kt_refuse(kt_loader *loader, uint32_t status, const char *message) {
  if (loader->status == KT_OK) {
    loader->status = status;
    for (char *to = loader->message; (*to = *message); to++)
      message++;
  }
  return false;
}
