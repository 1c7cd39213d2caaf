// Keeps the pipeline plain Rust, so that it runs on both hosts, and keeps imports pointing down.
// Usage: node scripts/lint/layers.js [folder of the crate's sources]
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { main, root, ScriptError } from '../lib/commands.js';
import { importsOf } from './rust-imports.js';

/** Lowest first. A file may import from its own folder or file here, and from earlier rows. */
const LAYERS = [
  ['sync.rs', 'testing.rs'],
  ['platform'],
  ['model'],
  ['host'],
  ['encoding'],
  ['pipeline'],
  ['features'],
  ['stream', 'transfer'],
  ['api', 'js'],
];

const PLAIN_FOLDERS = ['model', 'encoding', 'pipeline', 'features', 'stream', 'transfer'];
const HOST_NAMES =
  /\b(JsValue|js_sys|web_sys|wasm_bindgen\w*|gloo_\w+|reqwest|tokio)\b|(host|platform)::(web|native)/;

/** Among their files there is no circle of imports. */
const FACES = ['api', 'js'];

/**
 * The root defines only `Result`, which names the model's error.
 * @param {string} file
 */
const folderOf = (file) => (file === 'lib.rs' ? 'model' : file.split('/')[0]);

/** @param {string} file */
const layerOf = (file) => LAYERS.findIndex((folders) => folders.includes(folderOf(file)));

/** @param {Map<string, string>} sources */
const hostNames = (sources) =>
  [...sources]
    .filter(([file]) => file !== 'lib.rs' && PLAIN_FOLDERS.includes(folderOf(file)))
    .flatMap(([file, source]) =>
      source.split('\n').flatMap((line, index) => {
        const name = !line.trimStart().startsWith('//') && HOST_NAMES.exec(line)?.[0];
        return name ? `${file}:${index + 1} names ${name}, which only a host or a face may.` : [];
      }),
    );

/** @param {Map<string, Set<string>>} imports */
const upwardImports = (imports) =>
  [...imports].flatMap(([file, targets]) => {
    if (layerOf(file) < 0) return `${file} is in no layer.`;
    return [...targets]
      .filter((target) => folderOf(target) !== folderOf(file) && layerOf(target) >= layerOf(file))
      .map((target) => `${file} imports ${target}, which is not below it.`);
  });

/** @param {Map<string, Set<string>>} imports */
function circles(imports) {
  /** @type {string[]} */
  const found = [];
  const visited = new Set();
  /** @type {(file: string, trail: string[]) => void} */
  const visit = (file, trail) => {
    if (trail.includes(file)) {
      found.push(`A circle of imports: ${[...trail.slice(trail.indexOf(file)), file].join(' > ')}`);
    } else if (FACES.includes(folderOf(file)) && !visited.has(file)) {
      visited.add(file);
      for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  return found;
}

await main(() => {
  const folder = process.argv[2] ?? join(root, 'src');
  const sources = new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.rs'))
      .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name), 'utf8')]),
  );
  const imports = importsOf(sources);
  const faults = [...hostNames(sources), ...upwardImports(imports), ...circles(imports)];
  if (faults.length > 0) throw new ScriptError(faults.join('\n'));
});
