// Drives the two demos that are built on the upload queue.
import assert from 'node:assert/strict';
import { randomFile } from './files.js';
import { texts } from './open.js';

export const FILE_SIZE = 20e6;
export const FAST = { bytesPerSecond: 4e8 };
const PIECE = 8 * 2 ** 20;

/**
 * `stepOf` names the step that a request is, if any. The others are about a file of `FILE_SIZE`
 * whose step `heldStep` is kept from the server.
 */
export const TUS = {
  section: '#resumable',
  stepOf(request) {
    if (!request.url().includes('/api/tus')) return undefined;
    if (request.method() === 'PATCH') return Number(request.headers()['upload-offset']);
    return { POST: 'create', DELETE: 'delete' }[request.method()];
  },
  isReceipt: (request) => request.method() === 'GET' && request.url().includes('/api/tus/'),
  heldStep: PIECE,
  storedAmount: '8.4 MB of 20.0 MB',
  theRest: [PIECE, 2 * PIECE],
  samples: { 'sample.bin': '120.0 MB' },
};

export const BUCKET = {
  section: '#bucket',
  stepOf(request) {
    if (!request.url().endsWith('/api/sign')) return undefined;
    const { operation, partNumber } = JSON.parse(request.postData());
    const names = { CreateMultipartUpload: 'create', AbortMultipartUpload: 'delete' };
    return partNumber ?? names[operation] ?? operation;
  },
  isReceipt: (request) => request.url().endsWith('/api/bucket/receipt'),
  heldStep: 3,
  storedAmount: '16.8 MB of 20.0 MB',
  theRest: ['ListParts', 3, 'CompleteMultipartUpload'],
  samples: { 'large.bin': '90.0 MB', 'medium.bin': '30.0 MB', 'small.bin': '2.0 MB' },
};

/** What a visitor can do and see in a demo. */
export function visit(page, { section }) {
  const read = (selector) => texts(page, `${section} ${selector}`);
  const waitFor = (selector) => page.waitForSelector(`${section} ${selector}`);
  const press = (label) => page.locator(`${section} ::-p-aria(${label}[role="button"])`).click();
  const waitForRows = (count, selector = '') =>
    page.waitForFunction(
      (rows, length) => document.querySelectorAll(rows).length === length,
      {},
      `${section} .uploads li${selector}`,
      count,
    );

  /** Presses a button, and answers the dialog that this must open. */
  async function choose(label, ...files) {
    const [chooser] = await Promise.all([page.waitForFileChooser(), press(label)]);
    await chooser.accept(files.map(({ path }) => path));
  }

  return {
    read,
    waitFor,
    waitForRows,
    press,
    choose,
    pick: (...files) => choose('Choose files', ...files),
    reach: (state) => waitFor(`.uploads li[data-state=${state}]`),
    /** The list must come to hold just these files, each with the server's hash of its bytes. */
    async assertReceived(...files) {
      await waitForRows(files.length, ':has(.receipt[title])');
      const rows = await page.$$eval(`${section} .uploads li`, (all) =>
        all.map((row) => [
          row.querySelector('strong').textContent,
          row.querySelector('.state').textContent,
          row.querySelector('progress').value,
          row.querySelector('.receipt').title,
        ]),
      );
      const expected = files.map(({ name, sha256 }) => [name, 'Uploaded.', 100, sha256]);
      assert.deepEqual(rows.sort(), expected.sort());
    },
  };
}

/** Notes the steps that reach the server, and keeps back `heldStep` until `release`. */
export async function watchSteps(page, { stepOf, heldStep }) {
  const steps = [];
  const held = [];
  let isHolding = true;
  let onHold;
  const isHeld = new Promise((resolve) => (onHold = resolve));
  await page.setRequestInterception(true);
  page.on('request', (request) => {
    const step = stepOf(request);
    if (step === heldStep && isHolding) return onHold(held.push(request));
    if (step !== undefined) steps.push(step);
    void request.continue();
  });
  return { steps, held, isHeld, release: () => (isHolding = false) };
}

/** Uploads a file as far as `heldStep`. Only later steps are in `steps`. */
export async function sendPartWay(t, page, demo, name = '<b>film "é".bin') {
  const visitor = visit(page, demo);
  const file = await randomFile(t, name, FILE_SIZE);
  const watch = await watchSteps(page, demo);
  const parts = (demo === BUCKET ? [1, 2] : []).map((part) =>
    page.waitForResponse(
      (it) => it.request().method() === 'PUT' && it.url().includes(`partNumber=${part}`),
    ),
  );
  await visitor.pick(file);
  await Promise.all([watch.isHeld, ...parts]);
  await visitor.waitFor(`li .amount::-p-text(${demo.storedAmount})`);
  watch.steps.length = 0;
  return { visitor, file, ...watch };
}
