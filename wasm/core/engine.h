// What an engine offers, and the registry of engines. Any member may be NULL.

#ifndef KT_CORE_ENGINE_H
#define KT_CORE_ENGINE_H

#include "core/producer.h"
#include "core/text.h"

// These are the sequencer's (song/instrument.h).
struct kt_effect;
struct kt_instrument;
struct kt_part;

typedef struct {
  // Checks a whole piece and sets it up to be played.
  kt_producer *(*open)(kt_loader *loader, kt_bytes data);

  // Checks a whole piece and writes it in a kt_format. It takes all the memory that it needs before
  // it calls kt_open_output, which hands over the rest of the block.
  bool (*convert)(kt_loader *loader, kt_bytes data, uint32_t format, kt_writer *out);

  // Checks the instrument, or the effect, of a song's track and sets it up.
  struct kt_instrument *(*open_instrument)(kt_loader *loader, kt_bytes data,
                                           const struct kt_part *part);
  struct kt_effect *(*open_effect)(kt_loader *loader, kt_bytes data);
} kt_engine;

// The engine for a kt_kind. One that this build lacks has no members.
const kt_engine *kt_find_engine(uint32_t kind);

static inline void kt_open_output(kt_loader *loader, kt_writer *out) {
  *out = (kt_writer){loader->memory + loader->used, loader->size - loader->used, 0};
}

#endif
