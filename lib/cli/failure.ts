// Turns an error into a message and an exit code.
import fs from 'node:fs';
import { addressLimit, addressLimitProblem } from '../io/address-limit.js';
import { errorMessage, InputError, ReaderLeft, UpstreamError, UsageError } from '../io/errors.js';
import { discardUnfinished } from '../io/write/staging.js';
import { endStdoutWithError, stdoutIsPipe } from '../io/write/stdout.js';
import type { TerminalReporter } from './terminal-reporter.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;
// The tools of one pipeline start within this long of each other.
const START_SLACK_MS = 2000;

function stderrIdentity(): string {
  const { dev, ino } = fs.fstatSync(2, { bigint: true });
  return `${dev}.${ino}`;
}

/** Whether the tool that failed has printed its message to our own stderr, in this same pipeline. */
function isAlreadyShown({ notice }: UpstreamError): boolean {
  const match = /\tshown=(\S+)@(\d+)$/.exec(notice);
  return match?.[1] === stderrIdentity() && Number(match[2]) > performance.timeOrigin - START_SLACK_MS;
}

/** A reader that cannot get memory blames its file, in a message that quotes one of these. */
const NO_MEMORY = /out of memory|allocation failed|cannot allocate|could not allocate|\bENOMEM\b|\bOOM\b/i;

function messageOf(error: unknown): string {
  const message = errorMessage(error);
  const limit = addressLimit();
  const symptom = error instanceof UpstreamError || message.includes('ulimit -v') ? null : NO_MEMORY.exec(message);
  if (limit !== undefined && symptom) return addressLimitProblem(limit, symptom[0]);
  const isExpected = error instanceof InputError || error instanceof UsageError;
  return isExpected ? message : `${message}; this is a bug, so please report it with -vv`;
}

/** Cleans up, tells the user once per pipeline, tells the next tool, and returns the exit code. */
export async function fail(error: unknown, reporter: TerminalReporter): Promise<number> {
  discardUnfinished();
  if (error instanceof ReaderLeft) return 0;

  const message = messageOf(error);
  reporter.say(message, !(error instanceof UpstreamError && isAlreadyShown(error)));
  if (error instanceof Error && error.stack) reporter.write(error.stack, reporter.verbosity > 1);

  const cause = error instanceof UpstreamError ? error.notice.split('\t')[0] : reporter.lineOf(message);
  await endStdoutWithError(stdoutIsPipe() ? `${cause}\tshown=${stderrIdentity()}@${Date.now()}` : cause);
  return error instanceof UsageError ? BAD_USAGE : BAD_INPUT;
}
