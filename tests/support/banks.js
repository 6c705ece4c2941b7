// Files of several pieces, made to order: OPL instrument banks, and sounds.dat.
// A voice here is { name, modulator, carrier, connection }, with registers 20, 40, 60, 80 and E0.

const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const zeros = (length) => Buffer.alloc(length);
const padded = (part, length) => Buffer.concat([Buffer.from(part)], length);
const big = (value) => [(value >> 8) & 255, value & 255];
const little = (value) => big(value).reverse();
const slots = (count, voices, write) => Array.from({ length: count }, (_, i) => write(voices[i]));

export const REED = {
  name: 'Reed',
  modulator: [0xab, 0x52, 0xe3, 0x47, 1],
  carrier: [0x71, 0x84, 0xd2, 0x19, 2],
  connection: 0x3a,
};

export const BELL = {
  name: 'Bell',
  modulator: [0x0e, 0xc9, 0xf4, 0xf5, 0],
  carrier: [0x02, 0x00, 0xf3, 0x76, 3],
  connection: 0x01,
};

const BLANK = { name: '', modulator: zeros(5), carrier: zeros(5), connection: 0 };

/** `drum` counts from 1, the bass drum. */
const creativeVoice = ({ modulator, carrier, connection, drum, offset = 0, key = 0 } = BLANK) => [
  ...[...modulator].flatMap((value, i) => [value, carrier[i]]),
  ...[connection, drum ? drum + 5 : 0, offset & 255, key, 0, 0],
];

export const sbi = (voice, signature = 'SBI\x1a') =>
  bytesOf(signature, padded(voice.name, 32), creativeVoice(voice));

/** Banks take their voices by number: an object, or a list. */
export const ibk = (voices) =>
  bytesOf(
    'IBK\x1a',
    ...slots(128, voices, creativeVoice),
    ...slots(128, voices, ({ name } = BLANK) => padded(name, 9)),
  );

export function op2(voices) {
  const operator = ([character, level, ...rest]) => [character, ...rest, level & 0xc0, level & 63];
  const half = ({ modulator, carrier, connection, offset = 0 } = BLANK) =>
    bytesOf(operator(modulator), [connection], operator(carrier), [0], little(offset));
  const entry = (voice = BLANK) => {
    const { second, key = 0, detune = 0 } = voice;
    const head = [(key ? 1 : 0) + (second ? 4 : 0), 0, 128 + detune, key];
    return bytesOf(head, half(voice), half(second));
  };
  const names = slots(175, voices, ({ name } = BLANK) => padded(name, 32));
  return bytesOf('#OPL_II#', ...slots(175, voices, entry), ...names);
}

function woplEntry(voice) {
  if (!voice) return padded([...zeros(39), 4, 0, 0, 1, 0, 0xf0], 62);
  const { name, second = BLANK, offset = 0, detune = 0, key = 0, drum = 0, flags = 0 } = voice;
  return bytesOf(
    padded(name, 32),
    [...big(offset), ...big(second.offset ?? 0), 0, detune & 255, key],
    [flags | (voice.second ? 3 : 0) | (drum << 3), voice.connection, second.connection],
    ...[voice, second].flatMap(({ modulator, carrier }) => [carrier, modulator]),
  );
}

export const opli = (voice, isDrum = 0) =>
  bytesOf('WOPL3-INST\0', [2, 0, isDrum], woplEntry(voice));

/** Each bank may have a MIDI `number`. */
export function wopl(melodic, drums, { version = 3, depths = 0 } = {}) {
  const banks = [...melodic, ...drums];
  const entry = (voice) => padded(woplEntry(voice), version < 3 ? 62 : 66);
  return bytesOf(
    'WOPL3-BANK\0',
    [version, 0, ...big(melodic.length), ...big(drums.length), depths, 0],
    ...(version < 2 ? [] : banks.map(({ number = 0 }) => bytesOf(zeros(32), little(number)))),
    ...banks.flatMap((voices) => slots(128, voices, entry)),
  );
}

/** The names are sorted, and one more that is not used follows them. */
export function bnk(voices, { isHmi = false } = {}) {
  const operator = ([character, level, attackDecay, sustainRelease], feedback, connection) => [
    ...[level >> 6, character & 15, feedback, attackDecay >> 4, sustainRelease >> 4],
    ...[(character >> 5) & 1, attackDecay & 15, sustainRelease & 15, level & 63],
    ...[character >> 7, (character >> 6) & 1, (character >> 4) & 1, connection],
  ];
  const record = ({ modulator, carrier, connection, drum }) => [
    ...(drum ? [1, drum + 5] : [0, 0]),
    ...operator(modulator, connection >> 1, (connection & 1) ^ !isHmi),
    ...operator(carrier, 0xfe, 0x11),
    ...[modulator[4], carrier[4]],
  ];
  const names = [...voices.entries()]
    .sort(([, a], [, b]) => a.name.localeCompare(b.name))
    .map(([i, { name }]) => bytesOf(little(i), [Number(!isHmi)], padded(name, 9)));
  if (!isHmi) names.push(zeros(12));
  const fields = [voices.length, names.length, 28, 0, 28 + 12 * names.length, 0].flatMap(little);
  return bytesOf([Number(!isHmi), 0], 'ADLIB-', fields, zeros(8), ...names, ...voices.map(record));
}

export const soundsDat = (ids, effects) =>
  bytesOf(...ids.flatMap((id, i) => [big(id), effects[i]]), [0xff, 0xff]);
