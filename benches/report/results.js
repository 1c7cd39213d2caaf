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
export function judge({ title, unit, higherIsBetter, subject = 'far-fetch', targets }, samples) {
  const direction = higherIsBetter ? -1 : 1;
  const bestFirst = Object.entries(samples)
    .map(([name, values]) => ({
      name,
      label: LABELS[name] ?? name,
      isOurs: name.startsWith('far-fetch'),
      hasSpread: values.length > 1,
      // Within each round, as the machine's speed drifts by more than the contenders differ.
      ratio: summarise(values.map((value, round) => samples[subject][round] / value)).median,
      ...summarise(values),
    }))
    .sort((first, second) => direction * (first.median - second.median));
  const ours = summarise(samples[subject]).median;

  const verdicts = targets.map(({ level, limit, against }) => {
    const peer = bestFirst.find(({ name }) => against.includes(name));
    const value = peer ? peer.ratio : ours;
    const bound = higherIsBetter ? 'at least' : 'at most';
    return {
      level,
      target: peer ? `${bound} ${limit}× ${peer.label}` : `${bound} ${limit} ${unit}`,
      measured: peer ? `${threeDigits(value)}×` : `${threeDigits(value)} ${unit}`,
      isMet: direction * value <= direction * limit,
    };
  });
  return { title, unit, higherIsBetter, contenders: bestFirst, verdicts };
}
