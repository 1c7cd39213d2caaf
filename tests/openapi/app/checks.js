import { assert } from 'chai';

export const same = (actual, expected) => assert.deepEqual(actual, expected);
export const fail = () => assert.fail('The call ended in another way.');
