// Which keys of the computer's keyboard play which notes.

/** @type {(keys: string, firstSemitone: number) => [string, number][]} */
const keyRow = (keys, firstSemitone) =>
  keys.split(' ').map((key, i) => {
    const prefix = key.length > 1 ? '' : /\d/.test(key) ? 'Digit' : 'Key';
    return [prefix + key, firstSemitone + i];
  });

/** Semitones above the octave's C, by `code`. */
export const NOTE_KEYS = new Map([
  ...keyRow('Z S X D C V G B H N J M Comma L Period Semicolon Slash', 0),
  ...keyRow('Q 2 W 3 E R 5 T 6 Y 7 U I 9 O 0 P', 12),
]);
