import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { EXPECTED } from '../shared/main-job.js';
import { useBrowser } from '../support/page.js';
import { useProject } from '../support/project.js';

describe('SvelteKit', () => {
  let origin;
  const project = useProject('sveltekit');
  const open = useBrowser(project);

  describe('a production build', () => {
    before(async () => {
      await project.run(['vite', 'build']);
      origin = await project.serve(['vite', 'preview', '--host', '127.0.0.1', '--port', '0']);
    });

    test('a server load', async () => assert.deepEqual(await open(`${origin}/server`), EXPECTED));

    const names = (answers) => answers.map(({ name }) => name);

    // Each answer has an id of its own, so an equal one was not fetched again.
    test("load's own fetch gives the value or an error, while Content-Type is hidden", async () => {
      const { rendered, hydrated } = await open(`${origin}/load`);
      assert.deepEqual(names(rendered.read), ['called', 'found']);
      assert.deepEqual(hydrated.read, rendered.read);
      for (const error of rendered.parsed) {
        assert.match(error, /"content-type".*filterSerializedResponseHeaders/);
      }
    });

    test("load's own fetch gives every value, once Content-Type is let through", async () => {
      const { rendered, hydrated } = await open(`${origin}/load?typed`);
      assert.deepEqual(names([...rendered.read, ...rendered.parsed]), [
        'called',
        'found',
        'found',
        'missing',
      ]);
      assert.deepEqual(hydrated, rendered);
    });
  });
});
