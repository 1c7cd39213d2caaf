// The routes by which a test makes a site and asks what happened there. No fault applies to them.
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { casesFor } from '../cases/bucket-stores.js';
import { DOWNLOADS } from '../cases/downloads.js';
import { FAILING_BUCKETS } from '../cases/failing-buckets.js';
import { FAILING_UPLOADS } from '../cases/failing-uploads.js';
import { FINISHING_BUCKETS } from '../cases/finishing-buckets.js';
import { FINISHING_UPLOADS } from '../cases/finishing-uploads.js';
import { OWN_RANGES } from '../cases/own-ranges.js';
import { BucketSite } from './bucket-site.js';
import { sha256 } from './content.js';
import { watchClientMemory } from './memory.js';
import { Site } from './site.js';

/** Each command takes the request's JSON, with `site` in place of its `id`, and answers JSON. */
function commands(sites, surroundings) {
  let stopWatching;
  return {
    cases: () => ({
      finishingUploads: FINISHING_UPLOADS,
      failingUploads: FAILING_UPLOADS,
      finishingBuckets: casesFor(surroundings.store?.name, FINISHING_BUCKETS),
      failingBuckets: casesFor(surroundings.store?.name, FAILING_BUCKETS),
      downloads: DOWNLOADS,
      ownRanges: OWN_RANGES,
    }),
    async open(plan) {
      const site = new (plan.isBucket ? BucketSite : Site)(plan, surroundings);
      await site.start();
      sites.set(site.id, site);
      const { id, path, token, folder, uploadId } = site;
      return { id, path, token, folder, uploadId };
    },
    async close({ site }) {
      sites.delete(site.id);
      await site.close();
    },
    act: ({ site, action }) => site.act(action),
    read({ site, position }) {
      if (site) site.readUpTo = position;
    },
    token: ({ site }) => site.token,
    traffic: ({ site }) => site.traffic,
    report: ({ site }) => site.report(),
    'begin-upload': ({ site }) => site.beginUpload(),
    block: ({ site }) => site.content.block.toString('base64'),
    'add-rules': ({ site, rules }) => site.addRules(rules),
    async save({ site, name }) {
      const path = join(site.folder, name);
      await site.content.save(path);
      return path;
    },
    'hash-original': ({ site, from, to }) => sha256(site.contentOf(0).chunks(from, to)),
    'hash-current': ({ site, from, to }) => sha256(site.content.chunks(from, to)),
    'hash-saved': ({ site, name }) =>
      sha256(createReadStream(join(site.folder, name), { highWaterMark: 1 << 20 })),
    'watch-memory'() {
      stopWatching = watchClientMemory();
    },
    'peak-memory': () => stopWatching(),
    // A page has no terminal of its own.
    print: ({ text }) => console.log(`  ${text}`),
  };
}

export function createControl(sites, surroundings) {
  const known = commands(sites, surroundings);
  return async (name, request, response) => {
    try {
      const input = await json(request);
      const result = await known[name]({ ...input, site: sites.get(input.id) });
      response.setHeader('Content-Type', 'application/json').end(JSON.stringify(result ?? null));
    } catch (error) {
      response.writeHead(400).end(`The command ${name} failed: ${error.stack}`);
    }
  };
}
