/** Counts results, and prints those that are not passes. */
export class Tally {
  passed = 0;
  failed = 0;
  skipped = 0;

  add({ outcome, title, detail }) {
    this[outcome] += 1;
    if (outcome === 'skipped') console.log(`  skipped: ${title}`);
    if (outcome === 'failed') console.log(`  FAILED: ${title}\n${detail.replace(/^/gm, '      ')}`);
  }

  merge({ passed, failed, skipped }) {
    this.passed += passed;
    this.failed += failed;
    this.skipped += skipped;
  }

  get isEmpty() {
    return this.passed + this.failed + this.skipped === 0;
  }

  toString() {
    return `${this.passed} passed, ${this.failed} failed, ${this.skipped} skipped`;
  }
}
