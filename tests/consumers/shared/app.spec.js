import { Blob, File } from 'node:buffer';
import fetchMock from 'fetch-mock';
import * as msw from 'msw';
import * as mswNode from 'msw/node';
import { testFetchMock, testMSW, testRealServer } from './mock-specs.js';

// With or without FarFetch, Node's fetch cannot upload jsdom's File or FormData.
beforeAll(async () => {
  const form = await new Response(new URLSearchParams()).formData();
  Object.assign(globalThis, { Blob, File, FormData: form.constructor });
});

testRealServer();
testMSW(msw, mswNode);
testFetchMock(fetchMock);
