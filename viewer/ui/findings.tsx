import { printable } from "../../findings/describe.js";
import type { Finding } from "../../findings/finding.js";
import { Panel } from "./parts.js";

const SEVERITIES = { error: "Error", repair: "Repaired", warning: "Warning" };

const sentence = (text: string) =>
  `${printable(text).replace(/^[a-z](?=[a-z]*[\s'])/, (letter) => letter.toUpperCase())}.`;

export function FindingText({ finding }: { finding: Finding }) {
  const { severity, code, element, message, remedy, count } = finding;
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
