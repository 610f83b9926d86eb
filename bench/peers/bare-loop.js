// The baseline: modbus-serial reads the inputs and then writes the coils, once a period, with no logic but one `not`.
// It is JavaScript and imports nothing else, so that it is as small and as quick to start as such a loop can be.
import ModbusClient from 'modbus-serial';

const { port, periodMs, inputCount, coilCount, input, coil } = JSON.parse(process.argv[2]);
const client = new ModbusClient();
const coils = new Array(coilCount).fill(false);
let busy = false;

async function scan() {
  if (busy) return;
  busy = true;
  const { data } = await client.readDiscreteInputs(0, inputCount);
  coils[coil] = !data[input];
  await client.writeCoils(0, coils);
  busy = false;
}

process.on('disconnect', () => process.exit(0));
await client.connectTCP('127.0.0.1', { port });
setInterval(scan, periodMs);
await scan();
