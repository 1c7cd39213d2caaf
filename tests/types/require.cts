import library = require('far-fetch-wasm');
import core = require('far-fetch-wasm/core');
import slim = require('far-fetch-wasm/slim');
import uploads = require('far-fetch-wasm/uploads');

new uploads.UploadQueue(new library.FarFetch(), '/tus').settled() satisfies Promise<void>;
new library.FarFetch().get('/').text() satisfies Promise<string>;
new library.default() satisfies library.FarFetch;
slim.init(new Uint8Array()) satisfies Promise<void>;

// @ts-expect-error the types are there, not `any`
new library.FarFetch({ timeout: '5s' });
// @ts-expect-error and so are those of the core entry
new core.FarFetch({ retry: true });
