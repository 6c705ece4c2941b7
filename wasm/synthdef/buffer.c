#include "synthdef/buffer.h"

#include "core/text.h"
#include "synthdef/ugens/interpolation.h"

enum { BUFFERS_TAG = 0x6B746266, BUFFERS_FOOT_BYTES = 8 };

static void fill_given_buffer(kt_buffer *buffer) {
  if (buffer->given.length == buffer->size * sizeof(float)) {
    memcpy(buffer->samples, buffer->given.at, buffer->given.length);
  } else {
    const uint8_t *at = buffer->given.at;
    for (int32_t i = 0; i < buffer->size; i++, at += 2)
      buffer->samples[i] = (float)(int16_t)(at[0] | at[1] << 8) / 32768;
  }
  buffer->content = KT_BUFFER_AS_GIVEN;
  buffer->is_polar = false;
}

void kt_restore_buffers(const kt_given_buffers *buffers) {
  for (uint32_t number = 0; number < buffers->count; number++) {
    kt_buffer *buffer = &buffers->by_number[number];
    if (buffer->size && buffer->content != KT_BUFFER_AS_GIVEN)
      fill_given_buffer(buffer);
  }
}

// A reader of just the buffers. The file is longer than their foot, as it has a header.
static kt_reader find_given_buffers(kt_loader *loader, kt_bytes file) {
  kt_reader reader = {loader, file, file.length - BUFFERS_FOOT_BYTES};
  reader.data.length = reader.offset;
  kt_reader foot = {loader, file, reader.offset};
  uint32_t start = kt_read_big_endian(&foot, 4, "");
  if (kt_read_big_endian(&foot, 4, "") == BUFFERS_TAG) {
    reader.offset = 0;
    kt_read_bytes(&reader, start, "the buffers");
  }
  return reader;
}

bool kt_read_buffers(kt_loader *loader, kt_bytes file, kt_given_buffers *buffers) {
  kt_reader found = find_given_buffers(loader, file);
  kt_reader *reader = &found;
  if (kt_reader_left(reader))
    buffers->by_number = KT_TAKE(loader, kt_buffer, KT_FIRST_LOCAL_BUFFER);
  while (kt_reader_left(reader)) {
    uint32_t number = kt_read_big_endian(reader, 2, "a buffer");
    uint32_t channels = kt_read_big_endian(reader, 1, "a buffer");
    uint32_t width = kt_read_big_endian(reader, 1, "a buffer");
    uint32_t rate = kt_read_big_endian(reader, 4, "a buffer");
    uint32_t frames = kt_read_big_endian(reader, 4, "a buffer");
    if (number >= KT_FIRST_LOCAL_BUFFER || !channels || !rate || (width != 2 && width != 4))
      kt_fail(loader, KT_INVALID, "buffer %u has a wrong number, format or rate", number);
    int64_t size = (int64_t)frames * channels;
    kt_bytes given = kt_read_bytes(reader, kt_least(size * width, UINT32_MAX), "a buffer");
    float *samples = kt_reader_ok(reader) ? KT_RESERVE(loader, float, size) : NULL;
    if (!samples)
      return false;
    buffers->by_number[number] = (kt_buffer){.samples = samples,
                                             .channels = (int32_t)channels,
                                             .frames = (int32_t)frames,
                                             .size = (int32_t)size,
                                             .rate = (float)rate,
                                             .given = given};
    buffers->count = kt_most(buffers->count, number + 1);
  }
  kt_restore_buffers(buffers);
  return kt_reader_ok(reader);
}

kt_buffer *kt_find_buffer(const kt_unit *unit, float number) {
  kt_voice *voice = unit->voice;
  uint32_t index = kt_to_int(number);
  kt_buffer *buffer = NULL;
  if (index - KT_FIRST_LOCAL_BUFFER < voice->local_count) {
    buffer = &voice->local_buffers[index - KT_FIRST_LOCAL_BUFFER];
  } else {
    index = index < KT_FIRST_LOCAL_BUFFER ? index : 0;
    if (index < voice->given->count && voice->given->by_number[index].channels)
      buffer = &voice->given->by_number[index];
    else if (voice->missing_buffer < 0)
      voice->missing_buffer = (int32_t)index;
  }
  return buffer && buffer->size ? buffer : NULL;
}

kt_buffer *kt_buffer_to_read(const kt_unit *unit) { return kt_find_buffer(unit, kt_in(unit, 0)); }

kt_buffer *kt_buffer_to_write(const kt_unit *unit) {
  kt_buffer *buffer = kt_buffer_to_read(unit);
  if (buffer)
    buffer->content = KT_BUFFER_WRITTEN;
  return buffer;
}

void kt_clear_buffer(kt_buffer *buffer) {
  if (buffer && buffer->content != KT_BUFFER_BLANK) {
    memset(buffer->samples, 0, buffer->size * sizeof(float));
    buffer->content = KT_BUFFER_BLANK;
  }
}

float kt_buffer_at(const kt_buffer *buffer, int channel, double position, int32_t points,
                   bool loops) {
  const float *samples = buffer->samples + channel;
  int32_t whole = (int32_t)position;
  int32_t frames = buffer->frames;
  float near[KT_CUBIC];
  KT_UNROLL(4)
  for (int point = 0; point < KT_CUBIC; point++) {
    int32_t frame = whole + point - 1;
    if ((uint32_t)frame >= (uint32_t)frames)
      frame = loops ? (frame + frames) % frames : frame < 0 ? 0 : frames - 1;
    near[point] = samples[frame * buffer->channels];
  }
  float share = (float)(position - whole);
  if (points == KT_UNINTERPOLATED)
    return near[1];
  return points == KT_LINEAR ? kt_linear(share, near[1], near[2])
                             : kt_cubic(share, near[0], near[1], near[2], near[3]);
}
