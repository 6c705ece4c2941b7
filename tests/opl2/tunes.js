import fc from 'fast-check';

const byte = fc.integer({ min: 0, max: 255, noBias: true });
const range = (min, max) => fc.integer({ min, max });

// Random patches on all channels, and then writes that mostly move keys and pitches.
export const tunes = fc
  .tuple(
    fc.array(byte, { minLength: 256, maxLength: 256 }),
    fc.array(
      fc.oneof(
        fc.tuple(range(0xa0, 0xcf), byte),
        fc.tuple(range(0xb0, 0xb8), byte),
        fc.tuple(fc.constantFrom(0xbd, 0xbd, 0xbd, 1, 2, 4, 8), byte),
        fc.tuple(byte, byte),
        range(1, 3),
        range(1, 900),
      ),
      { minLength: 150, maxLength: 200 },
    ),
  )
  .map(([patches, steps]) => {
    // Loud, and often quick to die, so that operators fall silent and start again.
    const tamed = (value, row) => ({ 2: value & 0xcf, 4: value | 8 })[row] ?? value;
    const setup = patches.map((value, address) => [address, tamed(value, address >> 5)]);
    return [[1, 0x20], ...setup.slice(0x20), ...steps, 500];
  });
