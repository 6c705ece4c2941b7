import { joinBytes } from './bytes.js';
import { KilotoneError } from './error.js';
import { MAX_INPUT_BYTES } from './limits.js';

// Deflate expands a thousandfold at most, so slices this small keep a bomb near the limit.
const SLICE_BYTES = 4096;

/**
 * @param {Uint8Array} bytes
 * @param {CompressionFormat} format
 * @returns {Promise<{ plain: Uint8Array, isWhole: boolean }>} of data that is damaged or cut short,
 *   what came before the fault
 */
export async function decompressStart(bytes, format) {
  const { readable, writable } = new DecompressionStream(format);
  const writer = writable.getWriter();
  const feed = async () => {
    // Node drops what the last slice gave if the end is missing, so that slice is one byte.
    const body = bytes.subarray(0, -1);
    for (let at = 0; at < body.length; at += SLICE_BYTES) {
      await writer.write(body.slice(at, at + SLICE_BYTES));
    }
    await writer.write(bytes.slice(-1));
    await writer.close();
  };
  // A failure shows on the reading side too.
  feed().catch(() => {});

  const reader = readable.getReader();
  const chunks = [];
  for (let length = 0; length <= MAX_INPUT_BYTES; ) {
    const result = await reader.read().catch(() => undefined);
    if (!result || result.done) return { plain: joinBytes(chunks), isWhole: Boolean(result) };
    chunks.push(result.value);
    length += result.value.length;
  }
  await reader.cancel();
  throw new KilotoneError('limit', 'it unpacks to more than the limit of 32 MiB');
}

/**
 * @param {Uint8Array} bytes
 * @param {CompressionFormat} format
 * @returns {Promise<Uint8Array | undefined>} nothing if the data is damaged or cut short
 */
export async function decompress(bytes, format) {
  const { plain, isWhole } = await decompressStart(bytes, format);
  return isWhole ? plain : undefined;
}

/**
 * @param {Uint8Array | string} data
 * @param {CompressionFormat} format
 */
export async function compress(data, format) {
  // Not through a Blob, which WebKit's workers cannot read on a page from file://.
  const packed = new Response(data.slice()).body?.pipeThrough(new CompressionStream(format));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}
