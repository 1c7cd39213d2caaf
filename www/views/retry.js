import { callFlaky } from '../demos/retry.js';
import { runOnSubmit } from '../lib/task.js';
import { createTimeline } from '../lib/timeline.js';

/** @param {HTMLElement} section */
export function mountRetry(section) {
  const timeline = createTimeline(section);
  runOnSubmit(section, async (form) => {
    timeline.restart();
    const { attempt } = await callFlaky(Number(form.get('failures')), timeline);
    return `One call, answered on attempt ${attempt}.`;
  });
}
