import { readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { samText } from '../../support/modbam.js';
import { tsv, workspace } from '../../support/shell.js';

const read = (name, tags, flag = 0) => `${name} ${flag} c 1 60 4M * 0 0 ACGC * ${tags}`.trimEnd();

const VALID = [
  read('two-codes', 'MM:Z:C+hm?,0; ML:B:C,10,200'),
  read('duplex', 'MM:Z:C+hm?,1;G-m?,0; ML:B:C,10,20,30 MN:i:4'),
  read('old-names', 'Mm:Z:A+a,0;C+21839.,0; Ml:B:C,255,0'),
];
const INVALID = [
  read('untagged', ''),
  read('untagged-too', ''),
  read('past-the-end', 'MM:Z:C+m?,2; ML:B:C,255'),
  read('short-ml', 'MM:Z:C+m?,0,0; ML:B:C,255'),
  read('bad-strand', 'MM:Z:C*m?,0; ML:B:C,255'),
  read('trimmed', 'MM:Z:C+f?,0; ML:B:C,255 MN:i:5'),
  read('overfull', 'MM:Z:C+hm.,0; ML:B:C,200,200'),
  read('two-pairs', 'MM:Z:C+c?,0; ML:B:C,255 Mm:Z:A+a?,0; Ml:B:C,255'),
];
const SECONDARY = read('secondary', 'MM:Z:C+m?,0; ML:B:C,255', 256);

const VALID_HEADERS = tsv('tag_header count', 'C+hm? 2', 'A+a 1', 'C+21839. 1', 'G-m? 1');
// An entry for the opposite strand is listed under the read's own base.
const MODIFIED_BASES = tsv(
  'strand primary_base mod_code mode',
  '+ C 21839 .',
  '+ C h ?',
  '+ C m ?',
  '+ A a default-implicit-unmodified',
  '- G m ?',
);

const { attempt, path } = workspace(t, {
  'a.sam': samText({ c: 4 }, VALID, SECONDARY, INVALID),
});
const filesIn = (folder) =>
  Object.fromEntries(readdirSync(path(folder)).map((name) => [name, readFileSync(path(`${folder}/${name}`), 'utf8')]));

t.test('each invalid record counts under its cause, and the tables are written although the check fails', async (t) => {
  const failed = await attempt('modbam-check -o tables a.sam');
  t.equal(failed.exitCode, 1);
  t.match(failed.stderr, '8 of 11 records have missing or invalid modification tags');
  t.strictSame(filesIn('tables'), {
    'error_counts.tsv': tsv(
      'error count pct',
      'MM-tag-missing 2 25.00',
      'conflict-explicit-prob-greater-than-one 1 12.50',
      'invalid-ML-tag 1 12.50',
      'invalid-MM-tag 1 12.50',
      'invalid-MN-tag 1 12.50',
      'invalid-strand 1 12.50',
      'multiple-tag-instances 1 12.50',
      'total 8 100',
    ),
    'valid_mm_headers.tsv': VALID_HEADERS,
    'invalid_mm_headers.tsv': tsv('tag_header count', 'C+m? 2', 'C+hm. 1'),
    'modified_bases.tsv': MODIFIED_BASES,
  });

  const passed = await attempt(`modbam-check -o tables --force --num-reads ${VALID.length} a.sam`);
  t.equal(passed.exitCode, 0);
  t.strictSame(
    filesIn('tables'),
    { 'valid_mm_headers.tsv': VALID_HEADERS, 'modified_bases.tsv': MODIFIED_BASES },
    "a clean run removes the earlier run's tables of errors",
  );
});

t.test('a secondary record needs MN when it is checked, and --permissive only warns', async (t) => {
  const { stdout, stderr, exitCode } = await attempt('modbam-check --allow-non-primary --permissive -n 4 < a.sam');
  t.equal(exitCode, 0);
  t.match(stderr, '1 of 4 records have missing or invalid');
  const errors = tsv('error count pct', 'non-primary-no-MN 1 100.00', 'total 1 100');
  t.equal(stdout, [errors, VALID_HEADERS, MODIFIED_BASES].join('\n'));
});
