import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const SUITE = fileURLToPath(new URL('..', import.meta.url));

/** Writes the suite as one module beside the unpacked package, and returns its file name. */
export async function bundleSuite(settings) {
  const { target, directory, specs: folder = join(SUITE, 'specs') } = settings;
  const specs = (await readdir(folder)).sort().map((spec) => JSON.stringify(join(folder, spec)));
  const host = target === 'node' ? 'node' : 'web';
  const name = `${target}.mjs`;
  await build({
    stdin: {
      resolveDir: SUITE,
      contents: `
        import { start } from './runner/${host}-host.js';
        start(async () => { ${specs.map((spec) => `await import(${spec});`).join('\n')} });`,
    },
    outfile: join(directory, name),
    bundle: true,
    format: 'esm',
    loader: { '.md': 'text' },
    define: { TEST_SETTINGS: JSON.stringify(settings) },
    // The checkout's tsconfig.json maps the package's name to its types.
    tsconfigRaw: {},
    logLevel: 'error',
    ...(target === 'node' ? forNode() : forBrowsers(settings)),
  });
  return name;
}

// Node resolves the package by itself, as it would in a user's project.
function forNode() {
  return {
    platform: 'node',
    external: ['far-fetch-wasm', 'encoding'],
    sourcemap: 'inline',
    banner: {
      js: `import { createRequire } from 'node:module';
        const require = createRequire(${JSON.stringify(import.meta.url)});`,
    },
  };
}

function forBrowsers({ directory, entry = 'far-fetch-wasm' }) {
  // From inside the checkout, the package's name would resolve to the checkout itself.
  const packedPackage = {
    name: 'packed package',
    setup(bundler) {
      bundler.onResolve({ filter: /^far-fetch-wasm/ }, ({ path, kind, resolveDir }) => {
        if (resolveDir === directory) return null;
        const name = path === 'far-fetch-wasm' ? entry : path;
        return bundler.resolve(name, { kind, resolveDir: directory });
      });
    },
  };
  return { platform: 'browser', external: ['node:*', 'node-fetch'], plugins: [packedPackage] };
}
