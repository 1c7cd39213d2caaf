// jsdom has no fetch. Apps commonly fill the gap with this polyfill, which has no streams.
import 'whatwg-fetch';
import { testRealServer } from './mock-specs.js';

test('has no TextEncoder or TextDecoder to lean on', () => {
  expect([typeof TextEncoder, typeof TextDecoder]).toEqual(['undefined', 'undefined']);
});

testRealServer();
