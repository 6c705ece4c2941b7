// Writes a WAV file from whatever `kilotone convert` exports. From the root of the project:
//
//   kilotone convert examples/songs/first-light.json -o song.h
//   cc -O2 -I. -Idist -DKILOTONE_IMPLEMENTATION examples/c/wav.c -lm -o wav
//   ./wav song.wav

#include <stdio.h>
#include <stdlib.h>

#include "kilotone.h"

// An export defines `song`, or `sound` if it is a lone Sonant instrument.
#define sound song
#include "song.h"

enum {
  READ_FRAMES = 1024,
  WAV_HEADER_BYTES = 44,
  OPEN_ENDED_SECONDS = 10, // at most, for a SynthDef, whose length is not known in advance
};

static void put_number(FILE *file, uint32_t value, int bytes) {
  for (int i = 0; i < bytes; i++)
    fputc((int)(value >> 8 * i & 255), file);
}

static void put_header(FILE *file, uint32_t rate, uint32_t channels, uint32_t frames) {
  uint32_t frame_bytes = 2 * channels;
  fputs("RIFF", file);
  put_number(file, WAV_HEADER_BYTES - 8 + frames * frame_bytes, 4);
  fputs("WAVEfmt ", file);
  put_number(file, 16, 4); // the length of this chunk
  put_number(file, 1, 2);  // PCM
  put_number(file, channels, 2);
  put_number(file, rate, 4);
  put_number(file, rate * frame_bytes, 4);
  put_number(file, frame_bytes, 2);
  put_number(file, 16, 2); // bits in a sample
  fputs("data", file);
  put_number(file, frames * frame_bytes, 4);
}

static void put_sample(FILE *file, float sample) {
  double level = sample * 32768.0;
  level = level > 32767 ? 32767 : level < -32768 ? -32768 : level;
  put_number(file, (uint32_t)(level + 32768.5) - 32768, 2);
}

static void put_sound(FILE *file, void *block) {
  uint32_t rate = (uint32_t)kt_get(block, KT_GET_RATE, 0);
  uint32_t channels = (uint32_t)kt_get(block, KT_GET_CHANNELS, 0);
  double length = kt_get(block, KT_GET_FRAMES, 0);
  uint32_t most = length < UINT32_MAX ? (uint32_t)length : OPEN_ENDED_SECONDS * rate;

  float left[READ_FRAMES], right[READ_FRAMES];
  uint32_t frames = 0, count;
  put_header(file, rate, channels, 0);
  while ((count = kt_read(block, left, right,
                          most - frames < READ_FRAMES ? most - frames : READ_FRAMES))) {
    for (uint32_t i = 0; i < count; i++) {
      put_sample(file, left[i]);
      if (channels == 2)
        put_sample(file, right[i]);
    }
    frames += count;
  }
  fseek(file, 0, SEEK_SET);
  put_header(file, rate, channels, frames);
}

static int write_wav(const char *path, void *block) {
  FILE *file = fopen(path, "wb");
  if (file) {
    put_sound(file, block);
    int failed = ferror(file);
    if (!fclose(file) && !failed)
      return EXIT_SUCCESS;
  }
  perror(path);
  return EXIT_FAILURE;
}

int main(int count, char **words) {
  // The library allocates nothing: it says how much it needs, until the block is large enough.
  void *block = NULL;
  uint32_t size = 0, needed;
  while ((needed = kt_open_any(block, size, &song, NULL, 0)) > size) {
    free(block);
    block = malloc(size = needed);
    if (!block) {
      perror("malloc");
      return EXIT_FAILURE;
    }
  }

  int status = EXIT_FAILURE;
  if (needed)
    status = write_wav(count > 1 ? words[1] : "song.wav", block);
  else
    fprintf(stderr, "%s\n", kt_message(block));
  free(block);
  return status;
}
