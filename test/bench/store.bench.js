// A 6-base store of 8 samples by 5 million CpGs, written by zarr-python, and one of ten times the size.
import { join } from 'node:path';
import { $, fs, quote } from 'zx';
import { ROOT } from '../support/paths.js';
import { atMost, dataFolder, race, ratio, SCALE } from './measure.js';

const SCRIPT = join(ROOT, 'test/bench/store.py');
const folder = await dataFolder('store', (cwd) => $({ cwd })`python3 ${SCRIPT} simulate ${4 * SCALE}`);

const [ours, , unpiped, peer, region, startUp, large] = await race(folder, [
  {
    label: 'zarr-slice --binary | bed-window',
    command: 'zarr-slice run.zarrz --binary | bed-window -w 1000 > windows.bed',
  },
  { label: 'the same bytes, piped to cat', command: 'zarr-slice run.zarrz --binary | cat > /dev/null' },
  { label: 'zarr-slice -w', command: 'zarr-slice run.zarrz -w 1000 > unpiped.bed' },
  { label: 'zarr-python and NumPy', command: `python3 ${quote(SCRIPT)} sum > peer.txt` },
  { label: 'a region of 10 kb', command: 'zarr-slice run.zarrz --region chr3:60000000-60010000 > region.bed' },
  { label: 'zarr-slice --version', command: 'zarr-slice --version' },
  {
    label: 'ten times the size',
    rounds: 1,
    command: 'zarr-slice large.zarr --binary | bed-window -w 1000 > /dev/null',
  },
]);

const summing = '!/^#/ { rows++; for (i = 7; i <= NF; i++) total += $i } END { printf "%.0f %.0f\\n", rows, total }';
const sums = (await $({ cwd: folder })`awk ${summing} windows.bed`).stdout;
if (sums !== (await fs.readFile(join(folder, 'peer.txt'), 'utf8'))) throw new Error('the two sets of sums differ');

atMost('time against zarr-python', ratio(ours, peer), 1.5);
atMost('the same, with no pipe', ratio(unpiped, peer), 0.6);
atMost('largest process, MB', ours.megabytes, 400);
atMost('memory at ten times the size, against that', large.megabytes / ours.megabytes, 1.25);
atMost('a region, seconds after start-up', region.seconds - startUp.seconds, 0.3);
