// A command line for each subcommand of modkit that we replace, for the simulated data. Each writes `out`, or files in it.
const THRESHOLD = '--filter-threshold 0.7';
const PAIR = '-a control.bed.gz -b case.bed.gz --ref genome.fa --base C';
const MOTIFS = '-i bacterium.bed.gz -r bacterium.fa --context-size 4 4';

export const SETUP = [
  ...['control', 'case'].map(
    (name) => `modbam-pileup ${name}_1.bam --cpg --ref genome.fa ${THRESHOLD} -o ${name}.bed.gz --tabix`,
  ),
  `printf 'chr1\\t30000\\t30500\\n' > excluded.bed`,
  'gzip -dc case.bed.gz > case.bed',
].join(' && ');

/** Each is modkit's line, and then ours for the same job. */
export const LINES = [
  [
    `pileup case_1.bam out --cpg --ref genome.fa ${THRESHOLD} --threads 2 --prefix unused`,
    `modbam-pileup case_1.bam -o out --cpg --ref genome.fa ${THRESHOLD}`,
  ],
  [
    `pileup case_1.bam out --partition-tag HP --prefix s ${THRESHOLD}`,
    `modbam-pileup case_1.bam --out-dir out --partition-tag HP --prefix s ${THRESHOLD}`,
  ],
  [
    `pileup-hemi duplex.bam -o out --cpg -r genome.fa ${THRESHOLD}`,
    `modbam-hemi duplex.bam -o out --cpg -r genome.fa ${THRESHOLD}`,
  ],
  [
    'extract full case_1.bam out --region chr1:30000-31000 -v excluded.bed',
    'modbam-extract case_1.bam -o out --region chr1:30000-31000 --exclude-bed excluded.bed --newer-modkit',
  ],
  [
    `extract calls case_1.bam stdout --region chr1:30000-31000 ${THRESHOLD} > out`,
    `modbam-extract --calls case_1.bam -o out --region chr1:30000-31000 ${THRESHOLD} --newer-modkit`,
  ],
  [`summary case_1.bam --tsv ${THRESHOLD} > out`, `modbam-summary case_1.bam --tsv ${THRESHOLD} > out`],
  ['sample-probs case_1.bam -p 0.2,0.6 > out', 'modbam-probs case_1.bam -p 0.2,0.6 > out'],
  ['adjust-mods stdin out --ignore h < case_1.bam', 'modbam-adjust case_1.bam --ignore h -o out'],
  [`call-mods case_1.bam - ${THRESHOLD} > out`, `modbam-call case_1.bam ${THRESHOLD} -o out`],
  ['update-tags case_1.bam out --mode explicit', 'modbam-retag case_1.bam -o out --mode explicit'],
  ['repair -d untrimmed.bam -a trimmed.bam -o out', 'modbam-repair -d untrimmed.bam -a trimmed.bam -o out'],
  ['modbam check-tags case_1.bam -o out', 'modbam-check case_1.bam --out-dir out'],
  [
    `validate --bam-and-bed control_1.bam reads-truth.bed ${THRESHOLD} -o out`,
    `modbam-validate --bam-and-bed control_1.bam reads-truth.bed ${THRESHOLD} -o out`,
  ],
  [
    `entropy -s case_1.bam --cpg --ref genome.fa ${THRESHOLD} -o out`,
    `modbam-entropy case_1.bam --cpg --ref genome.fa ${THRESHOLD} -o out`,
  ],
  [`dmr pair ${PAIR} -r islands.bed -o out`, `dmr-score ${PAIR} -r islands.bed -o out --newer-modkit`],
  [
    'dmr multi -s control.bed.gz a -s case.bed.gz b --ref genome.fa --base C -r islands.bed -o out',
    'dmr-score -s control.bed.gz a -s case.bed.gz b --base C -r islands.bed --out-dir out --newer-modkit',
  ],
  ['stats case.bed.gz --regions islands.bed -o out', 'site-stats case.bed.gz --regions islands.bed -o out'],
  [
    'localize case.bed.gz --regions islands.bed -r genome.sizes --min-coverage 0 -w 300 -o out',
    'site-localize case.bed.gz --regions islands.bed --min-coverage 0 -w 300 -o out',
  ],
  [
    'bedmethyl merge control.bed.gz case.bed.gz -g genome.sizes -o out',
    'pileup-merge --sum control.bed.gz case.bed.gz -o out',
  ],
  ['bedmethyl tobigwig case.bed out -g genome.sizes -m m', 'export-bigwig case.bed -o out -g genome.sizes -m m'],
  ['motif bed bacterium.fa GATC 1 > out', 'motif-bed bacterium.fa GATC 1 -o out'],
  [`motif search ${MOTIFS} --min-sites 40 -o out`, `motif-search ${MOTIFS} --min-sites 40 -o out`],
  ...['evaluate', 'refine'].map((name) => [
    `motif ${name} ${MOTIFS} --known-motif CCWGG 1 m --out out`,
    `motif-${name} ${MOTIFS} --known-motif CCWGG 1 m -o out`,
  ]),
];

/** Lines that modkit 0.4.4 does not take. */
export const NEWER_LINES = [
  [
    `pileup --modified-bases 5mC 5hmC --bgzf --bgzf-threads 2 --prefix s --reference genome.fa case_1.bam out`,
    'modbam-pileup case_1.bam --modified-bases 5mC,5hmC --ref genome.fa --bgzf -o out',
  ],
  [
    'pileup case_1.bam out --phased --modified-bases 5mC --cpg --ref genome.fa',
    'modbam-pileup case_1.bam --out-dir out --phased --modified-bases 5mC --cpg --ref genome.fa',
  ],
  [
    'extract read-stats case_1.bam out --mod-codes C:m C:h',
    'modbam-extract --read-stats case_1.bam -o out --mod-codes 5mC,5hmC --newer-modkit',
  ],
  ['modbam sample-probs case_1.bam -p 20,60 --io-threads 2 > out', 'modbam-probs case_1.bam -p 0.2,0.6 > out'],
  [
    'modbam summary case_1.bam --mapped-only --filter-quantile 0.2 > out',
    'modbam-summary case_1.bam --only-mapped -p 0.2 > out',
  ],
  ['modbam check-tags case_1.bam --head 5 > out', 'modbam-check case_1.bam -n 5 > out'],
  [
    'bedmethyl tobigwig case.bed out --header case_1.bam -m m --zooms 100 1000',
    'export-bigwig case.bed -o out -g genome.sizes -m m --zooms 100,1000',
  ],
];
