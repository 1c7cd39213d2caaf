// What is measured, beside whom, and the targets.
import {
  clientSizes,
  eventRates,
  inMicroseconds,
  posts,
  rustPosts,
  rustSizes,
  startup,
} from './measure/measures.js';

/** @import { Row, Target } from './types.js' */

const ENTRIES = ['far-fetch', 'far-fetch-core', 'far-fetch-slim'];
const PEERS = ['original', 'ky', 'axios', 'ofetch', 'wretch'];
const CLIENTS = ['far-fetch', 'far-fetch-response', 'fetch', ...PEERS];
const CRATES = ['far-fetch', 'gloo-net', 'reqwest'];
const ITERATED_PARSERS = ['parser-generator', 'parser-stream'];

/**
 * For the contenders whose names do not say enough.
 * @type {Record<string, string>}
 */
export const LABELS = {
  'far-fetch': 'FarFetch',
  'far-fetch-response': 'FarFetch, responseJSON',
  'other-far-fetch': 'the other build',
  'other-far-fetch-response': 'the other build, responseJSON',
  'far-fetch-core': 'FarFetch, core',
  'far-fetch-slim': 'FarFetch, slim',
  fetch: 'bare fetch',
  'fetch-steps': 'fetch, with our steps',
  original: '@websitebeaver/far-fetch',
  'axios-xhr': 'axios, XHR',
  'parser-generator': 'eventsource-parser, generator',
  'parser-stream': 'eventsource-parser, stream',
  'parser-callback': 'eventsource-parser, callback',
};

/** @type {(limit: number, ...against: string[]) => Target} */
const must = (limit, ...against) => ({ level: 'must', limit, against });
/** @type {typeof must} */
const aim = (limit, ...against) => ({ level: 'aim', limit, against });
/** @type {(target: Target) => Target} */
const ofCore = (target) => ({ ...target, subject: 'far-fetch-core' });

/** @type {Record<string, Row>} */
export const ROWS = {
  small: {
    title: 'Small JSON POST, stub fetch',
    unit: 'µs',
    targets: [must(0.5, 'axios'), aim(0.33, 'axios')],
    measure: inMicroseconds(posts('stubbed', CLIENTS, 'small')),
  },
  large: {
    title: '1 MB JSON response, stub fetch',
    unit: 'ms',
    targets: [must(1.15, 'fetch'), aim(1.05, 'fetch')],
    measure: posts('stubbed', CLIENTS, 'large'),
  },
  loopback: {
    title: 'Small JSON POST over loopback',
    unit: 'ms',
    targets: [must(1.15, 'fetch'), aim(1.05, 'fetch')],
    measure: posts('loopback', [...CLIENTS, 'axios-xhr', 'fetch-steps']),
  },
  startup: {
    title: 'Import to first request sent',
    unit: 'ms',
    targets: [must(1, 'axios'), aim(1, 'ky')],
    measure: startup([...ENTRIES, 'fetch', ...PEERS]),
  },
  size: {
    title: 'Bundle with its wasm, gzipped',
    unit: 'KB',
    targets: [must(80), aim(50), ofCore(must(45)), ofCore(aim(30))],
    measure: clientSizes([...ENTRIES, ...PEERS]),
  },
  'rust-small': {
    title: 'Rust app, small typed POST',
    unit: 'µs',
    targets: [must(1, 'gloo-net'), aim(0.5, 'gloo-net')],
    measure: inMicroseconds(rustPosts(CRATES, 'small')),
  },
  'rust-large': {
    title: 'Rust app, 1 MB typed response',
    unit: 'ms',
    targets: [must(1.05, 'gloo-net')],
    measure: rustPosts(CRATES, 'large'),
  },
  'rust-size': {
    title: 'Rust app, wasm plus glue, gzipped',
    unit: 'KB',
    targets: [must(1.45, 'gloo-net'), aim(1, 'gloo-net')],
    measure: rustSizes(CRATES),
  },
  events: {
    title: 'Events, all read by for await',
    unit: 'M events/s',
    higherIsBetter: true,
    targets: [must(0.5, ...ITERATED_PARSERS), aim(1, ...ITERATED_PARSERS)],
    measure: eventRates(['far-fetch', ...ITERATED_PARSERS]),
  },
  'events-callback': {
    title: 'Events, beside a synchronous callback',
    unit: 'M events/s',
    higherIsBetter: true,
    targets: [must(0.5, 'parser-callback'), aim(1, 'parser-callback')],
    measure: eventRates(['far-fetch', 'parser-callback']),
  },
};
