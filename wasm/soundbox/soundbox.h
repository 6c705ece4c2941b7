// SoundBox's instrument: two oscillators and noise under one envelope, and then, for all of a
// track's notes together, a filter, distortion, pan and echo. See docs/soundbox.md.
//
// Its data is the 29 bytes of patch.h, and a KT_CHANGE's number is the index of one. The goal is
// 45 dB SNR against SoundBox's player. Left out are that player's rounding to integers, its resting
// of a filter that is inaudible, and the sequence of its noise.

#ifndef KT_SOUNDBOX_SOUNDBOX_H
#define KT_SOUNDBOX_SOUNDBOX_H

#include "song/instrument.h"

kt_instrument *kt_soundbox_open_instrument(kt_loader *loader, kt_bytes data, const kt_part *part);

#endif
