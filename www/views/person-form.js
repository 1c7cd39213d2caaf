import { find, setAvailable } from '../lib/dom.js';

/** @typedef {import('../demos/people.js').Person} Person */
/** @typedef {Omit<Person, 'id'>} Details */

/** @type {(one: Details, other: Details) => boolean} */
const isSame = (one, other) => one.name === other.name && one.knownFor === other.knownFor;

/**
 * A field that was left alone is not sent, since someone else may have changed it meanwhile.
 * @param {Details} before
 * @param {Details} after
 * @returns {Partial<Details>}
 */
const changesBetween = (before, after) => ({
  ...(after.name !== before.name && { name: after.name }),
  ...(after.knownFor !== before.knownFor && { knownFor: after.knownFor }),
});

/**
 * The form that adds or edits a person. An answer from the server never clears unsaved text.
 * @param {HTMLFormElement} form
 * @param {(details: Partial<Details>, id?: number) => Promise<boolean>} save Tells if it succeeded.
 */
export function mountPersonForm(form, save) {
  const name = find('[name=name]', HTMLInputElement, form);
  const knownFor = find('[name=knownFor]', HTMLInputElement, form);
  const submit = find('[type=submit]', HTMLButtonElement, form);
  const discard = find('.discard', HTMLButtonElement, form);
  /** @type {Person | undefined} */
  let editing;
  let isSaving = false;

  const typed = () => ({ name: name.value, knownFor: knownFor.value });

  function showButtons() {
    const action = editing ? 'Save' : 'Add';
    submit.textContent = isSaving ? 'Saving…' : action;
    setAvailable(submit, !isSaving);
    discard.hidden = !editing;
  }

  /** @param {Person} [person] None makes the form add a person. */
  function fill(person) {
    name.value = person?.name ?? '';
    knownFor.value = person?.knownFor ?? '';
    // An input drops line breaks, which must not count as the visitor's change.
    editing = person && { ...person, ...typed() };
    showButtons();
  }

  /** @param {Person} [person] */
  function edit(person) {
    fill(person);
    name.focus();
  }

  discard.addEventListener('click', () => edit());
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (isSaving) return;
    const [sent, before, id] = [typed(), editing, editing?.id];
    isSaving = true;
    showButtons();
    const isSaved = await save(before ? changesBetween(before, sent) : sent, id).finally(() => {
      isSaving = false;
      showButtons();
    });
    if (isSaved && before) Object.assign(before, sent);
    if (!isSaved || editing?.id !== id || !isSame(sent, typed())) return;
    if (form.contains(document.activeElement)) name.focus({ preventScroll: true });
    fill();
  });

  return {
    edit,
    /**
     * Ends the edit of a person who is gone. Changed text stays, ready to be added.
     * @param {Person[]} people
     */
    keepWithin(people) {
      if (!editing || people.some(({ id }) => id === editing?.id)) return;
      if (isSame(editing, typed())) return fill();
      editing = undefined;
      showButtons();
    },
  };
}
