// Turns an error into a message and an exit code.
import fs from 'node:fs';
import { crc32 } from 'node:zlib';
import { addressLimit, addressLimitProblem } from '../io/address-limit.js';
import { errorMessage, InputError, ReaderLeft, UpstreamError, UsageError } from '../io/errors.js';
import { discardUnfinished } from '../io/write/staging.js';
import { endStdoutWithError, stdoutIsPipe } from '../io/write/stdout.js';
import type { TerminalReporter } from './terminal-reporter.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;
// The tools of one pipeline start within this long of each other.
const START_SLACK_MS = 2000;

function identityOf(fd: number): string {
  const { dev, ino } = fs.fstatSync(fd, { bigint: true });
  return `${dev}.${ino}`;
}

/**
 * Says that a message was printed to our stderr in this second, so that the next tool need not print it again. It is a
 * checksum in spaces and tabs, because `head` and `less` show the line that carries it.
 */
function shownMark(stderr: string, second: number): string {
  const bits = crc32(`${stderr}@${second}`).toString(2).padStart(32, '0');
  return `\t${bits.replaceAll('0', ' ').replaceAll('1', '\t')}`;
}

const secondOf = (milliseconds: number): number => Math.floor(milliseconds / 1000);

/** Whether the tool that failed has printed its message to our own stderr, in this same pipeline. */
function isAlreadyShown({ notice }: UpstreamError): boolean {
  const stderr = identityOf(2);
  for (let second = secondOf(Date.now()); second >= secondOf(performance.timeOrigin - START_SLACK_MS); second--)
    if (notice.endsWith(shownMark(stderr, second))) return true;
  return false;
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
  // After `2>&1`, the message is in stdout already.
  const notice = identityOf(1) === identityOf(2) ? reporter.lineOf('failed, as said above') : cause;
  await endStdoutWithError(stdoutIsPipe() ? notice + shownMark(identityOf(2), secondOf(Date.now())) : notice);
  return error instanceof UsageError ? BAD_USAGE : BAD_INPUT;
}
