import { expect } from 'chai';
import { client, echoed, failure } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { runInNode } from '../helpers/node.js';

describe('the engine', function engine() {
  this.timeout(60_000);

  itWith('Node', 'survives optimised code being thrown away during a call', async () => {
    const { stdout } = await runInNode(`
      let spoil = false;
      const ff = new FarFetch({
        fetch() {
          if (spoil) {
            FarFetch.prototype.extra = Promise.prototype.extra = Object.prototype.extra = 1;
            delete Object.prototype.extra;
            gc();
          }
          return { status: 204, headers: new Map(), body: null };
        },
      });
      for (let count = 0; count < 30_000; count++) await ff.get('/a').json();
      spoil = true;
      console.log(await ff.get('/a').json());`);
    expect(stdout).to.equal('null\n');
  });

  const call = function call() {
    return this.get('/echo');
  };
  for (const options of [{ beforeSend: call }, { dynamicOptions: call }, { middleware: [call] }]) {
    it(`stops ${Object.keys(options)} that calls its own client without end`, async () => {
      const error = await failure(client(options).get('/echo'), 'callback');
      expect(error.message).to.include('nested 128 deep');
      expect((await echoed(client().get('/echo'))).url).to.equal('/echo');
    });
  }
});
