/** Unlike `navigator.clipboard`, this works at once and on any origin. @param {string} text */
export function writeClipboard(text) {
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  addEventListener('copy', fill);
  const isDone = document.execCommand('copy');
  removeEventListener('copy', fill);
  return isDone ? undefined : navigator.clipboard.writeText(text);
}
