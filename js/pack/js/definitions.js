import { shorten } from '../../base/code.js';
import { owned } from '../breakdown.js';

/** The values that a whole script shares, each with the engine that it is for. */
export class Definitions {
  /** @type {Map<string, { source: string, engine?: string }>} */
  #all = new Map();

  /** @type {(name: string, source: string, engine?: string) => string} */
  add(name, source, engine) {
    if (!this.#all.has(name)) this.#all.set(name, { source, engine });
    return name;
  }

  /** Each piece of code has the short names to itself, so that its letters are the usual ones.
   * @param {string} source */
  shorten(source) {
    return shorten(source, [...this.#all.keys()]);
  }

  /** To go after a `let`. */
  write() {
    const texts = [...this.#all].map(([name, { source, engine }]) => {
      const text = this.shorten(`${name} = ${source},`);
      return engine ? owned({ engine }, text) : text;
    });
    return texts.join('');
  }
}
