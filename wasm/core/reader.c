#include "core/reader.h"

#include "core/text.h"

kt_bytes kt_read_bytes(kt_reader *reader, uint32_t length, const char *field) {
  kt_bytes bytes = {reader->data.at + reader->offset, length};
  if (length > kt_reader_left(reader)) {
    kt_fail(reader->loader, KT_TRUNCATED, "byte %u: the file is cut short in %s", reader->offset,
            field);
    reader->offset = reader->data.length;
    bytes.length = 0;
  }
  reader->offset += bytes.length;
  return bytes;
}

uint32_t kt_read_big_endian(kt_reader *reader, uint32_t length, const char *field) {
  kt_bytes bytes = kt_read_bytes(reader, length, field);
  uint32_t value = 0;
  for (uint32_t i = 0; i < bytes.length; i++)
    value = value << 8 | bytes.at[i];
  return value;
}

uint32_t kt_read_little_endian(kt_reader *reader, uint32_t length, const char *field) {
  kt_bytes bytes = kt_read_bytes(reader, length, field);
  uint32_t value = 0;
  for (uint32_t i = 0; i < bytes.length; i++)
    value |= (uint32_t)bytes.at[i] << 8 * i;
  return value;
}
