import { command } from '../cli/command.js';
import { list } from '../cli/options.js';
import { UsageError } from '../io/errors.js';
import { branchReport } from '../popgen/statistics/branch-statistic.js';
import { ratioOptions, writeReport } from './shared/ratio-command.js';

export default command({
  summary: 'write the population branch statistic of each population against two others in each window',
  job: 'Populations',
  options: {
    populations: list({ placeholder: 'A,B,C', help: 'only the branch of A against B and C' }),
    ...ratioOptions,
  },
  async run(context) {
    const { populations } = context.options;
    if (populations && (populations.length !== 3 || new Set(populations).size !== 3))
      throw new UsageError('--populations takes three different names, and the branch is that of the first');
    await writeReport(context, (header) => branchReport(header, populations));
  },
});
