// Plays, pauses and seeks one piece. All those of a page share a player, so one sounds at a time.

import { createPlayer, load } from '../../js/index.js';
import { openContext } from '../platform/context.js';

/** @import { Piece, Player } from '../../js/index.js' */

/** @type {Promise<Player> | undefined} */
let opening;
/** The one that is playing, or about to. @type {Transport | undefined} */
let current;

async function openPlayer() {
  const context = openContext('playback');
  const player = await createPlayer(context);
  player.addEventListener('ended', () => current?.finish());
  player.addEventListener('error', ({ error }) => {
    current?.finish(error);
    // The next Play makes a new player.
    opening = undefined;
    context.close();
  });
  return player;
}

export class Transport {
  /** As it came from the worker, until it is first played. */
  #piece;
  #tell;
  /** While this piece sounds. @type {Player | undefined} */
  #player;
  /** Where it goes on from. */
  #seconds = 0;
  /** Tells the latest start from those that it overtook. */
  #starts = 0;
  #loops = false;

  /**
   * @param {Piece} piece
   * @param {(news: 'play' | 'pause' | 'ended' | 'error', error?: Error) => void} tell
   */
  constructor(piece, tell) {
    this.#piece = piece;
    this.#tell = tell;
  }

  get isPlaying() {
    return current === this;
  }

  get seconds() {
    return this.#player?.position ?? this.#seconds;
  }

  async play() {
    if (this.isPlaying) return;
    current?.pause();
    current = this;
    this.#tell('play');
    await this.#start();
  }

  async #start() {
    const start = ++this.#starts;
    const isWanted = () => this.isPlaying && start === this.#starts;
    this.#player = undefined;
    try {
      opening ??= openPlayer();
      const player = await opening;
      this.#piece = await load(this.#piece);
      if (isWanted()) await player.play(this.#piece, { loop: this.#loops, from: this.#seconds });
      if (isWanted()) this.#player = player;
    } catch (error) {
      if (isWanted()) this.finish(/** @type {Error} */ (error));
    }
  }

  #halt() {
    this.#seconds = this.seconds;
    this.#player = undefined;
    current = undefined;
    opening?.then(
      (player) => player.stop(),
      () => {
        opening = undefined;
      },
    );
  }

  pause() {
    if (!this.isPlaying) return;
    this.#halt();
    this.#tell('pause');
  }

  /** It has played to its end, or failed. @param {Error} [error] */
  finish(error) {
    this.#halt();
    this.#seconds = 0;
    this.#tell(error ? 'error' : 'ended', error);
  }

  /** @param {number} seconds */
  seek(seconds) {
    this.#seconds = seconds;
    if (this.isPlaying) this.#start();
  }

  /** @param {boolean} loops */
  setLoops(loops) {
    if (loops === this.#loops) return;
    this.#loops = loops;
    if (this.#player)
      this.#player.replace(this.#piece, { loop: loops }).catch((error) => this.finish(error));
    else if (this.isPlaying) this.#start();
  }
}
