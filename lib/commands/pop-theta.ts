import { thetaReport } from '../popgen/statistics/reports.js';
import { ratioCommand } from './shared/ratio-command.js';

export default ratioCommand("write each population's Watterson's theta and Tajima's D in each window", thetaReport);
