// Draws attempts and waits as bars on one time axis.
import { create, find } from './dom.js';

/** @typedef {ReturnType<typeof createTimeline>} Timeline */

/**
 * @param {HTMLElement} section
 * @param {number} [maxRows] Older rows make way.
 */
export function createTimeline(section, maxRows = Infinity) {
  const list = find('.timeline', HTMLOListElement, section);
  /** @type {{ start: number, end: number }[]} */
  let times = [];

  /**
   * @param {'success' | 'failure' | 'wait'} className
   * @param {{ label: string, outcome: string, start: number, duration: number }} row
   */
  function add(className, { label, outcome, start, duration }) {
    const bar = create('span', { className: 'bar' });
    bar.style.setProperty('--start', `${start}`);
    bar.style.setProperty('--duration', `${duration}`);
    // The axis spans only the rows on show, so that it moves on with a long upload.
    times = [...times, { start, end: start + duration }].slice(-maxRows);
    const origin = Math.min(...times.map((time) => time.start));
    list.style.setProperty('--origin', `${origin}`);
    list.style.setProperty('--span', `${Math.max(...times.map(({ end }) => end)) - origin}`);
    const cells = [
      create('span', { className: 'label' }, label),
      create('span', { className: 'outcome' }, outcome),
      create('span', { className: 'track' }, bar),
      create('span', { className: 'time' }, `${Math.round(duration)} ms`),
    ];
    list.append(create('li', { className }, ...cells));
    if (list.childElementCount > maxRows) list.firstElementChild?.remove();
  }

  return {
    restart() {
      list.replaceChildren();
      times = [];
    },
    /** @param {import('far-fetch-wasm').LogRecord} record */
    addAttempt({ method, url, status, kind, duration }) {
      const path = new URL(url, location.href).pathname.replace('/api', '');
      add(status && status < 400 ? 'success' : 'failure', {
        label: `${method} ${path.replace(/\d{5,}$/, '…')}`,
        outcome: `${status ?? kind}`,
        start: performance.now() - duration,
        duration,
      });
    },
    /** @param {number} duration */
    addWait(duration) {
      add('wait', { label: 'wait', outcome: '', start: performance.now(), duration });
    },
  };
}
