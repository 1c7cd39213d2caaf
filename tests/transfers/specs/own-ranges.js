import { expect } from 'chai';
import { rejection } from '../../js/helpers/async.js';
import { itWith } from '../../js/helpers/environment.js';
import { OWN_RANGES } from '../cases/own-ranges.js';
import { expectSteadyProgress, sha256 } from '../helpers/bytes.js';
import { closeSites, openSite } from '../helpers/site.js';

async function readAll(body) {
  const chunks = [];
  await body.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return new Blob(chunks).arrayBuffer();
}

describe("resume with the caller's own Range", () => {
  afterEach(closeSites);

  for (const { title, plan, headers, cors, continues, status, from, to } of OWN_RANGES) {
    const test = cors ? (...args) => itWith('a browser', ...args) : it;

    for (const responseType of [false, 'stream']) {
      const otherwise = responseType ? 'fails' : 'starts again';
      const outcome = `${continues ? 'continues' : otherwise}${responseType ? ' as a stream' : ''}`;
      test(`${outcome} when ${title}`, async () => {
        const site = await openSite({ ...plan, waitsForReader: true }, { crossOrigin: cors });
        const reports = [];
        const onDownloadProgress = (report) => {
          reports.push(report);
          site.noteRead(from + report.loaded);
        };
        const options = { resume: true, headers, responseType, onDownloadProgress };
        const response = await site.client().get('/file', options);
        if (responseType && !continues) {
          return expect(await rejection(readAll(response.body))).to.be.an('error');
        }

        const bytes = await readAll(response.body);
        expect(response.status).to.equal(status);
        expect(await sha256(bytes)).to.equal(await site.ask('hash-current', { from, to }));
        expect((await site.ask('traffic')).faultsLeft).to.equal(0);
        if (continues) expectSteadyProgress(reports, to - from);
      });
    }
  }
});
