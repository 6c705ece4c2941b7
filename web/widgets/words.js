// Numbers and messages as the page shows them.

/** @param {number} number */
export const grouped = (number) => number.toLocaleString('en');

/** Such as 1:05. @param {number} seconds */
export const clock = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** @type {(count: number, thing: string) => string} */
export const counted = (count, thing) => `${grouped(count)} ${thing}${count === 1 ? '' : 's'}`;

/** Gives a message its capital, unless it starts with a file's name. @param {string} message */
export const sentence = (message) =>
  message.replace(/^[a-z](?=[a-z]*( |$))/, (first) => first.toUpperCase());
