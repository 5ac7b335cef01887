// pyarrow, pyBigWig, openpyxl and tabix read what we export.
import t from 'tap';
import { Random } from '../../examples/simulate/random.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const random = new Random('exports');
const CONTIGS = { chr2: 400_000, chr10: 90_000, empty: 5, chr1: 1000 };
const sites = ['chr2', 'chr10', 'chr1'].flatMap((chrom) => {
  const rows = [];
  for (let start = 0; start < CONTIGS[chrom]; start += random.integer(1, 60))
    rows.push([chrom, start, random.integer(0, 16)]);
  return rows;
});
const meta = ['context=CG', ...Object.entries(CONTIGS).map((pair) => `contig=${pair.join(':')}`)];
const { run, rows, write, refuses } = workspace(t, {
  'sites.bed': siteTable(
    { meta, columns: 's:mod s:valid' },
    ...sites.map(([chrom, start, mod]) => [chrom, start, start + 1, 'm', 1, '+', mod, 16]),
  ),
  'any.tsv': tsv('#chrom n p note', '1 3 0.25 =SUM(A1)', '2 NA Inf é<&>😀', '3 9007199254740991 NA 007'),
});

/** Runs a script that ends by naming its `result`. */
async function python(script) {
  write('script.py', `${script.replace(/^ {4}/gm, '')}\nimport json; print(json.dumps(result))`);
  return JSON.parse(await run('python3 script.py'));
}

t.test('pyarrow reads the binary pipe, and we read what pyarrow makes of it', async (t) => {
  await run(
    'site-filter sites.bed --binary > sites.arrows; (cat sites.bed; echo cut) | site-filter --binary | cat > failed.arrows || true',
  );
  const { found, lines, failure } = await python(`
    import pyarrow as pa, pyarrow.compute as pc
    table = pa.ipc.open_stream("sites.arrows").read_all()
    table.validate(full=True)
    try:
        failure = pa.ipc.open_stream("failed.arrows").read_all() and False
    except (pa.ArrowException, OSError):
        failure = True
    result = {"found": list(zip(*(table[name].to_pylist() for name in ["chrom", "start", "s:mod"]))),
              "lines": table.schema.metadata[b"sitepipe"].decode().split("\\n"), "failure": failure}
    types = [pa.large_string(), pa.int64(), pa.int32(), pa.string(), pa.int8(), pa.string(), pa.uint8(), pa.float32()]
    cast = table.cast(pa.schema(zip(table.column_names, types), table.schema.metadata))
    def save(name, table, **options):
        with pa.ipc.new_file(name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as out:
            out.write_table(table.combine_chunks())
    save("changed.arrow", cast.filter(pc.field("s:mod") > 3))
    save("packed.arrow", table, compression="zstd")
    save("nulls.arrow", table.set_column(6, "s:mod", pa.nulls(len(table), pa.int32())))`);
  t.ok(found.join() === sites.join(), 'the rows');
  t.same(
    lines,
    ['sitepipe=1', 'rows=sites', ...meta, 'command=site-filter sites.bed'].map((line) => `##${line}`),
  );
  t.ok(failure, 'a failure reaches pyarrow too');
  const kept = sites.filter(([, , mod]) => mod > 3).map((row) => row.join(' '));
  t.ok((await rows('site-filter changed.arrow | cut -f 1,2,7')).join() === kept.join(), 'other types, in one batch');
  const all = sites.map((row) => row.join(' '));
  t.ok((await rows('site-filter packed.arrow | cut -f 1,2,7')).join() === all.join(), 'compressed with zstd');
  await refuses('site-filter nulls.arrow', /"s:mod" has nulls/);
});

t.test('pyarrow and openpyxl read export-table', async (t) => {
  await run('export-table any.tsv -o any.arrow && export-table any.tsv -o any.xlsx');
  const { types, arrow, sheet, kind } = await python(`
    import openpyxl, pyarrow.feather
    table = pyarrow.feather.read_table("any.arrow")
    table.validate(full=True)
    sheet = openpyxl.load_workbook("any.xlsx").active
    result = {"types": [str(type) for type in table.schema.types], "sheet": list(sheet.values), "kind": sheet["D2"].data_type,
              "arrow": [[str(value) for value in row.values()] for row in table.to_pylist()]}`);
  t.same(types, ['string', 'int64', 'double', 'string']);
  t.strictSame(arrow, [['1', '3', '0.25', '=SUM(A1)'], ['2', 'None', 'inf', 'é<&>😀'], ['3', '9007199254740991', 'None', '007']]); // prettier-ignore
  t.strictSame(sheet, [['chrom', 'n', 'p', 'note'], ['1', 3, 0.25, '=SUM(A1)'], ['2', null, 'Inf', 'é<&>😀'], ['3', 2 ** 53 - 1, null, '007']]); // prettier-ignore
  t.equal(kind, 's', 'not a formula');
});

t.test('pyBigWig finds the values, and the zoom levels sum them up', async (t) => {
  const values = sites.map(([chrom, start, mod]) => [chrom, start, start + 1, (100 * mod) / 16]);
  const BIN = 40_960;
  const bins = Array.from({ length: 9 }, (_, bin) =>
    values.filter(([chrom, start]) => chrom === 'chr2' && Math.floor(start / BIN) === bin).map((row) => row[3]),
  );
  const sum = (numbers) => numbers.reduce((a, b) => a + b);

  for (const flags of ['', '--block-size 2 --items-per-slot 7 --uncompressed --zooms 2560,160']) {
    await run(`export-bigwig sites.bed ${flags} > track.bw`);
    const found = await python(`
    import pyBigWig, struct
    track = pyBigWig.open("track.bw")
    result = {"contigs": track.chroms(), "header": track.header(), "part": track.intervals("chr10", 40000, 41000),
              "values": [[chrom, *row] for chrom in ["chr2", "chr10", "empty", "chr1"] for row in track.intervals(chrom) or []]}
    # With the values blanked out, only the zoom levels can answer.
    data = bytearray(open("track.bw", "rb").read())
    start, end = struct.unpack_from("<QQ", data, 16)
    data[start + 8:end] = bytes(end - start - 8)
    open("zooms.bw", "wb").write(data)
    for kind in ["mean", "min", "max", "coverage"]:
        result[kind] = pyBigWig.open("zooms.bw").stats("chr2", 0, 9 * ${BIN}, type=kind, nBins=9)`);
    t.same(found.contigs, CONTIGS);
    t.ok(found.values.join() === values.join(), 'every value');
    t.same(
      found.part,
      values
        .filter(([chrom, start]) => chrom === 'chr10' && start >= 40_000 && start < 41_000)
        .map((row) => row.slice(1)),
    );
    t.match(found.header, {
      nBasesCovered: values.length,
      minVal: 0,
      maxVal: 100,
      sumData: Math.floor(sum(values.map((row) => row[3]))),
    });
    t.same([found.min, found.max], [bins.map((bin) => Math.min(...bin)), bins.map((bin) => Math.max(...bin))]);
    t.ok(
      bins.every((bin, at) => Math.abs(found.mean[at] - sum(bin) / bin.length) < 1e-6),
      'means',
    );
    t.ok(
      bins.every((bin, at) => Math.abs(found.coverage[at] * BIN - bin.length) < 1e-6),
      'bases covered',
    );
  }
});

t.test('tabix finds a site of each export at its own position, and not beside it', async (t) => {
  const index = sites.findIndex(
    ([chrom, start], at) => chrom === 'chr10' && start > 50_000 && sites[at + 1][1] - sites[at - 1][1] > 70,
  );
  const position = sites[index][1] + 1;
  const formats = {
    bedgraph: position - 1,
    bedmethyl: position - 1,
    bismark: position,
    'bismark --layout biomodal': position - 1,
    cxreport: position,
    quant: position - 1,
  };
  for (const [format, written] of Object.entries(formats)) {
    await run(`export-${format} sites.bed -o e.gz --tabix`);
    const queries = [position - 1, position, position + 1].map(
      (at) => `tabix e.gz chr10:${at}-${at} | cut -f 2; echo /`,
    );
    t.same(await rows(queries.join(';')), ['/', String(written), '/', '/'], format);
  }
});

t.test('pyBigWig finds each of many short contigs in zoom blocks that span them', async (t) => {
  const contigs = Array.from({ length: 3000 }, (_, contig) => contig);
  write(
    'draft.bed',
    siteTable(
      { meta: contigs.map((contig) => `contig=c${contig}:2560`), columns: 's:mod s:valid' },
      ...contigs.flatMap((contig) =>
        [5, 50, 500].map((start) => [`c${contig}`, start, start + 1, 'm', 1, '+', contig % 101, 100]),
      ),
    ),
  );
  await run('export-bigwig draft.bed -o draft.bw');
  const found = await python(`
    import pyBigWig, struct
    data = bytearray(open("draft.bw", "rb").read())
    start, end = struct.unpack_from("<QQ", data, 16)
    data[start + 8:end] = bytes(end - start - 8)
    open("zooms.bw", "wb").write(data)
    track, zooms = pyBigWig.open("draft.bw"), pyBigWig.open("zooms.bw")
    result = [[track.intervals(f"c{n}")[2][2], zooms.stats(f"c{n}", type="max")[0]] for n in range(3000)]`);
  t.equal(found.flat().map(Math.round).join(), contigs.flatMap((contig) => [contig % 101, contig % 101]).join());
});
