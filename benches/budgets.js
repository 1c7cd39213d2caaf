/**
 * The most that each may weigh, in gzipped KB of 1,000 bytes. `npm run size` fails past one. They
 * stop growth, with room for another compiler version.
 */
export const BUDGETS = {
  slim: 199.5,
  default: 200,
  core: 85.5,
  openAPI: 0.25,
  uploads: 4,
  rustApp: 81.25,
};
