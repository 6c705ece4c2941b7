// Sonant: pl_synth's instrument, and the files, links and text forms of it and its forebears.

import { KilotoneError } from '../../base/error.js';
import { FORMS } from './forms.js';
import {
  ADDED_LFO,
  changeSonant,
  checkSonant,
  encodeSonant,
  LFO_ON_PITCH,
  sonantNoteFrames,
} from './instrument.js';
import { LINKS } from './links.js';
import { toPlSynthC } from './pl-synth.js';
import { fromSnt, SNT_BYTES } from './snt.js';

/** @type {import('../engine.js').Engine} */
export const sonant = {
  name: 'sonant',
  label: 'Sonant',
  instrument: {
    check: checkSonant,
    encode: encodeSonant,
    noteFrames: sonantNoteFrames,
    change: changeSonant,
    versionOf: (values) => (values[LFO_ON_PITCH] === ADDED_LFO ? 2 : 1),
  },
  extensions: ['.snt'],

  guess({ bytes, extension }) {
    if (bytes.length !== SNT_BYTES) {
      if (extension !== '.snt') return undefined;
      const code = bytes.length < SNT_BYTES ? 'truncated' : 'invalid';
      const cause = bytes.length < SNT_BYTES ? 'is cut short' : 'is too long';
      throw new KilotoneError(
        code,
        `it ${cause}: a .snt file has ${SNT_BYTES} bytes, not ${bytes.length}`,
      );
    }
    return { kind: 'song', song: fromSnt(bytes) };
  },

  forms: FORMS,
  links: LINKS,
  songWriters: { '.h': toPlSynthC },
  instrumentWriters: { '.h': toPlSynthC },
};
