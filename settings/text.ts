// The bytes of a file that a person typed, as the text that they meant.

/** Windows-1252's quotes and dashes, which some releases of Node decode as Latin-1's control characters. */
const WINDOWS_PUNCTUATION = "‘’“”•–—";

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no byte-order mark, the zero half of each ASCII character shows the order.
  const zeros = (parity: number) => bytes.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const lead = zeros(1) - zeros(0);
  if (Math.abs(lead) <= bytes.length / 8) return undefined;
  return lead > 0 ? "utf-16le" : "utf-16be";
}

interface DecodedText {
  readonly text: string;
  /** The bytes were not Unicode, and nothing in them says which code page they are in. */
  readonly guessed: boolean;
}

function decode(bytes: Uint8Array): DecodedText {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), guessed: false };
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(body), guessed: false };
  } catch {
    const text = new TextDecoder("windows-1252")
      .decode(body)
      .replace(/[\x91-\x97]/g, (control) => WINDOWS_PUNCTUATION.charAt(control.charCodeAt(0) - 0x91));
    return { text, guessed: true };
  }
}

/**
 * Decodes UTF-8, UTF-16 or Windows-1252, and undoes what editors and web pages do to YAML's punctuation: line ends,
 * code fences, `//` comment lines, no-break spaces, typographic dashes before list items, and tabs. Lines keep their
 * numbers.
 */
export function settingsText(content: Uint8Array | string): DecodedText {
  const { text, guessed } = typeof content === "string" ? { text: content, guessed: false } : decode(content);
  const tidy = text
    .replace(/^\ufeff+/, "")
    .replace(/\r\r\n|\r\n?/g, "\n")
    .replace(/^(```\w*[ \t]*|[ \t]*\/\/ .*)$/gm, "")
    .replace(/^[ \u00a0]+|[:,{[-][ \u00a0]+/gm, (spaced) => spaced.replaceAll("\u00a0", " "))
    .replace(/^([ \t]*)[\u2010-\u2015\u2212][ \u00a0]/gm, "$1- ");
  // Where other lines are indented by spaces, the width of a tab would be a guess.
  const spaceIndented = /^ +[^\s#]/m.test(tidy);
  return { text: spaceIndented ? tidy : tidy.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length)), guessed };
}

/** Turns the Unicode minus and dashes into the ASCII one. */
export const plainMinus = (text: string): string => text.replace(/[\u2010-\u2015\u2212\ufe63\uff0d]/g, "-");

/** What is left of a word once case, spaces and punctuation do not count. */
export const bareWord = (text: string): string => text.toLowerCase().replace(/[\s._/\p{Pd}]/gu, "");

/** What is left of a name from a master once case, and how its words are parted, do not count. */
export const looseName = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\p{Pd}]+/gu, " ")
    .trim();
