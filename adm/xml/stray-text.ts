// Text before and after the XML document. What XML allows there, and NUL padding, is no fault.
import type { FindingLog } from "../../findings/log.js";

const COMMENT_OR_INSTRUCTION = /<!--.*?(-->|$)|<\?.*?(\?>|$)/gs;
const PROLOG_PART = /[^<]+|<!--.*?-->|<\?.*?\?>|<(?![\p{L}_:!?])/suy;
const DECLARATION = /^<\?xml\s/i;

function report(log: FindingLog, place: string): void {
  log.repair({
    code: "xml-stray-text",
    message: `there is text ${place}, which is ignored`,
    remedy: "Run periphon repair to drop it.",
  });
}

/** The text from the root element on, after as many line breaks as came before it. */
export function withoutProlog(head: string, log: FindingLog): string {
  const text = head.replace(/^\ufeff/, "");
  let end = 0;
  let stray = false;
  PROLOG_PART.lastIndex = 0;
  for (let part = PROLOG_PART.exec(text)?.[0]; part; part = PROLOG_PART.exec(text)?.[0]) {
    stray ||= DECLARATION.test(part) ? end > 0 : !/^<[!?]|^[ \t\r\n]+$/.test(part);
    end += part.length;
  }
  if (stray && end < text.length) report(log, "before the XML document");
  return text.slice(0, end).replace(/[^\n]/g, "") + text.slice(end);
}

export function checkEpilogue(text: string, log: FindingLog): void {
  if (/[^\0\s]/.test(text.replace(COMMENT_OR_INSTRUCTION, ""))) report(log, "after the XML document");
}
