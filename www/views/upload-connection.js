// Lets the user cut a resumable upload's connection, and says when it is down and when it is back.
import FarFetch from 'far-fetch-wasm';
import { keyOf } from '../demos/resumable.js';
import { find, setAvailable } from '../lib/dom.js';
import { statusOf } from '../lib/status.js';

/**
 * @param {HTMLElement} section
 * @param {File} file
 */
export function watchConnection(section, file) {
  const button = find('.cut', HTMLButtonElement, section);
  const status = statusOf(section);
  let isDown = false;

  function cut() {
    if (button.ariaDisabled === 'true') return;
    const id = sessionStorage.getItem(keyOf(file))?.split('/').at(-1);
    // If the server cannot be reached, the connection is as good as cut.
    if (id) void new FarFetch().post(`/api/cut/${encodeURIComponent(id)}`).safe();
  }
  button.addEventListener('click', cut);

  return {
    /** @param {import('far-fetch-wasm').LogRecord} attempt */
    note({ status: code, kind }) {
      if (kind === 'network' || kind === 'timeout') {
        isDown = true;
        setAvailable(button, false);
        status.showStalled('The connection is down. Trying again…');
      } else if (code && code < 400) {
        if (isDown) status.showRunning('Connected again. Going on from where it stopped…');
        isDown = false;
        setAvailable(button, true);
      }
    },
    stop() {
      button.removeEventListener('click', cut);
      setAvailable(button, false);
    },
  };
}
