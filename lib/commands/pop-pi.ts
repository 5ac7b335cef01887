import { piReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand("write each population's nucleotide diversity in each window", piReport);
