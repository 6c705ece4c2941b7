// Compares sounds that need not agree sample for sample: by their levels in time and frequency.

const STRETCHES = 12;
const SIZE = 1024;
const BAND_ENDS = [5, 14, 40, 110, 260, 513]; // in bins
const FLOOR_DB = 45;

const COSINES = Float64Array.from({ length: SIZE }, (_, i) => Math.cos((2 * Math.PI * i) / SIZE));

/** Stockham's FFT of a windowed stretch. */
function spectrumAt(samples, start) {
  let real = COSINES.map((cosine, i) => (samples[start + i] ?? 0) * (1 - cosine));
  let [imaginary, nextReal, nextImaginary] = [0, 0, 0].map(() => new Float64Array(SIZE));
  for (let done = 1; done < SIZE; done *= 2) {
    for (let i = 0; i < SIZE / 2; i++) {
      const turn = ((i % done) * SIZE) / 2 / done;
      const [cosine, sine] = [COSINES[turn], COSINES[turn + SIZE / 4]];
      const [x, y] = [real[i + SIZE / 2], imaginary[i + SIZE / 2]];
      const [turnedX, turnedY] = [x * cosine - y * sine, x * sine + y * cosine];
      const to = 2 * i - (i % done);
      nextReal[to] = real[i] + turnedX;
      nextImaginary[to] = imaginary[i] + turnedY;
      nextReal[to + done] = real[i] - turnedX;
      nextImaginary[to + done] = imaginary[i] - turnedY;
    }
    [real, imaginary, nextReal, nextImaginary] = [nextReal, nextImaginary, real, imaginary];
  }
  return { real, imaginary };
}

function levelsOf(samples) {
  const powers = Array.from({ length: STRETCHES }, () => BAND_ENDS.map(() => 1e-12));
  for (let middle = 0; middle < samples.length; middle += SIZE / 2) {
    const { real, imaginary } = spectrumAt(samples, middle - SIZE / 2);
    const bands = powers[Math.floor((STRETCHES * middle) / samples.length)];
    for (let bin = 0, band = 0; bin <= SIZE / 2; bin++) {
      if (bin === BAND_ENDS[band]) band++;
      bands[band] += real[bin] ** 2 + imaginary[bin] ** 2;
    }
  }
  return powers.flat().map((power) => 10 * Math.log10(power));
}

/** The RMS difference in dB over six bands of twelve stretches, down to 45 dB under the loudest. */
export function bandDistance(expected, actual) {
  const [wanted, got] = [expected, actual].map((channels) => channels.flatMap(levelsOf));
  const floor = Math.max(...wanted) - FLOOR_DB;
  const differences = wanted
    .map((level, i) => [level, got[i]])
    .filter((pair) => !pair.every((level) => level <= floor))
    .map(([one, other]) => Math.max(one, floor) - Math.max(other, floor));
  return Math.hypot(...differences) / Math.sqrt(differences.length);
}
