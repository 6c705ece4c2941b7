#include "pack/player.h"

#include <string.h>

#include "kilotone.h"

// The settings are followed by the data.
typedef struct {
  uint32_t block_size, kind, length, setting_count;
  double settings[];
} pack_job;

typedef struct {
  float left[PACK_BLOCK], right[PACK_BLOCK];
  uint8_t block[];
} pack_memory;

void kt_pack_play(const void *piece, int32_t now, void *workspace) {
  const pack_job *job = piece;
  pack_memory *own = workspace;
  if (!now) {
    const void *data = job->settings + 2 * job->setting_count;
    kt_open(own->block, job->block_size, job->kind, data, job->length, job->settings,
            job->setting_count);
  }
  // A SynthDef may end before its buffer does.
  memset(own, 0, sizeof *own);
  kt_read(own->block, own->left, own->right, PACK_BLOCK);
}
