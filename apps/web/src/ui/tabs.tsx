import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** `panels` are by their titles. The first is the one that is printed. */
export function Tabs({ label, panels }: { label: string; panels: Record<string, ComponentChildren> }): VNode {
  const titles = Object.keys(panels);
  const [current, setCurrent] = useState(0);
  const id = useId();
  const move = ({ key }: KeyboardEvent): void => {
    const next = (current + (STEPS[key] ?? 0) + titles.length) % titles.length;
    setCurrent(next);
    if (next !== current) document.getElementById(`${id}-tab-${next}`)?.focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={move}>
        {titles.map((title, index) => (
          <button
            type="button"
            role="tab"
            id={`${id}-tab-${index}`}
            aria-controls={`${id}-panel-${index}`}
            aria-selected={index === current}
            tabIndex={index === current ? 0 : -1}
            onClick={() => setCurrent(index)}
          >
            {title}
          </button>
        ))}
      </div>
      {titles.map((title, index) => (
        <div
          role="tabpanel"
          id={`${id}-panel-${index}`}
          aria-labelledby={`${id}-tab-${index}`}
          hidden={index !== current}
        >
          {panels[title]}
        </div>
      ))}
    </>
  );
}
