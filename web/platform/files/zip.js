// Writes a zip file. The platform's gzip gives both the deflated data and its checksum.

import { compress } from '../../../js/base/compression.js';
import { KilotoneError } from '../../../js/base/error.js';
import { bytesOf, u16, u32, utf8 } from './fields.js';

const GZIP_HEADER_BYTES = 10;
const VERSION = u16(20);
const NAMES_ARE_UTF8 = u16(0x800);
const DEFLATED = u16(8);

/** As MS-DOS kept it. @param {Date} time */
const stampOf = (time) => [
  ...u16((time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1)),
  ...u16(((time.getFullYear() - 1980) << 9) | ((time.getMonth() + 1) << 5) | time.getDate()),
];

export class Zip {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  #parts = [];
  /** @type {number[][]} */
  #directory = [];
  #length = 0;

  /** @type {(name: string, content: Uint8Array) => Promise<void>} */
  async add(name, content) {
    const gzip = await compress(content, 'gzip');
    const data = gzip.subarray(GZIP_HEADER_BYTES, -8);
    const checksum = [...gzip.subarray(-8, -4)];
    const path = utf8(name);
    const facts = [
      [VERSION, NAMES_ARE_UTF8, DEFLATED, stampOf(new Date()), checksum],
      [u32(data.length), u32(content.length), u16(path.length), u16(0)],
    ].flat(2);
    const header = bytesOf(utf8('PK\x03\x04'), facts, path);
    const noCommentOrAttributes = Array(10).fill(0);
    this.#directory.push(
      [utf8('PK\x01\x02'), VERSION, facts, noCommentOrAttributes, u32(this.#length), path].flat(),
    );
    this.#parts.push(header, data);
    this.#length += header.length + data.length;
    if (this.#length >= 2 ** 32)
      throw new KilotoneError('limit', 'it is over the 4 GiB limit of a zip file');
  }

  finish() {
    const directory = bytesOf(...this.#directory);
    const count = u16(this.#directory.length);
    const place = [...u32(directory.length), ...u32(this.#length)];
    const end = bytesOf(utf8('PK\x05\x06'), u32(0), count, count, place, u16(0));
    return new Blob([...this.#parts, directory, end], { type: 'application/zip' });
  }
}
