export interface Finding {
  /** A warning is for what works, but perhaps not as its owner means it to. */
  level: 'ok' | 'warning' | 'FAILED';
  subject: string;
  fact: string;
  remedy?: string;
}

export function findingsAbout(subject: string): {
  ok: (fact: string) => Finding;
  warn: (fact: string, remedy: string) => Finding;
  fail: (fact: string, remedy: string) => Finding;
} {
  return {
    ok: (fact) => ({ level: 'ok', subject, fact }),
    warn: (fact, remedy) => ({ level: 'warning', subject, fact, remedy }),
    fail: (fact, remedy) => ({ level: 'FAILED', subject, fact, remedy }),
  };
}
