import t from 'tap';
import { RecordingReporter, replay } from '#lib/io/reporter.js';
import { SkipCounts } from '#lib/io/skip-counts.js';

const unmapped = { of: 'records', what: 'unmapped records', remedy: 'align them' };
const untagged = { of: 'records', what: 'records with no tags', remedy: 'call modifications' };

/** The lines that the user sees after `work`, which reports from another thread. */
function linesAfter(work) {
  const recorded = new RecordingReporter();
  work(recorded);
  const counts = new SkipCounts();
  replay(structuredClone(recorded.reports), counts);
  const lines = [];
  counts.tell({ note: (line) => lines.push(line), warn: (line) => lines.push(`warning: ${line}`) });
  return lines;
}

t.test('a loss of half or less is only counted', async (t) => {
  const lines = linesAfter((report) => {
    report.saw('records', 4);
    report.skip(unmapped, 5);
    report.saw('records', 6);
    report.skip(untagged, 0);
  });
  t.same(lines, ['skipped 5 unmapped records']);
});

t.test('losses add up across causes, and the warning names the chief one', async (t) => {
  const lines = linesAfter((report) => {
    report.saw('records', 10);
    report.skip(unmapped, 2);
    report.skip(untagged, 4);
  });
  t.equal(lines[2], 'warning: 6 of the 10 records were left out, chiefly records with no tags; call modifications');
});

t.test('one file that loses most is not hidden by others that lose nothing', async (t) => {
  const lines = linesAfter((report) => {
    report.saw('records of a', 1000);
    report.saw('records of b', 3);
    report.skip({ ...unmapped, of: 'records of b' }, 3);
  });
  t.equal(lines[1], 'warning: 3 of the 3 records of b were left out, as unmapped records; align them');
});

t.test('a filter that was asked for is only counted', async (t) => {
  const lines = linesAfter((report) => {
    report.saw('rows', 10);
    report.skip('rows below --min-coverage', 10);
  });
  t.same(lines, ['skipped 10 rows below --min-coverage']);
});
