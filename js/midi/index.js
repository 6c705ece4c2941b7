// Standard MIDI Files, both ways. See docs/midi.md.
//
//   bytes ─ read-file ─► events ─ performance ─► notes ─ parts, staves ─► columns ─ to-song ─► song
//   song ─ lines ─► notes and curves ─ channel-events, from-song ─► events ─ write-file ─► bytes

import { checkInteger, wrongValue } from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { generalMidiVoices } from '../engines/index.js';
import { fromSong } from './from-song.js';
import { isMidi, readFile } from './read-file.js';
import { toSong } from './to-song.js';

const EXTENSIONS = ['.mid', '.midi', '.kar', '.rmi'];
const MOST_GRID = 96;
const SEPARATE_SEQUENCES = 2;

/** @param {unknown} file */
function readBank(file) {
  const bytes = file instanceof ArrayBuffer ? new Uint8Array(file) : file;
  if (!(bytes instanceof Uint8Array)) throw wrongValue(file, 'bank', "a file's bytes", 'option');
  try {
    return generalMidiVoices(bytes);
  } catch (error) {
    if (error instanceof KilotoneError) error.message = `the bank: ${error.message}`;
    throw error;
  }
}

/** @type {import('../engines/engine.js').FileReader} */
function read({ bytes }, { grid, bank }) {
  if (grid !== undefined) checkInteger(grid, 'grid', 1, MOST_GRID, 'option');
  const options = { grid, bank: bank === undefined ? undefined : readBank(bank) };
  const file = readFile(bytes);
  if (file.format !== SEPARATE_SEQUENCES || file.tracks.length < 2) return toSong(file, options);
  const entries = file.tracks.map((track) => ({
    read: () => toSong({ ...file, tracks: [track] }, options),
  }));
  return { entries };
}

/** It makes no sound of its own, but is asked about files as an engine is. @type {import('../engines/engine.js').Engine} */
export const midi = {
  name: 'midi',
  label: 'MIDI',
  extensions: EXTENSIONS,
  recognise: (input, options) => (isMidi(input.bytes) ? read(input, options) : undefined),
  guess: (input, options) =>
    EXTENSIONS.includes(input.extension) ? read(input, options) : undefined,
  loadFlags: {
    bank: {
      value: 'FILE',
      help: 'MIDI files: play them with this bank of OPL2 instruments',
      parse: (path, { file }) => file(path),
    },
    grid: {
      value: 'N',
      help: 'MIDI files: round notes to N rows a beat',
      parse(text, { number, refuse }) {
        const rows = number(text);
        const isGrid = Number.isInteger(rows) && rows >= 1 && rows <= MOST_GRID;
        return isGrid ? rows : refuse(`a whole number from 1 to ${MOST_GRID}`, text);
      },
    },
  },
  songWriters: { '.mid': fromSong },
};
