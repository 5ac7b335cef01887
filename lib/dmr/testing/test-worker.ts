import { serveStream } from '../../io/threads/shared-stream.js';
import { LIKELIHOODS, RESIDUALS } from './moderated/learning-passes.js';
import { TEST_ROWS } from './test-rows.js';

serveStream([LIKELIHOODS, RESIDUALS, TEST_ROWS]);
