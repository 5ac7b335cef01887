// The script of each of WorkerPool's threads. It frees a task's memory as soon as the task is done.
import { release, serveTasks } from '../../io/threads/workers.js';
import { buffersIn, type JobRequest, JobRunner } from './jobs.js';

const runner = new JobRunner();

serveTasks(
  (request: JobRequest) => {
    const reply = runner.run(request);
    release([...buffersIn(request.task)]);
    return reply;
  },
  ({ result }) => [...buffersIn(result)],
);
