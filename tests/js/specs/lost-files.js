import { expect } from 'chai';
import { client, failure } from '../helpers/client.js';
import { describeWith } from '../helpers/environment.js';
import { spy } from '../helpers/mocks.js';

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
