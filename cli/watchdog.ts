/** The thread of deadline.ts. The inspector is the one way to make a busy thread run a function. */
import { Session } from "node:inspector";
import { workerData } from "node:worker_threads";

const { due, event } = workerData as { due: number; event: string };

setTimeout(
  () => {
    const session = new Session();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression: `process.emit(${JSON.stringify(event)})` });
    session.disconnect();
  },
  Math.max(0, due - Date.now()),
);
