// Sonant, the synthesizer of pl_synth: two oscillators and noise, an envelope, a state-variable
// filter, an LFO, an auto-pan and a ping-pong echo. Its instrument is 29 doubles (sonant/patch.h).
//
// The goal is pl_synth's plain-JS player, to 60 dB or better. It differs on purpose in three ways:
// the noise is another sequence, the auto-pan is a smooth sine and not a stepped one, and a filter
// that runs away is held to a finite level.
//
//   waves.h    has the stepped waveforms
//   notes.c    computes four notes at once, in mono and backwards
//   reader.c   follows the part, and tells which notes are alike
//   cache.c    has each different note computed once, and before it is needed
//   voices.c   sums the notes that sound
//   stereo.c   pans that sum and adds the echo

#ifndef KT_SONANT_SONANT_H
#define KT_SONANT_SONANT_H

#include "song/instrument.h"

kt_instrument *kt_sonant_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif
