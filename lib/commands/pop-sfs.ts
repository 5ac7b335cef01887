import { spectrumReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand("write each population's folded site frequency spectrum in each window", spectrumReport);
