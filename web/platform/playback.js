// The tracker's use of the player: passages that follow edits, notes, mute and solo, and the scope.

import { MAX_TRACKS } from '../../js/base/limits.js';
import { createPlayer } from '../../js/index.js';
import { SONANT_TUNING, SONG_RATE } from '../../js/song/score.js';
import { passageAt, songOf } from '../model/passage.js';
import { timelineOf, toArray } from '../model/song.js';
import { openContext } from './context.js';
import { tryOutNote, tryOutSong } from './loading.js';
import { paced } from './pacing.js';

/**
 * @import { Piece, Player } from '../../js/index.js'
 * @import { Instrument } from '../../js/song/score.js'
 * @import { App } from '../app.js'
 * @import { Passage, PlayMode } from '../model/passage.js'
 */

// An edit is drawn first, and then sent to the player.
const REPLACE_DELAY_MS = 20;
const PREVIEW_SECONDS = 0.2;
const SCOPE_FRAMES = 1024;

export class Playback {
  #app;
  /** @type {Promise<Player> | undefined} */
  #opening;
  /** @type {Player | undefined} */
  #player;
  /** @type {AnalyserNode | undefined} */
  #analyser;
  #scope = new Float32Array(SCOPE_FRAMES);
  /** Of the song that the player has, which can be an edit behind.
   * @type {import('../../js/song/timeline.js').Timeline | undefined} */
  #timeline;
  /** @type {Set<{ stop(): void }>} */
  #notes = new Set();
  /** Counted, so that a note that was still loading is silenced too. */
  #silences = 0;
  /** Where the song stopped, or is about to start. */
  #restingRow = 0;
  #refresh = paced(() => this.#app.attempt(() => this.#replace()), REPLACE_DELAY_MS);

  /** What is playing of the song. @type {Passage | undefined} */
  passage;
  /** Or the piece that plays in its place. @type {Piece | undefined} */
  piece;
  loops = true;
  /** The ids of tracks. @type {Record<'muted' | 'soloed', Set<number>>} */
  marks = { muted: new Set(), soloed: new Set() };

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    const lengthsOf = ({ song } = app.editor) => [song.patternRows, ...song.stepRows].join();
    let lengths = lengthsOf();
    app.editor.subscribe((change) => {
      if (change === 'move') return;
      const before = lengths;
      lengths = lengthsOf();
      const { range, mode = 'song' } = this.passage ?? {};
      const kept = change === 'open' ? [] : app.editor.song.tracks.map(({ id }) => id);
      for (const ids of Object.values(this.marks)) {
        for (const id of ids) if (!kept.includes(id)) ids.delete(id);
      }
      if (change === 'open') this.stop();
      // A range is counted in rows, and would no longer be the same steps.
      else if (range && lengths !== before) app.attempt(() => this.play(mode));
      else if (this.passage) this.#refresh();
    });
  }

  /** The context is made on the first gesture, since none may run before. */
  #open() {
    this.#opening ??= (async () => {
      const context = openContext('interactive');
      context.onstatechange = () => this.#app.redraw();
      const player = await createPlayer(context, { meter: true });
      this.#analyser = new AnalyserNode(context, { fftSize: SCOPE_FRAMES });
      player.node.connect(this.#analyser);
      player.addEventListener('ended', () => this.stop());
      player.addEventListener('error', ({ error }) => {
        this.#app.warn(error.message);
        if (player.state === 'stopped') this.stop();
        if (error.code !== 'platform') return;
        // The next sound makes a new player.
        context.close();
        this.#opening = undefined;
        this.#player = undefined;
        this.#silenced.fill(false);
      });
      this.#player = player;
      return player;
    })();
    return this.#opening;
  }

  /** Whether the browser holds back sound that was asked for. */
  get isBlocked() {
    return (this.#player?.node.context.state ?? 'running') !== 'running';
  }

  get isSounding() {
    return Boolean(this.passage || this.piece || this.#notes.size);
  }

  get seconds() {
    return this.#player?.position ?? 0;
  }

  /** The row that sounds, with its fraction, or -1. */
  get row() {
    return this.#timeline?.rowAt(this.seconds * SONG_RATE + 1) ?? -1;
  }

  /** The row that comes out of the speakers, which a musician plays along with. */
  get heardRow() {
    const { outputLatency = 0 } = /** @type {AudioContext} */ (this.#player?.node.context ?? {});
    const frame = Math.max(this.seconds - outputLatency, 0) * SONG_RATE;
    return this.#timeline?.rowAt(frame) ?? this.#restingRow;
  }

  get peaks() {
    return (this.passage && this.#player?.peaks) || [];
  }

  /** The latest output. */
  get scope() {
    if (this.isSounding) this.#analyser?.getFloatTimeDomainData(this.#scope);
    else this.#scope.fill(0);
    return this.#scope;
  }

  /** @param {PlayMode} mode */
  async play(mode) {
    this.silence();
    const passage = passageAt(this.#app.editor, mode);
    this.passage = passage;
    this.#restingRow = passage.from;
    await this.#start((player) => {
      if (this.passage !== passage) return undefined;
      const timeline = timelineOf(songOf(this.#app.editor.song, passage));
      const from = timeline.frameAt(passage.from) / SONG_RATE;
      return this.#send(passage, (song, options) => player.play(song, { ...options, from }));
    });
  }

  /** @param {Piece} piece */
  async playPiece(piece) {
    this.silence();
    this.piece = piece;
    await this.#start((player) => {
      this.#sendMarks();
      return this.piece === piece && player.play(piece);
    });
  }

  /** @param {(player: Player) => unknown} play */
  async #start(play) {
    try {
      await play(await this.#open());
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  /** @type {(passage: Passage, give: Player['replace']) => Promise<void>} */
  async #send(passage, give) {
    await tryOutSong(toArray(songOf(this.#app.editor.song, passage)));
    if (this.passage !== passage) return;
    const song = songOf(this.#app.editor.song, passage);
    this.#sendMarks();
    await give(toArray(song), {
      loop: this.loops || passage.mode === 'record',
      range: passage.range,
    });
    if (this.passage === passage) this.#timeline = timelineOf(song);
  }

  async #replace() {
    const player = this.#player;
    if (this.passage && player) await this.#send(this.passage, player.replace.bind(player));
  }

  stop() {
    this.#restingRow = this.heardRow;
    this.passage = undefined;
    this.piece = undefined;
    this.#timeline = undefined;
    this.#player?.stop();
    this.#app.redraw();
  }

  /** Stops the notes that were played by hand too. */
  silence() {
    this.stop();
    this.#silences++;
    for (const note of this.#notes) note.stop();
  }

  toggleLoop() {
    this.loops = !this.loops;
    this.#refresh();
  }

  /** @type {(mark: 'muted' | 'soloed', track: number) => void} */
  toggleMark(mark, track) {
    const { id } = this.#app.editor.song.tracks[track];
    if (!this.marks[mark].delete(id)) this.marks[mark].add(id);
    this.#sendMarks();
    this.#app.redraw();
  }

  /** @param {number} track */
  isHeard(track) {
    const { muted, soloed } = this.marks;
    const id = this.#app.editor.song.tracks[track]?.id;
    return soloed.size ? soloed.has(id) : !muted.has(id);
  }

  #silenced = Array(MAX_TRACKS).fill(false);

  #sendMarks() {
    this.#silenced.forEach((was, track) => {
      const isSilenced = !this.piece && !this.isHeard(track);
      if (!this.#player || isSilenced === was) return;
      this.#silenced[track] = isSilenced;
      this.#player.mute(track, isSilenced);
    });
  }

  /**
   * Plays a note as the current track would.
   * @param {number} note
   * @param {{ volume?: number, hold?: number, instrument?: Instrument }} [options] without `hold`, it
   *   has to be released. `instrument` is tried in place of the track's
   */
  playNote(note, { volume = 1, hold = Infinity, instrument } = {}) {
    const { track, song } = this.#app.editor;
    return this.playSound(instrument ?? track.instrument, {
      note,
      hold,
      rowLen: Math.round(song.rowLen),
      volume: volume * track.volume * song.volume,
      pitch: (song.tuning ?? SONANT_TUNING) / SONANT_TUNING,
      effect: track.effect,
    });
  }

  /** A note that is being drawn is heard briefly, unless the song will play it. @param {number} note */
  preview(note) {
    return this.passage ? undefined : this.playNote(note, { hold: PREVIEW_SECONDS });
  }

  /**
   * Plays a lone instrument or a sound effect, until it ends, Stop is pressed or the song starts.
   * @type {Player['playEffect']}
   */
  async playSound(source, options) {
    const silences = this.#silences;
    const [player] = await Promise.all([this.#open(), tryOutNote(source, options)]);
    const sound = await player.playEffect(source, options);
    if (silences !== this.#silences) sound.stop();
    this.#notes.add(sound);
    sound.ended.then(() => this.#notes.delete(sound));
    this.#app.redraw();
    return sound;
  }
}
