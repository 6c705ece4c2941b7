// The WASM target: a build of our C, cut down to what the pieces reach, in a little JavaScript.
//
//   module.js   reads and writes WASM files, with instructions.js and bytes.js
//   trace.js    plays the pieces and notes what they use
//   trim.js     removes the rest
//   player.js   writes the JavaScript

import packedFull from '#built/full.js';
import { fromBase64 } from '../../base/base64.js';
import { joinBytes, roundUp } from '../../base/bytes.js';
import { decompress } from '../../base/compression.js';
import { BLOCK_FRAMES } from '../../core/core.js';
import { sharedPacker } from '../plan.js';
import { PAGE_BYTES, readModule, writeModule } from './module.js';
import { writePlayer } from './player.js';
import { Tracer } from './trace.js';
import { trim } from './trim.js';

/**
 * @import { Plan } from '../plan.js'
 * @import { Layout } from './player.js'
 * @import { Image } from '../../engines/engine.js'
 */

const ALIGNMENT = 16;

/** @type {Map<string, Promise<Tracer>>} */
const tracers = new Map();

/** @param {string} packed deflated, in base64 */
const unpack = async (packed) =>
  /** @type {Uint8Array} */ (await decompress(fromBase64(packed), 'deflate'));

/** @param {string} packed a WASM file */
function tracerOf(packed) {
  const open = async () => new Tracer(readModule(await unpack(packed)));
  const tracer = tracers.get(packed) ?? open();
  tracers.set(packed, tracer);
  return tracer;
}

/**
 * wasm/pack/core.c has the layout.
 * @param {Plan} plan
 * @returns {Image}
 */
function coreImage({ job: { kind, data, settings, size = 0 } }) {
  const header = new Uint32Array([size, kind, data.length, settings.length / 2]);
  return {
    data: joinBytes([header, new Float64Array(settings), data]),
    memoryBytes: 8 * BLOCK_FRAMES + size,
  };
}

/**
 * @param {Plan[]} plans
 * @param {Image[]} images
 * @param {number} start the first free address
 * @returns {Layout}
 */
function layOut(plans, images, start) {
  const padded = images.map(({ data }) => joinBytes([data, new Uint8Array(-data.length & 7)]));
  const bytes = joinBytes(padded);
  const workspace = roundUp(start + bytes.length, ALIGNMENT);
  let end = start;
  const pieces = plans.map(({ rate, channels, frames, length, repeat }, i) => {
    const address = end;
    end += padded[i].length;
    const pages = Math.ceil((workspace + images[i].memoryBytes) / PAGE_BYTES);
    return { address, bytes: padded[i].length, pages, rate, channels, frames, length, repeat };
  });
  const pages = Math.min(...pieces.map((piece) => piece.pages));
  return { segment: { address: start, bytes }, workspace, pages, pieces };
}

/**
 * @param {Plan[]} plans
 * @param {{ signal?: AbortSignal, stream?: boolean }} options
 * @returns {Promise<import('../breakdown.js').Player>}
 */
export async function generateWasm(plans, { signal, stream }) {
  const own = sharedPacker(plans);
  const small = own?.pieces.map(own.packer.image) ?? [];
  const allSmall = own && small.every((image) => image !== undefined);
  const tracer = await (allSmall ? tracerOf(own.packer.module) : tracerOf(packedFull));
  const layout = layOut(plans, allSmall ? small : plans.map(coreImage), tracer.free);
  const coverage = await tracer.trace(layout, signal);
  const write = (/** @type {boolean} */ keepsExits) => {
    const module = trim(tracer.module, coverage, keepsExits);
    module.segments.push(layout.segment);
    return writeModule(module, layout.pages);
  };
  const shortest = write(false);
  const module = WebAssembly.validate(shortest) ? shortest : write(true);
  return { source: writePlayer(module, layout, stream), returns: stream ? 'node' : 'promise' };
}
