// A producer is a piece as its engine plays it: frames at the engine's own rate, pulled in order.
// It is the first member of the engine's state, so its functions cast `self` to that.

#ifndef KT_CORE_PRODUCER_H
#define KT_CORE_PRODUCER_H

#include "core/loader.h"

// The length of what has no end, and the count of an endless loop. Centuries of frames, yet exact
// as a double, and with room to multiply by a thousand.
#define KT_ENDLESS ((int64_t)1 << 50)

struct kt_producer {
  uint32_t rate;
  uint32_t channels;
  int64_t frames;               // with all passes of the loop; KT_ENDLESS if not known
  int64_t loop_start, loop_end; // the loop's first pass; equal if there is no loop

  // Overwrites up to `frames` frames, of any alignment, and returns how many: fewer only at the
  // end. The result must not depend on how frames are divided among calls. A mono producer ignores
  // `right`.
  uint32_t (*read)(kt_producer *self, float *left, float *right, uint32_t frames);

  // Goes at once to `frame` or to any frame before it, and returns where. The stream reads its way
  // from there, in slices. A stream calls this with 0 before its first read.
  int64_t (*seek)(kt_producer *self, int64_t frame);

  // The rest may be NULL.

  // Does a slice of what opening has left undone, and sets this to NULL after the last. Until then,
  // only `send` and `feed` may be called. Returns false if the piece is refused or does not fit.
  bool (*open_more)(kt_producer *self, kt_loader *loader);

  // After a seek, does a slice (some 100 microseconds) of the work that must precede the next read,
  // and returns true if it found any. The stream calls it until it returns false.
  bool (*prepare)(kt_producer *self);
  bool (*send)(kt_producer *self, uint32_t command, uint32_t target, double value);
  double (*get)(kt_producer *self, uint32_t property, uint32_t index);
  void (*feed)(kt_producer *self, const float *left, const float *right, uint32_t frames);
};

// KT_SET_LOOPS, from 1 to KT_ENDLESS.
static inline int64_t kt_loops(const kt_loader *loader) {
  if (KT_FULL_CORE && kt_whole_setting(loader, KT_SET_SEAMLESS, 0, 1))
    return KT_ENDLESS;
  int64_t loops = kt_whole_setting(loader, KT_SET_LOOPS, 1, KT_ENDLESS);
  return loops ? loops : 1;
}

// The length of something of length `once` when a part of length `loop` is played `loops` times.
static inline int64_t kt_looped_length(int64_t once, int64_t loop, int64_t loops) {
  double length = (double)once + (double)loop * (double)(loops - 1);
  return length < (double)KT_ENDLESS ? (int64_t)length : KT_ENDLESS;
}

#endif
