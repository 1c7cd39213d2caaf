import { expect } from 'chai';
import { client, expectUsable, failure } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { runInNode } from '../helpers/node.js';
import { expectRecovery, overflowInsideCalls } from '../helpers/overflow.js';

// Not a tail call, which JavaScriptCore would run for ever.
const recurse = () => recurse() + 1;

describe('a stack overflow', function stackOverflow() {
  this.timeout(60_000);

  // tests/pages does the same in browsers.
  itWith('Node', 'at any depth inside a call leaves later calls working', async () => {
    // The call that crashes runs no destructors, so it may leave the timer of its `timeout` running.
    const { stdout } = await runInNode(
      `console.log(JSON.stringify(await (${overflowInsideCalls})(FarFetch))); process.exit();`,
    );
    expectRecovery(JSON.parse(stdout));
  });

  for (const [title, options] of Object.entries({
    beforeSend: { beforeSend: recurse },
    middleware: { middleware: [recurse] },
    bearer: { auth: { bearer: recurse } },
  })) {
    it(`in ${title} fails only that call`, async () => {
      const other = client().get('/echo');
      const error = await failure(client(options).get('/echo'), 'callback');
      expect(error.message).to.match(/call stack|recursion/i);
      expect((await other).status).to.equal(200);
      await expectUsable(client());
    });
  }
});
