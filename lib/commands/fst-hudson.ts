import { fstReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand("write Hudson's Fst for each pair of populations in each window", (header) =>
  fstReport(header, 'fst'),
);
