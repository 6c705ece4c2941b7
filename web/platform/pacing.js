// Keeps slow work from piling up behind quick edits.

/**
 * Returns a function that asks for the work. However often it is called, one run is under way and at
 * most one more is waiting.
 * @param {() => Promise<unknown>} work must not reject
 * @param {number} delayMs before each run
 */
export function paced(work, delayMs) {
  let isWanted = false;
  let isBusy = false;
  return async () => {
    isWanted = true;
    if (isBusy) return;
    isBusy = true;
    while (isWanted) {
      await new Promise((resolve) => setTimeout(resolve, delayMs));
      isWanted = false;
      await work();
    }
    isBusy = false;
  };
}
