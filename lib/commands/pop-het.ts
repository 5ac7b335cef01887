import { ratioCommand } from '../cli/ratio-command.js';
import { hetReport } from '../popgen/reports.js';

export default ratioCommand('write the heterozygosity of each sample or population in each window', hetReport);
