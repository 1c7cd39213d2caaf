import FarFetch from 'far-fetch-wasm';

/** @typedef {{ id: number, name: string, knownFor: string }} Person */

/** @param {(title: string, error: unknown) => void} showError */
export function connect(showError) {
  const ff = new FarFetch({
    baseURL: '/api/people',
    errorMsgNoun: 'person',
    // One place for every failure: "Error adding person"
    errorHandler({ userMessage, error }) {
      showError(userMessage, error);
    },
  });

  return {
    /** @type {() => Promise<Person[]>} */
    list: () => ff.get('', { errorMsgNoun: 'people' }).json(),
    /** @param {object} data */
    add: (data) => ff.post('', { data }),
    /** @type {(id: number, data: object) => Promise<Response>} */
    edit: (id, data) => ff.patch(`/${id}`, { data }),
    /** @param {number} id */
    remove: (id) => ff.delete(`/${id}`),
  };
}
