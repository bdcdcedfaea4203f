// Small controls that the panels share.
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

const ICONS = {
  play: "M5 3.2v9.6L13 8z",
  pause: "M5 3.5v9h1v-9zM10 3.5v9h1v-9z",
  start: "M4 3.5v9M12 4v8L6.5 8z",
  loop: "M3 7.5V7a2.5 2.5 0 0 1 2.5-2.5H13M11 2.5l2 2-2 2M13 8.5V9a2.5 2.5 0 0 1-2.5 2.5H3M5 13.5l-2-2 2-2",
  open: "M2 4.5v8h12V6H7.5L6 3.5H2z",
  save: "M8 2.5v7.5M5 7.2l3 3 3-3M3 13h10",
  theme: "M13 9.5A5.5 5.5 0 1 1 6.5 3 4.5 4.5 0 0 0 13 9.5z",
  keys: "M2 4.5h12v7.5H2zM4.7 7h.1M8 7h.1M11.2 7h.1M5.5 9.7h5",
  close: "M4 4l8 8M12 4l-8 8",
  fold: "M5 6.5l3 3 3-3",
};

export function Icon({ name }: { name: keyof typeof ICONS }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: keyof typeof ICONS;
  label: string;
  shortcut?: string;
  pressed?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, shortcut, pressed, onClick }: IconButtonProps) {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button
      type="button"
      class={`square button-${icon}`}
      aria-label={label}
      title={title}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Panel(props: {
  name: string;
  title: ComponentChildren;
  tools?: ComponentChildren;
  children: ComponentChildren;
}) {
  const id = useId();
  return (
    <section class={`panel ${props.name}`} aria-labelledby={id}>
      <header>
        <h2 id={id}>{props.title}</h2>
        {props.tools}
      </header>
      {props.children}
    </section>
  );
}

interface SelectProps<Value> {
  label: string;
  value: Value;
  choices: readonly { value: Value; label: string; disabled?: boolean }[];
  onChange(value: Value): void;
}

export function Select<Value>({ label, value, choices, onChange }: SelectProps<Value>) {
  const id = useId();
  const choose = (index: number) => choices[index] && onChange(choices[index].value);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}>
        {choices.map((choice) => (
          <option
            key={choice.value}
            value={String(choice.value)}
            selected={choice.value === value}
            disabled={choice.disabled}
          >
            {choice.label}
          </option>
        ))}
      </select>
    </div>
  );
}

/** With a true minus sign, and a dash for a figure that does not exist. */
export const figure = (value: number | null | undefined, digits = 1): string =>
  typeof value === "number" && Number.isFinite(value)
    ? value
        .toFixed(digits)
        .replace(/^-(?=[0.]*$)/, "")
        .replace("-", "−")
    : "–";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
