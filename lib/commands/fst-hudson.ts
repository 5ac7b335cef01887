import { ratioCommand } from '../cli/ratio-command.js';
import { fstReport } from '../popgen/reports.js';

export default ratioCommand("write Hudson's Fst for each pair of populations in each window", fstReport);
