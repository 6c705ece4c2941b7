// Puts Opus packets into an Ogg file (RFC 3533 and RFC 7845).

import { joinBytes } from '../../../js/base/bytes.js';
import { bytesOf, u16, u32, u64, utf8 } from './fields.js';

export const OPUS_RATE = 48000;
export const PACKET_FRAMES = 960;

const [FIRST_PAGE, LAST_PAGE] = [2, 4];
const SERIAL = utf8('kilo');
const CHECKSUM_AT = 22;
const POLYNOMIAL = 0x04c11db7;
// A packet takes at most 6 of a page's 255 segments.
const PAGE_PACKETS = 40;

/** @param {Uint8Array} bytes */
function checksumOf(bytes) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? POLYNOMIAL : 0);
  }
  return sum >>> 0;
}

/** @type {(packets: Uint8Array[], number: number, frames: number, flags?: number) => Uint8Array<ArrayBuffer>} */
function pageOf(packets, number, frames, flags = 0) {
  const segments = packets.flatMap(({ length }) => [
    ...Array(Math.floor(length / 255)).fill(255),
    length % 255,
  ]);
  const start = bytesOf(utf8('OggS'), 0, flags, u64(frames), SERIAL, u32(number), u32(0));
  const page = joinBytes([start, bytesOf(segments.length, segments), ...packets]);
  page.set(u32(checksumOf(page)), CHECKSUM_AT);
  return page;
}

/**
 * @param {Uint8Array[]} packets of PACKET_FRAMES each; those past the end are left out
 * @param {{ channels: number, frames: number, delay: number, tags: string[] }} sound `delay` is the
 *   encoder's, in frames, and a tag is such as TITLE=Rain
 */
export function oggOpus(packets, { channels, frames, delay, tags }) {
  const head = bytesOf(utf8('OpusHead'), 1, channels, u16(delay), u32(OPUS_RATE), u16(0), 0);
  const [vendor, ...comments] = ['kilotone', ...tags]
    .map(utf8)
    .map((text) => [...u32(text.length), ...text]);
  const about = bytesOf(utf8('OpusTags'), vendor, u32(comments.length), ...comments);
  const pages = [pageOf([head], 0, 0, FIRST_PAGE), pageOf([about], 1, 0)];
  const count = Math.ceil((delay + frames) / PACKET_FRAMES);
  for (let from = 0; from < count; from += PAGE_PACKETS) {
    const to = Math.min(from + PAGE_PACKETS, count);
    // The last page ends within its last packet, so the file has the exact length and can loop.
    const end = Math.min(to * PACKET_FRAMES, delay + frames);
    pages.push(pageOf(packets.slice(from, to), pages.length, end, to === count ? LAST_PAGE : 0));
  }
  return new Blob(pages, { type: 'audio/ogg' });
}
