import FarFetch from 'far-fetch-wasm';
import Core from 'far-fetch-wasm/core';
import { UploadQueue } from 'far-fetch-wasm/uploads';
import type { UploadItem } from 'far-fetch-wasm/uploads';
import { typeOf } from './exact.js';

const client = new FarFetch();
declare const files: FileList;

const queue = new UploadQueue(client, { sign: '/sign' }, { storage: localStorage, name: 'photos' });
queue.add(files, { metadata: { album: 'Trip' } });
queue.subscribe((items) => typeOf(items).is<readonly UploadItem[]>())();
typeOf(await queue.cancel(queue.items[0]?.id)).is<boolean>();
typeOf(queue.progress.percent).is<number>();
new UploadQueue(client, '/tus', { parallel: 1, chunkSize: 1e6 }).add(new Blob());

// @ts-expect-error the core entry cannot upload
new UploadQueue(new Core(), '/tus');
// @ts-expect-error each file has a key of its own
new UploadQueue(client, { sign: '/sign', key: 'a' });
// @ts-expect-error items are frozen
queue.items.pop();
