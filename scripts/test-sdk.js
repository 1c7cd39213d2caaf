// Runs the tests of the example SDK natively and on wasm in Node, each beside a playground of its own.
import { startPlayground } from '../www/server/index.js';
import { main, run } from './lib/commands.js';
import { rustEnvironment, WASM_TARGET } from './lib/toolchain.js';

const TEST = [
  'cargo',
  'test',
  '--locked',
  '--manifest-path',
  'examples/rust/sdk/Cargo.toml',
  '--tests',
];

await main(async () => {
  for (const target of [[], ['--target', WASM_TARGET]]) {
    const playground = await startPlayground();
    const env = {
      ...rustEnvironment(),
      PLAYGROUND_ORIGIN: playground.origin,
    };
    try {
      await run([...TEST, ...target, '--', '--include-ignored'], { env });
    } finally {
      await playground.close();
    }
  }
});
