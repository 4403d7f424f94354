organisation: { name: Harbour Rowing Club, timeZone: America/Los_Angeles, currency: usd }
groups:
  - { code: members, name: Members, permissions: [boats.book] }
plans:
  - code: annual
    name: Annual
    price: 12000
    term: { kind: rolling, length: P1Y }
    grace: P60D
grants:
  - { plan: annual, group: members }
