/**
 * The median, and the quartiles around it.
 * @param {number[]} values
 */
export function summarise(values) {
  const sorted = values.toSorted((first, second) => first - second);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => {
    const position = (sorted.length - 1) * share;
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below + (above - below) * (position % 1);
  });
  return { low, median, high };
}
