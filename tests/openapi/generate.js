// Writes types with openapi-typescript, as a user would.
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/lib/commands.js';

export const requireTool = createRequire(new URL('tools/', import.meta.url));
const { default: openapiTS, astToString } = requireTool('openapi-typescript');

export const PLAYGROUND = join(root, 'www/openapi.yaml');

export async function generateTypes(description, output, options) {
  await writeFile(output, astToString(await openapiTS(pathToFileURL(description), options)));
}
