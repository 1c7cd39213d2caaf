import { expect } from 'chai';

/** Asserts what holds for the reports of any finished attempt. */
export function expectSoundProgress(reports) {
  expect(reports).not.to.have.length(0);
  let previous = { loaded: 0, percent: 0 };
  for (const report of reports) {
    expect(report).to.have.keys('loaded', 'total', 'percent');
    expect(report.loaded).to.be.at.least(previous.loaded);
    if (report.percent === null) {
      expect(report.total).to.equal(null);
    } else {
      expect(report.percent).to.be.within(previous.percent ?? 0, 100);
      if (report.total !== null) expect(report.loaded).to.be.at.most(report.total);
    }
    previous = report;
  }
  expect(previous.percent).to.equal(100);
}

export const partWay = (reports) => reports.filter(({ percent }) => percent > 0 && percent < 100);
