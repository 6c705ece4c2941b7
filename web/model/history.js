const MOST_UNDOS = 1000;

/**
 * Undo and redo, over whole states.
 * @template State
 */
export class History {
  /** @type {{ label: string, before: State, after: State }[]} */
  #done = [];
  /** @type {{ label: string, before: State, after: State }[]} */
  #undone = [];
  /** @type {string | undefined} */
  #gesture;

  /**
   * @param {string} label
   * @param {State} before
   * @param {State} after
   * @param {string} [gesture] changes in a row that name the same gesture are one step
   */
  record(label, before, after, gesture) {
    if (gesture && gesture === this.#gesture) this.#done[this.#done.length - 1].after = after;
    else this.#done.push({ label, before, after });
    if (this.#done.length > MOST_UNDOS) this.#done.shift();
    this.#undone = [];
    this.#gesture = gesture;
  }

  endGesture() {
    this.#gesture = undefined;
  }

  get undoLabel() {
    return this.#done.at(-1)?.label;
  }

  get redoLabel() {
    return this.#undone.at(-1)?.label;
  }

  undo() {
    this.endGesture();
    const step = this.#done.pop();
    if (step) this.#undone.push(step);
    return step?.before;
  }

  redo() {
    this.endGesture();
    const step = this.#undone.pop();
    if (step) this.#done.push(step);
    return step?.after;
  }
}
