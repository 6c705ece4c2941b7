// Shorthand for the ZzFX presets and generators.

export const [SINE, TRIANGLE, SAW, TANGENT, NOISE, SQUARE] = [0, 1, 2, 3, 4, 5];

/** Its usual frequency is in tune with the notes. @param {Record<string, number>} values */
export const zzfx = (values) => ({ engine: 'zzfx', frequency: 516.2, ...values });
