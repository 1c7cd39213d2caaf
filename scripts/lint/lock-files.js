// A lock file that names one developer's registry mirror breaks the install for everyone else.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { main, root, ScriptError } from '../lib/commands.js';
import { filesNamed } from '../lib/files.js';

/** Cargo writes this name for crates.io even when it downloads from a mirror. */
const CRATES_IO = 'source = "registry+https://github.com/rust-lang/crates.io-index"';

/** @type {Record<string, (line: string) => boolean>} */
const HAS_ADDRESS = {
  'package-lock.json': (line) => /"(resolved|registry)": ".*:\/\//.test(line),
  'Cargo.lock': (line) => line.includes('://') && line.trim() !== CRATES_IO,
};

await main(() => {
  const found = Object.entries(HAS_ADDRESS).flatMap(([name, hasAddress]) =>
    filesNamed(name).flatMap((path) => {
      const index = readFileSync(join(root, path), 'utf8').split('\n').findIndex(hasAddress);
      return index === -1 ? [] : [`  ${path}:${index + 1}`];
    }),
  );
  if (found.length > 0) {
    throw new ScriptError(
      `These lock files hold registry addresses:\n${found.join('\n')}\n` +
        'For npm, write the file again with --omit-lockfile-registry-resolved.',
    );
  }
});
