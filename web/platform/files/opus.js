// Opus files, from the browser's own encoder.

import { joinBytes } from '../../../js/base/bytes.js';
import { KilotoneError } from '../../../js/base/error.js';
import { load } from '../../../js/index.js';
import { times } from '../../model/values.js';
import { openBlocks } from './blocks.js';
import { OPUS_RATE, oggOpus, PACKET_FRAMES } from './ogg.js';

/**
 * @import { Options, Source } from '../../../js/index.js'
 * @import { ShowProgress, Written } from './blocks.js'
 */

// libopus's, for an encoder that does not tell its own in an OpusHead.
const USUAL_DELAY = 312;
const DELAY_AT = 10;
const MOST_WAITING_BLOCKS = 4;

/** @type {(channels: number, bitrate?: number) => AudioEncoderConfig} */
const configOf = (numberOfChannels, bitrate = 128000) => ({
  codec: 'opus',
  sampleRate: OPUS_RATE,
  numberOfChannels,
  bitrate,
  opus: { frameDuration: (1e6 * PACKET_FRAMES) / OPUS_RATE },
});

export const canEncodeOpus = async () =>
  (await globalThis.AudioEncoder?.isConfigSupported(configOf(2)).catch(() => {}))?.supported;

/** @type {(channels: Float32Array[], frame: number) => AudioData} */
const audioDataOf = (channels, frame) =>
  new AudioData({
    format: 'f32-planar',
    sampleRate: OPUS_RATE,
    numberOfChannels: channels.length,
    numberOfFrames: channels[0].length,
    timestamp: Math.round((1e6 * frame) / OPUS_RATE),
    data: joinBytes(channels),
  });

/**
 * @param {{ source: Source, options: Options & { bitrate?: number } }} sound
 * @param {ShowProgress} showProgress
 * @returns {Promise<Written>}
 */
export async function opusFile({ source, options: { bitrate, ...options } }, showProgress) {
  const piece = await load(source);
  const audio = await openBlocks(piece, { ...options, rate: OPUS_RATE }, showProgress);
  /** @type {Uint8Array[]} */
  const packets = [];
  let delay = USUAL_DELAY;
  /** @type {Error | undefined} */
  let failure;
  let wake = () => {};
  const encoder = new AudioEncoder({
    output(chunk, metadata) {
      const packet = new Uint8Array(chunk.byteLength);
      chunk.copyTo(packet);
      packets.push(packet);
      const head = metadata?.decoderConfig?.description;
      if (head instanceof ArrayBuffer) delay = new DataView(head).getUint16(DELAY_AT, true);
    },
    error({ message }) {
      failure = new KilotoneError('platform', `the browser's Opus encoder failed: ${message}`);
      wake();
    },
  });
  encoder.ondequeue = () => wake();
  encoder.configure(configOf(audio.channels, bitrate));

  let frame = 0;
  /** @param {Float32Array[]} block */
  async function feed(block) {
    while (!failure && encoder.encodeQueueSize > MOST_WAITING_BLOCKS)
      await new Promise((resolve) => {
        wake = () => resolve(undefined);
      });
    if (failure) throw failure;
    const data = audioDataOf(block, frame);
    encoder.encode(data);
    data.close();
    frame += block[0].length;
  }
  for (const block of audio.blocks) await feed(block);
  // Silence pushes the end of the sound through the encoder's delay.
  await feed(times(audio.channels, () => new Float32Array(2 * PACKET_FRAMES)));
  await encoder.flush();
  encoder.close();

  const { title, author } = (piece.kind === 'song' && piece.song[2]) || {};
  const tags = [title && `TITLE=${title}`, author && `ARTIST=${author}`].flatMap(
    (tag) => tag || [],
  );
  return { file: oggOpus(packets, { ...audio, delay, tags }) };
}
