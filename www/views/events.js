import { listen } from '../demos/events.js';
import { create, find } from '../lib/dom.js';
import { statusOf } from '../lib/status.js';
import { offerCancel, runOnSubmit } from '../lib/task.js';

const MAX_ROWS = 8;

/** @param {HTMLElement} section */
export function mountEvents(section) {
  const feed = find('.feed', HTMLOListElement, section);
  const status = statusOf(section);
  const showOffline = () => status.showStalled('The connection is down. Trying again…');

  /** @param {import('far-fetch-wasm').ServerSentEvent} event */
  function show({ event, data, id }) {
    status.showRunning();
    const cells = [id && `#${id}`, event, data].map((text) => create('span', {}, text));
    feed.append(create('li', { className: event === 'hello' ? 'greeting' : '' }, ...cells));
    if (feed.children.length > MAX_ROWS) feed.firstElementChild?.remove();
  }

  runOnSubmit(section, async () => {
    feed.replaceChildren();
    const controller = new AbortController();
    const withdrawCancel = offerCancel(section, () => controller.abort());
    await listen(show, showOffline, controller.signal).finally(withdrawCancel);
    return 'The server ended the stream.';
  });
}
