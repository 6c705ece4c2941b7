// The sequencer: a song is up to 64 tracks, each an instrument of any engine playing its part,
// through an optional effect and a fader. A lone note is a song too.

#ifndef KT_SONG_SONG_H
#define KT_SONG_SONG_H

#include "core/producer.h"

kt_producer *kt_song_open(kt_loader *loader, kt_bytes data);

#endif
