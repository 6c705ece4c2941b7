// The engines of this build. KT_SONANT_ONLY makes the small core, for plain pl_synth songs.

#include "core/engine.h"
#include "sonant/sonant.h"
#include "song/song.h"

#ifndef KT_SONANT_ONLY
#include "jagex/jagex.h"
#include "opl2/opl2.h"
#include "retro/retro.h"
#include "soundbox/soundbox.h"
#include "synthdef/synthdef.h"
#include "zzfx/zzfx.h"
#endif

static const kt_engine engines[] = {
    [KT_KIND_SONG] = {.open = kt_song_open, .open_instrument = kt_sonant_open_instrument},
#ifndef KT_SONANT_ONLY
    [KT_KIND_JAGEX] = {.open = kt_jagex_open, .open_instrument = kt_jagex_open_instrument},
    [KT_KIND_OPL2] = {.open = kt_opl2_open,
                      .convert = kt_opl2_convert,
                      .open_instrument = kt_opl2_open_instrument},
    [KT_KIND_RETRO] = {.open = kt_retro_open, .convert = kt_retro_convert},
    [KT_KIND_SYNTHDEF] = {.open = kt_synthdef_open,
                          .convert = kt_synthdef_convert,
                          .open_instrument = kt_synthdef_open_instrument,
                          .open_effect = kt_synthdef_open_effect},
    [KT_KIND_ZZFX] = {.open = kt_zzfx_open, .open_instrument = kt_zzfx_open_instrument},
    [KT_KIND_SOUNDBOX] = {.open_instrument = kt_soundbox_open_instrument},
#endif
};

const kt_engine *kt_find_engine(uint32_t kind) {
  static const kt_engine missing;
  return kind < sizeof engines / sizeof *engines ? &engines[kind] : &missing;
}
