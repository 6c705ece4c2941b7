// WAV files with the same bytes as `kilotone render` writes.

import { stemsOf } from '../../../js/api/render.js';
import { joinBytes } from '../../../js/base/bytes.js';
import { KilotoneError } from '../../../js/base/error.js';
import { trackStem } from '../../../js/base/file-names.js';
import { WavEncoder } from '../../../js/base/wav.js';
import { load } from '../../../js/index.js';
import { openBlocks } from './blocks.js';
import { Zip } from './zip.js';

/**
 * @import { Options, Source } from '../../../js/index.js'
 * @import { ShowProgress, Written } from './blocks.js'
 *
 * @typedef {{ source: Source, options: Options }} Sound
 */

/** @param {Sound} sound @param {ShowProgress} showProgress */
async function encode({ source, options }, showProgress) {
  const audio = await openBlocks(source, options, showProgress);
  const encoder = new WavEncoder(audio, options.format ?? 's16');
  const data = Array.from(audio.blocks, (block) => encoder.encode(block, block[0].length).slice());
  return { parts: [encoder.header, ...data, encoder.trailer], clipped: encoder.clipped };
}

/** @type {(sound: Sound, showProgress: ShowProgress) => Promise<Written>} */
export async function wavFile(sound, showProgress) {
  const { parts, clipped } = await encode(sound, showProgress);
  return { file: new Blob(parts, { type: 'audio/wav' }), clipped };
}

/** A zip with a file for each track. @type {typeof wavFile} */
export async function stemsFile({ source, options }, showProgress) {
  const piece = await load(source);
  const stems = stemsOf(piece);
  if (!stems.length) throw new KilotoneError('empty', 'no track has any steps');
  const zip = new Zip();
  let clipped = 0;
  for (const [i, { track, name }] of stems.entries()) {
    const wav = await encode({ source: piece, options: { ...options, track } }, (done) =>
      showProgress((i + done) / stems.length),
    );
    clipped += wav.clipped;
    await zip.add(`${trackStem(track, name)}.wav`, joinBytes(wav.parts));
  }
  return { file: zip.finish(), clipped };
}
