/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth, with room for another compiler version.
 */
export const BUDGETS = {
  slim: 149.3,
  default: 151.5,
  core: 73,
  openAPI: 0.25,
  rustApp: 71.75,
};
