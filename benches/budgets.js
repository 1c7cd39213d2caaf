/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth, with room for another compiler version.
 */
export const BUDGETS = {
  slim: 198.75,
  default: 201.5,
  core: 88,
  openAPI: 0.25,
  rustApp: 83.75,
};
