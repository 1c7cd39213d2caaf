// Takes the steps of one row, and compares what happened with what the row expects.
import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { passLimit } from '../../support/clock.js';
import { sleep, until } from '../helpers/async.js';
import { origin, otherOrigin } from '../helpers/environment.js';
import { startCall } from './call.js';
import { choose, lookUp, refuseRest } from './keys.js';
import { toOptions } from './options.js';

const pause = () => sleep(100);

/** Checks the keys that `expected` lists, and of `headers` only the names that it lists. */
function compare(seen, expected, what) {
  for (const [key, value] of Object.entries(expected)) {
    if (key === 'headers') {
      const named = Object.keys(value).map((name) => [name, seen.headers[name] ?? null]);
      expect(Object.fromEntries(named), `the headers of ${what}`).to.eql(value);
    } else if (key === 'mentions') {
      expect(seen.message, `the message of ${what}`).to.include(value);
    } else {
      const label = `${key} of ${what}${seen.message ? ` (${seen.message})` : ''}`;
      expect(lookUp(seen, key, `key of ${what}`) ?? null, label).to.eql(value);
    }
  }
}

function describeRequest({ method, url, query, headers, body, parts }, id) {
  const isHome = origin.endsWith(`//${headers.host}`);
  const describePart = ({ name, value, filename, text }) =>
    filename === undefined ? `${name}=${value}` : `${name}=${filename}:${text}`;
  return {
    method,
    url: isHome ? url.replace(`/play/${id}`, '') : otherOrigin + url,
    query: query.map((pair) => pair.join('=')).join('&'),
    headers,
    body,
    parts: parts?.map(describePart) ?? [],
  };
}

class Run {
  calls = [];
  cookies = [];
  heard = {};
  controller = new AbortController();

  constructor(id) {
    this.id = id;
  }

  ear = (name) => {
    const list = (this.heard[name] ??= []);
    return (item) => list.push(item);
  };

  // The other origin has connections to spare while replies are held.
  async control(route, init, query = '') {
    const response = await fetch(`${otherOrigin}/${route}/${this.id}${query}`, init);
    const text = await response.text();
    if (!response.ok) throw new Error(text);
    return text;
  }

  log = async () => JSON.parse(await this.control('log'));

  reaches = (index, state) =>
    until(
      async () => (await this.log())[index]?.state === state,
      `request ${index} to be ${state}`,
    );

  named(name) {
    const call = this.calls.find((other) => other.name === name);
    return call ?? expect.fail(`No call is named "${name}"`);
  }

  async finish({ name, ending, outcome }) {
    let hasEnded = false;
    const end = () => (hasEnded = true);
    ending.then(end, end);
    await until(() => hasEnded, `${name} to end`);
    compare(await ending, { error: null, ...outcome }, name);
  }

  async take(step) {
    const kind = ['call', 'start'].find((key) => key in step);
    if (!kind) {
      const [act, argument] = choose(STEPS, step, 'step');
      return act(this, argument);
    }
    const { [kind]: target, as: name = `call ${this.calls.length}`, ...rest } = step;
    if (!rest.outcome) throw new Error(`${name} has no outcome`);
    const call = { name, outcome: rest.outcome, ...startCall(target, rest, this) };
    this.calls.push(call);
    if (kind === 'call') await this.finish(call);
  }

  async clearUp() {
    for (const call of this.calls) call.abort();
    for (const cookie of this.cookies) document.cookie = `${cookie}; max-age=0`;
    await this.control('release', { method: 'POST' });
  }
}

const ACTIONS = {
  pause,
  passLimit,
  fireSignal: (run) => run.controller.abort(),
};

const STEPS = {
  do: (run, action) => lookUp(ACTIONS, action, 'action')(run),
  await: (run, name) => run.finish(run.named(name)),
  abort(run, name) {
    run.named(name).abort();
    return run.finish(run.named(name));
  },
  held: (run, index) => run.reaches(index, 'held'),
  closed: (run, index) => run.reaches(index, 'closed-early'),
  async release(run, index) {
    await run.reaches(index, 'held');
    await run.control('release', { method: 'POST' }, `?index=${index}`);
  },
  async sent(run, count) {
    await until(async () => (await run.log()).length >= count, `${count} requests`);
    await pause();
    expect((await run.log()).length, 'the requests so far').to.equal(count);
  },
  heard: (run, [hook, count]) =>
    until(() => lookUp(run.heard, hook, 'hook').length >= count, `${hook} to hear ${count}`),
  cookie(run, cookie) {
    run.cookies.push(cookie);
    document.cookie = cookie;
  },
};

export async function runRow({ id, name: _name, needs: _needs, ...row }) {
  const { client = {}, replies = [], steps, requests, mostInFlight, heard = {}, ...rest } = row;
  refuseRest(rest, 'a row');
  const run = new Run(id);
  await run.control('script', { method: 'POST', body: JSON.stringify(replies) });
  run.client = new FarFetch({ baseURL: `${origin}/play/${id}`, ...toOptions(client, run) });
  try {
    for (const step of steps) await run.take(step);
    for (const call of run.calls) await run.finish(call);

    const log = await run.log();
    const expected = Array.isArray(requests) ? requests : Array(requests ?? log.length).fill({});
    expect(log.length, 'the number of requests').to.equal(expected.length);
    for (const [index, entry] of log.entries()) {
      compare(describeRequest(entry, id), expected[index], `request ${index}`);
    }
    if (mostInFlight !== undefined) {
      const most = Math.max(...log.map(({ inFlight }) => inFlight));
      expect(most, 'the most requests in flight').to.equal(mostInFlight);
    }
    compare(run.heard, heard, 'what was heard');
  } finally {
    await run.clearUp();
  }
}
