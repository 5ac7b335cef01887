import { servePool } from '../../io/threads/task-pool.js';
import { runTask } from './tasks.js';

servePool(runTask);
