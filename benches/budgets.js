/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth, with room for another compiler version.
 */
export const BUDGETS = {
  slim: 191.25,
  default: 193.5,
  core: 81.25,
  openAPI: 0.25,
  rustApp: 80,
};
