// A claim is a statement of one line, then `// => value` on that line or the next.
const CLAIM = /^( *)(\S.*);(\s+)\/\/ => (.+)$/gm;

/**
 * Turns each claim into a call of the page's `checkClaim`, and keeps the lines where they are.
 * @returns The code, and the line of each claim.
 */
export function instrument(source, firstLine) {
  const lines = [];
  const code = source.replace(CLAIM, (_, indent, actual, gap, expected, offset) => {
    const line = firstLine + source.slice(0, offset).split('\n').length - 1;
    lines.push(line);
    return `${indent}checkClaim(${line}, (${actual}),${gap}(${expected}));`;
  });
  const stray = /\/\/\s*=>.*/.exec(code);
  if (stray) throw new Error(`"${stray[0]}" does not follow a statement of one line`);
  return { code, lines };
}
