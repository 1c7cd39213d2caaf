import { expect } from 'chai';
import { itWith } from '../../js/helpers/environment.js';
import { DOWNLOADS } from '../cases/downloads.js';
import { expectSteadyProgress, readOriginal, sha256 } from '../helpers/bytes.js';
import { closeSites, openSite } from '../helpers/site.js';

function expectContinued({ requests, faultsLeft }) {
  const statuses = requests.map(({ status }) => status);
  expect(
    statuses.filter((status) => status === 200),
    'whole answers',
  ).to.have.length(1);
  expect(statuses).to.include(206);
  expect(faultsLeft, 'faults that never happened').to.equal(0);
}

describe('a download with resume', () => {
  afterEach(closeSites);

  for (const { title, plan, idleTimeout, cors, continues } of DOWNLOADS) {
    const test =
      cors === undefined ? it : (...args) => itWith(cors ? 'a browser' : 'Node', ...args);

    test(`${continues ? 'continues' : 'starts again'} when ${title}`, async () => {
      const site = await openSite({ ...plan, waitsForReader: true }, { crossOrigin: cors });
      const reports = [];
      const onDownloadProgress = (report) => {
        reports.push(report);
        site.noteRead(report.loaded);
      };
      const call = site.client().get('/file', { resume: true, idleTimeout, onDownloadProgress });
      const bytes = await call.arrayBuffer();

      const report = await site.ask('report');
      expect(await sha256(bytes)).to.equal(report.sha256);
      expect(report.faultsLeft).to.equal(0);
      expect((await call).status).to.equal(200);
      if (continues) expectContinued(report);
      expectSteadyProgress(continues ? reports : reports.slice(-1), bytes.byteLength);
    });

    test(`${continues ? 'continues' : 'fails'} as a stream when ${title}`, async () => {
      const site = await openSite({ ...plan, waitsForReader: true }, { crossOrigin: cors });
      const options = { resume: true, idleTimeout, responseType: 'stream' };
      const { body } = await site.client().get('/file', options);
      const { length, error } = await readOriginal(site, body);

      if (!continues) return expect(error, `the error after ${length} bytes`).to.be.an('error');
      expect({ length, error }).to.deep.equal({ length: plan.size, error: undefined });
      expectContinued(await site.ask('traffic'));
    });
  }
});
