// Finds and starts MinIO, the S3 server of the tests, the benchmark and the playground.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { ScriptError } from './commands.js';
import { freePorts } from './ports.js';
import { findProgram } from './programs.js';
import { startS3Server } from './s3-server.js';
import { cacheDirectory } from './toolchain.js';

/** Where set-up installs it. */
export const minioDirectory = join(cacheDirectory, 'minio');

export const findMinio = () =>
  findProgram(['minio', join(minioDirectory, 'bin', 'minio')], 'MINIO_BIN');

/** Starts an empty server. It has a key for the buckets that ask for encryption by KMS. */
export async function startMinio() {
  const program = findMinio();
  if (!program) throw new ScriptError('MinIO is missing. Run: npm run setup -- minio');
  const [port] = await freePorts(1);
  const settings = ['--quiet', '--address', `127.0.0.1:${port}`, '--certs-dir', 'certs'];
  return startS3Server('MinIO', port, ({ folder, credentials }) => ({
    command: [program, 'server', ...settings, join(folder, 'data')],
    env: {
      MINIO_ROOT_USER: credentials.accessKeyId,
      MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
      MINIO_KMS_SECRET_KEY: `far-fetch:${randomBytes(32).toString('base64')}`,
      MINIO_BROWSER: 'off',
      MINIO_UPDATE: 'off',
    },
    healthPath: '/minio/health/cluster',
  }));
}
