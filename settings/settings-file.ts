// Reads a YAML or JSON file that a person typed into a validated value. A mistake gets its file, line and key.
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
} from "yaml";
import * as z from "zod/mini";
import { quoted } from "../findings/describe.js";
import { at } from "../findings/expect.js";
import { PeriphonError } from "../findings/finding.js";
import type { FindingLog } from "../findings/log.js";
import { describeIssue, isRecord, keyName, numberFromText } from "./schema.js";
import { settingsText } from "./text.js";

export interface SettingsOptions {
  /** The code of every error. */
  readonly code: string;
  /** The file's name, or failing that its kind, for messages. */
  readonly fileName: string;
  /** One MiB unless given. */
  readonly maxBytes?: number;
  /** The newest format that the schema describes. A higher `version` key is refused before anything else. */
  readonly version?: number;
  /** A file that is just a list stands for a mapping with the list under this key. */
  readonly listKey?: string;
  /** Takes the warning that the encoding had to be guessed. */
  readonly log?: FindingLog;
}

export type KeyPath = readonly PropertyKey[];

export interface Settings<Value> {
  readonly value: Value;
  /** `file:line` of a key, or of the nearest thing around it that the file has. */
  placeOf(path: KeyPath): string;
}

type Refuse = (offset: number | undefined, message: string, remedy?: string) => never;

const MAX_ALIASES = 2_000;
const MAX_EXPANDED_VALUES = 200_000;
const MAX_DEPTH = 64;

const startOf = (node: unknown) => (isNode(node) ? node.range?.[0] : undefined);
const keyText = (key: unknown) => (isScalar(key) ? (key.source ?? String(key.value)) : undefined);

/**
 * Refuses duplicate keys, and aliases that would expand without bound. The parser's own checks take quadratic time
 * on keys, and give no line for aliases. Returns the nodes that aliases refer to.
 */
function checkStructure(root: unknown, refuse: Refuse): Set<unknown> {
  const anchors = new Map<string, { node: unknown; size: number }>();
  const aliased = new Set<unknown>();
  let aliasCount = 0;
  function expandedSize(node: unknown): number {
    if (!isNode(node)) return 1;
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) refuse(startOf(node), `the alias ${quoted(node.source)} has no anchor before it`);
      if (++aliasCount > MAX_ALIASES) refuse(startOf(node), `the file has more than ${MAX_ALIASES} aliases`);
      aliased.add(anchor.node);
      return anchor.size;
    }
    // Endless until measured, so that an alias inside its own anchor is refused.
    const entry = { node, size: Number.POSITIVE_INFINITY };
    if (node.anchor) anchors.set(node.anchor, entry);
    let size = 1;
    if (isSeq(node)) for (const item of node.items) size += expandedSize(item);
    const keys = new Set<string>();
    for (const { key, value } of isMap(node) ? node.items : []) {
      const name = keyText(key) ?? refuse(startOf(key) ?? startOf(node), "a key must be plain text");
      if (keys.has(name) && name !== "<<") refuse(startOf(key), `the key ${quoted(name)} is given twice`);
      keys.add(name);
      size += expandedSize(value);
    }
    if (size > MAX_EXPANDED_VALUES) refuse(startOf(node), `the file expands to over ${MAX_EXPANDED_VALUES} values`);
    entry.size = size;
    return size;
  }
  expandedSize(root);
  return aliased;
}

/** The entry of a mapping or list, looking through aliases and merge keys. */
function entryOf(document: Document, parent: unknown, step: PropertyKey): { key: unknown; value: unknown } | undefined {
  const node = isAlias(parent) ? parent.resolve(document) : parent;
  if (isSeq(node) && typeof step === "number") return { key: node.items[step], value: node.items[step] };
  if (!isMap(node)) return undefined;
  const own = node.items.find(({ key }) => keyText(key) === step);
  if (own) return own;
  const merged = node.items.filter(({ key }) => keyText(key) === "<<");
  for (const source of merged.flatMap(({ value }) => (isSeq(value) ? value.items : [value]))) {
    const entry = entryOf(document, source, step);
    if (entry) return entry;
  }
  return undefined;
}

function offsetOf(document: Document, path: KeyPath): number | undefined {
  let node: unknown = document.contents;
  let offset = startOf(node);
  for (const step of path) {
    const entry = entryOf(document, node, step);
    if (!entry) break;
    node = entry.value;
    offset = startOf(entry.key) ?? offset;
  }
  return offset;
}

function unknownKeyRemedy(key: string, known: string): string | undefined {
  if (key.includes(":")) return "Put a space after the colon.";
  if (/^\d+$/.test(key)) return "Write decimals with a point, not a comma.";
  return known ? `The keys here are ${known}.` : undefined;
}

/** Bounds the nesting as it goes: composing recurses, and can abort the process when the stack runs out. */
function syntaxTree(text: string, lines: LineCounter, refuse: Refuse): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    // The stack also holds the document and the innermost value.
    if (parser.stack.length > MAX_DEPTH + 2) refuse(parser.offset, `values are nested more than ${MAX_DEPTH} deep`);
    if (tokens.at(-1)?.type === "error") break;
  }
  return [...tokens, ...parser.end()];
}

function parseYaml(text: string, lines: LineCounter, refuse: Refuse): Document {
  // The core schema even under `%YAML 1.1`, where 030 would be octal.
  const composer = new Composer({ schema: "core", merge: true, uniqueKeys: false, logLevel: "error" });
  const [document, ...others] = composer.compose(syntaxTree(text, lines, refuse), true, text.length);
  if (!document) refuse(undefined, "the file is empty");
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  // A closing `---` starts a document that holds nothing.
  const another = others.find(({ contents }) => !(isScalar(contents) && contents.value === null));
  if (!fault && another) refuse(another.range[0], "the file holds more than one YAML document");
  if (!fault) return document;
  const cause = `${fault.message.charAt(0).toLowerCase()}${fault.message.slice(1, 120)}`;
  return refuse(fault.pos[0], `the file is not valid YAML or JSON: ${cause}`);
}

function plainValue(document: Document, refuse: Refuse): unknown {
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch {
    return refuse(undefined, "a merge key (<<) holds something other than mappings");
  }
}

/** Messages that a schema supplies are worded to follow the key, as in "must be even". */
export function parseSettings<Schema extends z.ZodMiniType>(
  content: Uint8Array | string,
  schema: Schema,
  options: SettingsOptions,
): Settings<z.output<Schema>> {
  const { code, fileName, maxBytes = 2 ** 20, version, listKey, log } = options;
  const lines = new LineCounter();
  const place = (offset?: number) => (offset === undefined ? fileName : `${fileName}:${lines.linePos(offset).line}`);
  const refuse: Refuse = (offset, message, remedy) => {
    throw new PeriphonError({ code, element: place(offset), message, remedy });
  };
  if (content.length > maxBytes) refuse(undefined, `the file is larger than the limit of ${maxBytes / 1024} KiB`);
  const { text, guessed } = settingsText(content);
  if (text.includes("\0")) refuse(undefined, "the file is not text", "Save it as YAML or JSON, in UTF-8.");
  const document = parseYaml(text, lines, refuse);
  const aliased = checkStructure(document.contents, refuse);
  const parsed = plainValue(document, refuse);
  if (parsed === null) refuse(undefined, "the file is empty");
  if (guessed && /(?![a-z])\p{L}/iu.test(JSON.stringify(parsed))) {
    const message = "the file is not in UTF-8 or UTF-16, so its letters are read as Windows-1252";
    log?.warn({ code: "encoding-guessed", element: fileName, message, remedy: "Save it as UTF-8." });
  }

  const bareList = listKey !== undefined && Array.isArray(parsed);
  const data = bareList ? { [listKey]: parsed } : parsed;
  const locate = (path: KeyPath) => offsetOf(document, bareList ? path.slice(1) : path);
  const stated = isRecord(data) ? numberFromText(data.version) : undefined;
  if (version !== undefined && typeof stated === "number" && stated > version) {
    const message = `the file is of version ${stated}, and the newest that this release reads is ${version}`;
    refuse(locate(["version"]), message, "Update periphon.");
  }

  const validate = () => z.safeParse(schema, data, { error: describeIssue });
  let result = validate();
  if (!result.success && isRecord(data)) {
    // An extra top-level key may hold an anchor for use further down.
    const extra = result.error.issues.flatMap((issue) =>
      issue.code === "unrecognized_keys" && issue.path.length === 0 ? issue.keys : [],
    );
    const items = isMap(document.contents) ? document.contents.items : [];
    const templates = new Set(items.filter(({ value }) => aliased.has(value)).map(({ key }) => keyText(key)));
    for (const key of extra) if (templates.has(key)) delete data[key];
    if (templates.size > 0) result = validate();
  }
  if (result.success) return { value: result.data, placeOf: (path) => place(locate(path)) };

  // A misspelt key also leaves the right one missing, and the misspelling is the cause.
  const issue = result.error.issues.find(({ code }) => code === "unrecognized_keys") ?? at(result.error.issues, 0);
  if (issue.code !== "unrecognized_keys") return refuse(locate(issue.path), `${keyName(issue.path)} ${issue.message}`);
  const key = at(issue.keys, 0);
  const message = `${keyName(issue.path)} has the unknown key ${quoted(key)}`;
  return refuse(locate([...issue.path, key]), message, unknownKeyRemedy(key, issue.message));
}
