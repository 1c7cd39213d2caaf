import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { origin } from '../../js/helpers/environment.js';
import { PART } from '../cases/bucket-sizes.js';
import { openSite, QUICKLY } from './site.js';

/** A file, a bucket, a signer and a faulty link for one test. */
export async function openBucket(plan, clientOptions) {
  const site = await openSite({ ...plan, isBucket: true });
  const ff = new FarFetch({ baseURL: origin, retry: QUICKLY, ...clientOptions });
  const bucket = {
    sign: (request) => ff.post(site.url, { data: request }).json(),
    uploadId: site.uploadId,
    onUploadId: (id) => (bucket.uploadId = id),
  };
  const file = await site.file();
  const upload = (options) => ff.upload(bucket, file, { chunkSize: PART, ...options });
  return { ...site, ff, bucket, file, upload };
}

/** Opens the site of a case, whose `upload` has the case's options. */
export async function openCase(entry) {
  const { plan, chunkSize = PART, parallel, concurrency, idleTimeout, retries = 3, verify } = entry;
  const site = await openBucket(plan, { concurrency });
  Object.assign(site.bucket, { parallel, verify });
  const options = {
    chunkSize: chunkSize ? Number(chunkSize) : undefined,
    retry: { retries },
    idleTimeout,
  };
  return { ...site, upload: (more) => site.upload({ ...options, ...more }) };
}

/** How often each operation was asked for. */
export function countOperations(requests) {
  const counts = {};
  for (const { operation } of requests) counts[operation] = (counts[operation] ?? 0) + 1;
  return counts;
}

/** Asserts that every fault happened, and that the object is the file. */
export async function expectStored(site) {
  const report = await site.ask('report');
  expect(report.object?.sha256, "the object's hash").to.equal(report.sha256);
  expect(report.faultsLeft, 'faults that never happened').to.equal(0);
  return report;
}
