// Memos: results that are slow to find at load. The caller may collect them (KT_GET_MEMO) and hand
// them back as settings, so that a piece that has been opened once opens at once on an audio
// thread.

#ifndef KT_CORE_MEMO_H
#define KT_CORE_MEMO_H

#include "core/loader.h"

struct kt_memo {
  double pair[2]; // the key and the value
  const kt_memo *previous;
};

// The key of a result that depends on nothing but these two. It is no other setting's key.
double kt_memo_key(kt_bytes data, uint32_t number);

void kt_keep_memo(kt_loader *loader, double key, double value);

// The keys and values in turn, and then 0.
double kt_get_memo(const kt_loader *loader, uint32_t index);

#endif
