/**
 * @param {import('./read-file.js').MidiFile} file
 * @param {{ grid?: number, bank?: import('./orchestra.js').Bank }} options checked
 * @returns {{ kind: 'song', song: unknown[], warnings: string[] }}
 */
export function toSong(file: import("./read-file.js").MidiFile, { grid, bank }: {
    grid?: number;
    bank?: import("./orchestra.js").Bank;
}): {
    kind: "song";
    song: unknown[];
    warnings: string[];
};
