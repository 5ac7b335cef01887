import { ratioCommand } from '../cli/ratio-command.js';
import { dxyReport } from '../popgen/reports.js';

export default ratioCommand('write the divergence between each pair of populations in each window', dxyReport);
