// Each function makes the `measure` of a row.
import { bundleFile } from '../lib/bundle.js';
import { rustApp } from '../lib/rust-apps.js';
import { interleave } from '../page/rounds.js';
import { clientSize, packageWasm, rustAppSize } from './sizes.js';

/** @import { Bench, Row, Samples } from '../types.js' */
/** @typedef {Row['measure']} Measure */

/**
 * @param {Bench} bench
 * @param {string[]} paths
 */
async function serveBundles({ site, pkg }, paths) {
  for (const path of paths) await site.serve(path, await bundleFile(path, pkg));
}

/** @param {string[]} names */
const clientPaths = (names) => names.map((name) => `clients/${name}.js`);

/**
 * @param {Bench} bench
 * @param {string} module
 * @param {string} name
 * @param {object} settings
 * @returns {Promise<Samples>}
 */
async function inPage(bench, module, name, settings) {
  await serveBundles(bench, [module]);
  return bench.site.inFreshPage(module, ({ call }) =>
    call(name, { ...settings, pace: bench.pace }),
  );
}

/** @type {(measure: Measure) => Measure} */
export const inMicroseconds = (measure) => async (bench) =>
  Object.fromEntries(
    Object.entries(await measure(bench)).map(([name, times]) => [
      name,
      times.map((time) => time * 1000),
    ]),
  );

/** @type {(kind: 'stubbed' | 'loopback', names: string[], size?: 'small' | 'large') => Measure} */
export const posts = (kind, names, size) => async (bench) => {
  await serveBundles(bench, clientPaths(names));
  const others = await serveOtherBuild(bench, names);
  return inPage(bench, 'page/posts.js', kind, { names: [...names, ...others], size });
};

/**
 * Serves our own clients among `names` once more, from the build given as `--beside`.
 * @param {Bench} bench
 * @param {string[]} names
 */
async function serveOtherBuild({ site, beside }, names) {
  if (!beside) return [];
  const ours = names.filter((name) => name.startsWith('far-fetch'));
  for (const name of ours) {
    await site.serve(`clients/other-${name}.js`, await bundleFile(`clients/${name}.js`, beside));
  }
  return ours.map((name) => `other-${name}`);
}

/** @type {(names: string[], size: 'small' | 'large') => Measure} */
export const rustPosts = (names, size) => async (bench) => {
  for (const name of names) {
    const { wasm, glue } = await rustApp(name);
    await bench.site.serve(`rust/${name}.wasm`, wasm);
    await bench.site.serve(`rust/${name}.js`, glue);
  }
  return inPage(bench, 'page/posts.js', 'rust', { names, size });
};

/** @type {(names: string[]) => Measure} */
export const eventRates = (names) => (bench) =>
  inPage(bench, 'page/events.js', 'eventRates', { names });

/** @type {(names: string[]) => Measure} */
export const startup = (names) => async (bench) => {
  const { site, pkg, pace } = bench;
  await serveBundles(bench, ['page/startup.js', ...clientPaths(names)]);
  await site.serve('clients/far-fetch.wasm', await packageWasm(pkg));
  /** @param {string} name */
  const load = (name) =>
    site.inFreshPage('page/startup.js', ({ call }) => call('firstRequest', { name }));
  // The browser's own first page is slower than the rest.
  await load(names[0]);
  // Fewer rounds, as each load takes seconds.
  return interleave(names, Math.ceil(pace.rounds / 3), load);
};

/** @type {(names: string[]) => Measure} */
export const clientSizes = (names) => (bench) =>
  interleave(names, 1, (name) => clientSize(name, bench.pkg));

/** @type {(names: string[]) => Measure} */
export const rustSizes = (names) => () => interleave(names, 1, rustAppSize);
