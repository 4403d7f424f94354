/** The remainder that an IBAN and an ISO 11649 reference are checked by. It is 1 for a valid one. */
export function mod97(code: string): number {
  let rest = 0;
  for (const sign of code.slice(4) + code.slice(0, 4)) {
    const value = parseInt(sign, 36);
    rest = (rest * (value > 9 ? 100 : 10) + value) % 97;
  }
  return rest;
}

/** As an IBAN or a reference is printed. */
export function inFours(code: string): string {
  return code.replace(/.{4}(?!$)/g, '$& ');
}
