export const STYLE = `
body { max-width: 1214px; overflow-wrap: anywhere; print-color-adjust: exact }
h2 { margin: 36px 0 8px; padding-bottom: 4px; font-size: 20px; border-bottom: 1px solid #6b7280 }
h3 { margin: 20px 0 0; font-size: 16px }
h3 small { margin-left: 8px; font-weight: 400; color: #4b5563 }
section { break-inside: avoid }
section p { margin-block: 0 4px; max-width: none; font-size: 13px }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 24px }
dt { color: #4b5563 }
dd { margin: 0 }
.scrolls { overflow-x: auto; overflow-wrap: break-word }
table { width: 100%; font-size: 14px }
th, td { padding: 4px 16px 4px 0; text-align: left; vertical-align: top; border-bottom: 1px solid #e5e7eb }
.figures td:nth-child(-n + 2) { min-width: 10em; overflow-wrap: anywhere }
.figures :is(th, td):nth-child(n + 3) { text-align: right; white-space: nowrap }
.findings td:nth-child(-n + 2) { white-space: nowrap }
.beds td:first-child { min-width: 8em }
.verdict { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 24px; max-width: none; margin-block: 12px; padding: 10px 16px; border-left: 6px solid }
.verdict strong { font-size: 22px }
.verdict span { font-weight: 600; color: #1c2128 }
.verdict time { margin-left: auto; color: #1c2128 }
.verdicts td { white-space: nowrap }
.verdicts td:first-child, .verdicts small { white-space: normal }
.verdicts td small { display: block; max-width: 16em; color: #4b5563 }
.badge { padding: 1px 6px; font-size: 12px; border-radius: 3px }
.pass { color: #166534; background: #e6f4ea }
.fail { color: #c1121f; background: #fde8e8 }
.none { color: #4b5563; background: #eef0f3 }
:is(.badge, .verdict).warning { background: #fdf1dc }
.objects { font-size: 13px }
.objects :is(th, td) { padding: 3px 12px 3px 0 }
.objects th:is(:nth-child(2), :nth-child(n + 4)), .objects [data-key] { text-align: right; white-space: nowrap }
.objects th, summary { cursor: pointer }
.objects th button { padding: 0; font: inherit; color: inherit; background: none; border: 0; cursor: inherit }
[aria-sort=ascending] button::after { content: " ▲" }
[aria-sort=descending] button::after { content: " ▼" }
summary { color: #0b5cad; overflow-wrap: anywhere; min-width: 8em }
tbody:not(:has(details[open])) .chart { display: none }
.chart p { margin: 0; max-width: none }
svg { display: block; max-width: 100%; height: auto; font-size: 11px; color: #1c2128; fill: #4b5563 }
svg[aria-hidden] { height: 0 }
svg + svg { margin-top: 8px }
.grid { fill: none; stroke: #e3e7ec }
.frame { fill: none; stroke: #9aa3af }
.gap { stroke: #f3dfc1 }
.gap-mark { stroke: #d97706 }
.tick { text-anchor: end }
.centred { text-anchor: middle }
.label { fill: currentColor; font-weight: 600 }
.band, .curve { stroke: currentColor; stroke-linejoin: round; stroke-linecap: round; vector-effect: non-scaling-stroke }
.band { fill: currentColor; fill-opacity: 0.45; stroke-width: 1.3 }
.curve { fill: none; stroke-width: 1.8 }
.curve.pale { stroke-width: 1 }
.curve.thin { stroke-width: 1.2 }
.rule { stroke: currentColor; stroke-width: 1.2 }
.dashed .rule { stroke-dasharray: 6 5 }
.allowed { fill: #bfe5c9 }
.goal { color: #166534 }
.limit { color: #c1121f }
.bar { stroke: currentColor; stroke-width: 20; opacity: 0.6 }
.series-0 { color: #0b5cad }
.series-1 { color: #b45309 }
.series-2 { color: #7e22ce }
.pale { color: #5f93c4 }
.fault, .error { color: #c1121f; font-weight: 600 }
.warning, .repair { color: #92400e }
@page { margin: 12mm }
@media print {
  body { padding: 0; font-size: 11px }
  h1 { margin-top: 0; font-size: 20px }
  h2 { margin-top: 18px; font-size: 15px; break-after: avoid }
  h3 { font-size: 13px }
  table, section p { font-size: 10px }
  .objects { font-size: 8.5px }
  th, td, .objects :is(th, td) { padding: 2px 8px 2px 0 }
  .figures th:nth-child(n + 3) { white-space: normal }
  .verdicts td { white-space: normal }
  .verdicts td > :is(b, span) { display: inline-block; white-space: pre }
  .verdicts td:first-child { min-width: 9em }
  .badge { font-size: 9px }
  nav, .on-screen { display: none }
  .scrolls { overflow: visible }
  tr, dl, .objects tbody { break-inside: avoid }
  a, summary { color: inherit; text-decoration: none }
  summary { list-style: none }
  /* Chromium leaves a button out of a head that it repeats on later pages. */
  .objects th button { display: contents }
}
`;
