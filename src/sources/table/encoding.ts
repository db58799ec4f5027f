import { isAscii, isUtf8 } from 'node:buffer';

/** How a file's bytes become text. */
export interface Encoding {
  /** Bytes of byte-order mark. */
  readonly mark: number;
  /** Bytes in one code unit. */
  readonly width: number;
  /** The code unit that starts at a byte. */
  readonly unitAt: (bytes: Buffer, index: number) => number;
  /** Decodes whole lines. */
  readonly decode: (bytes: Buffer) => string;
}

/** Where Windows-1252 differs from Latin-1: 0x80 to 0x9f. Node 20's TextDecoder gets these wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A well-formed UTF-8 sequence, or else one high byte, in bytes that were read as Latin-1. */
const NOT_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function decodeCharacter(latin1: string): string {
  if (latin1.length > 1) return Buffer.from(latin1, 'latin1').toString('utf8');
  return WINDOWS_1252[latin1.charCodeAt(0) - 0x80] ?? latin1;
}

/** UTF-8, and Windows-1252 for each byte that is not: files get edited by more than one program. */
function decodeBytes(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  return isUtf8(bytes)
    ? bytes.toString('utf8')
    : bytes.toString('latin1').replace(NOT_ASCII, decodeCharacter);
}

/** Three odd letters in a row, a byte that Windows-1252 lacks, or the one that starts Japanese katakana. */
const GARBLED = new RegExp(`[\\xa1-\\xff${WINDOWS_1252}]{3}|[\\x80-\\x9fƒ]`);

/** Whether a text seems to be Cyrillic or East Asian that was read as Windows-1252. */
export const looksGarbled = (text: string): boolean => GARBLED.test(text);

function utf16(order: 'le' | 'be', mark: number): Encoding {
  const decoder = new TextDecoder(`utf-16${order}`);
  return {
    mark,
    width: 2,
    unitAt: (bytes, index) => (order === 'le' ? bytes.readUInt16LE(index) : bytes.readUInt16BE(index)),
    decode: (bytes) => decoder.decode(bytes.subarray(0, bytes.length & ~1)),
  };
}

const singleBytes = (mark: number): Encoding => ({
  mark,
  width: 1,
  unitAt: (bytes, index) => bytes.readUInt8(index),
  decode: decodeBytes,
});

/** Files that people mistake for text, by their first bytes in hexadecimal. */
const NOT_TEXT = [
  ['504b0304', 'an Excel workbook or a zip archive'],
  ['d0cf11e0', 'an Excel workbook'],
  ['1f8b', 'compressed with gzip'],
  ['fffe0000', 'UTF-32'],
  ['0000feff', 'UTF-32'],
] as const;

/** What a file is, if its first bytes show that it cannot be read as text. */
export function foreignFormat(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  return NOT_TEXT.find(([magic]) => start.startsWith(magic))?.[1];
}

/** Tells the encoding by the byte-order mark or, for UTF-16 without one, by every other byte being zero. */
export function detectEncoding(head: Buffer): Encoding {
  const start = head.toString('hex', 0, 3);
  if (start === 'efbbbf') return singleBytes(3);
  if (start.startsWith('fffe')) return utf16('le', 2);
  if (start.startsWith('feff')) return utf16('be', 2);
  const mostlyZero = (parity: number): boolean =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length > head.length / 4;
  const [even, odd] = [mostlyZero(0), mostlyZero(1)];
  return even === odd ? singleBytes(0) : utf16(odd ? 'le' : 'be', 0);
}
