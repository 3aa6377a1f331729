// The zip format of PKWARE's APPNOTE.TXT: each entry's local header and data, the directory, then the end record.
// It is read here because fflate checks no CRC and needs the directory, which a file that is cut short has lost.

export const SIGNATURE = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};

/** Of each record's fixed part. */
export const LENGTH = { local: 30, central: 46, end: 22, end64: 56, locator64: 20 };

export const METHOD = { stored: 0, deflated: 8 };

/** So many bytes take a millisecond or two to check or copy. Other work gets its turn between chunks. */
export const CHUNK = 1 << 20;

export interface Entry {
  readonly name: string;
  readonly method: number;
  /** The CRC-32 of the unpacked bytes. */
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  /** Where its local header is. */
  readonly offset: number;
}

/** Bytes that can be read from any place, without loading the rest. */
export interface Source {
  readonly size: number;
  /** Gives fewer bytes past the end. */
  read(position: number, length: number): Promise<Buffer>;
}

export function lengthOf(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}
