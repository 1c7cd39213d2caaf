import { connect } from '../demos/token.js';
import { find } from '../lib/dom.js';
import { runOnSubmit } from '../lib/task.js';
import { createTimeline } from '../lib/timeline.js';

/** @typedef {{ token: string, save(grant: { token: string, lifetime: number }): void }} Session */

/** @param {HTMLElement} section */
export function mountToken(section) {
  const bar = find('progress', HTMLProgressElement, section);
  const amount = find('.amount', HTMLElement, section);
  const revoke = find('.revoke', HTMLButtonElement, section);
  const timeline = createTimeline(section);
  let expiry = 0;
  let refreshes = 0;

  function countDown() {
    const left = Math.max(0, expiry - Date.now());
    bar.value = left;
    amount.textContent = left ? `Token good for ${Math.ceil(left / 1000)} s` : 'Token expired';
    if (left) requestAnimationFrame(countDown);
  }

  /** @type {Session} */
  const session = {
    token: '',
    save({ token, lifetime }) {
      session.token = token;
      refreshes++;
      bar.max = lifetime;
      expiry = Date.now() + lifetime;
      countDown();
    },
  };
  const api = connect(session, timeline);

  runOnSubmit(section, async (_, submitter) => {
    timeline.restart();
    refreshes = 0;
    if (submitter === revoke) {
      await api.revoke();
      expiry = 0;
      return 'The server has forgotten the token.';
    }
    const { length } = await api.load();
    return `${length} calls succeeded. Refreshes: ${refreshes}.`;
  });
}
