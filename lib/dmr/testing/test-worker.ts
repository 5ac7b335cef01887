import { serveStream } from '../../io/threads/shared-stream.js';
import { rowTester } from './test-rows.js';

serveStream(rowTester);
