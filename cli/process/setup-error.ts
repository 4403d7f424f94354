/** A problem that the operator can mend. Its message is the one line that the command prints. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}
