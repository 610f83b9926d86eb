import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** `doubtful` is the first line that may have been misread, since a file does not say which code page it is in. */
export type Decoded = { readonly text: string; readonly doubtful?: number } | { readonly fault: string };

/** Western text seldom has three accented letters together, or the pairs that UTF-8 makes when it is read as Western. */
const NOT_WESTERN = /[^\0-\xa0‘’“”]{3}|[ÂÃ][^\0-\x7f]|â€|\uFFFD/;

/** Loaded only for the rare file that needs it: the controller has no use for its tables. */
function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
}

function markedEncoding(bytes: Uint8Array): Encoding | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  // With no mark, UTF-16 still shows itself: the first character is ASCII, so one of its two bytes is zero.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && second !== undefined)) return 'utf-16be';
  return undefined;
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? 'utf-8';
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    if (marked !== undefined) return { fault: `It starts as ${marked.toUpperCase()} but is damaged or cut short.` };
    const text = normaliseText(iconv().decode(Buffer.from(bytes), 'windows-1252'));
    const index = text.split('\n').findIndex((line) => NOT_WESTERN.test(line));
    return { text, doubtful: index < 0 ? undefined : index + 1 };
  }
}

/** The one form of text that the compiler reads: no byte-order mark or DOS end mark, and `\n` line ends. */
export function normaliseText(text: string): string {
  const body = text.replace(/^\uFEFF+/, '').replace(/\r\r?\n|\r/g, '\n');
  return body.endsWith('\x1a') ? body.slice(0, -1) : body;
}

/** Reads a file as Notepad or Excel may have saved it. */
export function decode(bytes: Uint8Array): Decoded {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    return { fault: 'It is a workbook or a document, not text. Save it as CSV or plain text.' };
  }
  const decoded = decodeBytes(bytes);
  if ('fault' in decoded) return decoded;
  if (decoded.text.includes('\0'))
    return { fault: 'It is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.' };
  return { ...decoded, text: normaliseText(decoded.text) };
}
