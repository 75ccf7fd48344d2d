/** Measurements as LaTeX macros. */
import { grouped } from "../core/mod.ts";

export function macro(name: string, body: string | number): string {
  return `\\newcommand{\\${name}}{${typeof body === "number" ? grouped(body) : body}}\n`;
}

/** The body of a table. */
export function rows(name: string, cells: (string | number)[][]): string {
  const line = (row: (string | number)[]) =>
    row.map((cell) => typeof cell === "number" ? grouped(cell) : cell).join(" & ");
  return macro(name, cells.map((row) => `\n${line(row)} \\\\`).join(""));
}

export function code(text: string): string {
  return `\\texttt{${text}}`;
}
