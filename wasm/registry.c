// The engines of this build. KT_SONANT_ONLY makes the small core, for plain pl_synth songs.

#include "core/engine.h"
#include "sonant/sonant.h"
#include "song/song.h"

#ifndef KT_SONANT_ONLY
// jagex

// opl2

// retro

// synthdef
#endif

static const kt_engine engines[] = {
    [KT_KIND_SONG] = {.open = kt_song_open, .open_instrument = kt_sonant_open_instrument},
#ifndef KT_SONANT_ONLY
// jagex

// opl2

// retro

// synthdef
#endif
};

const kt_engine *kt_find_engine(uint32_t kind) {
  static const kt_engine missing;
  return kind < sizeof engines / sizeof *engines ? &engines[kind] : &missing;
}
