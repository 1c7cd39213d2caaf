import { expect } from 'chai';
import { client, failure } from '../helpers/client.js';
import { describeWith } from '../helpers/environment.js';
import { mockFetch, spy } from '../helpers/mocks.js';

// tests/pages has the same for a file that was picked in a browser.
describeWith('Node', 'a file on disk that has been deleted', () => {
  it('fails by name however it is sent, and is not retried', async () => {
    const [fs, os] = ['node:fs', 'node:os'].map((name) => process.getBuiltinModule(name));
    const path = `${os.tmpdir()}/far-fetch-${crypto.randomUUID()}`;
    fs.writeFileSync(path, 'text');
    const file = new File([await fs.openAsBlob(path)], 'notes.txt');
    fs.rmSync(path);

    const onRetry = spy();
    const ff = client({ retry: { delay: 0, onRetry } });
    for (const send of [
      () => ff.put('/echo', { data: file }),
      () => ff.put('/echo', { files: file }),
      () => ff.upload('/echo', file),
    ]) {
      expect((await failure(send(), 'usage')).message).to.include('"notes.txt" cannot be read');
    }
    expect(onRetry.calls).to.eql([]);
  });
});

describeWith('Node', 'a file on disk of 4 GiB or more, whose size Node has wrapped', () => {
  for (const rest of [0, 1000]) {
    it(`is refused by name however it is sent, with ${rest} bytes past 4 GiB`, async () => {
      const [fs, os] = ['node:fs', 'node:os'].map((name) => process.getBuiltinModule(name));
      const path = `${os.tmpdir()}/far-fetch-${crypto.randomUUID()}`;
      fs.writeFileSync(path, '');
      fs.truncateSync(path, 2 ** 32 + rest);
      const file = new File([await fs.openAsBlob(path)], 'film.mp4');
      const form = new FormData();
      form.append('film', file);

      const fetch = mockFetch();
      const ff = client({ fetch });
      try {
        for (const send of [
          () => ff.put('/echo', { body: file }),
          () => ff.put('/echo', { body: form }),
          () => ff.put('/echo', { files: [new Blob(['a']), file] }),
          () => ff.upload('/echo', file),
          () => ff.upload({ sign: () => 'https://bucket.example/a' }, file),
        ]) {
          expect((await failure(send(), 'usage')).message).to.include(
            '"film.mp4" has 4 GiB or more',
          );
        }
      } finally {
        fs.rmSync(path);
      }
      expect(fetch.calls).to.eql([]);
    });
  }
});
