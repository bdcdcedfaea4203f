export const STYLE = `
body { max-width: 1130px; overflow-wrap: anywhere; print-color-adjust: exact }
h2 { margin: 36px 0 8px; padding-bottom: 4px; font-size: 20px; border-bottom: 1px solid #6b7280 }
h3 { margin: 20px 0 0; font-size: 16px }
h3 small { margin-left: 8px; font-weight: 400; color: #4b5563 }
section { break-inside: avoid }
section:nth-of-type(n + 24) { content-visibility: auto; contain-intrinsic-size: auto 300px }
section p { margin-block: 0 4px; max-width: none; font-size: 13px }
.index { gap: 0 14px; font-size: 13px }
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
.verdict { max-width: none; padding: 8px 12px; font-weight: 600; border-left: 4px solid; background: #f6f8fa }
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
.dashed { stroke-width: 1.2; stroke-dasharray: 6 5 }
.bar { stroke: currentColor; stroke-width: 20; opacity: 0.6 }
.series-0 { color: #0b5cad }
.series-1 { color: #b45309 }
.series-2 { color: #7e22ce }
.pale { color: #5f93c4 }
.fault, .error { color: #c1121f; font-weight: 600 }
.warning, .repair { color: #92400e }
.clear { color: #166534 }
`;
