// Writing text and bytes without libc: messages, and the output of kt_convert.

#ifndef KT_CORE_TEXT_H
#define KT_CORE_TEXT_H

#include "core/loader.h"

// Writes past the capacity are counted but not stored, so the length tells how much room it takes.
typedef struct {
  uint8_t *at;
  uint64_t capacity;
  uint64_t length;
} kt_writer;

void kt_put(kt_writer *out, uint8_t byte);

// The format knows %d (int), %u (unsigned), %lld (long long), %02x, %c, %s, %.*s and %%.
__attribute__((format(printf, 2, 3))) void kt_print(kt_writer *out, const char *format, ...);

// A JSON string, quotes included. Bytes over 127 pass as they are: readers take them as UTF-8.
void kt_print_json_string(kt_writer *out, kt_bytes text);

// Refuses the piece and returns false. The first refusal stands. A message gives the place and then
// the cause, with no capital and no full stop: "line 4: amp is 70, but must be 0 to 63".
__attribute__((format(printf, 3, 4))) bool kt_fail(kt_loader *loader, uint32_t status,
                                                   const char *format, ...);

// Adds to the message of the refusal, for one that lists things.
__attribute__((format(printf, 2, 3))) void kt_explain(kt_loader *loader, const char *format, ...);

// Puts a place, such as "track 2", before the message of the refusal.
void kt_locate(kt_loader *loader, const char *thing, uint32_t number);

// Adds a line to the warnings.
__attribute__((format(printf, 2, 3))) void kt_warn(kt_loader *loader, const char *format, ...);

#endif
