import { createRow } from './queue-row.js';

/**
 * Keeps one row for each item of a queue.
 * @param {HTMLElement} list
 * @returns {(context: import('./queue-row.js').RowContext) => void} Brings the rows up to date.
 */
export function mountQueueList(list) {
  /** @type {Map<unknown, ReturnType<typeof createRow>>} */
  const rows = new Map();

  /** @param {HTMLElement} element */
  function remove(element) {
    const hasFocus = element.contains(document.activeElement);
    // The row and not its button, or a key that is held down would cancel the whole list.
    const heir = element.nextElementSibling ?? element.previousElementSibling;
    element.remove();
    if (hasFocus) (heir instanceof HTMLElement ? heir : list).focus({ preventScroll: true });
  }

  return (context) => {
    const { items } = context.queue;
    for (const item of items) {
      let row = rows.get(item.id);
      if (!row) {
        row = createRow(context);
        rows.set(item.id, row);
        list.append(row.element);
      }
      row.show(item);
    }
    /** @type {Set<unknown>} */
    const ids = new Set(items.map(({ id }) => id));
    for (const [id, { element }] of rows) {
      if (ids.has(id)) continue;
      rows.delete(id);
      remove(element);
    }
  };
}
