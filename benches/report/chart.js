// Draws one panel of bars for each row, in two columns.
import { threeDigits } from './results.js';

/** @import { Result } from './results.js' */

const MARGIN = 20;
const PANEL_WIDTH = 440;
const LABEL_WIDTH = 190;
const LONGEST_BAR = 180;
const HEADING_HEIGHT = 44;
const LINE_HEIGHT = 20;
const PANEL_GAP = 22;

const STYLE = `
text { font: 12px system-ui, sans-serif; fill: #24292f }
.title { font-size: 14px; font-weight: 600 }
.note { fill: #57606a }
.label { text-anchor: end }
.bar { fill: #afb8c1 }
.ours text { font-weight: 600 }
.ours .bar { fill: #0969da }
`;

/** @param {string} text */
const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** @param {Result} result */
function panel({ title, unit, higherIsBetter, contenders }) {
  const largest = Math.max(...contenders.map(({ median }) => median));
  const bars = contenders.map(({ label, median, isOurs }, index) => {
    const width = Math.max(1, Math.round((median / largest) * LONGEST_BAR));
    const top = HEADING_HEIGHT + index * LINE_HEIGHT;
    return [
      `<g class="${isOurs ? 'ours' : 'peer'}" transform="translate(${LABEL_WIDTH} ${top})">`,
      `<text class="label" x="-8" y="11">${escape(label)}</text>`,
      `<rect class="bar" width="${width}" height="14" rx="2"/>`,
      `<text x="${width + 6}" y="11">${threeDigits(median)}</text></g>`,
    ].join('');
  });
  return [
    `<text class="title" y="14">${escape(title)}</text>`,
    `<text class="note" y="32">${unit}; ${higherIsBetter ? 'more' : 'less'} is better</text>`,
    ...bars,
  ].join('\n');
}

/** @param {Result[]} results */
export function chart(results) {
  const panels = [];
  let height = MARGIN;
  for (let first = 0; first < results.length; first += 2) {
    const pair = results.slice(first, first + 2);
    for (const [column, result] of pair.entries()) {
      const left = MARGIN + column * PANEL_WIDTH;
      panels.push(`<g transform="translate(${left} ${height})">\n${panel(result)}\n</g>`);
    }
    const lines = Math.max(...pair.map(({ contenders }) => contenders.length));
    height += HEADING_HEIGHT + lines * LINE_HEIGHT + PANEL_GAP;
  }
  const width = MARGIN + 2 * PANEL_WIDTH;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>FarFetch beside its peers: median times and gzipped sizes</title>
<style>${STYLE}</style>
<rect width="100%" height="100%" rx="6" fill="#fff"/>
${panels.join('\n')}
</svg>
`;
}
