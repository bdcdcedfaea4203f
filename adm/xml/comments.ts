// The comments of a document, which the model does not hold, so that XML that is written anew can keep them.
import { FindingLog } from "../../findings/log.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import { canonicalId } from "../model/ids.js";
import { LIMITS } from "../model/limits.js";
import { decodeWholeText } from "./decode-text.js";

/** By the ID of the element that they stand in or before; under "" are those that come before any. */
export type Comments = Map<string, string[]>;

/** A comment or a CDATA section, perhaps unfinished, or the attribute that holds an element's own ID. */
const TOKEN =
  /<!--(.*?)(-->|$)|<!\[CDATA\[.*?(\]\]>|$)|(?:Programme|Content|Object|Format|\sU)ID\s*=\s*["']([^"'<]*)["']/gs;
const NEXT_START_TAG = /^\s*<[^/<>][^<>]*$/;

/** Pieces that end before a `<`, so that no tag is split. */
async function* betweenTags(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let held = "";
  for await (const text of texts) {
    const cut = text.lastIndexOf("<");
    if (cut >= 0) yield held + text.slice(0, cut);
    // Only padding after the document runs on for longer than the parser allows.
    held = cut >= 0 ? text.slice(cut) : held.length > LIMITS.xmlText ? held : held + text;
  }
  yield held;
}

export async function readComments(bytes: XmlBytes): Promise<Comments> {
  const comments: Comments = new Map();
  let owner = "";
  /** Comments with nothing but white space after them so far. */
  let waiting: string[] = [];
  let unfinished = "";
  const settle = (id: string) => {
    for (const comment of waiting) if (!comments.get(id)?.push(comment)) comments.set(id, [comment]);
    waiting = [];
  };
  for await (const piece of betweenTags(decodeWholeText(bytes(), new FindingLog()))) {
    const text = unfinished + piece;
    let end = 0;
    unfinished = "";
    for (const { 0: whole, 1: comment, 2: commentEnd, 3: sectionEnd, 4: id, index } of text.matchAll(TOKEN)) {
      const gap = text.slice(end, index);
      end = index + whole.length;
      if (id !== undefined) {
        if (waiting.length > 0) settle(NEXT_START_TAG.test(gap) ? canonicalId(id) : owner);
        owner = canonicalId(id);
        continue;
      }
      if (gap.trim() !== "") settle(owner);
      if (!commentEnd && !sectionEnd) unfinished = whole.length > LIMITS.xmlText ? "" : whole;
      else if (comment !== undefined) waiting.push(comment);
    }
    if (text.slice(end).trim() !== "") settle(owner);
  }
  settle(owner);
  return comments;
}
