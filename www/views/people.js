import { connect } from '../demos/people.js';
import { create, find } from '../lib/dom.js';
import { serverMessage } from '../lib/task.js';

/** @typedef {import('../demos/people.js').Person} Person */

/** @param {HTMLElement} section */
export function mountPeople(section) {
  const list = find('.people', HTMLUListElement, section);
  const alert = find('.alert', HTMLElement, section);
  const form = find('form', HTMLFormElement, section);
  const name = find('[name=name]', HTMLInputElement, form);
  const knownFor = find('[name=knownFor]', HTMLInputElement, form);
  const submit = find('[type=submit]', HTMLButtonElement, form);
  const discard = find('.discard', HTMLButtonElement, form);
  /** @type {Person | undefined} */
  let editing;

  const api = connect((title, body) => {
    const detail = serverMessage(body) || 'The server did not answer.';
    alert.replaceChildren(create('strong', {}, title), ' ', detail);
  });

  /** @param {Person} [person] None makes the form add a person. */
  function fillForm(person) {
    editing = person;
    name.value = person?.name ?? '';
    knownFor.value = person?.knownFor ?? '';
    submit.textContent = person ? 'Save' : 'Add';
    discard.hidden = !person;
    name.focus();
  }

  /** @param {() => Promise<void>} [change] */
  async function update(change) {
    if (list.ariaBusy === 'true') return;
    list.ariaBusy = 'true';
    alert.replaceChildren();
    try {
      await change?.();
      list.replaceChildren(...(await api.list()).map(row));
    } catch (error) {
      // A failed call is already on show, through `errorHandler`.
      if (!alert.hasChildNodes()) throw error;
    } finally {
      list.ariaBusy = 'false';
    }
  }

  /** @param {Person} person */
  async function remove(person) {
    await api.remove(person.id);
    if (editing?.id === person.id) fillForm();
    // The focused button is about to go.
    list.focus();
  }

  /** @param {Person} person */
  function row(person) {
    /** @type {(label: string, onclick: () => void) => HTMLButtonElement} */
    const action = (label, onclick) =>
      create(
        'button',
        { className: 'quiet', ariaLabel: `${label} ${person.name}`, onclick },
        label,
      );
    return create(
      'li',
      {},
      create('div', {}, create('strong', {}, person.name), create('span', {}, person.knownFor)),
      action('Edit', () => fillForm(person)),
      action('Delete', () => update(() => remove(person))),
    );
  }

  discard.addEventListener('click', () => fillForm());
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    update(async () => {
      const data = { name: name.value, knownFor: knownFor.value };
      await (editing ? api.edit(editing.id, data) : api.add(data));
      fillForm();
    });
  });
  update();
}
