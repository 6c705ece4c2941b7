// Hardware scripts: "OPL2 60", then lines of "r b0 32" (a write), "w 30" (a wait) and "' comments".
// The format has no loop point, volume or tags, so they go into comments: "'@loop", "'@volume -32"
// and "'@title Words".

#include "core/maths.h"
#include "opl2/chip.h"
#include "opl2/formats.h"

enum { SCRIPT_MAX_TICK_RATE = 1024, SCRIPT_MAX_WAIT = INT32_MAX };

// Takes the next line from the file, without its end and its trailing blanks.
static kt_reader next_script_line(kt_reader *file) {
  const uint8_t *at = file->data.at + file->offset;
  uint32_t length = 0;
  while (length < kt_reader_left(file) && at[length] != '\n')
    length++;
  file->offset += length + (length < kt_reader_left(file));
  while (length && (at[length - 1] == ' ' || at[length - 1] == '\t' || at[length - 1] == '\r'))
    length--;
  return (kt_reader){file->loader, {at, length}, 0};
}

static bool accept_blanks(kt_reader *line) {
  uint32_t start = line->offset;
  while (kt_opl2_accept(line, " ") || kt_opl2_accept(line, "\t"))
    continue;
  return line->offset > start;
}

// 16 for any other character.
static uint32_t hex_digit_value(uint32_t character) {
  if (character - '0' < 10)
    return character - '0';
  uint32_t letter = (character | 0x20) - 'a';
  return letter < 6 ? letter + 10 : 16;
}

// Two hex digits, or -1.
static int read_hex_byte(kt_reader *line) {
  if (kt_reader_left(line) < 2)
    return -1;
  uint32_t high = hex_digit_value(line->data.at[line->offset]);
  uint32_t low = hex_digit_value(line->data.at[line->offset + 1]);
  if (high > 15 || low > 15)
    return -1;
  line->offset += 2;
  return (int)(high << 4 | low);
}

// A decimal number up to `most` that ends the line, or -1.
static int64_t read_last_digits(kt_reader *line, int64_t most) {
  int64_t number = kt_reader_left(line) ? 0 : -1;
  while (number >= 0 && kt_reader_left(line)) {
    uint32_t digit = line->data.at[line->offset++] - '0';
    number = digit < 10 && number * 10 + digit <= most ? number * 10 + digit : -1;
  }
  return number;
}

static int64_t read_last_number(kt_reader *line, int64_t most) {
  return accept_blanks(line) ? read_last_digits(line, most) : -1;
}

// With anything but a volume in range, the line is a plain comment.
static void read_script_volume(kt_reader *line, kt_opl2_log *log) {
  bool is_softer = kt_opl2_accept(line, "-");
  int64_t size = read_last_digits(line, is_softer ? -KT_OPL2_LEAST_VOLUME : KT_OPL2_MOST_VOLUME);
  if (size >= 0)
    log->volume = is_softer ? -size : size;
}

// Leaves a tag as it is written, since no memory can be taken while the log is open.
static void read_annotation(kt_reader *line, kt_opl2_log *log) {
  if (kt_opl2_accept(line, "loop") && !kt_reader_left(line))
    kt_opl2_mark_loop(log);
  line->offset = 2;
  if (kt_opl2_accept(line, "volume") && accept_blanks(line))
    read_script_volume(line, log);
  for (int tag = 0; tag < KT_TAG_COUNT; tag++) {
    line->offset = 2;
    if (kt_opl2_accept(line, kt_opl2_tag_names[tag]) && accept_blanks(line))
      log->tags[tag] = kt_read_bytes(line, kt_reader_left(line), "a tag");
  }
}

// Returns what is wrong with the line, or NULL.
static const char *read_instruction(kt_reader *line, kt_opl2_log *log) {
  if (kt_opl2_accept(line, "r")) {
    int address = accept_blanks(line) ? read_hex_byte(line) : -1;
    int value = accept_blanks(line) ? read_hex_byte(line) : -1;
    if (address < 0 || value < 0 || kt_reader_left(line))
      return "r takes a register and a value, of two hex digits each";
    kt_opl2_log_write(log, address, value);
  } else if (kt_opl2_accept(line, "w")) {
    int64_t wait = read_last_number(line, SCRIPT_MAX_WAIT);
    if (wait < 0)
      return "w takes a number of ticks, 0 to 2147483647";
    log->ticks += wait;
  } else if (kt_opl2_accept(line, "'@")) {
    read_annotation(line, log);
  } else if (kt_reader_left(line) && !kt_opl2_accept(line, "'")) {
    return "a line must start with r, w or ' in its first column";
  }
  return NULL;
}

// Whether a faulty line is the start of a good one, with which the file breaks off.
static bool is_broken_off(const kt_reader *file, kt_bytes line) {
  static const char shape[] = "r xx x";
  if (kt_reader_left(file) || file->data.at[file->offset - 1] == '\n' ||
      line.length >= sizeof shape)
    return false;
  for (uint32_t i = 0; i < line.length; i++) {
    if (shape[i] == 'x' ? hex_digit_value(line.at[i]) > 15 : line.at[i] != (uint8_t)shape[i])
      return line.length == 1 && *line.at == 'w';
  }
  return true;
}

static kt_bytes unescape_tag(kt_loader *loader, kt_bytes written) {
  kt_reader tag = {loader, written, 0};
  uint8_t *text = kt_reserve(loader, written.length);
  uint32_t length = 0;
  while (text && kt_reader_left(&tag)) {
    uint8_t byte = written.at[tag.offset++];
    int escaped = byte == '%' ? read_hex_byte(&tag) : -1;
    text[length++] = escaped < 0 ? byte : escaped;
  }
  return (kt_bytes){text, length};
}

bool kt_opl2_read_script(kt_reader *reader, kt_opl2_log *log) {
  kt_loader *loader = reader->loader;
  kt_reader line = next_script_line(reader);
  int64_t tick_rate = read_last_number(&line, SCRIPT_MAX_TICK_RATE);
  if (tick_rate < 1)
    return kt_fail(loader, KT_SYNTAX, "line 1: OPL2 takes the ticks a second, 1 to 1024");
  *log = kt_opl2_begin_log(loader, "script", tick_rate);
  for (uint32_t number = 2; kt_reader_left(reader); number++) {
    line = next_script_line(reader);
    const char *fault = read_instruction(&line, log);
    if (fault && log->ticks && is_broken_off(reader, line.data))
      kt_opl2_cut_short(reader, log);
    else if (fault)
      return kt_fail(loader, KT_SYNTAX, "line %u: %s", number, fault);
  }
  if (!kt_opl2_end_log(loader, log))
    return false;
  for (int tag = 0; tag < KT_TAG_COUNT; tag++)
    log->tags[tag] = unescape_tag(loader, log->tags[tag]);
  return true;
}

static uint32_t common_tick_divisor(uint32_t divisor, int64_t tick) {
  for (uint32_t rest = tick % divisor; rest;) {
    uint32_t next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  return divisor;
}

// The log's own rate if a script can have it; else one that keeps all its times; else the highest.
static uint32_t script_tick_rate(kt_loader *loader, const kt_opl2_log *log) {
  if (log->tick_rate <= SCRIPT_MAX_TICK_RATE)
    return log->tick_rate;
  uint32_t divisor = common_tick_divisor(log->tick_rate, log->ticks);
  divisor = common_tick_divisor(divisor, log->loop_tick);
  for (uint64_t i = 0; i < log->count; i++)
    divisor = common_tick_divisor(divisor, log->writes[i].tick);
  if (log->tick_rate / divisor <= SCRIPT_MAX_TICK_RATE)
    return log->tick_rate / divisor;
  kt_warn(loader, "a script has at most 1024 ticks a second, so writes move by up to 1 ms");
  return SCRIPT_MAX_TICK_RATE;
}

// A script is ASCII and a comment is one line, so other bytes are escaped as in a URL.
static void put_script_tag(kt_writer *out, const char *name, kt_bytes text) {
  kt_print(out, "'@%s ", name);
  for (uint32_t i = 0; i < text.length; i++) {
    uint8_t byte = text.at[i];
    bool is_outer_blank = byte == ' ' && (i == 0 || i + 1 == text.length);
    bool is_plain = byte >= ' ' && byte <= '~' && byte != '%' && !is_outer_blank;
    kt_print(out, is_plain ? "%c" : "%%%02x", byte);
  }
  kt_put(out, '\n');
}

typedef struct {
  kt_writer *out;
  int64_t tick;
  // For each of registers B0 to BF: its keys that are down, and the latest of the log's ticks and
  // of the script's at which one went down.
  struct {
    uint32_t down;
    int64_t log_tick, tick;
  } keys[16];
} script_writer;

static void script_wait_until(script_writer *writer, int64_t tick) {
  while (writer->tick < tick) {
    int wait = kt_least(tick - writer->tick, SCRIPT_MAX_WAIT);
    kt_print(writer->out, "w %d\n", wait);
    writer->tick += wait;
  }
}

// A key that goes down and up in one tick sounds nothing, so rounding must not bring that about.
static void keep_short_note(script_writer *writer, kt_opl2_write write) {
  uint32_t down = write.value & (write.address == KT_OPL2_DRUMS ? 0x1f : KT_OPL2_KEY);
  uint32_t i = write.address & 15;
  if (writer->keys[i].down & ~down && writer->keys[i].log_tick != (int64_t)write.tick)
    script_wait_until(writer, writer->keys[i].tick + 1);
  if (down & ~writer->keys[i].down) {
    writer->keys[i].log_tick = write.tick;
    writer->keys[i].tick = writer->tick;
  }
  writer->keys[i].down = down;
}

bool kt_opl2_write_script(kt_loader *loader, const kt_opl2_log *log, kt_writer *out) {
  if (log->clock_hz != KT_OPL2_CLOCK_HZ) {
    double cents = 1200 * kt_log2((double)KT_OPL2_CLOCK_HZ / log->clock_hz);
    kt_warn(loader, "a script cannot set the clock to %u Hz, so the pitch moves by %d cents",
            log->clock_hz, (int)__builtin_floor(cents + 0.5));
  }
  uint32_t tick_rate = script_tick_rate(loader, log);
  kt_print(out, "OPL2 %u\n", tick_rate);
  for (int tag = 0; tag < KT_TAG_COUNT; tag++) {
    if (log->tags[tag].length)
      put_script_tag(out, kt_opl2_tag_names[tag], log->tags[tag]);
  }
  if (log->volume)
    kt_print(out, "'@volume %d\n", log->volume);
  script_writer writer = {.out = out};
  for (uint64_t i = 0; i <= log->count; i++) {
    if (log->has_loop && i == log->loop_write) {
      script_wait_until(&writer, kt_opl2_retime(log, log->loop_tick, tick_rate));
      kt_print(out, "'@loop\n");
    }
    if (i == log->count)
      break;
    kt_opl2_write write = log->writes[i];
    script_wait_until(&writer, kt_opl2_retime(log, write.tick, tick_rate));
    if ((write.address & 0xf0) == KT_OPL2_KEY_BLOCK)
      keep_short_note(&writer, write);
    kt_print(out, "r %02x %02x\n", (unsigned)write.address, (unsigned)write.value);
  }
  script_wait_until(&writer, kt_opl2_retime(log, log->ticks, tick_rate));
  return true;
}
