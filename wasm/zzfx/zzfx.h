// Frank Force's ZzFX: a sound effect from 21 numbers, mono, at 44,100 Hz. A switch selects the
// older generator and the voices of Keith Clark's ZzFXM.
//
// Format: little-endian doubles, in the order of zzfx_values (patch.h). Those left off the end have
// their defaults. docs/zzfx.md has the meaning of each.
// Accuracy: ZzFX 1.3.2 and ZzFXM 2.0.3, to 50 dB or better. ZzFX's noise is the sine of a huge
// angle, and here it is the sine of a random one. ZzFXM's noise is its own.
// Omitted: `randomness`, which is the player's to apply.

#ifndef KT_ZZFX_ZZFX_H
#define KT_ZZFX_ZZFX_H

#include "core/engine.h"
#include "song/instrument.h"

kt_producer *kt_zzfx_open(kt_loader *loader, kt_bytes data);
kt_instrument *kt_zzfx_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif
