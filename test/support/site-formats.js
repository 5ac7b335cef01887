import { tsv } from './shell.js';

// Each says that the cytosine at 0-based 100 has 3 modified calls of 8.
export const BED9 = (name, strand) => `c 100 101 ${name} 8 ${strand} 100 101 255,0,0`;
export const CASES = {
  modkit: [tsv(`${BED9('h', '-')} 8 37.50 3 4 1 0 2 0 0`), 'h 1 -'],
  'modkit, mixed delimiters and a header': [
    `chrom\tchromStart\tchromEnd\n${tsv(BED9('21839', '+')).trim()}\t8 37.50 3 5 0 0 0 0 0\n`,
    '21839 1 +',
  ],
  ENCODE: [`track name="x"\n${tsv(`${BED9('"ENC1"', '+')} 8 38`)}`, 'm 1 +'],
  'ENCODE from gemBS': [tsv(`${BED9('x', '-')} 8 37 CG CG 40`), 'm 1 -'],
  modbam2bed: [tsv(`${BED9('5hmC', '+')} 12 37.5 4 3 2 2 1`), 'h 1 +'],
  'Bismark coverage': [tsv('c 101 101 37.5 3 5'), 'm 1 .'],
  'Bismark merged': [tsv('c 101 102 37.500000 3 5'), 'm 1 .'],
  'Bismark zero-based': [tsv('c 100 101 37.5 3 5'), 'm 1 .'],
  MethylDackel: [`track type="bedGraph"\n${tsv('c 100 102 37 3 5')}`, 'm 1 .'],
  'Bismark report': [tsv('c 101 - 3 5 CG CGA'), 'm 1 -'],
  methylKit: [`${tsv('chrBase chr base strand coverage freqC freqT')}c.101\tc\t101\tR\t8\t 37.50\t 62.50\n`, 'm 1 -'],
  'pb-CpG-tools': [tsv('c 100 101 40.1 Total 8 3 5 37.5'), 'm 1 .'],
  BISCUIT: [tsv('c 100 101 0.375 8'), 'm 1 .'],
  'BISCUIT mergecg': [tsv('c 100 102 0.375 8 C:0.5:4,G:0.25:4'), 'm 1 .'],
  BSMAP: [tsv('chr pos strand context', 'c 101 + CG 0.4 7.5 3 8 1 1 0.1 0.7'), 'm 1 +'],
  CGmap: [tsv('c G 101 CG CG 0.38 3 8'), 'm 1 -'],
  allc: [tsv('c 101 + CGT 3 8 1'), 'm 1 +'],
};
