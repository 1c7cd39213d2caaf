import { find, setAvailable } from '../lib/dom.js';
import { canResume, isDone, isUnderWay } from './queue-items.js';

/** @import { UploadQueue } from 'far-fetch-wasm/uploads' */

/**
 * Without an id, `cancel` would take the finished files off the list too.
 * @param {UploadQueue} queue
 */
function cancelUnfinished(queue) {
  for (const item of queue.items) if (!isDone(item)) void queue.cancel(item.id);
}

/** @type {[string, import('./queue-items.js').ItemTest, (queue: UploadQueue) => void][]} */
const BUTTONS = [
  ['.pause-all', isUnderWay, (queue) => queue.pause()],
  ['.resume-all', canResume, (queue) => queue.resume()],
  ['.cancel-all', (item) => !isDone(item), cancelUnfinished],
  ['.clear-all', isDone, (queue) => queue.clear()],
];

/**
 * The buttons for the whole list. Each is available while it has a file to act on.
 * @param {HTMLElement} section
 * @param {() => void} onPress
 * @returns {(queue: UploadQueue) => void} Brings the buttons up to date.
 */
export const mountButtonsForAll = (section, onPress) => (queue) => {
  for (const [selector, actsOn, act] of BUTTONS) {
    const button = find(selector, HTMLButtonElement, section);
    const isAvailable = queue.items.some(actsOn);
    setAvailable(button, isAvailable);
    button.onclick = () => {
      if (!isAvailable) return;
      onPress();
      act(queue);
    };
  }
};
