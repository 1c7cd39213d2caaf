// Keeps the pipeline plain Rust, so that it runs on both hosts, and keeps imports pointing down.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { main, root, ScriptError } from '../lib/commands.js';

const PLAIN_FOLDERS = ['model', 'pipeline', 'middleware', 'encoding', 'stream', 'transfer'];

const RULES = [
  {
    folders: PLAIN_FOLDERS,
    pattern:
      /\b(JsValue|js_sys|web_sys|wasm_bindgen\w*|gloo_\w+|reqwest|tokio)\b|host::(web|native)/,
    remedy: 'Only a host or a face may name that. Go through the names of src/host/mod.rs.',
  },
  {
    folders: [...PLAIN_FOLDERS, 'host'],
    pattern: /\bcrate::(api|js)\b/,
    remedy: 'Nothing imports from a face.',
  },
  {
    folders: ['model', 'host'],
    pattern: /\bcrate::(pipeline|middleware|encoding|stream|transfer)\b/,
    remedy: 'The model and the hosts do not import from the pipeline.',
  },
];

/** @param {string} folder */
const sourcesIn = (folder) =>
  readdirSync(join(root, 'src', folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.rs'))
    .map((name) => join('src', folder, name));

await main(() => {
  const faults = RULES.flatMap(({ folders, pattern, remedy }) =>
    folders.flatMap(sourcesIn).flatMap((path) =>
      readFileSync(join(root, path), 'utf8')
        .split('\n')
        .flatMap((line, index) => {
          const name = !line.trimStart().startsWith('//') && pattern.exec(line)?.[0];
          return name ? `${path}:${index + 1} names ${name}. ${remedy}` : [];
        }),
    ),
  );
  if (faults.length > 0) throw new ScriptError(faults.join('\n'));
});
