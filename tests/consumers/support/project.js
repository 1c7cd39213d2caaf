// Sets up a consumer as a user would have it: outside the checkout, with the package installed.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { after, before } from 'node:test';
import { promisify, stripVTControlCharacters } from 'node:util';
import { startServer } from '../../server/index.js';
import { unpackTarball } from '../../support/tarball.js';

const NO_PHONING_HOME = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  // Else Next.js asks a registry about compilers for other platforms.
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

// These would tie a consumer to the checkout's `npm run`, or to this test runner.
const INHERITED_CONTEXT = /^(npm_(package_|lifecycle_|config_local_prefix)|NODE_TEST_CONTEXT)/;

const MINUTE = 60_000;

class Project {
  #cleanups = [];

  /** Copies `projects/<name>` and `shared/`, and serves the copy from the test server. */
  async create(name) {
    this.directory = await mkdtemp(join(tmpdir(), `far-fetch-${name}-`));
    this.#cleanups.push(() => rm(this.directory, { recursive: true, force: true }));
    for (const source of ['../shared', `../projects/${name}`]) {
      await cp(new URL(source, import.meta.url), this.directory, { recursive: true });
    }
    this.server = await startServer({ directory: this.directory });
    this.#cleanups.push(this.server.close);
  }

  async installTarball() {
    const { tarball, remove } = await unpackTarball();
    this.#cleanups.push(remove);
    this.tarball = tarball;
    const install = ['npm', 'install', '--prefer-offline', '--include=dev', tarball];
    this.installOutput = await this.run(install);
  }

  get #options() {
    const inherited = Object.entries(process.env).filter(([key]) => !INHERITED_CONTEXT.test(key));
    const env = {
      ...Object.fromEntries(inherited),
      ...NO_PHONING_HOME,
      PATH: [join(this.directory, 'node_modules/.bin'), process.env.PATH].join(delimiter),
      API_ORIGIN: this.server.otherOrigin,
      OTHER_ORIGIN: this.server.origin,
    };
    return { cwd: this.directory, env };
  }

  /** Resolves to `{ stdout, stderr }`; a failure's message has both. */
  async run([program, ...args], { minutes = 5 } = {}) {
    const options = { ...this.#options, timeout: minutes * MINUTE, maxBuffer: Infinity };
    return promisify(execFile)(program, args, options).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
  }

  /** The JSON that a command prints. It must print no warning beside it. */
  async resultOf(command) {
    const { stdout, stderr } = await this.run(command);
    if (stderr) throw new Error(`${command.join(' ')} wrote to stderr:\n${stderr}`);
    return JSON.parse(stdout);
  }

  /** Starts a server that runs until the tests end. `portPattern` finds its port in its output. */
  serve([program, ...args], portPattern = /127\.0\.0\.1:(\d+)\D/) {
    const child = spawn(program, args, { ...this.#options, timeout: 10 * MINUTE });
    const exited = once(child, 'exit');
    this.#cleanups.push(() => (child.kill(), exited));

    let output = '';
    return new Promise((resolve, reject) => {
      const read = (chunk) => {
        output += chunk;
        const port = portPattern.exec(stripVTControlCharacters(output))?.[1];
        if (port) resolve(`http://127.0.0.1:${port}`);
      };
      child.stdout.on('data', read);
      child.stderr.on('data', read);
      exited.then(
        () => reject(new Error(`${program} ended before it listened:\n${output}`)),
        reject,
      );
    });
  }

  async remove() {
    for (const cleanup of this.#cleanups.toReversed()) await cleanup();
  }
}

/** A project for the tests of the enclosing suite. By default it installs the packed tarball. */
export function useProject(name, install = (project) => project.installTarball()) {
  const project = new Project();
  before(async () => {
    await project.create(name);
    await install(project);
  });
  after(() => project.remove());
  return project;
}
