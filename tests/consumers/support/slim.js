import assert from 'node:assert/strict';
import { EXPECTED } from '../shared/main-job.js';

/** Checks what `slimJob` returned. */
export function assertSlimJob({ early, failedLoad, ...rest }) {
  assert.match(early, /init\(\)/);
  assert.match(failedLoad, /404/);
  assert.deepEqual(rest, { instances: 1, earlyClientStatus: 200, result: EXPECTED });
}
