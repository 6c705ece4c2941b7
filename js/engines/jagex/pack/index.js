// Jagex effects for the JS target: sample for sample as files, and through a sinc as instruments.

import { choice, code, sum } from '../../../base/code.js';
import { DEFAULT_NOTE } from '../../../song/score.js';
import { SINC_REACH, sincOfSamples } from '../../sinc.js';
import { fromSynth } from '../synth.js';
import { writeTones } from './tones.js';
import { framesOf, isHeard } from './values.js';

/**
 * @import { Effect } from '../effect.js'
 * @import { Generator, Routine, Use } from '../../generator.js'
 */

// As in wasm/jagex/instrument.c and sampler.c.
const FADE_FRAMES = 1024;
const POLYPHONY = 24;
const MOST_NOTE_FRAMES = 60 * 44100;
const BANDWIDTH = 0.93;
const HALVED_BANDWIDTH = 0.88;
const FIRST_HALVED_NOTE = 161.87;

const PLAIN_STEP_NOTE = DEFAULT_NOTE + 12; // at which a frame of the song is one of the effect
const ENDLESS_REPEATS = 1e9;
const TONE_COST = 250;
const SINC_COST = 100;

/** The text of each effect's tones, in the script that is being written. @type {WeakMap<Effect, string>} */
const toneTexts = new WeakMap();

/** @type {Routine} */
const routine = {
  key: 'jagex',
  write(terms, tools) {
    const { pitch, length, loopStart, loopFrames, repeats, isEightBit } = terms;
    /** @type {Effect[]} */
    const effects = [...new Set(tools.uses.map((use) => use.effect))];
    const heard = effects.map(({ tones }) => tones.filter(isHeard));
    if (!heard.flat().length) return { frames: 0, output: [0] };
    const { declarations, texts, rows } = writeTones(heard);
    for (const [i, effect] of effects.entries()) toneTexts.set(effect, texts[i]);

    /** @type {(total: string, time: string) => string} */
    const mix = (total, time) => code`
      for (let voice of voices) ${total} ${
        isEightBit
          ? `= ${choice(isEightBit, `Math.max(-32768, Math.min(32512, ${total} + (voice(${time}) & -256)))`, `${total} + (voice(${time}) | 0)`)}`
          : `+= voice(${time}) | 0`
      };`;
    const earliest = Math.min(0, ...rows.map(({ onset }) => onset));
    if (!pitch && !repeats && !earliest) {
      return {
        setup: `let total, ${declarations};`,
        step: `total = 0; ${mix('total', 'frame')}`,
        output: ['total / 32768'],
      };
    }

    const pitches = /** @type {number[]} */ (tools.valuesOf('pitch'));
    const isHalved = pitches.some((one) => one > FIRST_HALVED_NOTE);
    const bandwidth = isHalved ? 'bandwidth' : BANDWIDTH;
    const isNote = pitches.includes(0) ? pitch : 1;
    const inLoop = code`frame - ${loopFrames} *
      Math.max(0, Math.min(${repeats}, (frame - ${loopStart}) / ${loopFrames} | 0))`;
    const ahead =
      pitch &&
      (isHalved ? code`${SINC_REACH} / bandwidth + 1` : Math.ceil(SINC_REACH / BANDWIDTH) + 1);
    const shape = code`
      ${!!pitch && code`speed = 2 ** ((${pitch} - ${PLAIN_STEP_NOTE}) / 12),`}
      ${
        isHalved &&
        code`bandwidth = ${pitch} < ${FIRST_HALVED_NOTE} ? ${BANDWIDTH} :
          ${HALVED_BANDWIDTH} / 2 ** Math.ceil((${pitch} - ${FIRST_HALVED_NOTE}) / 12),`
      }`;
    return {
      setup: code`let position, made = ${earliest}, ${shape}
        samples = new Int32Array(${length}), ${declarations};`,
      ...(pitch ? { frames: code`${length} / speed` } : {}),
      step: code`
        position = ${choice(isNote, 'frame * speed', repeats ? inLoop : 'frame')};
        for (; made <= ${sum('position', ahead)}; made++) ${mix('samples[made]', 'made')}`,
      output: [
        choice(
          isNote,
          pitch && `${sincOfSamples(tools, bandwidth)} / 65536`,
          'samples[position] / 32768',
        ),
      ],
    };
  },
};

/** @param {Effect} effect */
const lengthOf = ({ tones }) =>
  framesOf(Math.max(0, ...tones.map((tone) => (tone ? tone.start + tone.duration : 0))));

/** @type {(effect: Effect, values: Use['values'], frames: number, cost: number) => Use & { effect: Effect }} */
const useOf = (effect, values, frames, cost) => ({
  routine,
  effect,
  values: { tones: () => String(toneTexts.get(effect)), length: lengthOf(effect), ...values },
  frames,
  cost,
});

/** @type {Generator} */
export const jagexGenerator = {
  name: 'jagex',

  piece(piece, { options: { note, loops = 1, format }, frames }) {
    if (piece.kind !== 'jagex' || note !== undefined) return undefined;
    const effect = /** @type {Effect} */ (fromSynth(piece.bytes));
    const length = lengthOf(effect);
    const [begin, end] = [effect.loop?.begin ?? 0, effect.loop?.end ?? 0].map(framesOf);
    const hasLoop = begin < end && end <= length;
    const repeats = hasLoop || loops === Infinity ? Math.min(loops - 1, ENDLESS_REPEATS) : 0;
    const loop = { loopStart: hasLoop ? begin : 0, loopFrames: hasLoop ? end - begin : length };
    const values = { pitch: 0, isEightBit: Number(format === 'u8'), repeats, ...(repeats && loop) };
    return useOf(effect, values, frames, TONE_COST * effect.tones.length);
  },

  part(effect, { notes }) {
    const crowders = new Map(notes.map((note, i) => [note, notes[i + POLYPHONY]]));
    return {
      play(note) {
        const { pitch, start, off } = note;
        const speed = 2 ** ((pitch - PLAIN_STEP_NOTE) / 12);
        const frames = Math.min(Math.ceil(lengthOf(effect) / speed), MOST_NOTE_FRAMES);
        const crowded = (crowders.get(note)?.start ?? Infinity) - start;
        const cost = SINC_COST * Math.max(speed, 1) + TONE_COST * effect.tones.length * speed;
        return {
          ...useOf(effect, { pitch, isEightBit: 0 }, frames, cost),
          cut: [Math.min(off, crowded, MOST_NOTE_FRAMES - FADE_FRAMES), FADE_FRAMES],
        };
      },
    };
  },
};
