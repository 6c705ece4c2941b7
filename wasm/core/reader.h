// A cursor on a binary file. Reading past the end refuses the piece, naming the byte and the field,
// and gives zeros from then on, so a parser need only check kt_reader_ok where it loops or
// allocates.

#ifndef KT_CORE_READER_H
#define KT_CORE_READER_H

#include "core/loader.h"

typedef struct {
  kt_loader *loader;
  kt_bytes data;
  uint32_t offset;
} kt_reader;

static inline bool kt_reader_ok(const kt_reader *reader) { return reader->loader->status == KT_OK; }

static inline uint32_t kt_reader_left(const kt_reader *reader) {
  return reader->data.length - reader->offset;
}

// The next `length` bytes, or none if the file ends before they do.
kt_bytes kt_read_bytes(kt_reader *reader, uint32_t length, const char *field);

// An unsigned number of 1 to 4 bytes.
uint32_t kt_read_big_endian(kt_reader *reader, uint32_t length, const char *field);
uint32_t kt_read_little_endian(kt_reader *reader, uint32_t length, const char *field);

#endif
