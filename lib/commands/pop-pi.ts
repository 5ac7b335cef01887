import { ratioCommand } from '../cli/ratio-command.js';
import { piReport } from '../popgen/reports.js';

export default ratioCommand("write each population's nucleotide diversity in each window", piReport);
