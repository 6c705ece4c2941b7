// Names for files, without their extensions.

const LONGEST_STEM = 48;

/** A piece's name may be anything, but must not lead out of the folder. @param {string} name */
export const safeStem = (name) =>
  [
    ...name
      .replace(/[^\p{L}\p{N} _+()-]+/gu, '_')
      .replace(/^(?=(con|prn|aux|nul|com\d|lpt\d)$)/i, '_'),
  ]
    .slice(0, LONGEST_STEM)
    .join('');

/** Such as 03-Bass. @type {(track: number, name: string) => string} */
export const trackStem = (track, name) => `${String(track + 1).padStart(2, '0')}-${safeStem(name)}`;
