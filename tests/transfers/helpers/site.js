import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { has, origin, otherOrigin } from '../../js/helpers/environment.js';

/** A few retries, with no waits. specs/patience.js has the defaults. */
export const QUICKLY = { retries: 3, delay: 1 };

export async function command(name, input = {}) {
  const init = { method: 'POST', body: JSON.stringify(input) };
  const response = await fetch(`${origin}/control/${name}`, init);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const opened = [];

export const closeSites = () => Promise.all(opened.splice(0).map((id) => command('close', { id })));

/** A file, servers and a faulty link for one test. ../README.md lists what a plan can hold. */
export async function openSite(plan, { crossOrigin = false } = {}) {
  const { id, path, token: firstToken, uploadId } = await command('open', plan);
  opened.push(id);
  const ask = (name, input) => command(name, { id, ...input });
  let token = firstToken;
  const auth = {
    bearer: () => token,
    async refresh() {
      site.refreshes++;
      token = await ask('token');
    },
  };
  const site = {
    url: (crossOrigin ? otherOrigin : origin) + path,
    uploadId,
    refreshes: 0,
    ask,
    noteRead: plan.waitsForReader ? latestOnly((position) => ask('read', { position })) : () => {},
    client: (options) =>
      new FarFetch({
        baseURL: site.url,
        retry: QUICKLY,
        ...(plan.guarded && { auth }),
        ...options,
      }),
    methods: async () => (await ask('traffic')).requests.map(({ method }) => method),
    file: () => (has('Node') ? fileOnDisk(ask) : fileOfBlocks(ask, plan)),
  };
  return site;
}

/** Makes one call of `send` at a time, with the newest value. */
function latestOnly(send) {
  let queue = Promise.resolve();
  let newest;
  return (value) => {
    newest = value;
    queue = queue.then(() => value === newest && send(value));
  };
}

async function fileOnDisk(ask) {
  const { openAsBlob } = await import('node:fs');
  return openAsBlob(await ask('save', { name: 'source' }));
}

/** A page cannot open a file by itself. The parts of this one share their bytes, so it is as light. */
async function fileOfBlocks(ask, { size, hole = 0 }) {
  const block = Uint8Array.from(atob(await ask('block')), (letter) => letter.charCodeAt(0));
  const repeated = (bytes, length) => {
    const parts = Array(Math.ceil(length / bytes.length)).fill(new Blob([bytes]));
    return new Blob(parts).slice(0, length);
  };
  const content = repeated(block, size - hole);
  return hole > 0 ? new Blob([repeated(new Uint8Array(2 ** 24), hole), content]) : content;
}

/** Asserts that every fault happened, and that the server's copy at `uploadURL` is the file. */
export async function expectArrived(site, { uploadURL }) {
  const report = await site.ask('report');
  const upload = report.uploads.find(({ id }) => uploadURL.endsWith(`/tus/${id}`));
  expect(upload, `the upload at ${uploadURL}`).to.include({
    offset: upload?.size,
    sha256: report.sha256,
  });
  expect(report.faultsLeft, 'faults that never happened').to.equal(0);
  return { ...report, upload };
}
