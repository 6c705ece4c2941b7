#include "core/text.h"

#include <stdarg.h>
#include <string.h>

void kt_put(kt_writer *out, uint8_t byte) {
  if (out->length < out->capacity)
    out->at[out->length] = byte;
  out->length++;
}

static void put_digits(kt_writer *out, uint64_t value, uint32_t base, int least) {
  char digits[20];
  int count = 0;
  for (; value || count < least; value /= base)
    digits[count++] = "0123456789abcdef"[value % base];
  while (count)
    kt_put(out, digits[--count]);
}

static void put_signed(kt_writer *out, int64_t value) {
  if (value < 0)
    kt_put(out, '-');
  put_digits(out, value < 0 ? -(uint64_t)value : (uint64_t)value, 10, 1);
}

static void put_string(kt_writer *out, const char *text, int most) {
  for (int i = 0; i < most && text[i]; i++)
    kt_put(out, text[i]);
}

static void put_formatted(kt_writer *out, const char *format, va_list values) {
  for (; *format; format++) {
    if (*format != '%' || *++format == '%') {
      kt_put(out, *format);
    } else if (*format == 'd') {
      put_signed(out, va_arg(values, int));
    } else if (*format == 'u') {
      put_digits(out, va_arg(values, unsigned), 10, 1);
    } else if (*format == 'c') {
      kt_put(out, va_arg(values, int));
    } else if (*format == 's') {
      put_string(out, va_arg(values, const char *), INT32_MAX);
    } else {
      // The rest are three letters long: lld, 02x and .*s
      if (*format == 'l') {
        put_signed(out, va_arg(values, long long));
      } else if (*format == '0') {
        put_digits(out, va_arg(values, unsigned), 16, 2);
      } else {
        int most = va_arg(values, int);
        put_string(out, va_arg(values, const char *), most);
      }
      format += 2;
    }
  }
}

void kt_print(kt_writer *out, const char *format, ...) {
  va_list values;
  va_start(values, format);
  put_formatted(out, format, values);
  va_end(values);
}

void kt_print_json_string(kt_writer *out, kt_bytes text) {
  kt_put(out, '"');
  for (uint32_t i = 0; i < text.length; i++) {
    uint8_t byte = text.at[i];
    if (byte < ' ' || byte == '"' || byte == '\\')
      kt_print(out, "\\u00%02x", byte);
    else
      kt_put(out, byte);
  }
  kt_put(out, '"');
}

static void add_to_message(kt_loader *loader, const char *format, va_list values) {
  kt_writer out = {(uint8_t *)loader->message, KT_MESSAGE_SIZE - 1, loader->message_length};
  put_formatted(&out, format, values);
  loader->message_length = out.length < out.capacity ? out.length : out.capacity;
  loader->message[loader->message_length] = 0;
}

bool kt_fail(kt_loader *loader, uint32_t status, const char *format, ...) {
  if (loader->status != KT_OK)
    return false;
  loader->status = status;
  loader->message_length = 0;
  va_list values;
  va_start(values, format);
  add_to_message(loader, format, values);
  va_end(values);
  return false;
}

void kt_explain(kt_loader *loader, const char *format, ...) {
  va_list values;
  va_start(values, format);
  add_to_message(loader, format, values);
  va_end(values);
}

void kt_locate(kt_loader *loader, const char *thing, uint32_t number) {
  char cause[KT_MESSAGE_SIZE];
  memcpy(cause, loader->message, sizeof cause);
  loader->message_length = 0;
  kt_explain(loader, "%s %u: %s", thing, number, cause);
}

void kt_warn(kt_loader *loader, const char *format, ...) {
  if (loader->status != KT_OK)
    return;
  va_list values;
  va_start(values, format);
  add_to_message(loader, format, values);
  va_end(values);
  kt_explain(loader, "\n");
}
