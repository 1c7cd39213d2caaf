// Markdown tables, which read well in a terminal too once Prettier has aligned them.
import { format } from 'prettier';
import { threeDigits } from './results.js';

/** @import { Result } from './results.js' */

/**
 * @param {string[]} heads
 * @param {string[][]} lines
 */
export function table(heads, lines) {
  const text = [heads, heads.map(() => '-'), ...lines].map((cells) => `| ${cells.join(' | ')} |`);
  return format(text.join('\n'), { parser: 'markdown' });
}

/** @param {Result} result */
export const figuresTable = ({ title, unit, contenders }) =>
  table(
    [title, unit, 'Quartiles', 'FarFetch ÷ this'],
    contenders.map(({ label, median, ratio, low, high, hasSpread, isOurs }) => [
      isOurs ? `**${label}**` : label,
      threeDigits(median),
      hasSpread ? `${threeDigits(low)} to ${threeDigits(high)}` : '',
      isOurs ? '' : threeDigits(ratio),
    ]),
  );

/** @param {Result[]} results */
export const targetsTable = (results) =>
  table(
    ['Measure', 'Level', 'Target', 'Measured', 'Met'],
    results.flatMap(({ title, verdicts }) =>
      verdicts.map(({ level, target, measured, isMet }, index) => [
        index === 0 ? title : '',
        level,
        target,
        measured,
        isMet ? 'yes' : '**no**',
      ]),
    ),
  );
