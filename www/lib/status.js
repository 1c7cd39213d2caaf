import { find, setText } from './dom.js';

/** @typedef {'idle' | 'running' | 'done' | 'cancelled' | 'failed'} State */

/**
 * The line that says how a section's run is going.
 * @param {HTMLElement} section
 */
export function statusOf(section) {
  const line = find('.status', HTMLElement, section);

  /** @type {(state: State, message: string, isStalled?: boolean) => void} */
  function show(state, message, isStalled = false) {
    if (state === 'idle') delete line.dataset.state;
    else line.dataset.state = state;
    section.classList.toggle('stalled', isStalled);
    setText(line, message);
  }

  return {
    show,
    isRunning: () => line.dataset.state === 'running',
    showRunning: () => show('running', line.dataset.running ?? ''),
    /** @param {string} message Why a run that goes on is getting nowhere. */
    showStalled: (message) => show('running', message, true),
    showCancelled: () => show('cancelled', 'Cancelled. The connection is closed.'),
    /** @param {string} reason */
    showFailed: (reason) => show('failed', reason),
  };
}
