import { fstReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand("write Weir and Cockerham's Fst for each pair of populations in each window", (header) =>
  fstReport(header, 'wc'),
);
