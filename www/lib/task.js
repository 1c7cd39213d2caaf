import { errorKind } from 'far-fetch-wasm';
import { find, setAvailable } from './dom.js';
import { describeFailure } from './failure.js';
import { statusOf } from './status.js';

/**
 * Runs `work` when the section's form is submitted, one run at a time, and shows how it ended.
 * @param {HTMLElement} section
 * @param {(form: FormData, submitter: HTMLElement | null) => Promise<string>} work
 */
export function runOnSubmit(section, work) {
  const form = find('form', HTMLFormElement, section);
  const status = statusOf(section);
  const buttons = [...form.querySelectorAll('button')].filter(({ type }) => type === 'submit');

  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (status.isRunning()) return;
    status.showRunning();
    for (const button of buttons) setAvailable(button, false);
    try {
      status.show('done', await work(new FormData(form), event.submitter));
    } catch (error) {
      if (errorKind(error) === 'abort') status.showCancelled();
      else status.showFailed(describeFailure(error));
    }
    for (const button of buttons) setAvailable(button, true);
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
