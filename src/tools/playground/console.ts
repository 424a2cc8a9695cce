// What a script's `console.log` writes.
const MOST_ITEMS = 100;
const DEEPEST = 2;

function listed(items: string[], total: number): string {
  return [...items, ...(total > items.length ? [`… ${total - items.length} more`] : [])].join(', ');
}

/** The limit on depth also ends cycles. */
export function logged(value: unknown, depth = 0): string {
  if (typeof value === 'string') return depth === 0 ? value : JSON.stringify(value);
  if (typeof value === 'function') return '[function]';
  if (typeof value !== 'object' || value === null || value instanceof Error) return String(value);
  if (depth > DEEPEST) return '…';
  const inner = (item: unknown): string => logged(item, depth + 1);
  if (Symbol.iterator in value) {
    const items = Array.from(value as Iterable<unknown>);
    return `[${listed(items.slice(0, MOST_ITEMS).map(inner), items.length)}]`;
  }
  const entries = Object.entries(value);
  const shown = entries.slice(0, MOST_ITEMS).map(([key, item]) => `${key}: ${inner(item)}`);
  return `{ ${listed(shown, entries.length)} }`;
}
