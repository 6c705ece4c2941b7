// The links of pl_synth's tracker and of Sonant-X Live.

/*! Bundles lz-string, copyright (c) 2013 pieroxy, under the MIT licence. */
import LZString from 'lz-string';
import { fromBase64Url, toBase64 } from '../../base/base64.js';
import { compress, decompress } from '../../base/compression.js';
import { KilotoneError } from '../../base/error.js';
import { toPlSynthText } from './pl-synth.js';

// lz-string cannot be stopped halfway. This many characters cannot unpack to more than 32 MiB, and
// are twice what the fullest song in Sonant-X Live takes.
const LONGEST_SONANT_X_LINK = 16384;

/** @type {import('../engine.js').LinkForm[]} */
export const LINKS = [
  {
    name: 'pl_synth',
    start: /^e[AFJN]/,
    async unpack(fragment) {
      const packed = fromBase64Url(fragment);
      const bytes = packed && (await decompress(packed, 'deflate'));
      return bytes && new TextDecoder().decode(bytes);
    },
    writer: {
      option: 'plSynth',
      url: 'https://phoboslab.org/synth/',
      pack: async (piece) => toBase64(await compress(toPlSynthText(piece), 'deflate')),
    },
  },
  {
    name: 'Sonant-X Live',
    start: /^N4[IK]/,
    async unpack(fragment) {
      if (fragment.length > LONGEST_SONANT_X_LINK) {
        const limit = `the limit of ${LONGEST_SONANT_X_LINK} characters`;
        throw new KilotoneError('limit', `the Sonant-X Live link is longer than ${limit}`);
      }
      const text = LZString.decompressFromBase64(fragment);
      return text?.endsWith('}') ? text : undefined;
    },
  },
];
