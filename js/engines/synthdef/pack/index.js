// The JS target's generator for SynthDefs. A def becomes straight-line code:
//
//   patch.js     its units and controls, from the file
//   ugens/       a formula for each UGen, which formula.js reads
//   voice.js     the units' formulas as one graph (graph.js), with unit.js
//   print.js     that graph as code
//
// It follows wasm/synthdef/player.c, instrument.c and effect.c in how a def is played.

import { fromBase64, toBase64 } from '../../../base/base64.js';
import { Obstacle } from '../../generator.js';
import { usualUnit } from '../instrument.js';
import { BLOCK, EACH_BLOCK, EACH_FRAME, rateOf } from './graph.js';
import { openPatch } from './patch.js';
import { print, rounded } from './print.js';
import { Voice } from './voice.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Generator, Part, Performer, Routine } from '../../generator.js'
 * @import { SynthdefInstrument } from '../instrument.js'
 * @import { Value } from './graph.js'
 * @import { Patch } from './patch.js'
 */

const FADE_FRAMES = 256;
const LONGEST_RING = 20 * 44100;
const INPUT_BUS = 2;
const EXPLODED_LEVEL = 64;
// Notes of a def with noise or random numbers take turns among so many different renderings.
const TAKES = 4;
// The share by which a constant may be off: a float's last bit, or in a song 0.05 cents.
const [FLOAT_TOLERANCE, ROUGH_TOLERANCE] = [6e-8, 3e-5];
const NANOSECONDS_PER_UNIT = 20;

const PITCHES = {
  hz: '2 ** (pitch / 12) * (172.265625 / 2 ** (128 / 12))',
  midi: 'pitch + (log2(172.265625 / 440) * 12 - 59)',
  ratio: '2 ** ((pitch - 147) / 12)',
};

// For a voice that is made only to see which buses it reads.
const TRIAL_TOOLS = { share: String, moves: () => false, isSmallest: false };

/**
 * @param {unknown[]} identity all that the code depends on
 * @param {Patch} patch
 * @param {(voice: Voice, terms: Record<string, Term>) => Value | undefined} play compiles the voice, and
 *   gives its frames if it knows them
 * @param {{ isFile?: boolean, isExact?: boolean }} role a file's bus 0 is heard only on the left
 * @returns {Routine}
 */
const routineOf = (identity, patch, play, { isFile, isExact = isFile }) => ({
  key: `synthdef ${JSON.stringify(identity)}`,
  write(terms, tools) {
    const voice = new Voice(patch, tools);
    const frames = play(voice, terms);
    const { buses, graph } = voice;
    const left = buses.get(0) ?? 0;
    // As in the core, what is not a number is not heard, nor is a song's voice that has exploded.
    const sides = [...new Set([left, buses.get(1) ?? (isFile ? 0 : left)])].map((x) =>
      isFile ? x : voice.value(`x * x < ${EXPLODED_LEVEL ** 2} ? x : 0`, { x }),
    );
    const tolerance = isExact && !tools.isSmallest ? FLOAT_TOLERANCE : ROUGH_TOLERANCE;
    const { setup, step, texts } = print(graph, [frames ?? 0, ...sides], tolerance);
    const [length, ...output] = texts;
    return {
      setup,
      step,
      ...(frames !== undefined && { frames: length }),
      output: output.map((text) => (isFile && text !== '0' ? `${text} || 0` : text)),
    };
  },
});

/** @param {Patch} patch */
const costOf = ({ units }) => NANOSECONDS_PER_UNIT * units.filter(({ rate }) => rate > 1).length;

/**
 * The frames for which a note sounds: no more than `longest`, and fewer if it ends itself.
 * @type {(voice: Voice, longest: Value) => Value}
 */
function framesOf({ graph, end, stops, frame, blockFrame }, longest) {
  const frames = graph.apply('min', longest, end);
  if (stops === 0) return frames;
  const rate = Math.max(rateOf(stops), EACH_BLOCK);
  const limit = graph.variable(rate, frames);
  const blockEnd = graph.apply(
    '+',
    graph.apply('|', rate > EACH_BLOCK ? frame : blockFrame, 63),
    1,
  );
  return graph.write(limit, graph.apply('?', stops, blockEnd, limit));
}

/**
 * @param {SynthdefInstrument} instrument
 * @param {Part} part
 * @returns {Promise<Performer>}
 */
async function part(instrument, { changed, tail, isLone, number }) {
  const patch = await openPatch(fromBase64(instrument.data), instrument);
  const { slotOf, controls } = patch;
  // `hz` is also a usual name for a fixed frequency, so it is left alone if the patch sets it.
  const names = [...new Set(changed.flatMap(Object.keys))];
  const setsHz = instrument.set?.hz !== undefined || names.includes('hz');
  const pitchName =
    instrument.pitch ?? ['freq', 'note', setsHz ? '' : 'hz'].find((name) => slotOf(name) >= 0);
  const unit = instrument.pitchUnit ?? usualUnit(pitchName ?? '');
  const [pitch, gate, volume] = [pitchName, 'gate', instrument.volume].map(slotOf);
  if (names.some((name) => [pitch, gate].includes(slotOf(name)))) {
    throw new Obstacle("a command sets its def's pitch or gate");
  }

  // A def with no gate that does not even fade is held as if it had one, and has no ring.
  const ring = (await tail()) - FADE_FRAMES;
  const isHeld = gate >= 0 || !ring;
  const fade = !ring || ring >= LONGEST_RING ? FADE_FRAMES : 0;

  /** @type {(voice: Voice, terms: Record<string, Term>) => Value} */
  function play(voice, terms) {
    /** @type {(slot: number, formula: string, name: string) => void} */
    const setControl = (slot, formula, name) => {
      if (slot < 0) return;
      const wire = voice.wireOf(terms[name]);
      const [first, now] = /** @type {const} */ (['first', 'now']).map((when) =>
        voice.value(formula, { [name]: wire[when], own: voice.controls[slot][when] }),
      );
      voice.controls[slot] = { first, now };
    };
    for (const slot of names.map(slotOf)) setControl(slot, `control${slot}`, `control${slot}`);
    setControl(pitch, PITCHES[unit], 'pitch');
    setControl(volume, 'own * loudness', 'loudness');

    const [held, take] = [terms.held, terms.take].map((term) => voice.wireOf(term).first);
    const closesAt = voice.value(`held + ${BLOCK - 1} & -${BLOCK}`, { held });
    if (gate >= 0) {
      const first = controls[gate] > 0 ? controls[gate] : 1;
      const now = voice.value('(frame < closesAt) * first', {
        frame: voice.blockFrame,
        closesAt,
        first,
      });
      voice.controls[gate] = { first, now, closesAt };
    }
    voice.nextFirstDraw = voice.value('take * 2 ** 27 + 1', { take });
    voice.compile();
    return framesOf(voice, voice.graph.apply('+', isHeld ? closesAt : 0, ring + fade));
  }

  const routine = routineOf([instrument, names, ring, isLone], patch, play, { isExact: isLone });
  return {
    isLive: true,
    takesVolume: volume >= 0,
    play(note) {
      const last = isHeld ? note.held + ring : ring;
      return {
        routine,
        values: {
          pitch: note.pitch - (unit === 'ratio' ? note.tuning : 0),
          held: Math.max(note.held, 1),
          loudness: volume < 0 ? 0 : note.volume,
          take: isLone ? 0 : `count % ${TAKES} + ${TAKES * number}`,
          ...Object.fromEntries(
            names.map((name) => [
              `control${slotOf(name)}`,
              note.changed[name] ?? rounded(controls[slotOf(name)], FLOAT_TOLERANCE),
            ]),
          ),
        },
        frames: last + fade + (isHeld ? BLOCK : 0),
        cut: [Math.min(isHeld ? Infinity : note.off, fade ? last : Infinity), FADE_FRAMES],
        cost: costOf(patch),
      };
    },
  };
}

/** @param {SynthdefInstrument} instrument */
async function effect(instrument) {
  const patch = await openPatch(fromBase64(instrument.data), instrument);
  const { units, controls, slotOf } = patch;
  // A def with a control for its input bus is meant to be put between two buses, unless it fades.
  const inputSlots = ['in', 'in_bus', 'inBus', 'inbus'].map(slotOf);
  if (!units.some(({ name }) => name === 'XOut')) {
    for (const slot of inputSlots) if (controls[slot] === 0) controls[slot] = INPUT_BUS;
  }
  // An effect that frees itself on silence is there again for the next sound.
  for (const unit of units) if (unit.name === 'DetectSilence') unit.inputs[3] = 0;

  const { busesRead } = new Voice(patch, TRIAL_TOOLS).compile();
  const bus = Math.max(Math.min(...busesRead), 0);
  /** @param {Voice} voice */
  function play(voice) {
    const [left, right] = ['inLeft', 'inRight'].map((name) =>
      voice.graph.add('read', [], EACH_FRAME, { name }),
    );
    if (Math.max(...busesRead) > bus) voice.buses.set(bus, left).set(bus + 1, right);
    else voice.buses.set(bus, voice.value('(left + right) / 2', { left, right }));
    const { end, stops } = voice.compile();
    if (end !== Infinity || stops !== 0) throw new Obstacle("its effect's def ends itself");
    return undefined;
  }
  return {
    routine: routineOf(['effect', instrument], patch, play, {}),
    values: {},
    cost: costOf(patch),
  };
}

/** @type {Generator} */
export const synthdefGenerator = {
  name: 'synthdef',
  part,
  effect,

  async piece(piece, { options: { def, variant, set, seconds }, job, frames }) {
    if (piece.kind !== 'synthdef') return undefined;
    const patch = await openPatch(job.data, { def, variant, set });
    /** Without `seconds`, the core has found where it ends. @param {Voice} voice */
    function play(voice) {
      voice.compile();
      return seconds === undefined ? undefined : framesOf(voice, frames);
    }
    const routine = routineOf([toBase64(job.data), job.settings], patch, play, { isFile: true });
    return { routine, values: {}, frames, cost: costOf(patch) };
  },
};
