// A kit is an instrument made of others: each note of the track has one of its own.

#ifndef KT_SONG_KIT_H
#define KT_SONG_KIT_H

#include "core/engine.h"
#include "song/instrument.h"

// Its data is a list of kt_kit_entry.
kt_instrument *kt_open_kit(kt_loader *loader, kt_bytes data, const kt_part *part);

uint32_t kt_count_kit(kt_bytes data);

// An instrument of any engine.
static inline kt_instrument *kt_open_instrument(kt_loader *loader, uint32_t kind, kt_bytes data,
                                                const kt_part *part) {
  const kt_engine *engine = kt_find_engine(kind);
  return engine->open_instrument ? engine->open_instrument(loader, data, part) : NULL;
}

#endif
