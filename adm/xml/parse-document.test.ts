import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  admXml,
  block,
  buildMaster,
  chunk,
  codesOf,
  join,
  polar,
  readParts,
  SAMPLE_XML,
  sound,
  u16,
} from "../../testkit/master.js";
import { expectSame } from "../../testkit/repairs.js";

const xml = SAMPLE_XML;
const declaring = (encoding) => xml.replace("UTF-8", encoding);
const cp1252 = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
const bare = xml.replace(/<ebuCoreMain.*<format>|<\/format>.*/g, "");
const decoy = `<audioFormatExtended>${sound(1, block(polar(Number.NaN)))}</audioFormatExtended>`;
const bxml = (format, body) => ({ xml: null, chunks: [chunk("bxml", join(u16(format), body))] });

describe("XML as XML", () => {
  it.each([
    ["a bare root", bare, []],
    ["an unknown namespace", xml.replace(/urn:ebu[^"]+/, "urn:other"), []],
    ["an unknown wrapper", xml.replace(/coreMetadata/g, "wrapper"), []],
    ["a prefix", xml.replace(/<(\/?)(?=\w)/g, "<$1e:").replace("xmlns=", "xmlns:e="), []],
    ["prefixed attributes", xml.replace(/ rtime=/g, " e:rtime=").replace(/xmlns=("[^"]+")/, "xmlns=$1 xmlns:e=$1"), []],
    ["a BOM and NUL padding", `\ufeff${xml}${"\0".repeat(200_001)}`, []],
    ["UTF-16 LE", utf16(`\ufeff${declaring("UTF-16")}`), []],
    ["UTF-16 BE with no BOM", utf16(xml).swap16(), []],
    ["a declared code page", cp1252(declaring("windows-1252")), []],
    ["a code page labelled UTF-8", cp1252(xml), ["xml-encoding-wrong"]],
    ["one stray byte in UTF-8", join(xml.split("€")[0], Buffer.of(0x80), xml.split("€")[1]), ["xml-encoding-wrong"]],
    ["UTF-8 labelled Latin-1", declaring("ISO-8859-1"), ["xml-encoding-wrong"]],
    ["UTF-8 labelled UTF-16", declaring("utf-16"), ["xml-encoding-wrong"]],
    ["a code page labelled ANSI", cp1252(declaring("ANSI")), ["xml-encoding-wrong"]],
    ["comments around the root", `${xml.replace("?>", "?><!-- <a> -->")}<!-- end -->`, []],
    ["a comment before the declaration", `<!-- a -->\n${xml}`, ["xml-stray-text"]],
    ["text before and after", `made if 1 < 2\n${xml}\0stale </rest>`, ["xml-stray-text"]],
    [
      "white space around values",
      xml.replace(/>([^<\n]+)</g, ">\r\n\t$1 <").replace(/(time|ID)="([^"]+)"/g, "$1 = ' $2 '"),
      [],
    ],
    ["entities and CDATA", xml.replace(">30<", ">&#51;<![CDATA[0]]><").replace("ä", "&#xe4;"), []],
    ["a block in a comment", xml.replace("<audioBlockFormat", `<!-- ${block(polar(1))} -->$&`), []],
    [
      "a vendor's ADM names",
      xml.replace("<width>", '<v:x xmlns:v="v"><width>1</width></v:x><depth xmlns="v">1</depth>$&'),
      [],
    ],
    ["a vendor's document first", xml.replace("<coreMetadata>", `<v:x xmlns:v="v">${decoy}</v:x>$&`), []],
    ["a custom document first", xml.replace("<format>", `$&<audioFormatCustom>${decoy}</audioFormatCustom>`), []],
    ["a vendor's document inside", xml.replace("<audioProgramme ", `<v:x xmlns:v="v">${decoy}</v:x>$&`), []],
    ["a second document", xml.replace("</format>", `$&<format>${decoy}</format>`), ["documents-ignored"]],
    ["an empty document first", xml.replace("<format>", "$&<audioFormatExtended/></format>$&"), ["documents-ignored"]],
    ["any version", xml.replace("<audioFormatExtended", '$& version="ITU-R_BS.2076-1"'), []],
    [
      "unknown names",
      xml.replace("<width>", '<hight>5</hight><width unit="x">'),
      ["element-unknown", "attribute-unknown"],
    ],
  ])("means the same with %s", (_, text, codes) => expectSame(buildMaster({ xml: text }), buildMaster(), codes));

  it.each([
    ["gzipped bxml", bxml(1, gzipSync(xml)), []],
    ["plain bxml", bxml(0, xml), []],
    ["bxml beside a blank axml", { ...bxml(1, gzipSync(xml)), xml: "\0".repeat(99) }, []],
    ["bxml beside other XML", { ...bxml(1, gzipSync(xml)), xml: "<isrc/>" }, []],
    ["a copy of axml", { chunks: [chunk("axml", xml)] }, ["chunk-repeated"]],
    ["no chna", { chna: null }, ["chna-missing"]],
    ["an empty chna", { chna: [] }, ["chna-missing"]],
  ])("means the same with %s", (_, parts, codes) => expectSame(buildMaster(parts), buildMaster(), codes));

  it("keeps an empty document rather than take a vendor's", async () => {
    const text = admXml().replace("</format>", `$&<v:x xmlns:v="v">${decoy}</v:x>`);
    expect((await readParts({ xml: text, chna: [] })).document.objects).toEqual([]);
  });

  it("decodes a character that straddles two pieces", async () => {
    const name = "€".repeat(100_000);
    const master = await readParts({ xml: xml.replace("Programme 1001", name) });
    expect([master.document.programmes[0].name === name, codesOf(master)]).toEqual([true, []]);
  });

  it("reads a declared code page that is not Latin", async () => {
    const text = Buffer.from(declaring("Shift_JIS").replace("Bär für 5 €", "\x89\xb9"), "latin1");
    expect((await readParts({ xml: text })).document.objects[0].name).toBe("音");
  });

  const nested = (depth) => admXml(sound(1, block(polar(0))), `${"<a>".repeat(depth - 4)}${"</a>".repeat(depth - 4)}`);
  it("reads 256 levels", async () => {
    expect((await readParts({ xml: nested(256) })).document.objects).toHaveLength(1);
  });

  it.each([
    ["a DOCTYPE", { xml: xml.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>') }, { code: "xml-doctype" }],
    ["257 levels", { xml: nested(257) }, { code: "limit-exceeded" }],
    ["XML that is cut short", { xml: xml.slice(0, 900) }, { code: "xml-malformed" }],
    ["a wrong end tag", { xml: xml.replace("</width>", "</depth>") }, { code: "xml-malformed", element: "XML line 9" }],
    ["a root that is closed early", { xml: bare.replace("</audioObject>", "$&$&") }, { code: "xml-malformed" }],
    [
      "a bare ampersand",
      { xml: xml.replace("Bär", "M&E") },
      { code: "xml-malformed", remedy: "Write each & in a name as &amp;." },
    ],
    ["UTF-32", { xml: Buffer.from([...xml].flatMap((c) => [c.charCodeAt(0), 0, 0, 0])) }, { code: "xml-encoding" }],
    ["other XML", { xml: "<isrc/>", chna: null }, { code: "xml-not-adm" }],
    [
      "a chna chunk that needs XML",
      { xml: null, chna: [{ track: 1, uid: "ATU_00000001", formatId: "AT_00031001_01" }] },
      { code: "adm-missing" },
    ],
    ["a blank axml", { xml: "\0\0 \n", chna: null }, { code: "adm-missing" }],
    ["two different axml chunks", { chunks: [chunk("axml", bare)] }, { code: "chunks-conflict" }],
    ["a cut-off bxml", bxml(1, gzipSync(xml).subarray(0, 200)), { code: "bxml-invalid" }],
    ["an unknown bxml format", bxml(2, xml), { code: "bxml-invalid" }],
    ["a gzip bomb", bxml(1, gzipSync(xml + " ".repeat(17 << 20))), { code: "limit-exceeded", element: "bxml" }],
    ["endless text", { xml: `<a>${"x".repeat(33 << 20)}</a>` }, { code: "limit-exceeded" }],
  ])("refuses %s", async (_, parts, error) => {
    await expect(readParts(parts)).rejects.toMatchObject(error);
  });
});
