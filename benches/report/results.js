// Turns a row's samples into its figures and verdicts.
import { summarise } from '../lib/statistics.js';
import { LABELS } from '../rows.js';

/** @typedef {ReturnType<typeof judge>} Result */

/** @param {number} value */
export const threeDigits = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3);

/**
 * @param {import('../types.js').Row} row
 * @param {import('../types.js').Samples} samples
 */
export function judge({ title, unit, higherIsBetter, targets }, samples) {
  const direction = higherIsBetter ? -1 : 1;
  const bestFirst = Object.entries(samples)
    .map(([name, values]) => ({
      name,
      label: LABELS[name] ?? name,
      isOurs: name.startsWith('far-fetch'),
      hasSpread: values.length > 1,
      // Within each round, as the machine's speed drifts by more than the contenders differ.
      ratio: summarise(values.map((value, round) => samples['far-fetch'][round] / value)).median,
      ...summarise(values),
    }))
    .sort((first, second) => direction * (first.median - second.median));

  const verdicts = targets.map(({ level, limit, against, subject = 'far-fetch' }) => {
    const peer = bestFirst.find(({ name }) => against.includes(name));
    const value = peer ? peer.ratio : summarise(samples[subject]).median;
    const bound = higherIsBetter ? 'at least' : 'at most';
    const measure = peer ? `${limit}× ${peer.label}` : `${limit} ${unit}`;
    return {
      level,
      target: `${LABELS[subject]}: ${bound} ${measure}`,
      measured: peer ? `${threeDigits(value)}×` : `${threeDigits(value)} ${unit}`,
      isMet: direction * value <= direction * limit,
    };
  });
  return { title, unit, higherIsBetter, contenders: bestFirst, verdicts };
}
