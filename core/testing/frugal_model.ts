// Placeholder: `frugalModel` is a ModelPolicy factory like those in policy_models.ts.
export { clockModel as frugalModel } from "./policy_models.ts";
