/** @param {import('../song/piece.js').SongPiece} piece */
export function fromSong(piece: import("../song/piece.js").SongPiece): Uint8Array<ArrayBuffer>;
