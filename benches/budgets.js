/** The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. */
export const BUDGETS = {
  slim: 40,
  default: 50,
  // 1.25 times the same app on gloo-net.
  rustApp: 47.5,
};
