// How the bank's levels are measured.

const WINDOW = 4410;

/** The key that a program is usually played around: low for basses and timpani, high for pipes. */
export function typicalKey(program) {
  if ((program >= 32 && program < 40) || [43, 47, 58, 70].includes(program)) return 43;
  return (program >= 72 && program < 80) || [8, 9, 10, 13].includes(program) ? 72 : 60;
}

/**
 * The level of the loudest 0.2 s, in dB. As in ITU-R BS.1770, what is under about 40 Hz counts for
 * little, and what is over 2 kHz for 4 dB more.
 */
export function loudness(samples) {
  const powers = [];
  let [rumble, body] = [0, 0];
  samples.forEach((x, i) => {
    rumble += (x - rumble) * 0.0057;
    body += (x - rumble - body) * 0.22;
    const weighted = body + 1.58 * (x - rumble - body);
    const window = Math.floor(i / WINDOW);
    powers[window] = (powers[window] ?? 0) + weighted ** 2;
  });
  const most = Math.max(...powers.map((power, i) => power + (powers[i + 1] ?? 0)));
  return 10 * Math.log10(most / (2 * WINDOW));
}
