import { Clock } from "./clock.ts";

// Placeholder.
export class Frugal extends Clock {}
