// The plain pileup is the reference here, and pileup.test.js holds the tool to a naive one.
import { packNames } from '#lib/table/packed-names.js';
import t from 'tap';
import { BamRecord } from '#lib/formats/bam/record.js';
import { parseSamLine } from '#lib/formats/sam/parse.js';
import { InputError } from '#lib/io/errors.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { codeFrom } from '#lib/modbam/calls/codes.js';
import { pileupJob } from '#lib/modbam/pileup/job.js';
import { LONGEST_RECORD, LONGEST_SPAN, pileupKernel } from '#lib/modbam/pileup/kernel.js';
import { packRecords } from '#lib/modbam/reads/packer.js';
import { Random } from '../../../examples/simulate/random.js';
import { randomReads } from '../../support/modbam.js';

const random = new Random('pileup kernel');
const CONTIGS = new Map([['one', 0]]);
const SETTINGS = {
  file: 'test',
  sites: { contigs: packNames(['one']) },
  transforms: {},
  thresholds: { byBase: new Map([[0, 0.5]]), byCode: new Map([[codeFrom('h'), 0.3]]), fallback: 0.6 },
  combineMods: false,
  combineStrands: false,
  layout: {},
};

const recordOf = (line) => new BamRecord(parseSamLine(Buffer.from(line), CONTIGS, { file: 'test' }), 0, 'test');
const read = (position, cigar, bases, tags) =>
  recordOf(['r', 0, 'one', position + 1, 60, cigar, '*', 0, 0, bases, '*', ...tags].join('\t'));
const linesOf = (models) =>
  randomReads(models.join(), { count: 400, models })
    .sam.split('\n')
    .filter((line) => line.startsWith('one_'));

/** As Dorado writes two codes: an entry for each, with the same positions. */
function withSplitEntry(line) {
  return line.replace(/MM:Z:C\+hm([?.][,\d]*;)(.*)\tML:B:C(.*)/, (_, skips, others, ml) => {
    const bytes = ml.split(',').slice(1);
    const pairs = bytes.splice(0, 2 * (skips.split(',').length - 1));
    const [h, m] = [0, 1].map((code) => pairs.filter((_, at) => at % 2 === code));
    return `MM:Z:C+h${skips}C+m${skips}${others}\tML:B:${['C', ...h, ...m, ...bytes].join(',')}`;
  });
}

/** Gives a function from records to the text and the messages of their pileup. */
function pileupOf(settings, wasm) {
  const report = new RecordingReporter();
  const job = pileupJob({ ...SETTINGS, ...settings }, report, wasm);
  return (records, start = 0, end = 600) => {
    try {
      const segments = Float64Array.of(0, start, end, 0, records.length, 0);
      const { pieces } = job({ segments, blocks: packRecords(records), spooled: [] });
      const reports = new Set(report.reports.filter(({ kind }) => kind === 'warn').map(({ message }) => message));
      const skips = report.reports.splice(0).filter(({ kind }) => kind === 'skip' || kind === 'saw');
      return { text: Buffer.concat(pieces.map(([, text]) => text)).toString(), reports, skips };
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
}

/** Also counts the records that a call table took. */
function bothPileups(settings = {}) {
  const wasm = pileupKernel();
  const both = { taken: 0, plain: pileupOf(settings, null) };
  const applyCallTables = (...args) => {
    const carried = wasm.applyCallTables(...args);
    both.taken += Number(carried !== -1);
    return carried;
  };
  return Object.assign(both, { kernel: pileupOf(settings, { ...wasm, applyCallTables }) });
}

const usual = linesOf(['C+hm?', 'C+hm. A+a.', 'C+m?', 'C+21839. T+g?']).map((line) =>
  random.chance(0.5) ? withSplitEntry(line) : line,
);
const unusual = linesOf(['C+hm? G-hm?', 'C+h? C+m.', 'C+h? A+a? C+m?', 'N+n?', 'C+hmf.', 'C+1234567?', '']);
const some = { starts: Uint32Array.of(3, 90, 300), ends: Uint32Array.of(40, 91, 420) };

for (const [title, settings] of Object.entries({
  'as it is': {},
  'with a code ignored': { transforms: { ignore: codeFrom('h') } },
  'with the only code ignored': { transforms: { ignore: codeFrom('m') } },
  'with codes combined': { combineMods: true, layout: { mixedDelim: true } },
  'as bedGraph': { layout: { isBedGraph: true } },
  'with a threshold missing': { thresholds: { ...SETTINGS.thresholds, areEstimated: true } },
  'on some sites': {
    sites: {
      contigs: packNames(['é']),
      include: new Map([[0, [some, { ...some, starts: some.ends.map((end) => end - 1) }]]]),
    },
  },
})) {
  t.test(`the kernel gives the plain pileup ${title}`, async (t) => {
    const both = bothPileups(settings);
    const records = [...usual, ...unusual].map(recordOf);
    const expected = both.plain(records, 17, 500);
    t.ok(expected.text.length > 1000);
    t.same(both.kernel(records, 17, 500), expected);
    t.ok(both.taken >= usual.length - 10, 'call tables take the usual reads');
  });
}

t.test('damaged tags and CIGARs meet the same end in both', async (t) => {
  const [found, expected] = [[], []];
  let taken = 0;
  // Damage makes up codes, and a tally that has met too many gives up its call tables. So each batch has a new one.
  for (let batch = 0; batch < 10; batch++) {
    const both = bothPileups();
    both.kernel(usual.map(recordOf));
    both.taken = 0;
    for (let round = 0; round < 300; round++) {
      const record = recordOf(random.pick(usual));
      const [from, to] = round % 10 ? [record.tagsAt + 4, record.to] : [record.cigarAt, record.basesAt];
      record.bytes[random.integer(from, to - 1)] = random.pick([...Buffer.from(',;019 CA+-m?.\0'), 255]);
      const span = [record.position, record.position + 150];
      found.push(both.kernel([record], ...span));
      expected.push(both.plain([record], ...span));
    }
    taken += both.taken;
  }
  t.strictSame(found.map(JSON.stringify), expected.map(JSON.stringify));
  t.ok(taken > 500 && taken < 2500, `some are taken and some refused: ${taken}`);
});

t.test('deep counts and far positions are written in full', async (t) => {
  const start = 2 ** 31 - 3;
  const reads = (count, byte) => Array(count).fill(read(start, '1M', 'C', ['MM:Z:C+m?,0;', `ML:B:C,${byte}`]));
  const { text } = bothPileups().kernel([...reads(1001, 255), ...reads(2002, 0)], start, start + 1);
  const place = `${start} ${start + 1}`;
  t.equal(text.replaceAll('\t', ' '), `one ${place} m 3003 + ${place} 255,0,0 3003 33.33 1001 2002 0 0 0 0 0\n`);
});

t.test('records and spans at and past what the kernel has room for are counted', async (t) => {
  const longRead = (length) =>
    read(0, `${length}M`, 'C'.repeat(length), [`MM:Z:C+m?,4,${length - 6};`, 'ML:B:C,255,0']);
  const fitting = Math.floor((LONGEST_RECORD - 80) / 1.5);
  const both = bothPileups();
  const records = [10, fitting, fitting + 100].map(longRead);
  for (const span of [LONGEST_SPAN, LONGEST_SPAN + 1, 20]) {
    const rows = both.kernel(records, 0, span).text.replaceAll('\t', ' ');
    t.equal(
      rows,
      'one 4 5 m 3 + 4 5 255,0,0 3 100.00 3 0 0 0 0 0 0\none 9 10 m 1 + 9 10 255,0,0 1 0.00 0 1 0 0 0 0 2\n',
    );
  }
  t.equal(both.taken, 1);
});

t.test('columns stay right once many kinds of modification have been forgotten', async (t) => {
  const both = bothPileups();
  const manyKinds = Array.from({ length: 20 }, (_, code) => read(0, '1M', 'A', [`MM:Z:A+${code}?,0;`, 'ML:B:C,255']));
  for (const records of [usual.slice(0, 20).map(recordOf), manyKinds, usual.map(recordOf)])
    t.same(both.kernel(records), both.plain(records));
});
