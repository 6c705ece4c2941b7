// Band-limited resampling with a Kaiser-windowed sinc. Aliases are at least 80 dB down, and the
// passband is flat within 0.1 dB up to 90% of the lower Nyquist frequency. It adds no delay: it
// reads its input ahead, by up to KT_RESAMPLER_CHUNK frames and half the filter.

#ifndef KT_CORE_RESAMPLER_H
#define KT_CORE_RESAMPLER_H

#include "core/producer.h"

enum { KT_MIN_RATE = 1000, KT_MAX_RATE = 384000, KT_RESAMPLER_CHUNK = 128 };

// `input` at another rate, of which only read and seek are set; or `input` itself if it has that
// rate.
kt_producer *kt_resample(kt_loader *loader, kt_producer *input, uint32_t rate);

// Makes a resampler several times as fast, for some memory, which resamplers of the same rates
// share. Its input must be mono and endless, at up to 1.5 times its rate, and their phases must
// come round within a few thousand frames. It then has a `prepare`.
bool kt_tabulate_resampler(kt_loader *loader, kt_producer *producer);

#endif
