/** The thread that reads the event record. A failure ends it, and is reported to the client that asked. */
import { parentPort, workerData } from 'node:worker_threads';
import { RecordReader } from '../../../runtime/recorder/reader.ts';
import { type Query, readPage } from './pages.ts';

const record = new RecordReader(workerData as string);

parentPort?.on('message', (query: Query) => parentPort?.postMessage(readPage(record, query)));
