// The ABI: lays a stream out in the caller's block and pulls its engine, through the resampler.

#include "kilotone.h"

#include "core/engine.h"
#include "core/maths.h"
#include "core/memo.h"
#include "core/resampler.h"
#include "core/seamless.h"

enum { CATCH_UP_FRAMES = 1024, FIRST_BLOCK_SIZE = 1 << 18 };

typedef struct {
  kt_producer *engine;
  kt_producer
      *output; // NULL until it is open; then the engine, or what resamples it or cuts its loop out
  int64_t position;
  int64_t behind; // frames that the output has to give before it is at `position`
  bool ready;
  kt_writer converted;
  kt_loader loader;
  float discarded[2][CATCH_UP_FRAMES];
} kt_stream;

static kt_stream *stream_in(void *block) {
  return (kt_stream *)((uint8_t *)block + -(uintptr_t)block % KT_ALIGNMENT);
}

// Returns NULL if the block has no room even for this.
static kt_stream *begin_loading(void *block, uint32_t size, uint32_t length, const double *settings,
                                uint32_t setting_count) {
  if (size < sizeof(kt_stream) + KT_ALIGNMENT)
    return NULL;
  kt_stream *stream = stream_in(block);
  *stream = (kt_stream){0};
  kt_loader *loader = &stream->loader;
  loader->memory = (uint8_t *)stream;
  loader->size = kt_least(size, KT_MAX_MEMORY) - KT_ALIGNMENT;
  loader->used = sizeof(kt_stream);
  loader->settings = settings;
  loader->setting_count = setting_count;
  if (KT_FULL_CORE && length > KT_MAX_INPUT && !kt_setting(loader, KT_SET_GRADUAL, 0))
    kt_refuse(loader, KT_LIMIT, "it is over the limit of 32 MiB");
  return stream;
}

// What kt_open and kt_convert return.
static uint32_t finish_loading(kt_loader *loader, bool loaded) {
  int64_t needed = (int64_t)loader->used + KT_ALIGNMENT;
  if (needed > KT_MAX_MEMORY)
    kt_refuse(loader, KT_LIMIT, "it needs more than the limit of 512 MiB of engine memory");
  if (KT_FULL_CORE && loader->used <= loader->size && !loaded)
    kt_refuse(loader, KT_UNSUPPORTED, "this build cannot do that with this kind of piece");
  if (loader->status != KT_OK)
    return 0;
  // Loading stops at the first thing that does not fit, so leave room for what may follow.
  return loader->used > loader->size ? kt_least(2 * needed, KT_MAX_MEMORY) : needed;
}

static kt_producer *open_output(kt_loader *loader, kt_producer *engine) {
  double rate = kt_setting(loader, KT_SET_RATE, engine->rate);
  if (KT_FULL_CORE && !(rate >= KT_MIN_RATE && rate <= KT_MAX_RATE)) {
    kt_refuse(loader, KT_INVALID, "the rate must be 1000 to 384000");
    return NULL;
  }
  kt_producer *output = kt_resample(loader, engine, (uint32_t)rate);
  bool is_seamless = KT_FULL_CORE && kt_whole_setting(loader, KT_SET_SEAMLESS, 0, 1);
  return output && is_seamless ? kt_make_seamless(loader, engine, output) : output;
}

// Returns true while more is left. A stream that fails has no engine.
static bool open_slice(void *block) {
  kt_stream *stream = stream_in(block);
  kt_producer *engine = stream->engine;
  if (!engine || stream->output)
    return false;
  bool is_well = engine->open_more
                     ? engine->open_more(engine, &stream->loader)
                     : (stream->output = open_output(&stream->loader, engine)) != NULL;
  stream->engine = is_well ? engine : NULL;
  if (stream->output) {
    stream->output->seek(stream->output, 0);
    kt_seek(block, (double)stream->position);
  }
  return true;
}

uint32_t kt_open(void *block, uint32_t size, uint32_t kind, const void *data, uint32_t length,
                 const double *settings, uint32_t setting_count) {
  kt_stream *stream = begin_loading(block, size, length, settings, setting_count);
  if (!stream)
    return FIRST_BLOCK_SIZE;
  kt_loader *loader = &stream->loader;
  const kt_engine *engine = kt_find_engine(kind);
  if (engine->open && loader->status == KT_OK)
    stream->engine = engine->open(loader, (kt_bytes){data, length});
  if (stream->engine && kt_setting(loader, KT_SET_GRADUAL, 0))
    return size;
  while (open_slice(block))
    continue;
  return finish_loading(loader, stream->output);
}

uint32_t kt_convert(void *block, uint32_t size, uint32_t kind, const void *data, uint32_t length,
                    const double *settings, uint32_t setting_count, uint32_t format) {
  kt_stream *stream = begin_loading(block, size, length, settings, setting_count);
  if (!stream)
    return FIRST_BLOCK_SIZE;
  kt_loader *loader = &stream->loader;
  const kt_engine *engine = kt_find_engine(kind);
  bool loaded = engine->convert && loader->status == KT_OK &&
                engine->convert(loader, (kt_bytes){data, length}, format, &stream->converted);
  loader->used += stream->converted.length;
  return finish_loading(loader, loaded);
}

void kt_seek(void *block, double frame) {
  kt_stream *stream = stream_in(block);
  kt_producer *output = stream->output;
  int64_t frames = output ? output->frames : KT_ENDLESS;
  stream->position = frame > 0 ? frames : 0;
  if (frame > 0 && frame < (double)frames)
    stream->position = (int64_t)frame;
  if (output)
    stream->behind = stream->position - output->seek(output, stream->position);
  stream->ready = false;
}

uint32_t kt_prepare(void *block) {
  kt_stream *stream = stream_in(block);
  if (!stream->output)
    return open_slice(block);
  if (!stream->ready) {
    stream->ready = !stream->engine->prepare || !stream->engine->prepare(stream->engine);
  } else if (stream->behind) {
    uint32_t count = kt_least(stream->behind, CATCH_UP_FRAMES);
    kt_producer *output = stream->output;
    bool ended = output->read(output, stream->discarded[0], stream->discarded[1], count) < count;
    stream->behind = ended ? 0 : stream->behind - count;
  }
  return !stream->ready || stream->behind;
}

uint32_t kt_read(void *block, float *left, float *right, uint32_t frames) {
  kt_stream *stream = stream_in(block);
  while (kt_prepare(block))
    continue;
  frames = stream->output ? stream->output->read(stream->output, left, right, frames) : 0;
  stream->position += frames;
  return frames;
}

uint32_t kt_send(void *block, uint32_t command, uint32_t target, double value) {
  kt_producer *engine = stream_in(block)->engine;
  return engine && engine->send && engine->send(engine, command, target, value);
}

void kt_feed(void *block, const float *left, const float *right, uint32_t frames) {
  kt_producer *engine = stream_in(block)->engine;
  if (engine && engine->feed)
    engine->feed(engine, left, right, frames);
}

double kt_get(void *block, uint32_t property, uint32_t index) {
  kt_stream *stream = stream_in(block);
  kt_producer *engine = stream->engine;
  kt_producer *output = stream->output;
  if (KT_FULL_CORE && property == KT_GET_MEMO)
    return kt_get_memo(&stream->loader, index);
  if (property == KT_GET_STATUS)
    return stream->loader.status;
  if (KT_FULL_CORE && property == KT_GET_OUTPUT_LENGTH)
    return (double)stream->converted.length;
  if (!output)
    return 0;
  switch (property) {
  case KT_GET_RATE:
    return output->rate;
  case KT_GET_CHANNELS:
    return output->channels;
  case KT_GET_FRAMES:
    return output->frames < KT_ENDLESS ? (double)output->frames : __builtin_inf();
  case KT_GET_POSITION:
    return (double)stream->position;
  case KT_GET_LOOP_START:
    return (double)engine->loop_start * output->rate / engine->rate;
  case KT_GET_LOOP_END:
    return (double)engine->loop_end * output->rate / engine->rate;
  default:
    return engine->get ? engine->get(engine, property, index) : 0;
  }
}

const uint8_t *kt_output(void *block) { return stream_in(block)->converted.at; }

const char *kt_message(void *block) { return stream_in(block)->loader.message; }
