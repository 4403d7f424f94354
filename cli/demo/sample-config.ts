export const SAMPLE_CONFIG = `
organisation: { name: Harbour Rowing Club (sample data), timeZone: America/Los_Angeles, currency: usd }
groups:
  - { code: members, name: Members, permissions: [boats.book] }
plans:
  - code: annual
    name: Annual
    price: 12000
    term: { kind: rolling, length: P1Y }
    grace: P60D
    track: club
  - code: taster
    name: Half-minute taster
    price: 100
    term: { kind: rolling, length: PT32S }
    grace: PT18S
    track: club
    reminders:
      - { template: renew-soon, anchor: end, offset: -PT22S }
      - { template: renew-now, anchor: end, offset: -PT8S }
      - { template: in-grace, anchor: end, offset: PT5S }
      - { template: last-chance, anchor: cutoff, offset: -PT6S }
grants:
  - { plan: annual, group: members }
  - { plan: taster, group: members }
`;
