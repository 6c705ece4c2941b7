// A log for the JS target, sample for sample. It is stored register by register, since one
// register's waits and values repeat far more than the whole stream of writes does.

import { code, product } from '../../../base/code.js';
import { FORMAT_READY } from '../../../core/abi.js';
import { convertInCore } from '../../../core/full.js';
import { writeChip } from './chip.js';
import { Settler, withoutKeyScale } from './writes.js';

/**
 * @import { Playing, Routine, Use } from '../../generator.js'
 * @import { Feature, Write } from './writes.js'
 * @typedef {ReturnType<typeof readLog>} Log
 */

const CHIP_COST = 500;
const [HEADER_BYTES, WRITE_BYTES] = [40, 8];

/** The layout is that of wasm/opl2/ready.c. @param {Uint8Array} bytes */
function readLog(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  /** @param {number} at */
  const tickAt = (at) => view.getUint32(at, true) + view.getUint16(at + 4, true) * 2 ** 32;
  /** @type {Write[]} */
  const writes = [];
  for (let at = HEADER_BYTES; at < bytes.length; at += WRITE_BYTES)
    writes.push([tickAt(at), bytes[at + 6], bytes[at + 7]]);
  const [loopWrite, tickRate, , volume] = [24, 28, 32, 36].map((at) => view.getInt32(at, true));
  return { ticks: tickAt(8), loopTick: tickAt(16), loopWrite, tickRate, volume, writes };
}

/**
 * The writes of so many passes, settled.
 * @param {Log} log
 * @param {number} passes
 * @param {number} rate of the samples
 */
function settleLog({ tickRate, ticks, loopTick, loopWrite, writes }, passes, rate) {
  const settler = new Settler();
  /** @type {Write[]} */
  const settled = [];
  /** @type {Write[]} */
  let due = [];
  /** @param {number} tick */
  const sampleAt = (tick) => Math.floor((tick * rate) / tickRate);
  const flush = () => {
    for (const [address, value] of settler.settle(due)) settled.push([due[0][0], address, value]);
    due = [];
  };
  for (let pass = 0; pass < passes; pass++) {
    for (const [written, address, value] of writes.slice(pass && loopWrite)) {
      const tick = written + pass * (ticks - loopTick);
      if (due.length && sampleAt(tick) > sampleAt(due[0][0])) flush();
      due.push([tick, address, value]);
    }
  }
  flush();
  return { settled, features: settler.features };
}

/**
 * The tick at which an endless log can first go back by a pass. Early passes may differ from the
 * rest, as they find other values in the registers.
 * @param {Write[]} settled four passes
 * @param {Log} log
 */
function endOfEndless(settled, { ticks, loopTick }) {
  const pass = ticks - loopTick;
  const all = new Set(settled.map(String));
  let end = ticks;
  for (const [tick, address, value] of settled) {
    if (tick >= ticks + 2 * pass) break;
    if (tick >= ticks && !all.has(String([tick - pass, address, value])))
      end = Math.max(end, tick + 1);
    if (tick >= loopTick && tick < ticks + pass && !all.has(String([tick + pass, address, value])))
      end = Math.max(end, tick + pass + 1);
  }
  return end;
}

/**
 * For each register, its address and then the wait and the change for each write.
 * @param {Write[]} settled
 * @param {Set<Feature>} features
 */
function streamsText(settled, features) {
  /** @type {{ tick: number, value: number, numbers: number[] }[]} */
  const streams = [];
  for (const [tick, address, whole] of settled) {
    const value = features.has('noteSelect') ? whole : withoutKeyScale(address, whole);
    streams[address] ??= { tick: 0, value: 0, numbers: [address] };
    const stream = streams[address];
    stream.numbers.push(tick - stream.tick, value - stream.value);
    Object.assign(stream, { tick, value });
  }
  return `[${streams.flatMap(({ numbers }) => `[${numbers}]`)}]`;
}

/** Those of the script that is being written. @type {Set<Feature>} */
let scriptFeatures;

/** @type {Routine} */
const routine = {
  key: 'opl2Log',
  write({ rate, tickRate, gain, endTick, loopTicks }, tools) {
    scriptFeatures = new Set(tools.uses.flatMap(({ features }) => [...features]));
    const nextTick = loopTicks
      ? code`tick < ${endTick} ? tick : ${endTick} - ${loopTicks} + (tick - ${endTick}) % ${loopTicks}`
      : 'tick';
    const { declarations, step, sample } = writeChip(
      scriptFeatures,
      tools,
      code`for (; tick * ${rate} < (frame + 1) * ${tickRate}; tick++)
        for (let write of writes[${nextTick}] || []) registers[write & 255] = write >> 8;`,
    );
    return {
      setup: code`let tick = 0, writes = [], ${declarations};
        for (let stream of streams)
          for (let i = 1, tick = 0, write = stream[0]; i < stream.length; )
            (writes[tick += stream[i++]] ||= []).push(write += stream[i++] << 8);`,
      step,
      output: [code`${product(sample, gain)} / 32768`],
    };
  },
};

/**
 * For any piece whose job the core turns into a log.
 * @param {unknown} _
 * @param {Playing} playing
 * @returns {Promise<Use & { features: Set<Feature> }>}
 */
export async function logUse(_, { options: { loops = 1 }, job, rate, frames }) {
  const log = readLog((await convertInCore(job, FORMAT_READY)).bytes);
  const loopTicks = log.ticks - log.loopTick;
  const isEndless = frames === Infinity;
  const lastTick = (frames * log.tickRate) / rate;
  const passes = loopTicks ? Math.min(loops, 2 + lastTick / loopTicks) : 1;
  const { settled, features } = settleLog(log, isEndless ? 4 : passes, rate);
  const endTick = isEndless ? endOfEndless(settled, log) : Math.ceil(lastTick);
  const heard = settled.filter(([tick]) => tick < endTick);
  return {
    routine,
    features,
    values: {
      streams: () => streamsText(heard, scriptFeatures),
      rate,
      tickRate: log.tickRate,
      gain: Math.fround(2 ** (log.volume / 32)),
      endTick,
      loopTicks: isEndless ? loopTicks : 0,
    },
    frames,
    cost: CHIP_COST,
  };
}
