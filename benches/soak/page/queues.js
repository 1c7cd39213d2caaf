// Upload queues of several files on the page's storage, most of which are interrupted.
import { UploadQueue } from 'far-fetch-wasm/uploads';
import { check } from '../../page/fixtures.js';
import { randomBytes } from './content.js';
import { sleep } from './probes.js';
import { bucket, tusServer } from './queue-targets.js';

/** @import { Call } from 'far-fetch-wasm' */
/** @import { UploadItem } from 'far-fetch-wasm/uploads' */
/** @import { Context, Scenario } from './context.js' */
/** @import { Destination } from './queue-targets.js' */

/** @typedef {ReturnType<typeof planFolder>} Folder */

/**
 * It gives the queue that goes on.
 * @typedef {(queue: UploadQueue, folder: Folder, context: Context) => Promise<UploadQueue>} Interruption
 */

/** How long after a write a queue looks again, in case another tab has undone it. */
const SECOND_LOOK = 1000;

/** @param {readonly UploadItem[]} items */
const pathsOf = (items) => String(items.map(({ path }) => path));

/** @type {(items: readonly UploadItem[], ...states: string[]) => void} */
function checkStates(items, ...states) {
  for (const { path, state, error } of items) {
    if (!states.includes(state)) throw new Error(`${path} is ${state}, with the error ${error}`);
  }
}

/**
 * Two to four files, and the queues that send them.
 * @param {Context} context
 * @param {Destination} destination
 */
function planFolder({ id, client, random, outcome }, destination) {
  const { target, chunkSize, extraBytes } = destination;
  const contents = Array.from({ length: 2 + random(3) }, (_, index) =>
    randomBytes(random, (index === 0 ? extraBytes : 0) + 1 + random(20_000)),
  );
  const files = contents.map((bytes, index) => new File([bytes], `${id}-${index}.bin`));
  const name = `queue ${id}`;
  const options = { name, chunkSize, parallel: 1 + random(3), retry: { delay: random(20) } };
  let queues = 0;

  /** @type {(call: Call<any>) => Call<any>} */
  const entered = (call) => (void outcome(call), call);
  /** @type {Record<'upload' | 'cancelUpload', (...values: [any, any, any?]) => Call<any>>} */
  const watched = {
    upload(to, file, options) {
      folder.sent.push(file.name);
      return entered(client.upload(to, file, options));
    },
    cancelUpload: (upload, options) => entered(client.cancelUpload(upload, options)),
  };

  const folder = {
    files,
    destination,
    /** The files that must end up stored. */
    wanted: files.map(({ name }) => name),
    /** @type {string[]} The file of each `upload()`. */
    sent: [],
    onRequest() {},

    /** As after a reload, any earlier queue no longer reaches the storage. */
    openQueue() {
      const number = ++queues;
      return new UploadQueue(/** @type {any} */ (watched), target, {
        ...options,
        storage: () => (number === queues ? localStorage : undefined),
        log: () => folder.onRequest(),
        errorMsg: String(id),
      });
    },

    /** @param {UploadItem} item */
    checkStored: (item) =>
      destination.checkStored(item, contents[files.findIndex(({ name }) => name === item.path)]),

    records: () => Object.keys(localStorage).filter((key) => key.includes(`"${name}"`)),
  };
  return folder;
}

/** @type {Interruption} */
async function pauseAndResume(queue, _, { random }) {
  const id = random(2) ? undefined : queue.items[0].id;
  queue.pause(id);
  // Otherwise the resumption races the pause.
  if (random(2)) {
    await queue.settled();
    checkStates(queue.items, 'paused', 'done');
  }
  queue.resume(id);
  return queue;
}

/** @type {Interruption} */
async function cancel(queue, folder, { random }) {
  const isAll = random(2) === 0;
  const items = isAll ? queue.items : [queue.items[random(queue.items.length)]];
  folder.wanted = folder.wanted.filter((name) => !items.some(({ path }) => path === name));
  check('the cancelling', await queue.cancel(isAll ? undefined : items[0].id), true);
  for (const item of items) {
    check(
      `whether a part of ${item.path} stays`,
      await folder.destination.isUnfinished(item),
      false,
    );
  }
  return queue;
}

/** @type {Interruption} */
async function reload(old, folder) {
  old.pause();
  await old.settled();
  const queue = folder.openQueue();
  const [before, after] = [old, queue].map(({ items }) =>
    items.filter(({ state }) => state === 'done'),
  );
  check('the items after a reload', pathsOf(queue.items), pathsOf(old.items));
  check('those that are done', pathsOf(after), pathsOf(before));
  checkStates(queue.items, 'needs-file', 'done');

  folder.sent = [];
  queue.add(folder.files);
  await queue.settled();
  check(
    'the files sent twice',
    pathsOf(before.filter(({ path }) => folder.sent.includes(path))),
    '',
  );
  return queue;
}

/** @type {Interruption[]} */
const INTERRUPTIONS = [async (queue) => queue, pauseAndResume, cancel, reload];

/**
 * The interruption comes at once, after a wait or after some requests. The queue may finish first.
 * @param {Context} context
 * @param {Destination} destination
 */
async function sendFolder(context, destination) {
  const { random } = context;
  const folder = planFolder(context, destination);
  const interrupt = INTERRUPTIONS[random(INTERRUPTIONS.length)];
  const [moment, wait] = [
    ['at once', 'timer', 'request', 'request'][random(4)],
    random(2 ** random(11)),
  ];
  let requestsLeft = 1 + random(5);

  const first = folder.openQueue();
  let shown = first.items;
  const unsubscribe = first.subscribe((items) => (shown = items));
  first.add(folder.files);
  if (moment === 'timer') await sleep(wait);
  if (moment === 'request') {
    await new Promise((resolve) => {
      folder.onRequest = () => void (--requestsLeft === 0 && resolve(null));
      void first.settled().then(resolve);
    });
  }
  const queue = await interrupt(first, folder, context);
  await queue.settled();

  const { items, progress } = queue;
  check('the items', pathsOf(items), String(folder.wanted));
  checkStates(items, 'done');
  if (items.length > 0) check('the progress', progress.percent, 100);
  if (queue === first) check("the listener's last items", shown, items);
  for (const item of items) await folder.checkStored(item);

  unsubscribe();
  const lastShown = shown;
  queue.clear();
  await sleep(SECOND_LOOK);
  check('the items after clearing', queue.items.length, 0);
  check('the items of a listener that has left', shown, lastShown);
  check('the records left in storage', String(folder.records()), '');
}

/** @type {Scenario} */
export const byTus = (context) => sendFolder(context, tusServer(context));

/** @type {Scenario} */
export const toBucket = (context) => sendFolder(context, bucket(context));
