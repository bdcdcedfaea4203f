import { element, textElement } from "./markup.js";

/** The browser itself then refuses any script and any request. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const COMMON_STYLE = `
body { margin: 0 auto; padding: 24px 16px 48px; font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff }
h1 { margin-bottom: 4px; font-size: 26px }
p { margin-block: 8px; max-width: 62em; color: #4b5563 }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-block: 16px }
a { color: #0b5cad }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th small { display: block; font-weight: 400; color: #4b5563 }`;

/** A page that loads nothing and runs nothing. `title` is text; `body` is markup. */
export function htmlPage(title: string, style: string, body: readonly string[]): string {
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    textElement("title", title),
    element("style", {}, COMMON_STYLE, style),
    textElement("h1", title),
    ...body,
    "</html>\n",
  ].join("\n");
}
