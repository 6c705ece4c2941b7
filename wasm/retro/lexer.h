// Splits a script into the tokens of Shastina, the stack language that Retro is written in.

#ifndef KT_RETRO_LEXER_H
#define KT_RETRO_LEXER_H

#include "core/loader.h"

// Each of ( ) [ ] , % ; is a token whose type is that character. These are the other types.
enum {
  RETRO_END_OF_TEXT,
  RETRO_END_MARK, // |;
  RETRO_WORD,
  RETRO_STRING,
  RETRO_UNCLOSED_STRING,
};

typedef struct {
  uint32_t type;
  kt_bytes text; // a string's is without its quotes
  uint32_t line;
} retro_token;

typedef struct {
  const uint8_t *at, *end;
  uint32_t line;
} retro_lexer;

retro_lexer retro_lex(kt_bytes script);
retro_token retro_next_token(retro_lexer *lexer);

static inline bool retro_text_is(kt_bytes text, const char *word) {
  uint32_t i = 0;
  while (i < text.length && word[i] && text.at[i] == (uint8_t)word[i])
    i++;
  return i == text.length && !word[i];
}

// The arguments of a %.*s that shows a text in a message, or the start of a long one.
#define RETRO_SHOWN(text) ((text).length < 40 ? (int)(text).length : 40), (const char *)(text).at

#endif
