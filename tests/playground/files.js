import { createHash, randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder that lasts as long as the test. */
export async function temporaryFolder(test) {
  const folder = await mkdtemp(join(tmpdir(), 'far-fetch-playground-'));
  test.after(() => rm(folder, { recursive: true }));
  return folder;
}

export async function randomFile(test, name, size) {
  const path = join(await temporaryFolder(test), name);
  const bytes = randomBytes(size);
  await writeFile(path, bytes);
  return { name, path, sha256: createHash('sha256').update(bytes).digest('hex') };
}
