// The other tests trust this helper to give them exactly what a tool printed.
import t from 'tap';
import { workspace } from './support/shell.js';

t.test('a letter whose bytes arrive in two pieces is read whole', async (t) => {
  const halves = String.raw`printf '\317'; sleep 0.2; printf '\207'`;
  const { stdout, stderr } = await workspace(t).attempt(`${halves}; { ${halves}; } >&2`);
  t.same([stdout, stderr], ['χ', 'χ']);
});
