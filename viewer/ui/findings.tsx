import { printable } from "../../findings/describe.js";
import type { Finding } from "../../findings/finding.js";
import { Panel } from "./parts.js";

const SEVERITIES = { error: "Error", repair: "Repaired", warning: "Warning" };

/** Where the page has a control for what the command line does with a flag. */
const REMEDIES: Partial<Record<Finding["code"], string>> = {
  "lfe-dropped": "To hear it, set LFE at the top to 0 dB, or to +10 dB as in a cinema.",
  "objects-unused": "They may belong to another programme or alternative.",
  "adm-missing": "Drop its ADM XML or its folder of frames here, or choose the layout of its tracks.",
};

const sentence = (text: string) =>
  `${printable(text).replace(/^[a-z](?=[a-z]*[\s'])/, (letter) => letter.toUpperCase())}.`;

export function FindingText({ finding }: { finding: Finding }) {
  const { severity, code, element, message, count } = finding;
  const remedy = REMEDIES[code] ?? finding.remedy;
  const details = [code, element && printable(element), count > 1 && `${count} times`];
  return (
    <div class={`finding ${severity}`}>
      <p>
        <b>{SEVERITIES[severity]}</b> {sentence(message)} <span>{remedy && printable(remedy)}</span>
      </p>
      <small>{details.filter(Boolean).join(" · ")}</small>
    </div>
  );
}

export function FindingsPanel({ findings }: { findings: readonly Finding[] }) {
  return (
    <Panel name="findings" title="Findings" tools={<span class="note">{findings.length || ""}</span>}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <div class="scroll" tabIndex={0}>
        {findings.length === 0 && <p class="empty">The master was read without a repair or a warning.</p>}
        {findings.map((finding) => (
          <FindingText key={`${finding.code} ${finding.element}`} finding={finding} />
        ))}
      </div>
    </Panel>
  );
}
