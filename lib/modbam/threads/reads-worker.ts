import { release, serveTasks } from '../../io/threads/workers.js';
import { buffersIn, type Order, Workbench } from './jobs.js';

const workbench = new Workbench();

serveTasks(
  (order: Order) => {
    const delivery = workbench.fill(order);
    release([...buffersIn(order.task)]);
    return delivery;
  },
  ({ result }) => [...buffersIn(result)],
);
