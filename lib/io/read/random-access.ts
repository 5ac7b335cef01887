// Reads any part of a plain or BGZF file, by its offset in the uncompressed data.
import fs from 'node:fs';
import { BGZF_HEADER_SIZE, blockSize, inflateGroup, missingEndMarker } from '../bgzf.js';
import { InputError, onFile } from '../errors.js';

/** Bytes that can be read in any order, without waiting. */
export interface RandomAccess {
  readonly size: number;
  /** Fills `target` from `offset`. */
  read(target: Uint8Array, offset: number): void;
  close(): void;
}

export function readFully(fd: number, target: Uint8Array, offset: number, file: string): void {
  for (let done = 0; done < target.length;) {
    const count = onFile(file, () => fs.readSync(fd, target, done, target.length - done, offset + done));
    if (count === 0) throw new InputError('is cut off; make or fetch it again', { file });
    done += count;
  }
}

export function openPlainFile(path: string): RandomAccess {
  const fd = onFile(path, () => fs.openSync(path, 'r'));
  return {
    size: fs.fstatSync(fd).size,
    read(target, offset) {
      readFully(fd, target, offset, path);
    },
    close() {
      fs.closeSync(fd);
    },
  };
}

/** The inflated bytes of a BGZF file. Walking its block headers is quick enough to need no `.gzi`. */
export function openBgzfFile(path: string): RandomAccess {
  const file = openPlainFile(path);
  const { blockStarts, dataStarts } = locateBlocks(file, path);
  let cached: Buffer = Buffer.alloc(0);
  let cachedFrom = 0;

  const inflateBlockAt = (offset: number): void => {
    let low = 0;
    for (let high = dataStarts.length - 1; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (dataStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    const blocks = Buffer.allocUnsafe(blockStarts[low + 1] - blockStarts[low]);
    file.read(blocks, blockStarts[low]);
    cached = inflateGroup({ blocks, dataSize: dataStarts[low + 1] - dataStarts[low] }, path);
    cachedFrom = dataStarts[low];
  };

  const size = dataStarts[dataStarts.length - 1];
  return {
    size,
    read(target, offset) {
      if (offset + target.length > size) throw new InputError('is cut off; make or fetch it again', { file: path });
      for (let done = 0; done < target.length;) {
        const at = offset + done;
        if (at < cachedFrom || at >= cachedFrom + cached.length) inflateBlockAt(at);
        done += cached.copy(target, done, at - cachedFrom);
      }
    },
    close() {
      file.close();
    },
  };
}

function locateBlocks(file: RandomAccess, path: string): { blockStarts: number[]; dataStarts: number[] } {
  const blockStarts = [0];
  const dataStarts = [0];
  const header = Buffer.alloc(BGZF_HEADER_SIZE);
  const dataSize = Buffer.alloc(4);
  for (let at = 0, data = 0; at < file.size;) {
    file.read(header, at);
    at += blockSize(header, 0, path);
    file.read(dataSize, at - 4);
    data += dataSize.readUInt32LE();
    blockStarts.push(at);
    dataStarts.push(data);
  }
  if (dataSize.readUInt32LE() !== 0) throw missingEndMarker(path);
  return { blockStarts, dataStarts };
}
