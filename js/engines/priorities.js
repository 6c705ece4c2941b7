// The order in which forms are tried on a literal. A form may also take a number in between.

/** The argument of a player's own function, or what the user has named with an option. */
export const STATED = 0;
export const SONG = 10;
/** An object that is a whole file of one engine. */
export const DOCUMENT = 20;
export const INSTRUMENT = 30;
/** A list of numbers that no other form wants. */
export const GUESS = 40;
