// Jagex's .synth sound effects, as RuneScape plays them: up to ten tones, mono, at 22,050 Hz.
//
// Format: file.h has the bytes, and docs/jagex.md the meaning of each field.
// Accuracy: with KT_SET_EIGHT_BIT, every sample is the Old School client's. Without it, the same
// 16-bit tones are summed whole. The arithmetic is the client's: 32-bit integers that wrap.
// Omitted: the client's limits of ten seconds and five stored harmonics for a tone, and its
// trimming of the silence before the first tone.

#ifndef KT_JAGEX_JAGEX_H
#define KT_JAGEX_JAGEX_H

#include "core/engine.h"
#include "song/instrument.h"

kt_producer *kt_jagex_open(kt_loader *loader, kt_bytes data);
kt_instrument *kt_jagex_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif
