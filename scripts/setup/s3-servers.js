import { ScriptError } from '../lib/commands.js';
import { findMinio, minioDirectory } from '../lib/minio.js';
import { findProgram } from '../lib/programs.js';
import { findSeaweed, seaweedDirectory } from '../lib/seaweedfs.js';
import { runStep } from './step.js';

export function ensureMinio() {
  if (!findMinio()) install('MinIO', 'MINIO_BIN', 'minio-server', minioDirectory);
}

export function ensureSeaweed() {
  if (!findSeaweed()) install('SeaweedFS', 'WEED_BIN', 'seaweedfs', seaweedDirectory);
}

/** @type {(name: string, setting: string, condaPackage: string, folder: string) => void} */
function install(name, setting, condaPackage, folder) {
  const micromamba = findProgram(['micromamba']);
  if (!micromamba) {
    throw new ScriptError(
      `${name} is missing. Put it on PATH or set ${setting}, or else put micromamba on PATH.`,
    );
  }
  const from = ['--override-channels', '--channel', 'conda-forge'];
  runStep(`installing ${name} from conda-forge`, [
    [micromamba, 'create', '--yes', '--prefix', folder, ...from, condaPackage],
  ]);
}
