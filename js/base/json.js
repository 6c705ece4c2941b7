/**
 * JSON for people to read and compare: whatever fits a line, or holds only numbers, stays on one.
 * @param {unknown} value
 * @param {string} [indent]
 * @param {(value: object, indent: string) => string | undefined} [special] writes some values its own way
 * @returns {string}
 */
export function formatJson(value, indent = '', special = undefined, width = 80) {
  if (typeof value !== 'object' || !value) return JSON.stringify(value);
  const written = special?.(value, indent);
  if (written) return written;
  const isList = Array.isArray(value);
  if (isList && value.every((item) => typeof item === 'number')) return `[${value.join(', ')}]`;
  const inner = `${indent}  `;
  const items = Object.entries(value).map(
    ([key, item]) =>
      (isList ? '' : `${JSON.stringify(key)}: `) + formatJson(item, inner, special, width),
  );
  const [open, close] = isList ? '[]' : '{}';
  const line = items.join(', ');
  if (indent.length + line.length <= width && !line.includes('\n')) return open + line + close;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** JSON that is also safe inside a script tag. @param {unknown} value */
export const scriptJson = (value) => JSON.stringify(value).replaceAll('<', '\\u003c');
