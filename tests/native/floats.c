// Writes the export in song.h to standard output as interleaved floats, up to FRAMES of them. It is
// both C and C++. Its blocks are misaligned, uninitialised and of just the size that is asked for.
//
//   floats FRAMES [SETTING VALUE]

#include <stdio.h>
#include <stdlib.h>

#include "kilotone.h"

#define sound song
#include "song.h"

int main(int count, char **words) {
  double setting[2] = {0};
  for (int i = 2; i < count && i < 4; i++)
    setting[i - 2] = strtod(words[i], NULL);
  char *memory = NULL, *block = NULL;
  uint32_t size = 0, needed;
  while ((needed = kt_open_any(block, size, &song, setting, count > 2)) > size) {
    free(memory);
    memory = (char *)malloc((size = needed) + 1);
    block = memory + 1;
  }

  float frame[2];
  long frames = needed ? strtol(words[1], NULL, 10) : 0;
  while (frames-- && kt_read(block, frame, frame + 1, 1))
    fwrite(frame, sizeof(float), (size_t)kt_get(block, KT_GET_CHANNELS, 0), stdout);
  if (!needed)
    fputs(kt_message(block), stderr);
  free(memory);
  return !needed;
}
