import { expect } from 'chai';
import { failure } from '../../js/helpers/client.js';
import { has, itWith } from '../../js/helpers/environment.js';
import { FAILING_UPLOADS } from '../cases/failing-uploads.js';
import { FINISHING_UPLOADS } from '../cases/finishing-uploads.js';
import { expectSteadyProgress } from '../helpers/bytes.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';

/** Far more than any case needs, and far fewer than a loop would make. */
const MOST_REQUESTS = 40;

// A browser sends by XHR when it must report progress or notice silence, and otherwise by fetch.
for (const withProgress of has('XMLHttpRequest') ? [false, true] : [true]) {
  describe(`an upload ${withProgress ? 'with' : 'without'} progress`, () => {
    afterEach(closeSites);

    for (const entry of FINISHING_UPLOADS) {
      const { title, plan, chunkSize, idleTimeout, crossOrigin, sees } = entry;
      const { created = 1, finished = 1 } = entry;
      it(`arrives intact when ${title}`, async () => {
        const site = await openSite(plan, { crossOrigin });
        const reports = [];
        const onUploadProgress = withProgress ? (report) => reports.push(report) : undefined;
        const silence = idleTimeout ?? (withProgress ? undefined : false);
        const options = { chunkSize, idleTimeout: silence, onUploadProgress };
        const response = await site.client().upload('/tus', await site.file(), options);

        const { uploads, requests, finishes } = await expectArrived(site, response);
        expect(uploads).to.have.length(created);
        expect(finishes, 'runs of onUploadFinish').to.equal(finished);
        if (sees) expect(requests.map(({ status }) => status)).to.include(sees);
        if (withProgress)
          expectSteadyProgress(created > 1 ? reports.slice(-1) : reports, plan.size);
      });
    }

    for (const { title, plan, chunkSize, cors, kind, status, names } of FAILING_UPLOADS) {
      const test = async () => {
        const site = await openSite(plan, { crossOrigin: cors });
        const onUploadProgress = withProgress ? () => {} : undefined;
        const call = site
          .client()
          .upload('/tus', await site.file(), { chunkSize, onUploadProgress });

        const error = await failure(call, kind);
        if (status) expect(error.response.status).to.equal(status);
        for (const name of names) expect(error.message).to.include(name);
        expect(await site.methods()).to.have.length.below(MOST_REQUESTS);
      };
      if (cors) itWith('a browser', `fails clearly when the server ${title}`, test);
      else it(`fails clearly when the server ${title}`, test);
    }
  });
}
