import { expect } from 'chai';
import { MINUTES, collect, rejection, sleep } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { DROP_ON_RELEASE, EVENTS, script } from '../helpers/server.js';

const STOP = { status: 204 };
const quickly = (text) => ({ type: EVENTS, body: `retry: 1\n${text}` });

describe('reconnecting events', () => {
  it('resumes after an end or a drop with Last-Event-ID, until a 204', async () => {
    const endpoint = await script(
      quickly('id: 1\ndata: a\n\n'),
      { ...quickly('data: b\n\nid: 2\ndata: c\n\nid: 3\ndata: half'), ...DROP_ON_RELEASE },
      quickly('id\ndata: d\n\n'),
      STOP,
    );
    const events = await collect(endpoint.releaseAfter(3, client().events(endpoint.url)));
    expect(events.map(({ id, data }) => `${id}:${data}`)).to.eql(['1:a', '1:b', '2:c', ':d']);
    expect(await endpoint.header('last-event-id')).to.eql([undefined, '1', '2', undefined]);
  });

  itWith('bytes in headers', 'sends an id that is not ASCII as UTF-8', async () => {
    const endpoint = await script(quickly('id: é😀\ndata: a\n\n'), STOP);
    await collect(client().events(endpoint.url));
    const [, header] = await endpoint.header('last-event-id');
    expect(
      new TextDecoder().decode(Uint8Array.from(header, (char) => char.charCodeAt(0))),
    ).to.equal('é😀');
  });

  it('waits a second unless told otherwise', async () => {
    const endpoint = await script({ type: EVENTS, body: 'retry: 1x\ndata: a\n\n' }, STOP);
    await collect(client().events(endpoint.url));
    const [first, second] = await endpoint.log();
    expect(second.time - first.time).to.be.at.least(950);
  });

  it('waits as long as the server says, however long, until it is aborted', async () => {
    await Promise.all(
      [MINUTES, 2 ** 32, '9'.repeat(30)].map(async (wait) => {
        const endpoint = await script({ type: EVENTS, body: `retry: ${wait}\ndata: a\n\n` });
        const controller = new AbortController();
        const events = client().events(endpoint.url, { signal: controller.signal });
        await events.next();
        const waiting = rejection(events.next());
        await sleep(wait === MINUTES ? 1300 : 300);
        controller.abort('enough');
        expect([await waiting, await endpoint.count()]).to.eql(['enough', 1]);
      }),
    );
  });

  it('sends fresh credentials each time', async () => {
    const endpoint = await script(quickly('data: a\n\n'), STOP);
    let [token, dynamic] = [0, 0];
    const dynamicOptions = () => ({ headers: { 'X-Key': ++dynamic } });
    await collect(
      client({ auth: { bearer: () => `t${++token}` }, dynamicOptions }).events(endpoint.url),
    );
    expect(await endpoint.header('authorization')).to.eql(['Bearer t1', 'Bearer t2']);
    expect(await endpoint.header('x-key')).to.eql(['1', '2']);
  });

  it('does not happen after the loop is left', async () => {
    const endpoint = await script(quickly('data: a\n\n'));
    for await (const event of client().events(endpoint.url)) if (event) break;
    expect(await endpoint.countAfterPause()).to.equal(1);
  });
});

describe('events() whose token comes from a hook that fails', () => {
  const ERRORS = [
    ['a timeout', () => new DOMException('Slow', 'TimeoutError'), true],
    [
      "another client's 503",
      () => Object.assign(new Error('x'), { response: { status: 503 } }),
      true,
    ],
    ["another client's 400", () => Object.assign(new Error('x'), { status: 400 }), false],
    ['a mistake of its own', () => new TypeError('fetch is not a function'), false],
  ];
  const HOOKS = {
    bearer: (ask) => ({ auth: { bearer: ask } }),
    dynamicOptions: (ask) => ({ dynamicOptions: ask }),
  };
  for (const [hook, asking] of Object.entries(HOOKS)) {
    for (const [what, make, goesOn] of ERRORS) {
      it(`${goesOn ? 'go on' : 'end'} when ${hook} meets ${what}`, async () => {
        const { url } = await script({ type: EVENTS, body: 'retry: 1\ndata: a\n\n' });
        let count = 0;
        const ask = async () => (++count === 2 ? Promise.reject(make()) : undefined);
        const events = client(asking(ask)).events(url);
        await events.next();
        expect(
          await events.next().then(
            () => true,
            () => false,
          ),
        ).to.equal(goesOn);
        await events.return();
      });
    }
  }
});
