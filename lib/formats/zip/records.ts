// From PKWARE's APPNOTE. Sizes are those of each record's fixed part.
export const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
export const CENTRAL_HEADER = { signature: 0x02014b50, size: 46 };
export const END_RECORD = { signature: 0x06054b50, size: 22 };
export const ZIP64_END_RECORD = { signature: 0x06064b50, size: 56 };
export const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 };
export const ZIP64_EXTRA = 1;
/** A 32-bit field with this value is in the zip64 records. */
export const SEE_ZIP64 = 0xffffffff;

export const STORED = 0;
export const DEFLATED = 8;

export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  /** Where the entry's local header lies. */
  readonly offset: number;
}
