import { expect } from 'chai';
import { client, echoed, expectRefused } from '../helpers/client.js';
import { fileList, largeFile, outline, sha256, textFile } from '../helpers/data.js';
import { itWith } from '../helpers/environment.js';

const upload = async (options, defaults) =>
  (await echoed(client(defaults).post('/echo', options))).parts;
const outlineOf = async (files, data) => outline(await upload({ files, data }));

describe('files', () => {
  const a = textFile('a.txt');
  const b = textFile('b.txt');

  it('put one File in the field "file", with its name and type', async () => {
    const [part, ...others] = await upload({ files: textFile('résumé 1.txt', 'héllo') });
    expect(part).to.include({
      name: 'file',
      filename: 'résumé 1.txt',
      type: 'text/plain',
      text: 'héllo',
    });
    expect(others).to.eql([]);
  });

  it('arrive byte for byte', async () => {
    const file = largeFile(2);
    const [part] = await upload({ files: file });
    expect(part).to.include({ size: file.size, sha256: await sha256(file) });
  });

  it('may be Blobs, and may be empty', async () => {
    expect(await outlineOf(new Blob(['a']))).to.eql(['file@blob']);
    expect((await upload({ files: textFile('empty.txt', '') }))[0]).to.include({ size: 0 });
  });

  it('put an array in "files[]"', async () => {
    expect(await outlineOf([a, b])).to.eql(['files[]@a.txt', 'files[]@b.txt']);
  });

  itWith('a page', 'treat a FileList as an array', async () => {
    expect(await outlineOf(fileList(a, b))).to.eql(['files[]@a.txt', 'files[]@b.txt']);
    expect(await outlineOf({ docs: fileList(a), none: fileList() })).to.eql(['docs[]@a.txt']);
  });

  it("use an object's keys, even one named length", async () => {
    expect(await outlineOf({ photo: a, docs: [a, b], length: b })).to.eql([
      'photo@a.txt',
      'docs[]@a.txt',
      'docs[]@b.txt',
      'length@b.txt',
    ]);
  });

  it('come after the data, whose values are written as in a query', async () => {
    const data = {
      name: 'Ada',
      a: { b: 1 },
      list: [1],
      none: null,
      gone: undefined,
      day: new Date(0),
    };
    expect(await outlineOf(a, data)).to.eql([
      'name=Ada',
      'a={"b":1}',
      'list=[1]',
      'none=null',
      'day=1970-01-01T00:00:00.000Z',
      'file@a.txt',
    ]);
  });

  it('treat null and undefined as an empty picker', async () => {
    expect(await outlineOf({ photo: null, scan: undefined, docs: [null, a] })).to.eql([
      'docs[]@a.txt',
    ]);
    expect(await outlineOf([], { a: 1 })).to.eql(['a=1']);
    expect((await echoed(client().post('/echo', { files: null, data: { a: 1 } }))).body).to.equal(
      '{"a":1}',
    );
  });

  it('refuse what is not a file, naming the key', async () => {
    for (const value of ['a.txt', 5, false, { name: 'a.txt' }, [a, 'b.txt'], [[a]]]) {
      await expectRefused({ method: 'POST', files: { avatar: value } }, 'avatar');
    }
    for (const files of ['a.txt', 5, [a, {}], new Uint8Array(2), new Map([['a', a]])]) {
      await expectRefused({ method: 'POST', files }, 'files');
    }
  });

  it('refuse data that has no fields', async () => {
    await expectRefused({ method: 'POST', files: a, data: [1] }, 'data');
  });
});
