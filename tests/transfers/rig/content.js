// Seeded files of any size, which cost no memory.
import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { truncate, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';

// A prime, so that bytes sent to a wrong offset never happen to be the right ones.
const PERIOD = 1_000_003;

/** `size` bytes: zeros up to `hole`, and from there one seeded block, over and over. */
export class Content {
  constructor({ size, hole = 0, seed }) {
    Object.assign(this, { size, hole });
    this.block = createHash('shake256', { outputLength: PERIOD }).update(`${seed}`).digest();
  }

  /** No range may begin inside the hole. */
  *chunks(from = this.hole, to = this.size) {
    for (let position = from; position < to;) {
      const start = (position - this.hole) % PERIOD;
      const chunk = this.block.subarray(start, start + to - position);
      position += chunk.length;
      yield chunk;
    }
  }

  /** Writes a sparse file. */
  async save(path) {
    await writeFile(path, '');
    await truncate(path, this.hole);
    await pipeline(this.chunks(), createWriteStream(path, { flags: 'a' }));
  }
}

export async function sha256(chunks) {
  const hash = createHash('sha256');
  for await (const chunk of chunks) {
    hash.update(chunk);
    // Other sites share this thread, and must not fall silent meanwhile.
    await nextTurn();
  }
  return hash.digest('hex');
}

/** `count` places in `size` bytes, the same for the same seed: one in each equal part. */
export function seededPlaces({ count, seed }, size) {
  return Array.from({ length: count }, (_, part) => {
    const share = createHash('sha256').update(`${seed}/${part}`).digest().readUInt32BE() / 2 ** 32;
    return Math.floor(((part + share) * size) / count);
  });
}
