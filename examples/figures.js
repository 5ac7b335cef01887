// Draws the pictures of the README and the tutorials from the folder that the demo leaves: node examples/figures.js FOLDER TARGET
import { delimiter, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { $, fs } from 'zx';

const [folder, target] = process.argv.slice(2);
const PATH = fileURLToPath(new URL('../bin', import.meta.url)) + delimiter + process.env.PATH;
const groups = '-s samples.csv -c condition';
const FIGURES = {
  correlation: 'sample-qc cpgs.tsv | plot-qc -s samples.csv --color-by condition --figure correlation',
  volcano: 'bed-annotate --gff3 genes.gff3.gz --nearest dmrs.bed | cut -f 1-16,21 | plot-dmr --figure volcano',
  tracks: `plot-tracks cpgs.tsv -r chr1:16000-30000 ${groups} --dmrs regions.bed --genes genes.gff3.gz --title 'Simulated data'`,
  alleles: `modbam-pileup --phased --cpg --combine-strands --combine-mods --ref genome.fa control_1.bam |
    plot-tracks - control_1.bam -r chr1:28kb-35kb --highlight chr1:30kb-33kb --title 'Simulated data'`,
  fst: `vcf-diversity calls.vcf.gz -p pops.tsv --stats fst,variants -w 10kb | fst-hudson --min-sites 20 |
    plot-windows --title 'Simulated data'`,
};

await fs.ensureDir(target);
for (const [name, pipeline] of Object.entries(FIGURES)) {
  const env = { ...process.env, PATH, FIGURE: resolve(target, `${name}.png`) };
  await $({ cwd: folder, env, stdio: 'inherit' })`bash -o pipefail -c ${`${pipeline} --dpi 100 -o "$FIGURE"`}`;
}
