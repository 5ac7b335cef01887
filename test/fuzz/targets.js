// What is fuzzed. Each parser's function writes what it needs to a workspace, and gives its specimens:
//   file      the name under which the damaged bytes are written
//   bytes     what is damaged, by `ways`; `pack` then wraps it, so that a checksum does not hide the damage
//   commands  pipelines that read the file, of which each case runs one
//   cuts      'refused', or 'noticed' for text that may lack its last newline
//   isSealed  checksums cover it all, so it is refused or gives the clean result
//   hasRowPerLine  a line that is not a comment gives a row, or a message
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Blosc from 'numcodecs/blosc';
import writeWorkbook from 'write-excel-file/node';
import { readTable } from '#lib/formats/read-table.js';
import { writeTable } from '#lib/formats/write-table.js';
import { ZipReader } from '#lib/formats/zip/reader.js';
import { ZipWriter } from '#lib/formats/zip/writer.js';
import { deflateBlock, END_MARKER } from '#lib/io/bgzf.js';
import { silentReporter } from '#lib/io/reporter.js';
import { d4File, multiTrackD4File } from '../../examples/simulate/d4.js';
import { Random } from '../../examples/simulate/random.js';
import { modificationTags, readsOver, writeBam } from '../../examples/simulate/reads.js';
import { foreignArrowFile } from '../support/arrow.js';
import { cramFixture } from '../support/cram.js';
import { fastaText, randomReads } from '../support/modbam.js';
import { ROOT } from '../support/paths.js';
import { vcf } from '../support/popgen.js';
import { siteTable, tsv } from '../support/shell.js';
import { CASES } from '../support/site-formats.js';
import { plainStore, SIX_BASE, writeFolder } from '../support/stores.js';
import { times } from '../support/tables.js';
import { BINARY, mutated, TEXT } from './mutate.js';

const text = (file, content, more) => ({ file, bytes: Buffer.from(content), ways: TEXT, cuts: 'noticed', ...more });
const binary = (file, bytes, more) => ({ file, bytes, ways: BINARY, cuts: 'refused', ...more });

async function bgzf(data, level = 6) {
  const pieces = times(Math.ceil(data.length / 9000), (index) => data.subarray(9000 * index, 9000 * (index + 1)));
  return Buffer.concat([...(await Promise.all(pieces.map((piece) => deflateBlock(piece, level)))), END_MARKER]);
}

async function zipOf(files) {
  const pieces = [];
  const zip = new ZipWriter({ write: async (bytes) => void pieces.push(Buffer.from(bytes)) });
  for (const [name, content] of Object.entries(files)) {
    await (name.endsWith('0') ? zip.add(name, Buffer.from(content)) : zip.addDeflated(name, [Buffer.from(content)]));
  }
  await zip.finish();
  return Buffer.concat(pieces);
}

async function filesIn(bytes) {
  const zip = await ZipReader.open({ size: bytes.length, read: async (at, size) => bytes.subarray(at, at + size) }, '');
  const files = {};
  for (const [name, entry] of zip.entries) files[name] = Buffer.from(await zip.read(entry));
  return files;
}

const sitesOf = (chrom, count, step) =>
  times(count, (at) => `${chrom} ${step * at} ${step * at + 1} m 1 + 1 ${at + 2} 0 3`);
const tableOf = (count, step = 7) =>
  siteTable(
    { meta: ['contig=c:900000', 'contig=d:900000'], columns: 'a:mod a:valid b:mod b:valid' },
    ...sitesOf('c', count, step),
    ...sitesOf('d', count, step),
  );

const READ_COMMANDS = (file) => [
  `modbam-pileup -t 1 --no-filtering ${file}`,
  `modbam-pileup -t 1 --cpg --ref genome.fa ${file}`,
  `modbam-extract -t 1 ${file}`,
  `modbam-summary -t 1 --no-sampling --tsv ${file}`,
  `modbam-retag -t 1 --output-sam ${file}`,
  `modbam-adjust -t 1 --edge-filter 3 --output-sam ${file}`,
  `modbam-check -t 1 --permissive ${file}`,
];

function someReads({ write }) {
  const { genome, sam } = randomReads('fuzz', { count: 8, length: 200 });
  write('genome.fa', fastaText(genome));
  return sam;
}

/** Damages one MM, ML or MN tag of a SAM file. */
function inTag(random, bytes) {
  const sam = bytes.toString('latin1');
  const { 0: tag, index } = random.pick([...sam.matchAll(/(?<=\tMM:Z:|\tML:B:C)[^\t\n]*/g)]);
  const damaged = mutated(random, Buffer.from(tag, 'latin1'), TEXT)
    .toString('latin1')
    .replace(/[\t\n]/g, ';');
  return Buffer.from(sam.slice(0, index) + damaged + sam.slice(index + tag.length), 'latin1');
}

export const TARGETS = {
  async bam(space) {
    space.write('a.sam', someReads(space));
    await space.pipe('modbam-retag -t 1 a.sam -o a.bam');
    const bytes = gunzipSync(readFileSync(space.path('a.bam')));
    // Between two records is a fair place for the data to end.
    return [binary('x.bam', bytes, { commands: READ_COMMANDS('x.bam'), pack: bgzf, cuts: undefined })];
  },

  sam: (space) => [text('x.sam', someReads(space), { commands: READ_COMMANDS('x.sam') })],

  'mm-ml': (space) => [text('x.sam', someReads(space), { commands: READ_COMMANDS('x.sam'), ways: [inTag] })],

  cram({ write }) {
    write('genome.fa', cramFixture('genome.fa'));
    const commands = READ_COMMANDS('x.cram').map((command) =>
      command.replace(/( --ref \S+)? x.cram/, ' --ref genome.fa x.cram'),
    );
    const sealed = ['slices', 'one-slice', 'consensus'].map((name) =>
      binary('x.cram', cramFixture(`${name}.cram`), { commands, isSealed: true }),
    );
    // CRAM 2.1 has no checksums, so damage to it reaches the records.
    return sealed.flatMap((specimen) => [specimen, binary('x.cram', cramFixture('raw.cram'), { commands })]);
  },

  crai({ write }) {
    write('genome.fa', cramFixture('genome.fa'));
    write('a.cram', cramFixture('slices.cram'));
    const commands = ['one:0-99', 'three'].map((at) => `modbam-pileup -t 1 --ref genome.fa --region ${at} a.cram`);
    const bytes = cramFixture('slices.cram.crai');
    return [
      binary('a.cram.crai', bytes, { commands, isSealed: true }),
      text('a.cram.crai', gunzipSync(bytes), { commands, pack: gzipSync, cuts: undefined }),
    ];
  },

  async bai({ path }) {
    const random = new Random('reads');
    const bases = Buffer.from(times(40_000, () => random.pick('ACGT')).join(''));
    const tagsOf = (read, isReverse) => modificationTags(random, read, { isReverse, isMethylated: () => true });
    const reads = readsOver(random, { id: 0, bases }, { depth: 0.1, readLength: 150, tagsOf });
    await writeBam(path('a.bam'), [{ name: 'c', length: bases.length }], reads);
    const commands = ['c:0-3000', 'c:16000-20000', 'c'].map((at) => `modbam-pileup -t 1 --region ${at} a.bam`);
    return [binary('a.bam.bai', readFileSync(path('a.bam.bai')), { commands })];
  },

  async tabix({ write, pipe, path }) {
    const specimens = [];
    for (const [name, suffix, step] of [
      ['near', 'tbi', 3000],
      ['far', 'csi', 3e7],
    ]) {
      // prettier-ignore
      write('a.tsv', tableOf(20, step).replace(/##contig.*\n/g, ''));
      await pipe(`site-filter a.tsv --tabix -o ${name}.gz`);
      const file = `${name}.gz.${suffix}`;
      const commands = ['c', `d:${5 * step}-${12 * step}`].map((at) => `site-filter --region ${at} ${name}.gz`);
      const bytes = readFileSync(path(file));
      specimens.push(binary(file, bytes, { commands, isSealed: true }));
      specimens.push(binary(file, gunzipSync(bytes), { commands, pack: bgzf }));
    }
    return specimens;
  },

  async bgzf() {
    const data = Buffer.from(tableOf(300));
    const commands = ['site-filter x.gz', 'pileup-merge -t 1 x.gz'];
    const forms = [gzipSync(data), ...(await Promise.all([0, 1, 9].map((level) => bgzf(data, level))))];
    return forms.map((bytes) => binary('x.gz', bytes, { commands, isSealed: true }));
  },

  d4() {
    const random = new Random('depth');
    const depths = (length) => times(length, () => random.pick([0, 1, 1, 3, 7, 64, 70_000]));
    const contigs = [{ name: 'x', depths: depths(60) }, { name: 'y', depths: depths(20) }]; // prettier-ignore
    const layouts = [{ frameSize: 100 }, { bits: 0, deflate: true, frameSize: 200 }, { values: [7, 1, 0, 3] }];
    const files = [...layouts.map((layout) => d4File(contigs, layout)), multiTrackD4File([['a', contigs]])];
    // A contig may truly be billions of bases long, so only its start is asked for.
    const commands = ['x:0-500', 'y:5-500'].map((region) => `depth-merge -t 1 --region ${region} x.d4`);
    return files.map((bytes) => binary('x.d4', bytes, { commands, ways: [...BINARY, ...TEXT.slice(0, 3)] }));
  },

  vcf() {
    const records = ['x 1 <*> END=3 0/0:5:9 ./.:.:.', 'x 4 G,T 0|2:7:30 1/1:8:2', 'y 2 ACG>A 0/1/1:3:3 0:1:14'];
    const calls = ['x 2 G 0/1 1/1 0/0', 'x 5 T 0|1 ./. 1|0', 'x 7 . 0/0 0/0 0/0', 'y 1 C,G 0/2 1/1 0/1'];
    const commands = ['vcf-diversity -t 1 x.vcf', 'vcf-diversity -t 1 --each-sample x.vcf'];
    return [
      text('x.vcf', vcf({ x: 9, y: 9 }, 'a b c', calls), { commands }),
      text('x.vcf', vcf({}, 'a b c', ['y 0 G 0 0 0', 'y 2 ACG>TCA,* 0/2 1/1 0/1', 'x 1 . END=7 0/0 0/0 .']), {
        commands: ['x:0-500', 'y:0-500'].map((region) => `vcf-diversity -t 1 --region ${region} x.vcf`),
      }),
      text('x.vcf', vcf({ x: 9, y: 9 }, 'a b', records, 'GT:DP:GQ'), {
        commands: [...commands, 'depth-merge -t 1 --region x:0-500 x.vcf'],
      }),
    ];
  },

  'bed-mask'({ write }) {
    write('a.vcf', vcf({ x: 30, y: 9 }, 'a b', ['x 2 G 0/1 1/1', 'x 15 T,* 0/2 0/1', 'y 1 C 0/1 0/0']));
    const commands = ['vcf-diversity -t 1 a.vcf -c x.bed'];
    const beds = [tsv('x 10 20', 'y 0 5', 'x 0 12'), tsv('#chrom start end class', 'x 0 9 CALLABLE')];
    return beds.map((bed) => text('x.bed', bed, { commands, cuts: undefined }));
  },

  gff() {
    const folder = join(ROOT, 'test/fixtures/annotation');
    const commands = ['gff-genes x.gff', 'gff-genes --feature promoter x.gff'];
    return readdirSync(folder).map((name) => text('x.gff', readFileSync(join(folder, name)), { commands }));
  },

  sites() {
    const commands = ['site-filter x.txt', 'pileup-merge -t 1 x.txt'];
    return Object.values(CASES).map(([content]) => {
      const row = content.match(/.*\n$/)[0];
      const later = ['2', '3'].map((digit) => row.replace(/\b1(0[012])\b/g, `${digit}$1`));
      return text('x.txt', content + later.join(''), { commands });
    });
  },

  table() {
    const regions = siteTable({ rows: 'regions', columns: 'a:n note' }, 'c 0 10 . 4 . 2.5 x', 'c 10 20 . 1 . 1e-7 y');
    const others = ['bed-window -w 1000000000 x.tsv', 'pileup-merge -t 1 x.tsv', 'export-table --format json x.tsv'];
    return [
      ...[tableOf(3), regions].map((content) =>
        text('x.tsv', content, { commands: ['site-filter x.tsv'], hasRowPerLine: true }),
      ),
      text('x.tsv', tableOf(3), { commands: others }),
    ];
  },

  async arrow({ write, pipe, path }) {
    write('a.tsv', tableOf(3));
    await pipe('site-filter a.tsv --binary -o a.arrows');
    const commands = ['site-filter x.arrows', 'bed-window -w 1000000000 x.arrows'];
    // Enough rows of integers for the kernel.
    write('b.tsv', tableOf(40));
    const table = await readTable([path('b.tsv')], { report: silentReporter });
    await writeTable(table, { path: path('b.arrows'), binary: true }, 'uint32');
    return ['a.arrows', 'b.arrows'].map((name) => binary('x.arrows', readFileSync(path(name)), { commands }));
  },

  'arrow-file'() {
    const bytes = foreignArrowFile(['c 0 1 m 1 + 1 2', 'c 1 2 m 1 - 0 3', 'a_long_contig_name 4 5 h 1 . 5 5']);
    return [binary('x.arrow', bytes, { commands: ['site-filter x.arrow'] })];
  },

  async zip() {
    const bytes = await zipOf(plainStore(SIX_BASE));
    return [binary('x.zarrz', bytes, { commands: ['zarr-slice x.zarrz'], isSealed: true })];
  },

  async blosc({ path }) {
    const length = 600;
    const chunks = {
      compressor: { id: 'blosc', cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 },
      chunks: [length, 1],
    };
    const counts = times(length, (at) => [at % 11]);
    const sites = {
      contig: times(length, () => 'c'),
      ref_position: times(length, (at) => 5 * at),
      strand: times(length, () => '+'),
    };
    const arrays = { sample_id: ['a'], ...sites, num_modc: counts, num_total_c: counts.map(() => [12]) };
    const files = plainStore(arrays, {}, { num_modc: chunks });
    const kept = Object.entries(files).filter(([key]) => !/^num_modc\/\d/.test(key));
    writeFolder(path('a.zarr'), Object.fromEntries(kept));
    const plain = new Uint8Array(Int32Array.from(counts.flat()).buffer);
    const forms = [['lz4', 1, 0], ['lz4', 0, 256], ['lz4hc', 2, 0], ['zstd', 1, 0], ['blosclz', 1, 0]]; // prettier-ignore
    return Promise.all(
      forms.map(async ([cname, shuffle, blocksize]) => {
        const frame = await Blosc.fromConfig({ cname, shuffle, blocksize, clevel: 5 }).encode(plain);
        return binary('a.zarr/num_modc/0.0', Buffer.from(frame), { commands: ['zarr-slice --region c:0-50 a.zarr'] });
      }),
    );
  },

  async zarr({ write, pipe, path }) {
    write('a.tsv', tableOf(3));
    await pipe('zarr-write sites.zarr a.tsv');
    write('a.bg', tsv('x 0 15 9', 'x 15 30 0'));
    await pipe('depth-merge -t 1 a.bg | zarr-write depth.zarr');
    return ['sites.zarr', 'depth.zarr'].flatMap((store) => {
      const commands = [
        `zarr-slice --region ${store === 'sites.zarr' ? 'c' : 'x'}:0-99 ${store}`,
        `zarr-info ${store}`,
      ];
      return readdirSync(path(store), { recursive: true })
        .map((key) => join(store, key))
        .filter((file) => statSync(path(file)).isFile())
        .sort()
        .map((file) => {
          const isJson = /\/\.z|json$/.test(file);
          return (isJson ? text : binary)(file, readFileSync(path(file)), { commands, cuts: undefined });
        });
    });
  },

  async xlsx() {
    const data = [['sample_id', 'group', 'age'], ['a', 'x', 62.5], ['b', 'y', 41]]; // prettier-ignore
    const bytes = await writeWorkbook([{ sheet: 'S', data }]).toBuffer();
    const files = await filesIn(bytes);
    const commands = ['sheet-cut --columns group,age x.xlsx'];
    const packWith = (name) => (part) => zipOf({ ...files, [name]: part });
    return [
      binary('x.xlsx', await zipOf(files), { commands, isSealed: true }),
      ...Object.keys(files).map((name) =>
        text('x.xlsx', files[name], { commands, pack: packWith(name), cuts: undefined }),
      ),
    ];
  },
};
