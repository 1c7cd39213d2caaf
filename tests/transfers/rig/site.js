// One test's own file, servers and faults. README.md lists what a plan can hold.
import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { Agent } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Content, seededPlaces, sha256 } from './content.js';
import { listen } from './listen.js';
import { serveFile } from './range-server.js';
import { createTusServer } from './tus-server.js';

/** How many requests meet a restarting server. Counted, so that no test depends on the clock. */
const REQUESTS_WHILE_DOWN = 2;

/** The most milliseconds that a cut waits for a reader which may never say how far it is. */
const PATIENCE = 2000;

export class Site {
  id = randomUUID();
  path = `/sites/${this.id}`;
  token = randomUUID();
  requests = [];
  isUnplugged = false;
  /** How far into the file the client last said that it had read. */
  readUpTo = 0;
  #plan;
  #otherOrigin;
  #faults;
  #rules = [];
  #version = 0;
  #openedAt = Date.now();
  #tus;
  #server;
  #agent = new Agent({ keepAlive: true });
  #busySockets = new Set();
  #refusalsLeft = 0;

  constructor(plan, { folder, otherOrigin }) {
    const { size, cuts = { count: 0 }, faults = [], rules = [] } = plan;
    const { ending = 'cut' } = cuts;
    const seeded = seededPlaces(cuts, size).map((at) => ({ at, ending }));
    this.#plan = plan;
    this.#otherOrigin = otherOrigin;
    this.#faults = [...faults, ...seeded].sort((first, second) => first.at - second.at);
    this.addRules(rules);
    this.bytesPerSecond = plan.bytesPerSecond;
    this.folder = join(folder, this.id);
    this.content = this.contentOf(0);
  }

  addRules(rules) {
    this.#rules.push(...rules.map((rule) => ({ skip: 0, times: Infinity, ...rule })));
  }

  contentOf(version) {
    const { size, hole, changedSize = size } = this.#plan;
    return new Content({ size: version > 0 ? changedSize : size, hole, seed: version });
  }

  async start() {
    const { guarded, tus, file } = this.#plan;
    const isAllowed = (authorization) => !guarded || authorization === `Bearer ${this.token}`;
    const place = { path: `${this.path}/tus`, directory: join(this.folder, 'uploads') };
    await mkdir(place.directory, { recursive: true });
    this.#tus = createTusServer({ ...place, otherOrigin: this.#otherOrigin, isAllowed }, tus);
    this.#server = await listen((request, response) => {
      const state = {
        content: this.content,
        version: this.#version,
        openedAt: this.#openedAt,
        isAllowed,
        token: this.token,
      };
      if (request.url.startsWith(place.path)) this.#tus.handle(request, response).catch(() => {});
      else serveFile(request, response, state, file);
    });
  }

  get upstream() {
    return { host: '127.0.0.1', port: this.#server.port, agent: this.#agent };
  }

  beginUpload() {
    return this.#tus.begin(this.content);
  }

  /** Remembers a connection until its answer is over, since a stalled one never ends by itself. */
  track(socket, response) {
    this.#busySockets.add(socket);
    response.on('close', () => this.#busySockets.delete(socket));
  }

  /** The first fault in these bytes of the file. Each happens once, unless it is for `always`. */
  takeFault(start, end) {
    const isDue = (fault) => start <= fault.at && fault.at < end && !(fault.skip-- > 0);
    const fault = this.#faults.find(isDue);
    if (fault && !fault.always) this.#faults.splice(this.#faults.indexOf(fault), 1);
    return fault;
  }

  takeRule({ method, headers }) {
    const fits = (rule) =>
      rule.method === method &&
      (rule.offset === undefined || `${rule.offset}` === headers['upload-offset']);
    return this.#rules.filter(fits).find((rule) => rule.skip-- <= 0 && rule.times-- > 0);
  }

  /** A browser throws away what it has not handed over when a body fails, which may be all of it. */
  async letReaderReach(position) {
    if (!this.#plan.waitsForReader) return;
    for (let waited = 0; waited < PATIENCE && this.readUpTo < position; waited += 5) await sleep(5);
  }

  async replyWhileDown() {
    if (this.#refusalsLeft === 0) return undefined;
    if (--this.#refusalsLeft === 0) await this.start();
    return { status: 502 };
  }

  async act(action) {
    switch (action) {
      case 'restart':
        this.#refusalsLeft = REQUESTS_WHILE_DOWN;
        return this.#server.close();
      case 'expire-token':
        this.token = randomUUID();
        return;
      case 'expire-upload':
        return this.#tus.expireAll();
      case 'change-file':
        this.content = this.contentOf(++this.#version);
        return;
      case 'unplug':
        this.isUnplugged = true;
        for (const socket of this.#busySockets) socket.resetAndDestroy();
        return;
      case 'plug-in':
        this.isUnplugged = false;
        return;
      default:
        throw new Error(`No such action: ${action}`);
    }
  }

  /** What is known without reading a file. */
  get traffic() {
    return {
      requests: this.requests,
      bytes: this.requests.reduce((sum, { bytes }) => sum + bytes, 0),
      faultsLeft: this.#faults.filter(({ always }) => !always).length,
    };
  }

  async report() {
    return {
      ...this.traffic,
      uploads: await this.#tus.describeAll(this.content.hole),
      finishes: this.#tus.countFinishes(),
      sha256: await sha256(this.content.chunks()),
    };
  }

  async close() {
    for (const socket of this.#busySockets) socket.destroy();
    this.#agent.destroy();
    await this.#server.close();
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
