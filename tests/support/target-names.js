// Where the suites run. The runners and CI read the same lists, so CI cannot leave a target out.

const WEBKIT = process.platform === 'linux' ? ['webkit'] : [];

/** `npm test` runs the first group, and CI both. */
export const SPEC_TARGETS = {
  quick: ['chromium', 'node'],
  others: ['firefox', ...WEBKIT, 'worker', 'service-worker', 'core'],
};

export const TRANSFER_TARGETS = ['firefox', ...WEBKIT, 'chromium', 'rust', 'node'];
