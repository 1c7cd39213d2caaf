import { expect } from 'chai';
import { LIMIT, passLimit } from '../../support/clock.js';
import { sleep, until } from '../../js/helpers/async.js';
import { client, failure } from '../../js/helpers/client.js';
import { EVENTS, OK, reply, script, STALL, STALL_IN_BODY } from '../../js/helpers/server.js';
import { withVirtualClock } from '../../js/helpers/virtual-clock.js';
import { HALF_WAY, SIZE } from '../cases/sizes.js';
import { readOriginal, sha256 } from '../helpers/bytes.js';
import { closeSites, expectArrived, openSite, QUICKLY } from '../helpers/site.js';

const STALLING = { size: SIZE, faults: [{ at: HALF_WAY, ending: 'stall' }] };

/** The options that send a file's bytes, or as many others. */
const BODIES = {
  'a file': (file) => ({ body: file }),
  'a form': (file) => ({ files: file, data: { album: 'Trip' } }),
  bytes: async (file) => ({ body: await file.arrayBuffer() }),
  text: ({ size }) => ({ body: 'é'.repeat(size / 2) }),
};

/** Gives a function that tells the kind of the call's failure, once it has one. */
async function postUntilStalled(site, options) {
  let kind;
  site
    .client()
    .post('/file', options)
    .safe()
    .then((result) => (kind = result.kind));
  await until(async () => (await site.ask('traffic')).faultsLeft === 0);
  await sleep(500);
  return () => kind;
}

describe('idleTimeout ends a silence', () => {
  afterEach(closeSites);

  for (const [place, stall] of [
    ['before the headers', STALL],
    ['in the body', STALL_IN_BODY],
  ]) {
    it(`${place}, and retry applies`, async () => {
      const silent = await script(stall);
      const error = await failure(client().get(silent.url, { idleTimeout: 200 }), 'timeout');
      expect(error.name).to.equal('TimeoutError');
      await silent.release();

      const { url, release } = await script(stall, OK);
      const call = client().get(url, { idleTimeout: 500, retry: QUICKLY });
      expect(await call.json()).to.deep.equal(OK.json);
      await release();
    });
  }

  it('in a file that is read after the call', async () => {
    const site = await openSite(STALLING);
    const call = site.client().get('/file', { idleTimeout: 500, retry: false });
    expect((await call.blob().catch((error) => error)).name).to.equal('TimeoutError');
  });

  it('in a stream', async () => {
    const site = await openSite(STALLING);
    const { body } = await site.client().get('/file', { idleTimeout: 500, responseType: 'stream' });
    expect((await readOriginal(site, body)).error.name).to.equal('TimeoutError');
  });

  it('in an upload that is not resumable', async () => {
    const site = await openSite(STALLING);
    const options = { body: await site.file(), idleTimeout: 500 };
    await failure(site.client().post('/file', options), 'timeout');
  });

  for (const [name, bodyOf] of Object.entries(BODIES)) {
    it(`in ${name} that a slow link would take far longer to carry`, async () => {
      const site = await openSite({ ...STALLING, size: 48e6 });
      const options = { ...(await bodyOf(await site.file())), idleTimeout: 60_000 };
      await withVirtualClock(async (clock) => {
        const kind = await postUntilStalled(site, options);
        await clock.pass(180_000);
        expect(await until(kind)).to.equal('timeout');
      });
    });

    it(`and sends ${name} just as it would be sent without it`, async () => {
      const options = await bodyOf(
        new File([new Uint8Array(1e6).fill(7)], 'a.mp4', { type: 'video/mp4' }),
      );
      const seen = async (more) => {
        const {
          headers,
          sha256: hash,
          parts,
        } = await client()
          .post('/echo', { ...options, ...more })
          .json();
        const type = headers['content-type']?.split('boundary')[0].toLowerCase();
        return { type, hasLength: 'content-length' in headers, content: parts ?? hash };
      };
      const usual = await seen({});
      expect(usual.content).not.to.equal(undefined);
      expect(await seen({ idleTimeout: 60_000 })).to.deep.equal(usual);
    });
  }

  it('in an event stream, which connects again from its last event', async () => {
    const { url, header, release } = await script(
      { type: EVENTS, body: 'retry: 1\nid: 1\ndata: first\n\n', chunked: true, hold: 'end' },
      { type: EVENTS, body: 'id: 2\ndata: second\n\n' },
    );
    const received = [];
    for await (const { data } of client().events(url, { idleTimeout: LIMIT })) {
      if (received.push(data) === 2) break;
      // By the next task, the loop is waiting for more.
      setTimeout(passLimit);
    }
    expect(received).to.deep.equal(['first', 'second']);
    expect(await header('last-event-id')).to.deep.equal([undefined, '1']);
    await release();
  });
});

describe('idleTimeout lets the buffers drain at the end of', () => {
  afterEach(closeSites);
  // The slowest link takes 86 seconds for it.
  const size = 10e6;
  const mostlyText = (file) => ({
    files: new File([file.slice(0, 1000)], 'a.bin'),
    data: { note: 'a'.repeat(size - 1000) },
  });

  for (const [name, bodyOf] of Object.entries({ ...BODIES, 'a form of text': mostlyText })) {
    it(name, async () => {
      const site = await openSite({ size, faults: [{ at: size - 1000, ending: 'stall' }] });
      const options = { ...(await bodyOf(await site.file())), idleTimeout: 60_000 };
      await withVirtualClock(async (clock) => {
        const kind = await postUntilStalled(site, options);
        await clock.pass(70_000);
        await sleep(100);
        expect(kind()).to.equal(undefined);
        await clock.pass(20_000);
        expect(await until(kind)).to.equal('timeout');
      });
    });
  }
});

describe('idleTimeout is not tripped by', function () {
  // Each transfer lasts longer than the limit, while its gaps are a small fraction of it.
  const idleTimeout = 3000;
  const SECONDS = 4;
  const options = { idleTimeout, retry: false };
  const steadily = (size) => openSite({ size, bytesPerSecond: size / SECONDS });
  const dataOf = async (events, afterEvent) => {
    const received = [];
    for await (const { data } of events) {
      received.push(data);
      await afterEvent?.(received.length);
    }
    return received;
  };

  const tests = {
    async 'a slow but steady download'() {
      const site = await steadily(SIZE);
      const bytes = await site.client().get('/file', options).arrayBuffer();
      expect(await sha256(bytes)).to.equal((await site.ask('report')).sha256);
    },
    async 'a slow but steady upload'() {
      // Large, since the last megabytes wait in the system's buffers, where they make no report.
      const site = await steadily(48e6);
      const call = site.client().upload('/tus', await site.file(), { ...options, chunkSize: 48e6 });
      await expectArrived(site, await call);
    },
    ...Object.fromEntries(
      Object.entries(BODIES).map(([name, bodyOf]) => [
        `a slow but steady plain upload of ${name}`,
        async () => {
          const site = await steadily(7e6);
          await site
            .client()
            .post('/file', { ...options, ...(await bodyOf(await site.file())) })
            .arrayBuffer();
          expect((await site.ask('traffic')).bytes).to.be.at.least(7e6);
        },
      ]),
    ),
    async 'a slow reader of a body'() {
      const site = await openSite({ size: SIZE });
      const { body } = await site.client().get('/file', { ...options, responseType: 'stream' });
      let pause;
      const read = await readOriginal(site, body, () => (pause ??= sleep(SECONDS * 1000)));
      expect(read).to.deep.equal({ length: SIZE, error: undefined });
    },
    async 'a slow reader of events'() {
      const url = reply({ type: EVENTS, body: 'data: {n}\n\n', repeat: 2, gap: 20 });
      const events = client().events(url, { ...options, reconnect: false });
      const pauseOnce = (count) => count === 1 && sleep(SECONDS * 1000);
      expect(await dataOf(events, pauseOnce)).to.deep.equal(['0', '1']);
    },
    async 'an event stream that sends only comments'() {
      const comments = { body: ': alive\n', repeat: SECONDS * 10, gap: 100 };
      const url = reply({ type: EVENTS, ...comments, suffix: 'data: at last\n\n' });
      const events = client().events(url, { ...options, reconnect: false });
      expect(await dataOf(events)).to.deep.equal(['at last']);
    },
  };

  this.timeout(60_000);
  // They mostly wait, so they all start at once.
  const runs = {};
  for (const [title, test] of Object.entries(tests)) {
    before(() => void (runs[title] = test()).catch(() => {}));
    it(title, () => runs[title]);
  }
  after(closeSites);
});
