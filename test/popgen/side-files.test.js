import t from 'tap';
import writeWorkbook from 'write-excel-file/node';
import { readPopulationFile, readSamplesFile } from '#lib/formats/side-files/populations.js';
import { readThresholds } from '#lib/formats/side-files/thresholds.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { workspace } from '../support/shell.js';

const { path, write } = workspace(t);
function read(reader, text, report = new RecordingReporter()) {
  write('side.txt', text);
  return reader(path('side.txt'), report);
}

t.test('a population file reads alike however it was typed or saved', async (t) => {
  const populations = [
    { name: 'west', samples: ['007', 'c'] },
    { name: 'east', samples: ['b'] },
  ];
  for (const text of [
    '007\twest\nb\teast\nc\twest',
    '007 west\n\nb   east \nc\t\twest\n',
    '\uFEFFMy samples\r\nSample,Population\r\n"007",west\r\nb,east\r\nc,west\r\n',
    Buffer.from('\uFEFF#sample;pop\n007;west\nb;east\nc;west\n', 'utf16le'),
    'site,population,sample\nx,west,007\ny,east,b\nz,west,c\n',
    await writeWorkbook([['Title'], ['Sample', 'Pop'], ['007', 'west'], ['b', 'east'], ['c', 'west']]).toBuffer(),
  ]) {
    t.same((await read(readPopulationFile, text)).populations, populations);
  }
  await t.rejects(
    read(readPopulationFile, 'a\twest\nb\n'),
    /side.txt:2: this line should hold a sample and a population/,
  );
  const report = new RecordingReporter();
  await read(readPopulationFile, 'a\twest\nb\tWest.\n', report);
  t.match(report.reports, [{ message: '"west" and "West." count as different' }]);
});

t.test('a samples file gives a population on every row or on none', async (t) => {
  t.equal((await read(readSamplesFile, 'sample_name\tpopulation\na\t\nb\t\n')).populations, undefined);
  await t.rejects(
    read(readSamplesFile, 'sample_name\tpopulation\na\tP\nb\t\n'),
    /:3: the cell under "population" is empty/,
  );
  await t.rejects(read(readSamplesFile, 'sample_name\na\na\n'), /:3: sample "a" is listed twice/);
});

t.test('a samples file whose populations would go unseen earns a warning', async (t) => {
  const warnings = async (text) => {
    const report = new RecordingReporter();
    await read(readSamplesFile, text, report);
    return report.reports.map(({ message }) => message).join();
  };
  t.match(await warnings('sample_name\tPop\tfile_path\na\tP\ta.d4\n'), 'rename the column "Pop" to population');
  t.match(await warnings('sample_name\tspecies\na\tP\n'), 'gives no populations');
  t.equal(await warnings('sample_name\tfile_path\na\ta.d4\n'), '');
  t.equal(await warnings('sample_name\tgroup\tpopulation\na\tG\tP\n'), '');
});

t.test('thresholds must be plain numbers in order', async (t) => {
  t.same([...(await read(readThresholds, 'x,2.5,Inf\n'))], [['x', { min: 2.5, max: Infinity }]]);
  await t.rejects(read(readThresholds, 'x\t1\t1,200\n'), /"1,200" is not a depth/);
  await t.rejects(read(readThresholds, 'x\t9\t2\n'), /above the greatest/);
});

t.test('thresholds with decimal commas, and a header in another order', async (t) => {
  t.same(await read(readThresholds, 'max;min;contig\n40;7,5;c\n'), new Map([['c', { min: 7.5, max: 40 }]]));
  await t.rejects(read(readThresholds, 'c;5;1,000\n'), /"1,000" is not a depth/);
});
