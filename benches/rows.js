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

const PEERS = ['original', 'ky', 'axios', 'ofetch', 'wretch'];
const CLIENTS = ['far-fetch', 'fetch', ...PEERS];
const CRATES = ['far-fetch', 'gloo-net', 'reqwest'];
const ITERATED_PARSERS = ['parser-generator', 'parser-stream'];

/**
 * For the contenders whose names do not say enough.
 * @type {Record<string, string>}
 */
export const LABELS = {
  'far-fetch': 'FarFetch',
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

/** @type {Record<string, Row>} */
export const ROWS = {
  small: {
    title: 'Small JSON POST, stub fetch',
    unit: 'µs',
    targets: [must(0.5, 'axios'), must(0.2, 'original'), aim(1, 'ofetch')],
    measure: inMicroseconds(posts('stubbed', CLIENTS, 'small')),
  },
  large: {
    title: '1 MB JSON response, stub fetch',
    unit: 'ms',
    targets: [must(1.25, 'fetch'), aim(1.05, 'fetch')],
    measure: posts('stubbed', CLIENTS, 'large'),
  },
  loopback: {
    title: 'Small JSON POST over loopback',
    unit: 'ms',
    targets: [must(1.1, 'fetch'), aim(1, 'fetch')],
    measure: posts('loopback', [...CLIENTS, 'axios-xhr', 'fetch-steps']),
  },
  startup: {
    title: 'Import to first request sent',
    unit: 'ms',
    targets: [must(15), aim(5)],
    measure: startup(['far-fetch', 'far-fetch-slim', 'fetch', ...PEERS]),
  },
  'slim-size': {
    title: 'Slim entry, JS plus wasm, gzipped',
    unit: 'KB',
    subject: 'far-fetch-slim',
    targets: [must(40), aim(1, 'axios')],
    measure: clientSizes(['far-fetch-slim', ...PEERS]),
  },
  'default-size': {
    title: 'Default entry, wasm inlined, gzipped',
    unit: 'KB',
    targets: [must(50), aim(30)],
    measure: clientSizes(['far-fetch', ...PEERS]),
  },
  'rust-small': {
    title: 'Rust app, small typed POST',
    unit: 'µs',
    targets: [must(1, 'gloo-net'), aim(0.6, 'gloo-net')],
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
    targets: [must(1.25, 'gloo-net'), aim(1, 'gloo-net')],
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
