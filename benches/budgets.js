/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth, with room for another compiler version.
 */
export const BUDGETS = {
  slim: 150.5,
  default: 152.5,
  core: 73.5,
  openAPI: 0.25,
  rustApp: 72,
};
