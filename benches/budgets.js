/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth, with room for another compiler version.
 */
export const BUDGETS = {
  slim: 203.5,
  default: 204.25,
  core: 88,
  openAPI: 0.25,
  uploads: 4,
  rustApp: 83.75,
};
