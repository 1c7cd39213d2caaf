// The memory of the client under test: of every process that this one started. Linux only.
import { readdirSync, readFileSync } from 'node:fs';

function readProcess(id) {
  try {
    const status = readFileSync(`/proc/${id}/status`, 'utf8');
    const field = (name) => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0);
    return [{ id: Number(id), parent: field('PPid'), bytes: field('RssAnon') * 1024 }];
  } catch {
    // It has ended since it was listed.
    return [];
  }
}

export function clientMemory() {
  const processes = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap(readProcess);
  const below = (parentId) =>
    processes
      .filter(({ parent }) => parent === parentId)
      .reduce((sum, { id, bytes }) => sum + bytes + below(id), 0);
  return below(process.pid);
}

/** @returns The function that stops watching, and gives the most that was seen. */
export function watchClientMemory() {
  let peak = clientMemory();
  const timer = setInterval(() => (peak = Math.max(peak, clientMemory())), 200).unref();
  return () => {
    clearInterval(timer);
    return peak;
  };
}
