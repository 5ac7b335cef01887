import { serveTasks } from '../io/workers.js';
import { buffersIn, type Order, Workbench } from './jobs.js';

const workbench = new Workbench();

serveTasks(
  (order: Order) => workbench.fill(order),
  ({ result }) => [...buffersIn(result)],
);
