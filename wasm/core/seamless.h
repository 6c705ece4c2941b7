// One pass of a piece's loop that can be played end to start for ever.
//
// It is a pass from far into the endless piece, so the tails of those before it ring into its
// start. A free LFO or noise makes passes differ, so its last frames fade into those that led up to
// its first. Where passes are alike, that changes nothing.

#ifndef KT_CORE_SEAMLESS_H
#define KT_CORE_SEAMLESS_H

#include "core/producer.h"

// `output` is `engine`, opened with an endless loop, at the stream's rate. Only read and seek are
// set, and a seek goes back to before frame 0.
kt_producer *kt_make_seamless(kt_loader *loader, const kt_producer *engine, kt_producer *output);

#endif
