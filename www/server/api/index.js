// The API that www/openapi.yaml describes.
import { eventRoutes } from './events.js';
import { flakyRoutes } from './flaky.js';
import { peopleRoutes } from './people.js';
import { sessionRoutes } from './session.js';
import { transferRoutes } from './transfers.js';
import { tusRoutes } from './tus.js';

/**
 * The defaults are slow enough to watch.
 * @typedef {object} Pace
 * @property {number} [bytesPerSecond] Of uploads and downloads.
 * @property {number} [tokenLifetime] Milliseconds.
 * @property {number} [tickInterval] Milliseconds between events.
 * @property {number} [outage] Milliseconds for which a cut upload stays out of reach.
 */

export const BYTES_PER_SECOND = 8e6;

/**
 * @param {Pace} [pace]
 * @returns {import('../router.js').Routes}
 */
export const apiRoutes = ({
  bytesPerSecond = BYTES_PER_SECOND,
  tokenLifetime = 10_000,
  tickInterval = 700,
  outage = 2000,
} = {}) => ({
  ...peopleRoutes(),
  ...transferRoutes(bytesPerSecond),
  ...tusRoutes(bytesPerSecond, outage),
  ...flakyRoutes(),
  ...sessionRoutes(tokenLifetime),
  ...eventRoutes(tickInterval),
});
