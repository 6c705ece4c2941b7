#include "retro/lexer.h"

retro_lexer retro_lex(kt_bytes script) {
  const uint8_t *at = script.at;
  if (!script.length)
    return (retro_lexer){at, at, 1};
  bool has_byte_order_mark = script.length >= 3 && at[0] == 0xef && at[1] == 0xbb && at[2] == 0xbf;
  return (retro_lexer){has_byte_order_mark ? at + 3 : at, at + script.length, 1};
}

static bool is_script_space(uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

static bool ends_script_word(uint8_t byte) {
  return is_script_space(byte) || byte == '(' || byte == ')' || byte == '[' || byte == ']' ||
         byte == ',' || byte == '%' || byte == ';' || byte == '"' || byte == '#';
}

static void skip_to_token(retro_lexer *lexer) {
  for (bool in_comment = false; lexer->at < lexer->end; lexer->at++) {
    uint8_t byte = *lexer->at;
    if (byte == '\n') {
      lexer->line++;
      in_comment = false;
    } else if (byte == '#') {
      in_comment = true;
    } else if (!in_comment && !is_script_space(byte)) {
      return;
    }
  }
}

retro_token retro_next_token(retro_lexer *lexer) {
  uint32_t last_line = lexer->line;
  skip_to_token(lexer);
  const uint8_t *start = lexer->at;
  const uint8_t *end = lexer->end;
  if (start == end)
    return (retro_token){RETRO_END_OF_TEXT, {start, 0}, last_line};

  const uint8_t *at = start + 1;
  if (*start == '"') {
    while (at < end && *at != '"' && *at != '\n')
      at++;
    bool is_closed = at < end && *at == '"';
    lexer->at = at + is_closed;
    uint32_t type = is_closed ? RETRO_STRING : RETRO_UNCLOSED_STRING;
    return (retro_token){type, {start + 1, at - start - 1}, lexer->line};
  }

  uint32_t type = *start;
  if (*start == '|' && at < end && *at == ';') {
    type = RETRO_END_MARK;
    at++;
  } else if (!ends_script_word(*start)) {
    type = RETRO_WORD;
    while (at < end && !ends_script_word(*at))
      at++;
  }
  lexer->at = at;
  return (retro_token){type, {start, at - start}, lexer->line};
}
