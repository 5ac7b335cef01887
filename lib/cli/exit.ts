// Node can deadlock as it ends, if a function is being compiled on another thread that then needs a collection. From
// version 24 on, `process.exit` does so in a few runs of a hundred on a busy machine, and an empty event loop is the safe
// way out. Before that it is the other way round.
const FIRST_TO_END_BY_ITSELF = 24;
/** How long to wait if something holds the event loop, such as an input left unread. Compiling is done by then. */
const LAST_WAIT_MS = 200;

export function exit(code: number): void {
  if (parseInt(process.versions.node) < FIRST_TO_END_BY_ITSELF) process.exit(code);
  process.exitCode = code;
  setTimeout(() => process.exit(), LAST_WAIT_MS).unref();
}
