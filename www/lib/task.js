import { FarFetchError } from 'far-fetch-wasm';
import { find, setAvailable } from './dom.js';

const CANCELLED = 'Cancelled. The connection is closed.';

/**
 * The server's own words for a failure, if its body has any.
 * @param {unknown} body
 */
export function serverMessage(body) {
  const { message } = Object(body);
  return typeof message === 'string' ? message : '';
}

/** @param {unknown} error */
function describe(error) {
  if (!(error instanceof FarFetchError)) return String(error);
  return `${error.message}. ${serverMessage(error.response.responseJSON)}`;
}

/**
 * Runs `work` when the section's form is submitted, one run at a time, and shows how it ended.
 * @param {HTMLElement} section
 * @param {(form: FormData, submitter: HTMLElement | null) => Promise<string>} work
 */
export function runOnSubmit(section, work) {
  const form = find('form', HTMLFormElement, section);
  const status = find('.status', HTMLElement, section);
  const buttons = [...form.querySelectorAll('button')].filter(({ type }) => type === 'submit');

  /**
   * @param {'running' | 'done' | 'cancelled' | 'failed'} state
   * @param {string} message
   */
  function show(state, message) {
    status.dataset.state = state;
    status.textContent = message;
    for (const button of buttons) setAvailable(button, state !== 'running');
  }

  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (status.dataset.state === 'running') return;
    show('running', status.dataset.running ?? '');
    try {
      show('done', await work(new FormData(form), event.submitter));
    } catch (error) {
      const isAbort = error instanceof DOMException && error.name === 'AbortError';
      if (isAbort) show('cancelled', status.dataset.cancelled ?? CANCELLED);
      else show('failed', describe(error));
    }
  });
}

/**
 * Lets the section's cancel button call `cancel`, until the returned function is called.
 * @param {HTMLElement} section
 * @param {() => void} cancel
 */
export function offerCancel(section, cancel) {
  const button = find('.cancel', HTMLButtonElement, section);
  button.addEventListener('click', cancel);
  setAvailable(button, true);
  return () => {
    button.removeEventListener('click', cancel);
    setAvailable(button, false);
  };
}
