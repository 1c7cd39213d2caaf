/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth and are not the targets, which docs/performance.md shows are still missed.
 */
export const BUDGETS = {
  slim: 68,
  default: 69,
  rustApp: 51,
};
