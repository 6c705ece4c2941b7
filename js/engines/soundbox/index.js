// SoundBox: its instrument, and its songs as text, files and links.

import { fromBase64Url, toBase64Url } from '../../base/base64.js';
import { KilotoneError } from '../../base/error.js';
import { toSbox, toSoundBoxJs } from './export.js';
import { FORMS } from './forms.js';
import { instrument } from './instrument.js';
import { readSbox } from './sbox.js';

const WRITERS = { '.sbox': toSbox, '.soundbox': toSoundBoxJs };

/** @type {import('../engine.js').Engine} */
export const soundbox = {
  name: 'soundbox',
  label: 'SoundBox',
  instrument,
  extensions: ['.sbox'],
  recognise: ({ bytes }) => readSbox(bytes),
  forms: FORMS,
  songWriters: WRITERS,
  instrumentWriters: WRITERS,

  links: [
    {
      name: 'SoundBox',
      start: /^U0Jve/,
      async unpack(fragment) {
        const bytes = fromBase64Url(fragment);
        try {
          return bytes && (await readSbox(bytes));
        } catch (error) {
          if (error instanceof KilotoneError && error.code === 'truncated') return undefined;
          throw error;
        }
      },
      writer: {
        option: 'soundbox',
        url: 'https://sb.bitsnbites.eu/',
        lead: '?data=',
        async pack(piece) {
          if (piece.kind === 'song' || piece.kind === 'instrument')
            return toBase64Url(await toSbox(piece));
          throw new KilotoneError('unsupported', 'a SoundBox link holds only a song or instrument');
        },
      },
    },
  ],
};
