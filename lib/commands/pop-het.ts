import { hetReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand('write the heterozygosity of each sample or population in each window', hetReport);
