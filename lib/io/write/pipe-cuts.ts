// A writer that is killed must not leave its reader a stream that ends with a whole line, which would pass for
// complete. Linux fills a pipe a page at a time, counted from either end of a write, so those are the places where a
// write can stop. Writes are cut so that none of them follows a newline.

const PAGE = 4096;
const NEWLINE = 10;

/** The first place, of `from` and those whole pages after it, that follows a newline and is not the end. */
function firstLineEnd(bytes: Uint8Array, from: number): number | undefined {
  for (let at = from; at < bytes.length; at += PAGE) if (bytes[at - 1] === NEWLINE) return at;
  return undefined;
}

/** A place up to `near` that suits both the write that ends there and the one that starts there. */
export function cleanCut(bytes: Uint8Array, near: number): number {
  for (let cut = near; cut > Math.max(0, near - PAGE); cut--) {
    if (firstLineEnd(bytes, cut % PAGE || PAGE) === undefined) return cut;
  }
  return near;
}

/** How much of `bytes` to write at once. It is all of them when they lie between two clean cuts. */
export function cleanLength(bytes: Uint8Array): number {
  const lineEnd = firstLineEnd(bytes, PAGE);
  const most = lineEnd === undefined ? bytes.length : lineEnd - 1;
  return cleanCut(bytes.subarray(0, most + 1), most);
}
