/** The argument of a player's own function, or what the user has named with an option. */
export const STATED: 0;
export const SONG: 10;
/** An object that is a whole file of one engine. */
export const DOCUMENT: 20;
export const INSTRUMENT: 30;
/** From here on, a literal counts only if it is picked by name, or its text holds nothing surer. */
export const GUESS: 40;
