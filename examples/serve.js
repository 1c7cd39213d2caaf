// Usage: node examples/serve.js yew|leptos
import { main, run, ScriptError } from '../scripts/lib/commands.js';

await main(async () => {
  await run([process.execPath, 'scripts/setup.js', 'build']);
  // Only now are the server's npm dependencies sure to be there.
  const { buildExample, EXAMPLES, serveExample } = await import('./host.js');
  const name = process.argv[2];
  if (!EXAMPLES.includes(name)) {
    throw new ScriptError(`Usage: node examples/serve.js ${EXAMPLES.join('|')}`);
  }
  await buildExample(name);
  const { origin } = await serveExample(name);
  console.log(`The ${name} example is at ${origin}/ (Ctrl+C stops it)`);
});
