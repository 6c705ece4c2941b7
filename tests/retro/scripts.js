// Writing small scripts, and reading back what they compile to.

import assert from 'node:assert/strict';
import { convert } from '../../js/index.js';

/** The body starts on line 3. */
export const script = (body, rate = 60) => `%retro 1.0;\n%rate ${rate};\n${body}\n|;\n`;

export const PLAIN = '(x x x x instr)';

export const dict = (entries) =>
  `dict ${Object.entries(entries)
    .map(([name, value]) => `"${name}" ${value} m `)
    .join('')}end`;

export const instrument = ({ parent = 'x', channel = {}, op0 = {}, op1 = {} }) =>
  `(${parent} ${[channel, op0, op1].map(dict).join(' ')} instr)`;

const OPERATOR_OFFSETS = [0, 1, 2, 8, 9, 10, 16, 17, 18];

/** Banks 20, 40, 60, 80 and E0 for each of the two operators, then A0, B0 and C0. */
export const CHANNEL_ADDRESSES = OPERATOR_OFFSETS.map((offset, channel) => [
  ...[0x20, 0x40, 0x60, 0x80, 0xe0].flatMap((bank) => [bank + offset, bank + offset + 3]),
  ...[0xa0, 0xb0, 0xc0].map((bank) => bank + channel),
]);

const CHANNEL_AT = new Map(
  CHANNEL_ADDRESSES.flatMap((addresses, channel) => addresses.map((one) => [one, channel])),
);

/**
 * Runs a hardware script, holding it to the grammar and to the compiler's promises. Returns its rate,
 * its length, and a state for each cycle that has writes.
 */
export function run(text) {
  const [header, ...lines] = text.split('\n');
  const rate = Number(/^OPL2 ([1-9]\d*)$/.exec(header)?.[1]);
  assert.ok(rate <= 1024, header);
  const registers = [];
  const states = [];
  let cycle = 0;
  let keyed = [];
  let writes = 0;
  const endCycle = () => {
    if (writes) states.push({ cycle, registers: [...registers], keyed, writes });
    keyed = [];
    writes = 0;
  };
  for (const line of lines) {
    assert.match(line, /^(r [\da-f]{2} [\da-f]{2}|w \d+|'[ -~]*|)$/i);
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'w') {
      assert.ok(words[0] < 2 ** 31, line);
      endCycle();
      cycle += Number(words[0]);
    } else if (instruction === 'r') {
      const [address, value] = words.map((word) => Number.parseInt(word, 16));
      const channel = CHANNEL_AT.get(address);
      assert.notEqual(value, registers[address], `cycle ${cycle}: ${line} changes nothing`);
      assert.ok(!keyed.includes(channel), `cycle ${cycle}: ${line} follows the key`);
      if (address === 0xbd || address === 0x08) assert.deepEqual(keyed, [], `cycle ${cycle}`);
      if (address === 0xb0 + channel && value & ~registers[address] & 0x20) keyed.push(channel);
      registers[address] = value;
      writes++;
    }
  }
  endCycle();
  for (const address of [0x01, 0x08, 0xbd, ...CHANNEL_ADDRESSES.flat()]) {
    assert.ok(address in states[0].registers, `register ${address.toString(16)} is not set`);
  }
  const at = (when) => states.findLast((state) => state.cycle <= when).registers;
  return { rate, cycles: cycle, states, at };
}

export async function hardwareScript(source) {
  const written = await convert(source, 'opl2');
  return typeof written === 'string' ? written : new TextDecoder().decode(written);
}

export const compile = async (body, rate) => run(await hardwareScript(script(body, rate)));

export const channelOf = (registers, channel) =>
  CHANNEL_ADDRESSES[channel].map((address) => registers[address]);

/** The block and f_num of an F, as the 13 bits that they have in registers B0 and A0. */
export function pitchBits(F) {
  const hertz = Math.exp((F - 30488) / 10000);
  let block = 0;
  while (block < 7 && (1023 * 49716) / 2 ** (20 - block) < hertz) block++;
  return (block << 10) | Math.min(1023, Math.floor((hertz * 2 ** (20 - block)) / 49716));
}

export const pitchIn = (registers, channel) =>
  ((registers[0xb0 + channel] & 0x1f) << 8) | registers[0xa0 + channel];
