// Drives the ABI natively, for the tests to run under the sanitizers.
//
//   render FILE KIND MOST_FRAMES FORMAT [SETTING VALUE]...
//
// With FORMAT -1 it writes interleaved floats to standard output, and otherwise what kt_convert
// gives. A refusal goes to standard error, with exit status 3.

#include <stdio.h>
#include <stdlib.h>

#include "kilotone.h"

enum { REFUSED = 3, MOST_SETTINGS = 256, READ_FRAMES = 997 };

// In memory of exactly its size, so that a read past its end is caught.
static void *read_file(const char *path, uint32_t *length) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END))
    abort();
  *length = ftell(file);
  rewind(file);
  void *data = malloc(*length);
  if (fread(data, 1, *length, file) != *length)
    abort();
  fclose(file);
  return data;
}

static void write_frames(void *block, long most) {
  float left[READ_FRAMES];
  float right[READ_FRAMES];
  int channels = (int)kt_get(block, KT_GET_CHANNELS, 0);
  uint32_t count;
  while ((count = kt_read(block, left, right, most < READ_FRAMES ? most : READ_FRAMES))) {
    for (uint32_t i = 0; i < count; i++)
      fwrite((float[]){left[i], channels > 1 ? right[i] : 0}, sizeof(float), channels, stdout);
    most -= count;
  }
}

int main(int count, char **words) {
  if (count < 5 || count - 5 > MOST_SETTINGS)
    return 2;
  uint32_t length;
  void *data = read_file(words[1], &length);
  uint32_t kind = strtol(words[2], NULL, 10);
  long format = strtol(words[4], NULL, 10);
  double settings[MOST_SETTINGS];
  for (int i = 5; i < count; i++)
    settings[i - 5] = strtod(words[i], NULL);
  uint32_t pairs = (count - 5) / 2;

  // Each block is new and uninitialised. The last is of exactly the size in use.
  void *block = NULL;
  uint32_t size = 0;
  uint32_t needed;
  while ((needed = format < 0
                       ? kt_open(block, size, kind, data, length, settings, pairs)
                       : kt_convert(block, size, kind, data, length, settings, pairs, format)) &&
         needed != size) {
    free(block);
    block = malloc(size = needed);
  }

  if (!needed)
    fprintf(stderr, "%s\n", kt_message(block));
  else if (format < 0)
    write_frames(block, strtol(words[3], NULL, 10));
  else
    fwrite(kt_output(block), 1, (size_t)kt_get(block, KT_GET_OUTPUT_LENGTH, 0), stdout);
  free(block);
  free(data);
  return needed ? 0 : REFUSED;
}
