/** A Modbus server for simulated equipment. modbus-serial's own servers take milliseconds over each request. */
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { promisify } from 'node:util';
import type { Log } from '../../runtime/ports.ts';
import { Problem } from '../../runtime/problem.ts';
import { CRC_BYTES, EXCEPTION, FUNCTION, hasGoodCrc, LONGEST_BODY_BYTES } from './frames.ts';
import { TCP_HEADER_BYTES, withCrc, withTcpHeader } from './frames.ts';
import type { LinkLayout } from './layout.ts';
import { frameGapMs, serialPort } from './serial-port.ts';
import { exceptionTo, type ServedField, ServedUnit } from './served-unit.ts';
import { linkName, type SerialEndpoint, type TcpEndpoint } from './url.ts';
import { inPlainWords } from './wire.ts';

export interface ModbusServer {
  close(): Promise<void>;
}

type Units = ReadonlyMap<number, ServedUnit>;

const MOST_CLIENTS = 64;
/** Operating systems and USB adapters hand a frame over in pieces, further apart than the protocol's own gap. */
const SPLIT_FRAME_MS = 25;
const NOTHING: Buffer = Buffer.alloc(0);

/** Serves the devices of one link. Throws a `Problem` if its port cannot be had. */
export async function serveLink({ endpoint, wired }: LinkLayout, field: ServedField, log: Log): Promise<ModbusServer> {
  const units = new Map<number, ServedUnit>();
  const unitOf = (unit: number): ServedUnit => {
    const served = units.get(unit) ?? new ServedUnit(field);
    units.set(unit, served);
    return served;
  };
  for (const { device, points } of wired) {
    if (device.watchdog !== undefined) unitOf(device.unit).addWatchdog(device);
    for (const point of points) unitOf(point.unit).addPoint(point, device);
  }
  try {
    return await (endpoint.kind === 'tcp' ? serveTcp(endpoint, units, log) : serveSerial(endpoint, units, log));
  } catch (error) {
    throw new Problem(`Cannot serve Modbus on ${linkName(endpoint)}: ${inPlainWords(error as Error)}.`);
  }
}

async function serveTcp({ host, port }: TcpEndpoint, units: Units, log: Log): Promise<ModbusServer> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    serveSocket(socket, units);
  });
  server.maxConnections = MOST_CLIENTS;
  await once(server.listen(port, host), 'listening');
  server.on('error', (error) => log.warn(`The Modbus server could not take a connection: ${inPlainWords(error)}`));
  return {
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}

function serveSocket(socket: Socket, units: Units): void {
  let pending = NOTHING;
  socket.on('error', () => socket.destroy());
  socket.on('drain', () => socket.resume());
  socket.on('data', (chunk: Buffer) => {
    pending = pending.length === 0 ? chunk : Buffer.concat([pending, chunk]);
    while (pending.length >= TCP_HEADER_BYTES) {
      const bodyBytes = pending.readUInt16BE(4);
      if (pending.readUInt16BE(2) !== 0 || bodyBytes < 2 || bodyBytes > LONGEST_BODY_BYTES)
        return void socket.destroy();
      if (pending.length < TCP_HEADER_BYTES + bodyBytes) return;
      const request = pending.subarray(TCP_HEADER_BYTES, TCP_HEADER_BYTES + bodyBytes);
      const unit = units.get(request.readUInt8(0));
      const reply = unit === undefined ? exceptionTo(request, EXCEPTION.noSuchUnit) : unit.answer(request);
      // A client that asks without reading is made to wait, so that replies cannot pile up.
      if (reply !== undefined && !socket.write(withTcpHeader(pending.readUInt16BE(0), reply, reply.length)))
        socket.pause();
      pending = pending.subarray(TCP_HEADER_BYTES + bodyBytes);
    }
  });
}

async function serveSerial(endpoint: SerialEndpoint, units: Units, log: Log): Promise<ModbusServer> {
  const port = serialPort(endpoint);
  await promisify(port.open.bind(port))();
  let pending = NOTHING;
  const answer = (): void => {
    const frame = pending;
    pending = NOTHING;
    if (frame.length < 2 + CRC_BYTES || !hasGoodCrc(frame)) return;
    const reply = units.get(frame.readUInt8(0))?.answer(frame.subarray(0, -CRC_BYTES));
    if (reply !== undefined && !port.writableNeedDrain) port.write(withCrc(reply));
  };
  const silence = setTimeout(answer, frameGapMs(endpoint) + SPLIT_FRAME_MS);
  port.on('data', (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]).subarray(-2 * LONGEST_BODY_BYTES);
    if (pending.length === requestBytes(pending)) answer();
    else silence.refresh();
  });
  port.on('error', (error) => log.warn(`Serial port ${endpoint.path}: ${inPlainWords(error)}`));
  port.on('close', (error: Error | null) => error && log.error(`Serial port ${endpoint.path} has gone`));
  return {
    async close() {
      clearTimeout(silence);
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}

/** The length of a request frame, where its first bytes tell it. Otherwise silence ends the frame. */
function requestBytes(start: Buffer): number | undefined {
  const code = start[1] ?? 0;
  if (code >= FUNCTION.readCoils && code <= FUNCTION.writeRegister) return 8;
  if (code === FUNCTION.writeCoils || code === FUNCTION.writeRegisters) return 9 + (start[6] ?? 0);
  return code === FUNCTION.maskWriteRegister ? 10 : undefined;
}
