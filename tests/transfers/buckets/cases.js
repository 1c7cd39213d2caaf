import { expect } from 'chai';
import { failure } from '../../js/helpers/client.js';
import { has, itWith, store } from '../../js/helpers/environment.js';
import { UPLOAD } from '../cases/bucket-sizes.js';
import { casesFor } from '../cases/bucket-stores.js';
import { FAILING_BUCKETS } from '../cases/failing-buckets.js';
import { FINISHING_BUCKETS } from '../cases/finishing-buckets.js';
import { countOperations, expectStored, openCase } from '../helpers/bucket.js';
import { expectSteadyProgress } from '../helpers/bytes.js';
import { closeSites } from '../helpers/site.js';

function itFor({ cors }, title, test) {
  if (cors === undefined) return it(title, test);
  return itWith(cors ? 'a browser' : 'Node', title, test);
}

async function expectFinished(entry, withProgress) {
  const { plan, asks, parts, result, inFlight, sees, startsOver } = entry;
  const site = await openCase(entry);
  const reports = [];
  const onUploadProgress = withProgress ? (report) => reports.push(report) : undefined;
  const response = await site.upload({ onUploadProgress });

  const { signed, requests, mostInFlight } = await expectStored(site);
  const sizes = signed.filter(({ operation }) => operation === UPLOAD).map(({ size }) => size);
  if (asks) expect(countOperations(signed)).to.deep.equal(asks);
  if (parts) expect(sizes).to.have.members(parts);
  if (result) expect(response.responseJSON).to.deep.equal(result);
  if (inFlight) expect(mostInFlight).to.equal(inFlight);
  if (sees) expect(requests.map(({ status }) => status)).to.include(sees);
  if (withProgress) expectSteadyProgress(startsOver ? reports.slice(-1) : reports, plan.size);
}

async function expectFailed(entry) {
  const { kind, status, names, asks, isFinal } = entry;
  const site = await openCase(entry);
  const [reports, log] = [[], []];
  const options = { onUploadProgress: (report) => reports.push(report), log: (it) => log.push(it) };
  const error = await failure(site.upload(options), kind);

  if (status) expect(error.response.status).to.equal(status);
  for (const name of names) expect(error.message).to.include(name);
  expect(reports.map(({ percent }) => percent)).not.to.include(100);
  expect(JSON.stringify([error.message, error.stack, error.request, log])).not.to.match(
    /[\da-f]{64}/,
  );
  if (asks) expect(countOperations((await site.ask('traffic')).signed)).to.deep.equal(asks);
  if (isFinal) return;
  await site.ask('act', { action: 'mend' });
  await site.upload();
  await expectStored(site);
}

describe('an upload to a bucket', () => {
  afterEach(closeSites);

  for (const entry of casesFor(store, FINISHING_BUCKETS)) {
    itFor(entry, `arrives intact when ${entry.title}`, () => expectFinished(entry, true));
    // A browser sends by XHR when it must report progress or notice silence, and otherwise by fetch.
    if (has('XMLHttpRequest') && !entry.idleTimeout && entry.cors !== false) {
      it(`arrives by fetch when ${entry.title}`, () =>
        expectFinished({ ...entry, idleTimeout: false }, false));
    }
  }

  for (const entry of casesFor(store, FAILING_BUCKETS)) {
    itFor(entry, `fails clearly when ${entry.title}`, () => expectFailed(entry));
  }
});
