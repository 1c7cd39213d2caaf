import { expect } from 'chai';
import { client, echoed, expectRefused } from '../helpers/client.js';
import { outline, textFile } from '../helpers/data.js';
import { origin } from '../helpers/environment.js';

const typed = (type) => ({ headers: { 'Content-Type': type } });
const post = (options, defaults) => echoed(client(defaults).post('/echo', options));
const typeAndBody = ({ headers, body }) => [headers['content-type'], body];

describe("a request's Content-Type", () => {
  for (const type of [
    'text/csv',
    'text/plain; charset=utf-8',
    'application/xml',
    'application/graphql',
  ]) {
    it(`of ${type} sends text as it is`, async () => {
      const data = 'a,"é"\n';
      expect(typeAndBody(await post({ data, ...typed(type) }))).to.eql([type, data]);
      expect(typeAndBody(await post({ data }, typed(type)))).to.eql([type, data]);
    });
  }

  for (const type of [
    'application/x-amz-json-1.1',
    'application/json; charset=utf-8',
    'application/vc+ld+json',
    'application/csp-report',
    'text/plain',
  ]) {
    it(`of ${type} on the call is kept for an object`, async () => {
      const received = await post({ data: { a: 1 }, ...typed(type) }, typed('text/html'));
      expect(typeAndBody(received)).to.eql([type, '{"a":1}']);
    });
  }

  it('that is inherited is kept for an object only if it mentions JSON', async () => {
    const typeSent = async (type) => typeAndBody(await post({ data: {} }, typed(type)))[0];
    expect(await typeSent('application/x-amz-json-1.1')).to.equal('application/x-amz-json-1.1');
    expect(await typeSent('text/html')).to.equal('application/json');
  });

  it('of multipart/form-data makes a form, with a boundary', async () => {
    const data = { name: 'Ada', tags: [1], gone: undefined };
    const { parts } = await post({ data, ...typed('Multipart/Form-Data') });
    expect(outline(parts)).to.eql(['name=Ada', 'tags=[1]']);
  });

  it('of multipart/form-data sends a file in data as a part', async () => {
    const { parts } = await post({
      data: { photo: textFile('a.txt') },
      ...typed('multipart/form-data'),
    });
    expect(outline(parts)).to.eql(['photo@a.txt']);
  });

  it('of multipart/form-data keeps its boundary for a body that was written by hand', async () => {
    const body = '--x\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--x--\r\n';
    for (const option of ['body', 'data']) {
      const { parts } = await post({ [option]: body, ...typed('multipart/form-data; boundary=x') });
      expect(outline(parts)).to.eql(['a=1']);
    }
  });

  it('that a Request carries counts as given on the call', async () => {
    const request = new Request(`${origin}/echo`, {
      method: 'POST',
      ...typed('application/csp-report'),
    });
    const received = await echoed(client().fetch(request, { data: { a: 1 } }));
    expect(typeAndBody(received)).to.eql(['application/csp-report', '{"a":1}']);
  });
});

describe('filesFormat', () => {
  const [a, b] = [textFile('a.txt'), textFile('b.txt')];
  const namesOf = async (options, defaults) => outline((await post(options, defaults)).parts);

  it("of 'repeat' sends a list under its key alone", async () => {
    const defaults = { filesFormat: 'repeat' };
    expect(await namesOf({ files: [a, b] }, defaults)).to.eql(['files@a.txt', 'files@b.txt']);
    expect(await namesOf({ files: { docs: [a], cover: b } }, defaults)).to.eql([
      'docs@a.txt',
      'cover@b.txt',
    ]);
    expect(await namesOf({ files: a }, defaults)).to.eql(['file@a.txt']);
  });

  it("of 'brackets' or false restores the default", async () => {
    for (const filesFormat of ['brackets', false]) {
      expect(await namesOf({ files: [a], filesFormat }, { filesFormat: 'repeat' })).to.eql([
        'files[]@a.txt',
      ]);
    }
  });

  it('is refused when it is unknown', () =>
    expectRefused({ method: 'POST', files: [a], filesFormat: 'comma' }, 'filesFormat'));
});
