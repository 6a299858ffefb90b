import { gzipSync } from "node:zlib";

const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

/** Ways in which editors and operating systems store the same text. */
export const SAVED_FORMS: Record<string, (text: string) => Buffer | string> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE without a mark": (text) => utf16(text),
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "CR CR LF": (text) => text.replaceAll("\n", "\r\r\n"),
  "a closing Ctrl-Z": (text) => `${text}\x1a`,
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) => Buffer.concat([gzipSync(text.slice(0, 5)), gzipSync(text.slice(5))]),
  "gzipped UTF-16 with CRLF": (text) => gzipSync(utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`)),
};
