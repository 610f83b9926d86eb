"""A pymodbus server with units 1 and 2, on a loopback port or a serial port.

Each line of standard input is JSON, [unit, function, address, values]: it sets the values, if there are any, and
prints the first sixteen entries of that table.
"""
import asyncio
import json
import sys
import threading

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer


def make_unit():
    tables = {name: ModbusSequentialDataBlock(0, [0] * 2200) for name in ("di", "co", "ir", "hr")}
    return ModbusSlaveContext(zero_mode=True, **tables)


units = {1: make_unit(), 2: make_unit()}
context = ModbusServerContext(slaves=units, single=False)


async def serve(where):
    if where.isdigit():
        await ModbusTcpServer(context, address=("127.0.0.1", int(where)), allow_reuse_address=True).serve_forever()
    else:
        await ModbusSerialServer(context, framer=ModbusRtuFramer, port=where, baudrate=19200).start()
        await asyncio.Event().wait()


threading.Thread(target=lambda: asyncio.run(serve(sys.argv[1])), daemon=True).start()
for line in sys.stdin:
    unit, function, address, values = json.loads(line)
    units[unit].setValues(function, address, values)
    print(json.dumps([int(value) for value in units[unit].getValues(function, 0, 16)]), flush=True)
