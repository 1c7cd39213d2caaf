// Each check gets a new playground.
import { typed, untyped } from 'far-fetch-wasm/openapi';
import { fail, same, type Checks } from './checks.js';
import type { paths } from './playground.js';

const ADA = { id: 1, name: 'Ada Lovelace', knownFor: 'Notes on the Analytical Engine' };
const file = new File(['abc'], 'a.txt');
const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const receipt = { name: 'a.txt', size: 3, sha256 };
const idsOf = (people: { id: number }[]) => people.map(({ id }) => id);

export const everyEntry: Checks = {
  async 'reads by path and by query'(ff) {
    const api = typed<paths>(ff);
    same(await api.get('/people/{id}', { pathParams: { id: 1 } }).json(), ADA);
    same(await api.get('/people', { URLParams: { name: 'ada' } }).json(), [ADA]);
    same(idsOf(await api.get('/people', { URLParams: { id: [1, 3] } }).json()), [1, 3]);
    same(idsOf((await api.get('/people')).responseJSON), [1, 2, 3]);
  },

  async 'adds a person as JSON, as a form and with a file'(ff) {
    const api = typed<paths>(ff);
    const created = await api.post('/people', { data: { name: 'A' } });
    same([created.status], [201]);
    same(created.responseJSON, { id: 4, name: 'A', knownFor: '' });

    const headers = { 'Content-Type': 'application/x-www-form-urlencoded' } as const;
    const fromForm = api.post('/people', { data: { name: 'B', knownFor: 'λ & co' }, headers });
    same(await fromForm.json(), { id: 5, name: 'B', knownFor: 'λ & co', files: [] });

    const withFile = api.post('/people', { data: { name: 'C' }, files: { photo: file } });
    same((await withFile.json()).files, [{ field: 'photo', ...receipt }]);
  },

  async 'sends files that may be undefined'(ff) {
    const api = typed<paths>(ff);
    for (const picked of [file, undefined]) {
      const person = api.post('/people', {
        data: { name: picked ? 'D' : 'E' },
        files: picked ? { photo: picked } : undefined,
      });
      same((await person.json()).files?.length ?? 0, picked ? 1 : 0);
    }
  },

  async 'changes and deletes'(ff) {
    const api = typed<paths>(ff);
    const pathParams = { id: 1 };
    const changed = await api.patch('/people/{id}', { pathParams, data: { name: 'Ada' } }).json();
    same(changed, { ...ADA, name: 'Ada' });
    const gone = await api.delete('/people/{id}', { pathParams });
    same(gone.status, 204);
    same(gone.responseJSON, null);
  },

  async 'deletes by a body'(ff) {
    const api = typed<paths>(ff);
    const remove = (ids: number[]) => api.delete('/people', { data: { ids }, dataAsBody: true });
    same((await remove([1, 99]).safe()).ok, false);
    same(await remove([1, 3, 3]).json(), { deleted: 2 });
    same(idsOf(await api.get('/people').json()), [2]);
  },

  async 'gives the body of a failure by its status, its range or the default'(ff) {
    const api = typed<paths>(ff);
    const missing = await api.get('/people/{id}', { pathParams: { id: 99 } }).safe();
    if (missing.ok || missing.kind !== 'status' || missing.error.status !== 404) fail();
    same(missing.error.response.responseJSON?.message, 'Nobody has the id 99.');

    const twin = await api.post('/people', { data: { name: ADA.name } }).safe();
    if (twin.ok || twin.kind !== 'status' || twin.error.status !== 409) fail();
    same(twin.error.response.responseJSON?.message, 'Ada Lovelace is already on the list.');

    const flaky = await api.get('/flaky', { URLParams: { failures: 1 } }).safe();
    if (flaky.ok || flaky.kind !== 'status') fail();
    same(flaky.error.response.responseJSON?.message, 'Attempt 1 failed on purpose.');
  },

  async 'sends a list of files under its own name, and reads bytes'(ff) {
    const api = typed<paths>(ff);
    const sent = api.post('/uploads', { data: { note: 'Hi' }, files: { files: [file, file] } });
    const received = { field: 'files', ...receipt };
    same(await sent.json(), { fields: { note: 'Hi' }, files: [received, received] });

    const download = api.get('/download', { URLParams: { megabytes: 1 } });
    same((await download.blob()).size, 1e6);
    same((await download).responseJSON, null);
  },

  async 'sends required headers, and bytes of a described type'(ff) {
    const api = typed<paths>(ff);
    const account = api.get('/account', { headers: { 'X-Api-Key': 'playground' } });
    same(await account.json(), { name: 'Playground' });

    const tus = { 'Tus-Resumable': '1.0.0' } as const;
    const created = await api.post('/tus', { headers: { ...tus, 'Upload-Length': 3 } });
    const pathParams = { id: Number(created.headers.get('Location')?.split('/').pop()) };
    await api.patch('/tus/{id}', {
      pathParams,
      data: file,
      headers: { ...tus, 'Upload-Offset': 0, 'Content-Type': 'application/offset+octet-stream' },
    });
    const head = await api.head('/tus/{id}', { pathParams, headers: tus });
    same(head.headers.get('Upload-Offset'), '3');
    same(await api.get('/tus/{id}', { pathParams }).json(), { ...receipt, name: '' });
    same((await api.delete('/tus/{id}', { pathParams, headers: tus })).status, 204);
    same(await api.post('/cut/{id}', { pathParams }).json(), { connections: 0 });
  },

  async 'aborts and repeats a call'(ff) {
    const call = typed<paths>(ff).get('/people/{id}', { pathParams: { id: 1 } });
    const outcome = call.safe();
    call.abort();
    const result = await outcome;
    same(result.ok || result.kind, 'abort');
    same(await call.retry().json(), ADA);
  },

  async 'follows a link with the plain client'(ff) {
    const api = typed<paths>(ff);
    const first = await api.get('/people', { URLParams: { perPage: 2 } });
    const next = new URL(/<(.+)>/.exec(first.headers.get('Link') ?? '')?.[1] ?? '', first.url);
    same(idsOf(await untyped(api).get(next).json<{ id: number }[]>()), [3]);
  },
};

export const fullEntries: Checks = {
  async 'retries, and reports progress'(ff) {
    const api = typed<paths>(ff);
    const flaky = api.get('/flaky', { URLParams: { failures: 1 }, retry: { delay: 0 } });
    same(await flaky.json(), { attempt: 2 });

    let percent: number | null = null;
    await api.post('/uploads', {
      files: { files: [file] },
      onUploadProgress: (progress) => (percent = progress.percent),
    });
    same<number | null>(percent, 100);
  },

  async 'refreshes a token in a child client'(ff) {
    const api = typed<paths>(ff).extend({
      auth: {
        bearer: 'old',
        refresh: async ({ client }) => (await typed<paths>(client).post('/session').json()).token,
      },
    });
    for (const path of ['/profile', '/inbox', '/orders'] as const) {
      same(await api.get(path).json(), { path: `/api${path}` });
    }
    same((await api.delete('/session')).status, 204);
  },

  async 'reads events and lines'(ff) {
    const api = typed<paths>(ff);
    const seen = [];
    for await (const { id } of api.events('/events', { reconnect: false })) seen.push(id);
    same(seen, ['', '1', '2', '3', '4', '5']);

    const people = [];
    for await (const person of api.ndjson('/people.ndjson')) people.push(person);
    same(people[0], ADA);
    same(idsOf(people), [1, 2, 3]);
  },

  async 'keeps the members that take no described path'(ff) {
    const api = typed<paths>(ff);
    const methods: string[] = [];
    api.use((request, next) => (methods.push(request.method), next(request)));
    const { uploadURL } = await api.upload('/tus', file);
    const id = Number(uploadURL.split('/').pop());
    same(await api.get('/tus/{id}', { pathParams: { id } }).json(), receipt);
    same(methods, ['POST', 'PATCH', 'GET']);
  },
};
