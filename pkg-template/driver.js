// Polls the tasks of Rust, each from an `async` function of its own. A task therefore always
// resumes in its own caller's async context, and V8 can trace its errors to that caller.

import { engine } from './engine.js';
import { FarFetchError, errorKind, ignore, noteKind } from './error.js';
import { checkUnknownOption } from './habits.js';
import { isPlain, optionOf, withInherited } from './options.js';
import { isAllPlain } from './plain.js';
import { bodyOfRequest, isRequest, optionsOfRequest } from './request.js';
import { guardReads, preserveBody } from './response.js';
import { captureStack } from './stack.js';

/** @import { Glue, Task } from '#glue' */
/** @import { Engine } from './engine.js' */

/** @type {WeakSet<Engine>} */
const connected = new WeakSet();

/** @param {Engine} owner */
const shellOf = (owner) => ({
  /** @param {Task} task */
  drive(task) {
    const job = new Job();
    const running = job.run(() => task, owner);
    // The code that was to await it may have been unwound.
    job.onCrash = () => running.catch(ignore);
    return running;
  },
  /** @type {(exported: Function, first: unknown) => (second: unknown) => unknown} */
  bind: (exported, first) => (second) => {
    if (owner.crash) return Promise.reject(interrupted(owner.crash.cause));
    return enter(owner, () => exported(first, second));
  },
  /** @param {object} details */
  createError: (details) => new FarFetchError(details),
  blame: (/** @type {Error} */ error) => captureStack(error, enter),
  /** @type {(response: Response, terms: object) => void} */
  guardReads: (response, terms) =>
    guardReads(response, (it) => new Job().run((glue) => glue.FarFetch.buffer(it, terms))),
  preserveBody,
  noteKind,
  errorKind,
  isAllPlain,
  isPlain,
  optionOf,
  withInherited,
  checkUnknownOption,
  isRequest,
  optionsOfRequest,
  bodyOfRequest,
});

/**
 * Every call into WebAssembly goes through here. No export throws, so whatever is caught has
 * unwound through Rust without running its destructors.
 * @template T
 * @param {Engine} owner
 * @param {(glue: Glue) => T} action
 */
export function enter(owner, action) {
  try {
    if (!connected.has(owner)) {
      owner.glue.FarFetch.connect(shellOf(owner));
      connected.add(owner);
    }
    return action(owner.glue);
  } catch (cause) {
    // The stack may be full, so the calls in flight are told from an empty one.
    owner.crash ??= { cause };
    // After a crash further in, this one is only its consequence.
    throw owner.crash.cause;
  }
}

export class Job {
  /** @type {Task | undefined} */
  #task;
  /** @type {Engine | undefined} */
  #owner;
  /** @type {(() => void) | undefined} */
  #resume;
  #isWoken = false;
  #isSettled = false;
  /** @type {unknown} */
  #outcome;
  /** @type {string | undefined} The kind of its failure. */
  kind;
  /** Whether we made its error, and so may change the stack of that. */
  hasOwnError = false;
  /** @type {(() => void) | undefined} */
  onCrash;

  wake() {
    this.#isWoken = true;
    this.#resume?.();
  }

  /** @param {unknown} value */
  resolve(value) {
    this.#isSettled = true;
    this.#outcome = value;
  }

  /**
   * @param {unknown} error
   * @param {string} kind
   * @param {boolean} isOurs
   */
  reject(error, kind, isOurs) {
    this.resolve(error);
    this.kind = kind;
    this.hasOwnError = isOurs;
  }

  /** @param {unknown} [reason] */
  abort(reason) {
    const owner = this.#owner;
    if (!owner || owner.crash) return;
    try {
      enter(owner, () => this.#task?.abort(reason));
    } finally {
      this.wake();
    }
  }

  /**
   * @param {(glue: Glue) => Task} begin
   * @param {Engine} [owner]
   * @returns {Promise<any>}
   */
  async run(begin, owner = engine()) {
    const poll = (/** @type {Glue} */ glue) => (this.#task ??= begin(glue)).poll(this);
    this.#owner = owner;
    try {
      owner.jobs.add(this);
      for (;;) {
        if (owner.crash) throw interrupted(owner.crash.cause);
        this.#isWoken = false;
        enter(owner, poll);
        if (this.#isSettled) return this.#take();
        // After a crash further in, nothing may be left to wake this job.
        if (owner.crash) continue;
        await (this.#isWoken || new Promise((resolve) => (this.#resume = () => resolve(0))));
      }
    } finally {
      if (owner.crash) {
        await Promise.resolve();
        this.onCrash?.();
      }
      this.#end(owner);
    }
  }

  /**
   * For a task that needs no waiting.
   * @param {(glue: Glue) => Task} begin
   * @returns {any}
   */
  runNow(begin) {
    const owner = engine();
    try {
      enter(owner, (glue) => (this.#task = begin(glue)).poll(this));
      return this.#take();
    } finally {
      this.#end(owner);
    }
  }

  /** A promise that never settles may keep the job, which must then not keep the outcome. */
  #take() {
    const outcome = this.#outcome;
    this.#outcome = undefined;
    if (this.kind) throw outcome;
    return outcome;
  }

  /** @param {Engine} owner */
  #end(owner) {
    const task = this.#task;
    this.#task = this.#owner = this.#resume = undefined;
    owner.jobs.delete(this);
    try {
      enter(owner, () => task?.free());
    } catch {
      // The task that crashed cannot be freed. It goes with its instance.
    }
    if (!owner.crash) return;
    for (const job of owner.jobs) job.wake();
    owner.jobs.clear();
  }
}

/** @param {unknown} cause */
const interrupted = (cause) =>
  new Error(`The call was lost when far-fetch-wasm crashed (${cause}). Make it again.`, {
    cause,
  });
