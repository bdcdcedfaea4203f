import { requireArgument } from "../../settings/arguments.js";
import { blocksOf } from "../model/block-table.js";
import type { AdmDocument, Channel } from "../model/document.js";
import { localName, type XmlElement } from "../model/xml-element.js";
import type { Comments } from "./comments.js";
import { type Values, writeFields } from "./fields.js";
import { BLOCK_FIELDS, ELEMENT_FIELDS } from "./mapping.js";
import { comment, serialise, startTag, XML_DECLARATION } from "./serialise.js";

function standardEnvelope(): XmlElement {
  const wrap = (name: string, child: XmlElement): XmlElement => ({
    name,
    attributes: {},
    children: [child],
    foreign: true,
  });
  const adm = { name: "audioFormatExtended", attributes: {}, children: [] };
  const attributes = { xmlns: "urn:ebu:metadata-schema:ebuCore_2017" };
  return { ...wrap("ebuCoreMain", wrap("coreMetadata", wrap("format", adm))), attributes };
}

/** Takes the comments of one ID out of `comments`. */
function* commentLines(comments: Comments, id: string | undefined): Generator<string> {
  if (id === undefined) return;
  for (const text of comments.get(id) ?? []) yield `${comment(text)}\n`;
  comments.delete(id);
}

function* channelLines(channel: Channel, prefix: string, comments: Comments): Generator<string> {
  yield* commentLines(comments, channel.id);
  const { name, attributes, children } = writeFields("audioChannelFormat", ELEMENT_FIELDS.audioChannelFormat, channel);
  yield `${startTag(prefix + name, attributes)}\n`;
  for (const block of channel.type === "Objects" ? blocksOf(channel.blocks) : channel.blocks) {
    if (comments.size > 0) yield* commentLines(comments, block.id);
    yield `${serialise(writeFields("audioBlockFormat", BLOCK_FIELDS[channel.type], block), prefix)}\n`;
  }
  yield `${children.map((child) => serialise(child, prefix)).join("")}</${prefix}${name}>\n`;
}

function* admLines(document: AdmDocument, root: XmlElement, comments: Comments): Generator<string> {
  const prefix = root.name.slice(0, -localName(root.name).length);
  function* lines(name: keyof typeof ELEMENT_FIELDS, list: readonly (Values & { id: string })[]) {
    for (const values of list) {
      yield* commentLines(comments, values.id);
      yield `${serialise(writeFields(name, ELEMENT_FIELDS[name], values), prefix)}\n`;
    }
  }
  const attributes = document.version ? { ...root.attributes, version: document.version } : root.attributes;
  yield `${startTag(root.name, attributes)}\n`;
  yield* lines("audioProgramme", document.programmes);
  yield* lines("audioContent", document.contents);
  yield* lines("audioObject", document.objects);
  yield* lines("audioPackFormat", document.packs);
  for (const channel of document.channels) yield* channelLines(channel, prefix, comments);
  yield* lines("audioStreamFormat", document.streams);
  yield* lines("audioTrackFormat", document.trackFormats);
  yield* lines("audioTrackUID", document.trackUids);
  for (const child of document.extra?.children ?? []) yield `${serialise(child, prefix)}\n`;
  for (const id of comments.keys()) yield* commentLines(comments, id);
  yield `</${root.name}>`;
}

function* envelopeLines(document: AdmDocument, node: XmlElement | string, comments: Comments): Generator<string> {
  if (typeof node === "string") yield serialise(node);
  else if (!node.foreign) yield* admLines(document, node, comments);
  else {
    yield startTag(node.name, node.attributes);
    for (const child of node.children) yield* envelopeLines(document, child, comments);
    yield `</${node.name}>`;
  }
}

const PIECE_LENGTH = 1 << 16;

/** The document as UTF-8 XML, in pieces, since a master's can be longer than any string. */
export function writeDocument(document: AdmDocument): Generator<Uint8Array> {
  requireArgument(
    Array.isArray(document?.trackUids),
    "writeDocument needs a master's document, or one from createDocument",
    document,
  );
  return writeWithComments(document, new Map());
}

/** Each comment goes before its element. `comments` is left empty. */
export function* writeWithComments(document: AdmDocument, comments: Comments): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = XML_DECLARATION + [...commentLines(comments, "")].join("");
  for (const line of envelopeLines(document, document.envelope ?? standardEnvelope(), comments)) {
    text += line;
    if (text.length < PIECE_LENGTH) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(`${text}\n`);
}
