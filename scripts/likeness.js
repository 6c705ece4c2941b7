// How alike two sounds are, so that a benchmark can check that both sides did the same work.

/** @typedef {ArrayLike<number>[]} Channels */

/** The signal over the difference, in dB. @type {(theirs: Channels, ours: Channels) => number} */
export function snr(theirs, ours) {
  if (theirs[0].length !== ours[0].length) return -Infinity;
  let [signal, noise] = [0, 0];
  ours.forEach((samples, channel) => {
    for (let i = 0; i < samples.length; i++) {
      const expected = theirs[channel][i] ?? 0;
      signal += expected ** 2;
      noise += (expected - samples[i]) ** 2;
    }
  });
  return 10 * Math.log10(signal / noise);
}

/**
 * The energy of a sound, and of its slope, which rises with its brightness.
 * @type {(samples: ArrayLike<number>, start: number, end: number) => number[]}
 */
function energies(samples, start, end) {
  let [sum, level, slope] = [0, 0, 0];
  for (let i = start + 1; i < end; i++) {
    sum += samples[i];
    level += samples[i] ** 2;
    slope += (samples[i] - samples[i - 1]) ** 2;
  }
  return [level - sum ** 2 / (end - start), slope];
}

/**
 * For sounds whose phases or noise may differ: the median gap between their energies, in dB, over
 * the stretches in which either is heard.
 * @param {ArrayLike<number>} theirs
 * @param {ArrayLike<number>} ours
 */
export function levelGap(theirs, ours, stretch = 16384) {
  const heard = stretch * 1e-6;
  const gaps = [];
  for (let end = stretch; end <= Math.min(theirs.length, ours.length); end += stretch) {
    const [a, b] = [theirs, ours].map((samples) => energies(samples, end - stretch, end));
    if (Math.max(a[0], b[0]) > heard)
      gaps.push(Math.max(...a.map((energy, i) => Math.abs(10 * Math.log10(energy / b[i])))));
  }
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? Infinity;
}
