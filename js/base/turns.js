/** Returns a function that runs work after all that it was given before, whether that failed or not. */
export function takingTurns() {
  /** @type {Promise<unknown>} */
  let last = Promise.resolve();
  /**
   * @template T
   * @param {() => T | Promise<T>} work
   */
  return (work) => {
    const turn = last.then(work);
    // Without its result, which may be a whole render.
    last = turn.then(
      () => {},
      () => {},
    );
    return turn;
  };
}
