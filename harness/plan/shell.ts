/** A word as it must be typed for this platform's shell to pass it on unchanged. */
export function shellWord(word: string): string {
  return process.platform === "win32" ? windowsWord(word) : posixWord(word);
}

export function posixWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** PowerShell and cmd read double quotes alike, unless these hold $, `, % or a quote. Such a word is for PowerShell. */
export function windowsWord(word: string): string {
  if (/^[\w+=:./\\-]+$/.test(word)) return word;
  if (/[$`%"“”„]/.test(word)) return `'${word.replace(/['‘’‚‛]/g, "$&$&")}'`;
  // A backslash before the closing quote would escape it.
  return `"${word.replace(/\\+$/, "$&$&")}"`;
}
