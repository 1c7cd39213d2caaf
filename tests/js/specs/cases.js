// Runs the table in tests/cases, whose README describes a row.
import { unmetNeed } from '../cases/needs.js';
import { runRow } from '../cases/row.js';
import { origin, otherOrigin } from '../helpers/environment.js';

const table = await fetch(`${origin}/cases?${new URLSearchParams({ otherOrigin })}`);
if (!table.ok) throw new Error(await table.text());
const rows = await table.json();

describe('the table of cases', () => {
  for (const row of rows) {
    const need = unmetNeed(row);
    if (need) it.skip(`${row.name} (needs ${need})`);
    else it(row.name, () => runRow(row));
  }
});
