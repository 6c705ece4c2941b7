// What a link of any version looks like: `kt`, a digit for the version, the content, and a check.
// There are only letters and digits in it, since Markdown and mail give `_` and `-` meanings.

import { checkVersion } from '../base/check.js';
import { RADIX } from './range.js';

const LINK_VERSION = 2;

/** The start of a link, or as much as is left of it. */
export const LINK_START = /^k(t\d|t?\s*$)/;

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const START_LENGTH = 3;
const CHECK_LENGTH = 4;
const CHECK_MODULUS = 14776331; // the largest prime that fits

/** @param {string} text */
function checkOf(text) {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum = (sum * 127 + text.charCodeAt(i)) % CHECK_MODULUS;
  let check = '';
  for (; check.length < CHECK_LENGTH; sum = Math.floor(sum / RADIX)) check += DIGITS[sum % RADIX];
  return check;
}

/**
 * @param {Uint8Array} digits
 * @param {number} version
 */
export function frame(digits, version = 1) {
  const content = new TextDecoder().decode(digits.map((digit) => DIGITS.charCodeAt(digit)));
  const text = `kt${version}${content}`;
  return text + checkOf(text);
}

/**
 * @param {string} fragment whatever follows its letters and digits is ignored
 * @returns {{ version: number, digits: Uint8Array } | undefined} nothing if the check fails
 */
export function unframe(fragment) {
  const [link] = fragment.split(/[^a-z\d]/i, 1);
  const text = link.slice(0, -CHECK_LENGTH);
  if (text.length <= START_LENGTH || !link.endsWith(checkOf(text))) return undefined;
  const version = checkVersion(Number(text[START_LENGTH - 1]), 'the link', LINK_VERSION);
  const codes = new TextEncoder().encode(text.slice(START_LENGTH));
  const values = new Uint8Array(128).map((_, code) => DIGITS.indexOf(String.fromCharCode(code)));
  return { version, digits: codes.map((code) => values[code]) };
}
