import { element, textElement } from "./markup.js";

/** The browser itself then refuses any request, and any script but the page's own. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const COMMON_STYLE = `
body { margin: 0 auto; padding: 24px 16px 48px; font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff }
h1 { margin-bottom: 4px; font-size: 26px }
p { margin-block: 8px; max-width: 62em; color: #4b5563 }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-block: 16px }
a { color: #0b5cad }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th small { display: block; font-weight: 400; color: #4b5563 }`;

export interface PageScript {
  readonly source: string;
  /** Its SHA-256, in base64. */
  readonly hash: string;
}

export async function pageScript(source: string): Promise<PageScript> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(source));
  return { source, hash: btoa(String.fromCharCode(...new Uint8Array(digest))) };
}

/** A page that loads nothing. `title` is text; `body` is markup. */
export function htmlPage(title: string, style: string, body: readonly string[], script?: PageScript): string {
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}${script ? `; script-src 'sha256-${script.hash}'` : ""}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    textElement("title", title),
    element("style", {}, COMMON_STYLE, style),
    textElement("h1", title),
    ...body,
    ...(script ? [element("script", {}, script.source)] : []),
    "</html>\n",
  ].join("\n");
}
