import { expect } from 'chai';
import { client, echoed, failure } from '../helpers/client.js';
import { has, itWith } from '../helpers/environment.js';
import { spy, streamOf, toBytes } from '../helpers/mocks.js';
import { expectSoundProgress } from '../helpers/progress.js';
import { OK, script } from '../helpers/server.js';

async function* generated() {
  yield toBytes('one ');
  yield toBytes('two');
}

async function expectNothingSent(options) {
  const endpoint = await script(OK);
  const error = await failure(client().post(endpoint.url, options), 'usage');
  expect(error).to.be.instanceOf(TypeError);
  expect(error.message).to.include('stream');
  expect(await endpoint.count()).to.equal(0);
}

describe('a body that is a stream', () => {
  for (const option of ['data', 'body']) {
    if (!has('request streams')) {
      it(`is refused as ${option}, since this engine cannot send it`, async () => {
        await expectNothingSent({ [option]: streamOf('one') });
        await expectNothingSent({ [option]: streamOf('one'), onUploadProgress() {} });
      });
    }

    itWith('a browser', `is refused as ${option} when it is an async iterable`, () =>
      expectNothingSent({ [option]: generated() }),
    );

    itWith('Node', `may be an async iterable or a Node stream as ${option}`, async () => {
      const { Readable } = await import('node:stream');
      for (const value of [generated(), Readable.from(generated())]) {
        expect((await echoed(client().post('/echo', { [option]: value }))).body).to.equal(
          'one two',
        );
      }
    });
  }

  it("reaches the caller's own fetch in every engine", async () => {
    const fetch = async (_url, { body }) => Response.json(await new Response(body).text());
    expect(
      await client({ fetch })
        .post('/a', { data: streamOf('one') })
        .json(),
    ).to.equal('one');
  });

  itWith(
    'request streams on HTTP/1.1',
    'ends its progress on the bytes that were sent',
    async () => {
      for (const data of [streamOf('one ', 'two'), generated()]) {
        const onUploadProgress = spy();
        const { body } = await echoed(client().post('/echo', { data, onUploadProgress }));
        expect(body).to.equal('one two');
        expectSoundProgress(onUploadProgress.values);
        expect(onUploadProgress.values.at(-1)).to.eql({ loaded: 7, total: 7, percent: 100 });
      }
    },
  );
});
