const SLOW = 3000;

/** Counts results, and prints all but the quick passes. */
export class Tally {
  passed = 0;
  skipped = 0;
  failedTitles = [];

  add({ outcome, title, detail, duration }) {
    if (outcome === 'failed') this.failedTitles.push(title);
    else this[outcome] += 1;
    if (duration > SLOW) console.log(`  slow (${Math.round(duration / 1000)} s): ${title}`);
    if (outcome === 'skipped') console.log(`  skipped: ${title}`);
    if (outcome === 'failed') console.log(`  FAILED: ${title}\n${detail.replace(/^/gm, '      ')}`);
  }

  merge(target, { passed, skipped, failedTitles }) {
    this.failedTitles.push(...failedTitles.map((title) => `${target}: ${title}`));
    this.passed += passed;
    this.skipped += skipped;
  }

  get failed() {
    return this.failedTitles.length;
  }

  get isEmpty() {
    return this.passed + this.failed + this.skipped === 0;
  }

  toString() {
    return `${this.passed} passed, ${this.failed} failed, ${this.skipped} skipped`;
  }
}
