// Writes a job as a kt_piece (wasm/native/pieces.h).

const BYTES_A_LINE = 24;

/**
 * The data is a string literal, which unlike a compound literal is both C and C++.
 * @param {import('./core.js').Job} job
 */
export function jobToC({ kind, settings, data }) {
  const lines = [];
  for (let at = 0; at === 0 || at < data.length; at += BYTES_A_LINE) {
    const bytes = Array.from(data.subarray(at, at + BYTES_A_LINE));
    lines.push(`  "${bytes.map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}"`);
  }
  return `// For kilotone.h: open it with kt_open_any. pl_synth.h cannot play this piece.
kt_piece song = {
  ${kind}, ${settings.length / 2}, {${settings.join(', ') || 0}}, ${data.length},
${lines.join('\n')},
};
`;
}
