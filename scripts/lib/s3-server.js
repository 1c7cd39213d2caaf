// Starts a program that speaks S3 on loopback, with keys and a folder of its own.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ScriptError } from './commands.js';

// It would warn of its later versions, which the lock file keeps out.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

/**
 * @typedef {object} S3Server
 * @property {string} name
 * @property {string} origin
 * @property {import('@aws-sdk/client-s3').S3ClientConfig} config For the AWS SDK's client.
 * @property {() => Promise<void>} close Deletes all that it has stored.
 */

/**
 * @typedef {object} Place
 * @property {string} folder
 * @property {{ accessKeyId: string, secretAccessKey: string }} credentials
 */

/**
 * @typedef {object} Launch
 * @property {string[]} command
 * @property {Record<string, string>} env
 * @property {string} healthPath It answers with a success once the server is ready.
 */

/**
 * @param {string} name
 * @param {number} port
 * @param {(place: Place) => Launch} launchAt
 * @returns {Promise<S3Server>}
 */
export async function startS3Server(name, port, launchAt) {
  const folder = await mkdtemp(join(tmpdir(), 'far-fetch-s3-'));
  const credentials = { accessKeyId: 'far-fetch', secretAccessKey: randomUUID() };
  const { command, env, healthPath } = launchAt({ folder, credentials });
  const child = spawn(command[0], command.slice(1), {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, ...env },
  });
  let output = '';
  for (const pipe of [child.stdout, child.stderr]) pipe.on('data', (text) => (output += text));
  const ended = once(child, 'close');
  const stop = () => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', stop);

  const origin = `http://127.0.0.1:${port}`;
  while (!(await answers(origin + healthPath))) {
    if ((child.exitCode ?? child.signalCode) !== null) {
      throw new ScriptError(`${name} did not start.\n${output}`);
    }
    await sleep(50);
  }
  return {
    name,
    origin,
    config: {
      endpoint: origin,
      region: 'us-east-1',
      credentials,
      forcePathStyle: true,
      requestChecksumCalculation: 'WHEN_REQUIRED',
    },
    async close() {
      process.off('exit', stop);
      stop();
      await ended;
    },
  };
}

/** @param {string} url */
const answers = (url) =>
  fetch(url, { method: 'HEAD' }).then(
    ({ ok }) => ok,
    () => false,
  );
