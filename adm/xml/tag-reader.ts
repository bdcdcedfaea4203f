// Well-formed XML as a stream of tags with their namespaces, within the limits, up to the end of the root element.
import { SaxesParser, type SaxesTagPlain } from "saxes";
import { PeriphonError } from "../../findings/finding.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { localName } from "../model/xml-element.js";

export interface Tag {
  /** As written. */
  readonly name: string;
  readonly local: string;
  /** The URI; the prefix itself if that was never declared; "" for none. */
  readonly namespace: string;
  readonly attributes: Readonly<Record<string, string>>;
}

export interface TagHandler {
  /** `tag` is already the last of the reader's `path`. */
  open(tag: Tag): void;
  /** The element has already left the reader's `path`. */
  close(): void;
  text(text: string): void;
}

export const isStandardNamespace = (uri: string): boolean =>
  uri === "" || /^urn:(ebu:metadata-schema|metadata-schema:adm|itu:)/i.test(uri);

const BARE_AMPERSAND = /&(?![#\w]+;|[#\w]*$)/;

/** Thrown through the parser, which has no other way to stop. */
class RootClosed extends Error {}

export class TagReader {
  /** The open elements, from the root down. */
  readonly path: Tag[] = [];
  /** What has followed the root element; `undefined` until that is closed. */
  epilogue: string | undefined;
  readonly #parser = new SaxesParser();
  #written = 0;
  #lastTagAt = 0;
  #rootEnd = Infinity;
  #sawBareAmpersand = false;

  /** `linesSkipped` counts line breaks in text that was read elsewhere and never written here. */
  constructor(
    handler: TagHandler,
    private readonly linesSkipped: () => number = () => 0,
  ) {
    this.#parser.on("opentag", (tag) => handler.open(this.#enter(tag)));
    this.#parser.on("closetag", () => {
      this.path.pop();
      handler.close();
      if (this.path.length === 0) this.#rootEnd = this.#parser.position;
    });
    this.#parser.on("text", (text) => handler.text(text));
    this.#parser.on("cdata", (text) => handler.text(text));
    this.#parser.on("doctype", () => {
      throw new PeriphonError({
        code: "xml-doctype",
        message: "the XML has a DOCTYPE, whose entities are never expanded",
        remedy: "Remove the DOCTYPE; ADM needs none.",
      });
    });
    this.#parser.on("error", ({ message }) => {
      // An end tag of the wrong name closes the root first, and is objected to at the same position.
      if (this.#parser.position > this.#rootEnd) throw new RootClosed();
      throw this.#malformed(message.replace(/^\d+:\d+: |\.$/g, ""));
    });
  }

  get place(): string {
    return `XML line ${this.#parser.line + this.linesSkipped()}`;
  }

  write(text: string): void {
    if (this.epilogue !== undefined) {
      this.epilogue += text;
      return;
    }
    this.#sawBareAmpersand ||= text.includes("&") && BARE_AMPERSAND.test(text);
    try {
      this.#parser.write(text);
    } catch (error) {
      if (!(error instanceof RootClosed)) throw error;
    }
    if (this.#rootEnd < Infinity) this.epilogue = text.slice(this.#rootEnd - this.#written);
    this.#written += text.length;
    if (this.#written - this.#lastTagAt > LIMITS.xmlText)
      throw limitExceeded("the length of the text between two XML tags", LIMITS.xmlText, this.place);
  }

  /** Throws unless the root element has been closed. */
  end(): void {
    if (this.epilogue !== undefined) return;
    const inside = this.path.at(-1)?.name;
    throw this.#malformed(inside ? `it is cut short inside <${inside}>` : "it has no root element");
  }

  /** The URI that a prefix stands for in the innermost open element. */
  namespaceOf(prefix: string, innermost: Tag["attributes"] = {}): string {
    const key = prefix ? `xmlns:${prefix}` : "xmlns";
    return innermost[key] ?? this.path.findLast(({ attributes }) => key in attributes)?.attributes[key] ?? prefix;
  }

  #enter({ name, attributes }: SaxesTagPlain): Tag {
    if (this.path.length >= LIMITS.xmlNesting)
      throw limitExceeded("the nesting of the XML", LIMITS.xmlNesting, this.place);
    const local = localName(name);
    const namespace = this.namespaceOf(local === name ? "" : name.slice(0, name.indexOf(":")), attributes);
    const tag = { name, local, namespace, attributes };
    this.#lastTagAt = this.#written;
    this.path.push(tag);
    return tag;
  }

  #malformed(message: string): PeriphonError {
    return new PeriphonError({
      code: "xml-malformed",
      element: this.place,
      message: `the XML is not well-formed: ${message}`,
      remedy: this.#sawBareAmpersand ? "Write each & in a name as &amp;." : "Export the metadata again.",
    });
  }
}
