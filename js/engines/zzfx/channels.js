// What a channel of a ZzFXM song plays. It is one voice, which a short channel pauses and a long one
// makes overlap itself, so its sound is described as stretches: unbroken parts of its notes.

/**
 * @typedef {{ instrument: number, pan: number, rows: number[] }} Channel a pattern's
 * @typedef {{ start: number, channels: (Channel | undefined)[] }} Step
 * @typedef {{ at: number, value: number, channel: Channel }} Row
 *
 * @typedef {object} Stretch
 * @property {number} instrument
 * @property {number} note
 * @property {number} pan
 * @property {number} scale -1, 1 or 2: a factor that keeps its volumes within 0 to 1
 * @property {number} start the row at which its note would have started, had it never paused
 * @property {number} end the row after its last
 * @property {[row: number, volume: number][]} volumes the first is where it is first heard
 * @property {boolean} isResidue whether it is only what a fade has left
 * @property {boolean} fades at its end
 * @property {boolean} isStopped at its end, rather than over by itself
 */

/** @type {Channel} */
const MISSING = { instrument: 0, pan: 0, rows: [0] };

const FADE_FRAMES = 98;
const FADE_STEP = 1 / 99;
const SILENT = 1e-6;

/**
 * A channel's rows in the order of their playing, each with its place in the song.
 * @param {Step[]} steps
 * @param {number} index
 */
export function layRows(steps, index) {
  /** @type {Row[]} */
  const rows = [];
  for (const { start, channels } of steps) {
    const channel = channels[index] ?? MISSING;
    // Whatever a channel's length, its last row lies on its pattern's last.
    if (rows.length && channel.rows.length) rows[rows.length - 1].at = start - 1;
    for (const [i, value] of channel.rows.entries()) rows.push({ at: start + i, value, channel });
  }
  return rows;
}

/** A fade may stop just short of silence, or just beyond it. @param {number} attenuation */
function afterFade(attenuation) {
  let faded = attenuation;
  for (let i = 0; i < FADE_FRAMES && faded < 1; i++) faded += FADE_STEP;
  return faded;
}

/**
 * @param {Row[]} rows
 * @param {number} rowLen
 * @param {(instrument: number) => number} framesOf
 */
export function stretchesOf(rows, rowLen, framesOf) {
  /** @type {Stretch[]} */
  const stretches = [];
  /** @type {Stretch | undefined} */
  let open;
  let [note, instrument, frames, played, attenuation, pan] = [0, 0, 0, 0, 0, 0];
  rows.forEach(({ at, value, channel }, i) => {
    if (value) [attenuation, pan] = [value % 1, channel.pan];
    if (Math.trunc(value)) {
      [note, instrument, played, open] = [Math.trunc(value), channel.instrument, 0, undefined];
      frames = note > 0 ? framesOf(instrument) : 0;
    }
    if (note <= 0) return;

    const gain = 1 - attenuation;
    const scale = gain < 0 ? -1 : gain > 1 ? 2 : 1;
    if (!open || open.fades || open.end !== at || open.pan !== pan || open.scale !== scale) {
      const isHeard = !played || (played * rowLen < frames && Math.abs(gain) > SILENT);
      const isResidue = !value && Math.abs(gain) < 2 * FADE_STEP;
      const start = at - played;
      const ending = { end: at, fades: false, isStopped: false };
      open = isHeard
        ? { instrument, note, pan, scale, start, volumes: [], isResidue, ...ending }
        : undefined;
      if (open) stretches.push(open);
    }

    const next = rows[i + 1];
    const nextNote = next ? Math.trunc(next.value) : -1;
    const fades = attenuation < 1 && (nextNote !== 0 || next.channel.instrument !== instrument);
    played++;
    if (open) {
      if (value || !open.volumes.length) open.volumes.push([at, gain / scale]);
      open.end = at + 1;
      open.fades = fades;
      open.isStopped = nextNote < 0 || played * rowLen - FADE_FRAMES < frames;
    }
    if (fades && !nextNote) attenuation = afterFade(attenuation);
  });
  return stretches;
}
