// Where a client keeps the token that `refresh` has returned for its own `bearer`. It shares that
// place with the children that give no `bearer`, and leaves it when `bearer` is given again.

import { optionOf } from './options.js';

/**
 * @typedef {object} Holder A client.
 * @property {unknown} defaultOptions
 * @property {{ session?: Session, auth?: unknown, ownsSession?: boolean }} _notes
 */

let signIns = 0;

class Session {
  /** @type {WeakMap<object, string>} */
  tokens = new WeakMap();
  /** How many refreshes are running. One of them may give the client its new token as `bearer`. */
  refreshes = 0;
  isOver = false;
  /** @type {Session | undefined} The one that took its place during a refresh. */
  successor;

  /**
   * @param {unknown} bearer
   * @param {number} signIn Stays the same for as long as the user is known to.
   */
  constructor(bearer, signIn) {
    this.bearer = bearer;
    this.signIn = signIn;
  }

  /**
   * An empty `bearer` is nobody's, so each visitor's own `refresh` then has its own token.
   * @param {Function} refresh
   */
  keyOf(refresh) {
    return this.bearer ? this : refresh;
  }

  /** @param {Function} refresh */
  token(refresh) {
    return this.tokens.get(this.keyOf(refresh));
  }

  /**
   * @param {string} token
   * @param {Function} refresh
   */
  keep(token, refresh) {
    if (!this.isOver) this.tokens.set(this.keyOf(refresh), token);
    // So it was not the refresh that gave that `bearer`.
    else if (this.successor && this.successor.bearer !== token) this.successor.signIn = ++signIns;
  }
}

/**
 * An app may also assign to `defaultOptions`, which shows only here.
 * @param {Holder} client
 */
export function sessionOf(client) {
  const { session, auth } = client._notes;
  const present = authOf(client);
  if (!session || auth !== present || session.bearer !== optionOf(present, 'bearer')) {
    return begin(client);
  }
  return session.isOver ? begin(client, session.signIn) : session;
}

/**
 * @param {any} client
 * @param {unknown} options
 * @param {() => any} merge Merges them into the client, or into the child that it returns.
 */
export function passSessionOn(client, options, merge) {
  const session = sessionOf(client);
  const result = merge();
  const heir = typeof result === 'object' ? result : client;
  const ownsSession = heir === client && heir._notes.ownsSession;
  Object.assign(heir._notes, { session, auth: authOf(heir), ownsSession });
  if (Object.hasOwn(Object(optionOf(options, 'auth')), 'bearer')) begin(heir);
  else sessionOf(heir);
  return result;
}

/** @param {Holder} client */
const authOf = (client) => optionOf(client.defaultOptions, 'auth');

/**
 * @param {Holder} client
 * @param {number} [signIn]
 */
function begin(client, signIn) {
  const { session: earlier, ownsSession } = client._notes;
  const auth = authOf(client);
  signIn ??= earlier?.refreshes ? earlier.signIn : ++signIns;
  const session = new Session(optionOf(auth, 'bearer'), signIn);
  if (earlier && ownsSession) {
    earlier.isOver = true;
    if (earlier.refreshes) earlier.successor = session;
  }
  Object.assign(client._notes, { session, auth, ownsSession: true });
  // Behind a deep Proxy, this is what every later read gives.
  return /** @type {Session} */ (client._notes.session);
}
