/** The page may load its own files and nothing else: no inline code, and no other host. */
export const CONTENT_SECURITY_POLICY: string = [
  "default-src 'none'",
  ...["script", "style", "worker", "connect", "img", "font"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
