import { go, togglePlay } from "./player.ts";
import { view } from "./store.ts";

/** The keyboard shortcuts. `keys` are values of `KeyboardEvent.key`. */
export const SHORTCUTS: readonly { keys: string[]; shown: string[]; does: string; act(): void }[] =
  [
    {
      keys: ["ArrowRight", "n"],
      shown: ["→", "N"],
      does: "One instruction forward",
      act: () => go({ by: 1 }),
    },
    {
      keys: ["ArrowLeft", "b"],
      shown: ["←", "B"],
      does: "One instruction back",
      act: () => go({ by: -1 }),
    },
    { keys: [" ", "p"], shown: ["Space", "P"], does: "Play or pause", act: togglePlay },
    { keys: ["f"], shown: ["F"], does: "To the next page fault", act: () => go({ next: "fault" }) },
    {
      keys: ["v"],
      shown: ["V"],
      does: "To the next eviction",
      act: () => go({ next: "eviction" }),
    },
    { keys: ["c"], shown: ["C"], does: "To the next crash", act: () => go({ next: "crash" }) },
    { keys: ["Home", "r"], shown: ["Home", "R"], does: "To the start", act: () => go({ to: 0 }) },
    {
      keys: ["End", "e"],
      shown: ["End", "E"],
      does: "To the end",
      act: () => go({ to: Infinity }),
    },
  ];

export function startShortcuts(): void {
  addEventListener("keydown", (event) => {
    const target = event.target as Element;
    if (event.ctrlKey || event.metaKey || event.altKey || view.value !== "simulate") return;
    // A control that has the focus keeps the keys that it uses itself.
    if (target.closest("input:not([type=range], [type=file]), select, textarea, dialog")) return;
    if (event.key === " " && target.closest("button, input, summary")) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.act();
  });
}
