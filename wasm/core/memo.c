#include "core/memo.h"

double kt_memo_key(kt_bytes data, uint32_t number) {
  const uint64_t fnv_prime = 0x100000001B3;
  uint64_t hash = number + 1;
  for (uint32_t i = 0; i < data.length; i++) {
    hash = (hash * fnv_prime ^ data.at[i]) * fnv_prime;
    hash ^= hash >> 32;
  }
  return (double)(int64_t)(hash >> 12 | 1ULL << 52);
}

void kt_keep_memo(kt_loader *loader, double key, double value) {
  kt_memo *memo = KT_RESERVE(loader, kt_memo, 1);
  if (memo) {
    *memo = (kt_memo){{key, value}, loader->last_memo};
    loader->last_memo = memo;
  }
}

double kt_get_memo(const kt_loader *loader, uint32_t index) {
  const kt_memo *memo = loader->last_memo;
  for (; memo && index >= 2; index -= 2)
    memo = memo->previous;
  return memo ? memo->pair[index] : 0;
}
