// How much longer than a bare Node each tool takes to load all its code and answer --version.
import { toolNames } from '#lib/cli/tools.js';
import { atMost, dataFolder, race } from './measure.js';

const folder = await dataFolder('startup', () => undefined);
const commands = ['node -e 0', ...toolNames().map((tool) => `${tool} --version`)];
const [bare, ...tools] = await race(
  folder,
  commands.map((command) => ({ label: command, command, rounds: 10 })),
);
atMost(
  'slowest start after node -e 0, ms',
  1000 * (Math.max(...tools.map(({ seconds }) => seconds)) - bare.seconds),
  60,
);
