import { dxyReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand('write the divergence between each pair of populations in each window', dxyReport);
