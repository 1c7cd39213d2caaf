// A project that has the packed package, the files of app/, and the types that they import.
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { after } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { unpackTarball } from '../support/tarball.js';
import { runCompiler, TSC } from '../support/typescript.js';
import { generateTypes, PLAYGROUND, requireTool } from './generate.js';

const SHAPES = join(root, 'tests/openapi/shapes.yaml');

export const COMPILERS = {
  'TypeScript 5': requireTool.resolve('typescript/bin/tsc'),
  'the current TypeScript': TSC,
};

export async function createWorkspace() {
  const { directory, remove } = await unpackTarball();
  after(remove);
  await cp(join(root, 'tests/openapi/app'), directory, { recursive: true });
  await cp(join(root, 'tests/types/exact.ts'), join(directory, 'exact.ts'));

  const { factory } = requireTool('typescript');
  const transform = ({ format }) =>
    format === 'binary' ? factory.createTypeReferenceNode('Blob') : undefined;
  const exact = { transform, readWriteMarkers: true, immutable: true, exportType: true };
  await generateTypes(PLAYGROUND, join(directory, 'playground.d.ts'));
  await generateTypes(SHAPES, join(directory, 'shapes.d.ts'));
  await generateTypes(SHAPES, join(directory, 'shapes-with-options.d.ts'), exact);
  return directory;
}

/** Each complaint as `{ file, line, column, message }`. */
export async function compile(tsc, directory, ...args) {
  const output = (await runCompiler(tsc, directory, args)) ?? '';
  return output
    .split(/\n(?! )/)
    .filter(Boolean)
    .map((message) => {
      const [, file, line, column] = /^(.+?)\((\d+),(\d+)\)/.exec(message) ?? [];
      return { file, line: Number(line), column: Number(column), message };
    });
}
