/** Modbus frames. A frame here is as on a serial line: unit, function, data and CRC. */

export const FUNCTION = {
  readCoils: 1,
  readDiscretes: 2,
  readHoldingRegisters: 3,
  readInputRegisters: 4,
  writeCoil: 5,
  writeRegister: 6,
  writeCoils: 15,
  writeRegisters: 16,
  maskWriteRegister: 22,
} as const;

export const EXCEPTION = { illegalFunction: 1, illegalAddress: 2, illegalValue: 3, noSuchUnit: 11 } as const;
export const EXCEPTION_FLAG = 0x80;
export const CRC_BYTES = 2;
/** On TCP the CRC gives way to a header: transaction id, protocol id and the length of what follows. */
export const TCP_HEADER_BYTES = 6;
export const LONGEST_BODY_BYTES = 254;
const EXCEPTION_FRAME_BYTES = 5;

const crcTable = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit += 1) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  return crc;
});

function crcOf(bytes: Buffer, length: number): number {
  let crc = 0xffff;
  for (let at = 0; at < length; at += 1) crc = (crc >> 8) ^ (crcTable[(crc ^ (bytes[at] as number)) & 0xff] as number);
  return crc;
}

/** Makes a frame of the bytes from `start` on. */
export function withCrc(bytes: Buffer, start = 0): Buffer {
  const length = bytes.length - start;
  const frame = Buffer.allocUnsafe(length + CRC_BYTES);
  for (let at = 0; at < length; at += 1) frame[at] = bytes[start + at] as number;
  frame.writeUInt16LE(crcOf(frame, length), length);
  return frame;
}

export function hasGoodCrc(frame: Buffer): boolean {
  const length = frame.length - CRC_BYTES;
  return length > 0 && frame.readUInt16LE(length) === crcOf(frame, length);
}

/** Puts the first `length` bytes of a frame, or of a body, behind a TCP header. */
export function withTcpHeader(transaction: number, bytes: Buffer, length: number): Buffer {
  const packet = Buffer.allocUnsafe(TCP_HEADER_BYTES + length);
  packet.writeUInt16BE(transaction, 0);
  packet.writeUInt16BE(0, 2);
  packet.writeUInt16BE(length, 4);
  for (let at = 0; at < length; at += 1) packet[TCP_HEADER_BYTES + at] = bytes[at] as number;
  return packet;
}

function isRead(request: Buffer): boolean {
  return request.readUInt8(1) <= FUNCTION.readInputRegisters;
}

/** How long the reply to a request must be, given as much of it as has come. */
export function replyBytes(request: Buffer, reply: Buffer): number {
  if (((reply[1] ?? 0) & EXCEPTION_FLAG) !== 0) return EXCEPTION_FRAME_BYTES;
  const code = request.readUInt8(1);
  if (!isRead(request)) return code === FUNCTION.maskWriteRegister ? 10 : 8;
  const count = request.readUInt16BE(4);
  return 3 + (code <= FUNCTION.readDiscretes ? Math.ceil(count / 8) : count * 2) + CRC_BYTES;
}

/** Says why a frame cannot be the reply to a request. modbus-serial checks neither byte counts nor echoes. */
export function mismatch(request: Buffer, reply: Buffer): string | undefined {
  const code = reply.readUInt8(1);
  if (reply[0] !== request[0]) return `a reply came from unit ${reply[0]}, not unit ${request[0]}`;
  if ((code & ~EXCEPTION_FLAG) !== request[1]) return 'a reply was to a different request';
  if (reply.length !== replyBytes(request, reply)) return 'a reply had the wrong length';
  if ((code & EXCEPTION_FLAG) !== 0) return undefined;
  if (isRead(request))
    return reply[2] === reply.length - 3 - CRC_BYTES ? undefined : 'a reply had the wrong byte count';
  for (let at = 2; at < reply.length - CRC_BYTES; at += 1) {
    if (reply[at] !== request[at]) return 'a reply did not echo the write';
  }
  return undefined;
}
