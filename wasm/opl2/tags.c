// The texts of tags: UTF-8 in a log, but UTF-16 or Windows-1252 in files.

#include "opl2/formats.h"

const char *const kt_opl2_tag_names[KT_TAG_COUNT] = {
    "title",  "originalTitle",  "game", "originalGame", "system", "originalSystem",
    "author", "originalAuthor", "date", "loggedBy",     "notes",
};

enum {
  HIGH_SURROGATE = 0xd800,
  LOW_SURROGATE = 0xdc00,
  SURROGATE_BITS = 0x3ff,
  FIRST_PAIRED_CODE = 0x10000,
  LAST_UNICODE = 0x10ffff,
  REPLACEMENT_CHARACTER = 0xfffd,
};

static void put_utf8(kt_writer *out, uint32_t code) {
  static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  uint32_t rest = (code >= 0x80) + (code >= 0x800) + (code >= FIRST_PAIRED_CODE);
  kt_put(out, leads[rest] | code >> 6 * rest);
  while (rest--)
    kt_put(out, 0x80 | (code >> 6 * rest & 0x3f));
}

// Windows-1252 is Latin-1, but for 32 bytes with curly quotes, dashes and the like.
static uint32_t code_of_windows_byte(uint32_t byte) {
  static const uint16_t from_80[] = {0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021,
                                     0x2c6,  0x2030, 0x160,  0x2039, 0x152,  0x8d,   0x17d,  0x8f,
                                     0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                     0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
  return byte - 0x80 < 32 ? from_80[byte - 0x80] : byte;
}

kt_bytes kt_opl2_read_tag(kt_reader *reader, uint32_t unit_bytes) {
  kt_loader *loader = reader->loader;
  kt_writer text = {kt_reserve(loader, 0), 0, 0};
  text.capacity = text.at ? loader->size - loader->used : 0;
  for (uint32_t high = 0; kt_reader_left(reader) >= unit_bytes;) {
    uint32_t code = kt_read_little_endian(reader, unit_bytes, "a tag");
    if (unit_bytes == 1)
      code = code_of_windows_byte(code);
    uint32_t half = code & ~SURROGATE_BITS;
    if (!code)
      break;
    if (half == LOW_SURROGATE && high)
      put_utf8(&text, FIRST_PAIRED_CODE + ((high & SURROGATE_BITS) << 10) + code - LOW_SURROGATE);
    else if (half != HIGH_SURROGATE)
      put_utf8(&text, half == LOW_SURROGATE ? REPLACEMENT_CHARACTER : code);
    high = half == HIGH_SURROGATE ? code : 0;
  }
  return (kt_bytes){kt_reserve(loader, text.length), text.length};
}

void kt_opl2_put_utf16(kt_writer *out, kt_bytes text) {
  for (uint32_t i = 0; i < text.length;) {
    uint32_t code = text.at[i++];
    uint32_t rest = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);
    bool is_stray = code >= 0x80 && !rest;
    code &= 0x7f >> rest;
    for (; rest && i < text.length && text.at[i] >> 6 == 2; rest--)
      code = code << 6 | (text.at[i++] & 0x3f);
    if (is_stray || rest || !code || code > LAST_UNICODE)
      code = REPLACEMENT_CHARACTER;
    if (code >= FIRST_PAIRED_CODE) {
      kt_opl2_put_little_endian(out, HIGH_SURROGATE + ((code - FIRST_PAIRED_CODE) >> 10), 2);
      code = LOW_SURROGATE + (code & SURROGATE_BITS);
    }
    kt_opl2_put_little_endian(out, code, 2);
  }
  kt_opl2_put_little_endian(out, 0, 2);
}
