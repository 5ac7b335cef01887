import t from 'tap';
import { samText } from '../support/modbam.js';
import { workspace } from '../support/shell.js';

t.test('the threshold that is marked is the one that a pileup uses, also where most calls are inferred', async (t) => {
  // One call of the 40 is listed, and its byte of 204 stands for 204.5 / 256.
  const read = `r 0 c 1 60 40M * 0 0 ${'C'.repeat(40)} * MM:Z:C+m.,0; ML:B:C,204`;
  const { run } = workspace(t, { 'a.sam': samText({ c: 100 }, [read]) });
  const page = await run('modbam-probs a.sam --hist --out-dir out && cat out/counts.html');
  t.match(/with a threshold of [\d.]+/.exec(page)[0], /of 0\.7988$/);
});
