import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { EXPECTED } from '../shared/main-job.js';
import { useBrowser } from '../support/page.js';
import { useProject } from '../support/project.js';

describe('Next.js, a production build with no configuration file', () => {
  let origin;
  const project = useProject('next');
  const open = useBrowser(project);

  describe('components', () => {
    before(async () => {
      await project.run(['next', 'build'], { minutes: 10 });
      origin = await project.serve(['next', 'start', '--hostname', '127.0.0.1', '--port', '0']);
    });

    for (const side of ['server', 'client']) {
      test(side, async () => assert.deepEqual(await open(`${origin}/${side}`), EXPECTED));
    }
  });
});
