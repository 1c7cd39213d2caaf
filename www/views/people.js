import { errorKind, isStatusError } from 'far-fetch-wasm';
import { connect } from '../demos/people.js';
import { create, find } from '../lib/dom.js';
import { describeFailure, statusOfFailure } from '../lib/failure.js';
import { mountPersonForm } from './person-form.js';

/** @typedef {import('../demos/people.js').Person} Person */

/**
 * A failed call is already on show, through `errorHandler`.
 * @param {unknown} error
 */
function ignoreFailedCall(error) {
  if (!errorKind(error)) throw error;
}

/** @param {unknown} error */
function reasonFor(error) {
  const status = statusOfFailure(error);
  if (status === 404) return 'This person is no longer on the list.';
  return status === 413 ? 'That text is far too long.' : describeFailure(error);
}

/** @param {HTMLElement} section */
export function mountPeople(section) {
  const list = find('.people', HTMLUListElement, section);
  const alert = find('.alert', HTMLElement, section);
  /** @type {Person[]} */
  let people = [];
  /** @type {Set<number>} */
  const deleting = new Set();
  let tasks = 0;
  let newestLoad = 0;

  const api = connect((title, error) => {
    alert.replaceChildren(create('strong', {}, title), ' ', reasonFor(error));
  });
  const form = mountPersonForm(find('form', HTMLFormElement, section), (details, id) =>
    whileBusy(change(() => (id === undefined ? api.add(details) : api.edit(id, details)))),
  );

  /**
   * @template T
   * @param {Promise<T>} task
   */
  function whileBusy(task) {
    tasks++;
    list.ariaBusy = 'true';
    return task.finally(() => (list.ariaBusy = String(--tasks > 0)));
  }

  async function load() {
    const turn = ++newestLoad;
    const loaded = await api.list().catch(ignoreFailedCall);
    // Answers can overtake each other.
    if (loaded && turn === newestLoad) people = loaded;
    show();
  }

  /**
   * @param {() => Promise<unknown>} send
   * @returns {Promise<boolean>} Whether the server made the change.
   */
  async function change(send) {
    alert.replaceChildren();
    try {
      await send();
      void whileBusy(load());
      return true;
    } catch (error) {
      ignoreFailedCall(error);
      // A refusal may mean that someone else has changed the list.
      if (isStatusError(error)) void whileBusy(load());
      return false;
    }
  }

  /** @param {number} id */
  async function remove(id) {
    deleting.add(id);
    show();
    const isDeleted = await whileBusy(change(() => api.remove(id)));
    if (isDeleted) people = people.filter((other) => other.id !== id);
    deleting.delete(id);
    show();
  }

  /** @param {Person} person */
  function row(person) {
    /** @type {(label: string, onclick: () => void) => HTMLButtonElement} */
    const action = (label, onclick) => {
      const [id, ariaLabel] = [`${label}-${person.id}`, `${label} ${person.name}`];
      return create('button', { className: 'quiet', id, ariaLabel, onclick }, label);
    };
    const actions = deleting.has(person.id)
      ? [create('span', { role: 'status' }, 'Deleting…')]
      : [action('Edit', () => form.edit(person)), action('Delete', () => remove(person.id))];
    return create(
      'li',
      {},
      create('div', {}, create('strong', {}, person.name), create('span', {}, person.knownFor)),
      ...actions,
    );
  }

  function show() {
    const focused = list.querySelector(':focus');
    list.replaceChildren(...people.map(row));
    if (focused) (document.getElementById(focused.id) ?? list).focus({ preventScroll: true });
    form.keepWithin(people);
  }

  void whileBusy(load());
}
