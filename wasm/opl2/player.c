// Plays a log: runs the chip from each write to the next.

#include "opl2/player.h"

#include "core/maths.h"
#include "opl2/chip.h"

enum {
  // A seek runs the chip through this much before its goal, which makes it exact up to there.
  // Earlier writes are made with no time between them: the slowest envelope takes under a minute.
  LOG_SEEK_SAMPLES = 10 * 60 * KT_OPL2_RATE,
  LOG_SLICE_SAMPLES = 4096,
  LOG_SLICE_STEPS = 64,
};

typedef struct {
  kt_producer producer;
  kt_opl2_log log;
  int64_t position, goal; // they differ after a seek
  uint64_t next_write;
  int64_t repeated_ticks; // what the loop's passes so far add to a write's tick
  int64_t due;            // the frame of the next write, or of the end of this pass
  kt_opl2_chip chip;
} log_player;

static int64_t log_frame_at(const log_player *self, int64_t tick) {
  uint32_t rate = self->producer.rate;
  uint32_t tick_rate = self->log.tick_rate;
  if (tick >= KT_ENDLESS || tick / tick_rate >= KT_ENDLESS / rate)
    return KT_ENDLESS;
  return tick / tick_rate * rate + tick % tick_rate * rate / tick_rate;
}

// Makes the writes of the tick that is due, or goes back to the loop point.
static void make_due_writes(log_player *self) {
  const kt_opl2_log *log = &self->log;
  const kt_opl2_write *write = log->writes + self->next_write;
  const kt_opl2_write *end = log->writes + log->count;
  if (write == end) {
    int64_t loop_ticks = log->ticks - log->loop_tick;
    // Of the passes that a seek would take no time over, one does as well as many.
    int64_t spare_seconds = (self->goal - LOG_SEEK_SAMPLES - self->position) / self->producer.rate;
    self->repeated_ticks += kt_most(spare_seconds * log->tick_rate / loop_ticks, 1) * loop_ticks;
    write = log->writes + log->loop_write;
  } else {
    for (uint64_t tick = write->tick; write < end && write->tick == tick; write++)
      kt_opl2_set(&self->chip, write->address, write->value);
  }
  self->next_write = write - log->writes;
  int64_t tick = write < end ? (int64_t)write->tick : log->ticks;
  self->due = log_frame_at(self, self->repeated_ticks + tick);
}

static uint32_t log_read(kt_producer *producer, float *left, float *right, uint32_t frames) {
  (void)right;
  log_player *self = (log_player *)producer;
  frames = kt_least(frames, producer->frames - self->position);
  for (uint32_t done = 0; done < frames;) {
    while (self->due <= self->position)
      make_due_writes(self);
    uint32_t count = kt_least(frames - done, self->due - self->position);
    kt_opl2_run(&self->chip, left + done, count);
    self->position += count;
    done += count;
  }
  if (self->log.volume) {
    float gain = kt_opl2_gain(&self->log);
    for (uint32_t i = 0; i < frames; i++)
      left[i] *= gain;
  }
  return frames;
}

static int64_t log_seek(kt_producer *producer, int64_t frame) {
  log_player *self = (log_player *)producer;
  const kt_opl2_log *log = &self->log;
  self->goal = kt_least(frame, producer->frames);
  if (self->goal < self->position + KT_OPL2_LATENCY) {
    kt_opl2_reset(&self->chip);
    self->position = 0;
    self->next_write = 0;
    self->repeated_ticks = 0;
    self->due = log_frame_at(self, log->count ? (int64_t)log->writes->tick : log->ticks);
  }
  return self->goal;
}

static bool log_prepare(kt_producer *producer) {
  log_player *self = (log_player *)producer;
  int64_t samples_left = LOG_SLICE_SAMPLES;
  for (int step = 0; step < LOG_SLICE_STEPS && samples_left; step++) {
    int64_t until = kt_least(self->due, self->goal);
    if (self->position >= self->goal)
      return step > 0;
    if (self->due <= self->position) {
      make_due_writes(self);
    } else if (self->position < self->goal - LOG_SEEK_SAMPLES) {
      self->position = kt_least(until, self->goal - LOG_SEEK_SAMPLES);
    } else {
      uint32_t count = kt_least(until - self->position, samples_left);
      // The chip's output is two samples behind, so the last ones before the goal must be made.
      if (self->position + count + KT_OPL2_LATENCY > self->goal)
        count = kt_most(self->goal - KT_OPL2_LATENCY - self->position, 1);
      float unheard;
      kt_opl2_run(&self->chip, count == 1 ? &unheard : NULL, count);
      self->position += count;
      samples_left -= count;
    }
  }
  return true;
}

kt_producer *kt_opl2_play_log(kt_loader *loader, const kt_opl2_log *log) {
  log_player *self = KT_TAKE(loader, log_player, 1);
  if (!self)
    return NULL;
  self->log = *log;
  kt_opl2_init(&self->chip);
  // At another clock the chip does the same work, at another rate.
  self->producer = (kt_producer){.rate = (log->clock_hz + KT_OPL2_CYCLES / 2) / KT_OPL2_CYCLES,
                                 .channels = 1,
                                 .read = log_read,
                                 .seek = log_seek,
                                 .prepare = log_prepare};
  int64_t ticks = kt_looped_length(log->ticks, log->ticks - log->loop_tick, kt_loops(loader));
  self->producer.frames = log_frame_at(self, ticks);
  self->producer.loop_start = log_frame_at(self, log->loop_tick);
  self->producer.loop_end = log_frame_at(self, log->ticks);
  return &self->producer;
}
