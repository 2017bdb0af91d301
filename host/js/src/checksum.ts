import { checksumSection } from './wire.js';

const numbersSize = 8;
const nameSize = checksumSection.length;
const start = `\0asm\x01\0\0\0\0${String.fromCharCode(1 + nameSize + numbersSize, nameSize)}${checksumSection}`;

/** Says whether a module has a checksum, and does not match it. */
export function isDamaged(source: BufferSource): boolean {
  const { buffer, byteOffset, byteLength } = ArrayBuffer.isView(source) ? source : new DataView(source);
  const module = new Uint8Array(buffer, byteOffset, byteLength);
  if (String.fromCharCode(...module.subarray(0, start.length)) !== start) return false;
  const sections = module.subarray(start.length + numbersSize);
  if (sections.length === 0) return true;
  const numbers = new DataView(buffer, byteOffset + start.length);
  const size = numbers.getUint32(0, true);
  return size === 0 || size > sections.length || crc32(sections.subarray(0, size)) !== numbers.getUint32(4, true);
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ (table[(crc ^ (bytes[i] ?? 0)) & 0xff] ?? 0);
  return ~crc >>> 0;
}
