// Finds and starts SeaweedFS, the second S3 server of the tests.
import { join } from 'node:path';
import { ScriptError } from './commands.js';
import { freePorts } from './ports.js';
import { findProgram } from './programs.js';
import { startS3Server } from './s3-server.js';
import { cacheDirectory } from './toolchain.js';

/** Where set-up installs it. */
export const seaweedDirectory = join(cacheDirectory, 'seaweedfs');

export const findSeaweed = () =>
  findProgram(['weed', join(seaweedDirectory, 'bin', 'weed')], 'WEED_BIN');

const PORTS = ['s3', 'master', 'volume', 'filer'].flatMap((it) => [
  `${it}.port`,
  `${it}.port.grpc`,
]);

/** Starts an empty server. */
export async function startSeaweed() {
  const program = findSeaweed();
  if (!program) throw new ScriptError('SeaweedFS is missing. Run: npm run setup -- seaweedfs');
  const ports = await freePorts(PORTS.length);
  return startS3Server('SeaweedFS', ports[0], ({ folder, credentials }) => {
    const settings = {
      ...Object.fromEntries(PORTS.map((name, index) => [name, ports[index]])),
      s3: true,
      dir: folder,
      ip: '127.0.0.1',
      'ip.bind': '127.0.0.1',
      's3.ip.bind': '127.0.0.1',
      's3.port.iceberg': 0,
      's3.localSocket': join(folder, 's3.sock'),
      'filer.localSocket': join(folder, 'filer.sock'),
      'master.peers': 'none',
      'master.telemetry': false,
      // Each bucket takes volumes of its own, and each test has a bucket.
      'volume.max': 10_000,
    };
    const flags = Object.entries(settings).map(([name, value]) => `-${name}=${value}`);
    return {
      command: [program, 'server', ...flags],
      env: {
        AWS_ACCESS_KEY_ID: credentials.accessKeyId,
        AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
        WEED_MASTER_VOLUME_GROWTH_COPY_1: '1',
      },
      healthPath: '/healthz',
    };
  });
}
